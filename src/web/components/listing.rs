//! The part of a page that shows the terms of a list, or of all the lists in a group. It shows them
//! either as a hierarchy, or as rows that can be filtered and are divided into pages.

use crate::date::Date;
use crate::model::labels::{TextKind, Texts};
use crate::rdf::{Dictionary, Graph, IdMap, well_known};
use crate::registry::browse::hierarchy::Branch;
use crate::registry::browse::kinds::TermKind;
use crate::registry::browse::language_text::LanguageText;
use crate::registry::browse::listing::{self, ListedTerms};
use crate::registry::browse::summary::{self, Summary};
use crate::registry::browse::texts::opening;
use crate::registry::search;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::sorting::SharedSort;
use crate::web::http::links::{Links, with_parameter};
use crate::web::http::parameter::{Parameter, ValueType, parameters};
use crate::web::http::shared_parameters::count_up_to;
use crate::web::http::{Argument, Request, Result};
use askama::Template;
use std::collections::BTreeSet;

const PAGE_TERMS: usize = 100;

const WORDS: Parameter<String> = Parameter::text("q", "Words that the listed terms must have");
const TYPE: Parameter<String> =
    Parameter::text("type", "The class whose members to list").of_type(ValueType::Iri);
const SHOW: Parameter<String> =
    Parameter::text("show", "Shows the terms as a tree").of_type(ValueType::OneOf(&["hierarchy"]));
const PAGE: Parameter<String> =
    Parameter::text("page", "The number of the page of terms").of_type(ValueType::Count);

parameters! {
    ListingParameters {
        words: Argument<String> = WORDS,
        class: Argument<String> = TYPE,
        show: Argument<String> = SHOW,
        page: Argument<String> = PAGE,
    }
}

#[derive(Template)]
#[template(path = "listing.html")]
pub struct Listing<'a> {
    links: &'a Links,
    vocabulary: String,
    words: &'a str,
    chosen_type: &'a str,
    /// The classes that the list can be filtered by, each with its IRI, short name and number of
    /// terms.
    types: Vec<(String, String, usize)>,
    is_hierarchy: bool,
    is_group: bool,
    total: usize,
    rows: Vec<ListingRow>,
    page: usize,
    /// The link to each page of the list of terms. It is empty if all the terms fit on one page.
    pages: Vec<String>,
}

impl askama::filters::HtmlSafe for Listing<'_> {}

struct ListingRow {
    /// The name of the list that holds the term.
    list: String,
    name: String,
    href: String,
    /// In a hash namespace, the fragment of the term's IRI.
    anchor: Option<String>,
    /// In a hash namespace, the part after `#` in the IRI of each of the term's versions, with the
    /// link to that version's page.
    version_anchors: Vec<(String, String)>,
    notation: Option<String>,
    label: LanguageText,
    definition: Option<LanguageText>,
    is_deprecated: bool,
    branch: Branch,
    /// The heading above the row, if it starts a kind of terms at the top of the hierarchy.
    starts_kind: Option<TermKind>,
}

#[derive(Clone, Copy)]
struct RowStyle {
    /// The past day that the reader is looking at, if any. The rows link to the terms as they were
    /// on that day.
    day: Option<Date>,
    /// Whether rows get anchors, so that a hash IRI such as `…#Loan` leads to its term's row.
    has_anchors: bool,
}

/// One term list whose terms the page shows. A group's page has one of these for each of its lists.
struct ShownList<'a> {
    vocabulary: &'a Vocabulary,
    release: &'a Release,
    graph: &'a Graph,
    terms: ListedTerms<'a>,
}

