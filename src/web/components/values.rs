//! One value of a statement as a page shows it: a text, or a link into this list, another, or the
//! web.

use super::statements::{LanguageText, PresentedValue, Presenter};
use crate::rdf::Id;
use crate::registry::browse::summary::Summary;
use crate::registry::lookup::replacements::LinkedTerm;
use crate::registry::lookup::resource::Resource;
use crate::registry::lookup::{describe, other_subjects, resource};
use crate::registry::{Release, Vocabulary};
use crate::web::http::Result;

impl Presenter<'_> {
    /// Returns what is shown beside a literal: its language, or a datatype that is not plain to see.
    pub(super) fn note_on(&self, literal: Id) -> String {
        let dictionary = self.snapshot.dictionary();
        match dictionary.own_datatype(literal) {
            Some(datatype) => self.prefixes.show_term(datatype.into()),
            None => dictionary.language(literal).unwrap_or_default().to_owned(),
        }
    }

    pub fn term(&mut self, id: Id) -> Result<PresentedValue> {
        let dictionary = self.snapshot.dictionary();

        if dictionary.is_literal(id) {
            return Ok(PresentedValue::Text { words: self.words(id), note: self.note_on(id) });
        }
        if dictionary.is_blank(id) {
            return Ok(PresentedValue::Text {
                words: LanguageText::plain(dictionary.term(id).to_string()),
                note: String::new(),
            });
        }
        if let Some(known) = self.shown.get(&id) {
            return Ok(known.clone());
        }
        let view = self.resource(id)?;
        self.shown.insert(id, view.clone());
        Ok(view)
    }

    /// Returns the link to an IRI, and its label if the registry has one.
    pub(super) fn href_and_label(&mut self, id: Id) -> Result<(String, Option<LanguageText>)> {
        let PresentedValue::Link { href, words, .. } = self.term(id)? else {
            return Ok(Default::default());
        };
        Ok((href, Some(words).filter(|words| words.text != self.short(id))))
    }

    fn resource(&mut self, id: Id) -> Result<PresentedValue> {
        let iri = self.snapshot.dictionary().text(id).to_owned();
        if let Some(resource) = resource::resource_in(&mut self.snapshot, self.vocabulary, &iri)? {
            return self.link(id, (self.vocabulary, self.release), Some(resource));
        }
        if let Some((other, resource)) =
            resource::resource_elsewhere(&mut self.snapshot, self.vocabulary, &iri, self.day)?
        {
            return self.link(id, (&other, other.at(self.day)?), Some(resource));
        }
        let resource = other_subjects::linked(&mut self.snapshot, self.vocabulary, &iri)?;
        self.link(id, (self.vocabulary, self.release), resource)
    }

    /// Links to a borrowed term where it is defined, which may be outside the registry.
    pub fn at_its_source(&mut self, term: Id) -> Result<PresentedValue> {
        let iri = self.snapshot.dictionary().iri(term);
        if let Some((lender, resource)) =
            resource::resource_elsewhere(&mut self.snapshot, self.vocabulary, &iri, self.day)?
        {
            return self.link(term, (&lender, lender.at(self.day)?), Some(resource));
        }
        let mut link = self.link(term, (self.vocabulary, self.release), None)?;
        if let PresentedValue::Link { words, .. } = &mut link {
            *words = LanguageText::plain(iri);
        }
        Ok(link)
    }

    /// Shows a term that may be in any list, also in one that only borrows it.
    pub fn linked_terms(&mut self, terms: &[LinkedTerm]) -> Result<Vec<PresentedValue>> {
        let show = |linked: &LinkedTerm| match linked
            .list
            .as_ref()
            .filter(|list| list.name() != self.vocabulary.name())
        {
            Some(list) => {
                let name =
                    list.settings().namespace.name_of(self.snapshot.dictionary().text(linked.term));
                let resource = name.map(|name| Resource::Term { name: name.to_owned() });
                self.link(linked.term, (list, list.at(self.day)?), resource)
            }
            None => self.term(linked.term),
        };
        terms.iter().map(show).collect()
    }

    /// Returns the label of a term of the page's own vocabulary, or else its name.
    fn label_of_term(&mut self, is_own: bool, name: String) -> Result<LanguageText> {
        let term = if is_own { self.browser().term(&name)? } else { None };
        let label =
            term.map(|term| self.href_and_label(term)).transpose()?.and_then(|(_, label)| label);
        Ok(label.unwrap_or_else(|| LanguageText::plain(name)))
    }

    /// Links to an IRI, which is a `resource` of this vocabulary if the registry has a page for it.
    fn link(
        &mut self,
        id: Id,
        (vocabulary, release): (&Vocabulary, &Release),
        resource: Option<Resource>,
    ) -> Result<PresentedValue> {
        let iri = self.snapshot.dictionary().text(id).to_owned();
        let href = match &resource {
            Some(resource) => self.request.links.document(vocabulary.name(), resource, self.day),
            None if iri.starts_with("http://") || iri.starts_with("https://") => iri.clone(),
            None => String::new(),
        };
        let other_list = Some(vocabulary.name()).filter(|&name| name != self.vocabulary.name());
        let list = other_list
            .filter(|_| matches!(resource, Some(Resource::Term { .. })))
            .unwrap_or_default()
            .to_owned();
        let mut is_deprecated = false;
        let (words, note) = match resource {
            Some(Resource::TermVersion { name, date }) => {
                (self.label_of_term(other_list.is_none(), name)?, date.to_string())
            }
            Some(Resource::ListVersion { date }) => {
                (LanguageText::plain(other_list.unwrap_or("release")), date.to_string())
            }
            _ => {
                let summary = Summary::load(
                    &mut self.snapshot,
                    (vocabulary, release, self.day),
                    id,
                    &self.languages,
                )?;
                is_deprecated = summary.is_deprecated;
                // An old release often lacks the labels of the terms that it uses from elsewhere.
                let is_unlabelled =
                    summary.label.is_none() && release.date < vocabulary.newest().date;
                let label = if is_unlabelled {
                    describe::label(
                        &mut self.snapshot,
                        vocabulary,
                        vocabulary.newest(),
                        id,
                        &self.languages,
                    )?
                } else {
                    summary.label
                };
                (
                    label.map_or_else(
                        || LanguageText::plain(self.short(id)),
                        |label| self.words(label),
                    ),
                    String::new(),
                )
            }
        };
        Ok(PresentedValue::Link { href, iri, words, note, list, is_deprecated })
    }
}
