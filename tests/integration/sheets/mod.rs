//! Spreadsheets as releases.

mod cells;
mod corpus;
mod headers;
mod layouts;
mod links;
mod round_trips;
mod saved;
mod settings;
mod workbooks;

use crate::harness::{Rdf, Registry, Run, turtle};

fn publish(registry: &Registry, file: &str, content: impl AsRef<[u8]>, flags: &[&str]) -> Run {
    let file = format!("v/{file}");
    registry.write(&file, content);
    registry.run(&[&["publish", &file], flags].concat())
}

/// Exports the vocabulary in both formats, and publishes each sheet back both whole and merged.
#[track_caller]
fn assert_its_sheet_is_no_change(registry: &Registry, name: &str) {
    for format in ["csv", "xlsx"] {
        let file = format!("sheet.{format}");
        registry.save(&file, 0, &["export", name, "--format", format]);
        assert_is_no_change(registry, name, &file);
    }
}

#[track_caller]
fn assert_is_no_change(registry: &Registry, name: &str, file: &str) {
    let command = ["publish", file, "--vocabulary", name, "--date", "2026-12-01", "--json"];
    for merge in [[].as_slice(), &["--merge"]] {
        let report = registry.run(&[&command, merge].concat()).json();
        assert_eq!(
            report["releases"][0]["outcome"], "unchanged",
            "{name} {file} {merge:?}: {report}"
        );
    }
}

/// Asserts what the vocabulary says, apart from the link that every new term has to its list.
#[track_caller]
fn assert_says(registry: &Registry, statements: &str) {
    let Rdf(graph) = registry.export("plain");
    Rdf(graph
        .iter()
        .filter(|triple| !triple.predicate.as_str().ends_with("#isDefinedBy"))
        .collect())
    .is(statements);
}

/// Publishes a sheet as a first release, and asserts what it gives.
#[track_caller]
fn gives(settings: &str, sheet: &str, statements: &str) -> Run {
    let registry = Registry::temp().settings(settings);
    let run = publish(&registry, "2020-01-01.csv", sheet, &[]);
    assert_eq!(run.code, 0, "{run:#?}");
    assert_says(&registry, statements);
    run
}

/// Publishes a sheet as a first release, which must be refused with nothing stored.
#[track_caller]
fn refuses(settings: &str, sheet: &str) -> Run {
    Registry::temp().settings(settings).fails(2, |r| publish(r, "2020-01-01.csv", sheet, &[]))
}

#[test]
fn usual_headers_need_no_settings() {
    let registry = Registry::temp();
    let sheet = "Term,LABEL,label@fr,Label_de,Definition,skos:note,skos:note,rdfs_seeAlso,type,broader,Replaced by,Deprecated\n\
                 a,A,Ah,Ach,First,one,two,http://elsewhere.example/x,skos:Concept,b,,\n\
                 http://example.org/v/b,B,,,Second,,,,Class,,a,yes\n";
    publish(&registry, "2020-01-01.csv", sheet, &[]).ok();
    registry.export("plain").is(
        ":a a skos:Concept ; skos:prefLabel 'A'@en, 'Ah'@fr, 'Ach'@de ; skos:definition 'First'@en ;
            skos:note 'one'@en, 'two'@en ; rdfs:seeAlso ex:x ; skos:broader :b ; rdfs:isDefinedBy : .
         :b a rdfs:Class ; rdfs:label 'B'@en ; rdfs:comment 'Second'@en ; dct:isReplacedBy :a ;
            owl:deprecated true ; rdfs:isDefinedBy : .",
    );
}

