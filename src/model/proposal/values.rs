//! Divides the statements of one property into its values, so that two changes to it can be compared.

use super::change::are_the_same;
use crate::model::Contents;
use crate::model::labels::literals_of;
use crate::rdf::{Dictionary, Graph, Id, Triple};
use rustc_hash::FxHashMap;

/// The language tag of a value's text. It is `None` for a link, and for a text that has no tag.
pub type Language = Option<String>;

/// One value of a property, with the axioms that annotate it and the blank nodes that it leads to.
#[derive(Clone)]
struct Value {
    language: Language,
    /// The IRI or the literal. A blank node has none, because its label says nothing.
    object: Option<Id>,
    statements: Graph,
}

/// Some values of one property of one subject.
#[derive(Clone, Default)]
pub struct Values(Vec<Value>);

impl Values {
    /// Finds the values in the `statements` of one property of one subject. Values that share a blank
    /// node cannot be parted, so they then all count as one.
    pub fn of(dictionary: &Dictionary, statements: &Graph, subject: Id, property: Id) -> Self {
        let contents = Contents::of(dictionary, statements);
        let mut values = Self::default();
        for object in statements.about(subject).objects(property) {
            let statement = Triple::new(subject, property, object);
            let axioms = Vec::from_iter(contents.axioms_on(statement));
            let text = literals_of(dictionary, statements, object).next();
            values.0.push(Value {
                language: text.and_then(|text| dictionary.language(text)).map(str::to_owned),
                object: Some(object).filter(|&object| !dictionary.is_blank(object)),
                statements: contents.reach(dictionary, vec![statement], &axioms),
            });
        }
        if values.statements().len()
            != values.0.iter().map(|value| value.statements.len()).sum::<usize>()
        {
            values.0.clear();
        }
        let rest = statements.minus(&values.statements());
        if !rest.is_empty() {
            values.0.push(Value { language: None, object: None, statements: rest });
        }
        values
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn languages(&self) -> impl Iterator<Item = &Language> {
        self.0.iter().map(|value| &value.language)
    }

    pub fn in_language(&self, language: &Language) -> Self {
        Self(self.0.iter().filter(|value| value.language == *language).cloned().collect())
    }

    /// Returns the values that are not among the `others`, whatever their blank nodes' labels.
    pub fn without(&self, dictionary: &Dictionary, others: &Self) -> Self {
        let mut by_object = FxHashMap::<Option<Id>, Vec<&Graph>>::default();
        for other in &others.0 {
            by_object.entry(other.object).or_default().push(&other.statements);
        }
        let is_among_others = |value: &Value| {
            let mut candidates = by_object.get(&value.object).into_iter().flatten();
            candidates.any(|other| are_the_same(dictionary, &value.statements, other))
        };
        Self(self.0.iter().filter(|value| !is_among_others(value)).cloned().collect())
    }

    pub fn statements(&self) -> Graph {
        self.0.iter().flat_map(|value| value.statements.iter()).collect()
    }
}
