//! Checking a file that is dated on or before the last release. Such a file is accepted only if it
//! gives exactly what was published for its date.

use super::{Base, Submission};
use crate::change::Delta;
use crate::check::release::no_terms;
use crate::check::{Finding, Rule};
use crate::date::Date;
use crate::error::Result;
use crate::hint::Hint;
use crate::model::{Part, Scope, ScopedRelease, complete};
use crate::rdf::{Dictionary, Graph, Prefixes};
use crate::registry::publish::successors::SuccessorSource;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::settings::Settings;

/// Compares a file with the plain view that was published for its date. If they differ, returns the
/// finding that refuses the file, followed by the warnings about a sheet's rows.
pub fn check(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    current: &Settings,
    submission: &Submission<'_>,
) -> Result<Vec<Finding>> {
    let date = submission.date;
    let list = &vocabulary.settings().iri;
    let rewritten =
        |message: String, hint| Finding::new(Rule::HistoryRewritten, list, message).with_hint(hint);
    let Some(in_force) = vocabulary.until(Some(date)).last() else {
        let first = vocabulary.releases[0].date;
        let message =
            format!("was first published on {first}, so it cannot gain a release of {date}");
        return Ok(vec![rewritten(message, publish_later(vocabulary, date))]);
    };
    let before = vocabulary.before(date);
    let last = snapshot.load_part(vocabulary, before, Part::Plain)?;
    let published = snapshot.load_part(vocabulary, Some(in_force), Part::Plain)?;

    let dictionary = snapshot.dictionary_mut();
    let last = LastRelease { release: before, plain: &last, prefixes: &in_force.details.prefixes };
    let candidates = candidate_settings(vocabulary, in_force, date, current);
    let first_result = last.followed_by(dictionary, &candidates[0], submission);
    if first_result.as_ref().is_ok_and(|trial| trial.plain == published)
        || last.settings_that_give(dictionary, &candidates[1..], submission, &published).is_some()
    {
        return Ok(Vec::new());
    }
    let TrialRelease { plain, warnings } = first_result?;
    let refusal = |finding| Ok([vec![finding], warnings].concat());
    let merged = submission.as_merged();
    if last.settings_that_give(dictionary, &candidates, &merged, &published).is_some() {
        let message =
            format!("is already published for {date}, and the file gives that only when merged");
        return refusal(rewritten(message, Hint::Merge { date }));
    }

    // The file differs from what was published for its date. If it has none of this vocabulary's
    // terms, it may belong to another vocabulary. The finding then says that it has no terms,
    // because the usual advice to withdraw the release would be wrong.
    let scope = Scope::new(&candidates[0], dictionary);
    let graph = submission.content.graph();
    if submission.is_whole()
        && let Some(finding) =
            no_terms(dictionary, &scope, &scope.inventory(dictionary, graph), graph)
    {
        return refusal(finding);
    }

    let subjects = Delta::between(&published, &plain).by_subject(dictionary, scope.list);
    let prefixes = in_force.prefixes();
    let mut named: Vec<String> =
        subjects.iter().take(5).map(|&(id, _)| prefixes.show(dictionary, id)).collect();
    if subjects.len() > named.len() {
        named.push(format!("and {} more", subjects.len() - named.len()));
    }
    let named = named.join(", ");
    let message = if in_force.date == date {
        format!("is already published for {date}, and the file differs from that in {named}")
    } else {
        let newest = vocabulary.newest().date;
        format!(
            "has no release of {date}, and cannot gain one before that of {newest}, but the file has changes in {named}"
        )
    };
    refusal(rewritten(message, publish_later(vocabulary, date)))
}

/// Returns the settings under which a file with a past date may have been read when it was
/// published, the likeliest first.
///
/// The settings of the release that was in force on the file's `date` come first, even if they have
/// changed since. A column may since have been renamed in the file, so those settings are also
/// tried with the `current` column settings added. A file that changed nothing made no release, so
/// the settings that it was read under were not stored. For such a file, the settings of the next
/// release and the current settings are tried too.
fn candidate_settings(
    vocabulary: &Vocabulary,
    in_force: &Release,
    date: Date,
    current: &Settings,
) -> Vec<Settings> {
    let own = &in_force.details.settings;
    let columns = current.columns.clone().into_iter().chain(own.columns.clone()).collect();
    let mut candidates = vec![own.clone(), Settings { columns, ..own.clone() }];
    if in_force.date != date {
        let next = vocabulary.releases.iter().find(|release| release.date > date);
        candidates.extend(next.map(|next| next.details.settings.clone()));
        candidates.push(current.clone());
    }
    candidates.dedup();
    candidates
}

/// The last release before a submitted file's date. The file can be applied to it as a trial,
/// without publishing anything.
pub struct LastRelease<'a> {
    /// The previous release, or `None` if the submitted file is the vocabulary's first release.
    pub release: Option<&'a Release>,
    pub plain: &'a Graph,
    pub prefixes: &'a Prefixes,
}

/// The release that a file gives when it is applied to the previous release as a trial.
pub struct TrialRelease {
    pub plain: Graph,
    /// The warnings about a sheet's rows.
    pub warnings: Vec<Finding>,
}

impl LastRelease<'_> {
    /// Applies a submission to this release as a trial, under the given `settings`, and returns the
    /// release that would result.
    pub fn followed_by(
        &self,
        dictionary: &mut Dictionary,
        settings: &Settings,
        submission: &Submission<'_>,
    ) -> Result<TrialRelease> {
        let scope = Scope::new(settings, dictionary);
        let scope = self.release.map_or(scope, |last| scope.keeping(&last.details.kept_terms));
        let base = Base { scope: &scope, plain: self.plain, prefixes: self.prefixes };
        // A change file that conflicts with the previous release is treated as giving an empty
        // graph.
        let applied = submission.onto(dictionary, base)?;
        let (mut whole, warnings) =
            applied.map(|whole| (whole.graph, whole.remarks.warnings)).unwrap_or_default();
        if let SuccessorSource::Recorded(successors) = &submission.successors {
            whole = submission.with_successors(dictionary, base, whole, successors);
        }
        let last_scope = self.release.map(|last| last.scope(dictionary));
        let last = last_scope.as_ref().map(|scope| ScopedRelease { scope, plain: self.plain });
        let completed = complete(dictionary, &scope, whole, last);
        Ok(TrialRelease { plain: submission.relabelled(dictionary, completed.plain)?, warnings })
    }

    /// Applies the submission to this release under each of the `candidates` in turn, and returns
    /// the first settings that give the `expected` plain view.
    pub fn settings_that_give<'s>(
        &self,
        dictionary: &mut Dictionary,
        candidates: &'s [Settings],
        submission: &Submission<'_>,
        expected: &Graph,
    ) -> Option<&'s Settings> {
        candidates.iter().find(|settings| {
            self.followed_by(dictionary, settings, submission)
                .is_ok_and(|trial| trial.plain == *expected)
        })
    }
}

fn publish_later(vocabulary: &Vocabulary, date: Date) -> Hint {
    let newest = vocabulary.newest().date;
    let only_newest_is_in_the_way =
        vocabulary.before(newest).is_none_or(|release| release.date < date);
    let or_withdraw = vocabulary.withdrawable().filter(|_| only_newest_is_in_the_way);
    Hint::PublishLater { after: newest, or_withdraw }
}
