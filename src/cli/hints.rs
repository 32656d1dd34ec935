//! Hints in the words of the command line.

use crate::hint::{Hint, Withdrawable};

pub fn for_command_line(hint: &Hint) -> String {
    let advice = match hint {
        Hint::GiveBaseIri => "write it in full, or say what it is relative to with --namespace",
        Hint::GiveDate => "name it YYYY-MM-DD, or give --date",
        Hint::LeaveOutDate => "--date is for one file",
        Hint::StartFolder => {
            "or let `verbarium init NEW-FOLDER FILE...` date your files and write the settings"
        }
        Hint::LeaveOutLock => "leave out --lock",
        Hint::FollowSettings { option } => &format!("change --{option}, or leave it out"),
        Hint::NameVocabulary => "name one with --vocabulary",
        Hint::GiveNamespaceOrVocabulary => {
            "give --namespace for a new vocabulary, or --vocabulary for a published one"
        }
        Hint::GiveNamespaceOrSettings => "give --namespace or --settings",
        Hint::ApplyPatch => "`verbarium apply` takes patches",
        Hint::DumpOrWithdraw { folder } => &format!(
            "add what it lacks with `verbarium dump {}`, or take the release back with \
             `verbarium withdraw`",
            shell_word(folder)
        ),
        Hint::CatchUp { vocabulary, since, lacking_folder } => {
            let first = match lacking_folder {
                Some(folder) => format!(
                    "the folder lacks that. If you discarded it on purpose, run `verbarium withdraw {vocabulary}`. Otherwise run `verbarium dump {}`, and then ",
                    shell_word(folder)
                ),
                None => String::new(),
            };
            &format!(
                "{first}make the same changes in your file. Once the folder is published, `verbarium changes {vocabulary} --from {since}` lists them, and `verbarium export {vocabulary}` writes a file that has them, with `--format xlsx` as a sheet. A sheet's title, description and licence are in the settings. To undo them on purpose, put release-undone = \"warning\" under [rules] in the settings"
            )
        }
        Hint::FolderLacks { folder, .. } => &format!(
            "{}; add what it lacks with `verbarium dump {}`, or take it back with `verbarium withdraw`",
            hint.in_general(),
            shell_word(folder)
        ),
        Hint::ChooseHistory => &format!(
            "{}. To keep the registry's, delete the folder's files for those releases and their entries at the end of its lock, run `verbarium dump` on it, and release your changes again. To keep the folder's, `verbarium withdraw` the registry's",
            hint.in_general()
        ),
        Hint::MakeRelease => "make the first with `verbarium release`",
        Hint::RestoreWorkingTerm { putting_back } => &format!(
            "{putting_back}; or if it was renamed, give --successors with a table of old and new \
             terms; or to let terms go, put missing-terms = \"deprecate\" in the settings"
        ),
        Hint::KeepSetting { or_withdraw, .. } => {
            &format!("{} with --vocabulary{}", hint.in_general(), withdraw(or_withdraw))
        }
        Hint::PublishOrImportElsewhere => {
            "publish changes as a new release, or import under another --vocabulary"
        }
        Hint::ImportAll => {
            "the file describes several lists or groups; to adopt each of them, give --all"
        }
        Hint::AcceptFindings => {
            "to adopt the history with its errors, give --accept-findings, or \
             accept-findings = true in the settings"
        }
        Hint::ImportInstead => {
            "submit the plain vocabulary, or adopt an existing history with `verbarium import`"
        }
        Hint::Merge { date } => {
            &format!("add --merge, or merge = true under [releases.\"{date}\"] in the settings")
        }
        Hint::Withdraw(Withdrawable { vocabulary, date }) => {
            &format!("take it back with `verbarium withdraw {vocabulary} --date {date}`")
        }
        Hint::PublishLater { or_withdraw: Some(newest), .. } if newest.date.is_within_a_day() => {
            &format!(
                "{}; or to replace the release of {}, add --amend",
                hint.in_general(),
                newest.date
            )
        }
        Hint::PublishLater { or_withdraw, .. } => &(hint.in_general() + &withdraw(or_withdraw)),
        Hint::RestoreTerm { or_withdraw, .. } => &format!(
            "{}, or publish with --deprecate-missing (--merge, if the file lists only changes), \
             or with the setting `missing-terms` (`merge`); if it was renamed, give --successors{}",
            hint.putting_back(),
            withdraw(or_withdraw)
        ),
        _ => &hint.in_general(),
    };
    advice.to_owned()
}

/// Returns the advice to withdraw a release, to be added to a hint. It is empty if there is no
/// release to withdraw.
fn withdraw(release: &Option<Withdrawable>) -> String {
    let Some(Withdrawable { vocabulary, date }) = release else { return String::new() };
    format!(
        "; if the release of {date} was a mistake, take it back with \
         `verbarium withdraw {vocabulary} --date {date}`"
    )
}

/// Returns a path as it can be typed in a command. One with spaces gets double quotation marks, which
/// every system knows, unless a shell would still interpret some of its characters.
pub fn shell_word(path: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "/\\._-:".contains(c);
    if path.chars().all(is_plain) {
        path.to_owned()
    } else if path.contains(['$', '`', '"', '!']) {
        format!("'{}'", path.replace('\'', r"'\''"))
    } else {
        format!("\"{path}\"")
    }
}
