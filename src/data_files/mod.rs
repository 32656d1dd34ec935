//! Finds a vocabulary's terms in its users' files, and replaces those that are deprecated.
//!
//! Each format's reader finds where a term is written, and changes only that stretch of the file.
//! It avoids building the file anew from its values, since that would lose the file's own layout.
//! [`Recogniser`] says which term a text names, and [`Uses`] counts it and gives its successor. The
//! migrated file is then read again and [compared with its input](verification).

mod cell;
mod darwin_core;
mod delimited;
mod edit;
mod kind;
mod place;
mod rdf;
mod recognise;
mod screen;
mod source;
mod spellings;
mod table;
mod target;
mod text;
mod uses;
mod verification;
mod workbook;

pub use place::Place;
pub use recognise::{Mention, Mentioned, Recogniser};
pub use source::DataFile;
pub use target::{Target, WriteRefusal};
pub use uses::{BareNames, Obstacle, Occurrences, TablePart, Uses};

use crate::error::Result;
use kind::FileKind;
use verification::{Discrepancy, Verdict};

pub struct Outcome {
    /// The file's format in words, such as "CSV".
    pub format: String,
    /// Why the file cannot be rewritten. If this is set, the caller must discard whatever has been
    /// written to the target.
    pub refusal: Option<WriteRefusal>,
}

impl Outcome {
    fn of(format: impl ToString) -> Self {
        Self { format: format.to_string(), refusal: None }
    }

    /// Returns the outcome for a migrated file that has been written, and then read back to check
    /// it. If that check failed, as `verdict` says, the outcome is a refusal.
    fn verified(format: impl ToString, verdict: Verdict) -> Self {
        let refusal = verdict.err().map(|Discrepancy(clause)| WriteRefusal {
            cause: format!(
                "the mended file failed its final check, which is a fault in Verbarium: {clause}"
            ),
            offers_csv: false,
        });
        Self { refusal, ..Self::of(format) }
    }
}

/// Records in `uses` the terms that a file uses. If there is a `target`, a copy of the file is
/// written to it, with deprecated terms replaced by their successors.
pub fn migrate(
    file: &mut DataFile<'_>,
    uses: &mut Uses<'_>,
    target: Option<Target<'_>>,
) -> Result<Outcome> {
    let kind = FileKind::of(file)?;
    if file.start(1)?.is_empty() {
        uses.notes.push("The file is empty.".to_owned());
    }
    if let Some(target) = &target {
        kind.admit_target(file.name, target)?;
    }
    let has_tables =
        matches!(kind, FileKind::Delimited | FileKind::Workbook(_) | FileKind::Archive);
    let outcome = match kind {
        FileKind::Delimited => delimited::migrate_file(file, uses, target),
        FileKind::Workbook(format) => workbook::migrate(file, format, uses, target),
        FileKind::Rdf => rdf::migrate(file, uses, target),
        FileKind::Query => rdf::query::migrate(file, uses, target),
        FileKind::Descriptor => darwin_core::migrate_descriptor(file, uses, target),
        FileKind::Archive => darwin_core::migrate_archive(file, uses, target),
    }?;
    if has_tables {
        table::note_numbers(uses);
    }
    Ok(outcome)
}

#[cfg(test)]
mod tests;
