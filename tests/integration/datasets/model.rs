//! Random writes and copies, against plain sets of quads.

use crate::harness::{AT, Dataset, Registry, Site};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::collections::BTreeSet;

/// A graph, of which 0 is the default, and a triple.
type Quads = BTreeSet<(usize, usize)>;

fn name(graph: usize) -> String {
    if graph == 0 { String::new() } else { format!("<urn:g:{graph}> ") }
}

fn parameter(graph: usize) -> String {
    if graph == 0 { "default".to_owned() } else { format!("graph=urn:g:{graph}") }
}

fn triple(n: usize) -> String {
    format!("<urn:s:{}> <urn:p> <urn:o:{n}> ", n % 2)
}

fn lines(quads: &Quads) -> Vec<String> {
    BTreeSet::from_iter(quads.iter().map(|&(g, n)| format!("{}{}.", triple(n), name(g))))
        .into_iter()
        .collect()
}

struct Model<'a> {
    dataset: Dataset<'a>,
    versions: Vec<(String, Quads)>,
}

/// What to do, two choices among what there is, two graphs, and some triples.
type Action = (u8, [usize; 2], [usize; 2], BTreeSet<usize>);

fn act<'a>(
    site: &'a Site,
    models: &mut Vec<Model<'a>>,
    (kind, [which, pick], [g, h], some): Action,
) {
    let all = Vec::from_iter(models.iter().flat_map(|model| &model.versions));
    let (source, source_quads) = all[pick % all.len()].clone();
    let which = which % models.len();
    let Model { dataset, versions } = &mut models[which];
    let (head, before) = versions.last().unwrap().clone();
    let of =
        |quads: &Quads, graph| Vec::from_iter(quads.iter().filter(|q| q.0 == graph).map(|q| q.1));
    let mut after = before.clone();
    let text = String::from_iter(some.iter().map(|&n| triple(n) + ". "));
    let mut replace = |graph, triples: Vec<usize>| {
        after.retain(|quad| quad.0 != graph);
        after.extend(triples.into_iter().map(|n| (graph, n)));
    };
    let within = |graph, text: &str| {
        if graph == 0 { text.to_owned() } else { format!("GRAPH {}{{ {text} }}", name(graph)) }
    };
    let answer = match kind {
        0 => {
            let dataset = site.copy(&source);
            return models
                .push(Model { versions: vec![(dataset.first.clone(), source_quads)], dataset });
        }
        1 => {
            replace(g, Vec::from_iter(some));
            dataset.store("PUT", &parameter(g), &text)
        }
        2 => {
            after.extend(some.iter().map(|&n| (g, n)));
            dataset.store("POST", &parameter(g), &text)
        }
        3 if !of(&before, g).is_empty() => {
            replace(g, Vec::new());
            dataset.send("DELETE", &format!("/data?{}", parameter(g)), &[], "")
        }
        4 | 5 if !of(&source_quads, h).is_empty() => {
            replace(g, of(&source_quads, h));
            let link = match h {
                0 => "es:default_graph_revision [".to_owned(),
                _ => format!("es:graph_revision [ es:graph {};", name(h)),
            };
            let revision = site
                .server
                .select("/query", &format!("SELECT ?r {{ <{source}> {link} es:revision ?r ] }}"));
            dataset.send("POST", &format!("/data?{}&copyOf={}", parameter(g), revision[0]), &[], "")
        }
        6 => {
            after.extend(some.iter().map(|&n| (g, n)));
            let moved = Vec::from_iter(of(&after, g).into_iter().filter(|n| n % 2 == 0));
            after.retain(|quad| quad.0 != g || quad.1 % 2 == 1);
            after.extend(moved.into_iter().map(|n| (h, n)));
            let [from, to] = [g, h].map(|graph| within(graph, "<urn:s:0> ?p ?o"));
            let update = format!(
                "INSERT DATA {{ {} }} ; DELETE {{ {from} }} INSERT {{ {to} }} WHERE {{ {from} }}",
                within(g, &text)
            );
            dataset.update(&update, &[(AT, &head)])
        }
        _ => {
            after.retain(|quad| quad.0 != g || !some.contains(&quad.1));
            after.extend(some.iter().map(|&n| (h, n + 1)));
            let row = |code, graph, n| format!("{code} {}{}.\n", triple(n), name(graph));
            let rows = some
                .iter()
                .map(|&n| row('D', g, n))
                .chain(some.iter().map(|&n| row('A', h, n + 1)));
            dataset.patch(&format!("H prev <{head}> .\n{}", String::from_iter(rows)))
        }
    };
    assert!(matches!(answer.status, 201 | 204), "{answer:?}");
    assert_eq!(answer.version() == head, after == before);
    if after != before {
        versions.push((answer.version(), after));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4, max_shrink_iters: 50, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn every_version_and_every_patch_match(
        actions in prop::collection::vec(
            (0..8_u8, [0..99_usize, 0..999], [0..3_usize, 0..3], prop::collection::btree_set(0..6_usize, 0..4)),
            80,
        ),
    ) {
        let site = Registry::temp().site();
        let dataset = site.dataset();
        let mut models = vec![Model { versions: vec![(dataset.first.clone(), Quads::new())], dataset }];
        actions.into_iter().for_each(|action| act(&site, &mut models, action));
        for Model { dataset, versions } in &models {
            let mut last = Quads::new();
            for (version, quads) in versions {
                prop_assert_eq!(dataset.quads(&[(AT, version)]), lines(quads));
                let mut rows = dataset.select("SELECT ?g ?o { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }", &[(AT, version)]);
                rows.sort();
                let row = |&(g, n): &(usize, usize)| format!("{},urn:o:{n}", name(g).trim_matches(['<', '>', ' ']));
                prop_assert_eq!(rows, Vec::from_iter(quads.iter().map(row)));
                let patch = site.get(version, "application/rdf-patch").body;
                for (code, expected) in [("A ", quads - &last), ("D ", &last - quads)] {
                    let rows = BTreeSet::from_iter(patch.lines().filter_map(|row| row.strip_prefix(code)));
                    prop_assert_eq!(Vec::from_iter(rows), lines(&expected));
                }
                last = quads.clone();
            }
            let follower = site.dataset();
            follower.patch(&dataset.send("GET", "/patches", &[], "").body).status(204);
            prop_assert_eq!(follower.quads(&[]), lines(&last));
        }
    }
}
