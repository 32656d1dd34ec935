//! The same sequences for a family: `v`, a list `p` that borrows from it, a group `g` of the two,
//! and a group `top` of that and of `new`, to which the namespace of `v` moves.

use super::{Step, Terms, apply, note_versions, step, write};
use crate::harness::{NS, Registry, turtle};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::collections::{BTreeMap, BTreeSet};

const NAMES: [&str; 5] = ["v", "new", "p", "g", "top"];

/// What happens on one day: edits to the terms, and perhaps a file for the borrower, with a note on
/// each term.
type Day = (Vec<(u8, Step)>, Option<BTreeMap<u8, u8>>);

/// What the registry should hold, and the files from which it should come.
#[derive(Default)]
struct Model {
    terms: Terms,
    /// The days on which each term of `v` got a version.
    minted: BTreeMap<u8, Vec<String>>,
    notes: BTreeMap<u8, u8>,
    /// For each list, the day of each release and what its version holds. That is left empty for
    /// lists with terms of their own.
    releases: BTreeMap<&'static str, Vec<(String, BTreeSet<String>)>>,
    has_moved: bool,
}

impl Model {
    fn newest(&self, name: &str) -> Option<&(String, BTreeSet<String>)> {
        self.releases.get(name)?.last()
    }

    fn release(&mut self, name: &'static str, date: &str, held: BTreeSet<String>) {
        self.releases.entry(name).or_default().push((date.to_owned(), held));
    }

    /// Plays one day, and returns its files.
    fn play(&mut self, date: &str, (steps, notes): &Day, moves: bool) -> Vec<(String, String)> {
        let before = self.terms.clone();
        let is_first = self.releases.is_empty();
        apply(&mut self.terms, steps);
        let text = turtle(&write(self.terms.iter(), 0));
        if moves {
            self.release("v", date, BTreeSet::new());
        }
        self.has_moved |= moves;
        let (name, text) = if self.has_moved {
            ("new", text.replace(NS, "http://example.org/new/"))
        } else {
            ("v", text)
        };
        if is_first || moves || self.terms != before {
            self.release(name, date, BTreeSet::new());
        }
        if !self.has_moved {
            note_versions(&mut self.minted, [&before, &self.terms], date);
        }
        let mut files = vec![(format!("all/{name}/{date}.ttl"), text)];
        if notes.is_some() || is_first {
            files.push((
                format!("all/p/{date}.ttl"),
                self.borrow(date, notes.clone().unwrap_or_default()),
            ));
        }
        for (group, parts) in [("g", ["v", "p"]), ("top", ["g", "new"])] {
            let newest = parts.into_iter().filter_map(|part| Some((part, &self.newest(part)?.0)));
            if newest.clone().any(|(_, day)| day == date) {
                self.release(
                    group,
                    date,
                    newest.map(|(part, day)| format!("{part}/version/{day}")).collect(),
                );
            }
        }
        files
    }

    fn borrow(&mut self, date: &str, mut notes: BTreeMap<u8, u8>) -> String {
        notes.retain(|term, _| self.minted.contains_key(term));
        let versions =
            notes.keys().map(|term| format!("v/t{term}-{}", self.minted[term].last().unwrap()));
        let held: BTreeSet<String> = versions.chain(["v/fixed-2010-01-01".to_owned()]).collect();
        if notes != self.notes || self.newest("p").is_none_or(|(_, last)| *last != held) {
            self.release("p", date, held);
        }
        self.notes = notes;
        turtle(
            &self
                .notes
                .iter()
                .map(|(term, note)| format!(":t{term} skos:note {note} .\n"))
                .chain([":fixed skos:note 0 .".to_owned()])
                .collect::<String>(),
        )
    }
}

fn write_settings(registry: &Registry, names: &[&str]) {
    for name in names {
        let own = match *name {
            "v" => format!("namespace = '{NS}'"),
            "new" => "namespace = 'http://example.org/new/'\nsucceeds = 'v'".to_owned(),
            "p" => format!("namespace = '{NS}'\nborrows = 'v'"),
            "g" => "parts = ['v', 'p']".to_owned(),
            _ => "parts = ['g', 'new']".to_owned(),
        };
        registry.write(
            &format!("all/{name}/vocabulary.toml"),
            format!("iri = 'http://example.org/{name}/'\n{own}"),
        );
    }
}

fn history(registry: &Registry, name: &str, day: &str) -> String {
    registry.run(&["export", name, "--view", "history", "--at", day]).ok()
}

fn histories(registry: &Registry) -> [String; 5] {
    NAMES.map(|name| history(registry, name, "9999"))
}

/// Lists each version of a list with each thing that it holds.
fn holdings(registry: &Registry, name: &str) -> Vec<String> {
    let query = format!(
        "SELECT ?day ?part {{ [] dcterms:isVersionOf <http://example.org/{name}/> ; dcterms:issued ?day ; dcterms:hasPart ?part }} ORDER BY ?day ?part"
    );
    registry
        .select(&query, &[])
        .iter()
        .map(|row| row.replace("http://example.org/", "").replace(",:", ",v/"))
        .collect()
}

fn day() -> impl Strategy<Value = Day> {
    (
        prop::collection::vec(step(), 0..4),
        prop::option::of(prop::collection::btree_map(0..4_u8, 0..2_u8, 0..4)),
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 8, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn borrowers_groups_and_moves_come_out_the_same_in_any_order(
        days in prop::collection::vec(day(), 6..8),
        day_of_move in 3..6_usize,
    ) {
        let (daily, list_by_list, mut model) = (Registry::temp(), Registry::temp(), Model::default());
        write_settings(&daily, &["v", "p", "g"]);
        write_settings(&list_by_list, &NAMES);
        let mut past = Vec::new();
        for (index, day) in days.iter().enumerate() {
            let date = format!("201{index}-01-01");
            for (path, text) in model.play(&date, day, index == day_of_move) {
                daily.write(&path, &text);
                list_by_list.write(&path, &text);
            }
            if index == day_of_move {
                write_settings(&daily, &["new", "top"]);
            }
            daily.run(&["publish", "all", "--lock"]).ok();
            past.extend(["p", "g"].map(|name| (name, date.clone(), history(&daily, name, &date))));
        }

        for name in ["p", "g", "top"] {
            let expected = model.releases[name].iter().flat_map(|(day, held)| held.iter().map(move |part| format!("{day},{part}")));
            prop_assert_eq!(holdings(&daily, name), expected.collect::<Vec<_>>());
        }
        for (name, date, then) in past {
            prop_assert_eq!(history(&daily, name, &date), then);
        }
        daily.run(&["check"]).never_says("  error").ok();

        // The borrower comes before the move here, although some of its releases are dated after
        // it.
        for name in ["v", "p", "new", "g", "top"] {
            list_by_list.run(&["publish", &format!("all/{name}")]).ok();
        }
        let expected = histories(&daily);
        prop_assert_eq!(&histories(&list_by_list), &expected);
        daily.assert_rebuilds("all");
        prop_assert_eq!(&histories(&daily), &expected);
    }
}
