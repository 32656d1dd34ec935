//! Guesses the language of a spreadsheet's text.

use super::SheetDoubt;
use super::read_column::ReadColumn;
use super::sheets::Chosen;
use crate::language::english_name;
use crate::sheet::kinds::ValueKind;
use crate::sheet::{everyday, languages};

/// How many characters are looked at. More would not make the guess better.
const SAMPLE: usize = 20_000;

/// The fewest characters from which a language is guessed.
const ENOUGH: usize = 120;

/// Returns the language of the labels and the definitions that state none, unless that seems to be
/// English. If they all state one, it returns the first of those.
pub fn guess(
    chosen: &Chosen<'_>,
    columns: &[ReadColumn<'_>],
    doubts: &mut Vec<SheetDoubt>,
) -> Option<String> {
    let texts = columns.iter().filter(|read| read.column.is_label() || read.is("skos:definition"));
    let (tagged, plain): (Vec<_>, Vec<_>) = texts.partition(|read| read.column.holds.is_explicit);
    let stated = Vec::from_iter(tagged.iter().filter_map(|read| match &read.column.holds.kind {
        ValueKind::Text(language) => Some(language.clone()),
        _ => None,
    }));
    if plain.is_empty() {
        return stated.first().filter(|_| !stated.iter().any(|language| language == "en")).cloned();
    }
    let cells = plain.iter().flat_map(|read| &read.cells);
    let sample = String::from_iter(cells.flat_map(|cell| cell.chars().chain([' '])).take(SAMPLE));
    let detected =
        whatlang::detect(&sample).filter(|info| info.is_reliable() && sample.len() >= ENOUGH);
    let of_text = detected.and_then(|info| match info.lang() {
        // The detector names the main language of each of these two families, which has no short code.
        whatlang::Lang::Cmn => Some("zh".to_owned()),
        whatlang::Lang::Pes => Some("fa".to_owned()),
        language => languages::shortened(language.code()),
    });
    // Many English headers, such as `Definition`, are German or French words too, so they prove nothing.
    let headers = chosen.tables[0].table.header_row().texts();
    let mut of_headers =
        headers.filter_map(|text| Some(everyday::find(languages::split(text).0)?.1));
    let of_headers = of_headers.find(|&language| language != "en");
    let language = of_text.or(of_headers.map(str::to_owned)).filter(|language| language != "en")?;
    if of_headers != Some(&language) {
        let text = format!("The text seems to be in {}.", english_name(&language));
        doubts.push(SheetDoubt::new("language", text, "If it is not, change `language`."));
    }
    Some(language)
}
