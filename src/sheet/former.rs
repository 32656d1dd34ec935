//! What the first readers did differently with a sheet.
//!
//! A release that was published by those readers must always read the same. Today's reader asks
//! [`Corrections`] at each place where it would give other statements for a sheet that they accepted.

use crate::read::Readers;
use crate::settings::Settings;

#[derive(Clone, Copy)]
pub struct Corrections {
    are_made: bool,
}

impl Corrections {
    pub fn under(settings: &Settings) -> Self {
        Self { are_made: settings.readers > Readers::First }
    }

    /// Whether anything is read besides one table with one header: facts, prefixes, further tables,
    /// rows of help, and the instructions in the headers of ROBOT and xls2rdf.
    pub fn reads_whole_workbook(self) -> bool {
        self.are_made
    }

    /// Whether a row such as `id, xsd:string` is data, and no better header than the one above it.
    pub fn knows_types_from_properties(self) -> bool {
        self.are_made
    }

    /// Whether a cell such as `Esche@de` has its own language or datatype, and one in Turtle's
    /// brackets is refused. Otherwise both are text as they stand.
    pub fn reads_marked_values(self) -> bool {
        self.are_made
    }

    /// Whether `Definicja EN` is English beside `Definicja`, even if the settings map that whole header.
    pub fn tells_translations_by_their_sibling(self) -> bool {
        self.are_made
    }

    /// Whether a language code of three letters becomes the usual one of two, as `nld` becomes `nl`.
    pub fn shortens_language_codes(self) -> bool {
        self.are_made
    }

    /// Whether a name that DCMI or OWL does not define is refused as a property.
    pub fn knows_all_of_dcmi_and_owl(self) -> bool {
        self.are_made
    }

    /// Whether a link that is no term's name, but is a term's label, is refused.
    pub fn refuses_labels_as_links(self) -> bool {
        self.are_made
    }

    /// Whether the rows of a table of collections are collections, a constant makes no concept of
    /// a collection, and the scheme that a constant names gets its type.
    pub fn knows_collections_and_schemes(self) -> bool {
        self.are_made
    }

    /// Formerly a column of `obo:IAO_0006012` gave texts.
    pub fn reads_announcements_as_dates(self) -> bool {
        self.are_made
    }
}
