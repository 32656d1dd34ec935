//! Translates the logical lines of `[Typedef]` and `[Instance]` stanzas, by sections 5.4 and 5.5
//! of the specification.

use super::axioms::{Entity, Node};
use super::translation::Translation;
use super::value::{Part, Value};
use crate::rdf::{Id, OBO, well_known};

/// Translates a line about a relation. Returns false if its tag is none of a relation's own.
pub fn take(file: &mut Translation, relation: Id, tag: &str, mut value: Value<'_>) -> Part<bool> {
    let value = &mut value;
    if let Some(class) = characteristic(tag) {
        let holds = value.boolean()?;
        let annotations = file.end_of_line(value)?;
        // OWL cannot say that a characteristic does not hold, or give one to an annotation.
        if holds && !file.is_metadata(relation) {
            let class = file.axioms.owl(class);
            file.axioms.add(relation, well_known::TYPE, class, annotations);
        } else {
            let property = file.property(tag)?;
            let holds = file.boolean(holds);
            file.axioms.annotate(relation, property, holds, annotations);
        }
        return Ok(true);
    }
    match tag {
        "relationship" | "disjoint_over" => {
            let property =
                if tag == "relationship" { file.next_iri(value)? } else { file.property(tag)? };
            let other = file.next_iri(value)?;
            let annotations = file.end_of_line(value)?;
            file.axioms.annotate(relation, property, other, annotations);
        }
        "intersection_of" | "union_of" => operand(file, relation, tag, value)?,
        "transitive_over" | "holds_over_chain" | "equivalent_to_chain" => {
            chain(file, relation, tag, value)?;
        }
        _ => return link(file, relation, tag, value),
    }
    Ok(true)
}

/// Returns the name in OWL of the class of relations that a tag such as `is_transitive` stands for.
fn characteristic(tag: &str) -> Option<&'static str> {
    Some(match tag {
        "is_transitive" => "TransitiveProperty",
        "is_reflexive" => "ReflexiveProperty",
        "is_symmetric" => "SymmetricProperty",
        "is_asymmetric" => "AsymmetricProperty",
        "is_functional" => "FunctionalProperty",
        "is_inverse_functional" => "InverseFunctionalProperty",
        _ => return None,
    })
}

/// Translates a line that links a relation to one class or one other relation.
fn link(file: &mut Translation, relation: Id, tag: &str, value: &mut Value<'_>) -> Part<bool> {
    let (predicate, entity) = match tag {
        "is_a" => (well_known::SUB_PROPERTY_OF, Entity::ObjectProperty),
        "domain" => (well_known::DOMAIN, Entity::Class),
        "range" => (well_known::RANGE, Entity::Class),
        "inverse_of" => (file.axioms.owl("inverseOf"), Entity::ObjectProperty),
        "equivalent_to" => (file.axioms.owl("equivalentProperty"), Entity::ObjectProperty),
        "disjoint_from" => (file.axioms.owl("propertyDisjointWith"), Entity::ObjectProperty),
        _ => return Ok(false),
    };
    let other = file.next_iri(value)?;
    let annotations = file.end_of_line(value)?;
    if !file.is_metadata(relation) {
        file.axioms.mention(other, entity);
    } else if tag == "is_a" {
        file.axioms.mention(other, Entity::AnnotationProperty);
    } else if entity == Entity::ObjectProperty {
        // OWL has no such axiom for an annotation property.
        let property = file.property(tag)?;
        file.axioms.annotate(relation, property, other, annotations);
        return Ok(true);
    }
    file.axioms.add(relation, predicate, other, annotations);
    Ok(true)
}

/// Translates one operand of an intersection or a union of relations. OWL has neither, so this
/// gives the weaker axiom that one is a subproperty, and an annotation.
fn operand(file: &mut Translation, relation: Id, tag: &str, value: &mut Value<'_>) -> Part<()> {
    let other = file.next_entity(value, Entity::ObjectProperty)?;
    let annotations = file.end_of_line(value)?;
    let property = file.property(tag)?;
    file.axioms.annotate(relation, property, other, annotations.clone());
    if tag == "union_of" {
        file.axioms.add(other, well_known::SUB_PROPERTY_OF, relation, annotations);
    } else {
        file.axioms.add(relation, well_known::SUB_PROPERTY_OF, other, annotations);
    }
    Ok(())
}

fn chain(file: &mut Translation, relation: Id, tag: &str, value: &mut Value<'_>) -> Part<()> {
    let first = if tag == "transitive_over" {
        relation
    } else {
        file.next_entity(value, Entity::ObjectProperty)?
    };
    let second = file.next_entity(value, Entity::ObjectProperty)?;
    let mut annotations = file.end_of_line(value)?;
    if tag == "equivalent_to_chain" {
        // OWL can state only one direction. This annotation is how OBO tools record the other.
        let property = file.axioms.known_iri(&[OBO, "IAO_isReversiblePropertyChain"]);
        annotations.push((property, file.axioms.string("true")));
    }
    let predicate = file.axioms.owl("propertyChainAxiom");
    file.axioms.add(
        relation,
        predicate,
        Node::List(vec![first.into(), second.into()]),
        annotations,
    );
    Ok(())
}

/// Translates a line about an instance. Returns false if its tag is none of an instance's own.
pub fn take_of_instance(
    file: &mut Translation,
    instance: Id,
    tag: &str,
    mut value: Value<'_>,
) -> Part<bool> {
    let value = &mut value;
    let predicate = match tag {
        "instance_of" => well_known::TYPE,
        "relationship" => file.next_iri(value)?,
        _ => return Ok(false),
    };
    let object = file.next_iri(value)?;
    if tag == "instance_of" {
        file.axioms.mention(object, Entity::Class);
    } else if !file.is_metadata(predicate) {
        file.axioms.mention(predicate, Entity::ObjectProperty);
        file.axioms.mention(object, Entity::Individual);
    }
    let annotations = file.end_of_line(value)?;
    file.axioms.add(instance, predicate, object, annotations);
    Ok(true)
}
