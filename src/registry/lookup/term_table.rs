//! Reads a [`TermTable`] from the registry, and finds when terms went out of use.
//!
//! As on a term's page, a replacement may be stated by the list of the old term or by the list of
//! the new term. What a third list says does not count.

use super::describe;
use crate::date::Date;
use crate::error::Result;
use crate::model::succession::Identifiers;
use crate::model::term_table::{KnownList, Standing, TermNumber, TermTable};
use crate::model::{Part, View};
use crate::rdf::well_known::*;
use crate::rdf::{Graph, Id, IdSet, Iri};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::text::collapse_whitespace;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

const PROPERTY_CLASSES: [&str; 3] = [
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#Property",
    "http://www.w3.org/2002/07/owl#DatatypeProperty",
    "http://www.w3.org/2002/07/owl#ObjectProperty",
];

/// The registry's terms on a day, with the vocabularies that they come from.
pub struct TermsOnDay {
    pub table: TermTable,
    /// The vocabulary for each entry of `table.lists`, in the same order.
    pub vocabularies: Vec<Arc<Vocabulary>>,
    pub day: Option<Date>,
}

impl TermsOnDay {
    pub fn read(snapshot: &mut RegistrySnapshot, day: Option<Date>) -> Result<Self> {
        let mut vocabularies = snapshot.lists_that_speak_for_terms();
        vocabularies.retain(|list| !list.until(day).is_empty());
        let mut table = TermTable::default();
        for (position, list) in vocabularies.iter().enumerate() {
            let settings = list.settings();
            let succeeds_it =
                |new: &Arc<Vocabulary>| new.settings().succeeds.as_ref() == Some(&settings.name);
            table.lists.push(KnownList {
                name: list.name().to_owned(),
                namespace: settings.namespace.clone(),
                is_complete: settings.kind.defines_terms(),
                moved_to: vocabularies.iter().position(succeeds_it),
            });
            let deprecated = deprecated_in(snapshot, list, list.at(day)?)?;
            let properties = properties_in(snapshot, list, list.at(day)?)?;
            for term in terms_in(snapshot, list, list.at(day)?)? {
                let standing =
                    if deprecated.contains(&term) { Standing::Deprecated } else { Standing::InUse };
                let added = table.add(position, snapshot.dictionary().text(term), standing);
                table.term_mut(added).is_property |= properties.contains(&term);
            }
        }
        let mut terms = Self { table, vocabularies, day };
        for list in 0..terms.vocabularies.len() {
            terms.add_links(snapshot, list)?;
        }
        Ok(terms)
    }

    fn add_links(&mut self, snapshot: &mut RegistrySnapshot, list: usize) -> Result<()> {
        let vocabulary = &self.vocabularies[list];
        let table = &mut self.table;
        let release = vocabulary.at(self.day)?;
        let is_own =
            |table: &TermTable, iri: &str| table.find(iri).filter(|&t| table.term(t).list == list);
        for (old, new) in replacements_in(snapshot, vocabulary, release)? {
            let is_an_old_name = table.lists[list].is_complete
                && table.lists[list]
                    .namespace
                    .name_of(&old)
                    .is_some_and(|name| !name.contains('/'))
                && !vocabulary.settings().looks_like_a_version(&old);
            let has_own_successor = is_own(table, &new).is_some();
            let old = match table.find(&old) {
                Some(old) if has_own_successor || table.term(old).list == list => old,
                None if has_own_successor && is_an_old_name => {
                    table.add(list, &old, Standing::Merged)
                }
                _ => continue,
            };
            insert_in_order(&mut table.term_mut(old).successors, new);
        }
        for (term, suggested) in links_in(snapshot, vocabulary, release, CONSIDER)? {
            if let Some(term) = is_own(table, &term) {
                insert_in_order(&mut table.term_mut(term).suggestions, suggested);
            }
        }
        Ok(())
    }

    /// Returns the indices in `table.lists` of the lists that have a vocabulary's terms. That is
    /// the vocabulary itself, or its lender if it borrows, or its lists if it is a group.
    pub fn lists_of(&self, snapshot: &RegistrySnapshot, vocabulary: &Vocabulary) -> Vec<usize> {
        let lists = snapshot.lists_in(vocabulary, self.day).into_iter();
        let lists = lists.map(|list| snapshot.lender_of(list.settings()).unwrap_or(list));
        let names = FxHashSet::from_iter(lists.map(|list| list.name().to_owned()));
        let positions = 0..self.table.lists.len();
        positions.filter(|&at| names.contains(&self.table.lists[at].name)).collect()
    }

    /// Returns the label that a term had on the day, in its vocabulary's language and on one line.
    pub fn label(&self, snapshot: &mut RegistrySnapshot, iri: &str) -> Result<Option<String>> {
        let Some(term) = self.table.find(iri) else { return Ok(None) };
        let list = &self.vocabularies[self.table.term(term).list];
        let id = snapshot.dictionary_mut().intern_iri(iri);
        let languages = [list.settings().language.as_str()];
        let label = describe::label(snapshot, list, list.at(self.day)?, id, &languages)?;
        Ok(label.map(|label| collapse_whitespace(snapshot.dictionary().text(label))))
    }

