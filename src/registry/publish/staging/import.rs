//! Importing an existing history as a vocabulary's first releases.
//!
//! An import goes through the same steps as a release, which `docs/architecture.md` numbers. But
//! comparing comes first, because a history that is already in the registry needs no more work. And
//! nothing is minted. Instead, the state on each day is rebuilt from the history's own versions.

use super::Staging;
use super::baseline::Baseline;
use super::iri_owners::IriOwners;
use crate::check::{self, Finding, Rule};
use crate::date::Date;
use crate::error::Result;
use crate::hint::Hint;
use crate::ids::MintedHash;
use crate::model::import::{AdoptedHistory, PastStates, adopt, list_pattern, term_pattern};
use crate::model::{Chains, ChangeLog, History, PutBack, Scope};
use crate::rdf::{Dictionary, Digest, Graph, Id, Prefixes, blank, in_text_order, well_known};
use crate::read::ReadError;
use crate::registry::RegistrySnapshot;
use crate::registry::core::release::{Counts, Details, Warnings};
use crate::registry::publish::report::{
    ImportSummary, Inference, Note, ReleaseOutcome, ReleaseReport,
};
use crate::settings::lock::DumpedHistory;
use crate::settings::{
    IriPattern, ListKind, ReleaseNotes, Settings, StatedPatterns, Successors, VocabularyName,
};
use std::path::Path;

/// The file of a history to import, once it has been parsed, with the options for importing it.
pub struct HistoryFile<'a> {
    pub file: &'a Path,
    pub graph: Graph,
    pub prefixes: Prefixes,
    pub accept_findings: bool,
    /// Whether the settings give a pattern for the IRIs of term versions, and one for those of list
    /// versions. A pattern that is not given is inferred from the history.
    pub stated_patterns: StatedPatterns,
    pub relatives: Relatives,
    /// The date for a list that has no version and states no date of its own.
    pub default_date: Option<Date>,
    /// What the lock says about the file, if `dump` wrote it.
    pub dumped: Option<&'a DumpedHistory>,
}

/// The lender or the parts of a list whose history is imported.
pub struct Relatives {
    /// A small graph of [the versions that the lender or the parts have
    /// now](crate::model::members).
    pub neighbours: Graph,
    /// The name and the IRI of each list that is a part of the group, or has been one.
    pub parts: Vec<(VocabularyName, Id)>,
}

/// A history that is being imported, after its missing inverse links have been added. It has
/// everything that is needed to check the history and to divide it into releases.
struct Import<'a> {
    file: &'a HistoryFile<'a>,
    /// A hash of the file's statements. If the same file is imported again, the hash shows that
    /// nothing has changed.
    digest: String,
    scope: &'a Scope<'a>,
    adopted: &'a AdoptedHistory,
    past: PastStates<'a>,
    /// The dates in the history that each become a release, oldest first.
    days: Vec<Date>,
}

impl Staging {
    /// Completes and checks a history, and queues one release for each of its dates. Any settings
    /// that are inferred from the history are added to `inferred`.
    pub fn import(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        owners: &mut IriOwners,
        mut file: HistoryFile<'_>,
        inferred: &mut Vec<Inference>,
    ) -> Result<ReleaseReport> {
        let dictionary = snapshot.dictionary_mut();
        file.graph = blank::relabel(dictionary, file.graph)
            .map_err(|error| ReadError::new(file.file, error))?;
        let mut digest = digest_of(dictionary, &file.graph);
        if let Some(history) = file.dumped.filter(|history| history.dumped == digest) {
            digest.clone_from(&history.original);
        }
        if let Some(report) = self.compare_with_published(file.file, &digest) {
            return Ok(report);
        }

        let adopted = &self.complete_history(dictionary, &file, inferred)?;
        let settings = self.settings.clone();
        let scope = &Scope::new(&settings, dictionary);
        let past = PastStates::of(dictionary, scope, adopted, &file.relatives.neighbours);
        let mut days = Vec::from_iter(past.days());
        // A group or a borrowing list may have no version at all, as many of TDWG's standards do.
        // It then gets one release, on the date that it states. A list that defines terms must have
        // versions.
        if days.is_empty() && !settings.kind.defines_terms() {
            days.extend(stated_date(dictionary, &file.graph, scope.list).or(file.default_date));
        }
        let import = Import { file: &file, digest, scope, adopted, past, days };

        let date = import.days.last().copied().unwrap_or_else(Date::today);
        let refusal = ReleaseReport {
            is_import: true,
            ..ReleaseReport::new(&settings, file.file, date, ReleaseOutcome::Refused)
        };
        let findings = import.check_identity(snapshot, owners)?;
        if !findings.is_empty() {
            return Ok(ReleaseReport { findings, ..refusal });
        }
        let dictionary = snapshot.dictionary_mut();
        let view = adopted.history.history_view();
        let views = check::Views { history: view.clone(), plain: adopted.history.plain.clone() };
        let mut findings = check::history(dictionary, scope, &file.prefixes, views)?;
        findings.extend(check::against_neighbours(
            dictionary,
            scope,
            &view,
            Some(&file.relatives.neighbours),
        ));
        findings.sort();
        if !file.accept_findings && findings.iter().any(Finding::blocks) {
            self.notes.push(Note::Hint(Hint::AcceptFindings));
            // The history is refused, so nothing will be stored. Its releases are still queued, so
            // that its borrowers and its groups can be checked too.
            self.push_days(dictionary, &import, &[])?;
            return Ok(ReleaseReport { findings, ..refusal });
        }

        for finding in &mut findings {
            finding.inherited = finding.blocks();
        }
        self.push_days(dictionary, &import, &findings)?;
        Ok(ReleaseReport {
            outcome: ReleaseOutcome::Imported,
            import: import.summary(),
            findings,
            ..refusal
        })
    }

