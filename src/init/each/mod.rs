//! Makes a vocabulary of each of many files, in the subfolders of one folder.
//!
//! A file that cannot become a vocabulary does not stop the others. It is left out, and that needs
//! a decision.

mod members;
mod together;

use super::decision::{Decision, Remarks};
use super::folder::NewFolder;
use super::git::GitHistory;
use super::given::Given;
use super::stated::KEYS_OF_ONE_VOCABULARY;
use super::survey::Surveyed;
use super::{CandidateRelease, Init, InitError, InitOrigin, Result, Started, Updated, files};
use crate::registry::publish::{KeptFolder, Progress};
use crate::settings::VocabularyName;
use members::Member;
use std::path::{Path, PathBuf};

/// The result of `init --each`.
#[derive(Default)]
pub struct StartedEach {
    /// What was done in each subfolder.
    pub outcomes: Vec<(VocabularyName, Outcome)>,
    /// The notes that are about no single subfolder.
    pub notes: Vec<String>,
    /// The decisions that are about no single subfolder.
    pub decisions: Vec<Decision>,
}

pub enum Outcome {
    Started(Started),
    Updated(Updated),
}

impl Outcome {
    pub fn decisions(&self) -> Vec<&Decision> {
        match self {
            Self::Started(started) => started.decisions(),
            Self::Updated(updated) => updated.newest_left_out.iter().collect(),
        }
    }
}

impl StartedEach {
    fn count_started(&self) -> usize {
        self.outcomes.iter().filter(|(_, outcome)| matches!(outcome, Outcome::Started(_))).count()
    }
}

/// What all the vocabularies of one command share.
struct Batch<'a> {
    init: &'a Init<'a>,
    given: Given,
    folder: &'a NewFolder<'a>,
    history: Option<GitHistory<'a>>,
    /// The vocabularies that the folder has already, if it is being updated.
    kept: &'a [KeptFolder],
    progress: Progress<'a>,
}

impl Init<'_> {
    pub fn run_each(&self, progress: Progress<'_>) -> Result<StartedEach> {
        let each = self.each(NewFolder::beside(self.folder)?, &[], progress)?;
        if each.outcomes.is_empty() {
            let problems = each
                .decisions
                .into_iter()
                .map(|it| format!("{}. {}", it.problem.trim_end_matches('.'), it.remedy));
            return Err(InitError::NoRelease { notes: problems.collect() });
        }
        Ok(each)
    }

    /// Adds the later tags or commits to each vocabulary of the folder, and starts one for each file
    /// that has none yet.
    pub fn update_each(&self, progress: Progress<'_>) -> Result<StartedEach> {
        let kept = KeptFolder::all_in(self.folder)?;
        if kept.is_empty() {
            let folder = self.folder.to_owned();
            return Err(InitError::NoVocabularyToUpdate { folder, names: Vec::new() });
        }
        match self.each(NewFolder::for_adding_to(self.folder)?, &kept, progress) {
            Err(InitError::NoTags { .. }) => Ok(StartedEach::default()),
            result => result,
        }
    }

    fn each(
        &self,
        folder: NewFolder<'_>,
        kept: &[KeptFolder],
        progress: Progress<'_>,
    ) -> Result<StartedEach> {
        let given = shared_settings(self, &folder)?;
        let mut remarks = Remarks::default();
        let history = self.git_history(progress, &mut remarks)?;
        let files = match (&history, self.origin) {
            (Some(history), _) => {
                let paths = history.newest_files(&mut remarks.notes)?;
                paths.into_iter().map(|path| (PathBuf::from(path), None)).collect()
            }
            (None, InitOrigin::Files(sources)) => members::on_disk(sources)?,
            (None, _) => members::Files::new(),
        };
        let members = members::named(files, &mut remarks.notes);
        let Remarks { notes, decisions } = remarks;
        let mut each = StartedEach { outcomes: Vec::new(), notes, decisions };
        folder.writing(std::fs::create_dir_all(folder.trial_folder()))?;
        let batch = Batch { init: self, given, folder: &folder, history, kept, progress };
        for member in &members {
            match batch.take(member) {
                Ok(named_outcome) => each.outcomes.push(named_outcome),
                Err(error) => each.decisions.push(left_out(member, error)?),
            }
        }
        together::leave_out_rivals(&mut each, &folder, progress)?;
        each.decisions.extend(together::doubts_about_shared_namespaces(&each));
        if each.count_started() > 0 {
            folder.put_in_place()?;
        }
        Ok(each)
    }
}

/// Reads the settings that every vocabulary is to get.
fn shared_settings(init: &Init<'_>, folder: &NewFolder<'_>) -> Result<Given> {
    let given = Given::of(&Init { namespace: None, ..*init }, &folder.scratch())?;
    let Some(stated) = &given.stated else { return Ok(given) };
    if stated.is_in_folder {
        return Err(InitError::Settings(format!(
            "{} makes this the folder of one vocabulary; for --each, move that file out of the folder, and name it with --settings",
            stated.file.display()
        )));
    }
    match KEYS_OF_ONE_VOCABULARY.into_iter().find(|key| given.states(key)) {
        Some(key) => {
            Err(stated.refusal(key, "with --each, every vocabulary has its own; remove it"))
        }
        None => Ok(given),
    }
}

