//! Random histories with proposals, amendments, modules, groups and a move, which are dumped at
//! random moments and at the end.

use super::{Step, Terms, apply, step, write};
use crate::harness::{NS, Registry, Site, days_from_today, turtle};
use crate::moving_in::{decide, propose};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const NEW_NS: &str = "http://example.org/new/";

#[derive(Debug, Clone)]
enum Way {
    File(Vec<(u8, Step)>),
    /// The terms are divided between two modules, at this number.
    Modules(Vec<(u8, Step)>, u8),
    /// Each of these terms is proposed by someone else, and is accepted, rejected or left open.
    Proposals(Vec<(u8, u8)>),
}

fn way() -> impl Strategy<Value = Way> {
    let steps = || prop::collection::vec(step(), 1..5);
    let proposals = prop::collection::btree_map(0..5_u8, 0..4_u8, 1..4);
    prop_oneof![
        1 => steps().prop_map(Way::File),
        2 => (steps(), 0..4_u8).prop_map(|(steps, split)| Way::Modules(steps, split)),
        3 => proposals.prop_map(|proposals| Way::Proposals(proposals.into_iter().collect())),
    ]
}

struct Life {
    site: Site,
    proposers: [String; 2],
    terms: Terms,
    /// The vocabulary that takes releases, which is `v` until its namespace moves to `new`.
    name: &'static str,
    edits: usize,
}

impl Life {
    fn new() -> Self {
        let registry = Registry::temp().settings("missing-terms = 'deprecate'");
        let registry = registry.release("2009-01-01", ":fixed ex:p 1 . :renamed ex:p 1 .");
        registry.write(
            "others/p/vocabulary.toml",
            format!("iri = 'http://example.org/p/'\nnamespace = '{NS}'\nborrows = 'v'"),
        );
        registry.write("others/p/2009-02-01.ttl", turtle(":fixed skos:note 0 ."));
        registry.write(
            "others/g/vocabulary.toml",
            "iri = 'http://example.org/g/'\nparts = ['v', 'p']\ntitle = 'G'",
        );
        registry
            .write("others/top/vocabulary.toml", "iri = 'http://example.org/top/'\nparts = ['g']");
        registry.run(&["publish", "others"]).ok();
        let proposers = ["Ann", "Ben"].map(|name| registry.token(name, &["--role", "propose"]));
        Self { site: registry.site(), proposers, terms: Terms::new(), name: "v", edits: 0 }
    }

    fn text(&self, statements: &str) -> String {
        if self.name == "v" { turtle(statements) } else { turtle(statements).replace(NS, NEW_NS) }
    }

    /// Makes the release of a day, or amends it.
    fn release(&mut self, date: &str, way: &Way, amends: bool) {
        self.edits += 1;
        let (steps, split) = match way {
            Way::File(steps) => (steps, None),
            Way::Modules(steps, split) => (steps, Some(*split)),
            Way::Proposals(proposals) => return self.by_proposals(date, proposals, amends),
        };
        let omitted = apply(&mut self.terms, steps);
        let part = |is_wanted: &dyn Fn(u8) -> bool| {
            let terms = self.terms.iter().filter(|(n, _)| !omitted.contains(n) && is_wanted(**n));
            format!("{} :renamed ex:p {} .", write(terms, self.edits), self.edits)
        };
        let registry = &self.site.registry;
        let folder = format!("edit{}/{date}", self.edits);
        match split {
            None => registry.write(&format!("{folder}/all.ttl"), self.text(&part(&|_| true))),
            Some(split) => {
                // The term at the split is in both modules.
                for (module, statements) in
                    [("low", part(&|n| n <= split)), ("high", part(&|n| n >= split))]
                {
                    let text = self.text(&format!(":{module} a owl:Ontology . {statements}"));
                    registry.write(&format!("{folder}/{module}.ttl"), text);
                }
            }
        }
        let amending: &[&str] = if amends { &["--amend", "--yes"] } else { &[] };
        let arguments =
            ["publish", &folder, "--vocabulary", self.name, "--creator", "The 'editor'"];
        registry.run(&[&arguments, amending].concat()).ok();
    }

    fn by_proposals(&self, date: &str, proposals: &[(u8, u8)], amends: bool) {
        let site = &self.site;
        for (position, &(term, fate)) in proposals.iter().enumerate() {
            let statements =
                format!(":t{term} rdfs:label 'Edit {}' ; ex:p [ ex:q {fate} ] .", self.edits);
            let proposal =
                propose(site, &self.proposers[position % 2], self.name, &self.text(&statements));
            match fate {
                2 if position > 0 => decide(site, &proposal, "reject"),
                3 if position > 0 => {}
                _ => decide(site, &proposal, "accept"),
            }
        }
        let when = if amends { "amend".to_owned() } else { format!("date={date}") };
        let address = format!("/vocabularies/{}/releases?proposals=accepted&{when}", self.name);
        site.send("POST", &address, &[], "").status(201);
    }

    fn move_namespace(&mut self, date: &str) {
        self.name = "new";
        let registry = &self.site.registry;
        let settings =
            format!("namespace = '{NEW_NS}'\nsucceeds = 'v'\nmissing-terms = 'deprecate'");
        registry.write("new/vocabulary.toml", settings);
        registry.write(&format!("new/{date}.ttl"), self.text(":fixed ex:p 1 . :other ex:p 1 ."));
        registry.write("table.csv", "old,new\nrenamed,other\n");
        registry.run(&["publish", "new", "--successors", "table.csv"]).ok();
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_registry_is_rebuilt_from_its_dump(
        years in prop::collection::vec((way(), any::<bool>()), 4..6),
        year_of_move in 1..6_usize,
        today in prop::collection::vec(way(), 2..4),
    ) {
        let mut life = Life::new();
        for (year, (way, is_dumped)) in years.iter().enumerate() {
            if year == year_of_move {
                life.move_namespace(&format!("201{year}-01-01"));
            }
            life.release(&format!("201{year}-06-01"), way, false);
            if *is_dumped {
                life.site.registry.run(&["dump", "growing"]).ok();
            }
        }
        for (position, way) in today.iter().enumerate() {
            life.release(&days_from_today(0), way, position > 0);
        }
        let registry = &life.site.registry;
        registry.assert_dump_rebuilds();
        registry.run(&["dump", "growing"]).ok();
        registry.assert_same_when_rebuilt("growing");
    }
}
