//! Reads a cell's text as a literal. A typed value must be in the form that XML Schema (XSD)
//! defines for its type. A local form such as `03/04/2020` is refused, because it is in March in some
//! countries and in April in others. [`super::local_dates`] has converted those whose column shows which.

use super::grid::{Cell, Origin};
use super::kinds::{DATE_TYPES, ValueKind};
use super::languages;
use crate::date::Date;
use crate::rdf::{Dictionary, Id};
use crate::xsd::integer_range;
use oxigraph::model::vocab::{rdf, xsd};
use oxigraph::model::{LiteralRef, NamedNodeRef};
use oxsdatatypes as types;

/// Reads yes or no, in the words that spreadsheet programs and people use in several languages.
pub fn boolean(text: &str) -> Option<bool> {
    const YES: &str = "true yes y x 1 ✓ ✔ deprecated wahr ja j vrai oui verdadero sí si vero sì waar verdadeiro sim";
    const NO: &str = "false no n 0 falsch nein faux non falso onwaar nee não";
    let text = text.to_lowercase();
    let is_among = |words: &str| words.split(' ').any(|word| word == text);
    if is_among(YES) { Some(true) } else { is_among(NO).then_some(false) }
}

/// Interns a literal without checking that its text is valid for its type.
pub fn intern(dictionary: &mut Dictionary, kind: &ValueKind, text: &str) -> Id {
    dictionary.intern(match kind {
        ValueKind::Text(language) => {
            LiteralRef::new_language_tagged_literal_unchecked(text, language)
        }
        ValueKind::Typed(datatype) => {
            LiteralRef::new_typed_literal(text, NamedNodeRef::new_unchecked(datatype))
        }
        ValueKind::Iri => LiteralRef::new_typed_literal(text, xsd::ANY_URI),
    })
}

/// Reads a date of any precision, from a year to a second, and gives it the type that fits.
pub fn any_date(dictionary: &mut Dictionary, text: &str, origin: Origin) -> Result<Id, String> {
    if origin == Origin::Formatted {
        return read(dictionary, &ValueKind::typed(xsd::DATE), text, origin);
    }
    // XSD allows a year of five digits, but it is refused here. A number such as 43832 is much more
    // likely a date as a workbook stores it, which is a count of days.
    let in_iso_form = Date::unambiguous(text).map(|day| day.to_string());
    let text = in_iso_form.as_deref().unwrap_or(text);
    let has_usual_year = text.split('-').next().is_some_and(|year| year.len() == 4);
    let mut literals = DATE_TYPES
        .into_iter()
        .map(|datatype| read(dictionary, &ValueKind::typed(datatype), text, origin));
    let found = literals.find_map(Result::ok).filter(|_| has_usual_year);
    found.ok_or_else(|| {
        format!("{text:?} is not a date that can be read in only one way; write YYYY-MM-DD")
    })
}

pub fn read(
    dictionary: &mut Dictionary,
    kind: &ValueKind,
    text: &str,
    origin: Origin,
) -> Result<Id, String> {
    let datatype = match kind {
        ValueKind::Typed(datatype) => NamedNodeRef::new_unchecked(datatype),
        _ => xsd::STRING,
    };
    let is_quantity = integer_range(datatype).is_some()
        || matches!(datatype, xsd::DECIMAL | xsd::DOUBLE | xsd::FLOAT | xsd::BOOLEAN);
    let is_time = matches!(datatype, xsd::TIME | xsd::DURATION | xsd::DAY_TIME_DURATION);
    if origin == Origin::Formatted && !is_quantity || origin == Origin::Time && !is_time {
        return Err(format!(
            "the cell holds {text} but shows something else; format it as text, and type it again"
        ));
    }
    let value = in_xsd_form(datatype, text, origin).unwrap_or_else(|| text.to_owned());
    match expected_form(datatype, &value) {
        None => Ok(intern(dictionary, kind, &value)),
        Some(form) => Err(format!("{text:?} is not of the column's type; write {form}")),
    }
}

/// Converts a value from a spreadsheet's spelling to that of its XSD `datatype`, such as `yes` to
/// `true`, or `9:30` to `09:30:00`. Returns `None` if there is no unambiguous conversion.
fn in_xsd_form(datatype: NamedNodeRef<'_>, text: &str, origin: Origin) -> Option<String> {
    match datatype {
        xsd::DATE => Date::unambiguous(text).map(|day| day.to_string()),
        xsd::BOOLEAN => Some(boolean(text)?.to_string()),
        xsd::DATE_TIME if origin == Origin::Date && !text.contains('T') => {
            Some(format!("{text}T00:00:00"))
        }
        xsd::DATE_TIME => {
            let (day, time) = text.split_once(['T', ' '])?;
            Some(format!("{day}T{}", in_xsd_form(xsd::TIME, time, origin)?))
        }
        xsd::TIME => {
            let (hours, rest) = text.split_once(':')?;
            Some(format!("{hours:0>2}:{rest}{}", if rest.len() == 2 { ":00" } else { "" }))
        }
        xsd::DURATION | xsd::DAY_TIME_DURATION => {
            let (sign, length) = text.strip_prefix('-').map_or(("", text), |length| ("-", length));
            let [hours, minutes, seconds] =
                length.split(':').collect::<Vec<_>>().try_into().ok()?;
            let duration: types::DayTimeDuration =
                format!("{sign}PT{hours}H{minutes}M{seconds}S").parse().ok()?;
            Some(duration.to_string())
        }
        _ => None,
    }
}

/// Returns `None` if the text is valid for the type. Otherwise it describes the form that the text
/// should have.
fn expected_form(datatype: NamedNodeRef<'_>, text: &str) -> Option<String> {
    let form = crate::xsd::expected_form(datatype, text);
    match datatype {
        xsd::BOOLEAN => form.map(|_| "yes or no".to_owned()),
        xsd::LANGUAGE => {
            languages::tag(text).is_err().then(|| "a language tag such as en".to_owned())
        }
        rdf::LANG_STRING => Some("a language in the header, in place of this type".to_owned()),
        _ => form,
    }
}

/// Returns whether a stored value is empty or only white space. In a sheet, such a value looks the
/// same as no value.
pub fn is_blank_text(dictionary: &Dictionary, id: Id) -> bool {
    Cell::new(dictionary.text(id)).text.is_empty()
}
