//! Adds a file's statements to the last release.

use super::Scope;
use super::labels::{TextKind, literals_of};
use super::rewriting::Rewriting;
use crate::rdf::well_known::{ONTOLOGY, TYPE, XL_PREF_LABEL};
use crate::rdf::{Dictionary, Graph, Id, IdSet, Triple};

/// The last release with some statements added.
pub struct Added {
    pub graph: Graph,
    /// The ontology headers that were left out, because they describe the file and not the vocabulary.
    pub own_headers: Vec<Id>,
    /// The added texts that stand beside an older one of the same property and language, apart from synonyms.
    pub beside_older: Vec<Triple>,
    /// The subjects that the last release lacks, and to which the file gives no type. Their IRIs may be mistyped.
    pub unknown_terms: Vec<Id>,
}

/// Adds `statements` to the `last` release. Nothing is removed, except that a preferred label or a
/// definition replaces those of the same property and language.
///
/// Both graphs must have canonical blank-node labels, so that a node in both is not duplicated.
pub fn add(dictionary: &Dictionary, scope: &Scope<'_>, last: &Graph, statements: &Graph) -> Added {
    let [labels, synonyms, definitions] =
        [TextKind::Label, TextKind::Synonym, TextKind::Definition]
            .map(|kind| kind.properties(dictionary, scope.settings));
    let language_in = |graph: &Graph, value: Id| {
        literals_of(dictionary, graph, value).next().map(|text| dictionary.language(text))
    };
    let mut file = Rewriting::of(dictionary, statements);
    let mut release = Rewriting::of(dictionary, last);
    let mut own_headers = Vec::new();
    let mut beside_older = Vec::new();
    let mut unknown_terms = Vec::new();
    let links = last.iter().chain(statements.iter()).filter(|link| dictionary.is_iri(link.subject));
    let linked = IdSet::from_iter(links.map(|link| link.object));
    for (subject, about) in statements.descriptions() {
        let stored = last.about(subject);
        if about.has(TYPE, ONTOLOGY)
            && stored.is_empty()
            && subject != scope.list
            && !last.is_empty()
        {
            let header = file.contents.description(dictionary, subject);
            file.remove(&header);
            own_headers.extend(dictionary.is_iri(subject).then_some(subject));
            continue;
        }
        if !dictionary.is_iri(subject) {
            continue;
        }
        if stored.is_empty()
            && !last.is_empty()
            && about.object(TYPE).is_none()
            && (scope.covers(dictionary, subject) || !linked.contains(&subject))
        {
            unknown_terms.push(subject);
        }
        // A comment is a term's definition only if the term has no better one.
        let is_stated =
            |&property: &Id| about.object(property).or(stored.object(property)).is_some();
        let defining = definitions.iter().copied().find(is_stated);
        for new in about.iter() {
            let Some(language) = language_in(statements, new.object) else { continue };
            let values = stored.objects(new.predicate).map(|object| Triple { object, ..new });
            let mut older = values.filter(|&old| {
                !statements.contains(old) && language_in(last, old.object) == Some(language)
            });
            if labels.contains(&new.predicate)
                || new.predicate == XL_PREF_LABEL
                || defining == Some(new.predicate)
            {
                older.for_each(|old| release.remove_value(dictionary, old));
            } else if language.is_some()
                && !synonyms.contains(&new.predicate)
                && !last.contains(new)
                && older.next().is_some()
            {
                beside_older.push(new);
            }
        }
    }
    let graph = release.finish().union(&file.finish());
    Added {
        graph: scope.without_abandoned_resources(dictionary, last, graph),
        own_headers,
        beside_older,
        unknown_terms,
    }
}
