//! Links and proposals.

use super::{OURS, THEIRS, linking, verdicts};

#[test]
fn the_clear_replacements_are_proposed_in_one_step() {
    let expression = |term| {
        format!(
            ":b rdfs:subClassOf [ a owl:Restriction ; owl:onProperty t:sound ; owl:someValuesFrom {term} ] ."
        )
    };
    let axiom = |term| {
        format!(
            "[] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty skos:exactMatch ; owl:annotatedTarget {term} ; rdfs:comment 'Sure' ."
        )
    };
    let links = |term| {
        format!(
            ":a skos:exactMatch {term} ; skos:closeMatch t:split ; skos:relatedMatch '{term}' . {} {}",
            expression(term),
            axiom(term)
        )
    };
    let site = linking(&links("t:old")).site();
    site.server.browser().open("/vocabularies/v/links").says("Propose 3 clear replacements");
    let form = site.server.sign_in(&site.token);
    let proposal =
        form.open("/publish/v/links").press("Propose 3 replacements").says("Move 3 links");
    proposal.press("Publish now").says("Changes since");
    site.registry.export("plain").is(&format!("{THEIRS}{OURS} {}", links("t:new")));
    assert_eq!(verdicts(&site.registry)[..2], ["split deprecated", "new sound"]);
    form.open("/publish/v/links").says("has a clear replacement");
}

#[test]
fn a_proposal_that_deprecates_a_term_names_its_users() {
    let site = linking(":a skos:closeMatch t:sound .").site();
    let browser = site.server.sign_in(&site.token);
    let form = browser.open("/publish/t/terms/sound?proposal=new").form("Save and review");
    let page = form.tick("deprecated", "on").set("reason", "Unused").send();
    page.says("he vocabulary v uses 1 term that this deprecates");
}
