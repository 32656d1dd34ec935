//! The confirmations of translations.

use super::{DatasetRowId, Result, Snapshot, Transaction};
use crate::confirmation::Confirmation;

impl Snapshot {
    /// Returns the confirmations of one `term` of a vocabulary, or else all of them. They are sorted.
    pub fn confirmations(
        &self,
        vocabulary: DatasetRowId,
        term: Option<&str>,
    ) -> Result<Vec<Confirmation>> {
        if !self.has_format_6() {
            return Ok(Vec::new());
        }
        let condition = if term.is_some() { "term = ?" } else { "? IS NULL" };
        let select = format!(
            "SELECT term, property, language, source, translation, was_outdated FROM confirmations
             WHERE dataset = ? AND {condition} ORDER BY 1, 2, 3, 4, 5, 6"
        );
        self.rows(&select, (vocabulary.0, term), |row| {
            let (term, property, language, source, translation, was_outdated) = row.try_into()?;
            Ok(Confirmation { term, property, language, source, translation, was_outdated })
        })
    }
}

impl Transaction {
    pub fn add_confirmation(
        &mut self,
        vocabulary: DatasetRowId,
        confirmation: &Confirmation,
    ) -> Result<()> {
        // The pages of the vocabulary show which translations are out of date.
        self.changes_a_vocabulary = true;
        let Confirmation { term, property, language, source, translation, was_outdated } =
            confirmation;
        let row = (vocabulary.0, term, property, language, source, translation, was_outdated);
        self.execute("INSERT OR IGNORE INTO confirmations VALUES (?, ?, ?, ?, ?, ?, ?)", row)
            .map(drop)
    }
}
