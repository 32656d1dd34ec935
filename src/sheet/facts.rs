//! Turns the facts in a workbook, and those in the settings, into statements about the list.

use super::cell_text::CellText;
use super::columns::Headers;
use super::former::Corrections;
use super::grid::Origin;
use super::kinds::ValueKind;
use super::preamble::{Fact, FactMeaning, Preamble, is_address};
use super::{languages, literals, marks, properties};
use crate::model::Scope;
use crate::rdf::well_known::{CONCEPT_SCHEME, DESCRIPTION, IN_SCHEME, TITLE, TYPE};
use crate::rdf::{Dictionary, Graph, Id, Iri, Triple};
use crate::text::some_of;

/// The properties whose values are names or numbers, and so have no language.
const UNTAGGED: [&str; 5] = [
    "owl:versionInfo",
    "dcterms:creator",
    "dcterms:contributor",
    "dcterms:publisher",
    "dcat:contactPoint",
];

/// What a workbook says about its list. Each entry replaces the list's values of a property that are
/// of a kind, and has no value if its cell is empty.
#[derive(Default)]
pub struct ListFacts {
    entries: Vec<(Id, ValueKind, Vec<Id>)>,
    pub notes: Vec<String>,
}

impl ListFacts {
    pub fn read(headers: &mut Headers<'_>, preambles: &[Preamble<'_>]) -> Self {
        let mut facts = Self::default();
        let mut unread = Vec::new();
        for fact in preambles.iter().flat_map(|preamble| &preamble.facts) {
            let text = &fact.value.text;
            let result = match fact.meaning {
                FactMeaning::Property(property) => facts.add(headers, property, fact),
                FactMeaning::ListIri => {
                    facts.notes.extend(note_on_other_list(headers, text));
                    Ok(())
                }
                FactMeaning::Namespace => Ok(()),
                FactMeaning::Unknown => {
                    unread.push(format!("{:?}", fact.caption));
                    Ok(())
                }
            };
            if let Err(cause) = result {
                facts
                    .notes
                    .push(format!("the vocabulary's {:?} is left out: {cause}", fact.caption));
            }
        }
        if !unread.is_empty() {
            facts.notes.push(format!(
                "some rows about the vocabulary are not read: {}; to publish one, write a property such as dcterms:subject as its caption",
                some_of(unread.into_iter(), 8)
            ));
        }
        facts
    }

    fn add(
        &mut self,
        headers: &mut Headers<'_>,
        property: &str,
        fact: &Fact<'_>,
    ) -> Result<(), String> {
        let is_caption = property != fact.caption;
        let language = languages::split(fact.caption).1.filter(|_| is_caption);
        let is_untagged = UNTAGGED.iter().any(|known| same_property(headers, known, property));
        let stated_type = (is_untagged && language.is_none()).then_some("string");
        let stated = super::xls2rdf::parts_of(property)?;
        let column = headers.of_setting(stated.property, language, stated_type)?;
        let column = column.ok_or("it is no known property")?;
        if let Origin::Broken(breakage) = fact.value.origin {
            return Err(breakage.explain().to_owned());
        }
        let text = CellText::of(fact.value).text;
        let prefixes = headers.context.prefixes;
        let mut values = Vec::new();
        for part in
            super::values::split(&text, &stated.separators).into_iter().filter(|it| !it.is_empty())
        {
            let dictionary = &mut *headers.dictionary;
            let kind = &column.holds.kind;
            let iri = prefixes.expand(part).filter(|_| is_address(part));
            values.push(match (iri, marks::read(part, kind, prefixes)) {
                (Some(iri), _) => dictionary.intern_iri(&iri),
                (_, Some(marked)) => {
                    literals::read(dictionary, &marked.kind, marked.text, Origin::Text)?
                }
                _ if column.holds.takes_any_date => {
                    literals::any_date(dictionary, part, fact.value.origin)?
                }
                _ if *kind == ValueKind::Iri => {
                    literals::intern(dictionary, &ValueKind::string(), part)
                }
                _ => literals::read(dictionary, kind, part, fact.value.origin)?,
            });
        }
        self.entries.push((column.properties[0], column.holds.kind, values));
        Ok(())
    }

    /// Gives the list these facts. Each replaces the list's earlier values, but not their translations.
    pub fn applied_to(&self, dictionary: &Dictionary, list: Id, graph: Graph) -> Graph {
        if self.entries.is_empty() {
            return graph;
        }
        let mut removed = Vec::new();
        let mut added = Vec::new();
        for (property, kind, values) in &self.entries {
            let is_replaced = |&id: &Id| match ValueKind::of(dictionary, id) {
                Some(own @ ValueKind::Text(_)) => own == *kind,
                other => other.is_some(),
            };
            let statement = |value: Id| Triple::new(list, *property, value);
            removed.extend(graph.about(list).objects(*property).filter(is_replaced).map(statement));
            added.extend(values.iter().copied().map(statement));
        }
        graph.minus(&removed.into()).union(&added.into())
    }

    /// Returns a note if the settings give the list another title or description than the workbook.
    pub fn note_on_overridden(&self, list: Id, graph: &Graph) -> Option<String> {
        let is_lost = |(property, _, values): &(Id, ValueKind, Vec<Id>)| {
            values.iter().any(|&value| !graph.about(list).has(*property, value))
        };
        self.entries.iter().any(is_lost).then(|| {
            "the settings give the vocabulary another title, description or licence than the workbook does, and the settings win".to_owned()
        })
    }
}

fn same_property(headers: &Headers<'_>, known: &str, written: &str) -> bool {
    headers.context.prefixes.expand(written).is_some_and(|iri| *iri == properties::expand(known))
}

fn note_on_other_list(headers: &Headers<'_>, stated: &str) -> Option<String> {
    let stated = headers.context.prefixes.expand(stated)?;
    let list = &headers.context.scope.settings.iri;
    let ends = ['/', '#', '_'];
    (stated.trim_end_matches(ends) != list.trim_end_matches(ends)).then(|| {
        format!(
            "it gives the vocabulary's IRI as <{stated}>, but its facts go to the list <{list}>"
        )
    })
}

/// Gives the list the title, description and licence that the settings state.
pub fn with_list_statements(dictionary: &mut Dictionary, scope: &Scope<'_>, graph: Graph) -> Graph {
    let settings = scope.settings;
    let license = dictionary.intern_iri(&properties::expand("dcterms:license"));
    let text = ValueKind::Text(settings.language.clone());
    let mut facts = ListFacts::default();
    for (property, stated) in [
        (TITLE, &settings.sheet.title),
        (DESCRIPTION, &settings.sheet.description),
        (license, &settings.sheet.license),
    ] {
        let Some(stated) = stated else { continue };
        let value = match stated.parse::<Iri>() {
            Ok(iri) if property == license && stated.contains("://") => dictionary.intern_iri(&iri),
            _ => literals::intern(dictionary, &text, stated),
        };
        facts.entries.push((property, text.clone(), vec![value]));
    }
    facts.applied_to(dictionary, scope.list, graph)
}

/// Makes the list a concept scheme, if the settings put every term into it as such.
pub fn with_type_of_scheme(scope: &Scope<'_>, constants: &[Id], graph: Graph) -> Graph {
    let is_scheme = Corrections::under(scope.settings).knows_collections_and_schemes()
        && constants.contains(&IN_SCHEME)
        && graph.iter().any(|triple| triple.predicate == IN_SCHEME && triple.object == scope.list);
    if !is_scheme {
        return graph;
    }
    graph.union(&vec![Triple::new(scope.list, TYPE, CONCEPT_SCHEME)].into())
}
