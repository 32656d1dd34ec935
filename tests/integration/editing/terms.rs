//! The form of a term.

use super::Team;
use crate::harness::{Browser, Form, Page, Rdf, Registry, corpus};

const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
pub const BIRDS: &str = "
    :bird a skos:Concept ; skos:inScheme : ; skos:prefLabel 'Bird'@en, 'Vogel'@de ; skos:definition 'It flies.'@en ; skos:narrower :owl .
    :owl a skos:Concept ; skos:inScheme : ; skos:prefLabel 'Owl'@en ; skos:definition 'It hoots.'@en ; skos:broader :bird .
    :bat a skos:Concept ; skos:inScheme : ; skos:prefLabel 'Bat'@en ; skos:definition 'It flits.'@en .";

impl Form<'_> {
    /// Types over the box that holds a text.
    #[track_caller]
    pub fn change(self, old: &str, new: &str) -> Self {
        let position = self.values("text").iter().position(|text| *text == old);
        let position =
            position.unwrap_or_else(|| panic!("no {old:?} in {:?}", self.values("text")));
        self.set_nth("text", position, new)
    }

    /// Types into the empty box of the property whose IRI ends so.
    #[track_caller]
    pub fn add(self, property: &str, text: &str, language: &str) -> Self {
        let position =
            self.values("property").iter().rposition(|iri| iri.ends_with(property)).unwrap();
        self.set_nth("text", position, text).set_nth("language", position, language)
    }
}

impl Team {
    pub fn publisher(&self) -> Browser<'_> {
        self.site.server.sign_in(&self.site.token)
    }

    /// Publishes from a proposal's page, and returns the plain view.
    #[track_caller]
    pub fn publish_now(&self, proposal: Page<'_>) -> Rdf {
        proposal.status(200).press("Publish now").status(200).says("Release of");
        self.site.registry.export("plain")
    }
}

/// Opens a term's form for a new proposal, and gives the reason.
pub fn form<'a>(browser: &Browser<'a>, term: &str) -> Form<'a> {
    browser
        .open(&format!("/publish/v/terms/{term}?proposal=new"))
        .status(200)
        .form("Save")
        .set("reason", "Because")
}

/// Saves a form again if it has come back with remarks, and returns the proposal's page.
#[track_caller]
pub fn saved(answer: Page<'_>) -> Page<'_> {
    let has_remarks = answer.texts("button").contains(&"Save anyway".to_owned());
    let page = if has_remarks { answer.press("Save anyway") } else { answer };
    page.status(200).says("Proposed by")
}

fn under(page: &Page<'_>, curie: &str) -> String {
    page.texts(&format!("[data-field='{curie}'] :is(.problem, .remark)")).concat()
}

#[test]
fn an_edit_becomes_a_release_in_two_steps_and_moves_links_both_ways() {
    let team = Team::with(BIRDS);
    let edit = form(&team.publisher(), "owl").change("It hoots.", " It hunts\r\nby night. ").add(
        "prefLabel",
        "Eule",
        "German",
    );
    let edit = edit
        .change("Bird (bird)", "bat")
        .set("other-property", "See also")
        .set("other-text", "https://example.org/owls");
    let expected = BIRDS.replace("; skos:narrower :owl", "").replace(
        "'It hoots.'@en ; skos:broader :bird",
        "'It hunts\\nby night.'@en ; skos:broader :bat",
    );
    team.publish_now(edit.send()).is(&format!("{expected} :bat skos:narrower :owl . :owl skos:prefLabel 'Eule'@de ; rdfs:seeAlso <https://example.org/owls> ."));
    assert_eq!(team.who_changed("owl"), ["tests: Because"]);
}

#[test]
fn what_the_form_does_not_show_is_kept_and_annotations_follow_their_value() {
    let term = |definition: &str, synonym: &str| {
        format!(
            ":a a owl:Class ; rdfs:label ' A\\r\\n' ; obo:IAO_0000115 '{definition}' ; ex:n '007'^^xsd:integer ; dct:created '2001' ; {synonym}
                rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom :a ] .
             [] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty obo:IAO_0000115 ; owl:annotatedTarget '{definition}' ; oio:hasDbXref 'PMID:1' .
             :p a owl:ObjectProperty ; rdfs:label 'P' ; obo:IAO_0000115 'D' ."
        )
    };
    let axiom = "[] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty oio:hasExactSynonym ; owl:annotatedTarget 'S' ; oio:hasDbXref 'X' .";
    let team = Team::with(&(term("Old", "oio:hasExactSynonym 'S' ;") + axiom));
    let browser = team.publisher();
    browser.open("/publish/v/terms/a").says("1 expression that this form cannot show");
    let refused =
        form(&browser, "a").change("007", "seven").change("Old", "New").send().status(422);
    assert!(under(&refused, "ex:n").contains("whole number"), "{}", under(&refused, "ex:n"));
    team.publish_now(refused.form("Save").change("seven", "007").change("S", "").send())
        .is(&term("New", ""));
}

