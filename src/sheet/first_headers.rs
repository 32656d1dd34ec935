//! The headers that Verbarium's first sheet reader knew. Nothing here may change.
//!
//! The frozen reader for releases that record no edition ([`super::unrecorded`]) knows only these
//! column headers. The current reader accepts them without remark, but tells the sheet's author how
//! it has read any header that was added later.

use crate::rdf::Id;
use crate::rdf::well_known::{
    BROADER, COMMENT, DEFINITION, DEPRECATED, DESCRIPTION, EXAMPLE, IS_REPLACED_BY, LABEL,
    PREF_LABEL, TYPE,
};
use crate::settings::{ColumnSetting, Settings};

/// The headers of the column of names, in order of preference.
const NAME_HEADERS: [&str; 9] =
    ["term localname", "term", "term name", "term iri", "iri", "uri", "id", "term id", "name"];

/// The column headers that are plain words. Each has the property that it normally means, and the
/// property that it means on a `skos:Concept`.
const EVERYDAY_HEADERS: [(&str, [Id; 2]); 10] = [
    ("label", [LABEL, PREF_LABEL]),
    ("definition", [COMMENT, DEFINITION]),
    ("notes", [DESCRIPTION; 2]),
    ("comments", [DESCRIPTION; 2]),
    ("example", [EXAMPLE; 2]),
    ("examples", [EXAMPLE; 2]),
    ("type", [TYPE; 2]),
    ("broader", [BROADER; 2]),
    ("deprecated", [DEPRECATED; 2]),
    ("replaced by", [IS_REPLACED_BY; 2]),
];

/// Returns a header in lower case, with one space between its words.
fn normalised(header: &str) -> String {
    let header = header.to_lowercase();
    let words = header.split(['_', '-', ' ', '\n', '\u{a0}']).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}

/// Looks up a column header in [`EVERYDAY_HEADERS`], and returns the property that it normally
/// means and the one that it means on a `skos:Concept`. Case and the gaps between words are
/// ignored, so `replacedBy` is the same as `Replaced by`.
pub fn everyday_properties(header: &str) -> Option<[Id; 2]> {
    let header = normalised(header).replace(' ', "");
    let found = EVERYDAY_HEADERS.iter().find(|(known, _)| known.replace(' ', "") == header);
    found.map(|&(_, properties)| properties)
}

/// Returns whether a column header is one of the [`EVERYDAY_HEADERS`], with its words kept apart.
/// So `Replaced_by` matches `replaced by`, but `replacedBy` does not.
pub fn is_everyday_header(header: &str) -> bool {
    let header = normalised(header);
    EVERYDAY_HEADERS.iter().any(|(known, _)| *known == header)
}

pub fn is_name_header(header: &str) -> bool {
    NAME_HEADERS.contains(&normalised(header).as_str())
}

/// Ranks a header as a candidate for the column of names. The lowest rank wins, and `None` means
/// that the header is no candidate.
pub fn name_rank(settings: &Settings, header: &str) -> Option<usize> {
    match settings.columns.get(&header.to_lowercase()) {
        Some(column) => (*column == ColumnSetting::Term).then_some(0),
        None => NAME_HEADERS.iter().position(|&name| name == normalised(header)).map(|at| at + 1),
    }
}
