//! Finds the column that gives the terms' names.

use super::everyday::{self, Certainty};
use super::grid::SheetRow;
use super::header_keys::setting_for;
use super::languages;
use crate::settings::{ColumnSetting, Settings};

/// The headers that can mark the column of term names, in order of preference. They are in lower
/// case and without spaces or accents, as [`everyday::key`] normalises them.
const HEADERS: &str = "termlocalname term termname termiri iri uri id termid name termuri conceptiri \
    concepturi conceptid localname identifier identifiant identificador kennung code codigo key \
    fieldname field element property attribute variable concept class begriff terme termino nom nombre";

/// Ranks a header as a candidate for the column of names. The lowest rank wins, and `None` means
/// that it is no candidate.
pub fn rank(settings: &Settings, header: &str) -> Option<usize> {
    match setting_for(settings, header) {
        Some(ColumnSetting::Term) => Some(0),
        Some(_) => None,
        None => usual_rank(header),
    }
}

/// Ranks a header as a candidate for the column of term names, without consulting the settings. The
/// lowest rank wins, and `None` means that it is no candidate.
pub fn usual_rank(header: &str) -> Option<usize> {
    // A header with a colon inside it is a CURIE or an IRI, so it is not one of the usual headers
    // for the column of term names.
    if header.trim_end_matches(':').contains(':') {
        return None;
    }
    let key = everyday::key(header);
    HEADERS.split_whitespace().position(|known| known == key).map(|position| position + 1)
}

/// Returns whether a column with this header might hold the terms' labels instead of their names.
/// That is so for ambiguous headers such as `Term` and `Name`.
fn may_be_label(header: &str) -> bool {
    everyday::find(header)
        .is_some_and(|(meaning, _)| meaning.certainty == Certainty::UnlessLabelled)
}

/// Returns whether a header, such as `ID` or `Code`, marks a column of identifiers and so cannot be
/// the header of the labels.
pub fn holds_identifiers(header: &str) -> bool {
    let key = everyday::key(header);
    usual_rank(header).is_some()
        && ["id", "ri", "code", "key", "kennung"]
            .iter()
            .any(|end| key.ends_with(end) || key.starts_with("iden"))
}

/// Returns whether a column's header names a numbered level of a hierarchy, as `Level 2` does.
pub fn is_level(header: &str) -> bool {
    let key = everyday::key(header);
    let word = key.trim_end_matches(|c: char| c.is_ascii_digit());
    word != key && ["level", "ebene", "niveau", "nivel"].contains(&word)
}

/// Returns whether a header marks one level of a hierarchy, as `Level 1` does. In a sheet with no
/// column of names, such columns give the terms' names.
pub fn marks_level(settings: &Settings, header: &str) -> bool {
    setting_for(settings, header)
        .map_or_else(|| is_level(header), |setting| *setting == ColumnSetting::Level)
}

/// Returns the position of the column of term names. `is_term` says whether a text is the name of a
/// published term.
///
/// If a sheet has both an `ID` and a `Term` column, either may hold the names, because `Term`
/// sometimes holds labels. The column that has names of published terms is chosen. Failing that,
/// `ID` is chosen if the cells under `Term` read like labels.
pub fn find(
    settings: &Settings,
    header: &SheetRow,
    rows: &[SheetRow],
    mut is_term: impl FnMut(&str) -> bool,
) -> Option<usize> {
    let cells = header.cells.iter().enumerate();
    let mut ranked: Vec<(usize, usize)> =
        cells.filter_map(|(at, cell)| Some((rank(settings, &cell.text)?, at))).collect();
    ranked.sort_unstable();
    let &(best_rank, best) = ranked.first()?;
    let identifiers =
        ranked.iter().map(|&(_, at)| at).find(|&at| holds_identifiers(&header.cell(at).text));
    let Some(identifiers) =
        identifiers.filter(|_| best_rank > 0 && may_be_label(&header.cell(best).text))
    else {
        return Some(best);
    };
    let texts =
        |at| rows.iter().map(move |row| row.cell(at).text.as_str()).filter(|text| !text.is_empty());
    if let Some(published) = [best, identifiers].into_iter().find(|&at| texts(at).any(&mut is_term))
    {
        return Some(published);
    }
    let has_label = header.texts().any(|text| {
        let (name, language) = languages::split(text);
        language.is_none()
            && everyday::find(name).is_some_and(|(meaning, _)| {
                meaning.describes_terms() && meaning.properties[1] == "skos:prefLabel"
            })
    });
    let reads_like_labels = texts(best).any(|text| text.contains(' '))
        || !has_label && texts(best).all(|text| !text.starts_with(char::is_lowercase));
    Some(if reads_like_labels { identifiers } else { best })
}
