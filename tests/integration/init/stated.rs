//! Settings that the maintainer has written before `init`.

use super::{fails, init, published};
use crate::harness::{Registry, turtle};

const STATED: &str = "# Ours.\nlanguage = 'fr'  # not German\ndescription = '''\n[not a table]\n'''\ndeprecated-when = [\n  ['skos:note', 'alt'],\n]\n\n# The first one.\n[releases.2020-01-01]\ncreator = 'Ann'\n";

fn with_releases() -> Registry {
    let registry = Registry::temp();
    let first = ": a owl:Ontology ; owl:versionInfo '1.0' . :a rdfs:label 'Ruder'@de . :b ex:p 1 .";
    registry.write("old/2020-01-01.ttl", turtle(first));
    registry.write("old/2021-01-01.ttl", turtle(":a rdfs:label 'Ruder'@de ; skos:note 'alt' ."));
    registry
}

#[test]
fn a_folder_with_only_settings_keeps_their_text_and_gets_the_rest() {
    let registry = with_releases();
    registry.write("birds/vocabulary.toml", STATED);
    init(&registry, &["old"]).says("Kept as you stated them").never_says("language = ").ok();
    let text = registry.read("birds/vocabulary.toml");
    let mut lines = text.lines();
    assert!(STATED.lines().all(|stated| lines.any(|line| line == stated)), "{text}");
    assert!(text.contains("# The first one.\n[releases.2020-01-01]\nlabel = \"1.0\"\n"), "{text}");
    assert_eq!(published(&registry).len(), 2);
    registry.run(&["list"]).says("2 terms (2 deprecated)").ok();
    init(&registry, &["old"]).says("nothing is ever overwritten").refused(2);
    assert_eq!(registry.read("birds/vocabulary.toml"), text);
}

#[test]
fn a_named_file_of_settings_is_obeyed_in_the_trial() {
    let registry = with_releases();
    registry.write("mine.toml", "name = 'boats'\r\nmissing-terms = 'refuse'");
    init(&registry, &["old", "--settings", "mine.toml"]).says("The newest release").has_a_problem();
    let text = registry.read("birds/vocabulary.toml");
    assert!(text.starts_with("name = 'boats'\r\nmissing-terms = 'refuse'\r\n"), "{text}");
    assert_eq!(text.matches('\n').count(), text.matches("\r\n").count());
}

#[test]
fn the_files_that_the_settings_name_are_used() {
    let registry = with_releases();
    registry.write("birds/t.csv", "old,new\nb,a\n");
    registry.write("birds/vocabulary.toml", "[releases.2021-01-01]\nsuccessors = 't.csv'\n");
    init(&registry, &["old"]).never_says("missing-terms").ok();
    assert_eq!(published(&registry).len(), 2);

    registry.write("boats/vocabulary.toml", "source = '../old/2021-01-01.ttl'\n");
    registry.run(&["init", "boats"]).says("Wrote 1 release").never_says("workbook").ok();
}

#[test]
fn settings_that_cannot_be_obeyed_are_refused_with_their_place() {
    let registry = with_releases();
    let arguments = ["old", "--settings", "mine.toml", "--vocabulary", "birds"];
    for (text, words) in [
        ("\nlanguag = 'de'", "mine.toml, line 2: setting `languag`"),
        ("name = ", "mine.toml, line 1"),
        ("name = 'boats'", "--vocabulary gives birds, but mine.toml has boats"),
        ("succeeds = 'fish'", "it names another vocabulary"),
        ("history = 'none.ttl'", "there is no file none.ttl"),
        ("releases = {}", "nothing can be added to it"),
    ] {
        registry.write("mine.toml", text);
        fails(&registry, &arguments, &[words]);
    }
}
