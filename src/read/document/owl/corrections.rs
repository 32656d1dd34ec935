//! Corrects the RDF that `horned-owl` writes, where it departs from the mapping that OWL 2
//! specifies.

use crate::rdf::OWL;
use oxigraph::model::vocab::rdf;
use oxigraph::model::{BlankNode, GraphName, NamedNode, NamedOrBlankNode, Quad, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// The start of the temporary IRIs that stand in for blank nodes while `horned-owl` writes the RDF.
pub const STAND_IN: &str = "urn:verbarium:blank:";

/// The types of axiom that RDF represents as a blank node. The annotations of such an axiom belong
/// directly on that node.
const NODE_AXIOMS: [&str; 5] = [
    "http://www.w3.org/2002/07/owl#AllDisjointClasses",
    "http://www.w3.org/2002/07/owl#AllDisjointProperties",
    "http://www.w3.org/2002/07/owl#AllDifferent",
    "http://www.w3.org/2002/07/owl#NegativePropertyAssertion",
    "http://www.w3.org/2003/11/swrl#Imp",
];

pub fn corrected(quads: Vec<Quad>) -> Vec<Quad> {
    with_direct_annotations(without_stand_ins(quads))
}

fn owl_name(property: &NamedNode) -> &str {
    property.as_str().strip_prefix(OWL).unwrap_or_default()
}

/// Turns each placeholder IRI, which starts with [`STAND_IN`], into a blank node.
///
/// When more than two classes are disjoint, `horned-owl` writes only some of the pairs. To avoid
/// that, it is told that a placeholder class is the disjoint union of those classes. This function
/// turns that union into an `owl:AllDisjointClasses`.
fn without_stand_ins(mut quads: Vec<Quad>) -> Vec<Quad> {
    let blank = |iri: &NamedNode| iri.as_str().strip_prefix(STAND_IN).map(BlankNode::new_unchecked);
    let owl = |name| NamedNode::new_unchecked(format!("{OWL}{name}"));
    let mut types = Vec::new();
    for quad in &mut quads {
        if let Term::NamedNode(iri) = &quad.object
            && let Some(node) = blank(iri)
        {
            quad.object = node.into();
        }
        if let NamedOrBlankNode::NamedNode(iri) = &quad.subject
            && let Some(node) = blank(iri)
        {
            quad.subject = node.clone().into();
            if owl_name(&quad.predicate) == "disjointUnionOf" {
                quad.predicate = owl("members");
                types.push(Quad::new(
                    node,
                    rdf::TYPE,
                    owl("AllDisjointClasses"),
                    GraphName::DefaultGraph,
                ));
            }
        }
    }
    quads.extend(types);
    quads
}

/// Moves annotations onto the blank node of the OWL axiom that they are about, for axioms such as
/// `owl:AllDifferent` that RDF writes as a blank node ([`NODE_AXIOMS`]). `horned-owl` wrongly puts
/// them on a separate `owl:Axiom` for each of that node's statements.
fn with_direct_annotations(mut quads: Vec<Quad>) -> Vec<Quad> {
    let is_node_axiom = |quad: &&Quad| {
        quad.predicate == rdf::TYPE
            && matches!(&quad.object, Term::NamedNode(class) if NODE_AXIOMS.contains(&class.as_str()))
    };
    let nodes: FxHashSet<Term> =
        quads.iter().filter(is_node_axiom).map(|quad| quad.subject.clone().into()).collect();
    let sources = quads.iter().filter(|quad| {
        owl_name(&quad.predicate) == "annotatedSource" && nodes.contains(&quad.object)
    });
    let sources: FxHashMap<NamedOrBlankNode, NamedOrBlankNode> = sources
        .filter_map(|quad| Some((quad.subject.clone(), quad.object.clone().try_into().ok()?)))
        .collect();
    quads.retain_mut(|quad| {
        let Some(source) = sources.get(&quad.subject) else { return true };
        quad.subject = source.clone();
        quad.predicate != rdf::TYPE && !owl_name(&quad.predicate).starts_with("annotated")
    });
    quads
}
