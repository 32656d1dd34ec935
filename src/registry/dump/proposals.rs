//! The files of a dumped vocabulary's proposals.

use crate::error::Result;
use crate::registry::core::proposal_file::{PROPOSALS_FOLDER, ProposalFile};
use crate::registry::publish::NewFile;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::text::some_of;
use std::path::Path;

/// Returns a file for each of a vocabulary's proposals that its `folder` lacks, or has at an earlier
/// revision.
pub fn files(
    snapshot: &RegistrySnapshot,
    vocabulary: &Vocabulary,
    folder: &Path,
    notes: &mut Vec<String>,
) -> Result<Vec<NewFile>> {
    let mut proposals = Vec::new();
    for proposal in snapshot.records().proposals(vocabulary.name())? {
        proposals.push(ProposalFile::of(snapshot, vocabulary, proposal)?);
    }
    let mut unmatched = ProposalFile::all_in(folder)?;
    let mut files: Vec<NewFile> = Vec::new();
    for proposal in &proposals {
        // A proposal may have got another number when it was brought into this registry.
        let is_same = |kept: &ProposalFile| {
            let has_number_of_kept = |other: &ProposalFile| {
                other.number == kept.number && kept.has_same_start(&other.owner, &other.events)
            };
            has_number_of_kept(proposal)
                || kept.has_same_start(&proposal.owner, &proposal.events)
                    && !proposals.iter().any(has_number_of_kept)
        };
        let name = match unmatched.iter().position(|(_, kept)| is_same(kept)) {
            Some(position) => {
                let (file, kept) = unmatched.remove(position);
                if kept.revision >= proposal.revision {
                    continue;
                }
                format!("{PROPOSALS_FOLDER}/{}", file.file_name().unwrap_or_default().display())
            }
            None => free_name(folder, proposal.number, &files),
        };
        files.push(NewFile { name, content: proposal.to_json()? });
    }
    if !unmatched.is_empty() {
        let paths = unmatched.iter().map(|(file, _)| file.display().to_string());
        notes.push(format!(
            "the registry has no proposal for {}; if it was deleted there, delete the file too",
            some_of(paths, 5)
        ));
    }
    Ok(files)
}

/// Returns the name for a new proposal's file. That is its `number`, or else the next that neither
/// the `folder` nor the other new `files` have.
fn free_name(folder: &Path, number: u32, files: &[NewFile]) -> String {
    let mut names = (u64::from(number)..).map(|number| format!("{PROPOSALS_FOLDER}/{number}.json"));
    let is_free =
        |name: &String| !folder.join(name).exists() && files.iter().all(|file| file.name != *name);
    names.find(is_free).unwrap_or_default()
}
