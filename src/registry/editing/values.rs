//! The values of a term that a form can show, and the text that stands for each.

use super::TermEditor;
use crate::error::Result;
use crate::model::Role;
use crate::model::labels::{TextKind, Texts};
use crate::model::rewriting::INVERSES;
use crate::model::text_resources::is_text_resource;
use crate::rdf::well_known::{DEPRECATED, LITERAL_FORM, NARROWER, VALUE};
use crate::rdf::{Dictionary, Digest, Id, Triple};
use crate::registry::lookup::describe;

/// One value of one of the term's properties.
#[derive(Debug, Clone, Copy)]
pub struct TermValue {
    /// The statement that gives the value, written with the term as its subject. The graph may hold
    /// it the other way round: `parent skos:narrower term` appears here as
    /// `term skos:broader parent`.
    pub statement: Triple,
    /// If the value is a separate resource for a label or a note, as in SKOS-XL, this is the
    /// statement that gives that resource its text.
    pub text: Option<Triple>,
}

impl TermValue {
    /// Returns the literal or the IRI that the term's form shows for this value.
    pub fn shown(self) -> Id {
        self.text.unwrap_or(self.statement).object
    }

    /// Returns a hash that tells this value from the term's other values, and that is the same in
    /// every request.
    pub fn id(self, dictionary: &Dictionary) -> String {
        let holder = Some(self.statement.object).filter(|&id| dictionary.is_iri(id));
        let parts = [self.statement.predicate, self.shown()].into_iter().chain(holder);
        format!("{:x}", Digest::of_parts(parts.map(|id| dictionary.key(id))).short())
    }
}

/// Hashes the text and the language of one value in a form. A browser changes the line breaks and
/// replaces the null character even in a text that the user has not touched, so the hash ignores
/// those differences.
pub fn digest_of_box(text: &str, language: &str) -> String {
    let text = with_line_feeds(text).replace('\0', "\u{fffd}");
    format!("{:x}", Digest::of_parts([text.as_str(), language]).short())
}

pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

impl TermEditor<'_> {
    /// Loads a term, and the links to it that the form shows the other way round. For example,
    /// another term's `skos:narrower` is shown as this term's `skos:broader`.
    pub(super) fn load_term(&mut self, term: Id) -> Result<()> {
        self.workspace.load([term])?;
        for (_, inverse) in INVERSES.into_iter().filter(|&(property, _)| property != NARROWER) {
            self.workspace.load_links_to(Some(inverse), term)?;
        }
        Ok(())
    }

    /// Returns two vectors. The first has the term's values that its form can show. The second has
    /// the property of each value that the form cannot show, such as an OWL expression.
    pub(super) fn values(&mut self, term: Id) -> (Vec<TermValue>, Vec<Id>) {
        let scope = self.vocabulary.newest().scope(self.workspace.snapshot.dictionary_mut());
        let dictionary = self.dictionary();
        let graph = &self.workspace.overlay.state;
        let mut values = Vec::new();
        let mut unshown = Vec::new();
        for statement in graph.about(term).iter() {
            let Triple { predicate, object, .. } = statement;
            let is_resource = !dictionary.is_literal(object)
                && object != term
                && is_text_resource(predicate, graph.about(object));
            if predicate == DEPRECATED || scope.role(dictionary, statement) == Role::Bookkeeping {
                continue;
            }
            let is_text = |triple: &Triple| {
                matches!(triple.predicate, LITERAL_FORM | VALUE)
                    && dictionary.is_literal(triple.object)
            };
            let mut texts = Vec::new();
            if is_resource {
                for text in graph.about(object).iter().filter(is_text) {
                    texts.push(TermValue { statement, text: Some(text) });
                }
            }
            if !texts.is_empty() {
                values.extend(texts);
            } else if dictionary.is_blank(object) {
                unshown.push(predicate);
            } else {
                values.push(TermValue { statement, text: None });
            }
        }
        for (property, inverse) in
            INVERSES.into_iter().filter(|&(property, _)| property != NARROWER)
        {
            let links = graph.iter().filter(|link| {
                (link.predicate, link.object) == (inverse, term) && dictionary.is_iri(link.subject)
            });
            let statements = links
                .map(|link| Triple::new(term, property, link.subject))
                .filter(|&statement| !graph.contains(statement));
            values.extend(statements.map(|statement| TermValue { statement, text: None }));
        }
        (values, unshown)
    }

    /// Returns a resource's label. It is looked for in the proposal, then in this vocabulary, and
    /// then in the other vocabularies.
    pub(super) fn label(&mut self, id: Id) -> Result<Option<String>> {
        let settings = self.vocabulary.settings();
        let languages = &[settings.language.as_str()];
        let mut label =
            Texts::new(self.dictionary(), settings, &self.workspace.overlay.state, TextKind::Label)
                .best(id, languages);
        let snapshot = &mut self.workspace.snapshot;
        if label.is_none() {
            label = describe::label(
                snapshot,
                &self.vocabulary,
                self.vocabulary.newest(),
                id,
                languages,
            )?;
        }
        if label.is_none() {
            let iri = snapshot.dictionary().iri(id);
            label = describe::newest_label(snapshot, &iri, languages)?;
        }
        Ok(label.map(|label| crate::text::collapse_whitespace(snapshot.dictionary().text(label))))
    }

    /// Returns the text that a form shows for a link to `id`, which is `Label (name)`. A CURIE or
    /// the whole IRI takes the place of the name if the target is outside the namespace or has no
    /// label.
    pub(super) fn link_in_words(&mut self, id: Id) -> Result<String> {
        let label = self.label(id)?;
        let iri = self.dictionary().iri(id);
        let name = self.vocabulary.settings().namespace.name_of(&iri);
        let name = name.filter(|name| !name.contains(':') && label.is_some());
        let reference = name
            .map(str::to_owned)
            .or_else(|| self.prefixes.curie(&iri))
            .unwrap_or_else(|| iri.to_string());
        Ok(label.map_or(reference.clone(), |label| format!("{label} ({reference})")))
    }
}
