//! Gathers the page that has all the terms of a vocabulary or a group, with their definitions.

use super::browser::Browser;
use super::language_text::LanguageText;
use super::link_target::LinkTarget;
use super::listing::{self, ListedTerms};
use super::statements::{self, SubjectStatements};
use super::summary::{self, Summary};
use super::texts::{self, ResolvedText};
use super::{links, sections};
use crate::error::Result;
use crate::rdf::{Graph, IdMap};
use crate::registry::lookup::describe;
use crate::sorting::SharedSort;
use std::rc::Rc;

pub struct TermReference {
    /// The label of the vocabulary or the group.
    pub label: LanguageText,
    /// The terms that are in use, divided into the sections of the page.
    pub sections: Vec<ReferenceSection>,
    pub deprecated: Vec<Rc<LinkTarget>>,
}

pub struct ReferenceSection {
    /// The class or the top concept under which this section's terms are grouped. This is `None`
    /// for the section of the remaining terms, which belong under no class or concept.
    pub head: Option<Rc<LinkTarget>>,
    pub terms: Vec<ReferenceTerm>,
}

pub struct ReferenceTerm {
    /// The name of the list that has the term.
    pub list: String,
    pub name: String,
    pub iri: String,
    pub label: LanguageText,
    pub notation: Option<String>,
    pub definition: Option<ResolvedText>,
    pub statements: SubjectStatements,
}

impl TermReference {
    pub fn gather(browser: Browser<'_>) -> Result<Self> {
        let Browser { vocabulary, release, day, .. } = browser;
        let mut lists = browser.snapshot.lists_in(vocabulary, day);
        // A term that one list defines and another borrows is shown once, as it is defined. So the
        // defining lists are read first, and each term belongs to the first list that has it.
        lists.shared_sort_by_key(|list| list.settings().kind.borrows());
        let mut graphs = Vec::new();
        let mut terms = Vec::new();
        let mut owners = IdMap::default();
        for (at, list) in lists.iter().enumerate() {
            let (scope, graph) = listing::load(browser.snapshot, list, list.at(day)?, day)?;
            let own = ListedTerms::of(browser.dictionary(), scope, &graph);
            for summary in own.summaries(&browser.languages) {
                let owner = *owners.entry(summary.term).or_insert(at);
                if owner == at {
                    terms.push(summary);
                }
            }
            graphs.push(graph);
        }
        summary::sort(browser.dictionary(), &browser.languages, &mut terms, |&summary| summary);
        let (in_use, deprecated) =
            terms.split_at(terms.partition_point(|summary| !summary.is_deprecated));
        let all = graphs.iter().fold(Graph::default(), |all, graph| all.union(graph));
        let grouped = sections::of(browser.dictionary(), &all, in_use);

        let list = describe::list_labels(browser.snapshot, vocabulary, release)?;
        let label = texts::label(&browser, &list.graph, list.subject, vocabulary.name());
        // Rebinding shortens the `Browser`'s lifetime parameter, so that it can hold references
        // into the local variable `lists`.
        let mut browser: Browser<'_> = browser;
        let deprecated = deprecated.iter().map(|summary| links::target(&mut browser, summary.term));
        let deprecated = deprecated.collect::<Result<_>>()?;
        let mut sections = Vec::new();
        for section in grouped {
            let mut terms = Vec::new();
            for summary in section.terms {
                let at = owners[&summary.term];
                browser = browser.for_list(&lists[at], lists[at].at(day)?);
                terms.push(ReferenceTerm::gather(&mut browser, &graphs[at], summary)?);
            }
            let head = section.head.map(|head| links::target(&mut browser, head)).transpose()?;
            sections.push(ReferenceSection { head, terms });
        }
        Ok(Self { label, sections, deprecated })
    }
}

impl ReferenceTerm {
    fn gather(browser: &mut Browser<'_>, graph: &Graph, summary: Summary) -> Result<Self> {
        let term = summary.term;
        let name = browser.name_of(term).to_owned();
        Ok(Self {
            list: browser.vocabulary.name().to_owned(),
            iri: browser.dictionary().text(term).to_owned(),
            label: texts::label(browser, graph, term, &name),
            name,
            notation: summary.notation.map(|id| browser.dictionary().text(id).to_owned()),
            definition: texts::definition(browser, graph, term)?,
            statements: statements::essential(browser, graph, term)?,
        })
    }
}
