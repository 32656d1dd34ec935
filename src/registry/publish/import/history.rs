//! Preparing an existing history as the first releases of one vocabulary.

use crate::error::Result;
use crate::hint::Hint;
use crate::model::family;
use crate::rdf::Iri;
use crate::read::{
    Document, ReadOptions, ReaderChoice, Readers, decode, formerly_misread, read_bytes,
};
use crate::registry::publish::known_files::{self, HashedFile};
use crate::registry::publish::lists;
use crate::registry::publish::lists::order::GroupParts;
use crate::registry::publish::preparation::Preparation;
use crate::registry::publish::report::Note;
use crate::registry::publish::sources::identify::FirstFile;
use crate::registry::publish::sources::{VocabularySource, locked};
use crate::registry::publish::staging::{HistoryFile, Staging};
use crate::registry::publish::submission::content::SubmissionKind;
use crate::registry::publish::submission::release_file::with_any_readers;
use crate::settings::{Settings, StatedPatterns};
use std::path::Path;

/// Returns a [`Staging`] that starts with the history in `file`, which is read unless it is known to
/// have been imported. Relative IRIs in the file are resolved against `base`.
pub fn import(
    preparation: &mut Preparation<'_>,
    source: &VocabularySource,
    file: &Path,
    base: Option<&Iri>,
    group_parts: &GroupParts,
) -> Result<Staging> {
    let request = preparation.request();
    let hashed = HashedFile::all([(file, None)].into_iter(), source, request).pop().flatten();
    let snapshot = preparation.snapshot();
    if let Some(hashed) = &hashed
        && let Some(vocabulary) = known_files::vocabulary_of(snapshot, source, request, hashed)?
        && let Some(imported) = vocabulary.last_imported()
        && let Some(digest) = &imported.details.imported
        && hashed.gives(snapshot, imported)?
    {
        let staging = preparation.start_unread(source, file, &vocabulary, group_parts)?;
        if let Some(mut report) = staging.compare_with_published(file, digest) {
            locked::hold_to_lock(&mut report, &source.lock, &staging);
            preparation.report_mut().releases.push(report);
        }
        return Ok(staging);
    }
    let staging = read_and_import(preparation, source, file, base, group_parts)?;
    let imported = staging.releases().filter(|release| release.details.imported.is_some()).last();
    if let Some((hashed, imported)) = hashed.zip(imported) {
        preparation.learn(hashed, imported);
    }
    Ok(staging)
}

fn read_and_import(
    preparation: &mut Preparation<'_>,
    source: &VocabularySource,
    file: &Path,
    base: Option<&Iri>,
    group_parts: &GroupParts,
) -> Result<Staging> {
    let locked_settings = source.lock.adopted_settings();
    let bytes = read_bytes(file)?;
    let (text, misread) = match formerly_misread(file, &bytes) {
        Some((text, refusal)) => (text, Some(refusal)),
        None => (decode(file, bytes, &mut Vec::new())?, None),
    };
    let parse = |readers: ReaderChoice| -> Result<(Document, Readers)> {
        let options = ReadOptions::with_base(base).with_readers(readers);
        Ok((Document::parse(file, &text, options)?, readers.generation()))
    };
    let locked_readers = locked_settings.map(|settings| settings.readers);
    let likely_readers = locked_settings.map_or(ReaderChoice::NEWEST, Settings::reader_choice);
    let (document, read_by) = with_any_readers(likely_readers, parse)?;
    let mut graph = document.graph(preparation.snapshot().dictionary_mut());
    let Document { prefixes, depends_on_readers, .. } = document;
    if source.settings.is_none()
        && family::count_lists(preparation.snapshot().dictionary(), &graph) > 1
    {
        preparation.report_mut().notes.push(Note::Hint(Hint::ImportAll));
    }
    let first_file = FirstFile {
        file,
        kind: &SubmissionKind::Rdf,
        graph: &graph,
        prefixes: &prefixes,
        published_in: None,
    };
    let mut staging = preparation.start(source, first_file, group_parts)?;
    staging.expand_properties(&prefixes);
    // If the history has been imported before, the file must be read by the same version of the
    // readers as it was then.
    let imported = staging.releases().find(|release| release.details.imported.is_some());
    let imported_by = imported.map(|release| release.details.settings.readers);
    let readers = imported_by.or(locked_readers).unwrap_or(Readers::NEWEST);
    if readers != read_by && (depends_on_readers || read_by != Readers::NEWEST) {
        graph = parse(readers.into())?.0.graph(preparation.snapshot().dictionary_mut());
    }
    drop(text);
    // A file in a wrong encoding gives garbled text, so it is refused as a new history. It is
    // accepted if there are already releases to compare it with. It is also accepted if the lock
    // shows that it was imported before editions were recorded, when such files were allowed.
    if let Some(refusal) = misread
        && likely_readers != ReaderChoice::Unrecorded
        && staging.last_date().is_none()
    {
        return Err(refusal.into());
    }

    let settings = locked_settings.unwrap_or(staging.settings());
    let imported_days = source.lock.releases.iter().filter(|locked| locked.is_imported);
    let former = lists::former_parts(settings, imported_days.map(|locked| &locked.settings));
    let last_imported = source.lock.last_imported();
    let history = HistoryFile {
        file,
        graph,
        prefixes,
        accept_findings: source.accept_findings,
        stated_patterns: stated_patterns(source),
        relatives: preparation.relatives_of(settings, &former)?,
        default_date: last_imported.map(|locked| locked.date),
        dumped: last_imported.and_then(|locked| locked.extras.history.as_ref()),
    };
    let mut inferred = Vec::new();
    let import = |staging: &mut Staging| preparation.import(staging, history, &mut inferred);
    let mut report = match locked_settings {
        Some(settings) => staging.under(settings, import)?,
        None => import(&mut staging)?,
    };
    locked::hold_to_lock(&mut report, &source.lock, &staging);
    preparation.report_mut().inferred.extend(inferred);
    preparation.report_mut().releases.push(report);
    Ok(staging)
}

/// Returns which patterns of version IRIs are stated, and so need not be inferred from the history.
/// A lock states the patterns of both term versions and list versions.
fn stated_patterns(source: &VocabularySource) -> StatedPatterns {
    if source.lock.adopted_settings().is_some() {
        return StatedPatterns { term_versions: true, list_versions: true };
    }
    source.settings.as_ref().map(|file| file.stated_patterns).unwrap_or_default()
}
