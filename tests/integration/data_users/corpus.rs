//! Real vocabularies, and the programs that their users have.

use super::{registry, with_ontology};
use crate::harness::files::zip;
use crate::harness::{Registry, corpus, turtle};

fn darwin_core() -> Registry {
    let registry = Registry::temp();
    registry.run(&["publish", &corpus("vocabularies/dwc")]).ok();
    registry
}

fn with_pato(registry: Registry) -> Registry {
    registry.run(&["publish", &corpus("as-published/pato/2025-05-14.owl")]).ok();
    registry
}

#[test]
#[ignore = "needs the corpus"]
fn a_darwin_core_table_of_2009_is_migrated() {
    let table = |headers: &str| format!("{headers},occurrenceDetails\r\n7,species,,,,ringed\r\n");
    let old = table("individualID,scientificNameRank,basionym,AcceptedTaxon,EventAttributeType");
    let new = table("organismID,taxonRank,originalNameUsage,acceptedNameUsage,measurementType");
    let run = darwin_core().mends("a.csv", &old, &new);
    let run = run
        .says("Deprecated on 2014-10-23, and replaced by dwc:organismID")
        .says("it has no successor");
    assert_eq!(run.code, 1);
}

#[test]
#[ignore = "needs the corpus and the Python peers"]
fn python_dwca_reader_reads_a_migrated_archive() {
    let meta = r#"<archive xmlns="http://rs.tdwg.org/dwc/text/">
      <core encoding="UTF-8" fieldsTerminatedBy="," linesTerminatedBy="\n" fieldsEnclosedBy='"' ignoreHeaderLines="1" rowType="DWC/Occurrence">
        <files><location>occurrence.csv</location></files><id index="0"/>
        <field index="1" term="DWC/individualID"/><field index="2" term="DWC/basionym"/>
        <field index="3" term="DWC/occurrenceDetails"/><field term="DWC/scientificNameRank" default="species"/>
      </core>
      <extension encoding="UTF-8" fieldsTerminatedBy="\t" linesTerminatedBy="\n" fieldsEnclosedBy="" rowType="DWC/MeasurementOrFact">
        <files><location>facts.txt</location></files><coreid index="0"/><field index="1" term="DWC/measurementValue"/>
      </extension></archive>"#;
    let archive = zip(&[
        ("meta.xml", &meta.replace("DWC/", "http://rs.tdwg.org/dwc/terms/")),
        (
            "occurrence.csv",
            "id,individualID,basionym,details\n1,bird 7,,ringed\n2,bird 8,\"Picus major Linné\",\n",
        ),
        ("facts.txt", "1\tPATO:0000072\n"),
    ]);
    let registry = with_pato(darwin_core());
    registry.mend("a.zip", archive).0.says("4 uses replaced and 1 left");
    registry.peer("data_users.py", &["archive", "mended-a.zip"]);
}

#[test]
#[ignore = "needs the corpus"]
fn a_table_of_pato_ids_is_migrated_with_its_merged_ids() {
    let table = |ids: [&str; 2]| {
        format!("quality\tnote\n{}\t\n{}\t\nPATO:0000322\tred\nPATO:0000000\t\n", ids[0], ids[1])
    };
    let old = table(["PATO:0000072", "PATO_0000020"]);
    let new = table(["PATO:0000001", "PATO_0000014"]);
    with_pato(Registry::temp())
        .mends("a.tsv", &old, &new)
        .says("2 uses replaced and 1 left")
        .says("it has no successor");
}

#[test]
#[ignore = "needs the corpus and the Python peers"]
fn sssom_accepts_the_replacements() {
    for (registry, names) in
        [(with_pato(darwin_core()), ["dwc", "pato"]), (with_ontology(registry()), ["v", "boat"])]
    {
        for name in names {
            registry.save("a.sssom.tsv", 0, &["replacements", name, "--format", "sssom"]);
            registry.peer("data_users.py", &["sssom", "a.sssom.tsv"]);
        }
    }
}

#[test]
#[ignore = "needs the corpus and OpenRefine"]
fn openrefine_reconciles_a_column_and_extends_it() {
    let registry = darwin_core();
    let server = registry.serve(&[]);
    registry.peer("openrefine.py", &[&format!("{}/vocabularies/dwc/reconcile", server.origin)]);
}

#[test]
#[ignore = "needs Chromium and the Python peers"]
fn a_browser_downloads_the_mended_file_and_frames_only_the_preview() {
    let registry = registry();
    registry.write("hash/vocabulary.toml", "namespace = 'http://example.org/hash#'");
    registry.write(
        "hash/2023-01-01.ttl",
        turtle("<http://example.org/hash#oar> a owl:Class; rdfs:label 'Long oar' ."),
    );
    registry.run(&["publish", "hash"]).ok();
    let server = registry.serve(&[]);
    registry.peer("checking.py", &[&server.origin]);
}
