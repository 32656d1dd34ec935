//! Translates the lines that every kind of stanza can have, such as names, definitions and
//! synonyms, by section 5.6 of the specification.

use super::axioms::{Annotations, Entity};
use super::outline::Clause;
use super::translation::Translation;
use super::value::{Part, Value};
use crate::rdf::{Id, OBO, well_known};

/// The tags whose value is true or false, and which OWL has no axiom for.
const BOOLEAN_TAGS: [&str; 7] = [
    "is_obsolete",
    "is_anonymous",
    "builtin",
    "is_cyclic",
    "is_anti_symmetric",
    "is_metadata_tag",
    "is_class_level",
];

/// Returns the property of the synonyms that have a scope such as `EXACT`.
pub fn synonym_property(scope: &str) -> Option<Id> {
    match scope {
        "EXACT" => Some(well_known::EXACT_SYNONYM),
        "NARROW" => Some(well_known::NARROW_SYNONYM),
        "BROAD" => Some(well_known::BROAD_SYNONYM),
        "RELATED" => Some(well_known::RELATED_SYNONYM),
        _ => None,
    }
}

/// Translates a line as an annotation of `subject`, which is this kind of `entity`. A tag that the
/// specification does not know is kept as text.
pub fn take(file: &mut Translation, subject: Id, entity: Entity, clause: &Clause<'_>) -> Part<()> {
    let value = &mut Value::new(clause.value);
    let mut annotations = Vec::new();
    // These are the tags of OBO 1.0 and 1.2 that later versions have renamed.
    let tag = match clause.tag {
        "xref_analog" | "xref_unk" => "xref",
        "use_term" => "consider",
        tag => tag,
    };
    let (property, object) = match tag {
        "synonym" | "exact_synonym" | "narrow_synonym" | "broad_synonym" | "related_synonym" => {
            let text = file.axioms.string(&value.quoted()?);
            let property = synonym_kind(file, clause, value, &mut annotations)?;
            annotations.extend(xref_list(file, clause, value)?);
            (property, text)
        }
        "def" | "expand_assertion_to" | "expand_expression_to" => {
            let text = file.axioms.string(&value.quoted()?);
            annotations = xref_list(file, clause, value)?;
            (file.property(tag)?, text)
        }
        "xref" => {
            let xref = value.xref()?;
            let description = xref.description.map(|text| file.axioms.string(&text));
            annotations.extend(description.map(|text| (well_known::LABEL, text)));
            (file.property(tag)?, file.axioms.string(&xref.id))
        }
        "property_value" => {
            if clause.value.split_whitespace().next().is_some_and(|name| name.ends_with(':')) {
                let remark = format!(
                    "a property's name ends in `:`, so it is read as a prefix, and becomes <{OBO}NAME_>; remove the colon"
                );
                file.remarks.add(clause, remark);
            }
            file.property_value(value)?
        }
        "subset" | "replaced_by" | "consider" => (file.property(tag)?, file.next_iri(value)?),
        "alt_id" => {
            let id = value.id()?;
            merge(file, &id, subject, entity)?;
            (file.property(tag)?, file.axioms.string(&id))
        }
        "name" | "comment" | "namespace" | "created_by" | "creation_date" => {
            let text = file.axioms.string(&value.plain_text());
            if matches!(tag, "name" | "comment") && value.is_at('!') {
                let remark = "what follows `!` is a comment of the file, and is left out; write `\\!` to keep it";
                file.remarks.add(clause, remark);
            }
            (file.property(tag)?, text)
        }
        _ if BOOLEAN_TAGS.contains(&tag) => (file.property(tag)?, file.boolean(value.boolean()?)),
        _ => {
            let remark = format!(
                "`{tag}` is no tag of OBO 1.4 for this kind of stanza, so its value is kept as text under oboInOwl:{tag}"
            );
            file.remarks.add(clause, remark);
            (file.property(tag)?, file.text_or_boolean(&value.plain_text()))
        }
    };
    annotations.extend(file.end_of_line(value)?);
    file.axioms.annotate(subject, property, object, annotations);
    Ok(())
}

/// Reads the scope and the type that may follow a synonym's text, and returns the synonym's
/// property. A type is added to the `annotations`.
fn synonym_kind(
    file: &mut Translation,
    clause: &Clause<'_>,
    value: &mut Value<'_>,
    annotations: &mut Annotations,
) -> Part<Id> {
    let scope = match clause.tag.strip_suffix("_synonym") {
        Some(scope) => scope.to_uppercase().into(),
        None => value.word_before_list()?.unwrap_or("RELATED".into()),
    };
    let synonym_type = value.word_before_list()?;
    let Some(property) = synonym_property(&scope) else {
        let lone_type = file.iri(&scope)?;
        if synonym_type.is_some() || !file.synonym_types.contains(&lone_type) {
            return Err(format!(
                "its scope must be EXACT, NARROW, BROAD or RELATED, not `{scope}`"
            ));
        }
        let remark = "a synonym has a type but no scope, so the type becomes its property, as in OWL API; put a scope such as EXACT before the type to make it a synonym";
        file.remarks.add(clause, remark);
        return Ok(lone_type);
    };
    if let Some(synonym_type) = synonym_type {
        annotations.push((file.axioms.obo_in_owl("hasSynonymType"), file.iri(&synonym_type)?));
    }
    Ok(property)
}

fn xref_list(
    file: &mut Translation,
    clause: &Clause<'_>,
    value: &mut Value<'_>,
) -> Part<Annotations> {
    let mut annotations = Vec::new();
    for xref in value.xref_list()? {
        if xref.description.is_some() {
            file.remarks.add(clause, "the description of an xref in a list is left out");
        }
        if xref.has_qualifiers {
            file.remarks.add(clause, "the qualifiers of an xref in a list are left out");
        }
        annotations.push((file.property("xref")?, file.axioms.string(&xref.id)));
    }
    Ok(annotations)
}

/// States that the entity with an old id is deprecated, because it was merged into `successor`.
fn merge(file: &mut Translation, old_id: &str, successor: Id, entity: Entity) -> Part<()> {
    let old = file.iri(old_id)?;
    if old == successor {
        return Ok(());
    }
    let obsolescence_reason = file.axioms.known_iri(&[OBO, "IAO_0000231"]);
    let terms_merged = file.axioms.known_iri(&[OBO, "IAO_0000227"]);
    file.defined.push(old);
    file.axioms.declare(old, entity);
    file.axioms.annotate(old, well_known::DEPRECATED, well_known::TRUE, Vec::new());
    file.axioms.annotate(old, well_known::OBO_REPLACED_BY, successor, Vec::new());
    file.axioms.annotate(old, obsolescence_reason, terms_merged, Vec::new());
    Ok(())
}
