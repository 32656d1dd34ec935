//! The forms that the values of XML Schema's datatypes must have.

use crate::date::Date;
use base64::Engine;
use oxigraph::model::NamedNodeRef;
use oxigraph::model::vocab::xsd;
use oxsdatatypes as types;
use std::str::FromStr;

/// Checks a text against a datatype. Returns `None` if the text is valid, and otherwise describes
/// the form that it should have. Any text is valid for a datatype that is not one of XSD's.
pub fn expected_form(datatype: NamedNodeRef<'_>, text: &str) -> Option<String> {
    fn parses<T: FromStr>(text: &str) -> bool {
        text.parse::<T>().is_ok()
    }
    if let Some((least, most)) = integer_range(datatype) {
        return expected_integer(text, least, most);
    }
    // The crate `oxsdatatypes` accepts 29 February in any year, so that day is checked separately.
    let is_real_day =
        || text.get(..10).is_none_or(|day| !day.ends_with("-02-29") || Date::exact(day).is_some());
    let is_one_line = !text.contains(['\n', '\t']);
    let (is_valid, form) = match datatype {
        xsd::BOOLEAN => (parses::<types::Boolean>(text), "true or false"),
        xsd::DATE => (parses::<types::Date>(text) && is_real_day(), "YYYY-MM-DD"),
        xsd::DATE_TIME => (parses::<types::DateTime>(text) && is_real_day(), "YYYY-MM-DDThh:mm:ss"),
        xsd::DATE_TIME_STAMP => (
            text.parse::<types::DateTime>().is_ok_and(|moment| moment.timezone().is_some())
                && is_real_day(),
            "YYYY-MM-DDThh:mm:ssZ",
        ),
        xsd::TIME => (parses::<types::Time>(text), "hh:mm:ss"),
        xsd::G_YEAR => (parses::<types::GYear>(text), "YYYY"),
        xsd::G_YEAR_MONTH => (parses::<types::GYearMonth>(text), "YYYY-MM"),
        xsd::G_MONTH => (parses::<types::GMonth>(text), "--MM"),
        xsd::G_MONTH_DAY => (parses::<types::GMonthDay>(text), "--MM-DD"),
        xsd::G_DAY => (parses::<types::GDay>(text), "---DD"),
        xsd::DURATION => (parses::<types::Duration>(text), "a duration such as P1Y2M or PT36H"),
        xsd::DAY_TIME_DURATION => {
            (parses::<types::DayTimeDuration>(text), "a duration such as P2D or PT36H")
        }
        xsd::YEAR_MONTH_DURATION => {
            (parses::<types::YearMonthDuration>(text), "a duration such as P1Y2M")
        }
        xsd::DECIMAL => (is_decimal(text), "a number with a decimal point and no exponent"),
        xsd::DOUBLE => (
            text.parse().is_ok_and(f64::is_finite) || is_infinity_or_nan(text),
            "a number with a decimal point, or INF or NaN",
        ),
        xsd::FLOAT => (
            text.parse().is_ok_and(f32::is_finite) || is_infinity_or_nan(text),
            "a number below 3.4E38 with a decimal point, or INF or NaN",
        ),
        xsd::NORMALIZED_STRING => (is_one_line, "one line"),
        xsd::TOKEN => (is_one_line && !text.contains("  "), "one line with single spaces"),
        xsd::ANY_URI | xsd::NAME | xsd::NC_NAME | xsd::NMTOKEN => {
            (is_one_line && !text.contains(' '), "one value with no spaces")
        }
        xsd::HEX_BINARY => (
            text.len().is_multiple_of(2) && text.bytes().all(|byte| byte.is_ascii_hexdigit()),
            "pairs of hexadecimal digits",
        ),
        xsd::BASE_64_BINARY => (
            base64::prelude::BASE64_STANDARD.decode(text.replace([' ', '\n'], "")).is_ok(),
            "Base64",
        ),
        _ => (true, ""),
    };
    (!is_valid).then(|| form.to_owned())
}

/// Returns the least and the greatest value of an integer type, with `None` for a side that has no
/// bound. Returns `None` altogether if the datatype is not an integer type.
pub fn integer_range(datatype: NamedNodeRef<'_>) -> Option<(Option<i128>, Option<i128>)> {
    let signed = |bits: u32| (Some(-(1 << (bits - 1))), Some((1 << (bits - 1)) - 1));
    let unsigned = |bits: u32| (Some(0), Some((1 << bits) - 1));
    Some(match datatype {
        xsd::INTEGER => (None, None),
        xsd::NON_NEGATIVE_INTEGER => (Some(0), None),
        xsd::POSITIVE_INTEGER => (Some(1), None),
        xsd::NON_POSITIVE_INTEGER => (None, Some(0)),
        xsd::NEGATIVE_INTEGER => (None, Some(-1)),
        xsd::LONG => signed(64),
        xsd::INT => signed(32),
        xsd::SHORT => signed(16),
        xsd::BYTE => signed(8),
        xsd::UNSIGNED_LONG => unsigned(64),
        xsd::UNSIGNED_INT => unsigned(32),
        xsd::UNSIGNED_SHORT => unsigned(16),
        xsd::UNSIGNED_BYTE => unsigned(8),
        _ => return None,
    })
}

fn expected_integer(text: &str, least: Option<i128>, most: Option<i128>) -> Option<String> {
    if !is_decimal(text) || text.contains('.') {
        return Some("a whole number in digits alone".to_owned());
    }
    // A number that does not fit in an `i128` is treated as the least or the greatest one, which is
    // beyond the bounds of every bounded type.
    let value = text.parse().unwrap_or(if text.starts_with('-') { i128::MIN } else { i128::MAX });
    if let Some(least) = least
        && value < least
    {
        return Some(format!("a whole number that is at least {least}"));
    }
    if let Some(most) = most
        && value > most
    {
        return Some(format!("a whole number that is at most {most}"));
    }
    None
}

/// Whether a text is an `xsd:decimal`. The parser of `oxsdatatypes` is not used, because it limits
/// the number of digits and XSD does not.
fn is_decimal(text: &str) -> bool {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text).replacen('.', "", 1);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_infinity_or_nan(text: &str) -> bool {
    ["INF", "+INF", "-INF", "NaN"].contains(&text)
}
