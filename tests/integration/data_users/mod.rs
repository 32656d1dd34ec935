//! What the registry does for people whose data uses a vocabulary's terms.

mod archives;
mod corpus;
mod defined_tables;
mod formats;
mod mappings;
mod page;
mod properties;
mod rdf;
mod reconcile;
mod replacements;
mod report;
mod tables;
mod words;
mod workbooks;

use crate::harness::{Registry, Run};

/// A vocabulary `v` in which each term that goes out of use does so in another way.
///
/// | Term | Deprecated | Successors |
/// |---|---|---|
/// | `oldName` | 2021 | `middleName`, which gives way to `newName` in 2022 |
/// | `bodySize` | 2021 | `bodyLength` and `bodyMass` |
/// | `goneAway` | 2022 | none, but `stays` is suggested |
/// | `startDay`, `endDay` | 2022 | both `eventDay` |
/// | `webPage` | 2022 | `ex:page`, outside the registry |
fn registry() -> Registry {
    const GONE: &str = "owl:deprecated true; dct:isReplacedBy";
    let terms = |names: &str| -> String {
        let term = |name| format!(":{name} a rdf:Property; rdfs:label \"The {name}\"@en . ");
        names.split(' ').map(term).collect()
    };
    let first = terms("stays oldName bodySize goneAway startDay endDay webPage colour");
    let second = format!(
        "{first} {} :oldName {GONE} :middleName . :bodySize {GONE} :bodyLength, :bodyMass .",
        terms("middleName bodyLength bodyMass")
    );
    let third = format!(
        "{second} {} :middleName {GONE} :newName . :startDay {GONE} :eventDay .
         :endDay {GONE} :eventDay . :webPage {GONE} ex:page .
         :goneAway owl:deprecated true; oio:consider :stays .",
        terms("newName eventDay")
    );
    let colour = |text: &str| format!(":colour rdfs:comment \"The colour of the {text}.\"@en .");
    Registry::temp()
        .release("2020-01-01", &format!("{first} {}", colour("wing")))
        .release("2021-01-01", &format!("{second} {}", colour("wing")))
        .release("2022-01-01", &format!("{third} {} :stays skos:example 'A' .", colour("bill")))
}

/// Adds an OBO ontology `boat`. `BOAT:0000002` is obsolete, and `BOAT:0000009` is a merged id.
fn with_ontology(registry: Registry) -> Registry {
    registry.write("boat/vocabulary.toml", "namespace = 'http://purl.obolibrary.org/obo/BOAT_'");
    let statements = "
        obo:BOAT_0000001 a owl:Class; rdfs:label 'hull'; oio:hasAlternativeId 'BOAT:0000009' .
        obo:BOAT_0000002 a owl:Class; rdfs:label 'obsolete mast'; owl:deprecated true;
            obo:IAO_0100001 'BOAT:0000003' .
        obo:BOAT_0000003 a owl:Class; rdfs:label 'spar' .
        obo:BOAT_0000004 a owl:Class; rdfs:label 'obsolete water'; owl:deprecated true;
            obo:IAO_0100001 obo:SEA_0000001 .";
    registry.write("boat/2023-01-01.ttl", crate::harness::turtle(statements));
    registry.run(&["publish", "boat"]).ok();
    registry
}

impl Registry {
    fn check_data(&self, name: &str, content: impl AsRef<[u8]>, flags: &[&str]) -> Run {
        self.write(name, content);
        self.run(&[&["migrate", name], flags].concat())
    }

    /// Migrates a file, and returns the run with the mended file, which is empty if there is none.
    fn mend(&self, name: &str, content: impl AsRef<[u8]>) -> (Run, Vec<u8>) {
        let output = format!("mended-{name}");
        std::fs::remove_file(self.path(&output)).ok();
        let run = self.check_data(name, &content, &["--output", &output]);
        assert_eq!(
            std::fs::read(self.path(name)).unwrap(),
            content.as_ref(),
            "the input has changed"
        );
        (run, std::fs::read(self.path(&output)).unwrap_or_default())
    }

    /// Asserts what a text becomes, and that migrating it again changes nothing.
    #[track_caller]
    fn mends(&self, name: &str, old: &str, new: &str) -> Run {
        let (run, mended) = self.mend(name, old);
        assert_eq!(String::from_utf8_lossy(&mended), new, "{run:?}");
        assert_eq!(self.mend(name, new).1, mended);
        run
    }
}
