//! The lists of what points at a term.

use super::statements::{LanguageText, PresentedValue, Presenter};
use super::texts::opening;
use crate::model::labels::TextKind;
use crate::rdf::Id;
use crate::rdf::nested::Nesting;
use crate::registry::browse::referrers::{PROPERTIES, RELATIONS, Relation, VALUE_OF};
use crate::web::http::Result;
use askama::Template;

/// One page of what points at a term in one way.
#[derive(Template)]
#[template(path = "referrers.html")]
pub struct Referrers {
    pub heading: &'static str,
    /// For a list of properties, the heading of the column that has their classes.
    column: Option<&'static str>,
    has_definitions: bool,
    rows: Vec<Referrer>,
    pub total: usize,
    /// The link to the whole list, if this is only its start.
    all_href: String,
}

impl askama::filters::HtmlSafe for Referrers {}

struct Referrer {
    link: PresentedValue,
    /// A property's ranges, or its domains if the page is that of a range.
    classes: Vec<PresentedValue>,
    definition: Option<LanguageText>,
}

/// Everything that points at a term.
#[derive(Default)]
pub struct Incoming {
    /// A class's own properties, and those of each class above it that has any.
    pub properties: Option<Referrers>,
    pub inherited: Vec<(PresentedValue, Referrers)>,
    pub others: Vec<Referrers>,
}

impl Presenter<'_> {
    pub fn referrers(
        &mut self,
        term: Id,
        relation: &Relation,
        page: usize,
        has_definitions: bool,
    ) -> Result<Referrers> {
        let found = self.browser().referrers(term, relation, page)?;
        let other_end = match relation {
            _ if *relation == PROPERTIES => Some(("Values", VALUE_OF)),
            _ if *relation == VALUE_OF => Some(("Used on", PROPERTIES)),
            _ => None,
        };
        let properties = other_end.as_ref().map(|(_, other)| self.browser().properties_of(other));
        let mut rows = Vec::new();
        for &subject in &found.terms {
            let mut row =
                Referrer { link: self.term(subject)?, classes: Vec::new(), definition: None };
            if let Some(properties) = &properties {
                self.describe_property(&mut row, subject, properties, has_definitions)?;
            }
            rows.push(row);
        }
        Ok(Referrers {
            heading: relation.heading,
            column: other_end
                .map(|(heading, _)| heading)
                .filter(|_| rows.iter().any(|row| !row.classes.is_empty())),
            has_definitions: rows.iter().any(|row| row.definition.is_some()),
            rows,
            total: found.total,
            all_href: String::new(),
        })
    }

    /// Fills in a property's values for the `properties` that give its classes, and its definition.
    fn describe_property(
        &mut self,
        row: &mut Referrer,
        property: Id,
        properties: &[Id],
        has_definition: bool,
    ) -> Result<()> {
        let graph = self.browser().description(property)?;
        let dictionary = self.snapshot.dictionary();
        let definition =
            self.best(&graph, property, TextKind::Definition).filter(|_| has_definition);
        row.definition = definition.map(|id| opening(dictionary, self.vocabulary.settings(), id));
        let mut classes =
            Vec::from_iter(properties.iter().flat_map(|&by| graph.about(property).objects(by)));
        dictionary.sort(&mut classes);
        classes.dedup();
        let mut nesting = Nesting::new(dictionary, &graph);
        for class in Vec::from_iter(classes.into_iter().map(|class| nesting.value(class))) {
            row.classes.push(self.value(properties[0], &class)?);
        }
        Ok(())
    }

    /// Returns the first page of a list, with the link to the others, unless the list is empty.
    fn start_of_list(
        &mut self,
        term: Id,
        relation: &Relation,
        has_definitions: bool,
    ) -> Result<Option<Referrers>> {
        let mut list = self.referrers(term, relation, 1, has_definitions)?;
        if list.total > list.rows.len() {
            let links = &self.request.links;
            let name = self.name(term).to_owned();
            // The rest of a foreign superclass's list is on that class's own page.
            list.all_href = match self.browser().term(&name)? {
                Some(_) => links.at(
                    &links.referrers(self.vocabulary.name(), &name, relation.name, 1),
                    self.day,
                ),
                None => match self.term(term)? {
                    PresentedValue::Link { href, .. } => href,
                    _ => String::new(),
                },
            };
        }
        Ok(Some(list).filter(|list| list.total > 0))
    }

    pub fn incoming(&mut self, term: Id) -> Result<Incoming> {
        let mut incoming = Incoming {
            properties: self.start_of_list(term, &PROPERTIES, true)?,
            ..Incoming::default()
        };
        for class in self.browser().superclasses(term)? {
            if let Some(list) = self.start_of_list(class, &PROPERTIES, false)? {
                incoming.inherited.push((self.term(class)?, list));
            }
        }
        for relation in RELATIONS.iter().filter(|&relation| *relation != PROPERTIES) {
            incoming.others.extend(self.start_of_list(term, relation, false)?);
        }
        Ok(incoming)
    }
}
