//! All the terms of a vocabulary or a group on one page, for reading through or for printing.

use crate::date::Date;
use crate::rdf::{Graph, IdMap};
use crate::registry::browse::listing::{self, TermList};
use crate::registry::browse::reference;
use crate::registry::browse::summary::{self, Summary};
use crate::registry::lookup::describe;
use crate::registry::{Release, Vocabulary};
use crate::web::components::rows::PropertyRow;
use crate::web::components::statements::{LanguageText, PresentedValue, Presenter};
use crate::web::components::texts::Prose;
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
    sections: Vec<Section>,
    deprecated: Vec<PresentedValue>,
}

struct Section {
    heading: LanguageText,
    entries: Vec<Entry>,
}

struct Entry {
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
    let languages = request.languages(&vocabulary);
    let mut lists = snapshot.lists_in(&vocabulary, day);
    // A term that one list defines and another borrows is shown once, as it is defined.
    lists.sort_by_key(|list| list.settings().kind.borrows());
    let mut graphs = Vec::new();
    let mut terms = Vec::new();
    let mut owners = IdMap::default();
    for (at, list) in lists.iter().enumerate() {
        let (scope, graph) = listing::load(&mut snapshot, list, list.at(day)?, day)?;
        let own = TermList::of(snapshot.dictionary(), scope, &graph);
        terms.extend(
            own.summaries(&languages)
                .filter(|summary| *owners.entry(summary.term).or_insert(at) == at),
        );
        graphs.push(graph);
    }
    summary::sort(snapshot.dictionary(), &languages, &mut terms, |&summary| summary);
    let (in_use, deprecated) =
        terms.split_at(terms.partition_point(|summary| !summary.is_deprecated));
    let all = graphs.iter().fold(Graph::default(), |all, graph| all.union(graph));
    let grouped = reference::sections(snapshot.dictionary(), &all, in_use);

    let list = describe::list_labels(&mut snapshot, &vocabulary, release)?;
    let mut presenter = Presenter::new(request, snapshot, &vocabulary, release, day);
    let label = presenter.label(&list.graph, list.subject, vocabulary.name());
    let deprecated =
        deprecated.iter().map(|summary| presenter.term(summary.term)).collect::<Result<_>>()?;
    let mut sections = Vec::new();
    for reference::Section { head, terms } in grouped {
        let mut entries = Vec::new();
        for summary in terms {
            let at = owners[&summary.term];
            presenter = presenter.for_list(&lists[at], lists[at].at(day)?);
            entries.push(entry(request, &mut presenter, (&lists[at], &graphs[at]), summary)?);
        }
        let heading = match head.map(|head| presenter.term(head)).transpose()? {
            Some(PresentedValue::Link { words, iri: head, .. }) => {
                let is_the_head = |row: &PropertyRow| matches!(&row.values[..], [PresentedValue::Link { iri, .. }] if *iri == head);
                entries.iter_mut().for_each(|entry| entry.rows.retain(|row| !is_the_head(row)));
                words
            }
            _ => LanguageText::plain(if sections.is_empty() { "Terms" } else { "Other terms" }),
        };
        sections.push(Section { heading, entries });
    }
    Reply::page(&ReferencePage {
        links: &request.links,
        vocabulary: &vocabulary,
        release,
        day,
        label,
        sections,
        deprecated,
    })
}

fn entry(
    request: &Request,
    presenter: &mut Presenter<'_>,
    (list, graph): (&Vocabulary, &Graph),
    Summary { term, notation, .. }: Summary,
) -> Result<Entry> {
    let links = &request.links;
    let name = presenter.name(term).to_owned();
    Ok(Entry {
        label: presenter.label(graph, term, &name),
        notation: notation.map(|id| presenter.snapshot.dictionary().text(id).to_owned()),
        href: links.at(&links.term(list.name(), &name), presenter.day),
        iri: presenter.snapshot.dictionary().text(term).to_owned(),
        definition: presenter.definition(graph, term)?,
        rows: presenter.essential_rows(graph, term)?,
    })
}
