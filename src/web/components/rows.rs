//! A resource's statements as rows with headings, in a sensible order.

use super::ordered::Statement;
use super::statements::{LanguageText, PresentedValue, Presenter};
use crate::language::{self, Collation, Fit, distance};
use crate::model::labels::TextKind;
use crate::model::text_resources::takes_text_resources;
use crate::rdf::nested::NestedValue;
use crate::rdf::well_known::*;
use crate::rdf::{Graph, Id, IdSet, Triple, headings};
use crate::web::http::Result;
use std::collections::BTreeMap;

#[derive(Clone)]
pub struct PropertyRow {
    pub heading: LanguageText,
    pub iri: String,
    /// The link to the property. It is empty if a browser should not follow its IRI.
    pub href: String,
    pub values: Vec<PresentedValue>,
}

impl PropertyRow {
    /// Returns how many values are shown at first. The rest are folded away.
    pub fn shown(&self) -> usize {
        if self.values.len() > 10 { 5 } else { self.values.len() }
    }
}

/// A resource's statements: what it says, the same in other languages, and its place in the
/// history.
#[derive(Default)]
pub struct GroupedRows {
    pub content: Vec<PropertyRow>,
    /// The rows in each other language, by its tag.
    pub translations: BTreeMap<String, Vec<PropertyRow>>,
    pub history: Vec<PropertyRow>,
}

/// What a page shows of a resource apart from its rows.
#[derive(Default)]
pub struct Shown<'a> {
    /// The literals of the heading and of the lead.
    pub label: Option<Id>,
    pub definition: Option<Id>,
    /// The narrower terms that have a section of their own.
    pub children: &'a [Id],
}

