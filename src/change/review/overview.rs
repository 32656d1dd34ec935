//! Sums up a review by kind of change and by property, and divides it into pages.

use super::{Review, SubjectChange, Transition};
use crate::sorting::SharedSort;
use rustc_hash::FxHashMap;

/// Roughly how many bytes of a web page the subjects on one page may take.
const PAGE_BYTES: usize = 300_000;

/// The most edits of one subject that a page shows.
const MOST_EDITS: usize = 200;

/// How much a change matters to a vocabulary's users. Those that matter most come first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ChangeKind {
    Removed,
    Deprecated,
    Reinstated,
    /// The label, the definition, the parents or the logic of a term have changed.
    Meaning,
    Added,
    Detail,
    Updated,
    /// The subject is no term.
    Other,
}

impl ChangeKind {
    pub const ALL: [Self; 8] = [
        Self::Removed,
        Self::Deprecated,
        Self::Reinstated,
        Self::Meaning,
        Self::Added,
        Self::Detail,
        Self::Updated,
        Self::Other,
    ];
    pub const NAMES: [&str; 8] =
        ["removed", "deprecated", "reinstated", "meaning", "added", "detail", "updated", "other"];

    fn of(subject: &SubjectChange) -> Self {
        match subject.transition {
            _ if !subject.is_term => Self::Other,
            Transition::Removed => Self::Removed,
            Transition::Deprecated => Self::Deprecated,
            _ if subject.also == Some(Transition::Deprecated) => Self::Deprecated,
            Transition::Reinstated => Self::Reinstated,
            Transition::Added => Self::Added,
            Transition::Changed if subject.changes_meaning => Self::Meaning,
            Transition::Changed => Self::Detail,
            Transition::Updated => Self::Updated,
        }
    }

    /// Whether the subject is a term before and after, and is neither deprecated nor reinstated.
    pub fn is_of_a_lasting_term(self) -> bool {
        matches!(self, Self::Meaning | Self::Detail | Self::Updated)
    }

    /// Returns the word for this kind in an address.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// Which of a review's subjects a reader wants to see. The default is all.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ChangeFilter {
    pub kind: Option<ChangeKind>,
    /// The heading of a property, such as "Cross-references".
    pub property: Option<String>,
}

/// How many of the terms that were there before have changed in one property.
pub struct PropertyCount<'a> {
    pub heading: &'a str,
    pub terms: usize,
    /// How many of those have changed in nothing else.
    pub alone: usize,
}

impl SubjectChange {
    pub fn kind(&self) -> ChangeKind {
        ChangeKind::of(self)
    }

    /// Returns the headings of the properties in which a term that stays has changed.
    fn changed_properties(&self) -> Vec<&str> {
        if !self.kind().is_of_a_lasting_term() {
            return Vec::new();
        }
        let mut headings = Vec::from_iter(
            self.edits.iter().flat_map(|edit| &*edit.prose.topics).map(String::as_str),
        );
        headings.sort_unstable();
        headings.dedup();
        headings
    }

    /// Returns the edits that a page has room for.
    pub fn shown_edits(&self) -> &[super::StatementEdit] {
        &self.edits[..self.edits.len().min(MOST_EDITS)]
    }

    /// Estimates how many bytes of a page the subject takes with its edits.
    fn bytes_with_edits(&self) -> usize {
        let texts = self.shown_edits().iter().flat_map(|edit| [&edit.prose.old, &edit.prose.new]);
        let edits: usize = texts.flatten().map(|text| 200 + text.len()).sum();
        // A page of very many small changes would be as hard to read as a large one.
        (self.bytes_of_heading() + edits).max(PAGE_BYTES / 200)
    }

    fn bytes_of_heading(&self) -> usize {
        200 + 2 * self.iri.len() + self.label.as_ref().map_or(0, String::len)
    }
}

impl Review {
    /// Counts the subjects of each kind of change that occurs.
    pub fn by_kind(&self) -> Vec<(ChangeKind, usize)> {
        let count = |kind| self.subjects.iter().filter(|subject| subject.kind() == kind).count();
        let counts = ChangeKind::ALL.into_iter().map(|kind| (kind, count(kind)));
        counts.filter(|&(_, count)| count > 0).collect()
    }

    /// Counts the changed terms by property, the commonest first.
    pub fn by_property(&self) -> Vec<PropertyCount<'_>> {
        let mut counts = FxHashMap::<&str, PropertyCount<'_>>::default();
        for headings in self.subjects.iter().map(SubjectChange::changed_properties) {
            for &heading in &headings {
                let count =
                    counts.entry(heading).or_insert(PropertyCount { heading, terms: 0, alone: 0 });
                count.terms += 1;
                count.alone += usize::from(headings.len() == 1);
            }
        }
        let mut counts = Vec::from_iter(counts.into_values());
        counts.shared_sort_by_key(|count| (std::cmp::Reverse(count.terms), count.heading));
        counts
    }

    /// Divides the subjects that pass a `filter` into pages, with the changes that matter most first.
    /// There is always a first page.
    pub fn pages(&self, filter: &ChangeFilter) -> Vec<Vec<&SubjectChange>> {
        let passes = |subject: &&SubjectChange| {
            let has = |heading: &String| subject.changed_properties().contains(&heading.as_str());
            filter.kind.is_none_or(|kind| kind == subject.kind())
                && filter.property.as_ref().is_none_or(has)
        };
        let mut subjects = Vec::from_iter(self.subjects.iter().filter(passes));
        subjects.shared_sort_by_key(|subject| (subject.kind(), subject.breaks.is_empty()));
        let mut pages = Vec::new();
        let mut page = Vec::new();
        let mut bytes = 0;
        for subject in subjects {
            let own = if self.is_from_nothing {
                subject.bytes_of_heading()
            } else {
                subject.bytes_with_edits()
            };
            if bytes + own > PAGE_BYTES && !page.is_empty() {
                pages.push(std::mem::take(&mut page));
                bytes = 0;
            }
            bytes += own;
            page.push(subject);
        }
        pages.push(page);
        pages
    }
}
