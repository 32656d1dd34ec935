//! A column that gives values, while its setting is being guessed.

use crate::settings::ValueColumn;
use crate::sheet::columns::Column;
use crate::sheet::properties;

/// A column that gives values, as far as it has been understood.
pub struct ReadColumn<'a> {
    pub header: &'a str,
    pub cells: Vec<&'a str>,
    /// The column as the reader would make it.
    pub column: Column,
    /// The IRI of its property.
    pub property: String,
    /// The setting to write for it. This has no properties if the header says which it is.
    pub setting: ValueColumn,
    /// Whether the settings or the header's own instructions say all about it.
    pub is_settled: bool,
    pub is_doubtful: bool,
}

impl ReadColumn<'_> {
    /// Whether the column gives a concept the property with this CURIE.
    pub fn is(&self, curie: &str) -> bool {
        self.property == properties::expand(curie)
    }
}
