//! Converts between IRIs and the way they are written in cells: as names, as CURIEs or in full.

use super::damage;
use crate::rdf::{OBO, Prefixes, obo_iri};
use crate::settings::Settings;
use oxigraph::model::NamedNodeRef;

/// The schemes whose IRIs have no `//`, and so would be taken for CURIEs.
const OTHER_SCHEMES: [&str; 5] = ["mailto:", "doi:", "tag:", "info:", "tel:"];

#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub settings: &'a Settings,
    pub prefixes: &'a Prefixes,
}

/// Why a text cannot be read as an IRI.
pub enum NameFault {
    /// The text has a space, a comma or the like, so it is several words or several names.
    NotOne,
    Other(String),
}

impl Names<'_> {
    /// Returns the text for an IRI in a cell. That is the term's bare name if it cannot be misread,
    /// and otherwise a CURIE or the full IRI.
    pub fn show(&self, iri: &str) -> String {
        let name = self.settings.namespace.name_of(iri).filter(|name| {
            !name.contains(':')
                && !name.starts_with('\'')
                && !damage::is_mangled(name)
                && !is_no_name(name)
        });
        let mut forms = name
            .map(str::to_owned)
            .into_iter()
            .chain(self.prefixes.curie(iri))
            .chain([iri.to_owned()]);
        let reads_back = |text: &String| {
            !is_joined(text)
                && text.trim_matches(['\u{feff}', '\u{200b}']) == text
                && self.read(text).is_ok_and(|read| read == iri)
        };
        forms.find(reads_back).unwrap_or_else(|| format!("<{iri}>"))
    }

    /// Returns the IRI that a cell's text stands for. A bare name is in the vocabulary's namespace.
    pub fn read(&self, text: &str) -> Result<String, NameFault> {
        let expanded = self.prefixes.expand(text);
        let is_bracketed = text.starts_with('<') && expanded.is_some();
        if !is_bracketed && text.contains(|c: char| c.is_whitespace() || c == '|') {
            return Err(NameFault::NotOne);
        }
        let iri = match expanded {
            Some(iri) => iri.into(),
            None if text.contains("://")
                || OTHER_SCHEMES.iter().any(|scheme| text.starts_with(scheme)) =>
            {
                text.trim_start_matches('<').trim_end_matches('>').to_owned()
            }
            None if self.settings.namespace.starts_with(OBO)
                && let Some(iri) = obo_iri(text) =>
            {
                iri
            }
            None if text.contains(':') => {
                return Err(NameFault::Other(format!(
                    "{text:?} has an unknown prefix; write the full IRI, or declare the prefix under [prefixes] in the settings"
                )));
            }
            None if text.contains([',', ';']) => return Err(NameFault::NotOne),
            None => format!("{}{text}", self.settings.namespace),
        };
        match NamedNodeRef::new(&iri) {
            Ok(_) => Ok(iri),
            Err(error) => Err(NameFault::Other(format!("{text:?} does not make an IRI: {error}"))),
        }
    }
}

/// Takes the name from a cell of the form `name (label)`, and returns any other text whole.
pub fn without_label(text: &str) -> &str {
    match text.split_once(" (") {
        Some((name, label))
            if label.ends_with(')')
                && !name.contains(char::is_whitespace)
                && closes_once(label) =>
        {
            name
        }
        _ => text,
    }
}

/// Splits a cell of the form `label [name]` or `name label` into its name and its label.
pub fn beside_label(text: &str) -> Option<(&str, &str)> {
    let in_brackets = text.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
    let (name, label) = in_brackets.map(|(label, name)| (name, label)).or(text.split_once(' '))?;
    Some((name.trim(), label.trim()))
}

/// `text` is everything after an opening bracket. Returns whether that bracket stays open until the
/// last character. So `A)` gives true, and `A), b (B)` gives false.
fn closes_once(text: &str) -> bool {
    let depths = text.chars().scan(1_i32, |depth, c| {
        *depth += i32::from(c == '(') - i32::from(c == ')');
        Some(*depth)
    });
    depths.take(text.chars().count() - 1).all(|depth| depth > 0)
}

/// Returns whether a text is several IRIs or CURIEs with a comma or a semicolon between them. A
/// single full IRI may contain a comma or a semicolon too. So there, one counts as a separator only
/// if it ends the text, or if another IRI or CURIE follows it.
pub fn is_joined(text: &str) -> bool {
    let starts_anew = |part: &str| {
        let has_prefix = part.split_once(':').is_some_and(|(prefix, _)| {
            !prefix.is_empty() && prefix.chars().all(char::is_alphanumeric)
        });
        part.is_empty() || has_prefix || part.starts_with("www.")
    };
    let is_curie = !text.contains("://")
        && !OTHER_SCHEMES.iter().chain(&["urn:"]).any(|scheme| text.starts_with(scheme));
    !text.starts_with('<')
        && text.split([',', ';']).skip(1).any(|part| is_curie || starts_anew(part))
}

/// Returns whether a text is clearly not a term's name, because it is a web address that starts
/// with `www.`, or a placeholder for no value, such as `n/a` or `-`.
pub fn is_no_name(text: &str) -> bool {
    text.starts_with("www.")
        || text.eq_ignore_ascii_case("n/a")
        || text.chars().all(|c| "-–—?./_".contains(c))
}

/// Whether a cell only says that there is no value, as `NA` does.
pub fn is_placeholder(text: &str) -> bool {
    ["NA", "N/A", "n/a", "#N/A", "NULL", "NaN", "-"].contains(&text)
}

/// Suggests a term name in camel case for some words. For example, `Wing length` gives
/// `wingLength`.
pub fn suggestion(words: &str) -> String {
    let words = words.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let word = |(index, word): (usize, &str)| {
        let (first, rest) = word.split_at(word.ceil_char_boundary(1));
        let is_acronym = rest.chars().any(char::is_uppercase);
        if index == 0 && !is_acronym {
            first.to_lowercase() + rest
        } else {
            first.to_uppercase() + rest
        }
    };
    words.enumerate().map(word).collect()
}
