//! Recognises text that a spreadsheet program has rewritten. Opening a CSV file and saving it
//! again is enough to turn `007` into `7`.

use crate::date::Date;

const MONTHS: &str = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec Mrz Mai Okt Dez";

/// Returns whether a text looks like a spreadsheet program's rewriting of a long number
/// (`1.2E+15`), or of a name that it took for a date (`1-Mar` for `MARCH1`).
pub fn is_mangled(text: &str) -> bool {
    let is_day_and_month = text.split_once('-').is_some_and(|(day, month)| {
        day.len() <= 2 && day.parse::<u8>().is_ok() && MONTHS.split(' ').any(|known| known == month)
    });
    is_day_and_month || text.contains("E+") && number(text).is_some()
}

/// Reads a number as a spreadsheet program would, with a decimal point or a decimal comma.
pub fn number(text: &str) -> Option<f64> {
    let starts_like_one = text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    if !starts_like_one {
        return None;
    }
    text.replace(',', ".").parse::<f64>().ok().filter(|value| value.is_finite())
}

/// Returns whether a spreadsheet program may have turned the text `stored` into `new`, by taking it
/// for a number, a truth value or a date. The caller must pass two different texts.
pub fn is_conversion(stored: &str, new: &str) -> bool {
    let as_percentage = |text: &str| Some(number(text.strip_suffix('%')?.trim())? / 100.0);
    let [before, after] = [stored, new].map(|text| number(text).or_else(|| as_percentage(text)));
    if let (Some(before), Some(after)) = (before, after) {
        // The numbers are compared loosely, because a spreadsheet program keeps only 15 significant
        // digits. In scientific notation, such as `1.23E+15`, it may save as few as three.
        let tolerance = if new.contains("E+") {
            1e-2
        } else if stored.len() > 15 {
            1e-14
        } else {
            f64::EPSILON
        };
        return (before - after).abs() <= before.abs() * tolerance;
    }
    let is_truth_value = ["true", "false"]
        .iter()
        .any(|word| [stored, new].iter().all(|text| text.eq_ignore_ascii_case(word)));
    let has_digit = stored.contains(|c: char| c.is_ascii_digit());
    is_truth_value || has_digit && is_mangled(new) || is_same_moment(stored, new)
}

/// Returns whether two texts are one day or time in two forms, such as `2020-04-03` and `4/3/20`,
/// or `9:30` and `09:30:00`.
fn is_same_moment(stored: &str, new: &str) -> bool {
    let parts = |text: &str| {
        let text = text.trim_end_matches(" AM").trim_end_matches(" PM");
        let parts = text.split(['-', '/', '.', ':', 'T', ' ']).map(|part| part.parse::<u32>().ok());
        let mut parts: Vec<u32> = parts.map(|part| Some(part? % 100)).collect::<Option<_>>()?;
        parts.retain(|&part| part != 0);
        parts.sort_unstable();
        Some(parts).filter(|_| text.contains(['-', '/', ':']) || text.matches('.').count() == 2)
    };
    let form = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "");
    // Two dates with the same punctuation, such as `2020-04-03` and `2020-03-04`, are really
    // different values. Only a change of format suggests that a program has rewritten the text.
    let is_other_form =
        form(stored) != form(new) || stored.len() != new.len() && Date::exact(stored).is_none();
    is_other_form && parts(stored).is_some_and(|stored| Some(stored) == parts(new))
}

#[cfg(test)]
mod tests {
    use super::is_conversion;

    #[test]
    fn a_conversion_is_told_from_an_edit() {
        let conversions = [
            ("007", "7"),
            ("1.10", "1.1"),
            ("1.5", "1,5"),
            ("+44", "44"),
            ("1e3", "1000"),
            ("50%", "0.5"),
            ("123456789012", "1.23457E+11"),
            ("12345678901234567", "12345678901234600"),
            ("true", "TRUE"),
            ("2020-04-03", "4/3/20"),
            ("2020-04-03", "03.04.2020"),
            ("9:30", "09:30:00"),
            ("1-2", "02-Jan"),
        ];
        let edits = [
            ("007", "8"),
            ("1.1", "1.2"),
            ("2020-04-03", "2020-03-04"),
            ("1.2.3", "1.3.2"),
            ("wing", "Wing"),
            ("123456789012", "123456789013"),
        ];
        assert_eq!(conversions.into_iter().find(|(stored, new)| !is_conversion(stored, new)), None);
        assert_eq!(edits.into_iter().find(|(stored, new)| is_conversion(stored, new)), None);
    }
}
