//! Chooses the statements of a subject that a page shows, and looks up their properties and values.

use super::browser::Browser;
use super::statement_order::{NestedStatement, ordered};
use super::texts;
use super::values::{self, ResolvedProperty, ResolvedValue, ValueDetail};
use crate::error::Result;
use crate::language::{self, Fit, distance};
use crate::model::labels::TextKind;
use crate::model::text_resources::takes_text_resources;
use crate::model::translations::Outdated;
use crate::rdf::nested::NestedValue;
use crate::rdf::well_known::{HIDDEN_LABEL, NARROWER, NOTATION, XL_HIDDEN_LABEL};
use crate::rdf::{Graph, Id, IdSet, Triple, headings};

/// The statements that a page shows of one subject, in order.
pub struct SubjectStatements {
    /// The page's language. Texts in other languages are shown separately, as translations. If this
    /// is `None`, all texts are shown together.
    pub language: Option<String>,
    pub statements: Vec<ResolvedStatement>,
    /// Further details, such as a source, of the label and the definition at the top of the page.
    pub asides: Vec<TextAside>,
    /// The property of the label at the top of the page, and then that of the definition.
    heading_properties: [Option<Id>; 2],
}

impl SubjectStatements {
    /// Marks the translations that are out of date. The `heading` has the languages of the label and of the
    /// definition at the top of the page, and the result says which of those two are out of date.
    pub(super) fn mark_outdated(&mut self, outdated: &[Outdated], heading: [&str; 2]) -> [bool; 2] {
        let is_outdated = |property, language: Option<&str>| {
            outdated.iter().any(|one| {
                Some(one.property) == property && Some(one.language.as_str()) == language
            })
        };
        for statement in &mut self.statements {
            statement.is_outdated =
                is_outdated(Some(statement.predicate), statement.language.as_deref());
        }
        [0, 1].map(|at| is_outdated(self.heading_properties[at], Some(heading[at])))
    }
}

pub struct ResolvedStatement {
    pub predicate: Id,
    pub property: ResolvedProperty,
    pub value: ResolvedValue,
    /// What the statement's axioms say about it.
    pub annotations: Vec<ValueDetail>,
    /// The language tag of the value, if the value is a text that has a tag.
    pub language: Option<String>,
    /// Whether the page shows the value among the translations, and not in the main table of
    /// statements.
    pub is_translation: bool,
    /// Whether this statement has the same property as the definition that is shown at the top of
    /// the page.
    pub has_defining_property: bool,
    /// Whether the value translates a text that has changed since.
    pub is_outdated: bool,
}

/// The details of a label or a definition, such as its source.
pub struct TextAside {
    pub kind: TextKind,
    pub property: ResolvedProperty,
    /// If the label or the definition is a separate resource, as in SKOS-XL, these are that
    /// resource's statements, apart from the one that gives its text.
    pub details: Vec<ValueDetail>,
    /// What axioms say about the label or the definition, such as its source.
    pub annotations: Vec<ValueDetail>,
}

/// What a page already shows of a subject outside its table of statements.
#[derive(Default)]
struct ShownElsewhere<'a> {
    /// The label that is shown at the top of the page. The next field is the definition shown
    /// there.
    label: Option<Id>,
    definition: Option<Id>,
    /// The narrower terms that are listed in a section of their own.
    children: &'a [Id],
}

/// Returns all of a subject's statements for display in one table, whatever their language.
pub fn all(browser: &mut Browser<'_>, graph: &Graph, subject: Id) -> Result<SubjectStatements> {
    gather(browser, graph, subject, &ShownElsewhere::default(), None)
}

/// Returns the statements that go below a subject's label and definition. They leave out those two
/// texts, and the `skos:narrower` links to the `children` that the page lists separately.
pub fn below_heading(
    browser: &mut Browser<'_>,
    graph: &Graph,
    subject: Id,
    children: &[Id],
) -> Result<SubjectStatements> {
    let label = texts::best(browser, graph, subject, TextKind::Label);
    let definition = texts::best(browser, graph, subject, TextKind::Definition);
    let dictionary = browser.dictionary();
    let tags = [label, definition].into_iter().flatten().filter_map(|id| dictionary.language(id));
    let language = tags
        .min_by_key(|&tag| distance(&browser.languages, Some(tag)))
        .unwrap_or(&browser.vocabulary.settings().language)
        .to_owned();
    gather(browser, graph, subject, &ShownElsewhere { label, definition, children }, Some(language))
}

/// Returns the statements for a short summary of a term: those that say what it means and how it is
/// used. As in [`below_heading`], its label and definition are left out.
pub(super) fn essential(
    browser: &mut Browser<'_>,
    graph: &Graph,
    subject: Id,
) -> Result<SubjectStatements> {
    let dictionary = browser.dictionary();
    let is_essential = |triple: &Triple| {
        !matches!(triple.predicate, NOTATION | NARROWER)
            && headings::is_essential(dictionary.text(triple.predicate))
    };
    let mut triples = Vec::from_iter(graph.about(subject).iter().filter(is_essential));
    let mut seen = IdSet::default();
    let mut next = 0;
    while let Some(&Triple { predicate, object, .. }) = triples.get(next) {
        let is_nested =
            dictionary.is_blank(object) || takes_text_resources(predicate) && object != subject;
        if is_nested && seen.insert(object) {
            triples.extend(graph.about(object).iter());
        }
        next += 1;
    }
    below_heading(browser, &triples.into(), subject, &[])
}

