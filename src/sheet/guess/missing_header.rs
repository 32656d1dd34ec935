//! Notices a sheet whose first row is a term, and no header.

use super::sheets::Chosen;
use super::{SheetDoubt, words};

/// Returns a doubt if the header over the terms' names has the same pattern as nearly all of them, as
/// `AD` has over `AE` and `AF`.
pub fn doubt(chosen: &Chosen<'_>) -> Option<SheetDoubt> {
    let main = chosen.tables[0];
    let header = main.table.header_row().cell(main.names?).text.as_str();
    let alike = main.names().filter(|name| pattern(name).eq(pattern(header))).count();
    let is_word = header.len() > 3 && header.chars().all(char::is_alphabetic);
    if is_word || words::is_identifier(header) || alike * 10 <= main.names().count() * 9 {
        return None;
    }
    let text = format!("The header {header:?} looks like a term's name, and would be no term.");
    let remedy =
        "If it is one, put a row of headers above it, such as code and label, and start again.";
    Some(SheetDoubt::new("columns", text, remedy))
}

/// Replaces each capital, each small letter and each digit with one that stands for its kind.
fn pattern(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(|character| match character {
        _ if character.is_uppercase() => 'A',
        _ if character.is_lowercase() => 'a',
        _ if character.is_numeric() => '0',
        _ => character,
    })
}
