//! What `migrate` reports.

use super::{registry, with_ontology};
use serde_json::json;

#[test]
fn a_deprecated_term_has_its_count_first_place_day_and_successors() {
    let table = "id,field\n1,v:stays\n2,v:oldName\n3,v:oldName\n4,v:bodySize\n5,v:colur\n";
    let registry = registry();
    let run = registry.check_data("a.csv", table, &["--json"]);
    let report = run.json();
    let code = run.code;
    let [old, split] = [0, 1].map(|at| &report["deprecated"][at]);
    assert_eq!(
        json!([
            code,
            old["id"],
            old["count"],
            old["deprecated_on"],
            old["successors"][0]["id"],
            old["replaced"]
        ]),
        json!([1, "v:oldName", 2, "2021-01-01", "v:newName", 2])
    );
    assert_eq!(
        old["first_place"],
        json!({"part": null, "row": 3, "line": null, "column": 2, "header": "field"})
    );
    assert_eq!(
        json!([split["left_because"], split["successors"][1]["id"]]),
        json!(["several-successors", "v:bodyMass"])
    );
    assert_eq!(
        json!([report["unknown"][0]["name"], report["unknown"][0]["near"][0]["id"]]),
        json!(["colur", "v:colour"])
    );
    assert_eq!(json!([report["replaced"], report["left"]]), json!([2, 2]));
    insta::assert_snapshot!(registry.check_data("a.csv", table, &[]).out);
}

#[test]
fn the_report_says_which_releases_a_file_fits() {
    let registry = registry();
    let fit = |headers: &str| registry.check_data("a.csv", headers, &[]);
    fit("stays,colour")
        .says("3 releases from 2020-01-01 to 2022-01-01. That includes the newest.")
        .ok();
    fit("stays,middleName").says("release of 2021-01-01. It does not fit the newest.");
    fit("oldName,eventDay").says("fits no release of v");
    fit("length,width\n1,2").says("none of the terms").ok();
}

#[test]
fn since_shows_how_the_meaning_of_the_terms_has_changed() {
    let registry = registry();
    let since = |day| registry.check_data("a.csv", "stays,colour\n", &["--since", day]);
    let run = since("2020").says("Changed in meaning since 2020-01-01:\n  v:colour");
    run.says("- Definition: The colour of the wing.")
        .says("The colour of the bill.")
        .says("have changed in v:stays.")
        .ok();
    since("2021-12").says("Changed in meaning since 2021-12-01:");
    since("2022-01-01").says("None of these terms has changed").ok();
}

#[test]
fn only_the_named_vocabularies_are_looked_for() {
    let registry = with_ontology(registry());
    let only =
        |name| registry.check_data("a.csv", "a,b\nv:stays,BOAT:0000002\n", &["--vocabulary", name]);
    only("v").never_says("BOAT").ok();
    assert_eq!(only("boat").never_says("of v").code, 1);
    only("bot").says("boat").refused(2);
}

#[test]
fn a_split_of_which_one_branch_is_left_gets_a_note() {
    let registry = registry();
    registry.publish("2023-01-01", ":bodyMass owl:deprecated true .", &["--merge"]).ok();
    registry
        .mends("a.csv", "stays,bodySize\n", "stays,bodyLength\n")
        .says("v:bodySize also gave way to v:bodyMass");
}
