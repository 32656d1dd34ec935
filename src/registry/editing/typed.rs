//! Reading what was typed into a form, and putting it back into the form if it is refused.
//!
//! Each box carries a hash of what it showed, so only the boxes that were changed count as edits. A
//! form therefore never silently overwrites a change that someone else has made meanwhile.

use super::TermEditor;
use super::form::{FormField, FormRow, TermForm};
use super::habits::ValueHabit;
use super::links::{Unresolved, split_reference};
use super::values::{TermValue, digest_of_box, with_line_feeds};
use crate::error::Result;
use crate::language::tag_by_name;
use crate::rdf::{Id, headings};
use crate::sheet::language_tag;
use crate::xsd::expected_form;
use oxigraph::model::{Literal, NamedNode};

/// The input for one value in a term's form, as the browser sent it.
#[derive(Debug, Clone, Default)]
pub struct TypedRow {
    pub property: String,
    /// The [id](FormRow::id) that the form gave this row. It identifies the old value and the text
    /// that was shown, and is empty for a new value.
    pub id: String,
    pub text: String,
    pub language: String,
}

/// The addition, replacement or removal of one of a term's values, as its form asks for it.
pub struct ValueEdit {
    pub property: Id,
    pub old: Option<TermValue>,
    /// The literal or the IRI to add, or `None` if the edit only removes a value.
    pub new: Option<Id>,
}

type Read<T> = std::result::Result<T, Unresolved>;

fn problem(text: impl Into<String>) -> Unresolved {
    Unresolved { problem: text.into(), candidates: Vec::new() }
}

impl TypedRow {
    /// Whether the box still has the text and the language that the form showed in it.
    pub(super) fn is_untouched(&self) -> bool {
        match self.id.split_once('.') {
            Some((_, shown)) => shown == digest_of_box(&self.text, &self.language),
            None => self.text.trim().is_empty(),
        }
    }

    pub(super) fn value_id(&self) -> &str {
        value_id(&self.id)
    }
}

fn value_id(row_id: &str) -> &str {
    row_id.split('.').next().unwrap_or_default()
}

