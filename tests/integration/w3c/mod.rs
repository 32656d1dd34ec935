//! The W3C's SPARQL 1.1 test suites, over HTTP.

mod protocol;
mod query;
mod update;

use crate::harness::{Dataset, corpus, encoded};
use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::{Graph, NamedOrBlankNodeRef, Term, TermRef, Triple};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

/// The suites' files go by IRIs under this, which is never fetched.
const BASE: &str = "http://w3c.invalid/";

fn text_of(iri: &str) -> String {
    std::fs::read_to_string(corpus(&iri.replace(BASE, "suites/sparql11/"))).unwrap()
}

fn graph_of(iri: &str) -> Graph {
    let format = RdfFormat::from_extension(iri.rsplit('.').next().unwrap()).unwrap();
    let parser = RdfParser::from_format(format).with_base_iri(iri).unwrap();
    let text = text_of(iri);
    parser.for_slice(&text).map(|quad| Triple::from(quad.unwrap())).collect()
}

/// Something in a manifest. Its properties go by their local names.
#[derive(Clone)]
struct Node(Rc<Graph>, Term);

impl Node {
    /// A file's one member of a class.
    fn the(class: &str, file: &str) -> Self {
        let graph = Rc::new(graph_of(file));
        let typed = graph.iter().find(|t| t.object.to_string().ends_with(&format!("#{class}>")));
        Self(graph.clone(), typed.unwrap().subject.into_owned().into())
    }

    fn all(&self, property: &str) -> Vec<Self> {
        let subject: NamedOrBlankNodeRef = match self.1.as_ref() {
            TermRef::NamedNode(iri) => iri.into(),
            TermRef::BlankNode(node) => node.into(),
            TermRef::Literal(_) => return Vec::new(),
        };
        let triples = self.0.triples_for_subject(subject);
        let wanted = triples.filter(|t| t.predicate.as_str().ends_with(&format!("#{property}")));
        wanted.map(|t| Self(self.0.clone(), t.object.into_owned())).collect()
    }

    fn find(&self, property: &str) -> Option<Self> {
        self.all(property).pop()
    }

    fn get(&self, property: &str) -> Self {
        self.find(property).unwrap()
    }

    fn list(&self, property: &str) -> Vec<Self> {
        std::iter::successors(self.find(property), |cell| cell.find("rest"))
            .filter_map(|cell| cell.find("first"))
            .collect()
    }

    fn text(&self) -> String {
        match &self.1 {
            Term::NamedNode(iri) => iri.as_str().to_owned(),
            Term::Literal(literal) => literal.value().to_owned(),
            Term::BlankNode(_) => String::new(),
        }
    }

    fn name(&self) -> String {
        self.text().rsplit('#').next().unwrap().to_owned()
    }

    /// The files of `data` and `graphData`, each with the parameter that names its graph.
    fn graphs(&self) -> Vec<(String, String)> {
        let named = self.all("graphData").into_iter().map(|data| {
            let [name, file] = ["label", "graph"]
                .map(|property| data.find(property).unwrap_or(data.clone()).text());
            (format!("graph={}", encoded(&name)), file)
        });
        self.all("data")
            .iter()
            .map(|data| ("default".to_owned(), data.text()))
            .chain(named)
            .collect()
    }

    fn load_into(&self, dataset: &Dataset) {
        for (graph, file) in self.graphs() {
            dataset.store("POST", &graph, &graph_of(&file).to_string()).status(204);
        }
    }
}

fn tests_in(manifest: &str) -> Vec<Node> {
    let root = Node::the("Manifest", manifest);
    let included = root.list("include").into_iter().flat_map(|other| tests_in(&other.text()));
    root.list("entries").into_iter().chain(included).collect()
}

/// Runs every test. Those in `skips`, each with its reason, must be the ones that fail.
fn run(manifest: &str, count: usize, skips: &[(&str, &str)], test: impl Fn(&Node)) {
    let tests = tests_in(&format!("{BASE}{manifest}"));
    let fails = |node: &&Node| {
        catch_unwind(AssertUnwindSafe(|| test(node)))
            .inspect_err(|_| eprintln!("That was {}.", node.name()))
            .is_err()
    };
    let mut failed: Vec<String> = tests.iter().filter(fails).map(Node::name).collect();
    let mut skipped: Vec<&str> = skips.iter().map(|skip| skip.0).collect();
    failed.sort();
    skipped.sort_unstable();
    assert_eq!(failed, skipped);
    assert_eq!(tests.len(), count);
}
