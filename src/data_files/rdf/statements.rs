//! Counts the terms in a file's statements, and decides which IRIs to replace.

use super::IriRole;
use crate::data_files::{Obstacle, Place, Recogniser, Uses};
use crate::model::labels::TextKind;
use crate::rdf::well_known::{
    ANNOTATED_SOURCE, DEPRECATED, IS_REPLACED_BY, OBO_ID, OBO_REPLACED_BY, REPLACES, SUB_CLASS_OF,
    SUB_PROPERTY_OF, TYPE,
};
use crate::rdf::{Dictionary, Id, IdSet, Triple, last_segment};
use crate::read::InternedDocument;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// The local names of the classes and properties that mark a term as deprecated. A term is marked
/// by having one of them as its type or its parent. OWL 1 and older ontologies in the OBO format
/// use them.
const KINDS_OF_OLD_TERM: [&str; 4] =
    ["DeprecatedClass", "DeprecatedProperty", "ObsoleteClass", "ObsoleteProperty"];

/// The deprecated IRIs to replace in an RDF file, each with its successor.
#[derive(Default)]
pub struct Renamed {
    successors: FxHashMap<String, String>,
    /// The deprecated terms for which the file gives a label or a definition. Such a term is not
    /// replaced where it is the subject, because its description is not true of its successor.
    described: FxHashSet<String>,
}

impl Renamed {
    /// Returns the successor to write in place of an IRI, or `None` if the IRI stays. `role` says
    /// whether this occurrence of the IRI is the subject of a statement. A subject is not replaced
    /// if the file gives it a label or a definition.
    pub(super) fn get(&self, iri: &str, role: IriRole) -> Option<&String> {
        let stays = role == IriRole::Described && self.described.contains(iri);
        if stays { None } else { self.successors.get(iri) }
    }

    pub fn is_empty(&self) -> bool {
        self.successors.is_empty()
    }
}

/// Returns the subject, the predicate and the object of a statement, each with whether the
/// statement describes it or only uses it.
pub(super) fn with_roles(triple: Triple) -> [(Id, IriRole); 3] {
    let of_object =
        if triple.predicate == ANNOTATED_SOURCE { IriRole::Described } else { IriRole::Used };
    [
        (triple.subject, IriRole::Described),
        (triple.predicate, IriRole::Used),
        (triple.object, of_object),
    ]
}

/// Counts the terms in a file's statements, and returns the IRIs to replace. `places` says where
/// each IRI is first written.
pub fn count(
    dictionary: &Dictionary,
    statements: &InternedDocument,
    places: &FxHashMap<String, Place>,
    uses: &mut Uses<'_>,
) -> Renamed {
    let recogniser = uses.recogniser;
    let mut renamed = Renamed::default();
    let triples = || statements.quads.iter().map(|(triple, _)| triple);
    let meant_as_old = IdSet::from_iter(
        triples().filter_map(|triple| old_term_in(triple, dictionary, recogniser)),
    );
    // An ontology often repeats the labels and definitions of the terms that it imports. If such a
    // term is deprecated, those statements are not true of its successor. So the subjects that have
    // a label or a definition are collected, to be left unreplaced as subjects.
    let describes = |property: Id| TextKind::is_well_known(property) || property == OBO_ID;
    let descriptions = triples().filter(|triple| describes(triple.predicate));
    let described = IdSet::from_iter(descriptions.map(|triple| triple.subject));
    let occurrences = statements.quads.iter().flat_map(|(triple, graph)| {
        with_roles(*triple).into_iter().chain(graph.map(|name| (name, IriRole::Used)))
    });
    for (id, role) in occurrences {
        if let Some(literal) = dictionary.literal(id)
            && let Some(mention) = recogniser.identifier(literal.value())
        {
            uses.record_in_sentence(&mention, Place::default);
        }
        let datatype = || dictionary.own_datatype(id).map(|datatype| datatype.as_str());
        let Some(iri) = dictionary.is_iri(id).then(|| dictionary.text(id)).or_else(datatype) else {
            continue;
        };
        let Some(mention) = recogniser.iri(iri) else { continue };
        match uses.record(&mention, || places.get(iri).cloned().unwrap_or_default()) {
            Some(_) if dictionary.find_iri(iri).is_some_and(|id| meant_as_old.contains(&id)) => {
                uses.leave(&mention, Obstacle::DescribedAsDeprecated)
            }
            Some(_) if role == IriRole::Described && described.contains(&id) => {
                uses.leave(&mention, Obstacle::OwnDescription);
                renamed.described.insert(iri.to_owned());
            }
            Some(successor) if !renamed.successors.contains_key(iri) => {
                let new = recogniser.respell(iri, &mention, successor);
                renamed.successors.insert(iri.to_owned(), new);
            }
            _ => {}
        }
    }
    note_merged_terms(triples(), dictionary, &renamed, uses);
    renamed
}

/// Returns the term that a statement marks as deprecated, or links to its successor. A file with
/// such a statement uses the old term on purpose, so that term is not replaced.
fn old_term_in(
    triple: &Triple,
    dictionary: &Dictionary,
    recogniser: &Recogniser<'_>,
) -> Option<Id> {
    let term = |id| recogniser.iri(dictionary.is_iri(id).then(|| dictionary.text(id))?)?.term();
    let gives_way = |old, new| {
        let successor = term(old).and_then(|old| recogniser.table.only_successor(old));
        successor.is_some_and(|iri| dictionary.is_iri(new) && dictionary.text(new) == iri.as_str())
    };
    let Triple { subject, predicate, object } = *triple;
    let marks_as_old = || {
        dictionary.is_iri(object)
            && KINDS_OF_OLD_TERM.contains(&last_segment(dictionary.text(object)))
    };
    match predicate {
        TYPE | SUB_CLASS_OF | SUB_PROPERTY_OF if marks_as_old() => Some(subject),
        DEPRECATED => (!matches!(dictionary.text(object), "false" | "0")).then_some(subject),
        IS_REPLACED_BY | OBO_REPLACED_BY => Some(subject),
        REPLACES => Some(object),
        _ if gives_way(subject, object) => Some(subject),
        _ => gives_way(object, subject).then_some(object),
    }
}

/// Adds a note to the report if two terms have the same successor, so that replacing them would
/// lose a distinction. That happens if one subject has both terms as properties, such as the first
/// and the last day of an event, or if a statement links one term to the other.
fn note_merged_terms<'t>(
    triples: impl Iterator<Item = &'t Triple>,
    dictionary: &Dictionary,
    renamed: &Renamed,
    uses: &mut Uses<'_>,
) {
    let mut first_property = FxHashMap::default();
    let mut merged = BTreeSet::new();
    for triple in triples {
        let [subject, object] = [triple.subject, triple.object].map(|id| dictionary.text(id));
        if let Some(new) = renamed.get(subject, IriRole::Described)
            && renamed.get(object, IriRole::Used) == Some(new)
            && subject != object
        {
            merged.insert([subject.min(object), subject.max(object), new]);
        }
        let old = dictionary.text(triple.predicate);
        let Some(new) = renamed.get(old, IriRole::Used) else { continue };
        let first = *first_property.entry((triple.subject, new)).or_insert(old);
        if first != old {
            merged.insert([first.min(old), first.max(old), new]);
        }
    }
    for iris in merged {
        let [one, other, new] = iris.map(|iri| uses.recogniser.short_form(iri));
        uses.notes.push(format!(
            "The file uses {one} and {other} side by side. Both are replaced by {new}, so they can no longer be told apart."
        ));
    }
}
