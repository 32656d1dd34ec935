//! Looks up everything that a page shows of one value of a statement, including the parts of an RDF
//! collection, an OWL expression or a blank node.

use super::browser::Browser;
use super::language_text::LanguageText;
use super::link_target::LinkTarget;
use super::links;
use super::texts::{self, ResolvedText};
use crate::error::Result;
use crate::rdf::manchester::{self, ExpressionPart};
use crate::rdf::nested::NestedValue;
use crate::rdf::well_known::{LITERAL_FORM, TYPE, VALUE, XL_LABEL};
use crate::rdf::{Id, OWL};
use crate::registry::lookup::replacements::LinkedTerm;
use std::rc::Rc;

/// The value of a statement, with each IRI in it looked up.
pub enum ResolvedValue {
    /// A literal that has no markup, such as a name or a date. Its datatype is written as a CURIE.
    Literal {
        text: LanguageText,
        datatype: Option<String>,
    },
    /// A literal that may have markup and mention terms, such as a definition or a note.
    Prose {
        text: ResolvedText,
        datatype: Option<String>,
    },
    Iri(Rc<LinkTarget>),
    /// The label of a blank node whose statements are not shown in this place.
    BlankLabel(String),
    /// An OWL expression, such as "part of some leaf". It is a sequence of values, with
    /// [`Self::Syntax`] for the keywords and brackets between them.
    Expression(Vec<ResolvedValue>),
    /// The keywords and brackets between two values of an OWL expression.
    Syntax(String),
    /// The properties of an `owl:propertyChainAxiom`.
    PropertyChain(Vec<ResolvedValue>),
    List(Vec<ResolvedValue>),
    /// The statements of a blank node.
    Node(Vec<ValueDetail>),
    /// A label or a note that is a resource, as in SKOS-XL: its text, and its other statements.
    TextResource {
        text: Box<ResolvedValue>,
        details: Vec<ValueDetail>,
    },
}

pub struct ResolvedProperty {
    pub target: Rc<LinkTarget>,
    /// The property's label, if the registry has one.
    pub label: Option<LanguageText>,
}

/// A statement that a page shows indented under a value. Its subject is a blank node, an axiom, or
/// a separate resource that stands for a label or a note.
pub struct ValueDetail {
    pub property: ResolvedProperty,
    pub value: ResolvedValue,
}

pub(super) fn property(browser: &mut Browser<'_>, id: Id) -> Result<ResolvedProperty> {
    Ok(ResolvedProperty { target: links::target(browser, id)?, label: links::label(browser, id)? })
}

/// Prepares for display a value that has no parts: an IRI, a blank node's label, or a literal
/// without markup.
pub(super) fn simple(browser: &mut Browser<'_>, id: Id) -> Result<ResolvedValue> {
    let dictionary = browser.dictionary();
    if dictionary.is_literal(id) {
        let text = LanguageText::of(dictionary, id);
        return Ok(ResolvedValue::Literal { text, datatype: datatype(browser, id) });
    }
    if dictionary.is_blank(id) {
        return Ok(ResolvedValue::BlankLabel(dictionary.term(id).to_string()));
    }
    Ok(ResolvedValue::Iri(links::target(browser, id)?))
}

/// Prepares links to a term's successors or predecessors. Each is looked up in the list that has
/// its page.
pub(super) fn linked_terms<'t>(
    browser: &mut Browser<'_>,
    terms: impl IntoIterator<Item = &'t LinkedTerm>,
) -> Result<Vec<ResolvedValue>> {
    let mut values = Vec::new();
    for LinkedTerm { term, list } in terms {
        values.push(match list {
            Some(list) if list.name() != browser.vocabulary.name() => {
                ResolvedValue::Iri(Rc::new(links::term_of_list(browser, *term, list)?))
            }
            _ => simple(browser, *term)?,
        });
    }
    Ok(values)
}

