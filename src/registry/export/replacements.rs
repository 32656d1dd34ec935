//! A table of a vocabulary's deprecated terms, each with what takes its place.

use super::replacement_rows::{ReplacementRow, rows};
use super::sssom;
use crate::date::Date;
use crate::error::Result;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::sheet::write_table;
use std::io::Write;
use std::str::FromStr;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ReplacementsFormat {
    Csv,
    /// The tab-separated form of the Simple Standard for Sharing Ontological Mappings.
    Sssom,
}

impl ReplacementsFormat {
    pub const ALL: [Self; 2] = [Self::Csv, Self::Sssom];

    pub fn name(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Sssom => "sssom",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Csv => "CSV",
            Self::Sssom => "SSSOM",
        }
    }

    pub fn file_name(self) -> &'static str {
        match self {
            Self::Csv => "replacements.csv",
            Self::Sssom => "replacements.sssom.tsv",
        }
    }

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Csv => "text/csv",
            Self::Sssom => "text/tab-separated-values",
        }
    }
}

impl FromStr for ReplacementsFormat {
    type Err = String;

    fn from_str(name: &str) -> std::result::Result<Self, String> {
        (Self::ALL.into_iter().find(|format| format.name().eq_ignore_ascii_case(name)))
            .ok_or_else(|| format!("{name:?} is not a format of replacements; use csv or sssom"))
    }
}

/// Writes a table of a vocabulary's deprecated terms and their successors, as they were on a day.
/// For a group, the table covers all of its lists.
pub fn write(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    day: Option<Date>,
    format: ReplacementsFormat,
    out: &mut dyn Write,
) -> Result<()> {
    let release = vocabulary.at(day)?;
    let rows = rows(snapshot, vocabulary, day)?;
    if format == ReplacementsFormat::Sssom {
        return sssom::write_replacements(snapshot, vocabulary, release, &rows, out);
    }
    let headers = ["term", "label", "deprecated", "relation", "successor", "successor_label"];
    let cells =
        rows.into_iter().map(|ReplacementRow { term, deprecated, relation, successor, .. }| {
            let (iri, label) =
                successor.map(|new| (new.iri.to_string(), new.label)).unwrap_or_default();
            let day = deprecated.map(|day| day.to_string()).unwrap_or_default();
            vec![term.iri.to_string(), term.label, day, relation.name().to_owned(), iri, label]
        });
    Ok(write_table(&headers, cells, out)?)
}
