//! Reading a file as the next release without publishing it, so that it can be proposed.

use super::submission::{Base, SubmissionKind};
use super::{Options, Submission};
use crate::error::{ProposalRefusal, Result};
use crate::input::Input;
use crate::model::{Completed, Scope, complete};
use crate::rdf::{Graph, blank};
use crate::read::ReadError;
use crate::registry::{RegistryView, Vocabulary};
use crate::settings::{MissingTerms, ReleaseNotes};
use std::path::Path;

/// Returns the release that a file gives after the `newest` plain view, and the notes on how it
/// was read.
pub fn whole_release(
    registry_view: &mut RegistryView,
    vocabulary: &Vocabulary,
    newest: &Graph,
    (name, input): (&str, &Input),
    options: &Options,
) -> Result<(Graph, Vec<String>)> {
    let settings = registry_view.next_settings(vocabulary)?;
    let (dictionary, release, file) =
        (registry_view.dictionary_mut(), vocabulary.newest(), Path::new(name));
    let about = (
        file,
        vocabulary.next_date(),
        ReleaseNotes { merge: options.merge, ..ReleaseNotes::default() },
    );
    let mut submission = Submission::new(dictionary, about, input.clone(), Some(&settings.base()))?;
    let scope = &Scope::new(&settings, dictionary).keeping(&release.details.kept_terms);
    let prefixes = &submission.prefixes.iter().chain(release.details.prefixes.iter()).collect();
    let whole = submission.onto(dictionary, Base { scope, plain: newest, prefixes })?;
    let whole = whole
        .map_err(|finding| ReadError::new(file, format!("the vocabulary {}", finding.message)))?;
    let last_scope = release.scope(dictionary);
    let Completed { plain, removed, .. } =
        complete(dictionary, scope, whole, Some((&last_scope, newest)));
    if !removed.is_empty()
        && !options.deprecate_missing
        && settings.missing_terms == MissingTerms::Refuse
    {
        let mut terms = Vec::from_iter(
            removed.iter().map(|&term| vocabulary.name_in_words(dictionary.text(term)).to_owned()),
        );
        terms.sort();
        let is_sheet = matches!(submission.kind, SubmissionKind::Sheet(_));
        return Err(ProposalRefusal::LeavesOutTerms { terms, is_sheet }.into());
    }
    let warnings = submission
        .warnings
        .iter()
        .map(|finding| format!("{} {}", finding.subject, finding.message));
    Ok((
        blank::relabel(dictionary, plain)?,
        submission.notes.iter().cloned().chain(warnings).collect(),
    ))
}
