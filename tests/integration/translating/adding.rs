//! `--add`, which keeps all that the last release has.

use super::LAKE;
use crate::harness::{Registry, turtle};

#[test]
fn only_a_label_or_a_definition_of_the_same_language_is_replaced() {
    let registry = Registry::temp().release(
        "2020-01-01",
        &format!("{LAKE} :a skos:altLabel 'Weiher'@de ; skos:note 'Alt.'@de ."),
    );
    let added = ":a skos:prefLabel 'Binnensee'@de, 'lago'@es ; skos:altLabel 'Teich'@de ; skos:note 'Neu.'@de ; skos:exactMatch ex:lake .";
    registry
        .publish("2020-02-01", added, &["--add"])
        .says("beside an older one of the same language in a (Notes)")
        .ok();
    registry.export("plain").is(&format!(
        "{} {added} :a skos:altLabel 'Weiher'@de ; skos:note 'Alt.'@de .",
        LAKE.replace("'See'@de, ", "")
    ));
    registry.publish("2020-03-01", added, &["--add"]).says("unchanged").ok();
    registry
        .publish("2020-03-01", ":B skos:prefLabel 'Fluss'@de .", &["--add", "--dry-run"])
        .says("lacks <http://example.org/v/B>")
        .ok();
    registry
        .publish("2020-03-01", "<V:b> skos:prefLabel 'Fluss'@de .", &["--add", "--dry-run"])
        .says("lacks <V:b>")
        .ok();
    registry.publish("2020-03-01", added, &["--add", "--merge"]).refused(2);
}

#[test]
fn a_folder_of_files_is_added_as_one_release() {
    let registry = Registry::temp().release("2020-01-01", LAKE);
    registry.write("new/es.ttl", turtle("ex:es a owl:Ontology . :b skos:prefLabel 'río'@es ."));
    registry.write("new/de.ttl", turtle(":b skos:prefLabel 'Fluss'@de ."));
    let run =
        registry.run(&["publish", "new", "--add", "--vocabulary", "v", "--date", "2020-02-01"]);
    run.says("describes the file, so it is not added").ok();
    registry.export("plain").is(&format!("{LAKE} :b skos:prefLabel 'río'@es, 'Fluss'@de ."));
    registry.assert_dump_rebuilds();
}

#[test]
fn a_folder_of_format_6_rebuilds_with_its_added_release_and_its_confirmation() {
    let stored = Registry::temp();
    stored.unpack_sample("6.db.gz");
    let rebuilt = Registry::temp();
    rebuilt.copy_sample("6-folder", "v");
    rebuilt.run(&["publish", "v"]).says("Rebuilt the locked releases").ok();
    for registry in [stored, rebuilt] {
        registry.export_at("plain", "2020-02-01").has(":a skos:prefLabel 'Lake'@en, 'See'@de .");
        assert_eq!(
            [super::counts(&registry, "de"), super::counts(&registry, "fr")],
            ["1 0 2", "0 1 2"]
        );
    }
}
