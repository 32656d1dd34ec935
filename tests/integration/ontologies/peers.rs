//! Real clients and web servers.

use super::PLAIN;
use crate::harness::{Registry, corpus, turtle};

const COMMAND: &str = env!("CARGO_BIN_EXE_verbarium");

fn copy(registry: &Registry, original: &str, name: &str) {
    registry.write(name, std::fs::read(original).unwrap());
}

#[test]
#[ignore = "needs the corpus, OWL API, a JDK, Apache and the Python peers"]
fn owl_api_loads_the_axioms_of_the_original_files() {
    let registry = Registry::temp();
    let bot = "namespace = 'https://w3id.org/bot#'\niri = 'https://w3id.org/bot#'
        missing-terms = 'deprecate'";
    registry.write("bot/vocabulary.toml", format!("{PLAIN}{bot}"));
    for (tag, date) in [("0.1.1", "2017-07-11"), ("0.3.1", "2019-07-29"), ("v0.3.2", "2020-09-18")]
    {
        copy(&registry, &corpus(&format!("living/bot/{tag}/bot.ttl")), &format!("bot/{date}.ttl"));
    }
    registry.write("cco/vocabulary.toml", "namespace = 'https://www.commoncoreontologies.org/'");
    for entry in std::fs::read_dir(corpus("living/cco/v2.0-2024-11-06")).unwrap() {
        let entry = entry.unwrap();
        let name = format!("cco/2024-11-06/{}", entry.file_name().display());
        copy(&registry, entry.path().to_str().unwrap(), &name);
    }
    for folder in ["bot", "cco"] {
        registry.run(&["publish", folder]).never_says("version-iri-reused").ok();
    }
    let server = registry.serve(&[]);
    registry.peer("owl_api.py", &[COMMAND, &server.origin]);
}

#[test]
#[ignore = "needs nginx, Apache and the Python peers"]
fn the_rule_files_lead_to_ontologies() {
    let registry = Registry::temp();
    let settings = "namespace = 'https://w3id.org/birds#'\niri = 'https://w3id.org/birds'
        term-version-iri = 'https://w3id.org/birds/version/{name}-{date}'";
    registry.write("birds/vocabulary.toml", format!("{PLAIN}{settings}"));
    // The script moves the second release into the folder, once w3id.org has its rules.
    for (file, version) in [("birds/2020-01-01.ttl", "1.0"), ("2021-01-01.ttl", "2.1.3")] {
        let statements = format!(
            "<https://w3id.org/birds> a owl:Ontology ; owl:versionIRI <https://w3id.org/birds/{version}> .
             <https://w3id.org/birds#Wing> a owl:Class ; rdfs:label 'Wing {version}' ."
        );
        registry.write(file, turtle(&statements));
    }
    registry.write("eggs/vocabulary.toml", "namespace = 'https://w3id.org/birds/eggs/'");
    for (name, version) in [("shell.owl", "2020-01-01/shell.owl"), ("yolk.ttl", "1/yolk.ttl")] {
        let statements = format!(
            "@base <https://w3id.org/birds/eggs/> .
             <{name}> a owl:Ontology ; owl:versionIRI <{version}> . <Egg> rdfs:comment 'In {name}' ."
        );
        registry.write(&format!("eggs/2020-01-01/{name}.ttl"), turtle(&statements));
    }
    for folder in ["birds", "eggs"] {
        registry.run(&["publish", folder]).ok();
    }
    registry.peer("ontology_rules.py", &[COMMAND]);
}
