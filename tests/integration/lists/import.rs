//! Importing histories that relate to each other, and those that follow TDWG's conventions.

use super::absolute;
use super::groups::nested;
use crate::harness::{Registry, turtle};

/// A list as TDWG publishes one, with one version of itself and of each term. The list is at
/// `/{name}/terms/`, and has the name as its prefix.
pub fn tdwg_list(name: &str, date: &str, terms: &[&str]) -> String {
    let list = format!("/{name}/terms/");
    let version = format!("</{name}/version/terms/{date}>");
    let day = format!("'{date}'^^xsd:date");
    let vann = "<http://purl.org/vocab/vann/preferredNamespace";
    let mut text = format!(
        "<{list}> a attr:TermList ; rdfs:label 'Terms of {name}'@en ; {vann}Prefix> '{name}' ; {vann}Uri> 'http://example.org{list}' ; dct:hasVersion {version} .
         {version} a attr:TermList ; dct:isVersionOf <{list}> ; dct:issued {day} ; attr:status 'recommended' .\n"
    );
    for term in terms {
        let own = format!("<{list}version/{term}-{date}>");
        let words = format!("rdfs:label '{term}'@en ; rdfs:comment 'The {term}.'@en");
        text += &format!(
            "<{list}{term}> {words} ; rdfs:isDefinedBy <{list}> ; dct:isPartOf <{list}> ; dct:modified {day} ; dct:hasVersion {own} .
             {own} {words} ; rdfs:isDefinedBy <{list}version/> ; dct:isPartOf <{list}version/>, {version} ; dct:isVersionOf <{list}{term}> ; dct:issued {day} ; attr:status 'recommended' .
             <{list}> dct:hasPart <{list}{term}> . {version} dct:hasPart {own} .\n"
        );
    }
    text
}

