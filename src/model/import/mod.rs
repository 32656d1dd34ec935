//! Imports a history that was published without Verbarium.

mod borrowed_past;
mod past;
mod patterns;

pub use past::PastStates;
pub use patterns::{list_pattern, term_pattern};

use super::{Contents, History, Inventory, Scope, is_described, is_replacement_link};
use crate::date::Date;
use crate::limits::Exceeded;
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id, Triple, blank};

/// A history that was published elsewhere, divided into the graphs that the registry stores.
pub struct AdoptedHistory {
    /// The imported statements apart from the ChangeSets. Missing inverse links have been added,
    /// such as the `dcterms:hasVersion` that mirrors a `dcterms:isVersionOf`.
    pub history: History,
    pub change_sets: Graph,
    pub inventory: Inventory,
    /// How many inverse links, such as `dcterms:hasVersion` for `dcterms:isVersionOf`, had to be
    /// added to the imported graph.
    pub inverse_links: usize,
}

/// Divides an imported history into the graphs that the registry stores, and adds the inverse of
/// each version link or replacement link that lacks one. `graph` must have canonical blank-node
/// labels. `neighbours` describes [the lists that this one borrows from or groups](super::members).
pub fn adopt(
    dictionary: &mut Dictionary,
    scope: &Scope<'_>,
    graph: &Graph,
    neighbours: &Graph,
) -> Result<AdoptedHistory, Exceeded> {
    let inventory = scope.inventory(dictionary, graph);
    let own = inventory.clone().without_lenders_versions(scope);
    let is_versioned =
        |id| id == scope.list || scope.settings.kind.defines_terms() && inventory.is_term(id);
    let inverses: Graph =
        graph.iter().filter_map(|triple| inverse(&own, is_versioned, triple)).collect();
    let inverse_links = inverses.minus(graph).len();
    let graph = graph.union(&inverses);

    // The registry derives a group's `dcterms:hasPart` links from its settings. So if the imported
    // history states such a link, it is stored with the derived links (`links`), and not in the
    // release's plain view.
    let is_part = |group, part| neighbours.contains(Triple::new(group, HAS_PART, part));
    let contents = Contents::of(dictionary, &graph);
    let mut versions = Vec::new();
    let mut change_sets = Vec::new();
    let mut links = Vec::new();
    let mut imported_links = Vec::new();
    let mut own = Vec::new();
    for (subject, about) in graph.descriptions() {
        if inventory.is_version(subject) {
            versions.extend(contents.description(dictionary, subject).iter());
        } else if about.has(TYPE, CHANGE_SET) {
            change_sets.extend(contents.description(dictionary, subject).iter());
        } else if dictionary.is_iri(subject) {
            let is_described = if scope.settings.edition.tells_members_from_terms() {
                inventory.describes(about)
            } else {
                is_described(about)
            };
            let is_ours = is_versioned(subject) || !is_described;
            let is_derived = |t: &Triple| match t.predicate {
                _ if dictionary.is_blank(t.object) => false,
                HAS_VERSION => is_ours || inventory.is_term(subject),
                CREATED | MODIFIED | REPLACES => is_ours,
                HAS_PART if is_part(subject, t.object) => true,
                IS_PART_OF if is_part(t.object, subject) => true,
                _ => !is_described,
            };
            for triple in about.iter().filter(is_derived) {
                if inventory.is_membership(triple) {
                    versions.push(triple);
                } else {
                    links.push(triple);
                }
            }
            own.extend(contents.select(dictionary, subject, |t| !is_derived(&t)).iter());
            let lasts = |t: &Triple| match t.predicate {
                _ if dictionary.is_blank(t.object) => false,
                HAS_VERSION => is_derived(t),
                property => is_ours && (property == CREATED || is_replacement_link(property)),
            };
            imported_links.extend(about.iter().filter(lasts));
        }
    }
    let [versions, change_sets, links, mut imported_links, own] =
        [versions, change_sets, links, imported_links, own].map(Graph::from);
    // Every later release copies `imported_links`. A `schema:supersededBy` deprecates its subject,
    // so copying one would keep the term deprecated for ever. It is therefore stored as
    // `dcterms:isReplacedBy`, which only names the successor.
    imported_links = imported_links
        .iter()
        .map(|t| match t.predicate {
            SUPERSEDED_BY_HTTP | SUPERSEDED_BY_HTTPS => Triple { predicate: IS_REPLACED_BY, ..t },
            _ => t,
        })
        .collect();
    let plain = graph.minus(&versions).minus(&change_sets).minus(&links).union(&own);
    let history = History {
        plain: blank::relabel(dictionary, plain)?,
        links,
        versions,
        imported_links,
        ..History::default()
    };
    Ok(AdoptedHistory { history, change_sets, inventory, inverse_links })
}

/// Returns the inverse of a `dcterms:hasVersion`, `dcterms:isVersionOf`, `dcterms:replaces` or
/// `dcterms:isReplacedBy` statement. Returns `None` for other statements, and if either end of the
/// link does not belong to the vocabulary.
fn inverse(
    inventory: &Inventory,
    is_versioned: impl Fn(Id) -> bool,
    triple: Triple,
) -> Option<Triple> {
    let Triple { subject, predicate, object } = triple;
    let is_ours = |id| is_versioned(id) || inventory.is_version(id);
    let is_pair = |version, owner| inventory.versions.binary_search(&(version, owner)).is_ok();
    let predicate = match predicate {
        HAS_VERSION if is_pair(object, subject) => IS_VERSION_OF,
        IS_VERSION_OF if is_pair(subject, object) => HAS_VERSION,
        REPLACES if is_ours(subject) && is_ours(object) => IS_REPLACED_BY,
        IS_REPLACED_BY if is_ours(subject) && is_ours(object) => REPLACES,
        _ => return None,
    };
    Some(Triple::new(object, predicate, subject))
}

/// Reads a value of the subject's `property` as a date. If there are several, only one is tried.
fn date_of(dictionary: &Dictionary, graph: &Graph, subject: Id, property: Id) -> Option<Date> {
    Date::of_literal(dictionary, graph.about(subject).object(property)?)
}
