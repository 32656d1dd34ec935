//! Keeps text from being taken for a formula or an error, by putting an apostrophe before it.

/// Returns whether the text is one that a spreadsheet program shows for a failed formula.
///
/// Programs translate these errors, so an error is recognised by its shape: `#REF!` is `#BEZUG!` in
/// German and `#¡REF!` in Spanish. LibreOffice also has numbered errors, such as `Err:502`.
pub fn is_error(text: &str) -> bool {
    const WITHOUT_MARK: [&str; 9] =
        ["N/A", "NV", "N/D", "N/B", "I/T", "Н/Д", "YOK", "N/V", "GETTING_DATA"];
    if let Some(rest) = text.strip_prefix('#') {
        let name = rest.trim_start_matches(['¡', '¿']).strip_suffix(['!', '?']).unwrap_or_default();
        let is_name = name.starts_with(char::is_uppercase)
            && name.chars().all(|c| c.is_uppercase() || "/.0_".contains(c));
        // A spreadsheet program shows `###` when a column is too narrow for its number. That counts
        // as an error too.
        let is_overflow = rest.len() >= 2 && rest.bytes().all(|byte| byte == b'#');
        return is_name || is_overflow || WITHOUT_MARK.contains(&rest);
    }
    text.len() <= 12
        && text.split_once(':').is_some_and(|(word, number)| {
            ["Err", "Fehler", "Fout"].contains(&word.trim_end())
                && number.parse::<u16>().is_ok_and(|number| (500..600).contains(&number))
        })
}

/// The characters that may start a new cell in the middle of a value. A spreadsheet program that
/// opens a CSV file with the wrong separator splits at these, even inside quotation marks.
const CELL_BREAKS: [char; 3] = [';', '\t', '\n'];

/// Returns whether text starts like a spreadsheet formula, ignoring any leading apostrophes and
/// quotation marks. Ignoring them means that the text `'=1` is escaped too, as `''=1`. Reading the
/// sheet back removes one apostrophe, and so restores `'=1`.
fn is_formula(text: &str) -> bool {
    text.trim_start_matches(['\'', '"']).starts_with(['=', '+', '-', '@'])
}

/// Puts an apostrophe before text that a program would take for a formula or an error when it opens
/// a CSV file.
pub fn guard(text: &str) -> String {
    if is_error(text.trim_start_matches('\'')) {
        return format!("'{text}");
    }
    let parts = text.split_inclusive(CELL_BREAKS);
    parts.flat_map(|part| [if is_formula(part) { "'" } else { "" }, part]).collect()
}

/// Removes the apostrophes that [`guard`] adds.
pub fn unguard(text: &str) -> String {
    if let Some(rest) =
        text.strip_prefix('\'').filter(|rest| is_error(rest.trim_start_matches('\'')))
    {
        return rest.to_owned();
    }
    let parts = text.split_inclusive(CELL_BREAKS);
    parts
        .map(|part| part.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(part))
        .collect()
}

/// Returns the text inside a cell of the form `="007"`, or `None` for any other cell. That form is
/// how a CSV file tells a spreadsheet program that a cell is text.
pub fn marked_as_text(text: &str) -> Option<&str> {
    text.strip_prefix("=\"")?
        .strip_suffix('"')
        .filter(|inner| !inner.is_empty() && !inner.contains('"'))
}