/// Prepares a value of a property for display, by looking up each IRI in it and in all the values
/// that are nested in it.
pub(super) fn nested(
    browser: &mut Browser<'_>,
    property: Id,
    value: &NestedValue,
) -> Result<ResolvedValue> {
    let dictionary = browser.dictionary();
    match value {
        &NestedValue::Term(id)
            if dictionary.is_literal(id) && !texts::gives_names(browser, property) =>
        {
            let text = texts::resolve(browser, id)?;
            Ok(ResolvedValue::Prose { text, datatype: datatype(browser, id) })
        }
        &NestedValue::Term(id) => simple(browser, id),
        NestedValue::List(members) => {
            let is_chain =
                dictionary.text(property).strip_prefix(OWL) == Some("propertyChainAxiom");
            let members = members.iter().map(|member| nested(browser, property, member));
            let members = members.collect::<Result<_>>()?;
            if is_chain {
                return Ok(ResolvedValue::PropertyChain(members));
            }
            Ok(ResolvedValue::List(members))
        }
        NestedValue::Node(statements) => match manchester::parts(dictionary, value) {
            Some(parts) => expression(browser, parts),
            None => node(browser, statements),
        },
    }
}

/// Prepares for display what an axiom says about a statement, given as pairs of a property and a
/// value.
pub(super) fn details(
    browser: &mut Browser<'_>,
    statements: &[(Id, NestedValue)],
) -> Result<Vec<ValueDetail>> {
    let mut details = Vec::new();
    for (predicate, value) in statements {
        let value = nested(browser, *predicate, value)?;
        details.push(ValueDetail { property: property(browser, *predicate)?, value });
    }
    Ok(details)
}

fn expression(browser: &mut Browser<'_>, parts: Vec<ExpressionPart>) -> Result<ResolvedValue> {
    let resolve = |part| match part {
        ExpressionPart::Syntax(words) => Ok(ResolvedValue::Syntax(words)),
        ExpressionPart::Term(id) => simple(browser, id),
    };
    Ok(ResolvedValue::Expression(parts.into_iter().map(resolve).collect::<Result<_>>()?))
}

/// Prepares the statements of a nested node for display. If the node has a text as its
/// `skosxl:literalForm` or its `rdf:value`, it is a label or a note, and that text is separated
/// from its other statements.
fn node(browser: &mut Browser<'_>, statements: &[(Id, NestedValue)]) -> Result<ResolvedValue> {
    use ResolvedValue::{BlankLabel, Literal, Prose};
    let mut text = None;
    let mut details = Vec::new();
    for (predicate, value) in statements {
        if *predicate == TYPE && matches!(value, NestedValue::Term(XL_LABEL)) {
            continue;
        }
        let value = nested(browser, *predicate, value)?;
        let is_text = matches!(*predicate, LITERAL_FORM | VALUE)
            && matches!(value, Literal { .. } | Prose { .. } | BlankLabel(_));
        if is_text && text.is_none() {
            text = Some(Box::new(value));
        } else {
            details.push(ValueDetail { property: property(browser, *predicate)?, value });
        }
    }
    Ok(match text {
        Some(text) => ResolvedValue::TextResource { text, details },
        None => ResolvedValue::Node(details),
    })
}

/// Returns the datatype that a page shows beside a literal. An ordinary text has none.
fn datatype(browser: &Browser<'_>, literal: Id) -> Option<String> {
    let datatype = browser.dictionary().own_datatype(literal)?;
    Some(browser.prefixes.show_term(datatype.into()))
}

/// Looks up an IRI for a link to it. Returns `None` if the registry has no page for it.
pub fn with_a_page(browser: &mut Browser<'_>, iri: &str) -> Result<Option<Rc<LinkTarget>>> {
    let id = browser.snapshot.dictionary_mut().intern_iri(iri);
    Ok(Some(links::target(browser, id)?).filter(|target| target.document.is_some()))
}
