//! Preparing an existing history as the first releases of one vocabulary.

use super::batch::Batch;
use super::identify::FirstFile;
use super::release_file::with_any_readers;
use super::sources::VocabularySource;
use super::staging::{HistoryFile, Staging};
use super::submission::SubmissionKind;
use super::{Note, locked, neighbours};
use crate::error::Result;
use crate::hint::Hint;
use crate::model::family;
use crate::rdf::{Graph, Iri, Prefixes};
use crate::read::{Document, ReadOptions, Readers, decode, formerly_misread, read_bytes};
use crate::settings::{Settings, VocabularyName};
use std::path::Path;

impl Batch<'_> {
    pub(super) fn import(
        &mut self,
        source: &VocabularySource,
        file: &Path,
        base: Option<&Iri>,
    ) -> Result<Staging> {
        (self.progress)(self.report.releases.len(), &file.to_string_lossy());
        let bytes = read_bytes(file)?;
        let (text, misread) = match formerly_misread(file, &bytes) {
            Some((text, refusal)) => (text, Some(refusal)),
            None => (decode(file, bytes, &mut Vec::new())?, None),
        };
        let parse = |readers| -> Result<(Document, Readers)> {
            let options = ReadOptions::with_base(base).with_readers(readers);
            Ok((Document::parse(file, &text, options)?, readers))
        };
        let locked_readers = source.lock.adopted_settings().map(|settings| settings.readers);
        let (document, read_by) =
            with_any_readers(locked_readers.unwrap_or(Readers::NEWEST), parse)?;
        let mut graph = document.graph(self.snapshot.dictionary_mut());
        let Document { prefixes, depends_on_readers, .. } = document;
        let has_several = source.settings.is_none()
            && family::count_lists(self.snapshot.dictionary(), &graph) > 1;
        self.report.notes.extend(has_several.then_some(Note::Hint(Hint::ImportAll)));
        let mut staging = self.start(
            source,
            FirstFile { file, kind: &SubmissionKind::Rdf, graph: &graph, prefixes: &prefixes },
        )?;
        staging.expand_properties(&prefixes);
        // A history that is already there is read again by the readers that imported it.
        let imported = staging.releases().find(|release| release.details.imported.is_some());
        let imported_by = imported.map(|release| release.details.settings.readers);
        let readers = imported_by.or(locked_readers).unwrap_or(Readers::NEWEST);
        if readers != read_by && (depends_on_readers || read_by != Readers::NEWEST) {
            graph = parse(readers)?.0.graph(self.snapshot.dictionary_mut());
        }
        drop(text);
        // Garbled text is taken only to repeat a history that was once imported with it.
        let is_locked_so = source
            .lock
            .adopted_settings()
            .is_some_and(|settings| !settings.edition.corrects_misreads());
        if let Some(refusal) = misread.filter(|_| !is_locked_so && staging.last_date().is_none()) {
            return Err(refusal.into());
        }
        let states_patterns = source
            .settings
            .as_ref()
            .map_or([false; 2], |file| file.states_patterns)
            .map(|is_stated| is_stated || source.lock.adopted_settings().is_some());
        let settings = source.lock.adopted_settings().unwrap_or(staging.settings());
        let imported_days = source.lock.releases.iter().filter(|locked| locked.is_imported);
        let former =
            neighbours::former_parts(settings, imported_days.map(|locked| &locked.settings));
        let adoption = HistoryFile {
            accept_findings: source.accept_findings,
            states_patterns,
            ..self.history_file((file, graph, prefixes), settings, &former)?
        };
        let import = |staging: &mut Staging| {
            staging.import(
                &mut self.snapshot,
                &mut self.owners,
                adoption,
                &mut self.report.inferred,
            )
        };
        let mut report = match source.lock.adopted_settings() {
            Some(settings) => staging.under(settings, import)?,
            None => import(&mut staging)?,
        };
        locked::hold_to_lock(&mut report, &source.lock, staging.releases());
        self.report.releases.push(report);
        Ok(staging)
    }

    /// Looks up the lender or the parts that a history's settings name, and the `former` parts.
    pub(super) fn history_file<'f>(
        &mut self,
        (file, graph, prefixes): (&'f Path, Graph, Prefixes),
        settings: &Settings,
        former: &[VocabularyName],
    ) -> Result<HistoryFile<'f>> {
        let neighbours = self.lists.neighbours(&mut self.snapshot, settings, former, None)?;
        let mut parts = Vec::new();
        for name in settings.kind.parts().iter().chain(former) {
            let iri = &self.lists.named_by(&self.snapshot, settings, name)?.settings().iri;
            parts.push((name.clone(), self.snapshot.dictionary_mut().intern_iri(iri)));
        }
        Ok(HistoryFile {
            file,
            graph,
            prefixes,
            neighbours,
            parts,
            accept_findings: false,
            states_patterns: [false; 2],
            default_date: None,
        })
    }
}