impl TermEditor<'_> {
    /// Turns the `rows` that the browser sent into edits of the term's current `values`, and writes
    /// what was typed back into the form. If a row's text cannot be used, that row of the form gets
    /// a message that says why.
    pub(super) fn read_rows(
        &mut self,
        form: &mut TermForm,
        values: &[TermValue],
        rows: &[TypedRow],
    ) -> Result<Vec<ValueEdit>> {
        let mut edits = Vec::new();
        for typed in rows.iter().filter(|row| !row.is_untouched()) {
            let property =
                self.iri_in(&format!("<{}>", typed.property)).map(|iri| self.intern(&iri));
            let Some(property) = property.filter(|&property| self.is_editable(property)) else {
                form.other_problem =
                    Some(format!("“{}” is no property that can be edited here.", typed.property));
                continue;
            };
            let old = values
                .iter()
                .copied()
                .find(|value| value.id(self.dictionary()) == typed.value_id());
            let is_lost = old.is_none() && !typed.id.is_empty();
            let new = match typed.text.trim() {
                "" => Ok(None),
                _ => self.read_value(property, old, typed)?.map(Some),
            };
            let new = match new {
                Ok(Some(text)) if self.translates_a_lost_text(text, typed, rows, values) => {
                    Err(problem(
                        "The text that this translates has changed since you opened the form. Check the translation, and save again.",
                    ))
                }
                new => new,
            };
            // The value is gone because this very edit has been made, as after going back to the form.
            let is_held = |value: &TermValue| {
                value.statement.predicate == property
                    && matches!(new, Ok(Some(id)) if id == value.shown())
            };
            let field = self.field(form, property)?;
            let is_removed = matches!(new, Ok(None)) && field.replacement_of(typed, rows).is_none();
            if is_lost && (is_removed || values.iter().any(is_held)) {
                continue;
            }
            let row =
                if is_lost { field.after_another_edit(typed, rows) } else { field.row_for(typed) };
            row.text = typed.text.clone();
            row.language = typed.language.clone();
            match new {
                Ok(new) if !is_lost => {
                    if let Some(link) = new.filter(|&id| self.dictionary().is_iri(id)) {
                        row.link = Some(self.dictionary().text(link).to_owned());
                        row.takes_language = false;
                    }
                    edits.push(ValueEdit { property, old, new });
                }
                Err(unresolved) if !is_lost => {
                    row.problem = Some(unresolved.problem);
                    row.candidates = unresolved.candidates;
                }
                _ => {}
            }
        }
        Ok(edits)
    }

    /// Whether a `typed` row gives a translation, while the source text that stood beside it is no longer among the term's `values`.
    fn translates_a_lost_text(
        &self,
        text: Id,
        typed: &TypedRow,
        rows: &[TypedRow],
        values: &[TermValue],
    ) -> bool {
        let dictionary = self.dictionary();
        let source_language = &self.vocabulary.settings().language;
        let is_lost_source = |row: &TypedRow| {
            row.property == typed.property
                && (row.language.is_empty() || row.language == *source_language)
                && !row.id.is_empty()
                && row.is_untouched()
                && values.iter().all(|value| value.id(dictionary) != row.value_id())
        };
        dictionary.language(text).is_some_and(|language| language != source_language)
            && rows.iter().any(is_lost_source)
    }

    /// Turns the form's "another property" row, in which the user types a property as well as a
    /// value, into an ordinary row with that property's IRI. Returns `None` if the row is empty or
    /// the property cannot be used.
    pub(super) fn other_row(&mut self, form: &mut TermForm, other: &TypedRow) -> Option<TypedRow> {
        if other.text.trim().is_empty() {
            return None;
        }
        let name = other.property.trim();
        let mut headed = form
            .other_properties
            .iter()
            .filter_map(|choice| split_reference(choice))
            .filter(|(heading, _)| heading.eq_ignore_ascii_case(name));
        let by_heading = match (headed.next(), headed.next()) {
            (Some(only), None) => Some(only),
            _ => None,
        };
        let reference =
            split_reference(name).or(by_heading).map_or(name, |(_, reference)| reference);
        let Some(iri) = self.iri_in(reference) else {
            form.other_problem =
                Some("Choose the property from the list, or type its whole address.".to_owned());
            return None;
        };
        let property = self.intern(&iri);
        if !self.is_editable(property) {
            form.other_problem =
                Some("The registry keeps this property itself. Choose another.".to_owned());
            return None;
        }
        let language = other.language.clone();
        let takes_language =
            !matches!(self.habit_of(property), Some(ValueHabit::Link | ValueHabit::Typed(_)))
                && !crate::sheet::is_identifier(&iri);
        Some(TypedRow {
            property: iri.into(),
            language: if takes_language { language } else { String::new() },
            ..other.clone()
        })
    }

    pub(super) fn read_value(
        &mut self,
        property: Id,
        old: Option<TermValue>,
        typed: &TypedRow,
    ) -> Result<Read<Id>> {
        let text = with_line_feeds(typed.text.trim());
        let old = old.map(TermValue::shown);
        let is_address = text.contains("://") && !text.contains(char::is_whitespace);
        let habit = match old {
            Some(old) if self.dictionary().is_iri(old) => ValueHabit::Link,
            Some(old) => self.dictionary().typed_literal(old).map_or(ValueHabit::Text, |literal| {
                ValueHabit::Typed(literal.datatype().as_str().to_owned())
            }),
            None if let Some(habit) = self.habit_of(property) => habit,
            None if is_address && !headings::is_essential(self.dictionary().text(property)) => {
                ValueHabit::Link
            }
            None => ValueHabit::Text,
        };
        if habit == ValueHabit::Link {
            return self.resolve(&text, property, old);
        }
        let language = typed.language.trim();
        let literal = match habit {
            _ if text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t')) => {
                Err(problem("This has a control character, which cannot be seen. Type it again."))
            }
            ValueHabit::Typed(datatype) => {
                let datatype = NamedNode::new_unchecked(datatype);
                match expected_form(datatype.as_ref(), &text) {
                    Some(form) => Err(problem(format!("Write {form}."))),
                    None => Ok(Literal::new_typed_literal(text, datatype)),
                }
            }
            _ if language.is_empty() && self.needs_language(property, old) => {
                Err(problem("Give its language, such as en for English or de for German."))
            }
            _ if language.is_empty() => Ok(Literal::new_simple_literal(text)),
            _ if old.and_then(|old| self.dictionary().language(old)) == Some(language) => {
                Ok(Literal::new_language_tagged_literal_unchecked(text, language))
            }
            _ => tag_by_name(language)
                .map_or_else(|| language_tag(language), Ok)
                .map(|tag| Literal::new_language_tagged_literal_unchecked(text, tag))
                .map_err(|cause| problem(cause + ".")),
        };
        Ok(literal.map(|literal| self.workspace.snapshot.dictionary_mut().intern(&literal)))
    }

    /// Whether a value typed for `property` needs a language tag. It does if the property's values
    /// usually have a tag, unless the `old` value that it replaces had no tag.
    fn needs_language(&self, property: Id, old: Option<Id>) -> bool {
        let is_usual =
            matches!(self.habit_of(property), Some(ValueHabit::Text | ValueHabit::Resource));
        is_usual && old.is_none_or(|old| self.dictionary().language(old).is_some())
    }
}

impl FormField {
    fn row_for(&mut self, typed: &TypedRow) -> &mut FormRow {
        let position = self
            .rows
            .iter()
            .position(|row| !typed.id.is_empty() && value_id(&row.id) == typed.value_id());
        self.row_at(position)
    }

    /// Returns the field's row at `position`. If that is `None`, appends an empty row and returns
    /// it.
    fn row_at(&mut self, position: Option<usize>) -> &mut FormRow {
        if position.is_none() {
            self.rows.push(self.blank.clone());
        }
        let position = position.unwrap_or(self.rows.len() - 1);
        &mut self.rows[position]
    }

    /// Returns the position of the row that has taken the place of the one that was `typed` into, since
    /// the form was opened. `sent` holds the rows that the browser submitted. A current value in the same
    /// language that is not among them is taken to be that replacement.
    fn replacement_of(&self, typed: &TypedRow, sent: &[TypedRow]) -> Option<usize> {
        let is_news = |row: &FormRow| {
            !row.id.is_empty()
                && row.problem.is_none()
                && sent.iter().all(|other| other.value_id() != value_id(&row.id))
        };
        self.rows.iter().position(|row| is_news(row) && row.language == typed.language)
    }

    /// Handles a conflict: the user has edited a value (`typed`) that was changed or removed after the
    /// form was opened. Returns the form's row in which to show the user's text, with a warning. That is
    /// the row of the value's replacement, or else a new one.
    fn after_another_edit(&mut self, typed: &TypedRow, sent: &[TypedRow]) -> &mut FormRow {
        let position = self.replacement_of(typed, sent);
        let row = self.row_at(position);
        row.problem = Some(match position {
            Some(_) => format!("Another edit has changed this to “{}” since you opened the form. If you save again, what is in the box takes its place.", row.text),
            None => "Another edit has removed this since you opened the form. If you save again, what is in the box is added.".to_owned(),
        });
        row
    }
}
