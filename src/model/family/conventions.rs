//! Infers the conventions of an imported list: which properties and languages it gives its terms
//! but leaves out of their versions, and how it dates a deprecation.

use super::shares::Statements;
use crate::date::Date;
use crate::model::labels::TextKind;
use crate::model::{Chains, Role, Scope};
use crate::rdf::well_known::{ISSUED, MODIFIED};
use crate::rdf::{Description, Dictionary, Graph, Id, IdMap, IdSet, Triple};
use crate::settings::{RuleLevel, Settings};
use std::collections::BTreeSet;

/// A list's terms, each with its newest version.
struct Terms<'a> {
    dictionary: &'a Dictionary,
    scope: Scope<'a>,
    graph: &'a Graph,
    newest: &'a IdMap<Id>,
}

/// Infers what an imported list leaves out of its versions and how it dates deprecations, and
/// records that in `settings`. Returns the list's graph, and the statements that [cannot be kept in
/// it](Terms::strays).
pub fn infer(
    dictionary: &mut Dictionary,
    settings: &mut Settings,
    statements: Statements,
) -> (Graph, Vec<Triple>) {
    let certain = Graph::from(statements.certain);
    let asides = Graph::from(statements.asides);
    let graph = certain.union(&asides);
    if !settings.kind.defines_terms() {
        return (graph, Vec::new());
    }
    let scope = Scope::new(settings, dictionary);
    let chains = Chains::read(dictionary, &graph);
    let list = scope.list;
    let terms = scope.inventory(dictionary, &graph).terms.into_iter();
    let newest = &terms.filter_map(|term| Some((term, chains.newest(term)?.iri))).collect();
    let terms = Terms { dictionary, scope, graph: &graph, newest };
    let properties = terms.unversioned_properties(&asides);
    let languages = terms.versioned_languages();
    let dates_deprecations = terms.dates_deprecations();
    settings.content.unversioned_properties = properties;
    settings.content.versioned_languages = languages;
    if dates_deprecations {
        settings.rules.insert("modified".to_owned(), RuleLevel::Off);
    }

    let terms =
        Terms { dictionary, scope: Scope::with_list(settings, list), graph: &graph, newest };
    let strays = terms.strays(&asides.minus(&certain));
    (graph.minus(&strays.clone().into()), strays)
}

impl Terms<'_> {
    fn content(&self, subject: Id) -> impl Iterator<Item = Triple> {
        let is_content = |&t: &Triple| {
            self.scope.role(self.dictionary, t) == Role::Content
                && !self.scope.is_link_to_list(self.dictionary, t)
        };
        self.graph.about(subject).iter().filter(is_content)
    }

    /// Returns the properties that the list seems to keep out of its versions on purpose.
    ///
    /// A property counts if at least two of the terms that have it, and at least three in four of
    /// them, lack it in their newest version. It also counts if a statement in `asides` uses it to
    /// link a term to an IRI, and the term's newest version lacks that link. The
    /// [asides](Statements::asides) come from supplementary files, such as files of translations or
    /// cross-references.
    fn unversioned_properties(&self, asides: &Graph) -> Vec<String> {
        let mut having = IdMap::<usize>::default();
        let mut lacking = IdMap::<usize>::default();
        for (&term, &version) in self.newest {
            if self.content(version).next().is_none() {
                continue;
            }
            for property in self.content(term).map(|triple| triple.predicate).collect::<IdSet>() {
                *having.entry(property).or_default() += 1;
                *lacking.entry(property).or_default() +=
                    usize::from(self.graph.about(version).object(property).is_none());
            }
        }
        // Labels, definitions and the properties of the W3C's vocabularies are never taken to be
        // left out of versions on purpose. A version that lacks one which its term has is faulty,
        // and the rules should report it.
        let texts = [TextKind::Label, TextKind::Definition]
            .map(|kind| kind.properties(self.dictionary, self.scope.settings))
            .concat();
        let is_essential = |property| {
            self.dictionary.is_in(property, "http://www.w3.org/") || texts.contains(&property)
        };
        let is_cross_reference =
            |t: &Triple| self.dictionary.is_iri(t.object) && self.is_not_in_version(*t);
        let cross_references: IdSet =
            asides.iter().filter(is_cross_reference).map(|triple| triple.predicate).collect();
        let is_convention = |&(property, count): &(Id, usize)| {
            (count > 1 && count * 4 >= having[&property] * 3
                || cross_references.contains(&property))
                && !is_essential(property)
        };
        let properties: BTreeSet<&str> = lacking
            .into_iter()
            .filter(is_convention)
            .map(|(property, _)| self.dictionary.text(property))
            .collect();
        properties.into_iter().map(str::to_owned).collect()
    }

    /// Returns the languages that the terms' newest versions use, if the terms themselves also have
    /// text in other languages. Otherwise returns an empty `Vec`, which means that versions record
    /// text in every language.
    fn versioned_languages(&self) -> Vec<String> {
        let languages = |subjects: Vec<&Id>| -> BTreeSet<String> {
            let values = subjects.into_iter().flat_map(|&subject| self.content(subject));
            values
                .filter_map(|triple| Some(self.dictionary.language(triple.object)?.to_lowercase()))
                .collect()
        };
        let of_terms = languages(self.newest.keys().collect());
        let of_versions = languages(self.newest.values().collect());
        if of_terms.is_subset(&of_versions) {
            Vec::new()
        } else {
            of_versions.into_iter().collect()
        }
    }

    /// Whether deprecated terms give the day of their deprecation as `dcterms:modified`.
    fn dates_deprecations(&self) -> bool {
        let day = |subject, property| {
            Date::of_literal(self.dictionary, self.graph.about(subject).object(property)?)
        };
        self.newest.iter().any(|(&term, &version)| {
            self.scope.is_deprecated(self.dictionary, self.graph.about(term))
                && day(term, MODIFIED) > day(version, ISSUED)
        })
    }

    /// Whether a statement is about a term whose newest version lacks that statement.
    fn is_not_in_version(&self, triple: Triple) -> bool {
        self.newest
            .get(&triple.subject)
            .is_some_and(|&version| !self.graph.about(version).has(triple.predicate, triple.object))
    }

    /// Returns the statements that must be left out of the imported list. There are two kinds. The
    /// first are those of `asides` (statements from supplementary files, such as translations) that
    /// would make a term differ from its newest version. The second are about an IRI in the
    /// namespace that has only statements which versions do not record. Keeping those would turn
    /// the IRI into a term.
    fn strays(&self, asides: &Graph) -> Vec<Triple> {
        let role = |triple| self.scope.role(self.dictionary, triple);
        // If an IRI in the namespace has only statements that versions do not record, it is
        // probably a misspelling in a file of cross-references. It must not become a term.
        let is_only_cross_referenced = |&(subject, about): &(Id, Description<'_>)| {
            self.scope.covers(self.dictionary, subject)
                && about.iter().all(|triple| role(triple) == Role::Unversioned)
        };
        let misspelt = self
            .graph
            .descriptions()
            .filter(is_only_cross_referenced)
            .flat_map(|(_, about)| about.iter());
        asides
            .iter()
            .filter(|&triple| role(triple) == Role::Content && self.is_not_in_version(triple))
            .chain(misspelt)
            .collect()
    }
}
