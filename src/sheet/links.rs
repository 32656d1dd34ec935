//! Reads a cell in a column whose values are IRIs, such as `broader`. Almost any text would make a
//! valid IRI in the vocabulary's namespace, so a text that names no term is checked for common
//! mistakes.

use super::former::Corrections;
use super::grid::{Cell, Link};
use super::link_targets::LinkTargets;
use super::lookup::Lookup;
use super::names::{self, NameFault};
use super::{header_keys, properties};
use crate::hint::{Hint, HintWording};
use crate::rdf::well_known::{LABEL, PREF_LABEL};
use crate::rdf::{Dictionary, Id};
use crate::text::some_of;
use rustc_hash::FxHashMap;

/// What people write in a cell to say that it has no value.
const PLACEHOLDERS: &str = "na n.a. none no null nil tbd todo unknown root top keine keiner k.a. aucun aucune ninguno ninguna";

/// Reads the cells whose values are IRIs. A cell may name a term of the last release or of the
/// sheet.
pub struct LinkReader<'a> {
    pub targets: LinkTargets<'a>,
    /// The labels in the sheet that end in a bracket, such as `Wing (left)`, each with its term. A
    /// cell with such a text is ambiguous, because a term may also be referred to as
    /// `name (label)`.
    pub bracketed_labels: FxHashMap<&'a str, Id>,
    pub lookup: Lookup<'a>,
    pub wording: HintWording,
}

/// One value in a column whose values are IRIs, such as `broader`.
pub struct LinkCell<'a> {
    pub property: Id,
    pub header: &'a str,
    pub text: &'a str,
    /// The cell's hyperlink. It is `None` if the cell has none, or holds several values.
    pub hyperlink: Option<&'a Link>,
}

