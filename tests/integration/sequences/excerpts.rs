//! Releases that are minted from an excerpt of the history, against the same from all of it.

use super::{Terms, apply, step, write};
use crate::harness::{Registry, turtle};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A house rule may ask for anything, so with one, every release is minted from the whole history.
const IDLE_HOUSE_RULE: &str = "SELECT ?term { ?term <a:never> [] }";

/// Returns the statements around the random terms: the list's own, and terms that are far from them
/// or that change only through a label or a successor.
fn surroundings([top, label, successor, title]: [u8; 4]) -> String {
    format!(
        ": skos:hasTopConcept :far, :t{top} ; ex:p [ ex:q {title} ] ; dct:hasPart :near .
         [] a owl:Axiom ; owl:annotatedSource : ; ex:q 1 .
         :far rdfs:label 'Far' ; skos:inScheme : ; skos:related :near ; dct:modified 'x'^^xsd:date .
         :near skos:broader :t0 ; <http://www.w3.org/2008/05/skos-xl#prefLabel> :label .
         :label <http://www.w3.org/2008/05/skos-xl#literalForm> 'L{label}' .
         :gone rdfs:label 'Gone' ; owl:deprecated true ; dct:isReplacedBy 'v:t{successor}' ."
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 10, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn an_excerpt_gives_the_same_history_and_the_same_report(
        releases in prop::collection::vec((prop::collection::vec(step(), 0..4), 0..6_usize, 0..4_u8), 8),
    ) {
        let settings = "missing-terms = 'deprecate'\n";
        let [one_by_one, at_once, resumed] = [(); 3].map(|()| Registry::temp().settings(settings));
        let whole = Registry::temp().settings(settings);
        whole.write("v/checks/idle.rq", IDLE_HOUSE_RULE);
        let (mut terms, mut around) = (Terms::new(), [0; 4]);
        for (index, (steps, changed, value)) in releases.iter().enumerate() {
            let omitted = apply(&mut terms, steps);
            around.iter_mut().skip(*changed).take(1).for_each(|part| *part = *value);
            let date = format!("201{index}-01-01");
            let text = write(terms.iter().filter(|(n, _)| !omitted.contains(n)), index) + &surroundings(around);
            let [found, expected] = [&one_by_one, &whole].map(|r| r.publish(&date, &text, &["--json"]).json());
            prop_assert_ne!(&expected["status"], "refused", "{:#}", expected);
            prop_assert_eq!(&found["releases"], &expected["releases"]);
            for registry in [&at_once, &resumed] {
                registry.write(&format!("v/{date}.ttl"), turtle(&text));
            }
            if index == 3 {
                resumed.run(&["publish", "v"]).ok();
            }
        }
        let stored = |registry: &Registry| {
            registry.run(&["publish", "v"]).ok();
            let sizes = rusqlite::Connection::open(registry.path("verbarium.db")).unwrap().query_row(
                "SELECT group_concat(uid || size || ' ' || asserted ORDER BY uid), (SELECT count(*) FROM quads) FROM revisions",
                [],
                |row| <(String, i64)>::try_from(row),
            );
            (registry.select("SELECT * { ?s ?p ?o } ORDER BY ?s ?p ?o", &[]), sizes.unwrap())
        };
        let expected = stored(&whole);
        for registry in [one_by_one, at_once, resumed] {
            prop_assert_eq!(&stored(&registry), &expected);
        }
    }
}
