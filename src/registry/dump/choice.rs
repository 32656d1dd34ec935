//! Which vocabularies a dump writes, and where.

use crate::error::{InvalidRequest, Result};
use crate::registry::publish::KeptFolder;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::settings::SETTINGS_FILE;
use crate::text::comma_separated;
use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

/// Returns the vocabularies to dump into a `folder`. If that is one vocabulary's own folder, it is
/// that one. Otherwise they are those with these `names` and all that they depend on, or else every
/// vocabulary.
pub fn vocabularies(
    snapshot: &RegistrySnapshot,
    folder: &Path,
    kept: &[KeptFolder],
    names: &[String],
    notes: &mut Vec<String>,
) -> Result<Vec<Arc<Vocabulary>>> {
    refuse_namesakes(kept)?;
    let mut chosen: Vec<Arc<Vocabulary>> = Vec::new();
    for name in names {
        if chosen.iter().all(|other| other.name() != name) {
            chosen.push(snapshot.vocabulary(name)?);
        }
    }
    if let [own] = kept
        && folder.join(SETTINGS_FILE).exists()
    {
        let owner = own.settings.settings.name.to_string();
        let is_its_own = |vocabulary: &&Arc<Vocabulary>| folder_of(vocabulary, kept).is_some();
        if let Some(other) = chosen.iter().find(|vocabulary| !is_its_own(vocabulary)) {
            let folder = folder.to_owned();
            let name = other.name().to_owned();
            return Err(InvalidRequest::FolderOfAnother { folder, owner, name }.into());
        }
        return Ok(vec![match snapshot.vocabularies().iter().find(is_its_own) {
            Some(vocabulary) => Arc::clone(vocabulary),
            None => snapshot.vocabulary(&owner)?,
        }]);
    }
    if chosen.is_empty() {
        return Ok(snapshot.vocabularies().to_vec());
    }
    let named = chosen.len();
    let mut next = 0;
    while let Some(vocabulary) = chosen.get(next).cloned() {
        for name in needed_by(&vocabulary) {
            if chosen.iter().all(|other| other.name() != name) {
                chosen.push(snapshot.vocabulary(name)?);
            }
        }
        next += 1;
    }
    if chosen.len() > named {
        let further = Vec::from_iter(chosen[named..].iter().map(|vocabulary| vocabulary.name()));
        notes.push(format!(
            "the dump also has {}, which the others need",
            comma_separated(&further)
        ));
    }
    Ok(chosen)
}

/// Fails if two folders are for one vocabulary, since it is then unclear which of them to add to.
fn refuse_namesakes(kept: &[KeptFolder]) -> Result<()> {
    let mut names = HashSet::new();
    for folder in kept {
        let name = folder.settings.settings.name.to_string();
        if !names.insert(name.clone()) {
            let file = folder.path.clone();
            return Err(InvalidRequest::TwoFoldersWithOneName { file, name }.into());
        }
    }
    Ok(())
}

/// Returns the names of the lists that must be published with a vocabulary: its lender, its past and
/// present parts, and the other side of any move.
fn needed_by(vocabulary: &Vocabulary) -> impl Iterator<Item = &str> {
    let names = vocabulary.releases.iter().flat_map(|release| {
        let settings = &release.details.settings;
        settings.kind.named_lists().chain(&settings.succeeds).chain(&release.details.succeeded_by)
    });
    names.map(|name| name.as_str())
}

/// Returns the folder that has a vocabulary's name, or else its list's IRI.
pub fn folder_of<'a>(vocabulary: &Vocabulary, kept: &'a [KeptFolder]) -> Option<&'a KeptFolder> {
    let wanted = vocabulary.settings();
    let by_name = kept.iter().find(|folder| folder.settings.settings.name == wanted.name);
    by_name.or_else(|| kept.iter().find(|folder| folder.settings.settings.iri == wanted.iri))
}