    /// For each release of a list up to `self.day`, finds the terms that were deprecated or had
    /// been merged into another term. `list` is an index into `self.vocabularies`.
    pub fn retirements(&self, snapshot: &mut RegistrySnapshot, list: usize) -> Result<Retirements> {
        let vocabulary = &self.vocabularies[list];
        let table = &self.table;
        let is_merged = |&term: &TermNumber| table.term(term).standing == Standing::Merged;
        let has_merged = table.terms().any(|(term, known)| known.list == list && is_merged(&term));
        let mut by_release = Vec::new();
        for release in vocabulary.until(self.day) {
            let deprecated = deprecated_in(snapshot, vocabulary, release)?.into_iter();
            let deprecated = deprecated.map(|term| snapshot.dictionary().text(term));
            let mut retired = FxHashSet::from_iter(deprecated.filter_map(|iri| table.find(iri)));
            if has_merged {
                let replaced = replacements_in(snapshot, vocabulary, release)?;
                let replaced = replaced.iter().filter_map(|(old, _)| table.find(old));
                retired.extend(replaced.filter(is_merged));
            }
            by_release.push((release.date, retired));
        }
        Ok(Retirements(by_release))
    }

    /// Returns the day on which each term of some lists went out of use. `lists` holds indices into
    /// `self.vocabularies`.
    pub fn days_of_deprecation(
        &self,
        snapshot: &mut RegistrySnapshot,
        lists: &[usize],
    ) -> Result<FxHashMap<TermNumber, Date>> {
        let mut days = FxHashMap::default();
        for &list in lists {
            let retirements = self.retirements(snapshot, list)?;
            let own = self.table.terms().filter(|(_, known)| known.list == list);
            days.extend(own.filter_map(|(term, _)| Some((term, retirements.since(term)?))));
        }
        Ok(days)
    }
}

/// The date of each release of a list, oldest first, with the terms that were deprecated in that
/// release or had been merged into another term.
pub struct Retirements(pub Vec<(Date, FxHashSet<TermNumber>)>);

impl Retirements {
    /// Returns the date of the release since which a term has been continuously deprecated, or
    /// merged into another term. Returns `None` if the term is in use.
    pub fn since(&self, term: TermNumber) -> Option<Date> {
        let run = self.0.iter().rev().take_while(|(_, retired)| retired.contains(&term));
        run.last().map(|&(date, _)| date)
    }
}

fn insert_in_order(iris: &mut Vec<Iri>, iri: Iri) {
    if let Err(position) = iris.binary_search(&iri) {
        iris.insert(position, iri);
    }
}

fn terms_in(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    release: &Release,
) -> Result<Vec<Id>> {
    let scope = release.scope(snapshot.dictionary_mut());
    if scope.settings.kind.borrows() || list.last_imported().is_some() {
        let plain = snapshot.load_part(list, Some(release), Part::Plain)?;
        return Ok(scope.inventory(snapshot.dictionary(), &plain).terms);
    }
    // In a list that neither borrows nor was imported, each term has a version, and so the registry
    // has derived a `dcterms:modified` date for it. Reading only those dates avoids loading the
    // terms' texts.
    let links = list.layers(release, &[Part::Links]);
    let dated = snapshot.matching(&links, [None, Some(MODIFIED), None])?;
    let subjects = dated.iter().map(|triple| triple.subject);
    Ok(subjects.filter(|&id| scope.covers(snapshot.dictionary(), id)).collect())
}

fn deprecated_in(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    release: &Release,
) -> Result<IdSet> {
    let current = list.view(release, View::Current);
    let marks = snapshot.matching(&current, [None, Some(DEPRECATED), Some(TRUE)])?;
    Ok(marks.iter().map(|mark| mark.subject).collect())
}

fn properties_in(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    release: &Release,
) -> Result<IdSet> {
    let plain = list.layers(release, &[Part::Plain]);
    let mut properties = IdSet::default();
    for class in PROPERTY_CLASSES {
        let class = snapshot.dictionary_mut().intern_iri(class);
        let typed = snapshot.matching(&plain, [None, Some(TYPE), Some(class)])?;
        properties.extend(typed.iter().map(|triple| triple.subject));
    }
    Ok(properties)
}

/// Returns each replacement that a release states, as the old IRI and the new one.
fn replacements_in(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    release: &Release,
) -> Result<Vec<(Iri, Iri)>> {
    let mut backwards = links_in(snapshot, list, release, REPLACES)?;
    if release.details.settings.edition.reads_obo_successors() {
        backwards.extend(links_in(snapshot, list, release, ALTERNATIVE_ID)?);
    }
    let mut pairs = links_in(snapshot, list, release, IS_REPLACED_BY)?;
    pairs.extend(backwards.into_iter().map(|(new, old)| (old, new)));
    pairs.retain(|(old, new)| old != new);
    Ok(pairs)
}

/// Returns the subject and the value of each of a release's statements that have this property. A
/// literal that holds an id, such as `PATO:0000001`, is read as the IRI that the id stands for.
/// That is always done for `oboInOwl:consider`. For other properties, it is done only if the
/// release's edition allows a successor to be named in a literal.
fn links_in(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    release: &Release,
    property: Id,
) -> Result<Vec<(Iri, Iri)>> {
    let current = list.view(release, View::Current);
    let links = snapshot.matching(&current, [None, Some(property), None])?;
    let scope = release.scope(snapshot.dictionary_mut());
    let reads_literals = property == CONSIDER || scope.settings.edition.reads_obo_successors();
    let dictionary = snapshot.dictionary();
    let ids = Identifiers::new(dictionary, &scope, &release.details.prefixes, &Graph::default());
    let value = |id| match dictionary.literal(id) {
        Some(literal) => ids.iri_of(literal.value().trim()).filter(|_| reads_literals),
        None => dictionary.is_iri(id).then(|| dictionary.iri(id)),
    };
    let links = links.iter().filter(|link| dictionary.is_iri(link.subject));
    Ok(links.filter_map(|link| Some((dictionary.iri(link.subject), value(link.object)?))).collect())
}
