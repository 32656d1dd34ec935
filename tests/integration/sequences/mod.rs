//! Random sequences of releases, against a model small enough to be read at a glance.

mod dumps;
mod excerpts;
mod family;

use crate::changes::assert_changesets_lead_from_one_release_to_the_next;
use crate::harness::Registry;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::collections::BTreeMap;

#[derive(Debug, Clone, Copy)]
enum Step {
    /// Adds the term, or changes its content.
    Write(Content),
    Deprecate,
    Replace(u8),
    Reinstate,
    Omit,
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Content {
    label: u8,
    parent: u8,
    /// None, in a restriction, in an axiom, or in a cycle.
    blank_nodes: u8,
}

#[derive(Debug, Clone, PartialEq)]
struct Term {
    content: Content,
    deprecated: bool,
    successor: Option<u8>,
}

type Terms = BTreeMap<u8, Term>;

/// `salt` changes the labels of blank nodes, and nothing else.
fn write<'a>(terms: impl Iterator<Item = (&'a u8, &'a Term)>, salt: usize) -> String {
    let mut text = ":fixed ex:p 1 .\n".to_owned();
    for (n, Term { content: Content { label, parent, blank_nodes }, deprecated, successor }) in
        terms
    {
        let node = format!("_:n{}", (usize::from(*n) + salt) % 7);
        text += &format!(
            ":t{n} rdfs:label 'L{label}' ; skos:broader :t{parent} ; rdfs:isDefinedBy : .\n"
        );
        text += &match blank_nodes {
            1 => format!(":t{n} ex:p {node} . {node} ex:q (:t{parent} 1) .\n"),
            2 => format!("{node} a owl:Axiom ; owl:annotatedSource :t{n} ; ex:q [] .\n"),
            3 => format!(":t{n} ex:p {node} . {node} ex:q [ ex:q {node} ] .\n"),
            _ => String::new(),
        };
        text.extend(deprecated.then(|| format!(":t{n} owl:deprecated true .\n")));
        text.extend(successor.map(|other| format!(":t{n} dct:isReplacedBy :t{other} .\n")));
    }
    text
}

/// Returns the terms that the file leaves out.
fn apply(terms: &mut Terms, steps: &[(u8, Step)]) -> Vec<u8> {
    let mut omitted = Vec::new();
    let steps: BTreeMap<u8, Step> = steps.iter().copied().collect();
    for (n, step) in steps {
        match (step, terms.get_mut(&n)) {
            (Step::Write(content), None) => {
                terms.insert(n, Term { content, deprecated: false, successor: None });
            }
            (_, None) => {}
            (Step::Write(content), Some(term)) => term.content = content,
            (Step::Deprecate, Some(term)) => term.deprecated = true,
            (Step::Replace(other), Some(term)) => {
                term.deprecated = true;
                term.successor = Some(other);
            }
            (Step::Reinstate, Some(term)) => {
                term.deprecated = false;
                term.successor = None;
            }
            (Step::Omit, Some(term)) => {
                term.deprecated = true;
                omitted.push(n);
            }
        }
    }
    omitted
}

/// Adds the day to each term that gets a version between two states.
fn note_versions(minted: &mut BTreeMap<u8, Vec<String>>, [before, after]: [&Terms; 2], date: &str) {
    for (n, term) in after {
        let is_same =
            |old: &Term| old.content == term.content && (term.deprecated || !old.deprecated);
        if !before.get(n).is_some_and(is_same) {
            minted.entry(*n).or_default().push(date.to_owned());
        }
    }
}

fn step() -> impl Strategy<Value = (u8, Step)> {
    let content = (0..2_u8, 0..4_u8, 0..4_u8).prop_map(|(label, parent, blank_nodes)| Content {
        label,
        parent,
        blank_nodes,
    });
    let step = prop_oneof![
        4 => content.prop_map(Step::Write),
        1 => Just(Step::Deprecate),
        2 => (0..4_u8).prop_map(Step::Replace),
        2 => Just(Step::Reinstate),
        1 => Just(Step::Omit),
    ];
    (0..4_u8, step)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 20, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn the_invariants_hold_and_the_past_never_changes(
        releases in prop::collection::vec(prop::collection::vec(step(), 0..6), 5..9),
    ) {
        let registry = Registry::temp().settings("missing-terms = \"deprecate\"");
        let history = |date: &str| registry.run(&["export", "v", "--view", "history", "--at", date]).ok();
        let (mut terms, mut minted) = (Terms::new(), BTreeMap::<u8, Vec<String>>::new());
        let mut past = Vec::new();
        for (index, steps) in releases.iter().enumerate() {
            let (date, before) = (format!("201{index}-01-01"), terms.clone());
            let omitted = apply(&mut terms, steps);
            let submitted = write(terms.iter().filter(|(n, _)| !omitted.contains(n)), index);
            let report = registry.publish(&date, &submitted, &["--json"]).json();
            let is_new = index == 0 || terms != before;
            prop_assert_eq!(&report["status"], if is_new { "published" } else { "unchanged" });

            note_versions(&mut minted, [&before, &terms], &date);
            past.push((history(&date), write(terms.iter(), 0), date));
        }

        let mut expected = Vec::new();
        for (n, dates) in &minted {
            let newest = if terms[n].deprecated { "deprecated" } else { "recommended" };
            let status = |date| if Some(date) == dates.last() { newest } else { "superseded" };
            expected.extend(dates.iter().map(|date| format!(":t{n}-{date},{date},{}", status(date))));
        }
        let query = "SELECT ?v ?date ?status { ?t dcterms:hasVersion ?v . ?v dcterms:issued ?date ;
                     dwcattributes:status ?status FILTER (?t NOT IN (v:, v:fixed)) } ORDER BY ?v";
        prop_assert_eq!(registry.select(query, &[]), expected);
        registry.run(&["check", "v"]).says("v: 0 errors").ok();
        registry.fails(0, |r| r.run(&["publish", "v"])).says("Nothing new");
        for (then, plain, date) in past {
            prop_assert_eq!(history(&date), then);
            registry.export_at("plain", &date).is(&plain);
        }
        assert_changesets_lead_from_one_release_to_the_next(&registry, "v");
    }
}