#[test]
fn labels_that_are_resources_are_edited_through_their_owner() {
    let xl = |name: &str| format!("<http://www.w3.org/2008/05/skos-xl#{name}>");
    let [pref, alt, text, class] = ["prefLabel", "altLabel", "literalForm", "Label"].map(xl);
    let team = Team::with(&format!(
        ":a {pref} :l1 ; {alt} :l2 ; skos:definition 'D'@en . :l1 {text} 'Old'@en ; ex:by 'X' . :l2 {text} 'Gone'@en ."
    ));
    let saved = form(&team.publisher(), "a")
        .change("Old", "New")
        .change("Gone", "")
        .add("#prefLabel", "Neu", "de")
        .send();
    team.site.get("/vocabularies/v/terms/a", "text/html").says("A change to this term is proposed");
    team.publish_now(saved).is(&format!(":a {pref} :l1, [ a {class} ; {text} 'Neu'@de ] ; skos:definition 'D'@en . :l1 {text} 'New'@en ; ex:by 'X' ."));
    let reworded = form(&team.site.server.sign_in(&team.ann), "a")
        .change("New", "Newer")
        .set("reason", "Spelling")
        .send();
    team.publisher().open(&reworded.path).press("Publish now").says("Release of");
    assert_eq!(team.who_changed("a").last().unwrap(), "Ann: Spelling");
}

#[test]
fn a_new_term_gets_what_all_terms_have_and_findings_stand_beside_their_fields() {
    let team = Team::with(BIRDS);
    let browser = team.publisher();
    let new = browser.open("/publish/v/new-term").form("Save").set("reason", "Because").add(
        "prefLabel",
        "Barn owl",
        "en",
    );
    new.send().status(422).says("such as “barnOwl”");
    new.clone().set("name", "owl").send().status(422).says("already a term");
    let refused = new.set("name", "barnOwl").add("broader", "Owls", "").send().status(422);
    assert!(
        under(&refused, "skos:broader").ends_with("Owl (owl)"),
        "{}",
        under(&refused, "skos:broader")
    );
    let warned = refused
        .form("Save")
        .change("Owls", "owl")
        .change("Barn owl", "Bat")
        .send()
        .says("Nothing is stored yet");
    assert!(under(&warned, "skos:definition").ends_with("This term has no definition."));
    assert!(under(&warned, "skos:prefLabel").contains("shares the label"));
    team.site.get("/vocabularies/v/proposals/1", "text/html").status(404);

    let warned = warned.form("Save").change("Bat", "Barn owl").send().says("Nothing is stored yet");
    warned.press("Save anyway").says("Add “Barn owl”");
    let again = browser.open("/publish/v/terms/barnOwl").says("You are adding to the proposal");
    assert!(under(&again, "skos:definition").ends_with("no definition."));
    let renamed = again.form("Save").set("name", "tyto").add("definition", "Pale.", "en").send();
    team.publish_now(renamed).is(&format!("{BIRDS} :owl skos:narrower :tyto . :tyto a skos:Concept ; skos:inScheme : ; skos:prefLabel 'Barn owl'@en ; skos:definition 'Pale.'@en ; skos:broader :owl ."));
}

#[test]
fn a_new_term_of_a_numbered_series_is_offered_the_next_free_number() {
    let team = Team::with(
        ":X_009 rdfs:label 'A' ; rdfs:comment 'A' . :X_002 rdfs:label 'B' ; rdfs:comment 'B' .",
    );
    team.propose(&team.ann, "Why", ":X_010 rdfs:label 'C' .");
    assert_eq!(team.publisher().open("/publish/v/new-term").form("Save").values("name"), ["X_011"]);
}

#[test]
fn a_successor_deprecates_a_term_and_unticking_brings_it_back() {
    let team = Team::with(BIRDS);
    let saved = form(&team.publisher(), "bat")
        .add("isReplacedBy", "Vogel", "")
        .send()
        .says("Deprecate “Bat”");
    team.publish_now(saved)
        .is(&format!("{BIRDS} :bat owl:deprecated true ; dct:isReplacedBy :bird ."));
    team.publish_now(form(&team.publisher(), "bat").untick("deprecated").send()).is(BIRDS);
}

