//! Adopting every list and group that a file, or a folder of files, describes.

use super::batch::Batch;
use super::neighbours::Prepared;
use super::order::{GroupParts, innermost_first};
use super::report::Inference;
use super::staging::{HistoryFile, Staging};
use super::{CommandOutcome, Options, Progress, ReleaseOutcome, Report};
use crate::check::Rule;
use crate::date::Date;
use crate::error::{InvalidRequest, Result};
use crate::input::history_files;
use crate::model::family::{Division, Family, Share};
use crate::rdf::{Graph, Iri, Prefixes};
use crate::read::{Document, ReadError, Readers, file_stem};
use crate::registry::Registry;
use crate::registry::core::retrying;
use crate::settings::{ListKind, Settings, VocabularyName};
use crate::text::{comma_separated, counted};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// The files that were given, and what is asked for all of their lists.
struct Import<'a> {
    path: &'a Path,
    files: &'a [(PathBuf, Document)],
    prefixes: Prefixes,
    accept_findings: bool,
}

impl Registry {
    /// Adopts every list and group that some files describe. If any is refused, none is stored.
    pub fn import_all(
        &self,
        path: &Path,
        accept_findings: bool,
        options: &Options,
        progress: Progress<'_>,
    ) -> Result<Report> {
        let import = |readers, options: &Options| {
            self.import_all_by(readers, path, accept_findings, options, progress)
        };
        let result = import(Readers::NEWEST, options);
        if result.as_ref().is_ok_and(|report| report.verdict != CommandOutcome::Refused) {
            return result;
        }
        // The files are no change if former readers have imported them.
        let trial = Options { dry_run: true, ..options.clone() };
        for readers in self.former_importers()? {
            if let Ok(report) = import(readers, &trial)
                && report
                    .releases
                    .iter()
                    .all(|list| list.outcome == ReleaseOutcome::AlreadyPublished)
            {
                return import(readers, options);
            }
        }
        result
    }

    /// Returns the former readers that have imported any of the registry's lists.
    fn former_importers(&self) -> Result<BTreeSet<Readers>> {
        let snapshot = self.read()?;
        let imported = snapshot.vocabularies().iter().filter_map(|list| list.last_imported());
        let readers = imported.map(|release| release.details.settings.readers);
        Ok(readers.filter(|&readers| readers != Readers::NEWEST).collect())
    }

    fn import_all_by(
        &self,
        readers: Readers,
        path: &Path,
        accept_findings: bool,
        options: &Options,
        progress: Progress<'_>,
    ) -> Result<Report> {
        let (files, notes) = history_files(path, readers)?;
        let prefixes = files.iter().flat_map(|(_, document)| document.prefixes.iter()).collect();
        let import = Import { path, files: &files, prefixes, accept_findings };
        retrying(|| {
            let mut batch = Batch::new(self.read()?, options, &|_, _| {})?;
            batch.report.add_notes(notes.iter().cloned());
            batch.import_all(&import, progress)?;
            self.conclude(batch, &|| progress(1, 2, "storing"))
        })
    }
}