impl Presenter<'_> {
    /// Returns the rows of all a subject's statements, with every language in place.
    pub fn tables(&mut self, graph: &Graph, subject: Id) -> Result<GroupedRows> {
        self.tables_in(graph, subject, &Shown::default(), None)
    }

    /// Returns the rows that go below a subject's heading and lead, and do not repeat them.
    pub fn tables_below(
        &mut self,
        graph: &Graph,
        subject: Id,
        children: &[Id],
    ) -> Result<GroupedRows> {
        let [label, definition] =
            [TextKind::Label, TextKind::Definition].map(|kind| self.best(graph, subject, kind));
        let dictionary = self.snapshot.dictionary();
        let tags =
            [label, definition].into_iter().flatten().filter_map(|id| dictionary.language(id));
        let language = tags
            .min_by_key(|&tag| distance(&self.languages, Some(tag)))
            .unwrap_or(&self.vocabulary.settings().language)
            .to_owned();
        self.tables_in(graph, subject, &Shown { label, definition, children }, Some(&language))
    }

    /// Returns the rows that say what a term means and how it is used, in the page's language.
    pub fn essential_rows(&mut self, graph: &Graph, subject: Id) -> Result<Vec<PropertyRow>> {
        let dictionary = self.snapshot.dictionary();
        let is_essential = |triple: &Triple| {
            !matches!(triple.predicate, NOTATION | NARROWER)
                && headings::is_essential(dictionary.text(triple.predicate))
        };
        let mut triples = Vec::from_iter(graph.about(subject).iter().filter(is_essential));
        let mut seen = IdSet::default();
        let mut next = 0;
        while let Some(&Triple { predicate, object, .. }) = triples.get(next) {
            if (dictionary.is_blank(object) || takes_text_resources(predicate) && object != subject)
                && seen.insert(object)
            {
                triples.extend(graph.about(object).iter());
            }
            next += 1;
        }
        let mut rows = self.tables_below(&triples.into(), subject, &[])?.content;
        rows.retain(|row| !matches!(row.values[..], [PresentedValue::Node(_)]));
        Ok(rows)
    }

    /// Makes the rows. If the page has a `language`, text in any other is set apart.
    fn tables_in(
        &mut self,
        graph: &Graph,
        subject: Id,
        shown: &Shown<'_>,
        language: Option<&str>,
    ) -> Result<GroupedRows> {
        let statements = self.statements(graph, subject);
        let mut tables = GroupedRows::default();
        let lead = statements
            .iter()
            .find(|statement| statement.text.is_some() && statement.text == shown.definition);
        let defining = lead.map(|statement| statement.triple.predicate);
        let mut asides = Vec::new();
        let own_languages = language.map(|language| self.languages_in_place(&statements, language));
        for Statement { triple: Triple { predicate, object, .. }, text, value, annotations } in
            statements
        {
            let notes = self.rows(&annotations)?;

            let is_label =
                text.is_some() && text == shown.label && self.gives(TextKind::Label, predicate);
            let is_lead = text.is_some()
                && text == shown.definition
                && self.gives(TextKind::Definition, predicate);
            if is_label || is_lead {
                // A bare literal has no details, and the page has already formatted it.
                let view = matches!(value, NestedValue::Node(_))
                    .then(|| self.value(predicate, &value))
                    .transpose()?;
                let details = match view {
                    Some(PresentedValue::Annotated { rows, .. }) => [rows, notes].concat(),
                    _ => notes,
                };
                let heading = if is_label { "About the label" } else { "About the definition" };
                if !details.is_empty() {
                    self.push(
                        &mut asides,
                        predicate,
                        Some(heading),
                        PresentedValue::Node(details),
                    )?;
                }
                continue;
            }
            if predicate == NARROWER && notes.is_empty() && shown.children.contains(&object) {
                continue;
            }
            let mut view = self.value(predicate, &value)?;
            let is_history = matches!(&view, PresentedValue::Link { note, .. } if !note.is_empty())
                || matches!(predicate, CREATED | MODIFIED | ISSUED | STATUS | IS_VERSION_OF);
            let tag = text.and_then(|text| self.snapshot.dictionary().language(text));
            let is_other = |tag: &&str| {
                own_languages
                    .as_ref()
                    .is_some_and(|own| !own.contains(&(predicate, (*tag).to_owned())))
            };
            let other = tag.filter(is_other).map(str::to_owned);
            if tag.is_some() && (other.is_some() || tag == language) {
                view.drop_note();
            }
            if !notes.is_empty() {
                view = PresentedValue::Annotated { text: Box::new(view), rows: notes };
            }
            let rows = match other {
                Some(tag) => tables.translations.entry(tag).or_default(),
                None if is_history => &mut tables.history,
                None => &mut tables.content,
            };
            let heading =
                (Some(predicate) == defining && predicate == COMMENT).then_some("Definition");
            self.push(rows, predicate, heading, view)?;
        }
        let collation = Collation::of(language.unwrap_or_default());
        for row in tables.content.iter_mut().filter(|row| row.values.len() > 1) {
            row.values.sort_by_cached_key(|value| match value {
                PresentedValue::Link { words, .. } => (false, collation.key(&words.text)),
                _ => (true, Vec::new()),
            });
        }
        tables.content.append(&mut asides);
        Ok(tables)
    }

    /// Returns the pairs of a property and a language tag whose texts are not set apart. Those are
    /// in the page's language. A property with no such text shows one that the reader knows.
    fn languages_in_place(&self, statements: &[Statement], language: &str) -> Vec<(Id, String)> {
        let dictionary = self.snapshot.dictionary();
        let mut in_place = Vec::new();
        for run in statements.chunk_by(|a, b| a.triple.predicate == b.triple.predicate) {
            let tags = run.iter().filter_map(|statement| dictionary.language(statement.text?));
            let mut own = Vec::from_iter(
                tags.clone().filter(|tag| language::fit(language, tag) < Fit::OtherScript),
            );
            if own.is_empty() && !self.gives_names(run[0].triple.predicate) {
                let known =
                    tags.filter(|&tag| distance(&self.languages, Some(tag)).1 < Fit::OtherLanguage);
                own.extend(known.min_by_key(|&tag| distance(&self.languages, Some(tag))));
            }
            in_place.extend(own.into_iter().map(|tag| (run[0].triple.predicate, tag.to_owned())));
        }
        in_place
    }

    fn rows(&mut self, statements: &[(Id, NestedValue)]) -> Result<Vec<PropertyRow>> {
        let mut rows = Vec::new();
        for (property, value) in statements {
            let view = self.value(*property, value)?;
            self.push(&mut rows, *property, None, view)?;
        }
        Ok(rows)
    }

    /// Adds a value to its property's row, which gets the property's own heading unless one is given.
    pub(super) fn push(
        &mut self,
        rows: &mut Vec<PropertyRow>,
        property: Id,
        heading: Option<&str>,
        value: PresentedValue,
    ) -> Result<()> {
        let iri = self.snapshot.dictionary().text(property).to_owned();
        let (href, label) = self.href_and_label(property)?;
        // The well-known headings are in English, so a label in another language serves better.
        let label = label.filter(|label| {
            headings::well_known(&iri).is_none()
                || !label.language.is_empty()
                    && language::fit("en", &label.language) == Fit::OtherLanguage
        });
        let heading = match (heading, label) {
            (Some(heading), _) => LanguageText::plain(heading),
            (None, Some(label)) => LanguageText { text: headings::in_words(&label.text), ..label },
            (None, None) => LanguageText::plain(headings::of(&iri, None)),
        };
        match rows.last_mut().filter(|row| row.iri == iri && row.heading.text == heading.text) {
            Some(row) => row.values.push(value),
            None => rows.push(PropertyRow { heading, iri, href, values: vec![value] }),
        }
        Ok(())
    }

    fn gives(&self, kind: TextKind, property: Id) -> bool {
        kind.properties(self.snapshot.dictionary(), self.vocabulary.settings()).contains(&property)
    }

    /// Whether the values of a property are names or codes, which have no markup.
    pub(super) fn gives_names(&self, property: Id) -> bool {
        matches!(property, NOTATION | LITERAL_FORM | STATUS | OBO_ID | CREATED | MODIFIED | ISSUED)
            || self.gives(TextKind::Label, property)
            || self.gives(TextKind::Synonym, property)
    }
}

impl PresentedValue {
    /// Drops the language tag beside a text, where the page has already said which language it is.
    fn drop_note(&mut self) {
        match self {
            Self::Text { note, .. } | Self::Prose { note, .. } => note.clear(),
            Self::Annotated { text, .. } => text.drop_note(),
            _ => {}
        }
    }
}
