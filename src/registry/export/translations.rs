//! The sheet that a translator works on.

use crate::error::Result;
use crate::model::translations::TranslationState;
use crate::registry::browse::translations;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::sheet::translations::{self as sheet, TranslationFormat, TranslationLine};
use std::io::Write;

pub struct TranslatorsSheet<'a> {
    /// The tag of the language to translate into, in lower case.
    pub language: &'a str,
    pub format: TranslationFormat,
    /// Whether the translations that are up to date get rows too.
    pub has_all: bool,
}

impl TranslatorsSheet<'_> {
    /// Writes the sheet, and returns the number of its rows.
    pub fn write(
        &self,
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Vocabulary,
        out: &mut dyn Write,
    ) -> Result<usize> {
        let tasks = translations::tasks(snapshot, vocabulary, self.language)?;
        let mut lines = Vec::new();
        for task in
            tasks.0.iter().filter(|task| self.has_all || task.state != TranslationState::Current)
        {
            lines.extend(task.rows.iter().map(|row| TranslationLine {
                term: &task.term,
                property: &task.property,
                state: task.state,
                source: &row.source,
                former_source: &row.former_source,
                translation: &row.translation,
                is_one_of_several: task.rows.len() > 1,
            }));
        }
        let prefixes = &vocabulary.newest().details.prefixes;
        sheet::write(vocabulary.settings(), prefixes, self.language, &lines, self.format, out)?;
        Ok(lines.len())
    }
}
