//! The settings and the house rules of a dumped vocabulary.

use crate::date::Date;
use crate::error::{InvalidRequest, Result};
use crate::registry::publish::{KeptFolder, NewFile};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::settings::{CHECKS_FOLDER, SETTINGS_FILE, as_table, as_text};
use std::collections::BTreeSet;

pub const HISTORY_FILE: &str = "history.ttl";

/// Returns the settings file and the house rules for a vocabulary's next release. Those of its past
/// releases are in the lock.
pub fn files(snapshot: &RegistrySnapshot, vocabulary: &Vocabulary) -> Result<Vec<NewFile>> {
    let settings = snapshot.next_settings(vocabulary)?;
    let mut table = as_table(&settings)?;
    if vocabulary.last_imported().is_some() {
        table.insert("history".to_owned(), HISTORY_FILE.into());
        table.insert("accept-findings".to_owned(), true.into());
    }
    let text = as_text(&table)?;
    let mut files = vec![NewFile { name: SETTINGS_FILE.to_owned(), content: text.into_bytes() }];
    for rule in settings.house_rules {
        // A rule's name comes from a file's name. The registry may come from elsewhere, so a name
        // that would lead out of the folder is changed all the same.
        let named = |extension: &str| {
            format!(
                "{CHECKS_FOLDER}/{}",
                format!("{}.{extension}", rule.name).replace(['/', '\\'], "-")
            )
        };
        let is_taken = files.iter().any(|file| file.name == named(&rule.extension));
        let name = named(if is_taken { "sparql" } else { &rule.extension });
        files.push(NewFile { name, content: rule.text.into_bytes() });
    }
    Ok(files)
}

/// Returns the name of the file that a folder needs for the vocabulary's imported history, if it
/// lacks that file. Fails if its settings name none.
pub fn lacking_history(vocabulary: &Vocabulary, kept: &KeptFolder) -> Result<Option<String>> {
    if vocabulary.last_imported().is_none() {
        return Ok(None);
    }
    match &kept.settings.history {
        Some(file) if file.exists() => Ok(None),
        Some(file) if file.with_file_name(SETTINGS_FILE).exists() => {
            Ok(file.file_name().map(|name| name.to_string_lossy().into_owned()))
        }
        _ => Err(InvalidRequest::FolderWithoutHistory { folder: kept.path.clone() }.into()),
    }
}

/// Returns a note if the registry's settings have changed with the `added` releases, or wait for the
/// next one, and the folder's settings file says something else. That file is never overwritten.
pub fn note_on_changes(
    snapshot: &RegistrySnapshot,
    vocabulary: &Vocabulary,
    kept: &KeptFolder,
    added: &[Date],
) -> Result<Option<String>> {
    let known = added.first().map_or(Some(vocabulary.newest()), |&first| vocabulary.before(first));
    let stated = as_table(&kept.settings.settings)?;
    let before = match known {
        Some(release) => as_table(&release.details.settings.inherited())?,
        None => stated.clone(),
    };
    let next = snapshot.next_settings(vocabulary)?;
    let now = as_table(&next)?;
    let mut lines = Vec::new();
    for key in BTreeSet::from_iter(before.keys().chain(now.keys())) {
        let value = now.get(key);
        if value != before.get(key) && value != stated.get(key) {
            lines.push(value.map_or(format!("remove `{key}`"), |value| {
                format!("put {key} = {value} at the top")
            }));
        }
    }
    let earlier_rules = known.map_or(&[][..], |release| &release.details.settings.house_rules);
    for rule in &next.house_rules {
        if !earlier_rules.contains(rule) && !kept.settings.settings.house_rules.contains(rule) {
            lines.push(format!("take {} from a dump into an empty folder", rule.file().display()));
        }
    }
    Ok((!lines.is_empty()).then(|| {
        format!(
            "{} is not overwritten, but the registry now has other settings; to keep them, {}",
            kept.path.join(SETTINGS_FILE).display(),
            lines.join(", and ")
        )
    }))
}
