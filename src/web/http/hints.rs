//! Turns a [`Hint`] into text. The text for a browser names the fields of forms, and the text for a
//! program names routes and parameters.

use crate::check::Finding;
use crate::hint::{Hint, Withdrawable};
use crate::registry::publish::Note;

/// Returns the text of a hint for a browser. It names the fields of the form in `publish.html`.
pub fn for_browser(hint: &Hint) -> String {
    let advice = match hint {
        Hint::GiveBaseIri => "write it in full, or fill in Namespace to say what it is relative to",
        Hint::GiveDate => "name it YYYY-MM-DD, or fill in Date",
        Hint::NameVocabulary => "fill in Vocabulary",
        Hint::ChooseNameColumn { .. } => "Under Columns, choose \"Name\" for the one that does.",
        Hint::MapColumns { headers, .. } => &format!(
            "Under Columns, choose what these hold, or to leave them out: {}.",
            crate::text::some_of(headers.iter().cloned(), 8)
        ),
        Hint::GiveHeaders => {
            "give each column a header in the file, and under Columns choose \"Name\" for the one with the terms' names"
        }
        Hint::ChangeColumns => "choose another meaning under Columns",
        Hint::IgnoreColumn => "choose \"Leave it out\" under Columns",
        Hint::SplitCells { key, .. } => &format!("choose a separator for {key} under Columns"),
        Hint::LinkByLabel { key } => &format!("choose \"Links by label\" for {key} under Columns"),
        Hint::ChooseSheet { .. } => "choose the Sheet under Columns",
        Hint::SetLanguage { tag } => {
            &format!("choose {} as the vocabulary's Language", crate::language::own_name(tag))
        }
        Hint::Overwrite => {
            "to put the file's values in its place, tick \"Replace the proposal's own changes\""
        }
        Hint::GiveNamespaceOrVocabulary => {
            "fill in Namespace for a new vocabulary, or Vocabulary for a published one"
        }
        Hint::KeepSetting { or_withdraw, .. } => &format!(
            "leave Namespace empty, or if this is another vocabulary, give it a name of its own \
             under Vocabulary{}",
            withdraw(or_withdraw)
        ),
        Hint::Withdraw(Withdrawable { date, .. }) if date.is_within_a_day() => {
            &format!("open the release of {date}, and choose \"Take it back\" instead")
        }
        Hint::Merge { .. } => "tick \"The file lists only changed and new terms\"",
        Hint::PublishLater { after, or_withdraw: Some(newest) }
            if newest.date.is_within_a_day() =>
        {
            &format!("fill in a Date after {after}, or tick \"Correct the newest release\"")
        }
        Hint::RestoreTerm { or_withdraw, .. } => &format!(
            "{}, or tick \"Deprecate terms that it leaves out\" (or \"The file lists only changed \
             and new terms\", if it does){}",
            hint.putting_back(),
            withdraw(or_withdraw)
        ),
        _ => &for_any_client(hint),
    };
    advice.to_owned()
}

/// Returns a finding's message followed by its hint, worded for a browser. Templates call this.
pub fn finding_for_browser(finding: &Finding) -> String {
    finding.explain(for_browser)
}

/// Returns the text of a note in a publishing report, worded for a browser. Templates call this.
pub fn note_for_browser(note: &Note) -> String {
    note.explain(for_browser)
}

/// Returns the text of a hint for a client of the HTTP API. It names routes and their parameters.
pub fn for_program(hint: &Hint) -> String {
    let advice = match hint {
        Hint::GiveBaseIri => {
            "write it in full, or when publishing, say what it is relative to with `namespace`"
        }
        Hint::GiveDate => "name it YYYY-MM-DD, or give `date`",
        Hint::GiveNamespaceOrVocabulary => "give `namespace`, since the vocabulary is new",
        Hint::KeepSetting { or_withdraw, .. } => &format!(
            "leave out `namespace`, or if this is another vocabulary, post it under a name of its own{}",
            withdraw(or_withdraw)
        ),
        Hint::Merge { .. } => "add `merge=true`",
        Hint::PublishLater { or_withdraw: Some(newest), .. } if newest.date.is_within_a_day() => {
            &format!(
                "{}; or to replace the release of {}, add `amend=true`",
                hint.in_general(),
                newest.date
            )
        }
        Hint::RestoreTerm { or_withdraw, .. } => &format!(
            "{}, or add `deprecate-missing=true` (`merge=true`, if the file lists only changes){}",
            hint.putting_back(),
            withdraw(or_withdraw)
        ),
        Hint::MakeDraft { vocabulary } => &format!(
            "make a draft with POST /datasets?copyOf={vocabulary}, and make the changes there"
        ),
        Hint::Overwrite => "to put the file's values in its place, add `overwrite=true`",
        Hint::SendOneGraph => "send one, or leave out `graph` and `default`",
        Hint::SendAsUpdate => "send it to a dataset's /update",
        Hint::SendAsQuery => "send it to the dataset's /query",
        _ => &for_any_client(hint),
    };
    advice.to_owned()
}

/// Returns the text of a hint that is the same for a browser and a program. Importing, and
/// withdrawing an older release, cannot be done over HTTP, so those hints refer the user to whoever runs the
/// registry.
fn for_any_client(hint: &Hint) -> String {
    match hint {
        Hint::ImportInstead => {
            "submit the plain vocabulary, or ask whoever runs the registry to import the history"
                .to_owned()
        }
        Hint::Withdraw(_) => "ask whoever runs the registry to withdraw it".to_owned(),
        Hint::PublishLater { or_withdraw, .. } => hint.in_general() + &withdraw(or_withdraw),
        _ => hint.in_general(),
    }
}

/// Returns the clause that suggests withdrawing a release, or an empty text if there is no release
/// to withdraw.
fn withdraw(release: &Option<Withdrawable>) -> String {
    let Some(Withdrawable { date, .. }) = release else { return String::new() };
    format!(
        "; if the release of {date} was a mistake, ask whoever runs the registry to withdraw it"
    )
}