impl LinkReader<'_> {
    /// Returns the IRI that a cell stands for. An IRI that is among the `stored` values is not
    /// checked for mistakes, because it has already been published.
    ///
    /// If the cell has a hyperlink, the result is the hyperlink's target, unless the cell's text is
    /// an IRI, a CURIE or a term's name. The text wins then, because spreadsheet programs keep the
    /// old hyperlink when the text is edited.
    pub fn read(
        &mut self,
        dictionary: &mut Dictionary,
        cell: &LinkCell<'_>,
        stored: &[Id],
    ) -> Result<Id, String> {
        let text = names::without_label(cell.text);
        let named = self.targets.resolve(dictionary, cell.property, text);
        if let (Some(&labelled), Ok(id)) = (self.bracketed_labels.get(cell.text), &named)
            && labelled != *id
        {
            let other = self.targets.names.show(dictionary.text(labelled));
            return Err(format!(
                "{:?} is the label of {other}, but starts with the name {text}; write only the name that is meant",
                cell.text
            ));
        }
        // A cell may have both a hyperlink and a text that is the name of one of this vocabulary's
        // terms. For a property that links to other vocabularies, such as `skos:exactMatch`, the
        // hyperlink wins, because the matching term in the other vocabulary often has the same
        // name.
        let leads_outward = properties::leads_outward(dictionary.text(cell.property))
            || dictionary.text(cell.property).ends_with("#seeAlso");
        let is_meant = |&id: &Id| text.contains(':') || self.targets.is_own(id) && !leads_outward;
        match (cell.hyperlink.filter(|_| !named.as_ref().is_ok_and(is_meant)), named) {
            (Some(Link::Target(target)), _) => self
                .targets
                .resolve(dictionary, cell.property, &format!("<{target}>"))
                .map_err(|_| format!("the cell links to {target:?}, which is not an IRI")),
            (Some(Link::Unknown), _) => Err(format!(
                "it cannot be told where {text:?} links to; type the address into the cell"
            )),
            (None, Ok(id)) if self.targets.is_own(id) || stored.contains(&id) => Ok(id),
            (None, _) if let Some(cause) = self.given_by_label(dictionary, cell) => Err(cause),
            (None, Ok(id)) => self.doubt(dictionary, cell, text).map_or(Ok(id), Err),
            (None, Err(cause))
                if !matches!(self.targets.names.read(text), Err(NameFault::NotOne)) =>
            {
                Err(cause)
            }
            (None, Err(_)) => Err(not_one(cell, self.wording)),
        }
    }

    /// Returns the term that a cell names by its value of the properties `by`, or else by its name or
    /// its IRI. Returns `None` if there is no such term. The row's own `subject` is never meant.
    pub fn look_up(
        &mut self,
        dictionary: &mut Dictionary,
        cell: &LinkCell<'_>,
        by: [Id; 2],
        subject: Id,
    ) -> Result<Option<Id>, String> {
        let text = cell.text;
        // ROBOT puts a label of several words between apostrophes.
        let label =
            text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(text);
        let mut terms = self.lookup.terms_with(dictionary, by, label);
        terms.retain(|&term| term != subject);
        let named = self.targets.resolve(dictionary, cell.property, names::without_label(text));
        match (&terms[..], named) {
            ([only], _) => Ok(Some(*only)),
            ([], Ok(id))
                if self.targets.is_own(id) || text.contains(':') && !names::is_joined(text) =>
            {
                Ok(Some(id))
            }
            ([], _)
                if [" some ", " only "].iter().any(|word| text.contains(word))
                    && text.contains(['\'', ':']) =>
            {
                Err(format!(
                    "{text:?} is an expression in OWL, which a sheet cannot give; publish RDF instead, or leave the column out with \"ignore\""
                ))
            }
            ([], _) if let Some(term) = self.named_beside_label(dictionary, cell, by) => {
                Ok(Some(term))
            }
            ([], _) if self.is_several(dictionary, by, text) => Err(not_one(cell, self.wording)),
            ([], _) => Ok(None),
            _ => {
                let names =
                    terms.iter().map(|&term| self.targets.names.show(dictionary.text(term)));
                Err(format!(
                    "{text:?} could mean {}; write the name of the one that is meant",
                    some_of(names, 5)
                ))
            }
        }
    }

    /// Returns what a cell names that has both a name and a label. The label must be that term's, unless the
    /// name is a CURIE in square brackets, which may be another vocabulary's.
    fn named_beside_label(
        &mut self,
        dictionary: &mut Dictionary,
        cell: &LinkCell<'_>,
        by: [Id; 2],
    ) -> Option<Id> {
        let (name, label) = names::beside_label(cell.text)?;
        let term = self.targets.resolve(dictionary, cell.property, name).ok()?;
        let is_bracketed_curie =
            name.contains(':') && cell.text.ends_with(']') && !label.contains('[');
        let has_label = self.lookup.terms_with(dictionary, by, label).contains(&term);
        (is_bracketed_curie || has_label).then_some(term)
    }

    /// Whether a text that names no term starts with one that does, followed by a separator.
    fn is_several(&mut self, dictionary: &Dictionary, by: [Id; 2], text: &str) -> bool {
        let first = text.split(['|', ';', ',', '\n']).next().filter(|first| *first != text);
        first.is_some_and(|first| {
            first.contains(':') || !self.lookup.terms_with(dictionary, by, first).is_empty()
        })
    }

    /// Returns an error message if a cell that names no term has the label of one.
    fn given_by_label(&mut self, dictionary: &Dictionary, cell: &LinkCell<'_>) -> Option<String> {
        let is_judged = Corrections::under(self.targets.names.settings).refuses_labels_as_links();
        if !is_judged || cell.text.contains(':') {
            return None;
        }
        let term = *self.lookup.terms_with(dictionary, [LABEL, PREF_LABEL], cell.text).first()?;
        Some(format!(
            "{:?} is the label of {}, and no term's name; write the name, or {}",
            cell.text,
            self.targets.names.show(dictionary.text(term)),
            (self.wording)(&Hint::LinkByLabel { key: header_keys::key_for(cell.header) })
        ))
    }

    /// Returns an error message if `text` is probably a mistake, as `n/a` and `www.example.org`
    /// are. It is called for a cell whose text can be read as a valid IRI, but not as that of a
    /// known term.
    fn doubt(&self, dictionary: &Dictionary, cell: &LinkCell<'_>, text: &str) -> Option<String> {
        if names::is_joined(text) {
            return Some(not_one(cell, self.wording));
        }
        let has_domain = text.split_once('/').is_some_and(|(host, _)| host.contains('.'));
        let is_placeholder = names::is_no_name(text)
            || PLACEHOLDERS.split(' ').any(|word| word.eq_ignore_ascii_case(text));
        if text.contains(':') && !text.starts_with("www.") {
            None
        } else if text.starts_with("www.") || has_domain {
            Some(format!(
                "{text:?} is an address without its start; write it in full, with https:// or http://"
            ))
        } else if is_placeholder {
            Some(format!(
                "{text:?} is no term and no IRI; if there is no value, leave the cell empty"
            ))
        } else if text.contains(['/', '#', '@', '?'])
            || properties::leads_outward(dictionary.text(cell.property))
        {
            Some(format!("{text:?} is no term of this vocabulary; write the full IRI"))
        } else {
            None
        }
    }
}

/// Returns whether a cell has a hyperlink whose target differs from `read`, which is the value that
/// was read from the cell. A trailing slash is ignored.
pub fn leads_elsewhere(cell: &Cell, read: &str) -> bool {
    let same = |target: &str| target.trim_end_matches('/') == read.trim_end_matches('/');
    cell.link.as_deref().is_some_and(|link| !matches!(link, Link::Target(target) if same(target)))
}

fn not_one(cell: &LinkCell<'_>, wording: HintWording) -> String {
    let text = cell.text;
    let key = header_keys::key_for(cell.header);
    let found = ["|", ";", ",", "\n"].into_iter().find(|separator| text.contains(separator));
    let (advice, separator) = match found {
        Some(separator) => ("", separator),
        None => ("write the term's name and not its label, and ", " "),
    };
    let split = wording(&Hint::SplitCells { key, separator: format!("{separator:?}") });
    format!(
        "{text:?} is not one name or IRI; {advice}for several values, repeat the column or {split}"
    )
}
