//! Gathers what a changelog says about one release.

use super::entries::{Entries, ReviewedList};
use crate::change::review::SubjectChange;
use crate::error::Result;
use crate::registry::export::changes;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::text::counted;
use std::sync::Arc;

/// One release's part of a changelog.
pub struct Section<'a> {
    pub release: &'a Release,
    /// Sentences about the release as a whole, in plain text.
    pub remarks: Vec<String>,
    pub entries: Entries,
}

impl<'a> Section<'a> {
    pub fn of(
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Vocabulary,
        release: &'a Release,
    ) -> Result<Self> {
        let mut section = Self { release, remarks: Vec::new(), entries: Entries::default() };
        match vocabulary.before(release.date) {
            Some(previous) => section.add_changes(snapshot, vocabulary, previous)?,
            None => section.add_beginning(snapshot, vocabulary),
        }
        if let Some(successor) = &release.details.succeeded_by {
            section.add_move(snapshot, vocabulary, successor.as_str());
        }
        Ok(section)
    }

    /// Sums up a vocabulary's first release, whose terms are too many to be of use as a list.
    fn add_beginning(&mut self, snapshot: &RegistrySnapshot, vocabulary: &Vocabulary) {
        let (in_use, deprecated) = snapshot.count_terms(vocabulary, Some(self.release.date));
        let mut terms = format!("{} in use", counted(in_use, "term"));
        if deprecated > 0 {
            terms.push_str(&format!(" and {deprecated} deprecated"));
        }
        self.remarks.push(format!("This is the first release. It has {terms}."));

        let parts = snapshot.parts_of(vocabulary, Some(self.release.date));
        if !parts.is_empty() {
            let names = Vec::from_iter(parts.iter().map(|part| part.name()));
            self.remarks.push(format!("It is made up of {}.", names.join(", ")));
        }
        if let Some(old) = snapshot.predecessor(vocabulary) {
            self.remarks.push(format!(
                "It continues {}, whose terms were in {} and whose changelog has the earlier releases.",
                old.name(),
                old.settings().namespace
            ));
        }
    }

    fn add_changes(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Vocabulary,
        previous: &Release,
    ) -> Result<()> {
        let date = self.release.date;
        let review = changes::review(snapshot, vocabulary.interval(None, Some(date)))?;
        let lists_before = snapshot.with_all_parts(vocabulary, Some(previous.date));
        let lists_after = snapshot.with_all_parts(vocabulary, Some(date));
        let subjects_of = |list: &Vocabulary| -> Vec<&SubjectChange> {
            let is_in_list = |subject: &&SubjectChange| {
                subject.part.as_deref().unwrap_or(vocabulary.name()) == list.name()
            };
            review.subjects.iter().filter(is_in_list).collect()
        };
        for list in &lists_after {
            if !includes(&lists_before, list) {
                let (in_use, _) = snapshot.count_terms(list, Some(date));
                let terms = counted(in_use, "term");
                self.remarks.push(format!("It now includes {}, with {terms} in use.", list.name()));
                continue;
            }
            let subjects = subjects_of(list);
            if !subjects.is_empty() {
                let reviewed = ReviewedList::load(snapshot, list, previous.date, date)?;
                self.entries.add(snapshot, &reviewed, &subjects)?;
            }
        }
        for list in lists_before.iter().filter(|list| !includes(&lists_after, list)) {
            self.remarks.push(format!("It no longer includes {}.", list.name()));
            let mut terms = subjects_of(list);
            terms.retain(|subject| subject.is_term);
            let reviewed = ReviewedList::load(snapshot, list, previous.date, previous.date)?;
            self.entries.add(snapshot, &reviewed, &terms)?;
        }
        Ok(())
    }

    /// Says that the vocabulary's namespace has moved. One sentence takes the place of the entries
    /// for all the terms that are replaced by a term of the same name.
    fn add_move(&mut self, snapshot: &RegistrySnapshot, old: &Vocabulary, successor: &str) {
        let Some(new) = snapshot.find_vocabulary(successor) else { return };
        let old_namespace = &old.settings().namespace;
        let new_namespace = &new.settings().namespace;
        let deprecated = &mut self.entries.deprecated;
        let count_before = deprecated.len();
        deprecated.retain(|entry| {
            let name = old_namespace.name_of(&entry.term.iri).unwrap_or_default();
            let namesake = new_namespace.term(name);
            entry.successors.iter().all(|successor| successor.iri != namesake.as_str())
        });
        let moved = counted(count_before - deprecated.len(), "term");
        self.remarks.push(format!(
            "The vocabulary has moved to {new_namespace} and continues as {successor}. All the \
             terms here are deprecated. For {moved}, the successor has the same name in the new \
             namespace."
        ));
    }
}

fn includes(lists: &[Arc<Vocabulary>], list: &Vocabulary) -> bool {
    lists.iter().any(|other| other.name() == list.name())
}
