//! Reading a file as if it were the next release, without publishing it. This is used to add a file
//! to a proposal, and to show how a sheet's columns would be read.

use super::submission::content::{SubmissionKind, SubmittedContent};
use super::submission::{Base, Provenance, Submission};
use crate::error::{ProposalRefusal, Result};
use crate::hint::HintWording;
use crate::input::Input;
use crate::model::translations::Confirmation;
use crate::model::{Completed, Part, Scope, ScopedRelease, complete};
use crate::rdf::{Graph, blank};
use crate::read::ReadError;
use crate::registry::{Registry, RegistrySnapshot, Vocabulary};
use crate::settings::{ChosenSettings, FileMode, MissingTerms, ReleaseNotes, Settings};
use crate::sheet::{Sheet, SheetContext, SheetGuess, Survey};
use std::path::Path;

/// How to read a file that is not being published.
pub struct FileReading {
    pub mode: FileMode,
    /// Whether the terms that the file leaves out are deprecated. Otherwise the file is refused for
    /// leaving them out.
    pub deprecate_missing: bool,
    /// The settings that the user chose in a web form. They override the stored settings.
    pub chosen: ChosenSettings,
    /// Turns a `Hint` into advice that suits the caller, such as the command line. It is used for
    /// the notes and errors from reading a spreadsheet.
    pub wording: HintWording,
}

/// What a file makes of the newest release.
pub struct ReadFile {
    pub graph: Graph,
    pub notes: Vec<String>,
    /// From which source texts the file's translations were made.
    pub claims: Vec<Confirmation>,
}

/// Applies a file to the `newest` plain view. Returns the whole release that results, with the notes
/// on how the file was read.
pub fn whole_release(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    newest: &Graph,
    name: &str,
    input: &Input,
    options: &FileReading,
) -> Result<ReadFile> {
    let mut settings = snapshot.next_settings(vocabulary)?;
    options.chosen.apply(&mut settings);
    // A title, a description or a licence may have been saved in a browser for the next release.
    // The published ones are used here, so that the saved ones do not look like changes that this
    // file makes.
    let published = vocabulary.settings().sheet.clone();
    settings.sheet.title = published.title;
    settings.sheet.description = published.description;
    settings.sheet.license = published.license;
    let dictionary = snapshot.dictionary_mut();
    let release = vocabulary.newest();
    let file = Path::new(name);
    let content =
        SubmittedContent::of_input(dictionary, file, input.clone(), Some(&settings.base()))?;
    let mode = if content.can_only_be_added() { FileMode::Add } else { options.mode };
    let notes = ReleaseNotes { mode, ..ReleaseNotes::default() };
    let submission = Submission {
        wording: options.wording,
        ..Submission::new(content, vocabulary.next_date(), notes, Provenance::File)
    };
    let scope = &Scope::new(&settings, dictionary).keeping(&release.details.kept_terms);
    let prefixes =
        &submission.content.prefixes().iter().chain(release.details.prefixes.iter()).collect();
    let whole = submission.onto(dictionary, Base { scope, plain: newest, prefixes })?;
    let whole = whole
        .map_err(|finding| ReadError::new(file, format!("the vocabulary {}", finding.message)))?;
    let last_scope = release.scope(dictionary);
    let last = ScopedRelease { scope: &last_scope, plain: newest };
    let Completed { plain, removed, .. } = complete(dictionary, scope, whole.graph, Some(last));
    if !removed.is_empty()
        && !options.deprecate_missing
        && settings.missing_terms == MissingTerms::Refuse
    {
        let mut terms = Vec::from_iter(
            removed.iter().map(|&term| vocabulary.name_in_words(dictionary.text(term)).to_owned()),
        );
        terms.sort();
        let is_sheet = matches!(submission.content.kind(), SubmissionKind::Sheet(_));
        return Err(ProposalRefusal::LeavesOutTerms { terms, is_sheet }.into());
    }
    let mut remarks = submission.content.remarks().clone();
    remarks.add(whole.remarks);
    let warnings =
        remarks.warnings.iter().map(|finding| format!("<{}> {}", finding.subject, finding.message));
    remarks.notes.extend(warnings);
    Ok(ReadFile {
        graph: blank::relabel(dictionary, plain)?,
        notes: remarks.notes,
        claims: remarks.claims,
    })
}

impl Registry {
    /// Says how each column of a sheet would be read for a vocabulary. If no vocabulary is given,
    /// it says how they would be read for a new one.
    pub fn survey_sheet(
        &self,
        sheet: &Sheet,
        vocabulary: Option<&str>,
        chosen: &ChosenSettings,
    ) -> Result<Survey> {
        let mut snapshot = self.read()?;
        let mut guess = SheetGuess::default();
        let (mut settings, last, prefixes) =
            match vocabulary.and_then(|name| snapshot.find_vocabulary(name)) {
                Some(vocabulary) => {
                    let last =
                        snapshot.load_part(&vocabulary, Some(vocabulary.newest()), Part::Plain)?;
                    (snapshot.next_settings(&vocabulary)?, last, vocabulary.newest().prefixes())
                }
                None => {
                    let mut settings = Settings::for_any_graph();
                    guess = sheet.start(&mut settings, chosen, None);
                    let prefixes = settings.prefixes();
                    (settings, Graph::default(), prefixes)
                }
            };
        chosen.apply(&mut settings);
        let dictionary = snapshot.dictionary_mut();
        let scope = &Scope::new(&settings, dictionary);
        Ok(sheet.survey(dictionary, &SheetContext::new(scope, &last, &prefixes), guess))
    }
}
