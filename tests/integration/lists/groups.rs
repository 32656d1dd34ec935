//! Groups of lists, and groups of those.

use super::{absolute, with_lender};
use crate::harness::{Rdf, Registry};

/// The group `top` holds `g`, which holds `v` and `w`. The list `w` has releases in 2021 and 2022.
pub fn nested() -> Registry {
    let registry = with_lender();
    (registry.list("w").group("g", &["v", "w"]).group("top", &["g"]))
        .file("w", "2021-01-01", "</w/knot> rdfs:label 'Knot'@en ; rdfs:comment 'A loop.'@en .")
        .file(
            "w",
            "2022-01-01",
            "</w/knot> rdfs:label 'Knot'@en ; rdfs:comment 'A tight loop.'@en .",
        );
    registry
}

fn histories(registry: &Registry) -> [String; 4] {
    ["v", "w", "g", "top"].map(|name| registry.history_of(name))
}

#[test]
fn a_group_gets_a_version_on_each_day_on_which_a_part_has_a_release() {
    let registry = nested();
    registry.publishing("all").ok();
    assert_eq!(registry.dates("top"), ["2020-01-01", "2021-01-01", "2022-01-01", "2024-01-01"]);
    assert_eq!(registry.held("g", "2020-01-01"), [":version/2020-01-01"]);
    assert_eq!(registry.held("g", "2024-01-01"), [":version/2024-01-01", "w/version/2022-01-01"]);
    assert_eq!(registry.held("top", "2021-01-01"), ["g/version/2021-01-01"]);
    registry.graph_of("g").has(&absolute(
        "</g/> dct:hasPart </v/>, </w/> ; dct:modified '2024-01-01'^^xsd:date . </w/> dct:isPartOf </g/> .
         </g/version/2022-01-01> attr:status 'superseded' ; dct:isReplacedBy </g/version/2024-01-01> .
         </g/version/2024-01-01> attr:status 'recommended' ; dct:isVersionOf </g/> .",
    ));
    registry.run(&["check", "top"]).says("top: 0 errors, 0 warnings").says("w: 0 errors").ok();
    registry.fails(0, |r| r.publishing("all")).says("Nothing new");
}

#[test]
fn the_order_of_publishing_does_not_change_the_result() {
    let together = nested();
    together.publishing("all").ok();
    let one_by_one = ["all/v/2020-01-01.ttl", "all/w/2021-01-01.ttl", "all/g", "all/top", "all"];
    for order in [
        &["all/w", "all/v", "all/g", "all/top"][..],
        &["all/v", "all/w", "all/g", "all/top"],
        &one_by_one,
    ] {
        let apart = nested();
        for path in order {
            apart.publishing(path).ok();
        }
        assert_eq!(histories(&apart), histories(&together), "{order:?}");
    }
}

#[test]
fn a_release_of_one_part_reaches_every_group_above_it_and_is_withdrawn_from_them() {
    let registry = nested();
    registry.publishing("all").ok();
    let before = histories(&registry);
    registry.file("w", "2025-01-01", "</w/knot> rdfs:label 'Hitch'@en .");
    registry
        .publishing("all/w/2025-01-01.ttl")
        .says("list version: http://example.org/top/version/2025-01-01")
        .ok();
    assert_eq!(registry.held("g", "2025-01-01"), [":version/2024-01-01", "w/version/2025-01-01"]);
    registry
        .withdrawing("w", "2025-01-01")
        .says("  http://example.org/top/version/2025-01-01")
        .ok();
    assert_eq!(histories(&registry), before);
}

#[test]
fn withdrawing_one_of_two_parts_of_a_day_leaves_the_group_as_if_it_had_never_come() {
    let registry = nested();
    let expected = nested();
    for registry in [&registry, &expected] {
        registry.file("w", "2025-01-01", "</w/knot> rdfs:label 'Hitch'@en .");
    }
    registry.write("all/v/2025-01-01.csv", "term,label\noar,Sweep\nfloat,Float\n");
    registry.publishing("all").ok();
    expected.publishing("all").ok();
    registry
        .withdrawing("v", "2025-01-01")
        .says("The group g keeps its version of 2025-01-01")
        .ok();
    assert_eq!(histories(&registry), histories(&expected));
    registry.run(&["check"]).ok();
}

#[test]
fn a_release_that_would_alter_a_published_version_is_refused() {
    let registry = nested();
    registry.publishing("all").ok();
    for date in ["2023-01-01", "2024-01-01"] {
        registry
            .write("late.ttl", crate::harness::turtle(&absolute("</w/knot> rdfs:label 'Hitch' .")));
        let refusal = registry
            .fails(1, |r| r.run(&["publish", "late.ttl", "--vocabulary", "w", "--date", date]));
        refusal
            .says("is a part of g")
            .says("publish the parts of a group together, or on a day after 2024-01-01");
    }
    registry
        .fails(1, |r| r.withdrawing("w", "2022-01-01"))
        .says("first withdraw the release of g on 2024-01-01");
    registry.fails(1, |r| r.withdrawing("v", "2022-01-01")).says("only the newest");

    // Taking back the groups' versions makes room for the release, and they come again with it.
    registry.withdrawing("g", "2024-01-01").says("The group top").ok();
    registry.run(&["publish", "late.ttl", "--vocabulary", "w", "--date", "2024-01-01"]).ok();
    assert_eq!(registry.held("g", "2024-01-01"), [":version/2024-01-01", "w/version/2024-01-01"]);
    assert_eq!(registry.held("top", "2024-01-01"), ["g/version/2024-01-01"]);
}