    /// Step 3 of publishing, for an import: compares the history's `digest` with the published
    /// vocabulary. The report says "already published" if the vocabulary was imported from this
    /// same history, and is a refusal otherwise. Returns `None` if the vocabulary is new.
    pub fn compare_with_published(&self, file: &Path, digest: &str) -> Option<ReleaseReport> {
        let published = self.published.as_ref()?;
        let release = published.last_imported().unwrap_or(published.newest());
        let report = |outcome| ReleaseReport::new(&self.settings, file, release.date, outcome);
        if release.details.imported.as_deref() == Some(digest) {
            return Some(report(ReleaseOutcome::AlreadyPublished));
        }
        let message = "already has a history, and this is another";
        let finding = Finding::new(Rule::HistoryRewritten, &self.settings.iri, message)
            .with_hint(Hint::PublishOrImportElsewhere);
        Some(ReleaseReport { findings: vec![finding], ..report(ReleaseOutcome::Refused) })
    }

    /// Step 2 of publishing, for an import: adds the inverse links that the history lacks. Where
    /// the settings state no pattern for the IRIs of versions, it infers one from the history's own
    /// versions.
    fn complete_history(
        &mut self,
        dictionary: &mut Dictionary,
        file: &HistoryFile<'_>,
        inferred: &mut Vec<Inference>,
    ) -> Result<AdoptedHistory> {
        let scope = Scope::new(&self.settings, dictionary);
        let adopted = adopt(dictionary, &scope, &file.graph, &file.relatives.neighbours)?;
        let chains = Chains::read(dictionary, &adopted.history.versions);
        let for_terms = term_pattern(dictionary, &scope, &chains, &adopted.inventory.terms);
        let for_list = list_pattern(dictionary, &scope, &chains);
        let mut infer = |key, pattern: &mut IriPattern, found: Option<IriPattern>| {
            let origin = match found {
                Some(found) => {
                    *pattern = found;
                    "from the history"
                }
                None => "the default, since the history shows none",
            };
            inferred.push(Inference::new(key, pattern, origin));
        };
        if !file.stated_patterns.term_versions && self.settings.kind.defines_terms() {
            infer("term-version-iri", &mut self.settings.term_version_iri, for_terms);
        }
        if !file.stated_patterns.list_versions {
            infer("list-version-iri", &mut self.settings.list_version_iri, for_list);
        }
        Ok(adopted)
    }

    /// Step 4 of publishing, for an import: queues one release for each date in the history. The
    /// last release holds the history as it was given, with its ChangeSets and its inherited
    /// errors. The earlier releases are reconstructed from the history's versions.
    fn push_days(
        &mut self,
        dictionary: &mut Dictionary,
        import: &Import<'_>,
        findings: &[Finding],
    ) -> Result<()> {
        let adopted = import.adopted;
        let mut before = History::default();
        for day in &import.days {
            let is_last = Some(day) == import.days.last();
            let state =
                if is_last { adopted.history.clone() } else { import.past.on(dictionary, *day)? };
            let mut details = import.details(dictionary, *day, &state);
            let mut deltas = before.deltas_to(&state);
            if is_last {
                let inherited = findings.iter().filter(|finding| finding.inherited);
                details.inherited = inherited.map(Finding::identity).collect();
                deltas.change_sets.added = adopted.change_sets.clone();
            }
            self.push(dictionary, *day, ReleaseNotes::default(), details, deltas, None);
            before = state;
        }
        let log = ChangeLog::read(&adopted.change_sets);
        let warnings = findings.iter().cloned().collect();
        self.baseline = Some(Baseline::of(before, log, warnings, self.extent));
        Ok(())
    }
}

