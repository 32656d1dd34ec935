//! Real translations, and the `babelon` program.

use super::{counts, send_back, sheet};
use crate::harness::{Registry, corpus};
use std::process::Command;

#[test]
#[ignore = "needs the corpus"]
fn rights_statements_are_marked_by_one_changed_definition_and_cleared_by_a_sheet() {
    let registry = Registry::temp();
    let source = corpus("living/rightsstatements");
    let publish = |path: &str, date, flags: &[&str]| {
        registry.run(&[&["publish", path, "--vocabulary", "v", "--date", date], flags].concat())
    };
    publish(&source, "2020-01-01", &["--add", "--namespace", "http://rightsstatements.org/vocab/"])
        .ok();
    let table = || registry.run(&["translations", "v"]).ok();
    let out_of_date = || {
        Vec::from_iter(
            table().lines().skip(3).map(|row| row.split_whitespace().nth(1).unwrap().to_owned()),
        )
    };
    assert_eq!(out_of_date(), ["0"; 13]);

    let definition = "<http://rightsstatements.org/vocab/InC/1.0/> <http://www.w3.org/2004/02/skos/core#definition> 'It is protected.'@en .";
    registry.write("changed.ttl", definition);
    publish("changed.ttl", "2020-02-01", &["--add"]).says("outdated-translation (1)").ok();
    assert_eq!(out_of_date(), ["1"; 13]);
    assert_eq!(counts(&registry, "de"), "62 1 2");

    let filled = sheet(&registry, "de", &[]).replace(",,out of date,", ",yes,out of date,");
    assert_eq!(filled.matches(",yes,").count(), 1);
    send_back(&registry, "de.csv", filled, "2020-03-01").ok();
    assert_eq!([counts(&registry, "de"), counts(&registry, "fr")], ["63 0 2", "62 1 2"]);
}

const OBO: &str = "format-version: 1.2\nontology: hp\n
[Term]\nid: HP:0000001\nname: All\ndef: \"The root.\\nOf all.\" []\n
[Term]\nid: HP:0000002\nname: Tall\nis_a: HP:0000001\n";

#[test]
#[ignore = "needs the babelon program"]
fn babelon_reads_our_table_and_we_read_the_one_that_it_writes() {
    let registry = Registry::temp();
    let babelon = |arguments: &str| {
        let program = concat!(env!("CARGO_MANIFEST_DIR"), "/target/babelon/bin/babelon");
        let output = Command::new(program)
            .args(arguments.split(' '))
            .current_dir(registry.path(""))
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    };
    registry.write("hp.obo", OBO);
    registry.run(&["publish", "hp.obo", "--vocabulary", "v", "--date", "2020-01-01"]).ok();
    let ours = sheet(&registry, "de", &["--format", "babelon"]);
    registry.write("ours.tsv", ours.replace("Tall\t\tNOT_TRANSLATED", "Tall\tGroß\tOFFICIAL"));
    babelon("convert ours.tsv --output-format owl -o ours.owl");
    let converted = registry.read("ours.owl");
    assert!(converted.contains("Groß") && converted.contains("0000002"), "{converted}");

    babelon(
        "prepare-translation ours.tsv --oak-adapter simpleobo:hp.obo --language-code de --field rdfs:label --include-not-translated true -o theirs.tsv",
    );
    let theirs = registry.read("theirs.tsv");
    assert_eq!(theirs.matches("HP:0000002").count(), 1, "{theirs}");
    send_back(&registry, "theirs.tsv", theirs, "2020-02-01").ok();
    registry.export("plain").has("obo:HP_0000002 rdfs:label 'Tall', 'Groß'@de .");
    assert_eq!(counts(&registry, "de"), "1 0 2");
}
