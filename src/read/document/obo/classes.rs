//! Translates the logical lines of a `[Term]` stanza, by sections 5.2 and 5.3 of the specification.

use super::axioms::{Annotations, Entity, Node};
use super::translation::Translation;
use super::value::{Part, Qualifier, Value};
use crate::rdf::{Id, well_known};
use oxigraph::model::vocab::xsd;
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

/// The class of one stanza. Its `intersection_of` lines make one axiom together, and so do its
/// `union_of` lines, so those are kept until the stanza ends.
pub struct Class {
    iri: Id,
    /// The operands and the annotations of each definition, by its subject and its operator.
    definitions: FxHashMap<(Node, Id), (Vec<Node>, Annotations)>,
}

impl Class {
    pub fn new(iri: Id) -> Self {
        Self { iri, definitions: FxHashMap::default() }
    }

    /// Translates a line. Returns false if its tag is none of a class's logical tags.
    pub fn take(&mut self, file: &mut Translation, tag: &str, mut value: Value<'_>) -> Part<bool> {
        let predicate = match tag {
            "is_a" | "relationship" => well_known::SUB_CLASS_OF,
            "equivalent_to" => well_known::EQUIVALENT_CLASS,
            "disjoint_from" => well_known::DISJOINT_WITH,
            "intersection_of" => file.axioms.owl("intersectionOf"),
            "union_of" => well_known::UNION_OF,
            _ => return Ok(false),
        };
        let first = file.next_iri(&mut value)?;
        let has_relation = tag == "relationship" || tag == "intersection_of" && value.has_word();
        let filler = has_relation.then(|| file.next_iri(&mut value)).transpose()?;
        let mut qualifiers = Qualifiers(value.qualifiers()?);
        let object = match filler {
            Some(filler) if tag == "relationship" && file.is_metadata(first) => {
                let annotations = file.annotations(qualifiers.0)?;
                file.axioms.annotate(self.iri, first, filler, annotations);
                return Ok(true);
            }
            Some(filler) => restriction(file, first, filler, &mut qualifiers)?,
            None => file.axioms.mention(first, Entity::Class).into(),
        };
        let subject = self.subject(file, &mut qualifiers)?;
        let annotations = file.annotations(qualifiers.0)?;
        if matches!(tag, "intersection_of" | "union_of") {
            let definition = self.definitions.entry((subject, predicate)).or_default();
            definition.0.push(object);
            definition.1.extend(annotations);
        } else {
            file.axioms.add(subject, predicate, object, annotations);
        }
        Ok(true)
    }

    /// Returns the class that a line is about. The qualifiers `gci_relation` and `gci_filler`
    /// narrow it, by section 5.2.2.
    fn subject(&self, file: &mut Translation, qualifiers: &mut Qualifiers<'_>) -> Part<Node> {
        match (qualifiers.take(&["gci_relation"]), qualifiers.take(&["gci_filler"])) {
            (None, None) => Ok(self.iri.into()),
            (Some(relation), Some(filler)) => {
                let relation = file.iri(&relation)?;
                let filler = file.iri(&filler)?;
                let filler = file.axioms.mention(filler, Entity::Class);
                let context = value_restriction(file, relation, "someValuesFrom", filler.into());
                Ok(intersection(file, vec![self.iri.into(), context]))
            }
            _ => Err("`gci_relation` and `gci_filler` must be given together".to_owned()),
        }
    }

    pub fn finish(self, file: &mut Translation) {
        for ((subject, operator), (mut operands, annotations)) in self.definitions {
            let mut seen = FxHashSet::default();
            operands.retain(|operand| seen.insert(operand.clone()));
            let definition = class_expression(operator, Node::List(operands));
            file.axioms.add(subject, well_known::EQUIVALENT_CLASS, definition, annotations);
        }
    }
}

/// The qualifiers of a line that have not yet shaped its axiom. Those that remain annotate it.
struct Qualifiers<'a>(Vec<Qualifier<'a>>);

