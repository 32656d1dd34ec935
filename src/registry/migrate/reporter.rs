//! Turns the counts of how a data file uses terms into a migration report, by adding what the
//! registry knows about each term.

use super::mapping_days::MappingDays;
use super::report::{DeprecatedTerm, MigrationReport, ShownTerm, UnknownTerm};
use crate::data_files::{Obstacle, Occurrences, Outcome, Recogniser, Uses};
use crate::date::Date;
use crate::error::Result;
use crate::model::term_table::TermNumber;
use crate::rdf::Iri;
use crate::registry::RegistrySnapshot;
use crate::registry::lookup::resolve;
use crate::registry::lookup::term_table::{Retirements, TermsOnDay};
use crate::sorting::SharedSort;
use crate::text::{counted, nearest};
use std::collections::BTreeMap;

/// For each name in a data file that is not a term, the report suggests terms with similar names.
/// It stops suggesting once it has compared this many pairs of names.
const MOST_COMPARISONS: usize = 2_000_000;

pub(super) struct Reporter<'a> {
    pub snapshot: RegistrySnapshot,
    pub terms: &'a TermsOnDay,
    pub uses: Uses<'a>,
}

impl Reporter<'_> {
    pub fn report(
        mut self,
        file: String,
        outcome: Outcome,
        since: Option<Date>,
        mapping_days: &MappingDays,
    ) -> Result<MigrationReport> {
        let table = &self.terms.table;
        let mut used = Vec::from_iter(self.uses.terms.keys().copied());
        used.shared_sort_by_key(|term| self.uses.terms[term].occurrences.order);
        let mut by_list = BTreeMap::<usize, Vec<TermNumber>>::new();
        for &term in &used {
            by_list.entry(table.term(term).list).or_default().push(term);
        }

        let mut vocabularies = Vec::new();
        let mut deprecated = Vec::new();
        let mut announced = Vec::new();
        let mut changed = Vec::new();
        let mut changed_otherwise = Vec::new();
        for (&list, used) in &by_list {
            let retirements = self.terms.retirements(&mut self.snapshot, list)?;
            vocabularies.push(self.fit(list, used, &retirements)?);
            for &term in used.iter().filter(|&&term| !table.is_in_use(term)) {
                deprecated.push(self.deprecated(term, &retirements)?);
            }
            announced.extend(self.announced(list, used)?);
            let dated = Vec::from_iter(
                used.iter().filter_map(|&term| Some((term, mapping_days.of(term, since)?))),
            );
            self.changes_since(list, &dated, &mut changed, &mut changed_otherwise)?;
        }
        let unknown = self.unknown()?;
        let replaced = self.uses.replaced();
        let counts =
            deprecated.iter().map(|term| term.count).chain(unknown.iter().map(|term| term.count));
        let left = counts.sum::<usize>() + self.uses.uses_of_more_unknown - replaced;
        self.add_notes();
        Ok(MigrationReport {
            file,
            format: outcome.format,
            vocabularies,
            bare_names: self.uses.bare_names,
            deprecated,
            unknown,
            announced,
            since,
            has_mapping_dates: mapping_days.has_any(),
            changed,
            changed_otherwise,
            notes: self.uses.notes,
            replaced,
            left,
            cannot_rewrite: outcome.refusal,
        })
    }

    pub fn show(&mut self, iri: &Iri) -> Result<ShownTerm> {
        ShownTerm::of(&mut self.snapshot, self.terms, self.uses.recogniser, iri)
    }

    fn show_all<'i>(&mut self, iris: impl IntoIterator<Item = &'i Iri>) -> Result<Vec<ShownTerm>> {
        iris.into_iter().map(|iri| self.show(iri)).collect()
    }

    fn deprecated(
        &mut self,
        term: TermNumber,
        retirements: &Retirements,
    ) -> Result<DeprecatedTerm> {
        let table = &self.terms.table;
        let deprecated_on = retirements.since(term);
        let (ends, dead_ends) = table.follow_successors(term);
        let successors = self.show_all(ends)?;
        let shown = self.show(&table.term(term).iri)?;
        let suggestions = self.show_all(&table.term(term).suggestions)?;
        if let ([only], [other, ..]) = (&successors[..], &dead_ends[..]) {
            self.uses.notes.push(format!(
                "{} also gave way to {}, which is now deprecated and has no successor. Check that {} fits all of its uses.",
                shown.id,
                self.uses.recogniser.short_form(other),
                only.id
            ));
        }
        let uses = &self.uses.terms[&term];
        Ok(DeprecatedTerm {
            term: shown,
            count: uses.occurrences.count,
            first_place: uses.occurrences.first.clone(),
            deprecated_on,
            in_first_release: deprecated_on == retirements.0.first().map(|&(day, _)| day),
            replaced: uses.replaced(),
            left_because: match successors.len() {
                0 => Some(Obstacle::NoSuccessor),
                1 => uses.obstacle,
                _ => Some(Obstacle::SeveralSuccessors),
            },
            successors,
            suggestions,
        })
    }

    fn unknown(&mut self) -> Result<Vec<UnknownTerm>> {
        let table = &self.terms.table;
        let mut found = Vec::from_iter(std::mem::take(&mut self.uses.unknown));
        found.shared_sort_by_key(|(_, occurrences)| occurrences.order);
        let mut unknown = Vec::new();
        let mut comparisons = 0;
        let mut names = BTreeMap::new();
        for ((list, name), Occurrences { count, first, .. }) in found {
            let namespace = &table.lists[list].namespace;
            // A namespace also has IRIs that are not terms, such as that of the ontology itself or
            // of a label. Those are not reported as unknown.
            if resolve::resource_of(&mut self.snapshot, &namespace.term(&name))?.is_some() {
                continue;
            }
            let names: &Vec<&str> = names.entry(list).or_insert_with(|| {
                let own = table.terms().filter(|(_, known)| known.list == list);
                own.map(|(term, _)| table.name(term)).collect()
            });
            let near = if comparisons < MOST_COMPARISONS {
                nearest(&name, names.iter().copied())
            } else {
                Vec::new()
            };
            comparisons += names.len();
            let near =
                self.show_all(&Vec::from_iter(near.iter().map(|name| namespace.term(name))))?;
            let vocabulary = table.lists[list].name.clone();
            unknown.push(UnknownTerm { vocabulary, name, count, first_place: first, near });
        }
        Ok(unknown)
    }

    fn add_notes(&mut self) {
        let table = &self.terms.table;
        let uses = &mut self.uses;
        if uses.uses_of_more_unknown > 0 {
            let more = counted(uses.uses_of_more_unknown, "more use");
            uses.notes.push(format!("The file has {more} of unknown names than are listed."));
        }
        for list in (0..table.lists.len()).filter(|list| uses.with_other_scheme.contains(list)) {
            let name = &table.lists[list].name;
            let namespace = &table.lists[list].namespace;
            let other = if namespace.starts_with("https") { "http" } else { "https" };
            uses.notes.push(format!(
                "The file writes IRIs of {name} with {other}, but its namespace is {namespace}. They were checked as the same terms, and keep their {other}."
            ));
        }
        let mut in_sentences = Vec::from_iter(&uses.in_sentences);
        in_sentences.shared_sort_by_key(|(_, occurrences)| occurrences.order);
        for (&term, Occurrences { count, first, .. }) in in_sentences {
            let first = Some(first.to_string()).filter(|place| !place.is_empty());
            let first = first.map(|place| format!(", first at {place}")).unwrap_or_default();
            uses.notes.push(format!(
                "The deprecated term {} is mentioned in text in {}{first}. Such text is never changed.",
                uses.recogniser.short_form(&table.term(term).iri),
                counted(*count, "place"),
            ));
        }
    }
}

impl ShownTerm {
    pub(in crate::registry) fn of(
        snapshot: &mut RegistrySnapshot,
        terms: &TermsOnDay,
        recogniser: &Recogniser<'_>,
        iri: &Iri,
    ) -> Result<Self> {
        let table = &terms.table;
        Ok(Self {
            iri: iri.clone(),
            id: recogniser.short_form(iri),
            label: terms.label(snapshot, iri)?,
            vocabulary: table.find(iri).map(|term| table.lists[table.term(term).list].name.clone()),
        })
    }
}
