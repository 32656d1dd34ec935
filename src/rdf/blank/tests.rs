use super::*;
use crate::rdf::Syntax;
use crate::read::Document;
use oxigraph::model::dataset::{CanonicalizationAlgorithm, CanonicalizationHashAlgorithm};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::fmt::Write;
use std::path::Path;

fn labelled(dictionary: &mut Dictionary, turtle: &str) -> Result<Graph, Exceeded> {
    let text = format!("@prefix : <http://example.org/> . {turtle}");
    let document = Document::parse(Path::new("test"), &text, Default::default()).unwrap();
    let graph = document.graph(dictionary);
    relabel(dictionary, graph)
}

fn edges(edges: impl IntoIterator<Item = (usize, usize, usize)>) -> String {
    edges.into_iter().fold(String::new(), |mut text, (from, by, to)| {
        writeln!(text, "_:n{from} :p{by} _:n{to} .").unwrap();
        text
    })
}

fn by_rdfc(turtle: &str) -> oxigraph::model::Graph {
    let text = format!("@prefix : <http://example.org/> . {turtle}");
    let parser = oxigraph::io::RdfParser::from_format(oxigraph::io::RdfFormat::Turtle);
    let mut graph: oxigraph::model::Graph =
        parser.for_slice(&text).map(|quad| oxigraph::model::Triple::from(quad.unwrap())).collect();
    let hash_algorithm = CanonicalizationHashAlgorithm::Sha256;
    graph.canonicalize(CanonicalizationAlgorithm::Rdfc10 { hash_algorithm });
    graph
}

#[test]
fn an_edit_elsewhere_keeps_a_label() {
    let dictionary = &mut Dictionary::default();
    let before = labelled(dictionary, ":a :p [ :q 1 ] . :b :p [ :q 1 ] .").unwrap();
    let after = labelled(dictionary, ":a :p [ :q 1 ] ; :r 2 . :b :p [ :q 2 ] .").unwrap();
    let a = dictionary.intern_iri("http://example.org/a");
    let p = dictionary.intern_iri("http://example.org/p");
    assert_eq!(before.about(a).object(p), after.about(a).object(p));
    assert_eq!(before.minus(&after).len(), 2);
}

#[test]
fn identical_nodes_stay_apart() {
    let graph = ":a :p [ :q [], [] ], [ :q [], [] ] . [] :q 1 . [] :q 1 .";
    assert_eq!(labelled(&mut Dictionary::default(), graph).unwrap().len(), 8);
}

#[test]
fn a_long_list_of_equal_members_is_labelled() {
    let list = format!(":a :p ({}) .", "1 ".repeat(10_000));
    assert_eq!(labelled(&mut Dictionary::default(), &list).unwrap().len(), 20_001);
}

#[test]
fn graphs_that_refinement_cannot_tell_apart_differ() {
    let both_ways =
        |pairs: &[(usize, usize)]| edges(pairs.iter().flat_map(|&(a, b)| [(a, 0, b), (b, 0, a)]));
    let prism = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)];
    let bipartite = [(0, 3), (0, 4), (0, 5), (1, 3), (1, 4), (1, 5), (2, 3), (2, 4), (2, 5)];
    let dictionary = &mut Dictionary::default();
    let prism = labelled(dictionary, &both_ways(&prism)).unwrap();
    let bipartite = labelled(dictionary, &both_ways(&bipartite)).unwrap();
    assert!(!isomorphic(dictionary, &prism, &bipartite).unwrap());
}

#[test]
fn a_small_clique_is_labelled_and_a_large_one_refused() {
    let clique = |n: usize| edges((0..n * n).map(|i| (i / n, 0, i % n)));
    let dictionary = &mut Dictionary::default();
    assert_eq!(labelled(dictionary, &clique(9)).unwrap().len(), 81);
    let refusal = labelled(dictionary, &clique(80)).unwrap_err().to_string();
    assert!(refusal.contains("VERBARIUM_MAX_LABELLING_STEPS"), "{refusal}");
}

/// Labels are stored and published, so every build must give the same labels.
#[test]
fn labels_are_pinned() {
    let dictionary = &mut Dictionary::default();
    let graph = labelled(dictionary, ":a :p (1 2 3), _:x . _:x :q [ :q [ :q _:x ] ] .").unwrap();
    let mut labels: Vec<_> = graph.descriptions().map(|(id, _)| dictionary.text(id)).collect();
    labels.sort_unstable();
    insta::assert_snapshot!(labels.join("\n"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn order_and_labels_never_matter(
        (original, shuffled) in prop::collection::vec((0..8_usize, 0..2_usize, 0..8_usize), 1..14)
            .prop_flat_map(|edges| (Just(edges.clone()), Just(edges).prop_shuffle())),
        names in Just((0..8).collect::<Vec<usize>>()).prop_shuffle(),
    ) {
        let dictionary = &mut Dictionary::default();
        let renamed = edges(shuffled.iter().map(|&(a, by, b)| (names[a], by, names[b])));
        let first = labelled(dictionary, &edges(original.clone())).unwrap();
        prop_assert_eq!(first.len(), by_rdfc(&edges(original)).len());
        prop_assert_eq!(first, labelled(dictionary, &renamed).unwrap());
    }

    #[test]
    fn equality_agrees_with_the_w3c_algorithm(
        a in prop::collection::vec((0..4_usize, 0..1_usize, 0..4_usize), 3),
        b in prop::collection::vec((0..4_usize, 0..1_usize, 0..4_usize), 3),
    ) {
        let (a, b) = (edges(a), edges(b));
        let dictionary = &mut Dictionary::default();
        let same = labelled(dictionary, &a).unwrap() == labelled(dictionary, &b).unwrap();
        prop_assert_eq!(same, by_rdfc(&a) == by_rdfc(&b));
    }
}

#[test]
fn turtle_reads_back_whatever_the_blank_nodes_shape() {
    let deep = format!(":a :p {}1{} .", "[ :p (".repeat(45), ") ]".repeat(45));
    let tangled =
        "_:x :p _:x . _:y :p [ :p _:y ] . :a :p _:s, (1 _:s), [], () . _:s :p [] . [] :p _:s .
        :b :p _:l . :c :p _:tail . _:l <http://www.w3.org/1999/02/22-rdf-syntax-ns#first> 1 ;
        <http://www.w3.org/1999/02/22-rdf-syntax-ns#rest> _:tail .
        _:tail <http://www.w3.org/1999/02/22-rdf-syntax-ns#first> 2 ;
        <http://www.w3.org/1999/02/22-rdf-syntax-ns#rest> () .";
    for turtle in [deep.as_str(), tangled] {
        let dictionary = &mut Dictionary::default();
        let graph = labelled(dictionary, turtle).unwrap();
        let mut written = Vec::new();
        crate::rdf::write(dictionary, &graph, &Default::default(), Syntax::Turtle, &mut written)
            .unwrap();
        assert_eq!(labelled(dictionary, str::from_utf8(&written).unwrap()).unwrap(), graph);
    }
}
