//! The files of a dumped vocabulary's releases, and what its lock must say about them.

use super::writing::PlannedFolder;
use crate::change::Delta;
use crate::date::Date;
use crate::error::Result;
use crate::model::modules::{ModularRelease, Modules};
use crate::model::{Part, credit_of_release};
use crate::rdf::well_known::{CHANGE_REASON, CREATED_DATE, CREATOR_NAME, SUBJECT_OF_CHANGE};
use crate::rdf::{Graph, Iri, blank, write_turtle_with_all};
use crate::registry::publish::{FolderUpdate, NewFile, ReleaseChange, history_digest};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::settings::lock::{DumpedHistory, LockedCredit};
use std::collections::{BTreeMap, BTreeSet};

/// Adds to an `update` the file of each release that needs one and `is_lacking` it. Returns the dates
/// of those releases.
pub fn add(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    is_lacking: &dyn Fn(Date) -> bool,
    update: &mut FolderUpdate,
) -> Result<Vec<Date>> {
    let mut added = Vec::new();
    let mut loaded: Option<(Date, ModularRelease)> = None;
    for release in &vocabulary.releases {
        let date = release.date;
        let needs_no_file = update.lock.release_on(date).is_some_and(|entry| entry.needs_no_file());
        if needs_no_file || !is_lacking(date) {
            continue;
        }
        let last = vocabulary.before(date);
        let old = match (loaded.take(), last) {
            (_, None) => ModularRelease::default(),
            (Some((day, statements)), Some(last)) if day == last.date => statements,
            (_, Some(last)) => load(snapshot, vocabulary, last)?,
        };
        let new = load(snapshot, vocabulary, release)?;
        let change = ReleaseChange {
            last,
            release,
            plain: &Delta::between(&old.plain, &new.plain),
            modules: &old.modules.deltas_to(&new.modules),
        };
        update.files.push(change.file(snapshot.dictionary_mut())?);
        if let Some(extras) = change.fit_entry(&mut update.lock) {
            extras.credits = credits(snapshot, vocabulary, release)?;
        }
        loaded = Some((date, new));
        added.push(date);
    }
    Ok(added)
}

fn load(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
) -> Result<ModularRelease> {
    let plain = snapshot.load_part(vocabulary, Some(release), Part::Plain)?;
    let modules = if release.details.modules.is_empty() {
        Modules::default()
    } else {
        snapshot.load_modules(vocabulary, release)?
    };
    Ok(ModularRelease { plain, modules })
}

/// Returns the creators and reasons in a release's ChangeSets that differ from the release's own.
fn credits(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
) -> Result<Vec<LockedCredit>> {
    let Release { date, creator, reason, details, .. } = release;
    let of_release =
        credit_of_release(&details.settings, *date, creator.as_deref(), reason.as_deref());
    let layers = vocabulary.layers(release, &[Part::ChangeSets]);
    let created = snapshot.dictionary_mut().intern(&date.midnight_literal());
    let mut subjects = BTreeMap::<(String, String), BTreeSet<Iri>>::new();
    for dated in snapshot.matching(&layers, [None, Some(CREATED_DATE), Some(created)])?.iter() {
        let statements = snapshot.matching(&layers, [Some(dated.subject), None, None])?;
        let values = [SUBJECT_OF_CHANGE, CREATOR_NAME, CHANGE_REASON]
            .map(|property| statements.about(dated.subject).object(property));
        let [Some(subject), Some(creator), Some(reason)] = values else { continue };
        let dictionary = snapshot.dictionary();
        let credit = (dictionary.text(creator).to_owned(), dictionary.text(reason).to_owned());
        if credit != of_release {
            subjects.entry(credit).or_default().insert(dictionary.iri(subject));
        }
    }
    let credit = |((creator, reason), subjects): (_, BTreeSet<Iri>)| LockedCredit {
        creator,
        reason,
        subjects: subjects.into_iter().collect(),
    };
    Ok(subjects.into_iter().map(credit).collect())
}

/// Adds to a `planned` folder the vocabulary's imported history, if it has one, as a file with this
/// `name`.
pub fn add_history(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    name: &str,
    planned: &mut PlannedFolder,
) -> Result<()> {
    let Some(release) = vocabulary.last_imported() else { return Ok(()) };
    let mut history = Graph::default();
    for part in [Part::Plain, Part::Links, Part::Versions, Part::ChangeSets] {
        history = history.union(&snapshot.load_part(vocabulary, Some(release), part)?);
    }
    let dictionary = snapshot.dictionary_mut();
    let history = blank::relabel(dictionary, history)?;
    let mut content = Vec::new();
    write_turtle_with_all(dictionary, &history, &release.details.prefixes, &mut content)?;
    planned.others.push(NewFile { name: name.to_owned(), content });
    let mut entries = planned.update.lock.releases.iter_mut();
    if let Some(entry) = entries.find(|entry| entry.date == release.date) {
        entry.extras.history = (release.details.imported.clone()).map(|original| DumpedHistory {
            dumped: history_digest(dictionary, &history),
            original,
        });
    }
    Ok(())
}
