//! Makes and compares the ids in the `id` and `prev` headers of RDF Patches. Apache Jena and its
//! patch server, RDF Delta, accept only a UUID as an id, and refuse a log in which an id occurs
//! twice.

use crate::rdf::{Dictionary, Digest, Graph};

/// The length of `uuid:` and the first half of a UUID.
const FIRST_HALF: usize = 23;

/// Returns the value for the `id` header of an RDF Patch whose result is `graph`.
///
/// The id is a hash of the graph's statements, so successive patches link up into a log, whoever
/// made them and whenever. But a vocabulary can return to an earlier state, which would repeat an
/// id. So if the graph is a release, the caller passes a text that identifies it in `release`, and
/// the second half of the patch's id is a hash of that text instead.
pub fn of_graph(dictionary: &Dictionary, graph: &Graph, release: Option<&str>) -> String {
    let id = format!("uuid:{}", graph.digest(dictionary).uuid());
    match release.map(of_resource) {
        Some(unique) => format!("{}{}", &id[..FIRST_HALF], &unique[FIRST_HALF..]),
        None => id,
    }
}

/// Returns the value for the `id` header of the RDF Patch that leads to one version of a dataset,
/// or to one revision of a graph. The argument `id` identifies that version or revision.
pub fn of_resource(id: &str) -> String {
    format!("uuid:{}", Digest::of_parts(["patch", id]).uuid())
}

/// Returns whether two ids identify the same RDF Patch. An id is normally a UUID. But an older
/// Verbarium wrote the IRI of the dataset version that the patch leads to, and a dataset to which
/// such a patch was applied may still have that IRI stored.
pub fn are_same(a: &str, b: &str) -> bool {
    let as_uuid = |id: &str| match id.rsplit_once("/versions/") {
        Some((_, version)) => of_resource(version),
        None => id.strip_prefix("urn:").unwrap_or(id).to_owned(),
    };
    as_uuid(a) == as_uuid(b)
}

/// Returns whether `graph` is the result of the patch with this `id`, which [`of_graph`] made. Only
/// the first half of the id is compared. That half is always a hash of the graph, whereas the
/// second may be a hash of a release's id.
pub fn leads_to(id: &str, dictionary: &Dictionary, graph: &Graph) -> bool {
    id.get(..FIRST_HALF) == of_graph(dictionary, graph, None).get(..FIRST_HALF)
}
