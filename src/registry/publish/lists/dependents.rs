//! Protecting the published versions of a list's dependents, which are the groups that have the
//! list as a part and the lists that borrow from it. Each version of a dependent names the versions
//! that the list had on that day. So a release of the list is refused if it would change which
//! versions those are.

use crate::check::{Finding, Rule};
use crate::error::Result;
use crate::rdf::Iri;
use crate::registry::lookup::terms;
use crate::registry::publish::report::ReleaseReport;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::settings::Settings;

/// Returns the finding that refuses a `new` release, if it would alter a published version of a
/// group that holds the list, or of a list that borrows from it. If the release amends another,
/// `replaced` has the IRIs that the amended release minted. Minting those same IRIs again alters
/// nothing.
pub fn refusal(
    snapshot: &mut RegistrySnapshot,
    settings: &Settings,
    new: &ReleaseReport,
    replaced: Option<&[Iri]>,
) -> Result<Option<Finding>> {
    let name = &settings.name;
    let date = new.date;
    let names_it =
        |release: &&Release| release.details.settings.kind.named_lists().any(|named| named == name);
    let mut dependents = snapshot.vocabularies().to_vec();
    dependents.retain(|other| {
        other.newest().date >= date && other.releases.iter().any(|release| names_it(&release))
    });
    if dependents.is_empty() {
        return Ok(None);
    }
    let had_a_version = |term: &Iri| {
        let term_name = settings.namespace.name_of(term).unwrap_or_default();
        let version = settings.term_version_iri.fill(term_name, date);
        replaced.is_some_and(|iris| iris.iter().any(|iri| iri.as_str() == version))
    };
    let mut terms: Vec<&Iri> = Vec::new();
    if let Some(effect) = &new.effect {
        terms.extend(effect.added.iter().chain(&effect.changed).chain(&effect.reinstated));
    }
    terms.retain(|term| !had_a_version(term));
    for dependent in dependents {
        let other = dependent.name();
        let newest = dependent.newest().date;
        let message = if dependent.settings().kind.is_group() {
            let in_force_that_day = dependent.until(Some(date)).len().saturating_sub(1);
            let from_that_day = &dependent.releases[in_force_that_day..];
            if replaced.is_some() || !from_that_day.iter().any(|release| names_it(&release)) {
                continue;
            }
            let is_undoable = newest == date && dependent.withdrawable().is_some();
            let or_withdraw = if is_undoable {
                format!(
                    ", or withdraw that version of {other}, which then comes again with this release"
                )
            } else {
                String::new()
            };
            format!(
                "is a part of {other}, whose version of {newest} is published, so a release of {date} would alter that group's history; publish the parts of a group together, or on a day after {newest}{or_withdraw}"
            )
        } else {
            let from_that_day = dependent
                .releases
                .iter()
                .filter(|release| release.date >= date && release.details.imported.is_none());
            let Some(term) =
                first_borrowed(snapshot, &dependent, from_that_day.filter(names_it), &terms)?
            else {
                continue;
            };
            format!(
                "lends <{term}> to {other}, whose version of {newest} is published, so that term cannot get a version of {date}; publish the two lists together, or this one on a day after {newest}"
            )
        };
        return Ok(Some(Finding::new(Rule::HistoryRewritten, &settings.iri, message)));
    }
    Ok(None)
}

/// Returns the first of `terms` that `borrower` borrows in any of the given `releases`.
fn first_borrowed<'a>(
    snapshot: &mut RegistrySnapshot,
    borrower: &Vocabulary,
    releases: impl Iterator<Item = &'a Release>,
    terms: &[&Iri],
) -> Result<Option<String>> {
    for release in releases {
        for term in terms {
            let id = snapshot.dictionary_mut().intern_iri(term);
            if terms::is_term(snapshot, borrower, release, id)? {
                return Ok(Some(term.to_string()));
            }
        }
    }
    Ok(None)
}

/// Returns a note for each published list that borrows a term which the `new` release deprecates.
pub fn notes(
    snapshot: &mut RegistrySnapshot,
    settings: &Settings,
    new: &ReleaseReport,
) -> Result<Vec<String>> {
    let mut notes = Vec::new();
    for borrower in snapshot.borrowers_of(settings) {
        for term in new.effect.iter().flat_map(|effect| &effect.deprecated) {
            let id = snapshot.dictionary_mut().intern_iri(term);
            if terms::is_term(snapshot, &borrower, borrower.newest(), id)? {
                notes.push(format!(
                    "{} borrows <{term}>, which {} deprecates on {}",
                    borrower.name(),
                    settings.name,
                    new.date
                ));
            }
        }
    }
    Ok(notes)
}
