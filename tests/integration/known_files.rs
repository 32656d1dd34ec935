//! A folder's published files are recognised by their hashes, and are not parsed again.

use crate::harness::{Registry, Run, turtle};

/// A file with four levels of nesting, which cannot be parsed under a lower limit.
fn nested(label: &str) -> String {
    turtle(&format!(":a rdfs:label '{label}' ; ex:p [ ex:p [ ex:p [ ex:p [ ex:p 1 ] ] ] ] ."))
}

fn published() -> Registry {
    let registry = Registry::temp();
    registry.write("v/2020-01-01.ttl", nested("one"));
    registry.write("v/2021-01-01/module.ttl", nested("two"));
    registry.run(&["publish", "v", "--lock"]).ok();
    registry
}

/// Publishes the folder in such a way that parsing any of its nested files fails.
fn publish_without_parsing(registry: &Registry) -> Run {
    let mut command = registry.command(&["publish", "v"]);
    command.env("VERBARIUM_MAX_NESTING", "3");
    Run::of(command, "")
}

#[test]
fn only_the_new_file_of_a_folder_is_parsed() {
    let registry = published();
    registry.fails(0, publish_without_parsing).says("Nothing new");
    registry.write("v/2022-01-01.ttl", nested("three"));
    registry.fails(2, publish_without_parsing).says("2022-01-01.ttl").says("nesting");
    registry.write("v/2022-01-01.ttl", turtle(":a rdfs:label 'three' ."));
    publish_without_parsing(&registry).says("Published 1 release").ok();
}

#[test]
fn an_edited_file_is_parsed_and_compared() {
    let registry = published();
    registry.write("v/2020-01-01.ttl", format!("# A comment\n{}", nested("one")));
    registry.fails(0, |r| r.run(&["publish", "v"])).says("Nothing new");
    for file in ["v/2020-01-01.ttl", "v/2021-01-01/module.ttl", "v/2021-01-01/more.ttl"] {
        let registry = published();
        registry.write(file, nested("other"));
        registry.fails(1, |r| r.run(&["publish", "v"])).says("history-rewritten");
    }
}

#[test]
fn a_file_is_not_taken_for_another_release_of_its_date() {
    let registry = Registry::temp().release("2020-01-01", ":a rdfs:label 'one' .");
    let withdrawn = turtle(":a rdfs:label 'two' .");
    registry.write("v/2021-01-01.ttl", &withdrawn);
    registry.run(&["publish", "v"]).ok();
    registry.run(&["withdraw", "v", "--date", "2021-01-01", "--yes"]).ok();
    registry.write("v/2021-01-01.ttl", turtle(":a rdfs:label 'three' ."));
    registry.run(&["publish", "v"]).says("Published 1 release").ok();
    registry.write("v/2021-01-01.ttl", &withdrawn);
    registry.fails(1, |r| r.run(&["publish", "v"])).says("history-rewritten");
}

#[test]
fn a_registry_of_format_4_still_knows_its_files() {
    let registry = Registry::temp();
    registry.unpack_sample("4.db.gz");
    registry.copy_sample("4-folder", "v");
    registry.run(&["check"]).ok();
    publish_without_parsing(&registry).says("Nothing new").ok();
    registry.assert_rebuilds("v");
}