#[test]
fn a_refusal_in_one_list_stores_nothing_in_any() {
    let registry = nested();
    registry.file("w", "2023-01-01", "</w/rope> rdfs:label 'Rope' .");
    registry.fails(1, |r| r.publishing("all")).says("term-removed").never_says("g 2020");
}

#[test]
fn a_cycle_and_an_unknown_part_are_named() {
    let registry = nested();
    registry.group("g", &["v", "W"]);
    registry
        .fails(2, |r| r.publishing("all"))
        .says("g has the part \"W\"")
        .says("did you mean \"w\"?");
    registry.group("g", &["g"]);
    registry.fails(2, |r| r.publishing("all")).says("but g holds g");
    registry.group("g", &["v", "top"]);
    registry.fails(2, |r| r.publishing("all")).says("top holds g holds top");

    // The other half of a cycle may be in the registry.
    registry.group("g", &["v"]).publishing("all").ok();
    registry.group("g", &["v", "top"]);
    registry.fails(2, |r| r.publishing("all/g")).says("g holds top holds g");
}

#[test]
fn wrong_settings_and_files_of_a_group_are_named() {
    for (settings, message) in [
        ("parts = ['v']", "a group needs an IRI of its own"),
        (
            "parts = ['v']\niri = 'urn:g'\nnamespace = 'urn:g:'",
            "setting `namespace`: a group has none",
        ),
        ("parts = ['v', 'v']\niri = 'urn:g'", "it names v twice"),
        ("parts = []\niri = 'urn:g'", "has no parts and no dated file"),
    ] {
        let registry = with_lender();
        registry.write("all/g/vocabulary.toml", settings);
        registry.fails(2, |r| r.publishing("all")).says(message);
    }
    let registry = with_lender();
    registry.group("g", &["v"]).write("all/g/2025-01-01.csv", "term,label\noar,Oar\n");
    registry.fails(2, |r| r.publishing("all")).says("g is a group and has no terms of its own");
    std::fs::remove_file(registry.path("all/g/2025-01-01.csv")).unwrap();
    registry.file("g", "2025-01-01", ":oar a owl:Class .");
    registry.fails(1, |r| r.publishing("all")).says("a group's file describes only the group");

    std::fs::remove_file(registry.path("all/g/2025-01-01.ttl")).unwrap();
    registry.publishing("all").ok();
    registry
        .fails(2, |r| r.run(&["export", "g", "--format", "csv"]))
        .says("export one of its lists");
    registry.write("all/g/vocabulary.toml", "parts = ['v']\niri = 'urn:g'");
    registry.fails(1, |r| r.publishing("all")).says("which cannot become \"urn:g\"");
}