/// Turns the error of one file into a decision. An error that is no fault of that file ends the
/// command.
fn left_out(member: &Member, error: InitError) -> Result<Decision> {
    let path = member.path.display().to_string();
    let cause = match error {
        InitError::NotWritten { .. } | InitError::NoGit(_) | InitError::PartialClone { .. } => {
            return Err(error);
        }
        InitError::NoRelease { notes } => {
            let last = notes.last().map(String::as_str).unwrap_or_default();
            last.strip_prefix(&format!("{path} is left out: ")).unwrap_or(last).to_owned()
        }
        InitError::NoNamespace => {
            let remedy = "Give --namespace, such as https://example.org/codes/. Each such file then gets its name and a slash after that.";
            return Ok(Decision::left_out(
                format!("{path} is left out: it states no namespace"),
                remedy,
            ));
        }
        other => other.to_string(),
    };
    let remedy = format!(
        "Mend that, and give this file to init by itself, with the subfolder {} as its folder.",
        member.name.name
    );
    Ok(Decision::left_out(format!("{path} is left out: {cause}"), remedy))
}

impl Batch<'_> {
    /// Starts the vocabulary of one file, or updates it if the folder has it. Returns the
    /// vocabulary's name too.
    fn take(&self, member: &Member) -> Result<(VocabularyName, Outcome)> {
        let place = self.folder.trial_folder().join(member.name.name.as_str());
        let own_folder = NewFolder::for_adding_to(&place)?;
        let candidates = self.candidates(member, &own_folder.scratch())?;
        if let Some(kept) = self.kept_for(member, &candidates) {
            let updated = self.update(kept, candidates)?;
            return Ok((kept.settings.settings.name.clone(), Outcome::Updated(updated)));
        }
        let target = self.init.folder.join(member.name.name.as_str());
        if target.symlink_metadata().is_ok() && !self.kept.is_empty() {
            return Err(InitError::Exists { file: target });
        }
        let paths = [member.path.clone()];
        let top = self.history.as_ref().map(GitHistory::top).transpose()?.flatten();
        let origin = match self.init.origin {
            InitOrigin::Git { repository, by_commits, .. } => {
                let repository = top.as_deref().unwrap_or(repository);
                InitOrigin::Git { repository, paths: &paths, by_commits }
            }
            _ => InitOrigin::Files(&paths),
        };
        let init = Init { folder: &target, origin, namespace: None, ..*self.init };
        let given = Given { name: Some(member.name.clone()), ..self.given.clone() };
        let build = |given: &Given, candidates| {
            init.build(given, &own_folder, candidates, Remarks::default(), self.progress)
        };
        let mut started = match (build(&given, candidates), self.init.namespace) {
            (Err(InitError::NoNamespace), Some(shared)) => {
                let own = format!("{shared}{}/", member.name.name);
                let namespace = Some(own.parse().map_err(|_| InitError::NoNamespace)?);
                let scratch = own_folder.scratch().join("with-namespace");
                build(&Given { namespace, ..given.clone() }, self.candidates(member, &scratch)?)?
            }
            (result, _) => result?,
        };
        for decision in started.vocabularies.iter_mut().flat_map(|planned| &mut planned.decisions) {
            if decision.remedy.contains("--") {
                decision.remedy +=
                    " For that, give init this file alone, with its subfolder as the folder.";
            }
        }
        own_folder.put_in_place()?;
        Ok((member.name.name.clone(), Outcome::Started(started)))
    }

    fn candidates(&self, member: &Member, scratch: &Path) -> Result<Vec<CandidateRelease>> {
        let Some(history) = &self.history else {
            return Ok(vec![files::candidate_on(member.date, &member.path)]);
        };
        // Most tags leave most files as they are, and notes about that would bury the others.
        let mut routine = Remarks::default();
        let patterns = [member.path.to_string_lossy().into_owned()];
        history.candidates(&patterns, scratch, self.progress, &mut routine)
    }

    /// Finds the vocabulary that the folder has for a file. The file may have been renamed, and its
    /// name may have gone to another, so its namespace and its list count for more than its name.
    fn kept_for(&self, member: &Member, candidates: &[CandidateRelease]) -> Option<&KeptFolder> {
        if self.kept.is_empty() {
            return None;
        }
        let has_name = |kept: &&KeptFolder| kept.settings.settings.name == member.name.name;
        let mut surveys = candidates.iter().rev().map(|one| Surveyed::read(one, &self.given));
        // A revision that cannot be read is reported when the vocabulary is updated.
        let Some(survey) = surveys.find_map(std::result::Result::ok) else {
            return self.kept.iter().find(has_name);
        };
        let in_namespace = Vec::from_iter(
            self.kept
                .iter()
                .filter(|kept| survey.namespace() == Some(&kept.settings.settings.namespace)),
        );
        let has_list =
            |kept: &&KeptFolder| survey.list.as_ref() == Some(&kept.settings.settings.iri);
        let by_list = in_namespace.iter().copied().find(has_list);
        let by_namespace = match in_namespace[..] {
            [only] if survey.list.is_none() => Some(only),
            _ => None,
        };
        by_list.or_else(|| self.kept.iter().find(has_name)).or(by_namespace)
    }

    fn update(&self, kept: &KeptFolder, candidates: Vec<CandidateRelease>) -> Result<Updated> {
        // A vocabulary whose namespace has moved is tried out with the one that it succeeds.
        let has_moved = kept.settings.settings.succeeds.is_some();
        let top = kept.path.parent().filter(|_| has_moved).unwrap_or(&kept.path);
        let folder = NewFolder::for_adding_to(&kept.path)?;
        let init = Init { folder: top, ..*self.init };
        init.add_later(kept, folder, candidates, Remarks::default(), self.progress)
    }
}