impl Batch<'_> {
    fn import_all(&mut self, import: &Import<'_>, progress: Progress<'_>) -> Result<()> {
        let Division { shares, rest, files_of_borrowers } = self.divide(import)?;
        if shares.is_empty() {
            let cause = "it describes no term list, vocabulary or standard, and nothing whose versions have parts; if it holds a single release, publish it instead";
            return Err(ReadError::new(import.path, cause).into());
        }
        self.report.add_notes(files_of_borrowers.iter().map(|(file, borrower)| {
            format!("{} describes exactly the terms that {borrower} borrows, so it is taken to hold that list's notes", import.files[*file].0.display())
        }));
        self.group_parts =
            GroupParts::of(&self.snapshot, shares.iter().map(|share| &share.settings));
        shares.iter().try_for_each(|share| self.group_parts.refuse_cycle(&share.settings))?;

        // A list that states no date gets the latest date of the lists imported before it.
        let count = shares.len();
        let mut last_date = None;
        for (done, share) in in_order(shares).into_iter().enumerate() {
            progress(done, count + 1, share.settings.name.as_str());
            let lacks_a_neighbour = self.lists.prepared.iter().any(|list| {
                list.staging.last().is_none()
                    && share
                        .settings
                        .kind
                        .named_lists()
                        .chain(&share.former_parts)
                        .any(|name| *name == list.staging.settings().name)
            });
            if lacks_a_neighbour {
                // That list's refusal says why.
                self.lists
                    .prepared
                    .push(Prepared { source: None, staging: Staging::new(None, share.settings) });
                continue;
            }
            last_date = last_date.max(self.import_share(import, share, last_date)?);
        }
        if import.files.len() == 1 {
            self.note_mixed_notes();
        }
        if !rest.is_empty() {
            let share = self.share_for_the_rest(import.path, rest);
            self.report.add_notes([format!(
                "no list has a place for {}, so the group {} keeps them",
                counted(share.graph.len(), "statement"),
                share.settings.name
            )]);
            self.import_share(import, share, last_date)?;
        }
        Ok(())
    }

    fn divide(&mut self, import: &Import<'_>) -> Result<Division> {
        let vocabularies = self.snapshot.vocabularies().to_vec();
        let dictionary = self.snapshot.dictionary_mut();
        let published = vocabularies
            .iter()
            .map(|list| (dictionary.intern_iri(&list.settings().iri), list.settings().name.clone()))
            .collect();
        let files: Vec<Graph> =
            import.files.iter().map(|(_, document)| document.graph(dictionary)).collect();
        let family = Family { files: &files, prefixes: &import.prefixes, published: &published };
        Ok(family.divide(dictionary).map_err(InvalidRequest::from)?)
    }

    /// Prepares one list, and returns the last day of its history.
    fn import_share(
        &mut self,
        import: &Import<'_>,
        share: Share,
        default_date: Option<Date>,
    ) -> Result<Option<Date>> {
        let Share { settings, graph, former_parts } = share;
        let history = self.history_file(
            (import.path, graph, import.prefixes.clone()),
            &settings,
            &former_parts,
        )?;
        let history =
            HistoryFile { accept_findings: import.accept_findings, default_date, ..history };
        let mut inferred = inferences(&settings);
        let mut staging =
            Staging::new(self.snapshot.find_vocabulary(settings.name.as_str()), settings);
        let report =
            staging.import(&mut self.snapshot, &mut self.owners, history, &mut inferred)?;
        if report.outcome != ReleaseOutcome::AlreadyPublished {
            let vocabulary = Some(report.vocabulary.clone());
            self.report.inferred.extend(
                inferred
                    .into_iter()
                    .map(|inference| Inference { vocabulary: vocabulary.clone(), ..inference }),
            );
        }
        // Each refused list gives the same hint.
        let notes = staging
            .take_notes()
            .into_iter()
            .filter(|note| !self.report.notes.contains(note))
            .collect::<Vec<_>>();
        self.report.notes.extend(notes);
        self.report.releases.push(report);
        staging.finish();
        let last_date = staging.last_date();
        self.lists.prepared.push(Prepared { source: None, staging });
        Ok(last_date)
    }

    /// In a single file, a borrower's notes cannot be told from the lender's statements. They then
    /// make the term differ from its newest version, and the rule's own advice would be wrong.
    fn note_mixed_notes(&mut self) {
        let borrowers = self.lists.prepared.iter().map(|list| list.staging.settings());
        let mut notes = Vec::new();
        for (borrower, lender) in
            borrowers.filter_map(|settings| Some((&settings.name, settings.kind.lender()?)))
        {
            let findings = self
                .report
                .releases
                .iter()
                .filter(|release| release.vocabulary == lender.as_str())
                .flat_map(|release| &release.findings);
            if findings.into_iter().any(|finding| finding.rule == Rule::LatestMatchesCurrent) {
                notes.push(format!("some terms of {lender} differ from their newest versions, and {borrower} borrows from {lender}; if the differences are the notes of {borrower}, put those in a file of their own, and import the folder"));
            }
        }
        self.report.add_notes(notes);
    }

    /// Makes a group with no parts, so that the statements which belong to no list are not lost. It
    /// is named after the file or the folder.
    fn share_for_the_rest(&self, path: &Path, graph: Graph) -> Share {
        let stem = file_stem(&path.canonicalize().unwrap_or(path.to_owned())).to_string();
        let is_free = |name: &VocabularyName| {
            self.lists.prepared.iter().all(|list| list.staging.settings().name != *name)
        };
        let mut names = (0..).filter_map(|attempt| {
            VocabularyName::derived_from(&format!("{stem}{}", "-other".repeat(attempt + 1)))
        });
        let name = names.find(is_free).unwrap_or_else(VocabularyName::unnamed);
        let iri = Iri::new_unchecked(format!("urn:verbarium:group:{name}"));
        Share {
            settings: Settings::for_group(name, iri, Vec::new()),
            graph,
            former_parts: Vec::new(),
        }
    }
}

/// Puts the lists that define terms first, then those that borrow, and then the groups from the
/// innermost outwards.
fn in_order(mut shares: Vec<Share>) -> Vec<Share> {
    let groups = shares.iter().filter(|share| share.settings.kind.is_group());
    let parts = |name: &VocabularyName| {
        let group = groups.clone().filter(|share| share.settings.name == *name);
        group
            .flat_map(|share| share.settings.kind.parts().iter().chain(&share.former_parts))
            .cloned()
            .collect()
    };
    let order =
        innermost_first(groups.clone().map(|share| share.settings.name.clone()).collect(), parts);
    shares.sort_by_cached_key(|Share { settings, .. }| {
        (order.iter().position(|name| *name == settings.name), settings.kind.borrows())
    });
    shares
}

/// Lists what was inferred about a list, under the keys that `vocabulary.toml` has for it.
fn inferences(settings: &Settings) -> Vec<Inference> {
    let kind = match &settings.kind {
        ListKind::Defining => None,
        ListKind::Borrowing { lender } => {
            Some(("borrows", lender.as_ref().map_or("true".to_owned(), ToString::to_string)))
        }
        ListKind::Group { parts } => Some(("parts", comma_separated(parts))),
    };
    let values = [
        Some(("kind", settings.kind.in_words().to_owned())),
        Some(("iri", settings.iri.to_string())),
        settings.namespace_if_any().map(|namespace| ("namespace", namespace.to_string())),
        kind,
        Some(("unversioned-properties", comma_separated(&settings.content.unversioned_properties))),
        Some(("versioned-languages", comma_separated(&settings.content.versioned_languages))),
        settings.rules.contains_key("modified").then(|| {
            (
                "rules.modified",
                "off, because deprecated terms give the day of their deprecation".to_owned(),
            )
        }),
    ];
    let stated = values.into_iter().flatten().filter(|(_, value)| !value.is_empty());
    stated.map(|(key, value)| Inference::new(key, &value, "from the history")).collect()
}