impl<'a> Listing<'a> {
    pub fn of(
        request: &'a Request,
        parameters: &'a ListingParameters,
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Vocabulary,
        day: Option<Date>,
    ) -> Result<Self> {
        let words = parameters.words.text()?.unwrap_or_default();
        let chosen_type = parameters.class.text()?.unwrap_or_default();
        let is_hierarchy = parameters.show.text()? == Some("hierarchy");

        let vocabularies = snapshot.lists_in(vocabulary, day);
        let mut loaded = Vec::new();
        let mut found = Vec::new();
        for list in &vocabularies {
            let release = list.at(day)?;
            found.push(if words.trim().is_empty() {
                None
            } else {
                Some(search::names_found(snapshot, list, day, words)?)
            });
            loaded.push((&**list, release, listing::load(snapshot, list, release, day)?));
        }
        let dictionary = snapshot.dictionary();
        let mut lists: Vec<ShownList<'_>> = loaded
            .iter()
            .map(|(vocabulary, release, (scope, graph))| ShownList {
                vocabulary,
                release,
                graph,
                terms: ListedTerms::of(dictionary, *scope, graph),
            })
            .collect();
        let types = types(dictionary, &lists);
        for (ShownList { terms, .. }, found) in lists.iter_mut().zip(found) {
            if !chosen_type.is_empty() {
                terms.keep_type(chosen_type);
            }
            if let Some(names) = found {
                terms.keep_named(&names);
            }
        }
        let total: usize = lists.iter().map(|list| list.terms.count()).sum();

        // In a hash namespace, every term's IRI leads to this one page, so the terms are not
        // divided among several pages.
        let size = if is_hierarchy || vocabulary.settings().has_hash_terms() {
            total.max(1)
        } else if request.links.is_live() {
            PAGE_TERMS
        } else {
            site_page_terms(total)
        };
        let count = total.div_ceil(size).max(1);
        let page = parameters.page.get_with(|text| count_up_to(count, text))?.unwrap_or(1);
        let shown: Vec<(&ShownList<'_>, Branch)> = if is_hierarchy {
            let branches =
                |list: &ShownList<'_>| list.terms.as_hierarchy(&request.languages(list.vocabulary));
            lists
                .iter()
                .flat_map(|list| branches(list).into_iter().map(move |branch| (list, branch)))
                .collect()
        } else {
            let mut terms = Vec::new();
            for list in &lists {
                terms.extend(
                    list.terms
                        .summaries(&request.languages(list.vocabulary))
                        .map(|summary| (list, summary)),
                );
            }
            summary::sort(dictionary, &request.languages(vocabulary), &mut terms, |term| term.1);
            let on_page = terms.into_iter().skip((page - 1) * size).take(size);
            on_page
                .map(|(list, Summary { term, .. })| {
                    (list, Branch { term, kind: None, opens: false, closes: 0 })
                })
                .collect()
        };
        let has_anchors = vocabulary.settings().kind.defines_terms();
        let style = RowStyle { day, has_anchors };
        let row =
            |(list, branch): (&ShownList<'_>, Branch)| list.row(request, dictionary, branch, style);
        let filters = [("q", words), ("type", chosen_type)]
            .into_iter()
            .filter(|(_, value)| !value.is_empty());
        let link_to = |page| {
            let link = request.links.at(&request.links.listing(vocabulary.name(), page), day);
            filters.clone().fold(link, |link, (key, value)| with_parameter(&link, key, value))
        };
        let mut rows = Vec::from_iter(shown.into_iter().map(row));
        set_kinds_apart(&mut rows);
        Ok(Self {
            links: &request.links,
            vocabulary: vocabulary.name().to_owned(),
            words,
            chosen_type,
            types,
            is_hierarchy,
            is_group: vocabulary.is_group(),
            total,
            rows,
            page,
            pages: if count > 1 { (1..=count).map(link_to).collect() } else { Vec::new() },
        })
    }
}

impl ShownList<'_> {
    fn row(
        &self,
        request: &Request,
        dictionary: &Dictionary,
        branch: Branch,
        RowStyle { day, has_anchors }: RowStyle,
    ) -> ListingRow {
        let term = branch.term;
        let name = self.terms.name(branch.term);
        let list = self.vocabulary.name();
        let settings = self.vocabulary.settings();
        let languages = request.languages(self.vocabulary);
        let definitions = Texts::new(dictionary, settings, self.graph, TextKind::Definition);
        let summary = self.terms.summary(term, &languages);
        let fragment = |id| match dictionary.text(id).split_once('#') {
            Some((_, fragment)) if has_anchors => Some(fragment.to_owned()),
            _ => None,
        };
        let versions = self.graph.about(term).objects(well_known::HAS_VERSION);
        ListingRow {
            list: list.to_owned(),
            name: name.to_owned(),
            href: request.links.at(&request.links.term(list, name), day),
            anchor: fragment(term),
            version_anchors: versions
                .filter_map(|id| {
                    Some((
                        fragment(id)?,
                        request.links.keeping(request.links.resolve(dictionary.text(id))),
                    ))
                })
                .collect(),
            notation: summary.notation.map(|id| dictionary.text(id).to_owned()),
            label: summary
                .label
                .map_or_else(|| LanguageText::plain(name), |id| LanguageText::of(dictionary, id)),
            definition: definitions
                .best(term, &languages)
                .map(|id| opening(dictionary, settings, id)),
            is_deprecated: summary.is_deprecated,
            branch,
            starts_kind: None,
        }
    }
}

fn set_kinds_apart(rows: &mut [ListingRow]) {
    let kinds = BTreeSet::from_iter(rows.iter().filter_map(|row| row.branch.kind));
    if !TermKind::are_set_apart(kinds.into_iter()) {
        return;
    }
    let mut current = None;
    for row in rows.iter_mut().filter(|row| row.branch.kind.is_some()) {
        row.starts_kind = row.branch.kind.filter(|&kind| current.replace(kind) != Some(kind));
    }
}

/// Returns the classes that the terms belong to, the commonest first. Each has its IRI, its short
/// name and its number of terms.
fn types(dictionary: &Dictionary, lists: &[ShownList<'_>]) -> Vec<(String, String, usize)> {
    let mut types = IdMap::default();
    for list in lists {
        let prefixes = list.release.prefixes();
        for (class, count) in list.terms.count_by_type() {
            let iri = dictionary.text(class);
            let (_, _, total) = types.entry(class).or_insert_with(|| {
                (iri.to_owned(), prefixes.curie(iri).unwrap_or_else(|| iri.to_owned()), 0)
            });
            *total += count;
        }
    }
    let mut types: Vec<_> = types.into_values().collect();
    types.shared_sort_by(|a, b| b.2.cmp(&a.2).then(a.1.cmp(&b.1)));
    types
}

/// Returns how many terms go on each page of a static site's list. Making one page reads all the
/// list's terms, so the pages are made large enough that there are at most twenty.
pub fn site_page_terms(terms: usize) -> usize {
    terms.div_ceil(20).max(5 * PAGE_TERMS)
}
