//! Several people who edit the same terms.

use super::Team;
use super::terms::{BIRDS, form, saved};
use crate::harness::{Browser, Form, Page};

impl Team {
    /// Signs in Ann, Ben and the publisher.
    pub fn browsers(&self) -> [Browser<'_>; 3] {
        [&self.ann, &self.ben, &self.site.token].map(|token| self.site.server.sign_in(token))
    }
}

/// Opens a term's form in a proposal that exists.
pub fn form_in<'a>(browser: &Browser<'a>, term: &str, proposal: u64) -> Form<'a> {
    browser.open(&format!("/publish/v/terms/{term}?proposal={proposal}")).status(200).form("Save")
}

pub fn proposal_page<'a>(browser: &Browser<'a>, number: u64) -> Page<'a> {
    browser.open(&format!("/vocabularies/v/proposals/{number}")).status(200)
}

fn new_term<'a>(browser: &Browser<'a>, name: &str, label: &str) -> Form<'a> {
    let form = browser.open("/publish/v/new-term?proposal=new").form("Save");
    let form = form.set("reason", "Because").set("name", name);
    form.add("prefLabel", label, "en").add("definition", &format!("A {label}."), "en")
}

#[test]
fn translations_survive_a_change_to_the_english_label_and_a_further_edit() {
    let team = Team::with(BIRDS);
    let [ann, _, publisher] = team.browsers();
    saved(form(&ann, "owl").add("prefLabel", "Hibou", "French").send());
    saved(form_in(&ann, "owl", 1).add("prefLabel", "Сова", "Ukrainian").send());
    team.publish_now(form(&publisher, "owl").change("Owl", "True owl").send());
    saved(form_in(&ann, "owl", 1).add("prefLabel", "Búho", "es").send()).never_says("Conflicts");
    team.publish_now(proposal_page(&publisher, 1))
        .has(":owl skos:prefLabel 'True owl'@en, 'Hibou'@fr, 'Сова'@uk, 'Búho'@es .");
}

#[test]
fn editing_a_property_that_has_a_conflict_keeps_its_values_and_the_conflict() {
    let team = Team::with(BIRDS);
    let [ann, _, publisher] = team.browsers();
    saved(form(&ann, "owl").change("Owl", "Ann's owl").add("prefLabel", "Hibou", "fr").send());
    team.publish_now(form(&publisher, "owl").change("Owl", "True owl").send());
    let page = saved(form_in(&ann, "owl", 1).add("prefLabel", "Búho", "es").send());
    page.says("Now published").press("Keep what is published").says("and not “Ann's owl (en)”");
    team.publish_now(proposal_page(&publisher, 1))
        .has(":owl skos:prefLabel 'True owl'@en, 'Hibou'@fr, 'Búho'@es .");
}

#[test]
fn a_correction_follows_a_rename_in_whichever_order_they_are_published() {
    for order in [&[&[1][..], &[2]][..], &[&[2], &[1]], &[&[1, 2]]] {
        let team = Team::with(BIRDS);
        let [ann, ben, _] = team.browsers();
        saved(form(&ann, "owl").change("It hoots.", "It calls.").send());
        saved(form(&ben, "owl").set("name", "strix").send());
        for (year, release) in (2021..).zip(order) {
            release.iter().for_each(|&id| team.accept(id));
            team.publish(&format!("proposals=accepted&date={year}-01-01")).status(201);
        }
        let plain = team.site.registry.export("plain");
        plain.has(":strix skos:definition 'It calls.'@en . :owl dct:isReplacedBy :strix .");
        plain.lacks(":strix skos:definition 'It hoots.'@en .");
    }
}

#[test]
fn a_form_that_was_open_during_a_rename_edits_the_new_term_and_says_so() {
    let team = Team::with(BIRDS);
    let [ann, _, publisher] = team.browsers();
    let open = form(&ann, "owl").change("It hoots.", "It calls.");
    team.publish_now(form(&publisher, "owl").set("name", "strix").send());
    saved(open.send()).says("owl was renamed to strix while its form was open");
    team.publish_now(proposal_page(&publisher, 2)).has(":strix skos:definition 'It calls.'@en .");
}

