//! Copies what is said about one term to another.

use crate::model::Contents;
use crate::model::text_resources::is_text_resource;
use crate::rdf::{Dictionary, Digest, Graph, Id, IdSet, Triple};

/// Returns the IRIs of a term's labels and notes that are resources, as in SKOS-XL.
fn text_resources(dictionary: &Dictionary, graph: &Graph, term: Id) -> Vec<Id> {
    let is_resource = |link: &Triple| {
        dictionary.is_iri(link.object)
            && link.object != term
            && is_text_resource(link.predicate, graph.about(link.object))
    };
    graph.about(term).iter().filter(is_resource).map(|link| link.object).collect()
}

/// Returns a term's description, together with those of its labels and notes that are resources.
pub fn with_texts(dictionary: &Dictionary, contents: &Contents<'_>, term: Id) -> Graph {
    let resources = text_resources(dictionary, contents.graph, term).into_iter();
    resources.fold(contents.description(dictionary, term), |graph, resource| {
        graph.union(&contents.description(dictionary, resource))
    })
}

/// Returns those statements of the `old` term that `keep` accepts, as statements about the `new` term.
///
/// The copy has blank nodes of its own, also for labels and notes that are resources. Their labels
/// follow from the originals', so that two states of a term give copies that can be compared.
pub fn copy(
    dictionary: &mut Dictionary,
    graph: &Graph,
    old: Id,
    new: Id,
    keep: impl Fn(&Dictionary, Triple) -> bool,
) -> Graph {
    let contents = Contents::of(dictionary, graph);
    let own = Graph::from_iter(graph.about(old).iter().filter(|&triple| keep(dictionary, triple)));
    let mut described = Vec::new();
    for property in IdSet::from_iter(own.iter().map(|statement| statement.predicate)) {
        described.extend(contents.of_property(dictionary, old, property).iter());
    }
    described.retain(|&statement| statement.subject != old || own.contains(statement));
    let mut resources = text_resources(dictionary, graph, old);
    resources.retain(|&resource| own.iter().any(|link| link.object == resource));
    let whole = contents.reach(dictionary, described, &resources);
    let renamed = whole.renamed(|id| {
        let is_part = dictionary.is_blank(id) || resources.contains(&id);
        if is_part { node_for(dictionary, new, id) } else { id }
    });
    let restated = Contents::restate(&renamed, old, new);
    // A term may name itself in its own expressions, as a property does in its chain.
    let names_itself = |link: &Triple| link.object == old && dictionary.is_blank(link.subject);
    let redirected = |link| if names_itself(&link) { Triple { object: new, ..link } } else { link };
    restated.iter().map(redirected).collect()
}

/// Returns the blank node that stands for `original` in the description of `term`.
pub fn node_for(dictionary: &mut Dictionary, term: Id, original: Id) -> Id {
    let digest = Digest::of_parts([term, original].map(|id| dictionary.key(id)));
    dictionary.intern_blank(&digest.label())
}
