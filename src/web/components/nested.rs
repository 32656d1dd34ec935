//! A value that may have parts, as a page shows it: a list, an OWL expression or a blank node.

use super::statements::{PresentedValue, Presenter};
use crate::rdf::manchester::{self, ExpressionPart};
use crate::rdf::nested::NestedValue;
use crate::rdf::well_known::{LITERAL_FORM, TYPE, VALUE, XL_LABEL};
use crate::rdf::{Id, OWL};
use crate::web::http::Result;

impl Presenter<'_> {
    pub(super) fn value(&mut self, property: Id, value: &NestedValue) -> Result<PresentedValue> {
        let dictionary = self.snapshot.dictionary();
        Ok(match value {
            NestedValue::Term(id) if dictionary.is_literal(*id) && !self.gives_names(property) => {
                PresentedValue::Prose { text: self.prose(*id)?, note: self.note_on(*id) }
            }
            NestedValue::Term(id) => self.term(*id)?,
            NestedValue::List(members) => {
                let is_chain =
                    dictionary.text(property).strip_prefix(OWL) == Some("propertyChainAxiom");
                let members = members
                    .iter()
                    .map(|member| self.value(property, member))
                    .collect::<Result<Vec<_>>>()?;
                if !is_chain {
                    return Ok(PresentedValue::List(members));
                }
                let linked = members
                    .into_iter()
                    .flat_map(|member| [PresentedValue::Syntax(" o ".to_owned()), member]);
                PresentedValue::Expression(linked.skip(1).collect())
            }
            NestedValue::Node(_) if let Some(parts) = manchester::parts(dictionary, value) => {
                let show = |part| match part {
                    ExpressionPart::Syntax(words) => Ok(PresentedValue::Syntax(words)),
                    ExpressionPart::Term(id) => self.term(id),
                };
                PresentedValue::Expression(parts.into_iter().map(show).collect::<Result<_>>()?)
            }
            NestedValue::Node(statements) => self.node(statements)?,
        })
    }

    /// Shows a blank node or a text resource. The latter is its text, with the rest as details.
    fn node(&mut self, statements: &[(Id, NestedValue)]) -> Result<PresentedValue> {
        let mut text = None;
        let mut rows = Vec::new();
        for (property, value) in statements {
            match (*property, self.value(*property, value)?) {
                (
                    LITERAL_FORM | VALUE,
                    view @ (PresentedValue::Text { .. } | PresentedValue::Prose { .. }),
                ) if text.is_none() => text = Some(Box::new(view)),
                (TYPE, _) if matches!(value, NestedValue::Term(XL_LABEL)) => {}
                (_, view) => self.push(&mut rows, *property, None, view)?,
            }
        }
        Ok(match text {
            Some(text) => PresentedValue::Annotated { text, rows },
            None => PresentedValue::Node(rows),
        })
    }
}