#[test]
fn the_second_of_two_new_terms_with_one_name_is_warned_and_simply_takes_another() {
    let team = Team::with(BIRDS);
    let [ann, ben, publisher] = team.browsers();
    saved(new_term(&ann, "kite", "Red kite").send());
    let warning = "Proposal 1 by Ann also adds a term named “kite”";
    assert!(ben.open("/publish/v/name?name=kite&proposal=new").response.body.contains(warning));
    saved(new_term(&ben, "kite", "Paper kite").send().says(warning))
        .says("conflicts here with No. 1");
    team.publish_now(proposal_page(&publisher, 1));

    proposal_page(&ben, 2).says("Give the proposed term another name");
    saved(form_in(&ben, "kite", 2).set("name", "paperKite").send()).never_says("Conflicts");
    team.publish_now(proposal_page(&publisher, 2))
        .has(":kite skos:prefLabel 'Red kite'@en . :paperKite skos:prefLabel 'Paper kite'@en .")
        .lacks(":kite owl:deprecated true .")
        .lacks(":kite skos:prefLabel 'Paper kite'@en .")
        .lacks(":paperKite skos:prefLabel 'Red kite'@en .");
}

#[test]
fn a_name_that_differs_only_in_case_gets_a_remark() {
    let team = Team::with(BIRDS);
    new_term(&team.publisher(), "Owl", "Night owl").send().says("differs from “owl” only in");
}

#[test]
fn two_proposals_that_conflict_name_each_other_and_are_settled_at_the_release() {
    let team = Team::with(BIRDS);
    let [ann, ben, publisher] = team.browsers();
    saved(form(&ann, "owl").change("It hoots.", "Ann's.").send());
    saved(form(&ben, "owl").change("It hoots.", "Ben's.").change("Owl", "Owlet").send());
    let page = proposal_page(&ann, 1).says("conflicts here with No. 2").says("Ben's.");
    // Ann can give way, but cannot make Ben do so.
    assert_eq!(page.texts(".conflict button"), ["Keep what No. 2 proposes"]);
    assert_eq!(team.proposal(2)["rivals"][0]["id"], 1);

    [1, 2].into_iter().for_each(|id| team.accept(id));
    let release = publisher.open("/publish/v/release").says("No. 2 conflicts here with No. 1");
    let release = release.press("Keep what No. 1 proposes").never_says("Conflicts");
    release.press("Publish this release").says("Release of");
    let plain = team.site.registry.export("plain");
    plain.has(":owl skos:definition \"Ann's.\"@en ; skos:prefLabel 'Owlet'@en .");
    proposal_page(&ben, 2).says("Gave way to proposal 1.").says("with “Ben's. (en)”");
}

#[test]
fn undo_takes_back_all_of_a_rename_and_leaves_the_other_edits() {
    let team = Team::with(BIRDS);
    let publisher = team.publisher();
    let page =
        saved(form(&publisher, "bird").set("name", "aves").change("It flies.", "It lays.").send());
    let page = page.says("Rename bird to aves").press("Undo");
    team.publish_now(page).is(&BIRDS.replace("It flies.", "It lays."));
}

#[test]
fn the_summary_of_a_release_covers_all_its_edits_or_is_typed() {
    let team = Team::with(BIRDS);
    let publisher = team.publisher();
    saved(
        form(&publisher, "owl")
            .set("reason", "Plainer words")
            .change("It hoots.", "It calls.")
            .send(),
    );
    let page = saved(form_in(&publisher, "bat", 1).change("It flits.", "It hangs.").send());
    assert_eq!(page.texts("h1"), ["Change “Bat”, change “Owl”"]);
    let release = page.form("Publish now").set("date", "2021-01-01").send();
    assert_eq!(release.texts(".lead"), ["Plainer words"]);
    let page = saved(form(&publisher, "owl").change("Owl", "Owlet").send());
    assert_eq!(page.form("Publish now").set("reason", "Spring").send().texts(".lead"), ["Spring"]);
}
