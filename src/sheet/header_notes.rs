//! Tells a sheet's author how its headers were read, and how to change that.

use super::columns::{Column, Headers};
use super::everyday::Certainty;
use super::header_row::HeadedGrid;
use super::kinds::ValueKind;
use super::layout::SheetLayout;
use super::observations::NAMED_PLACES;
use super::{first_headers, languages, name_column};
use crate::hint::Hint;
use crate::rdf::well_known::{LABEL, PREF_LABEL};
use crate::text::some_of;
use std::collections::BTreeSet;

/// Returns a note for the sheet's author that lists the rows above the header row, since those are
/// not read. A row with only one filled cell is taken for a title, and is not listed.
pub fn about_rows_above(table: HeadedGrid<'_>) -> Option<String> {
    let above = table.grid.rows[..table.header].iter().filter(|row| row.texts().count() > 1);
    let rows: Vec<String> = above.map(|row| format!("row {}", row.number)).collect();
    let header = table.header_place();
    (!rows.is_empty()).then(|| {
        format!(
            "{header} is the header, so what is above it is not read: {}",
            some_of(rows.into_iter(), NAMED_PLACES)
        )
    })
}

/// Returns a note on the row below the header, if that is passed over.
pub fn about_help(table: HeadedGrid<'_>) -> Option<String> {
    let row = table.grid.rows[table.header + 1..table.start].first()?;
    Some(format!(
        "{} seems to explain the columns, so it is not read; if it is a term, give it an IRI as the other rows have",
        table.place(row)
    ))
}

/// Returns notes that tell the sheet's author how each ambiguous column header was read. Fails if
/// two headers in different languages, such as `Label` and `Libellé`, would both give text in the
/// vocabulary's language.
pub fn about_headers(
    headers: &Headers<'_>,
    layout: &SheetLayout<'_>,
) -> Result<Vec<String>, String> {
    let settings = headers.context.scope.settings;
    // Of headers that differ only in their language code, such as `Synonym@de` and `Synonym@fr`,
    // only the first is reported.
    let mut seen = BTreeSet::new();
    let is_news = |column: &&Column| {
        let (name, language) = languages::split_code(&column.header);
        column.is_interpreted
            && seen.insert((
                name.to_owned(),
                column.properties,
                language.as_deref().and_then(languages::if_also_country),
            ))
    };
    let mut readings: Vec<String> = layout
        .columns
        .iter()
        .filter(is_news)
        .map(|column| format!("{:?} as {}", column.header, meaning(headers, column)))
        .collect();
    let names = &layout.header.cell(layout.names).text;
    let has_rival = layout.columns.iter().any(|column| {
        column.everyday.is_some_and(|(meaning, _)| meaning.certainty == Certainty::UnlessLabelled)
    });
    if name_column::rank(settings, names) != Some(0)
        && (has_rival || first_headers::name_rank(settings, names).is_none())
    {
        readings.insert(0, format!("{names:?} as the terms' names"));
    }
    let mut notes = Vec::new();
    if !readings.is_empty() {
        notes.push(format!(
            "the columns are read so: {}; to change that, {}",
            readings.join(", "),
            (headers.context.wording)(&Hint::ChangeColumns)
        ));
    }

    let in_default_language = |column: &&Column| {
        !column.holds.is_explicit
            && column.language_column.is_none()
            && matches!(column.holds.kind, ValueKind::Text(_))
    };
    let worded: Vec<(&Column, &str)> = layout
        .columns
        .iter()
        .filter(in_default_language)
        .filter_map(|column| Some((column, column.everyday?.1)))
        .collect();
    // Look for a header that is a word in a language other than the vocabulary's, since the text
    // under it may be in that language too. English headers are passed over, because many of them
    // are also German or French words.
    let foreign = worded
        .iter()
        .find(|(_, language)| *language != "en" && !settings.language.starts_with(language));
    if let Some((column, language)) = foreign {
        let header = &column.header;
        if let Some((other, _)) = worded
            .iter()
            .find(|(other, its)| its != language && other.properties[1] == column.properties[1])
        {
            return Err(format!(
                "{:?} and {header:?} would both hold text in the language {:?}; give the language in the header, as in \"{header} ({language})\"",
                other.header, settings.language
            ));
        }
        notes.push(format!("the header {header:?} is not in the language {:?}, but the text under it is published as such; if that is wrong, {}", settings.language, (headers.context.wording)(&Hint::SetLanguage { tag: (*language).to_owned() })));
    }
    Ok(notes)
}

fn meaning(headers: &Headers<'_>, column: &Column) -> String {
    let property = match column.properties {
        [LABEL, PREF_LABEL] => "the label".to_owned(),
        [usual, on_concepts] if usual != on_concepts => "the definition".to_owned(),
        [property, _] => headers.context.prefixes.show(headers.dictionary, property),
    };
    match &column.holds.kind {
        ValueKind::Text(language) if column.language_column.is_none() => {
            match languages::if_also_country(language) {
                Some(name) => format!("{property} ({language}, which is {name})"),
                None => format!("{property} ({language})"),
            }
        }
        _ => property,
    }
}