/// Files of a whole standard, in the folder `tdwg`. As in TDWG's, the borrower's file says that its
/// terms are part of the lender, and its version holds nothing.
pub fn standard() -> Registry {
    let registry = Registry::temp();
    for (file, statements) in [
        ("boat", tdwg_list("boat", "2020-01-01", &["oar", "raft", "sail"])),
        ("ship", tdwg_list("ship", "2020-01-01", &["mast"])),
        ("boat-for-ship", "</boat/terms/oar> rdfs:label 'Sweep'@en ; skos:scopeNote 'For calms.'@en ; dct:isPartOf </boat/terms/> ; dct:modified '2019-01-01'^^xsd:date .".to_owned()),
        ("decisions", "</boat/terms/oar> attr:decision </decision/1> . </boat/terms/misspelt> attr:decision </decision/1> .".to_owned()),
        ("translations", "</boat/terms/raft> rdfs:label 'radeau'@fr, 'raft' .".to_owned()),
        ("lists", "
            </ship/boat/> a attr:TermList ; rdfs:label 'Boat terms for ships'@en ; <http://purl.org/vocab/vann/preferredNamespaceUri> 'http://example.org/boat/terms/' ; dct:hasPart </boat/terms/oar> .
            </ship/version/boat/2020-01-01> dct:isVersionOf </ship/boat/> ; dct:issued '2020-01-01'^^xsd:date ; attr:status 'recommended' .
            </ship/> a attr:Vocabulary ; dct:hasPart </ship/terms/>, </ship/boat/> ; dct:isPartOf </standards/1> . </ship/terms/> dct:isPartOf </ship/> .
            </version/ship/2020-01-01> dct:isVersionOf </ship/> ; dct:issued '2020-01-01'^^xsd:date ; attr:status 'recommended' ; dct:hasPart </ship/version/terms/2020-01-01>, </ship/version/boat/2020-01-01> .
            </standards/1> a dct:Standard ; rdfs:label 'Ship Core'@en ; dct:hasPart </ship/>, </ship/guide> .
            </standards/1/version/2020-01-01> a dct:Standard ; dct:isVersionOf </standards/1> ; dct:issued '2020-01-01'^^xsd:date ; dct:hasPart </version/ship/2020-01-01> .
            </ship/guide> a ex:Document ; rdfs:label 'The guide'@en .
            </standards/2> a dct:Standard ; dct:created '1999'^^xsd:gYear ; dct:hasPart </atlas> . </atlas> a ex:Document .".to_owned()),
    ] {
        registry.write(&format!("tdwg/{file}.ttl"), turtle(&absolute(&statements)));
    }
    registry
}

pub fn import_all(registry: &Registry, path: &str) -> crate::harness::Run {
    registry.run(&["import", path, "--all"])
}

fn add(registry: &Registry, statements: &str) {
    registry.write("tdwg/more.ttl", turtle(&absolute(statements)));
}

#[test]
fn one_edit_mints_one_version_and_continues_the_habit() {
    let registry = Registry::temp();
    registry.write(
        "history.ttl",
        turtle(&absolute(&tdwg_list("boat", "2020-01-01", &["oar", "raft"]))),
    );
    registry.run(&["import", "history.ttl"]).ok();
    registry.write("edit.csv", "term,label\noar,Sweep\nsail,Sail\n");
    registry
        .run(&["publish", "edit.csv", "--vocabulary", "boat", "--merge", "--date", "2021-01-01"])
        .says("2 term versions minted")
        .ok();
    let habit = "rdfs:isDefinedBy </boat/terms/version/> ; dct:isPartOf </boat/terms/version/>";
    (registry.graph_of("boat").has(&absolute(&format!("</boat/terms/version/oar-2021-01-01> {habit} . </boat/terms/version/sail-2021-01-01> {habit} ."))))
        .lacks(&absolute("</boat/terms/version/oar-2021-01-01> rdfs:isDefinedBy </boat/terms/> . </boat/version/terms/2021-01-01> dct:hasPart </boat/terms/oar> ."));
    registry.run(&["check"]).says("0 errors").ok();
}

#[test]
fn linking_to_a_term_does_not_claim_it() {
    let old = tdwg_list("old", "2020-01-01", &["a"])
        + "</new/terms/a> dct:replaces </old/terms/a> . </old/terms/a> dct:isReplacedBy </new/terms/a> .";
    let import = |order: [&str; 2]| {
        let registry = Registry::temp();
        registry.write("old.ttl", turtle(&absolute(&old)));
        registry.write("new.ttl", turtle(&absolute(&tdwg_list("new", "2020-01-01", &["a"]))));
        order.into_iter().for_each(|file| drop(registry.run(&["import", file]).ok()));
        ["old", "new"].map(|name| registry.history_of(name))
    };
    assert_eq!(import(["old.ttl", "new.ttl"]), import(["new.ttl", "old.ttl"]));
}

#[test]
fn a_standard_is_divided_among_its_lists_and_nothing_is_lost() {
    let registry = standard();
    let report =
        import_all(&registry, "tdwg").says("Imported 3 lists and 4 groups.").never_says("Findings");
    (report
        .says("ship-boat 2020-01-01: imported 1 borrowed term")
        .says("  borrows: boat")
        .says("  parts: ship, ship-boat"))
    .says("  unversioned-properties: http://rs.tdwg.org/dwc/terms/attributes/decision")
    .says("  versioned-languages: en")
    .says("  list-version-iri: http://example.org/standards/1/version/{date}")
    .says("standards-2 1999-12-31")
    .says("boat-for-ship.ttl describes exactly the terms that ship-boat borrows")
    .says("no list has a place for 2 statements, so the group tdwg-other keeps them")
    .ok();
    (registry.graph_of("boat").has(&absolute("</boat/terms/oar> attr:decision </decision/1> . </boat/terms/raft> rdfs:label 'radeau'@fr .")))
        .lacks(&absolute("</boat/terms/oar> rdfs:label 'Sweep'@en ."));
    registry.graph_of("ship-boat").has(&absolute("</boat/terms/oar> rdfs:label 'Sweep'@en ."));

    registry.write("all.rq", "CONSTRUCT WHERE { ?s ?p ?o }");
    let everything = registry.run(&["query", "all.rq"]).rdf();
    for file in std::fs::read_dir(registry.path("tdwg")).unwrap() {
        everything.has(&std::fs::read_to_string(file.unwrap().path()).unwrap());
    }
    registry.fails(0, |r| import_all(r, "tdwg")).says("Nothing new to import.");
}

#[test]
fn an_edit_to_an_imported_list_reaches_its_vocabulary_and_its_standard() {
    let registry = standard();
    import_all(&registry, "tdwg").ok();
    registry.write("edit.csv", "term,label\nmast,Mainmast\n");
    registry
        .run(&["publish", "edit.csv", "--merge", "--date", "2021-01-01"])
        .says("Published 3 releases.")
        .ok();
    registry.graph_of("ship-vocabulary").has(&absolute("</version/ship/2021-01-01> dct:hasPart </ship/version/terms/2021-01-01>, </ship/version/boat/2020-01-01> ."));
    assert_eq!(
        registry.held("standards/1", "2021-01-01"),
        ["ship/guide", "version/ship/2021-01-01"]
    );
    registry.run(&["check"]).never_says("  error").never_says("  warning").ok();

    registry.withdrawing("ship", "2021-01-01").ok();
    registry
        .fails(1, |r| r.withdrawing("ship", "2020-01-01"))
        .says("first withdraw the release of ship-vocabulary");
}

#[test]
fn a_groups_version_may_not_hold_a_missing_part_two_versions_of_one_or_a_later_one() {
    let registry = standard();
    add(&registry, "
        </ship/version/boat/2019-01-01> dct:isVersionOf </ship/boat/> ; dct:issued '2019-01-01'^^xsd:date ; attr:status 'superseded' ; dct:isReplacedBy </ship/version/boat/2020-01-01> .
        </version/ship/2019-01-01> dct:isVersionOf </ship/> ; dct:issued '2019-01-01'^^xsd:date ; attr:status 'superseded' ; dct:isReplacedBy </version/ship/2020-01-01> ;
            dct:hasPart </ship/version/terms/2020-01-01>, </ship/version/terms/2018-01-01> .
        </version/ship/2020-01-01> dct:hasPart </ship/version/boat/2019-01-01> .");
    let refusal = registry
        .fails(1, |r| import_all(r, "tdwg"))
        .says("error group-members (3)")
        .says("ship-vocabulary 2020-01-01: refused for 3 errors");
    (refusal.says("2018-01-01>, which is no known version").says("issued later, on 2020-01-01"))
        .says("holds several versions of <http://example.org/ship/boat/>")
        .says("--accept-findings");

    registry.run(&["import", "tdwg", "--all", "--accept-findings"]).ok();
    registry.run(&["check", "standards-1"]).says("inherited error group-members (3)").ok();
}

#[test]
fn a_link_to_a_missing_version_of_another_list_is_found() {
    let registry = standard();
    let old = "</boat/terms/version/sail-2020-01-01>";
    let missing = "</ship/terms/version/mast-2019-01-01>";
    add(&registry, &format!("{old} dct:isReplacedBy {missing} . {missing} dct:replaces {old} ."));
    import_all(&registry, "tdwg")
        .says("warning dangling-version (1)")
        .says("mast-2019-01-01> is linked with")
        .ok();
}

#[test]
fn a_refusal_shows_the_first_few_findings_of_each_rule() {
    let registry = standard();
    add(
        &registry,
        &(1..=8).map(|n| format!("</boat/terms/t{n}> rdfs:label 't{n}' . ")).collect::<String>(),
    );
    let refusal = registry
        .fails(1, |r| import_all(r, "tdwg"))
        .says("error version-links (8)")
        .says("and 3 more, which --json lists");
    assert_eq!(refusal.out.matches("--accept-findings").count(), 1);
}

#[test]
fn what_is_wrong_with_a_family_is_named_and_nothing_is_stored() {
    for (code, statements, message) in [
        (
            2,
            "</ship/> dct:hasPart </ship/lost/> .",
            "has the part <http://example.org/ship/lost/>, which the files do not describe",
        ),
        (
            2,
            "</ship/> dct:hasPart </standards/1> .",
            "ship-vocabulary holds standards-1 holds ship-vocabulary",
        ),
        (
            1,
            "</ship/boat/> dct:hasPart </boat/terms/keel> .",
            "<http://example.org/boat/terms/keel> is borrowed from boat, which had no such term",
        ),
        (
            2,
            "</sea/> a attr:TermList ; dct:hasPart </sea/wave> .",
            "none of its own terms, such as <http://example.org/sea/wave>",
        ),
        (2, "</ship/> dct:hasPart .", "more.ttl, line 1"),
    ] {
        let registry = standard();
        add(&registry, statements);
        registry.fails(code, |r| import_all(r, "tdwg")).says(message);
    }
    let registry = standard();
    registry.fails(2, |r| r.run(&["import", "tdwg"])).says("add --all");
    registry.fails(2, |r| import_all(r, "tdwg/decisions.ttl")).says("describes no term list");
}

#[test]
fn our_own_family_imports_as_it_is_at_once_or_one_by_one() {
    let registry = nested();
    let names = ["v", "w", "p", "g", "top"];
    registry.profile("p", "'v'").group("g", &["p", "v", "w"]).file(
        "p",
        "2021-01-01",
        ":oar skos:note 'a' . :raft skos:note 'b' .",
    );
    registry.file("p", "2023-01-01", ":oar skos:note 'c' .").publishing("all").ok();
    let at_once = Registry::temp();
    let in_folders = Registry::temp();
    for name in names {
        at_once.write(&format!("old/{name}.ttl"), registry.history_of(name));
        in_folders.write(&format!("all/{name}/history.ttl"), registry.history_of(name));
        in_folders.write(
            &format!("all/{name}/vocabulary.toml"),
            registry.read(&format!("all/{name}/vocabulary.toml")) + "\nhistory = 'history.ttl'",
        );
    }
    import_all(&at_once, "old").says("Imported 3 lists and 2 groups.").ok();
    in_folders.run(&["publish", "all", "--lock"]).ok();
    in_folders.assert_rebuilds("all");
    for copy in [&registry, &at_once, &in_folders] {
        copy.write("edit.csv", "term,label\nknot,Hitch\n");
        copy.run(&["publish", "edit.csv", "--merge", "--date", "2025-01-01"])
            .says("Published 3 releases.")
            .ok();
    }
    for (name, copy) in names.into_iter().flat_map(|name| [(name, &at_once), (name, &in_folders)]) {
        copy.graph_of(name).same_as(registry.graph_of(name));
        assert_eq!(copy.dates(name), registry.dates(name));
    }
}

#[test]
fn a_term_with_parts_is_not_taken_for_a_list() {
    let registry = Registry::temp().release("2020-01-01", ":boat rdfs:label 'Boat' ; dct:hasPart :hull . :hull rdfs:label 'Hull' ; dct:hasPart :keel . :keel rdfs:label 'Keel' .");
    let copy = Registry::temp();
    copy.write("history.ttl", registry.history_of("v"));
    import_all(&copy, "history.ttl").says("Imported 1 list and 0 groups.").ok();
}

#[test]
fn one_file_for_a_family_gets_advice() {
    let registry = standard();
    registry.write(
        "one.ttl",
        ["boat", "ship", "boat-for-ship", "lists"]
            .map(|file| registry.read(&format!("tdwg/{file}.ttl")))
            .join("\n"),
    );
    registry.fails(1, |r| r.run(&["import", "one.ttl"])).says("to adopt each of them, give --all");
    registry
        .fails(1, |r| import_all(r, "one.ttl"))
        .says("if the differences are the notes of ship-boat, put those in a file of their own");
}
