//! Importing the histories of all the lists and groups that a file, or a folder of files,
//! describes.

use crate::check::Rule;
use crate::date::Date;
use crate::error::{InvalidRequest, Result};
use crate::input::history_files;
use crate::model::family::{Division, Family, Share};
use crate::rdf::{Graph, Iri, Prefixes};
use crate::read::{Document, ReadError, Readers, file_stem};
use crate::registry::core::retrying;
use crate::registry::publish::lists::Lists;
use crate::registry::publish::lists::order::{GroupParts, innermost_first};
use crate::registry::publish::preparation::Preparation;
use crate::registry::publish::report::{
    CommandOutcome, Inference, ReleaseOutcome, ReleaseReport, Report,
};
use crate::registry::publish::request::{Progress, PublishRequest};
use crate::registry::publish::staging::{HistoryFile, Staging};
use crate::registry::{Registry, RegistrySnapshot};
use crate::settings::{ListKind, Settings, StatedPatterns, VocabularyName};
use crate::sorting::SharedSort;
use crate::text::{comma_separated, counted};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy)]
pub struct FamilyFiles<'a> {
    pub path: &'a Path,
    pub accept_findings: bool,
}

/// The files of a family, once they have been parsed. A family is a set of lists and groups whose
/// histories are imported together.
struct ParsedFamily<'a> {
    given: FamilyFiles<'a>,
    documents: Vec<(PathBuf, Document)>,
    prefixes: Prefixes,
}

impl Registry {
    /// Imports the histories of all the lists and groups that some files describe. If any is
    /// refused, none is stored.
    pub(in crate::registry::publish) fn import_family(
        &self,
        files: FamilyFiles<'_>,
        request: &PublishRequest,
        progress: Progress<'_>,
    ) -> Result<Report> {
        let import =
            |readers, request: &PublishRequest| self.import_with(readers, files, request, progress);
        let result = import(Readers::NEWEST, request);
        if result.as_ref().is_ok_and(|report| report.verdict != CommandOutcome::Refused) {
            return result;
        }
        // The import has failed with the newest readers. But the same files may already have been
        // imported with older readers, and importing them again should then be reported as no
        // change.
        let is_no_change = |list: &ReleaseReport| list.outcome == ReleaseOutcome::AlreadyPublished;
        for readers in self.former_importers()? {
            let trial = import(readers, &request.as_dry_run());
            if trial.is_ok_and(|report| report.releases.iter().all(is_no_change)) {
                return import(readers, request);
            }
        }
        result
    }

    /// Returns each older version of the readers with which one of the registry's lists was
    /// imported.
    fn former_importers(&self) -> Result<BTreeSet<Readers>> {
        let snapshot = self.read()?;
        let imported = snapshot.vocabularies().iter().filter_map(|list| list.last_imported());
        let readers = imported.map(|release| release.details.settings.readers);
        Ok(readers.filter(|&readers| readers != Readers::NEWEST).collect())
    }

    fn import_with(
        &self,
        readers: Readers,
        given: FamilyFiles<'_>,
        request: &PublishRequest,
        progress: Progress<'_>,
    ) -> Result<Report> {
        let (documents, notes) = history_files(given.path, readers)?;
        let prefixes =
            documents.iter().flat_map(|(_, document)| document.prefixes.iter()).collect();
        let family = ParsedFamily { given, documents, prefixes };
        retrying(|| {
            let mut preparation = Preparation::new(self.read()?, request);
            preparation.report_mut().add_notes(notes.iter().cloned());
            family.prepare(&mut preparation, progress)?;
            self.conclude(preparation.finish()?, request, &|| progress(1, 2, "storing"))
        })
    }
}

