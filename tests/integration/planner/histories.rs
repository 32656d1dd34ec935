//! Random histories of two small vocabularies that share terms and even statements.

use super::Dice;
use crate::harness::Registry;

const TERMS: usize = 4;

pub const CANONICAL_NUMBERS: [&str; 5] = ["1", "2", "3", "1, 2", "2.5"];

fn term(dice: &mut Dice, name: &str, other: &str, number: usize, values: &[&str]) -> String {
    let mut text = format!(
        "{name}:t{number} a skos:Concept ; rdfs:label {}",
        dice.pick(&["'a'", "'b'", "'b'@en"])
    );
    for _ in 0..dice.below(3) {
        let namespace = if dice.one_in(4) { other } else { name };
        text += &format!(" ; skos:broader {namespace}:t{}", dice.below(TERMS));
    }
    let optional = [
        format!(" ; skos:inScheme {name}:"),
        format!(" ; ex:n {}", dice.pick(values)),
        format!(" ; skos:related {name}:t{}", dice.below(TERMS)),
    ];
    text.extend(optional.into_iter().filter(|_| !dice.one_in(3)));
    let rare = [
        " ; owl:deprecated true",
        " ; dcterms:modified '2000-01-01'^^xsd:date",
        " ; ex:p [ ex:n 1 ]",
    ];
    text.extend(rare.into_iter().filter(|_| dice.one_in(6)));
    text + " .\n"
}

/// Publishes the vocabularies `v` and `w`, with a release of each in every year from 2011 to 2014.
/// Their terms have some of the `numbers`.
pub fn publish_random(dice: &mut Dice, numbers: &[&str]) -> Registry {
    let registry = Registry::temp();
    let prefixes = "@prefix v: <http://example.org/v/> . @prefix w: <http://example.org/w/> .
        @prefix dcterms: <http://purl.org/dc/terms/> .";
    for (name, other) in [("v", "w"), ("w", "v")] {
        let namespace = format!("namespace = 'http://example.org/{name}/'");
        registry.write(&format!("all/{name}/vocabulary.toml"), namespace);
        let mut terms: Vec<String> =
            (0..TERMS).map(|number| term(dice, name, other, number, numbers)).collect();
        for year in 2011..=2014 {
            let edited = dice.below(TERMS);
            terms[edited] = term(dice, name, other, edited, numbers);
            // Each file repeats what the other vocabulary states, about a term and a list version.
            let list = format!(
                "{name}: skos:hasTopConcept {name}:t{} ; ex:n {} . {other}:t0 a skos:Concept .
                 <http://example.org/{other}/version/2011-01-01> ex:n 1 .",
                dice.below(2),
                year - 1990
            );
            let file = crate::harness::turtle(&format!("{prefixes} {list} {}", terms.concat()));
            registry.write(&format!("all/{name}/{year}-01-01.ttl"), file);
        }
    }
    registry.run(&["publish", "all"]).ok();
    registry
}
