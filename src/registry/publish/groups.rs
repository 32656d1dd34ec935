//! The releases that a group gets whenever one of its parts has a release.

use super::preparation::Preparation;
use super::report::{ReleaseOutcome, ReleaseReport, Report};
use super::sources::{VocabularySource, locked};
use super::staging::Staging;
use super::submission::content::SubmittedContent;
use super::submission::{Provenance, Submission};
use crate::date::Date;
use crate::error::{InvalidRequest, Result};
use crate::rdf::Graph;
use crate::settings::{FileMode, ReleaseNotes};
use std::collections::BTreeSet;
use std::path::Path;

/// Prepares the releases that a group gets without a file, such as one for each day on which a part
/// has a release. It covers the days after the group's last release and before `next_file`, which
/// is the date of the group's next release file. It stops at the first release that is refused, and
/// does nothing for a list that is not a group.
pub fn follow_parts(
    preparation: &mut Preparation<'_>,
    group: &mut Staging,
    source: &VocabularySource,
    next_file: Option<Date>,
) -> Result<()> {
    if !group.settings().kind.is_group() {
        return Ok(());
    }
    let last = group.last_date();
    let is_due = |day: &Date| {
        last < Some(*day)
            && next_file.is_none_or(|next| *day < next)
            && source.files.iter().all(|file| file.date != *day)
    };
    for day in days_of_parts(preparation, group, source)?.into_iter().filter(is_due) {
        // The creator and the reason in the request describe the part's release, so they are not
        // used here. Otherwise the group's release would depend on which command happened to make
        // it.
        let stated = || source.settings.as_ref()?.releases.get(&day).cloned();
        let notes = source.lock.notes_on(day).or_else(stated).unwrap_or_default();
        let notes = ReleaseNotes { mode: FileMode::Merge, ..notes };
        let content =
            SubmittedContent::of_graph(Path::new("the history of its parts"), Graph::default());
        let submission = Submission::new(content, day, notes, Provenance::Parts);
        let report = preparation.take(group, &submission, source)?;
        if report.outcome != ReleaseOutcome::Unchanged {
            preparation.report_mut().releases.push(ReleaseReport { is_from_parts: true, ..report });
        }
        if preparation.report().has_just_refused(&group.settings().name) {
            break;
        }
    }
    Ok(())
}

/// Returns the days on which a group may need a release: those on which one of its parts has a
/// release, and those that are listed in the group's settings or its lock.
fn days_of_parts(
    preparation: &mut Preparation<'_>,
    group: &Staging,
    source: &VocabularySource,
) -> Result<BTreeSet<Date>> {
    let settings = group.settings();
    let lock = &source.lock;
    // An imported group's past versions came with its history. So the imported releases of its
    // parts must not give it further versions.
    let is_imported = group.releases().any(|release| release.details.imported.is_some());
    let mut days = BTreeSet::new();
    for name in settings.kind.parts() {
        let releases = preparation.list_named_by(settings, name)?.releases();
        let was_a_part_on = |day: Date| {
            !lock.covers(day)
                || lock.settings_on(day).is_some_and(|then| then.kind.parts().contains(name))
        };
        for release in releases {
            let is_in_imported_past = is_imported && release.details.imported.is_some();
            if !is_in_imported_past && was_a_part_on(release.date) {
                days.insert(release.date);
            }
        }
    }
    days.extend(
        lock.releases.iter().filter(|locked| locked.is_from_parts).map(|locked| locked.date),
    );
    if source.is_folder
        && let Some(file) = &source.settings
    {
        days.extend(file.releases.keys().filter(|&&day| !lock.covers(day)));
    }
    Ok(days)
}

/// Adds an entry to the report for a group whose folder the command publishes, if the report does
/// not mention the group yet. In that case no release has been checked, so this checks the folder's
/// settings and lock against the registry.
pub fn report_if_idle(
    report: &mut Report,
    source: &VocabularySource,
    group: &Staging,
) -> Result<()> {
    let settings = group.settings();
    if !settings.kind.is_group() || report.mentions(&settings.name) {
        return Ok(());
    }
    let date = group
        .last_date()
        .ok_or_else(|| InvalidRequest::GroupWithoutRelease { group: settings.name.clone() })?;
    let findings = Vec::from_iter(group.against_fixed_settings());
    let outcome = if findings.is_empty() {
        ReleaseOutcome::AlreadyPublished
    } else {
        ReleaseOutcome::Refused
    };
    let mut idle = ReleaseReport {
        findings,
        ..ReleaseReport::new(settings, &source.settings_path(), date, outcome)
    };
    locked::hold_to_lock(&mut idle, &source.lock, group);
    report.releases.push(idle);
    Ok(())
}
