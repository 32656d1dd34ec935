//! Finds which of the terms that a data file uses have changed since a day, and which will be deprecated.

use super::report::{AnnouncedTerm, ChangedTerm, ShownTerm};
use super::reporter::Reporter;
use crate::date::Date;
use crate::error::Result;
use crate::model::term_table::TermNumber;
use crate::model::{Contents, Part};
use crate::rdf::Graph;
use crate::registry::browse::{meaning, timeline};
use crate::registry::lookup::announcements;

impl Reporter<'_> {
    /// Finds which terms have changed, among those that a data file uses (`used`) from one list. Each comes with the
    /// day since which that counts. A term is added to `in_meaning` if its meaning has changed. It is added to
    /// `otherwise` if only such things as its examples or synonyms have changed.
    pub fn changes_since(
        &mut self,
        list: usize,
        used: &[(TermNumber, Date)],
        in_meaning: &mut Vec<ChangedTerm>,
        otherwise: &mut Vec<ShownTerm>,
    ) -> Result<()> {
        let vocabulary = &self.terms.vocabularies[list];
        let now = vocabulary.newest();
        let first = vocabulary.releases[0].date;
        if used.iter().any(|&(_, day)| first > day) {
            self.uses.notes.push(format!(
                "The first release of {} is of {first}, so earlier changes are not known.",
                vocabulary.name()
            ));
        }
        for &(term, since) in used {
            let iri = &self.terms.table.term(term).iri;
            let snapshot = &mut self.snapshot;
            let id = snapshot.dictionary_mut().intern_iri(iri);
            let then = meaning::release_seen(snapshot, vocabulary, id, since)?;
            let changes = meaning::changes(snapshot, vocabulary, id, then)?;
            if !changes.is_empty() {
                let count = self.uses.terms[&term].occurrences.count;
                in_meaning.push(ChangedTerm { term: self.show(iri)?, count, since, changes });
                continue;
            }
            let [before, after] = [then, now].map(|release| {
                snapshot.description(&vocabulary.layers(release, &[Part::Plain]), id)
            });
            let descriptions = [Graph::from(before?), Graph::from(after?)];
            let scope = now.scope(snapshot.dictionary_mut());
            let dictionary = snapshot.dictionary();
            let [before, after] = descriptions
                .map(|graph| Contents::of(dictionary, &graph).content(dictionary, &scope, id));
            if before != after
                && !timeline::edits(snapshot, vocabulary, now, now, id, [&before, &after], &[])?
                    .is_empty()
            {
                otherwise.push(self.show(iri)?);
            }
        }
        Ok(())
    }

    /// Returns those of the `used` terms of a list whose deprecation is announced.
    pub fn announced(&mut self, list: usize, used: &[TermNumber]) -> Result<Vec<AnnouncedTerm>> {
        let vocabulary = &self.terms.vocabularies[list];
        let days = announcements::days(&mut self.snapshot, vocabulary, vocabulary.newest())?;
        let mut announced = Vec::new();
        for term in used {
            let iri = &self.terms.table.term(*term).iri;
            if let Some(&deprecate_on) = days.get(iri) {
                let occurrences = &self.uses.terms[term].occurrences;
                let count = occurrences.count;
                let first_place = occurrences.first.clone();
                announced.push(AnnouncedTerm {
                    term: self.show(iri)?,
                    count,
                    first_place,
                    deprecate_on,
                });
            }
        }
        Ok(announced)
    }
}