#[test]
fn a_groups_own_file_describes_it_and_its_documents() {
    let registry = with_lender();
    registry.group("g", &["v"]).file("g", "2021-01-01",
        "</g/> a attr:Vocabulary ; rdfs:label 'Boats' ; dct:hasPart </v/>, </guide>, </faq> .
         </guide> dct:hasVersion </guide/1>, </guide/2> . </guide/1> dct:issued '2021-01-01' . </guide/2> dct:issued '2023-01-01' .");
    registry.publishing("all").ok();
    assert_eq!(registry.held("g", "2022-01-01"), ["faq", "guide/1", ":version/2022-01-01"]);
    assert_eq!(registry.held("g", "2024-01-01"), ["faq", "guide/2", ":version/2024-01-01"]);
    registry
        .graph_of("g")
        .has(&absolute("</g/version/2024-01-01> a attr:Vocabulary ; rdfs:label 'Boats' ."));
    registry.run(&["check", "g"]).says("g: 0 errors, 0 warnings").ok();
    registry.fails(0, |r| r.publishing("all")).says("Nothing new");
}

#[test]
fn a_lock_keeps_the_parts_that_a_group_had() {
    let registry = nested();
    registry.group("g", &["v"]).run(&["publish", "all", "--lock"]).ok();
    registry.group("g", &["w"]).publishing("all").says("add a line such as [releases.").ok();
    registry.write(
        "all/g/vocabulary.toml",
        registry.read("all/g/vocabulary.toml")
            + "[releases.2025-01-01]\nreason = 'Knots, not boats'",
    );
    registry.run(&["publish", "all", "--lock"]).ok();
    assert_eq!(registry.dates("g"), ["2020-01-01", "2022-01-01", "2024-01-01", "2025-01-01"]);
    assert_eq!(registry.held("g", "2025-01-01"), ["w/version/2022-01-01"]);
    registry
        .serve(&[])
        .get("/vocabularies/g/feed", "*/*")
        .says("w joins the group. v leaves the group.");
    registry
        .run(&["changes", "top"])
        .says("added w:knot (Knot) in w")
        .says("removed v:oar (Oar) in v")
        .ok();

    let before = histories(&registry);
    registry.assert_rebuilds("all");
    assert_eq!(histories(&registry), before);
    registry.run(&["check"]).ok();

    for file in ["verbarium.db", "all/v/verbarium.lock", "all/v/2022-01-01.ttl"] {
        std::fs::remove_file(registry.path(file)).unwrap();
    }
    registry.fails(1, |r| r.publishing("all")).says("g 2022-01-01: refused");
}

#[test]
fn a_groups_changes_and_its_export_cover_its_parts() {
    let registry = nested();
    registry.publishing("all").ok();
    let changes = ["changes", "top", "--from", "2021", "--to", "2022"];
    registry.run(&changes).says("changed v:oar (Oar) in v").says("changed w:knot (Knot) in w").ok();
    let change_sets = registry.run(&[&changes[..], &["--format", "changeset"]].concat()).ok();
    assert_eq!(change_sets.matches("cs:subjectOfChange").count(), 2);

    let export = |day| ["export", "top", "--with-parts", "--at", day];
    registry.save("old.ttl", 0, &export("2021"));
    registry.save("change.rdfp", 0, &[&changes[..], &["--format", "rdf-patch"]].concat());
    let expected = Rdf::parse(&registry.run(&export("2022")).ok());
    expected.has(&absolute("</w/knot> rdfs:comment 'A tight loop.'@en ."));
    registry.run(&["apply", "old.ttl", "change.rdfp"]).rdf().same_as(expected);
}

#[test]
fn a_part_is_not_published_alone_while_its_groups_folder_cannot_be_read() {
    let registry = nested();
    registry.run(&["publish", "all", "--lock"]).ok();
    registry.file("w", "2025-01-01", "</w/knot> rdfs:label 'Hitch'@en .");
    let settings = registry.read("all/g/vocabulary.toml");
    for (typo, words) in [
        (settings.replace("parts", "prats"), "it may be the folder of the group g"),
        (settings.replace(']', ""), "g/vocabulary.toml, line"),
        (settings.replace("/g/", "/gg/"), "has changes that are not published"),
    ] {
        registry.write("all/g/vocabulary.toml", typo);
        registry.fails(2, |r| r.publishing("all/w")).says(words);
    }
    std::fs::remove_file(registry.path("all/g/vocabulary.toml")).unwrap();
    registry
        .fails(2, |r| r.publishing("all/w"))
        .says("has a verbarium.lock but no vocabulary.toml");

    // A fault in a folder that is known to be another list's does not matter.
    registry.write("all/g/vocabulary.toml", settings);
    registry.write("all/other/vocabulary.toml", "namespace = ");
    registry.publishing("all/w").ok();
}

#[test]
fn a_part_is_not_published_alone_past_the_changes_in_its_groups_folder() {
    let registry = nested();
    registry.run(&["publish", "all", "--lock"]).ok();
    registry.file("w", "2025-01-01", "</w/knot> rdfs:label 'Hitch'@en .").group("g", &["w"]);
    registry.fails(2, |r| r.publishing("all/w")).says("has changes that are not published");
    registry.group("g", &["v", "w"]).file("top", "2024-06-01", "</top/> rdfs:label 'Top' .");
    registry
        .fails(2, |r| r.publishing("all/w/2025-01-01.ttl"))
        .says("the group top gets a version");

    std::fs::remove_file(registry.path("all/top/2024-06-01.ttl")).unwrap();
    registry
        .run(&["publish", "all/w", "--lock"])
        .says("the lock of the group g lacks its new version")
        .ok();
}

#[test]
fn a_groups_table_for_a_day_with_no_version_gets_a_note() {
    let registry = nested();
    registry.write(
        "all/g/vocabulary.toml",
        registry.read("all/g/vocabulary.toml") + "[releases.2024-01-02]\nlabel = '1.0'",
    );
    registry
        .publishing("all")
        .says("is not used, because the group g has no version of that day")
        .ok();
}

#[test]
fn a_renamed_folder_is_told_to_keep_its_name() {
    let registry = nested();
    registry.publishing("all").ok();
    std::fs::rename(registry.path("all/top"), registry.path("all/summit")).unwrap();
    registry.fails(1, |r| r.publishing("all")).says("set name = \"top\"");
}

#[test]
fn a_groups_file_with_settings_from_any_folder_reaches_the_group_above() {
    let registry = nested();
    registry.publishing("all").ok();
    registry.write("zebra/settings.toml", registry.read("all/g/vocabulary.toml"));
    registry.write("about.ttl", crate::harness::turtle(&absolute("</g/> rdfs:label 'Boats' .")));
    registry
        .run(&["publish", "about.ttl", "--settings", "zebra/settings.toml", "--date", "2025-01-01"])
        .ok();
    assert_eq!(registry.held("top", "2025-01-01"), ["g/version/2025-01-01"]);
}
