//! Makes the note which tells a maintainer that some terms change only because a reader has been
//! corrected, and not because the file was edited.

use super::Submission;
use super::replay::LastRelease;
use crate::change::Delta;
use crate::rdf::{Dictionary, Graph, Id, IdSet};
use crate::read::Readers;
use crate::settings::Settings;
use crate::text::{counted, some_of};

/// The plain view that a new release's file would have given if an older version of the readers had
/// read it.
pub struct FormerReading(Graph);

impl FormerReading {
    /// Works out the release that the submission would give with older `readers`. Returns `None` if
    /// they cannot read the file differently from the readers in `settings`, or if they refuse it.
    pub fn of(
        dictionary: &mut Dictionary,
        last: &LastRelease<'_>,
        settings: &Settings,
        readers: Readers,
        submission: &Submission<'_>,
    ) -> Option<Self> {
        if readers == settings.readers || !submission.content.depends_on_readers() {
            return None;
        }
        let former = Settings { readers, ..settings.clone() };
        last.followed_by(dictionary, &former, submission).ok().map(|trial| Self(trial.plain))
    }

    /// Returns a note that names the subjects which change because the readers have been corrected,
    /// or `None` if there are none. `last` is the plain view of the last release, and `new` is the
    /// one that the newest readers give.
    pub fn note(
        &self,
        dictionary: &mut Dictionary,
        list: Id,
        last: &Graph,
        new: &Graph,
    ) -> Option<String> {
        let former = &self.0;
        let edits = Delta::between(last, former).by_subject(dictionary, list);
        let edited = IdSet::from_iter(edits.into_iter().map(|(subject, _)| subject));
        let changes = Delta::between(last, new).by_subject(dictionary, list);
        let changed = IdSet::from_iter(changes.into_iter().map(|(subject, _)| subject));
        let is_corrected = |(subject, correction): &(Id, Delta)| {
            let was_published = correction.removed.iter().any(|triple| last.contains(triple));
            changed.contains(subject) && (was_published || !edited.contains(subject))
        };
        let mut corrected = Delta::between(former, new).by_subject(dictionary, list);
        corrected.retain(is_corrected);
        if corrected.is_empty() {
            return None;
        }
        let iris = corrected.iter().map(|(subject, _)| format!("<{}>", dictionary.text(*subject)));
        Some(format!(
            "a corrected reading changes {}: {}; an earlier Verbarium misread what the file says \
             there, and the releases that it published stay as they are",
            counted(corrected.len(), "subject"),
            some_of(iris, 5)
        ))
    }
}
