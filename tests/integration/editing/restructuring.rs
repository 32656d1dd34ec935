//! Splitting a term, and merging two.

use super::Team;
use super::terms::{BIRDS, form, saved};
use super::together::proposal_page;
use crate::harness::{Browser, Form};

const KITE: &str = ":kite a skos:Concept ; skos:inScheme : ; skos:prefLabel 'Kite'@en ; skos:definition 'It soars.'@en ; skos:broader :bird .";

fn step_form<'a>(browser: &Browser<'a>, path: &str) -> Form<'a> {
    let page = browser.open(&format!("/publish/v/terms/{path}?proposal=new")).status(200);
    page.form("Save").set("reason", "Because")
}

fn split_bird<'a>(browser: &Browser<'a>) -> Form<'a> {
    let parts = [("dayBird", "Day bird"), ("nightBird", "Night bird")].into_iter().enumerate();
    parts.fold(step_form(browser, "bird/split"), |form, (row, (name, label))| {
        let form = form.set_nth("name", row, name).set_nth("label", row, label);
        form.set_nth("definition", row, &format!("A {label}."))
    })
}

#[test]
fn a_split_adds_the_parts_names_them_as_successors_and_moves_each_child() {
    let team = Team::with(&format!("{BIRDS} {KITE}"));
    let publisher = team.publisher();
    let refused = split_bird(&publisher).send().status(422).says("Nothing was stored");
    let form = refused.form("Save").set("main-heir", "1");
    let owl = form.values("dependant").iter().position(|iri| iri.ends_with("/owl")).unwrap();
    let page = saved(form.set_nth("heir", owl, "2").send());
    team.publish_now(page.says("Split bird into dayBird and nightBird"))
        .has(":bird owl:deprecated true ; dct:isReplacedBy :dayBird, :nightBird .")
        .has(":dayBird a skos:Concept ; skos:inScheme : ; skos:prefLabel 'Day bird'@en .")
        .has(":kite skos:broader :dayBird . :owl skos:broader :nightBird .")
        .has(":nightBird skos:narrower :owl .")
        .lacks(":owl skos:broader :bird .")
        .lacks(":dayBird skos:narrower :owl .");
}

#[test]
fn a_merge_moves_the_children_even_those_that_were_published_after_it_was_proposed() {
    let team = Team::with(BIRDS);
    let [ann, _, publisher] = team.browsers();
    step_form(&ann, "bird/merge").set("into", "Bird").send().status(422);
    saved(step_form(&ann, "bird/merge").set("into", "Bat").send()).says("Merge bird into bat");
    team.site.registry.publish("2021-01-01", &format!("{BIRDS} {KITE}"), &[]).ok();
    team.publish_now(proposal_page(&publisher, 1))
        .has(":bird owl:deprecated true ; dct:isReplacedBy :bat .")
        .has(":bat skos:prefLabel 'Bat'@en ; skos:altLabel 'Bird'@en, 'Vogel'@de ; skos:narrower :owl .")
        .has(":owl skos:broader :bat . :kite skos:broader :bat .")
        .lacks(":kite skos:broader :bird .");
}

#[test]
fn a_merge_of_classes_moves_the_expressions_that_name_the_class() {
    let class =
        |name: &str| format!(":{name} a owl:Class ; rdfs:label '{name}' ; rdfs:comment 'D' .");
    let uses = |name: &str| {
        format!(
            ":c rdfs:subClassOf :{name}, [ a owl:Restriction ; owl:onProperty ex:p ; owl:someValuesFrom [ owl:unionOf (:{name} ex:x) ] ] .
             [] a owl:Axiom ; owl:annotatedSource :c ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :{name} ; rdfs:comment 'Why' ."
        )
    };
    let classes = ["a", "b", "c"].map(class).concat();
    let team = Team::with(&format!("{classes} {}", uses("a")));
    let merge = step_form(&team.publisher(), "a/merge").set("into", "b").untick("synonyms");
    team.publish_now(saved(merge.send()))
        .is(&format!("{classes} {} :a owl:deprecated true ; dct:isReplacedBy :b .", uses("b")));
}

#[test]
fn undo_takes_back_a_whole_split_or_merge() {
    let team = Team::with(BIRDS);
    let publisher = team.publisher();
    let split = split_bird(&publisher).set("main-heir", "1");
    for (id, step) in [(1, split), (2, step_form(&publisher, "bird/merge").set("into", "bat"))] {
        saved(step.send()).press("Undo").says("Took out the step");
        assert_eq!(team.proposal(id)["changes"], serde_json::json!([]));
    }
}

#[test]
fn a_step_on_a_term_that_has_been_retired_meanwhile_is_a_conflict() {
    let team = Team::with(BIRDS);
    let [ann, _, publisher] = team.browsers();
    saved(form(&ann, "owl").set("name", "strix").send());
    team.publish_now(saved(form(&publisher, "owl").set("name", "bubo").send()));
    assert_eq!(team.proposal(1)["conflicts"][0]["kind"], "term-retired");
    proposal_page(&ann, 1).press("Do it to the successor").never_says("Conflicts");
    team.publish_now(proposal_page(&publisher, 1))
        .has(":owl dct:isReplacedBy :bubo . :bubo dct:isReplacedBy :strix . :bird skos:narrower :strix .");
}

#[test]
fn a_proposal_with_a_step_is_dumped_and_rebuilt() {
    let team = Team::with(BIRDS);
    saved(split_bird(&team.publisher()).set("main-heir", "2").send());
    team.site.registry.assert_dump_rebuilds();
}

#[test]
fn a_renamed_property_names_itself_by_its_new_name_in_its_chain() {
    let property = |name: &str| {
        format!(
            ":{name} a owl:ObjectProperty ; rdfs:label 'P' ; rdfs:comment 'D' ; owl:propertyChainAxiom (:{name} ex:q) ."
        )
    };
    let team = Team::with(&property("old"));
    team.publish_now(saved(form(&team.publisher(), "old").set("name", "new").send())).is(&format!(
        "{} {} :old owl:deprecated true ; dct:isReplacedBy :new .",
        property("old"),
        property("new")
    ));
}

#[test]
fn a_term_that_the_proposal_edits_is_not_merged_in_the_same_proposal() {
    let team = Team::with(BIRDS);
    let publisher = team.publisher();
    saved(form(&publisher, "bat").change("It flits.", "It hangs.").send());
    let merge = publisher.open("/publish/v/terms/bat/merge").form("Save").set("into", "Owl");
    merge.send().status(422).says("already edits the term").says("start a new one instead");
}
