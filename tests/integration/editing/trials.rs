//! A proposal is tried on the neighbourhood of its change, and that finds what the whole would.

use super::Team;
use crate::harness::{Dice, Registry};
use serde_json::Value;

const TERMS: usize = 14;

/// Describes a term at random. Unless it is `careless`, its parents and successors come before it,
/// so that they make no cycle.
fn term(dice: &mut Dice, number: usize, careless: Option<usize>) -> String {
    let others = careless.unwrap_or(number);
    let mut text = format!(":t{number} a skos:Concept");
    let optional = [
        (6, format!("skos:prefLabel 'Label {}'@en", dice.below(25))),
        (6, "skos:definition 'Text'@en".to_owned()),
        (2, format!("skos:notation '{}'", dice.below(12))),
        (1, format!("skos:altLabel 'Label {}'@en", dice.below(25))),
        (1, "owl:deprecated true".to_owned()),
    ];
    let links = [(5, "skos:broader"), (2, "skos:related"), (1, "dct:isReplacedBy"), (1, "ex:uses")];
    for (chance, statement) in optional {
        if dice.below(7) < chance {
            text += &format!(" ; {statement}");
        }
    }
    for (chance, property) in links {
        if others > 0 && dice.below(7) < chance {
            text += &format!(" ; {property} :t{}", dice.below(others));
        }
    }
    text + " .\n"
}

fn findings(team: &Team, statements: &str) -> Value {
    let id = team.propose(&team.site.token, "Why", statements);
    team.proposal(id)["findings"].take()
}

#[test]
fn the_findings_are_those_of_the_whole_release() {
    let mut with_findings = 0;
    for seed in 0..4 {
        let dice = &mut Dice::seeded(seed);
        let first = String::from_iter((0..TERMS).map(|number| term(dice, number, None)));
        let near = Team::with(&first);
        // A house rule may ask about any statement, so it makes every trial read the whole release.
        let whole = Registry::temp();
        whole.write("v/checks/never.rq", "SELECT ?term { ?term a <urn:nothing> }");
        let whole = Team::of(whole.release("2020-01-01", &first));
        for _ in 0..20 {
            let number = dice.below(TERMS + 1);
            let edit = term(dice, number, Some(TERMS + 1));
            let expected = findings(&whole, &edit);
            assert_eq!(findings(&near, &edit), expected, "{first}\n{edit}");
            with_findings += usize::from(!expected.as_array().unwrap().is_empty());
        }
    }
    assert!(with_findings > 30, "only {with_findings} proposals had a finding");
}