impl<'a> Qualifiers<'a> {
    /// Removes the qualifier that has one of these spellings of a key, and returns its value.
    fn take(&mut self, keys: &[&str]) -> Option<Cow<'a, str>> {
        let position = self.0.iter().position(|qualifier| keys.contains(&&*qualifier.key))?;
        Some(self.0.remove(position).value)
    }

    fn take_number(&mut self, keys: &[&str]) -> Part<Option<u32>> {
        let number = |text: Cow<'_, str>| {
            text.trim().parse().map_err(|_| format!("the cardinality `{text}` is no whole number"))
        };
        self.take(keys).map(number).transpose()
    }

    fn take_if_true(&mut self, key: &str) -> bool {
        let count = self.0.len();
        self.0.retain(|qualifier| qualifier.key != key || qualifier.value != "true");
        self.0.len() < count
    }
}

/// Translates a relation and its filler into a class expression, by the table of section 5.3.
fn restriction(
    file: &mut Translation,
    relation: Id,
    filler: Id,
    qualifiers: &mut Qualifiers<'_>,
) -> Part<Node> {
    let exact = qualifiers.take_number(&["cardinality"])?;
    let least = qualifiers.take_number(&["minCardinality", "min_cardinality"])?;
    let most = qualifiers.take_number(&["maxCardinality", "max_cardinality"])?;
    let mut parts = Vec::new();
    if exact == Some(0) || exact.is_none() && most == Some(0) {
        let complement = class_expression(file.axioms.owl("complementOf"), filler.into());
        parts.push(value_restriction(file, relation, "allValuesFrom", complement));
    } else if let Some(exact) = exact {
        parts.push(cardinality(file, relation, "qualifiedCardinality", exact, filler));
    } else if least.is_some() || most.is_some() {
        for (name, bound) in [("minQualifiedCardinality", least), ("maxQualifiedCardinality", most)]
        {
            parts.extend(bound.map(|bound| cardinality(file, relation, name, bound, filler)));
        }
    } else {
        let is_some = qualifiers.take_if_true("all_some");
        let is_only = qualifiers.take_if_true("all_only");
        if !is_only && file.is_class_level(relation) {
            file.axioms.mention(filler, Entity::Individual);
            return Ok(value_restriction(file, relation, "hasValue", filler.into()));
        }
        if is_some || !is_only {
            parts.push(value_restriction(file, relation, "someValuesFrom", filler.into()));
        }
        if is_only {
            parts.push(value_restriction(file, relation, "allValuesFrom", filler.into()));
        }
    }
    file.axioms.mention(filler, Entity::Class);
    Ok(if parts.len() == 1 { parts.remove(0) } else { intersection(file, parts) })
}

fn cardinality(file: &mut Translation, relation: Id, name: &str, count: u32, filler: Id) -> Node {
    let count = file.axioms.typed(&count.to_string(), xsd::NON_NEGATIVE_INTEGER);
    let mut properties = on_property(file, relation);
    properties.push((file.axioms.owl(name), count.into()));
    properties.push((file.axioms.owl("onClass"), filler.into()));
    Node::Blank(properties)
}

fn value_restriction(file: &mut Translation, relation: Id, name: &str, filler: Node) -> Node {
    let mut properties = on_property(file, relation);
    properties.push((file.axioms.owl(name), filler));
    Node::Blank(properties)
}

/// Returns the properties that every restriction on a relation has.
fn on_property(file: &mut Translation, relation: Id) -> Vec<(Id, Node)> {
    file.axioms.mention(relation, Entity::ObjectProperty);
    vec![
        (well_known::TYPE, file.axioms.owl("Restriction").into()),
        (file.axioms.owl("onProperty"), relation.into()),
    ]
}

fn intersection(file: &mut Translation, operands: Vec<Node>) -> Node {
    class_expression(file.axioms.owl("intersectionOf"), Node::List(operands))
}

fn class_expression(operator: Id, operand: Node) -> Node {
    Node::Blank(vec![(well_known::TYPE, well_known::CLASS.into()), (operator, operand)])
}