/// Prepares a subject's statements for display, except those that are `shown` elsewhere on the
/// page. If the page has a `language`, texts in other languages are marked as translations.
fn gather(
    browser: &mut Browser<'_>,
    graph: &Graph,
    subject: Id,
    shown: &ShownElsewhere<'_>,
    language: Option<String>,
) -> Result<SubjectStatements> {
    let nested =
        ordered(browser.dictionary(), &browser.prefixes, &browser.languages, graph, subject);
    let definition = nested
        .iter()
        .find(|statement| statement.text.is_some() && statement.text == shown.definition);
    let defining_property = definition.map(|statement| statement.triple.predicate);
    let in_place = language.as_ref().map(|language| languages_in_place(browser, &nested, language));

    let mut statements = Vec::new();
    let mut asides = Vec::new();
    let mut heading_properties = [None; 2];
    for statement in &nested {
        let Triple { predicate, object, .. } = statement.triple;
        if let Some(kind) = kind_in_heading(browser, statement, shown) {
            heading_properties[usize::from(kind == TextKind::Definition)].get_or_insert(predicate);
            asides.extend(aside(browser, statement, kind)?);
            continue;
        }
        // SKOS has hidden labels for searches to find, and not for readers to see.
        if language.is_some() && matches!(predicate, HIDDEN_LABEL | XL_HIDDEN_LABEL) {
            continue;
        }
        let is_listed_as_child = predicate == NARROWER && shown.children.contains(&object);
        if is_listed_as_child && statement.annotations.is_empty() {
            continue;
        }
        let tag = statement.text.and_then(|text| browser.dictionary().language(text));
        let is_translation = match (tag, &in_place) {
            (Some(tag), Some(in_place)) => !in_place.contains(&(predicate, tag.to_owned())),
            _ => false,
        };
        statements.push(ResolvedStatement {
            predicate,
            language: tag.map(str::to_owned),
            is_translation,
            is_outdated: false,
            has_defining_property: Some(predicate) == defining_property,
            annotations: values::details(browser, &statement.annotations)?,
            value: values::nested(browser, predicate, &statement.value)?,
            property: values::property(browser, predicate)?,
        });
    }
    Ok(SubjectStatements { language, statements, asides, heading_properties })
}

/// Returns which of the two texts at the top of the page a statement gives: the label or the
/// definition. Returns `None` if it gives neither.
fn kind_in_heading(
    browser: &Browser<'_>,
    statement: &NestedStatement,
    shown: &ShownElsewhere<'_>,
) -> Option<TextKind> {
    let text = statement.text?;
    let property = statement.triple.predicate;
    if Some(text) == shown.label && texts::gives(browser, property, TextKind::Label) {
        return Some(TextKind::Label);
    }
    if Some(text) == shown.definition && texts::gives(browser, property, TextKind::Definition) {
        return Some(TextKind::Definition);
    }
    None
}

/// Returns the details, such as a source, of the label or the definition that `statement` gives.
/// They come from axioms, and from the value's own statements if it is a resource. Returns `None`
/// if there are no details.
fn aside(
    browser: &mut Browser<'_>,
    statement: &NestedStatement,
    kind: TextKind,
) -> Result<Option<TextAside>> {
    let predicate = statement.triple.predicate;
    let mut details = Vec::new();
    // Only a value that is a node, such as a SKOS-XL label, has statements of its own to show as
    // details. A literal is skipped.
    if matches!(statement.value, NestedValue::Node(_))
        && let ResolvedValue::TextResource { details: own, .. } =
            values::nested(browser, predicate, &statement.value)?
    {
        details = own;
    }
    let annotations = values::details(browser, &statement.annotations)?;
    if details.is_empty() && annotations.is_empty() {
        return Ok(None);
    }
    Ok(Some(TextAside {
        kind,
        property: values::property(browser, predicate)?,
        details,
        annotations,
    }))
}

/// Decides which texts a page shows in its main table of statements, and not among the
/// translations. Returns them as pairs of a property and a language tag.
///
/// The main table has the texts in the page's `language`. If a property has no text in that
/// language, the reader's next best language is used. That fallback does not apply to labels,
/// synonyms and codes.
fn languages_in_place(
    browser: &Browser<'_>,
    statements: &[NestedStatement],
    language: &str,
) -> Vec<(Id, String)> {
    let dictionary = browser.dictionary();
    let mut in_place = Vec::new();
    for run in statements.chunk_by(|a, b| a.triple.predicate == b.triple.predicate) {
        let property = run[0].triple.predicate;
        let tags = run.iter().filter_map(|statement| dictionary.language(statement.text?));
        let mut own = Vec::from_iter(
            tags.clone().filter(|tag| language::fit(language, tag) < Fit::OtherScript),
        );
        if own.is_empty() && !texts::gives_names(browser, property) {
            let known =
                tags.filter(|&tag| distance(&browser.languages, Some(tag)).1 < Fit::OtherLanguage);
            own.extend(known.min_by_key(|&tag| distance(&browser.languages, Some(tag))));
        }
        in_place.extend(own.into_iter().map(|tag| (property, tag.to_owned())));
    }
    in_place
}