impl ParsedFamily<'_> {
    fn prepare(&self, preparation: &mut Preparation<'_>, progress: Progress<'_>) -> Result<()> {
        let Division { shares, rest, files_of_borrowers } = self.divide(preparation.snapshot())?;
        if shares.is_empty() {
            let cause = "it describes no term list, vocabulary or standard, and nothing whose versions have parts; if it holds a single release, publish it instead";
            return Err(ReadError::new(self.given.path, cause).into());
        }
        for (file, borrower) in &files_of_borrowers {
            let file = self.documents[*file].0.display();
            preparation.report_mut().add_notes([format!("{file} describes exactly the terms that {borrower} borrows, so it is taken to hold that list's notes")]);
        }
        let group_parts =
            GroupParts::of(preparation.snapshot(), shares.iter().map(|share| &share.settings));
        for share in &shares {
            group_parts.refuse_cycle(&share.settings)?;
        }

        let count = shares.len();
        // A list that states no date gets the latest date of the lists imported before it.
        let mut last_date = None;
        for (done, share) in in_order(shares).into_iter().enumerate() {
            progress(done, count + 1, share.settings.name.as_str());
            if builds_on_a_refused_list(preparation.lists(), &share) {
                // The list's lender or one of its parts was refused, so the list is not imported.
                // The report already explains that refusal.
                preparation.lists_mut().add(None, Staging::new(None, share.settings));
                continue;
            }
            last_date = last_date.max(self.import_share(preparation, share, last_date)?);
        }
        if self.documents.len() == 1 {
            let notes = notes_on_borrowers(preparation.lists(), preparation.report());
            preparation.report_mut().add_notes(notes);
        }
        if !rest.is_empty() {
            let share = share_for_the_rest(preparation.lists(), self.given.path, rest);
            preparation.report_mut().add_notes([format!(
                "no list has a place for {}, so the group {} keeps them",
                counted(share.graph.len(), "statement"),
                share.settings.name
            )]);
            self.import_share(preparation, share, last_date)?;
        }
        Ok(())
    }

    /// Divides the statements of all the files among the lists and groups that they describe.
    fn divide(&self, snapshot: &mut RegistrySnapshot) -> Result<Division> {
        let vocabularies = snapshot.vocabularies().to_vec();
        let dictionary = snapshot.dictionary_mut();
        let published = vocabularies
            .iter()
            .map(|list| (dictionary.intern_iri(&list.settings().iri), list.settings().name.clone()))
            .collect();
        let files: Vec<Graph> =
            self.documents.iter().map(|(_, document)| document.graph(dictionary)).collect();
        let family = Family { files: &files, prefixes: &self.prefixes, published: &published };
        Ok(family.divide(dictionary).map_err(InvalidRequest::from)?)
    }

    /// Prepares the import of one list from the statements that belong to it. Returns the last day
    /// of that list's history. `default_date` is used if the list has no version and states no
    /// date.
    fn import_share(
        &self,
        preparation: &mut Preparation<'_>,
        share: Share,
        default_date: Option<Date>,
    ) -> Result<Option<Date>> {
        let Share { settings, graph, former_parts } = share;
        let history = HistoryFile {
            file: self.given.path,
            graph,
            prefixes: self.prefixes.clone(),
            accept_findings: self.given.accept_findings,
            stated_patterns: StatedPatterns::default(),
            relatives: preparation.relatives_of(&settings, &former_parts)?,
            default_date,
            dumped: None,
        };
        let mut inferred = inferences(&settings);
        let published = preparation.snapshot().find_vocabulary(settings.name.as_str());
        let mut staging = Staging::new(published, settings);
        let release = preparation.import(&mut staging, history, &mut inferred)?;

        let report = preparation.report_mut();
        if release.outcome != ReleaseOutcome::AlreadyPublished {
            for inference in inferred {
                let vocabulary = Some(release.vocabulary.clone());
                report.inferred.push(Inference { vocabulary, ..inference });
            }
        }
        // Every refused list adds the same hint to its notes, and the report needs it only once.
        let mut notes = staging.take_notes();
        notes.retain(|note| !report.notes.contains(note));
        report.notes.extend(notes);
        report.releases.push(release);
        staging.finish();
        let last_date = staging.last_date();
        preparation.lists_mut().add(None, staging);
        Ok(last_date)
    }
}

/// Whether the lender or a part of a list was refused, and so has no release.
fn builds_on_a_refused_list(lists: &Lists<'_>, share: &Share) -> bool {
    let is_refused = |name: &VocabularyName| {
        let mut stagings = lists.prepared.iter().map(|list| &list.staging);
        stagings.any(|staging| staging.settings().name == *name && staging.last().is_none())
    };
    share.settings.kind.named_lists().chain(&share.former_parts).any(is_refused)
}

/// Returns a note for each borrowing list whose statements about its borrowed terms may have caused
/// findings in its lender.
///
/// In a single file, what a borrower says about a term cannot be told from what the lender says.
/// The borrower's statements then make the term differ from its newest version. The rule
/// `latest-matches-current` reports that, but its advice does not fit this cause.
fn notes_on_borrowers(lists: &Lists<'_>, report: &Report) -> Vec<String> {
    let mut notes = Vec::new();
    for list in &lists.prepared {
        let borrower = &list.staging.settings().name;
        let Some(lender) = list.staging.settings().kind.lender() else { continue };
        let releases =
            report.releases.iter().filter(|release| release.vocabulary == lender.as_str());
        let mut findings = releases.flat_map(|release| &release.findings);
        if findings.any(|finding| finding.rule == Rule::LatestMatchesCurrent) {
            notes.push(format!("some terms of {lender} differ from their newest versions, and {borrower} borrows from {lender}; if the differences are the notes of {borrower}, put those in a file of their own, and import the folder"));
        }
    }
    notes
}

/// Makes a group with no parts, to keep the statements that belong to no list. The group is named
/// after the imported file or folder.
fn share_for_the_rest(lists: &Lists<'_>, path: &Path, graph: Graph) -> Share {
    let stem = file_stem(&path.canonicalize().unwrap_or(path.to_owned())).to_string();
    let is_free = |name: &VocabularyName| {
        lists.prepared.iter().all(|list| list.staging.settings().name != *name)
    };
    let mut names = (0..).filter_map(|attempt| {
        VocabularyName::derived_from(&format!("{stem}{}", "-other".repeat(attempt + 1)))
    });
    let name = names.find(is_free).unwrap_or_else(VocabularyName::unnamed);
    let iri = Iri::new_unchecked(format!("urn:verbarium:group:{name}"));
    Share { settings: Settings::for_group(name, iri, Vec::new()), graph, former_parts: Vec::new() }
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
    shares.shared_sort_by_key(|Share { settings, .. }| {
        (order.iter().position(|name| *name == settings.name), settings.kind.borrows())
    });
    shares
}

/// Returns the settings that were inferred from a list's history, for the report. Each is named by
/// its key in `vocabulary.toml`.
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