impl Import<'_> {
    /// Runs the checks that an imported history must pass even with the `accept-findings` option.
    /// The file must have terms and dated versions, and its IRIs must belong to no other
    /// vocabulary.
    fn check_identity(
        &self,
        snapshot: &mut RegistrySnapshot,
        owners: &mut IriOwners,
    ) -> Result<Vec<Finding>> {
        let settings = self.scope.settings;
        let inventory = &self.adopted.inventory;
        let no_terms = check::release::no_terms(
            snapshot.dictionary(),
            self.scope,
            inventory,
            &self.file.graph,
        );
        let mut findings = Vec::from_iter(no_terms);
        let Some(&last_day) = self.days.last() else {
            let message = "has no dated version, so this is no history; publish it as a release";
            findings.push(Finding::new(Rule::VersionLinks, &settings.iri, message));
            return Ok(findings);
        };
        findings.extend(check::release::date(settings, last_day, Date::today()));

        let is_own = |owner| owner == self.scope.list || settings.kind.defines_terms();
        let owners_of_versions =
            [self.scope.list].into_iter().chain(inventory.terms.iter().copied());
        let mut iris: Vec<Id> = owners_of_versions.filter(|&owner| is_own(owner)).collect();
        for &(version, owner) in &inventory.versions {
            if is_own(owner) {
                iris.push(version);
            }
        }
        let taken = owners.against(snapshot, &settings.name, &iris)?;
        if let Some((iri, owner)) = iris.iter().find_map(|iri| Some((*iri, taken.get(iri)?))) {
            let iri = snapshot.dictionary().text(iri);
            findings.push(check::release::in_other_vocabulary(iri, owner));
        }
        owners.add(&settings.name, iris);
        Ok(findings)
    }

    /// Makes the [`Details`] that are stored with the imported release of a `day`. `state` is the
    /// history as it was on that day.
    fn details(&self, dictionary: &Dictionary, day: Date, state: &History) -> Details {
        let kept_terms = self.scope.terms_to_keep(dictionary, &state.plain, &state.links);
        let terms = self.scope.keeping(&kept_terms).inventory(dictionary, &state.plain).terms;
        let is_deprecated =
            |&&term: &&Id| self.scope.is_deprecated(dictionary, state.plain.about(term));
        let deprecated = terms.iter().filter(is_deprecated).count();
        let list_version = self.past.list_version(day).filter(|&id| dictionary.is_iri(id));
        Details {
            kept_terms,
            version_iri: None,
            modules: Vec::new(),
            modules_hash: None,
            successors: Successors::new(),
            put_back: PutBack::default(),
            is_edit: false,
            left_out: Vec::new(),
            succeeded_by: None,
            is_from_parts: false,
            list_version: list_version.map(|id| dictionary.iri(id)),
            settings: self.settings_on(day),
            prefixes: self.file.prefixes.clone(),
            counts: Counts {
                in_use: terms.len() - deprecated,
                deprecated,
                minted: self.past.term_versions(day),
                change_sets: 0,
            },
            minted: MintedHash::of([self.digest.as_str()]),
            imported: Some(self.digest.clone()),
            warnings: Warnings::default(),
            inherited: Vec::new(),
        }
    }

    /// Returns the settings to store with the imported release of a `day`. For a group, they name
    /// the parts that it had on that day.
    fn settings_on(&self, day: Date) -> Settings {
        let mut settings = self.scope.settings.clone();
        if let ListKind::Group { parts } = &mut settings.kind
            && Some(&day) != self.days.last()
        {
            let then = self.file.relatives.parts.iter().filter(|(name, part)| {
                if parts.contains(name) {
                    self.past.had_present_part(*part, day)
                } else {
                    self.past.had_former_part(*part, day)
                }
            });
            *parts = then.map(|(name, _)| name.clone()).collect();
        }
        settings
    }

    fn summary(&self) -> Option<ImportSummary> {
        let inventory = &self.adopted.inventory;
        let list_versions =
            inventory.versions.iter().filter(|&&(_, owner)| owner == self.scope.list).count();
        Some(ImportSummary {
            first_date: *self.days.first()?,
            terms: inventory.terms.len(),
            term_versions: if self.scope.settings.kind.defines_terms() {
                inventory.versions.len() - list_versions
            } else {
                0
            },
            list_versions,
            inverse_links: self.adopted.inverse_links,
        })
    }
}

/// Returns the latest day on which a list says that it was created, issued or modified.
fn stated_date(dictionary: &Dictionary, graph: &Graph, list: Id) -> Option<Date> {
    let values = [well_known::CREATED, well_known::ISSUED, well_known::MODIFIED]
        .into_iter()
        .flat_map(|property| graph.about(list).objects(property));
    let day = |id| {
        Date::parse_at(dictionary.text(id))
            .ok()
            .or_else(|| Some(Date::find_in(dictionary.text(id))?.0))
    };
    values.filter_map(day).max()
}

/// Returns a digest of a graph whose blank nodes have canonical labels. The digest does not depend
/// on the order of the statements in the file.
pub fn digest_of(dictionary: &Dictionary, graph: &Graph) -> String {
    let ids = in_text_order(dictionary, graph).into_iter().flat_map(|triple| triple.ids());
    Digest::of_parts(ids.map(|id| dictionary.key(id))).uuid()
}
