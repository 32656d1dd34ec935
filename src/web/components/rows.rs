//! Divides a resource's statements among the tables of its page.

use super::presenter::Presenter;
use super::values::{PresentedValue, PropertyRow};
use crate::language::Collation;
use crate::model::labels::TextKind;
use crate::rdf::well_known::{COMMENT, CREATED, IS_VERSION_OF, ISSUED, MODIFIED, STATUS};
use crate::registry::browse::language_text::LanguageText;
use crate::registry::browse::statements::{ResolvedStatement, SubjectStatements, TextAside};
use crate::registry::browse::values::ResolvedValue;
use crate::sorting::SharedSort;
use std::collections::BTreeMap;

/// A resource's statements, divided among the tables that its page shows.
#[derive(Default)]
pub struct GroupedRows {
    /// The main table, which says what the resource means.
    pub content: Vec<PropertyRow>,
    /// The table's rows whose values are in a language other than the page's, grouped by language
    /// tag.
    pub translations: BTreeMap<String, Vec<PropertyRow>>,
    /// The resource's dates, its status and its links to versions.
    pub history: Vec<PropertyRow>,
}

impl GroupedRows {
    pub fn of(presenter: &Presenter<'_>, subject: SubjectStatements) -> Self {
        let page_language = subject.language.as_deref();
        let mut tables = Self::default();
        for statement in subject.statements {
            tables.add(presenter, statement, page_language);
        }
        let collation = Collation::of(page_language.unwrap_or_default());
        for row in tables.content.iter_mut().filter(|row| row.values.len() > 1) {
            // Links come first, in alphabetical order. The other values keep their order.
            row.values.shared_sort_by_key(|value| match value {
                PresentedValue::Link { words, .. } => (false, collation.key(&words.text)),
                _ => (true, Vec::new()),
            });
        }
        tables.content.extend(rows_of_asides(presenter, subject.asides));
        tables
    }

    fn add(
        &mut self,
        presenter: &Presenter<'_>,
        statement: ResolvedStatement,
        page_language: Option<&str>,
    ) {
        let is_history = is_history(&statement);
        let heading = if statement.has_defining_property && statement.predicate == COMMENT {
            presenter.heading("Definition")
        } else {
            presenter.heading_of(&statement.property)
        };
        let mut value = match statement.value {
            ResolvedValue::Literal { text, datatype: None }
                if statement.predicate == STATUS && text.language.is_empty() =>
            {
                let status = presenter.links.messages.status(&text.text);
                PresentedValue::Text { words: LanguageText::plain(status), note: String::new() }
            }
            value => presenter.value(value),
        };
        let is_in_page_language =
            page_language.is_some() && statement.language.as_deref() == page_language;
        if statement.is_translation || is_in_page_language {
            value.drop_note();
        }
        if statement.is_outdated {
            value = PresentedValue::Outdated {
                text: Box::new(value),
                messages: presenter.links.messages.clone(),
            };
        }
        if !statement.annotations.is_empty() {
            let rows = presenter.rows(statement.annotations);
            value = PresentedValue::Annotated { text: Box::new(value), rows };
        }
        let rows = match statement.language {
            Some(tag) if statement.is_translation => self.translations.entry(tag).or_default(),
            _ if is_history => &mut self.history,
            _ => &mut self.content,
        };
        presenter.add_to_rows(rows, &statement.property, heading, value);
    }
}

/// Whether a statement belongs in the page's table of history. It does if it gives a date or a
/// status, if its value is a version, or if it names the thing that a version is a version of.
fn is_history(statement: &ResolvedStatement) -> bool {
    matches!(&statement.value, ResolvedValue::Iri(target) if target.version_date().is_some())
        || matches!(statement.predicate, CREATED | MODIFIED | ISSUED | STATUS | IS_VERSION_OF)
}

fn rows_of_asides(presenter: &Presenter<'_>, asides: Vec<TextAside>) -> Vec<PropertyRow> {
    let mut rows = Vec::new();
    for aside in asides {
        let heading = match aside.kind {
            TextKind::Label => "About the label",
            _ => "About the definition",
        };
        let mut details = presenter.rows(aside.details);
        details.extend(presenter.rows(aside.annotations));
        let value = PresentedValue::Node(details);
        presenter.add_to_rows(&mut rows, &aside.property, presenter.heading(heading), value);
    }
    rows
}