#[test]
fn an_unknown_column_is_refused_with_the_line_to_add() {
    let sheet = "Code,label,Owner,Unit code,See\na,A,Kim,m2,b\n";
    let registry = Registry::temp().settings("[columns]\nCode = 'term'");
    registry
        .fails(2, |r| publish(r, "2020-01-01.csv", sheet, &[]))
        .says("[columns]\nOwner = ")
        .says("\"Unit code\" = ");
    let registry = registry.settings(
        "[columns]\nCode = 'term'\nOwner = 'ignore'\n'Unit code' = { property = 'skos:notation', type = 'string' }\n\
         See = { property = 'http://elsewhere.example/see', type = 'iri' }",
    );
    publish(&registry, "2020-01-01.csv", sheet, &[]).ok();
    registry
        .export("plain")
        .is(":a rdfs:label 'A'@en ; skos:notation 'm2' ; ex:see :b ; rdfs:isDefinedBy : .");
}

#[test]
fn a_merged_sheet_replaces_only_its_columns() {
    let registry = Registry::temp().release(
        "2020-01-01",
        ":a rdfs:label 'A'@en, 'Ah'@fr ; skos:note 'n'@en ; ex:p 1 . :b rdfs:label 'B'@en .",
    );
    let run = publish(
        &registry,
        "2020-02-01.csv",
        "term,label,skos:note\na,New,\nb,,\nc,C,\n",
        &["--merge", "--json"],
    );
    assert_eq!(run.json()["releases"][0]["cleared"], 1);
    assert!(run.findings("warning").iter().any(|finding| finding.starts_with("skipped-row")));
    registry.export("plain").is(
        ":a rdfs:label 'New'@en, 'Ah'@fr ; ex:p 1 . :b rdfs:label 'B'@en . :c rdfs:label 'C'@en ; rdfs:isDefinedBy : .",
    );
}

#[test]
fn a_whole_sheet_may_not_lose_a_term() {
    let registry =
        Registry::temp().release("2020-01-01", ":a rdfs:label 'A'@en . :b rdfs:label 'B'@en .");
    registry.fails(1, |r| publish(r, "2020-02-01.csv", "term,label\na,New\n", &[])).says("--merge");
}

#[test]
fn an_exported_sheet_publishes_as_no_change() {
    let registry = Registry::temp().release(
        "2020-01-01",
        r#": dct:title 'List' . ex:other ex:p :a .
        :a a owl:Class ; rdfs:label '=1+1'@en, '-x'@fr, '@y', "'+z"@de, ' padded '@es, '#N/A'@it ; ex:p 1.50, :b, ex:c, '', [ ex:q (1) ] ;
           skos:note 'one'@en, 'two\r\n"lines"'@en . :007 owl:deprecated false . :b owl:deprecated true ."#,
    );
    assert_its_sheet_is_no_change(&registry, "v");
    let sheet = registry.run(&["export", "v", "--format", "csv"]).ok();
    assert!([",'=1+1,", ",'-x,", ",'@y,"].iter().all(|cell| sheet.contains(cell)), "{sheet}");
    let served = registry.serve(&[]).get("/vocabularies/v/export?format=csv", "*/*").status(200);
    assert_eq!(served.body, sheet);

    publish(&registry, "2020-02-01.csv", sheet.replace("=1+1", "=2"), &[])
        .says("1 term version minted")
        .ok();
    registry
        .export("plain")
        .has(":a rdfs:label '=2'@en, ' padded '@es . : dct:title 'List' . ex:other ex:p :a .");
}

#[test]
fn diff_takes_sheets() {
    let registry = Registry::temp();
    registry.write("v/old.ttl", turtle(":a rdfs:label 'A'@en . :b rdfs:label 'B'@en ."));
    registry.write("v/new.csv", "term,label\na,New\n");
    registry.save(
        "patch",
        1,
        &["diff", "v/old.ttl", "v/new.csv", "--merge", "--format", "rdf-patch"],
    );
    Rdf::parse(&registry.run(&["apply", "v/old.ttl", "patch"]).ok())
        .is(":a rdfs:label 'New'@en . :b rdfs:label 'B'@en .");
    registry.write("v/new.tsv", "term\tlabel\na\tNew\n");
    registry.run(&["diff", "v/new.csv", "v/new.tsv"]).ok();
}
