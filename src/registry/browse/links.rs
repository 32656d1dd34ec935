//! Looks up an IRI to which a page links: what it names, its label, and whether it is deprecated.

use super::browser::Browser;
use super::language_text::LanguageText;
use super::link_target::{LinkTarget, ListResource};
use super::summary::Summary;
use crate::error::Result;
use crate::rdf::Id;
use crate::registry::lookup::resource::{self, Resource};
use crate::registry::lookup::{describe, other_subjects};
use crate::registry::{Release, Vocabulary};
use std::rc::Rc;

/// Returns what a page needs in order to link to an IRI, such as its label. The result is cached in
/// the `Browser`.
pub(super) fn target(browser: &mut Browser<'_>, id: Id) -> Result<Rc<LinkTarget>> {
    if let Some(known) = browser.known_targets.get(&id) {
        return Ok(Rc::clone(known));
    }
    let target = Rc::new(find(browser, id)?);
    browser.known_targets.insert(id, Rc::clone(&target));
    Ok(target)
}

/// Finds what an IRI names. It looks in the vocabulary that is being browsed first, and then in the
/// other lists.
fn find(browser: &mut Browser<'_>, id: Id) -> Result<LinkTarget> {
    let Browser { vocabulary, release, day, .. } = *browser;
    let iri = browser.dictionary().text(id).to_owned();
    if let Some(resource) = resource::resource_in(browser.snapshot, vocabulary, &iri)? {
        return in_list(browser, id, vocabulary, release, Some(resource));
    }
    if let Some((other, resource)) =
        resource::resource_elsewhere(browser.snapshot, vocabulary, &iri, day)?
    {
        return in_list(browser, id, &other, other.at(day)?, Some(resource));
    }
    let resource = other_subjects::linked(browser.snapshot, vocabulary, &iri)?;
    in_list(browser, id, vocabulary, release, resource)
}

/// Looks up a borrowed term in the list that defines it. If that list is not in the registry, the
/// text of the link is the term's whole IRI.
pub(super) fn at_its_source(browser: &mut Browser<'_>, term: Id) -> Result<LinkTarget> {
    let Browser { vocabulary, release, day, .. } = *browser;
    let iri = browser.dictionary().iri(term);
    if let Some((lender, resource)) =
        resource::resource_elsewhere(browser.snapshot, vocabulary, &iri, day)?
    {
        return in_list(browser, term, &lender, lender.at(day)?, Some(resource));
    }
    let outside = in_list(browser, term, vocabulary, release, None)?;
    Ok(LinkTarget { words: LanguageText::plain(iri), ..outside })
}

/// Looks up a term in a given list, which may define the term or only borrow it.
pub(super) fn term_of_list(
    browser: &mut Browser<'_>,
    term: Id,
    list: &Vocabulary,
) -> Result<LinkTarget> {
    let name = list.settings().namespace.name_of(browser.dictionary().text(term));
    let resource = name.map(|name| Resource::Term { name: name.to_owned() });
    let release = list.at(browser.day)?;
    in_list(browser, term, list, release, resource)
}

/// Returns the text of a link to an IRI, unless that text is merely the IRI or its CURIE.
pub(super) fn label(browser: &mut Browser<'_>, id: Id) -> Result<Option<LanguageText>> {
    let target = target(browser, id)?;
    if target.words.text == browser.shortened(id) {
        return Ok(None);
    }
    Ok(Some(target.words.clone()))
}

/// Builds the link to an IRI, with the label and the deprecation that `release` of `list` gives it.
/// `resource` is what the IRI names in that list, or `None` if the list has no page for the IRI.
fn in_list(
    browser: &mut Browser<'_>,
    id: Id,
    list: &Vocabulary,
    release: &Release,
    resource: Option<Resource>,
) -> Result<LinkTarget> {
    let is_own_list = list.name() == browser.vocabulary.name();
    let mut is_deprecated = false;
    let words = match &resource {
        Some(Resource::TermVersion { name, .. }) if is_own_list => label_of_term(browser, name)?,
        Some(Resource::TermVersion { name, .. }) => LanguageText::plain(name),
        Some(Resource::ListVersion { .. }) if is_own_list => LanguageText::plain("release"),
        Some(Resource::ListVersion { .. }) => LanguageText::plain(list.name()),
        _ => {
            let languages = &browser.languages;
            let summary =
                Summary::load(browser.snapshot, list, release, browser.day, id, languages)?;
            is_deprecated = summary.is_deprecated;
            let mut label = summary.label;
            // An old release often lacks the labels of the terms that it uses from other
            // vocabularies, so the label is then looked for in the newest release.
            if label.is_none() && release.date < list.newest().date {
                label = describe::label(browser.snapshot, list, list.newest(), id, languages)?;
            }
            match label {
                Some(label) => LanguageText::of(browser.dictionary(), label),
                None => LanguageText::plain(browser.shortened(id)),
            }
        }
    };
    let is_term_elsewhere = !is_own_list && matches!(resource, Some(Resource::Term { .. }));
    Ok(LinkTarget {
        iri: browser.dictionary().text(id).to_owned(),
        document: resource.map(|resource| ListResource { list: list.name().to_owned(), resource }),
        words,
        other_list: is_term_elsewhere.then(|| list.name().to_owned()),
        is_deprecated,
    })
}

/// Returns the label of a term of the browser's own vocabulary, or else the term's name.
fn label_of_term(browser: &mut Browser<'_>, name: &str) -> Result<LanguageText> {
    if let Some(term) = browser.term_named(name)?
        && let Some(label) = label(browser, term)?
    {
        return Ok(label);
    }
    Ok(LanguageText::plain(name))
}
