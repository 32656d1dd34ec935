//! All the terms of a vocabulary or a group on one page, for reading through or for printing.

use crate::date::Date;
use crate::registry::browse::browser::Browser;
use crate::registry::browse::language_text::LanguageText;
use crate::registry::browse::reference::{ReferenceSection, ReferenceTerm, TermReference};
use crate::registry::{Release, Vocabulary};
use crate::web::components::presenter::Presenter;
use crate::web::components::rows::GroupedRows;
use crate::web::components::values::{PresentedValue, PropertyRow, Prose};
use crate::web::http::links::Links;
use crate::web::http::parameter::parameters;
use crate::web::http::shared_parameters::{AT, VOCABULARY};
use crate::web::http::{Argument, Reply, Request, Result};
use askama::Template;

#[derive(Template)]
#[template(path = "reference.html")]
struct ReferencePage<'a> {
    links: &'a Links,
    vocabulary: &'a Vocabulary,
    release: &'a Release,
    day: Option<Date>,
    label: LanguageText,
    sections: Vec<PresentedSection>,
    deprecated: Vec<PresentedValue>,
}

struct PresentedSection {
    heading: LanguageText,
    entries: Vec<PresentedTerm>,
}

struct PresentedTerm {
    label: LanguageText,
    notation: Option<String>,
    href: String,
    iri: String,
    definition: Option<Prose>,
    rows: Vec<PropertyRow>,
}

parameters! {
    ReferenceParameters {
        vocabulary: String = VOCABULARY,
        at: Argument<Date> = AT,
    }
}

pub fn all_terms(request: &Request, parameters: ReferenceParameters) -> Result<Reply> {
    let mut snapshot = request.read()?;
    let vocabulary = snapshot.vocabulary(&parameters.vocabulary)?;
    let day = parameters.at.get()?;
    let release = vocabulary.at(day)?;
    let browser = Browser::new(&mut snapshot, &vocabulary, release, day, request.own_languages());
    let reference = TermReference::gather(browser)?;

    let presenter = &Presenter { links: &request.links, vocabulary: vocabulary.name(), day };
    let mut sections = Vec::new();
    for ReferenceSection { head, terms } in reference.sections {
        let mut entries = Vec::from_iter(terms.into_iter().map(|term| entry(presenter, term)));
        let heading = match head {
            Some(head) => {
                // A section's terms all belong to the class or concept in its heading. A row that
                // only links to that class or concept would repeat the heading, so it is dropped.
                for entry in &mut entries {
                    entry.rows.retain(|row| !links_only_to(row, &head.iri));
                }
                head.words.clone()
            }
            None if sections.is_empty() => {
                LanguageText::plain(request.links.messages.word("kind", "all"))
            }
            None => LanguageText::plain(request.links.messages.word("kind", "others")),
        };
        sections.push(PresentedSection { heading, entries });
    }
    Reply::page(&ReferencePage {
        links: &request.links,
        vocabulary: &vocabulary,
        release,
        day,
        label: reference.label,
        sections,
        deprecated: reference.deprecated.iter().map(|term| presenter.link(term)).collect(),
    })
}

fn links_only_to(row: &PropertyRow, target: &str) -> bool {
    matches!(&row.values[..], [PresentedValue::Link { iri, .. }] if iri == target)
}

fn entry(presenter: &Presenter<'_>, term: ReferenceTerm) -> PresentedTerm {
    let mut rows = GroupedRows::of(presenter, term.statements).content;
    rows.retain(|row| !matches!(row.values[..], [PresentedValue::Node(_)]));
    PresentedTerm {
        label: term.label,
        notation: term.notation,
        href: presenter.term_href(&term.list, &term.name),
        iri: term.iri,
        definition: term.definition.map(|text| presenter.prose(text)),
        rows,
    }
}
