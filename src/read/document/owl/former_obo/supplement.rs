//! Collects the parts of an OBO file that `horned-owl` does not read. They are written out in OWL's
//! functional syntax, which that library can then parse.

use super::SourceText;
use crate::rdf::OBO_IN_OWL;
use crate::read::ReadError;
use horned_owl::io::obo::reader::from_pair::Context;
use horned_owl::io::obo::reader::lexer::Rule;
use horned_owl::model::RcStr;
use oxigraph::model::NamedNodeRef;
use std::collections::BTreeMap;

/// One line of an OBO file, such as `is_a: PATO:0000001 {source="x"} ! quality`.
pub struct Clause<'a> {
    /// The rule of `horned-owl`'s OBO grammar that matched the line's tag.
    pub rule: Rule,
    /// The word that starts the line, such as `is_a`, without its colon.
    pub tag: &'a str,
    /// The text after the tag's colon, up to any `{…}` qualifiers or `!` comment.
    pub value: &'a str,
    /// The ids and the quoted texts in the line's value, in order.
    pub parts: Vec<&'a str>,
    /// The key and the quoted value of each qualifier at the end of the line, as in `{source="x"}`.
    pub qualifiers: Vec<(&'a str, &'a str)>,
    /// The byte offset of the line in the file.
    pub offset: usize,
}

pub struct Supplement<'a> {
    pub source: SourceText<'a>,
    pub context: Context<'a, RcStr>,
    /// The annotations of the ontology itself, in OWL's functional syntax. They are kept apart from
    /// `axioms` because that syntax requires them to come first.
    pub annotations: String,
    pub axioms: String,
    /// The warnings for the maintainer. Each message maps to the byte offset of the first line that
    /// it applies to, and the number of lines that it applies to.
    pub remarks: BTreeMap<String, (usize, usize)>,
}

impl Supplement<'_> {
    pub fn refuse(&self, clause: &Clause<'_>, cause: impl ToString) -> ReadError {
        self.source.error(cause).on_line_of(self.source.text, clause.offset)
    }

    pub fn remark(&mut self, clause: &Clause<'_>, remark: String) {
        let (_, count) = self.remarks.entry(remark).or_insert((clause.offset, 0));
        *count += 1;
    }

    /// Returns `iri` in angle brackets. If it is not a valid IRI, fails with an error on the line
    /// of `clause`.
    pub fn bracketed(&self, clause: &Clause<'_>, iri: &str) -> Result<String, ReadError> {
        let valid = NamedNodeRef::new(iri)
            .map_err(|error| self.refuse(clause, format!("<{iri}> is not a valid IRI: {error}")));
        Ok(valid?.to_string())
    }

    /// Expands an OBO id into an IRI in angle brackets. `position` is the id's index among the ids
    /// and quoted texts of the line `clause`.
    pub fn iri(&self, clause: &Clause<'_>, position: usize) -> Result<String, ReadError> {
        self.bracketed(clause, &self.context.expand_rel(clause.parts.get(position).unwrap_or(&"")))
    }

    /// Translates an OBO line that has no special meaning in OWL into an annotation, and returns
    /// its property and value in functional syntax. As the OBO specification says, the property is
    /// `oboInOwl:` followed by the line's tag.
    pub fn as_annotation(&self, clause: &Clause<'_>) -> Result<(String, String), ReadError> {
        let property =
            self.bracketed(clause, &format!("{OBO_IN_OWL}{}", clause.tag.replace(' ', "%20")))?;
        let is_boolean = matches!(clause.value, "true" | "false");
        let datatype = if is_boolean { "^^<http://www.w3.org/2001/XMLSchema#boolean>" } else { "" };
        Ok((property, literal(&unescape(clause.value)) + datatype))
    }

    pub fn notes(&self) -> Vec<String> {
        let note = |(remark, &(offset, count)): (&String, &(usize, usize))| {
            let line = self.source.text[..offset].matches('\n').count() + 1;
            match count - 1 {
                0 => format!("line {line}: {remark}"),
                more => format!("line {line} and {more} more: {remark}"),
            }
        };
        self.remarks.iter().map(note).collect()
    }
}

/// Quotes and escapes a text as a string literal of OWL's functional syntax.
pub fn literal(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// Removes any quotation marks around an OBO value, and resolves its backslash escapes.
pub fn unquote(value: &str) -> String {
    unescape(value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(value))
}

pub fn unescape(value: &str) -> String {
    let mut text = String::new();
    let mut characters = value.chars();
    while let Some(c) = characters.next() {
        let escaped = if c == '\\' { characters.next() } else { None };
        text.push(match escaped {
            None => c,
            Some('n') => '\n',
            Some('t') => '\t',
            Some('W') => ' ',
            Some(escaped) => escaped,
        });
    }
    text
}