#[test]
fn renaming_copies_the_term_moves_its_links_and_deprecates_the_old_name() {
    let team = Team::with(BIRDS);
    let saved = form(&team.publisher(), "bird")
        .set("name", "aves")
        .change("Bird", "Aves")
        .send()
        .says("Rename bird to aves");
    let old = ":bird a skos:Concept ; skos:inScheme : ; skos:prefLabel 'Bird'@en, 'Vogel'@de ; skos:definition 'It flies.'@en ; owl:deprecated true ; dct:isReplacedBy :aves .";
    team.publish_now(saved)
        .is(&(BIRDS.replace(":bird", ":aves").replace("'Bird'", "'Aves'") + old));
}

#[test]
fn two_people_at_one_proposal_never_overwrite_each_other_in_silence() {
    let team = Team::with(BIRDS);
    let ann = team.site.server.sign_in(&team.ann);
    let publisher = team.publisher();
    form(&ann, "bat").change("Bat", "Bats").send().status(200);
    let [hers, theirs] = [&ann, &publisher]
        .map(|browser| browser.open("/publish/v/terms/owl?proposal=1").form("Save"));
    hers.change("It hoots.", "Ann's words").change("Owl", "Owls").send().status(200);
    let refused = theirs
        .change("It hoots.", "Other words")
        .add(&format!("{SKOS}note"), "A note", "en")
        .send()
        .status(422);
    assert!(under(&refused, "skos:definition").contains("has changed this to “Ann's words”"));
    let published = team.publish_now(refused.press("Save"));
    published.is(&(BIRDS
        .replace("'Bat'", "'Bats'")
        .replace("'Owl'", "'Owls'")
        .replace("It hoots.", "Other words")
        + ":owl skos:note 'A note'@en ."));
}

#[test]
fn a_refused_form_keeps_what_was_typed() {
    let team = Team::with(BIRDS);
    let browser = team.publisher();
    let typed = form(&browser, "owl")
        .change("Owl", "<b>Owls</b>")
        .tick("deprecated", "on")
        .set("discussion", "ftp://x");
    let refused = typed.send().press("Save anyway").status(400).says("must be a web address");
    let again = refused.form("Save");
    assert!(
        again.values("text").contains(&"<b>Owls</b>")
            && again.values("deprecated") == ["on"]
            && again.values("reason") == ["Because"]
    );

    let proposal = form(&browser, "bat").change("Bat", "Bats").send();
    let late = browser.open("/publish/v/terms/owl").form("Save").change("Owl", "Owls");
    team.publish_now(proposal);
    let refused = late.send().status(409).says("is published");
    team.publish_now(refused.form("Save").set("reason", "Late").send())
        .has(":owl skos:prefLabel 'Owls'@en .");
}

#[test]
fn text_that_a_browser_alters_is_no_change() {
    let team = Team::with(
        ":a rdfs:label '\\nA\\rB\\r\\n', ' \\u0000 '@en-GB, '' ; rdfs:comment '\\n\\n</textarea>&amp;' ; ex:p :a, 1.50, 'x'^^ex:t .",
    );
    form(&team.publisher(), "a").send().status(200).says("Nothing was changed");
}

#[test]
#[ignore = "needs the corpus"]
fn saving_the_form_of_each_real_term_unchanged_changes_nothing() {
    for (name, least) in [("ro", 700), ("coar", 100), ("uat-xl", 1800)] {
        let registry = Registry::temp();
        if name == "uat-xl" {
            registry
                .run(&[
                    "init",
                    name,
                    &format!("2017-10-19={}", corpus("as-published/uat-xl/UAT.rdf")),
                ])
                .ok();
            registry.run(&["publish", name]).ok();
        } else {
            registry.run(&["publish", &corpus(&format!("vocabularies/{name}"))]).ok();
        }
        let terms = registry.select("SELECT DISTINCT ?term { ?version dct:isVersionOf ?term ; dct:isPartOf|^dct:hasPart [] }".replace("dct:", "dcterms:").as_str(), &[]);
        let site = registry.site();
        let browser = site.server.sign_in(&site.token);
        let mut saved = 0;
        for iri in terms {
            let page = site
                .server
                .get(&format!("/resolve?iri={}", crate::harness::encoded(&iri)), "text/html");
            let Some((_, term)) = page.header("Location").split_once("/terms/") else { continue };
            let form = browser
                .open(&format!("/publish/{name}/terms/{term}"))
                .status(200)
                .form("Save")
                .set("reason", "None");
            assert!(form.values("text").iter().any(|text| !text.is_empty()), "{iri}");
            form.send().status(200).says("Nothing was changed");
            saved += 1;
        }
        assert!(saved >= least, "{name}: {saved}");
        site.get(&format!("/vocabularies/{name}/proposals"), "application/json")
            .says("\"proposals\": []");
    }
}
