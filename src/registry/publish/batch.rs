//! One command's vocabularies, taken file by file.

use super::identify::{self, Evidence};
use super::staging::{Adoption, Staging};
use super::submission::Form;
use super::{Claims, Options, Outcome, Report, Source, Submission};
use crate::model::{Date, ReleaseNotes};
use crate::rdf::{Document, ReadOptions};
use crate::registry::{Error, Reading, Result};
use std::path::Path;
use std::sync::mpsc;

/// What one command's vocabularies share while they are prepared.
pub struct Batch<'a> {
    pub reading: Reading,
    pub options: &'a Options,
    pub claims: Claims,
    pub report: Report,
    pub progress: &'a dyn Fn(usize, &str),
}

impl Batch<'_> {
    /// Takes a vocabulary's history and releases in order, as far as the first that is refused.
    pub fn prepare(&mut self, source: &Source) -> Result<Option<Staging>> {
        self.report.notes.extend(source.notes.iter().cloned());
        self.report.inferred.extend(source.inferred.iter().cloned());
        let base = identify::namespace(&self.reading, source, self.options);
        let base = base.as_deref();
        let mut staging =
            source.history.as_deref().map(|file| self.import(source, file, base)).transpose()?;
        std::thread::scope(|scope| {
            // Parsing takes about as long as all the rest, so it runs a file ahead.
            let (sender, inputs) = mpsc::sync_channel(1);
            scope.spawn(move || {
                source.files.iter().try_for_each(|file| sender.send(file.read(base)).ok())
            });
            for file in &source.files {
                if staging.is_some()
                    && self
                        .report
                        .releases
                        .last()
                        .is_some_and(|last| last.outcome == Outcome::Refused)
                {
                    break;
                }
                (self.progress)(self.report.releases.len(), &file.path.to_string_lossy());
                let Ok(input) = inputs.recv() else { break };
                let about = (file.path.as_path(), file.date, self.notes_for(source, file.date));
                let submission =
                    Submission::new(&mut self.reading.loader.dictionary, about, input?, base)?;
                let Submission { file: path, form, graph, prefixes, .. } = &submission;
                let staging = match &mut staging {
                    Some(staging) => staging,
                    None => staging.insert(
                        self.start(source, Evidence { file: path, form, graph, prefixes })?,
                    ),
                };
                source.check_near_misses(staging.last_date(), file.date)?;
                let release =
                    staging.take(&mut self.reading, &mut self.claims, submission, self.options)?;
                self.report.releases.push(release);
            }
            self.report.notes.extend(staging.iter_mut().flat_map(Staging::finish));
            Ok(staging)
        })
    }

    fn import(&mut self, source: &Source, file: &Path, base: Option<&str>) -> Result<Staging> {
        (self.progress)(self.report.releases.len(), &file.to_string_lossy());
        let document = Document::read(file, ReadOptions { base, built_in_contexts: false })?;
        let (graph, prefixes) =
            (document.graph(&mut self.reading.loader.dictionary), document.prefixes);
        let mut staging = self.start(
            source,
            Evidence { file, form: &Form::Rdf, graph: &graph, prefixes: &prefixes },
        )?;
        let states_patterns =
            source.settings.as_ref().map_or([false; 2], |file| file.states_patterns);
        let adoption = Adoption {
            file,
            graph,
            prefixes,
            accept_findings: source.accept_findings,
            states_patterns,
        };
        let report = staging.import(
            &mut self.reading,
            &mut self.claims,
            adoption,
            &mut self.report.inferred,
        )?;
        self.report.releases.push(report);
        Ok(staging)
    }

    fn start(&mut self, source: &Source, evidence: Evidence<'_>) -> Result<Staging> {
        let (settings, inferred) =
            identify::settings(&mut self.reading, source, evidence, self.options)?;
        crate::check::validate(&settings).map_err(Error::Usage)?;
        self.report.inferred.extend(inferred);
        if self.report.releases.iter().any(|release| release.vocabulary == settings.name.as_str()) {
            let (file, name) = (evidence.file.display(), &settings.name);
            return Err(Error::Usage(format!(
                "{file}: another folder also has the name \"{name}\""
            )));
        }
        Ok(Staging::new(self.reading.find_vocabulary(settings.name.as_str()), settings))
    }

    /// A flag speaks for a single file; in a folder, each release's own table comes first.
    fn notes_for(&self, source: &Source, date: Date) -> ReleaseNotes {
        let stated = source.settings.as_ref().and_then(|file| file.releases.get(&date));
        let stated = stated.cloned().unwrap_or_default();
        let choose = |flag: &Option<String>, stated: Option<String>| match source.is_folder {
            true => stated.or(flag.clone()),
            false => flag.clone().or(stated),
        };
        ReleaseNotes {
            creator: choose(&self.options.creator, stated.creator),
            reason: choose(&self.options.reason, stated.reason),
            label: stated.label,
            merge: stated.merge || self.options.merge,
        }
    }
}
