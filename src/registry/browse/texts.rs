//! Chooses the labels and definitions that suit a reader, and finds the terms that a text mentions.

use super::browser::Browser;
use super::language_text::LanguageText;
use super::link_target::ListResource;
use crate::date::Date;
use crate::error::Result;
use crate::model::labels::{TextKind, Texts};
use crate::rdf::{Dictionary, Graph, Id, Namespace, OBO};
use crate::registry::lookup::describe::{self, ResourceGraph};
use crate::registry::lookup::resource::{self, Resource};
use crate::registry::lookup::terms;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::rich_text::{Markup, RichText, words_of};
use crate::settings::Settings;
use std::collections::BTreeMap;

/// A definition or a note as its author wrote it, with the terms that it mentions.
pub struct ResolvedText {
    pub source: LanguageText,
    pub markup: Markup,
    /// The namespace against which the text's relative links are resolved.
    pub namespace: Namespace,
    /// Maps each IRI, CURIE or OBO id (such as `PATO:0000001`) in the text to the term that it
    /// names, if the registry has that term.
    pub mentions: BTreeMap<String, ListResource>,
}

/// Returns the literal that gives a subject's label or definition in the language that suits the
/// reader best.
pub(super) fn best(
    browser: &Browser<'_>,
    graph: &Graph,
    subject: Id,
    kind: TextKind,
) -> Option<Id> {
    let texts = Texts::new(browser.dictionary(), browser.vocabulary.settings(), graph, kind);
    texts.best(subject, &browser.languages)
}

/// Returns a subject's label, or the text `otherwise` if the graph gives it no label.
pub fn label(browser: &Browser<'_>, graph: &Graph, subject: Id, otherwise: &str) -> LanguageText {
    match best(browser, graph, subject, TextKind::Label) {
        Some(label) => LanguageText::of(browser.dictionary(), label),
        None => LanguageText::plain(otherwise),
    }
}

/// Returns the label that a list had on a day, or else its name.
pub fn list_label(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    day: Option<Date>,
    languages: &[&str],
) -> Result<LanguageText> {
    let labels = describe::list_labels(snapshot, list, list.at(day)?)?;
    let texts = Texts::new(snapshot.dictionary(), list.settings(), &labels.graph, TextKind::Label);
    Ok(match texts.best(labels.subject, languages) {
        Some(label) => LanguageText::of(snapshot.dictionary(), label),
        None => LanguageText::plain(list.name()),
    })
}

pub fn definition(
    browser: &mut Browser<'_>,
    graph: &Graph,
    subject: Id,
) -> Result<Option<ResolvedText>> {
    let literal = best(browser, graph, subject, TextKind::Definition);
    literal.map(|literal| resolve(browser, literal)).transpose()
}

/// Returns the first 400 characters of a definition, with no markup, to show beside a term where
/// many terms are listed.
pub fn opening(dictionary: &Dictionary, settings: &Settings, literal: Id) -> LanguageText {
    let mut text = words_of(dictionary, settings, literal);
    if let Some((end, _)) = text.char_indices().nth(400) {
        text.replace_range(end.., "…");
    }
    LanguageText { text, ..LanguageText::of(dictionary, literal) }
}

/// Looks up the terms that a definition or a note mentions.
pub(super) fn resolve(browser: &mut Browser<'_>, literal: Id) -> Result<ResolvedText> {
    let settings = browser.vocabulary.settings();
    let source = LanguageText::of(browser.dictionary(), literal);
    let markup = Markup::of(browser.dictionary(), literal, settings.content.text_format);
    let text = RichText { text: &source.text, markup, namespace: &settings.namespace };
    let mut mentions = BTreeMap::new();
    for mention in text.mentions() {
        if let Some(term) = mentioned_term(browser, &mention)? {
            mentions.insert(mention, term);
        }
    }
    Ok(ResolvedText { source, markup, namespace: settings.namespace.clone(), mentions })
}

/// Returns the term that an IRI, a CURIE or an OBO id names, if the registry has that term.
fn mentioned_term(browser: &mut Browser<'_>, mention: &str) -> Result<Option<ListResource>> {
    let Browser { vocabulary, release, day, .. } = *browser;
    let expanded =
        browser.prefixes.expand(mention).or_else(|| browser.snapshot.prefixes().expand(mention));
    let iri = match expanded {
        Some(iri) => iri.to_string(),
        None => format!("{OBO}{}", mention.replacen(':', "_", 1)),
    };
    if let Some(name) = terms::term_name(browser.snapshot, vocabulary, release, &iri)? {
        return Ok(Some(ListResource {
            list: vocabulary.name().to_owned(),
            resource: Resource::Term { name: name.to_owned() },
        }));
    }
    Ok(match resource::resource_elsewhere(browser.snapshot, vocabulary, &iri, day)? {
        Some((other, resource @ Resource::Term { .. })) => {
            Some(ListResource { list: other.name().to_owned(), resource })
        }
        _ => None,
    })
}

/// Whether a property gives this `kind` of text, such as labels or definitions, in the vocabulary
/// that is being browsed.
pub(super) fn gives(browser: &Browser<'_>, property: Id, kind: TextKind) -> bool {
    kind.properties(browser.dictionary(), browser.vocabulary.settings()).contains(&property)
}

/// Whether a property's values are labels, synonyms, codes or dates. Such values are shown as they
/// are, and never read as markup.
pub(super) fn gives_names(browser: &Browser<'_>, property: Id) -> bool {
    use crate::rdf::well_known::*;
    matches!(property, NOTATION | LITERAL_FORM | STATUS | OBO_ID | CREATED | MODIFIED | ISSUED)
        || gives(browser, property, TextKind::Label)
        || gives(browser, property, TextKind::Synonym)
}

/// Returns the title, the description and the licence that a vocabulary's newest release gives it.
pub fn of_list(snapshot: &mut RegistrySnapshot, list: &Vocabulary) -> Result<[Option<String>; 3]> {
    let ResourceGraph { subject, graph } = describe::list(snapshot, list, list.newest())?;
    let dictionary = snapshot.dictionary();
    let settings = list.settings();
    let best =
        |kind| Texts::new(dictionary, settings, &graph, kind).best(subject, &[&settings.language]);
    let license = dictionary.find_iri("http://purl.org/dc/terms/license");
    let license = license.and_then(|property| graph.about(subject).object(property));
    let values = [
        best(TextKind::Label),
        best(TextKind::Definition),
        license.filter(|&id| !dictionary.is_blank(id)),
    ];
    Ok(values.map(|value| value.map(|id| dictionary.text(id).to_owned())))
}
