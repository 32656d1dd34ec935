//! Presents a change for people to review, term by term. It points out what could break the data or
//! the software of the vocabulary's users.

mod lines;
pub mod markdown;
mod overview;
mod prose;
pub mod text;
mod values;
mod words;

pub use lines::{GraphComparison, StatementEdit};
pub use overview::{ChangeFilter, ChangeKind, PropertyCount};
pub use prose::{Marking, ProseEdit};
pub use values::Notation;
pub use words::Piece;

use crate::text::counted;
use std::fmt;

/// The text that is shown for a subject that has changed, although none of its values was removed,
/// added or reworded.
const REARRANGED: &str = "its blank nodes say the same, but are shared or placed differently";

/// A change, arranged for people to read. [`crate::model::review::compare`] builds a review, and
/// the [`text`] and [`markdown`] modules write it.
#[derive(Debug)]
pub struct Review {
    pub heading: String,
    /// The changed subjects. Terms come before other subjects, and each group is sorted by IRI.
    pub subjects: Vec<SubjectChange>,
    /// Whether there are also differences in white space, which the settings say to ignore.
    pub has_respaced_text: bool,
    /// Whether the review is of a published first release. Its pages only name the terms.
    pub is_from_nothing: bool,
    /// How many subjects of an imported history a page leaves out, because their statements have no date.
    pub undated_subjects: usize,
}

#[derive(Debug)]
pub struct SubjectChange {
    pub iri: String,
    pub curie: String,
    /// In the review of a group, the list in which the subject changed.
    pub part: Option<String>,
    pub label: Option<String>,
    pub is_term: bool,
    pub transition: Transition,
    /// A second thing that happened to a term, besides `transition`. A term that is added or
    /// changed can be deprecated at the same time.
    pub also: Option<Transition>,
    /// The reasons why the change could break data or software that uses the term. It is empty if
    /// there are none.
    pub breaks: Vec<&'static str>,
    /// Whether the term's label, its definition, its parents or its logic have changed.
    pub changes_meaning: bool,
    pub edits: Vec<StatementEdit>,
}

/// What happened to a subject as a whole between the old and the new state.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Transition {
    Added,
    Changed,
    Deprecated,
    Reinstated,
    Removed,
    /// A term's statements changed, but its content did not, so it gets no new version.
    Updated,
}

impl Review {
    /// Counts the terms that were added, changed, deprecated or the like, as `transition` says.
    /// Subjects that are not terms are not counted.
    pub fn count(&self, transition: Transition) -> usize {
        self.subjects
            .iter()
            .filter(|subject| {
                subject.is_term
                    && (subject.transition == transition || subject.also == Some(transition))
            })
            .count()
    }

    /// Returns the counts that a summary starts with. It mentions reinstated terms only if there are any.
    pub fn counts(&self) -> impl Iterator<Item = (Transition, usize)> {
        use Transition::{Added, Changed, Deprecated, Reinstated, Removed};
        let counts = [Added, Changed, Deprecated, Reinstated, Removed]
            .map(|transition| (transition, self.count(transition)));
        counts.into_iter().filter(|&counted| counted != (Reinstated, 0))
    }

    /// Counts the changed subjects that are not terms.
    pub fn count_others(&self) -> usize {
        self.subjects.iter().filter(|subject| !subject.is_term).count()
    }

    pub fn breaking(&self) -> impl Iterator<Item = &SubjectChange> {
        self.subjects.iter().filter(|subject| !subject.breaks.is_empty())
    }

    pub fn summary(&self) -> String {
        if self.subjects.is_empty() {
            let summary = if self.has_respaced_text {
                "no changes, except in white space"
            } else {
                "no changes"
            };
            return summary.to_owned();
        }
        let counts = Vec::from_iter(
            self.counts().map(|(transition, count)| format!("{count} {transition}")),
        );
        let others = match self.count_others() {
            0 => String::new(),
            others => format!("; {} besides the terms", counted(others, "subject")),
        };
        let updated = match self.count(Transition::Updated) {
            0 => String::new(),
            updated => format!("; {updated} updated with no new version"),
        };
        format!("{}{updated}{others}", counts.join(", "))
    }
}

impl fmt::Display for Transition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Added => "added",
            Self::Changed => "changed",
            Self::Deprecated => "deprecated",
            Self::Reinstated => "reinstated",
            Self::Removed => "removed",
            Self::Updated => "updated",
        })
    }
}
