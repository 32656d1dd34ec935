//! The table of deprecated terms and what takes their place.

use super::{registry, with_ontology};
use crate::harness::{Registry, turtle};

#[test]
fn each_deprecated_term_has_a_row_for_each_end_of_its_chains() {
    let registry = registry();
    assert_eq!(
        registry.run(&["replacements", "v"]).rows(),
        [
            ":bodySize,The bodySize,2021-01-01,split,:bodyLength,The bodyLength",
            ":bodySize,The bodySize,2021-01-01,split,:bodyMass,The bodyMass",
            ":endDay,The endDay,2022-01-01,replaced,:eventDay,The eventDay",
            ":goneAway,The goneAway,2022-01-01,consider,:stays,The stays",
            ":middleName,The middleName,2022-01-01,replaced,:newName,The newName",
            ":oldName,The oldName,2021-01-01,replaced,:newName,The newName",
            ":startDay,The startDay,2022-01-01,replaced,:eventDay,The eventDay",
            ":webPage,The webPage,2022-01-01,replaced,http://elsewhere.example/page,",
        ]
    );
    let then = registry.run(&["replacements", "v", "--at", "2021"]).rows();
    assert_eq!(then[2..], [":oldName,The oldName,2021-01-01,replaced,:middleName,The middleName"]);
    assert!(registry.run(&["replacements", "v", "--at", "2020"]).rows().is_empty());
    registry.run(&["replacements", "v", "--at", "2019"]).says("2020-01-01").refused(2);
}

#[test]
fn a_circle_or_a_missing_term_is_no_successor_and_a_return_to_use_restarts_the_date() {
    let terms = ":a rdfs:label '=1+1' . :b rdfs:label 'B' . :c rdfs:label 'C' .";
    let registry = Registry::temp()
        .release("2020-01-01", &format!("{terms} :c owl:deprecated true ."))
        .release("2021-01-01", terms)
        .release(
            "2022-01-01",
            &format!(
                "{terms} :a owl:deprecated true; dct:isReplacedBy :b .
                 :b owl:deprecated true; dct:isReplacedBy :a . :c owl:deprecated true ."
            ),
        );
    assert_eq!(
        registry.run(&["replacements", "v"]).rows(),
        [":a,'=1+1,2022-01-01,none,,", ":b,B,2022-01-01,none,,", ":c,C,2022-01-01,none,,"]
    );
}

#[test]
fn either_list_may_state_a_replacement_and_a_borrower_has_only_its_own_terms() {
    let registry = registry();
    registry.write("w/vocabulary.toml", "namespace = 'http://example.org/w/'");
    let statements = "<http://example.org/w/back> rdfs:label 'Back'; dct:replaces :goneAway .";
    registry.write("w/2023-01-01.ttl", turtle(statements));
    registry.run(&["publish", "w"]).ok();
    registry.run(&["replacements", "v"]).says("2022-01-01,replaced,http://example.org/w/back,Back");
    registry.run(&["replacements", "v", "--at", "2022"]).never_says("back");

    let settings =
        "namespace = 'http://example.org/v/'\niri = 'http://example.org/p/'\nborrows = 'v'";
    registry.write("p/vocabulary.toml", settings);
    registry.write("p/2023-01-01.ttl", turtle(":oldName skos:note 'A' . :stays skos:note 'B' ."));
    registry.run(&["publish", "p"]).ok();
    let rows = registry.run(&["replacements", "p"]).rows();
    assert_eq!(rows, [":oldName,The oldName,2021-01-01,replaced,:newName,The newName"]);
}

#[test]
fn sssom_has_curies_and_marks_chains_and_suggestions() {
    let registry = with_ontology(registry());
    let sssom = |name| registry.run(&["replacements", name, "--format", "sssom"]);
    sssom("v")
        .says("#  \"ex\": \"http://elsewhere.example/\"\n")
        .says("#mapping_set_id: \"http://example.org/v/version/2022-01-01#replacements\"\n")
        .says("v:oldName\tThe oldName\tIAO:0100001\tv:newName\tThe newName\tsemapv:MappingChaining")
        .says("v:goneAway\tThe goneAway\toio:consider\tv:stays")
        .says("v:bodyMass\tThe bodyMass\tsemapv:UnspecifiedMatching\t2021-01-01\tThis is one of");
    sssom("boat")
        .says("BOAT:0000009\t\tIAO:0100001\tBOAT:0000001\thull")
        .says("BOAT:0000004\tobsolete water\tIAO:0100001\tSEA:0000001");
}

#[test]
fn the_server_and_the_static_site_give_what_the_command_does() {
    let registry = registry();
    let server = registry.serve(&[]);
    registry.run(&["site", "public", "--base-url", "http://example.org/"]).ok();
    for (format, media_type, file) in [
        ("csv", "text/csv", "replacements.csv"),
        ("sssom", "text/tab-separated-values", "replacements.sssom.tsv"),
    ] {
        let printed = registry.run(&["replacements", "v", "--format", format]).ok();
        assert_eq!(server.get("/vocabularies/v/replacements", media_type).body, printed);
        assert_eq!(registry.read(&format!("public/vocabularies/v/downloads/{file}")), printed);
        assert!(registry.read("public/v/index.html").contains(&format!("downloads/{file}")));
    }
    let then = server.get("/vocabularies/v/replacements?at=2021", "*/*").rows();
    assert_eq!(then.len(), 3);
}
