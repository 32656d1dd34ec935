//! What the translation of every line needs: the file's ids, its relations, and the axioms so far.

use super::axioms::{Annotations, Axioms, Entity};
use super::ids::Ids;
use super::outline::{LineError, Outline, StanzaKind};
use super::remarks::Remarks;
use super::value::{Part, Qualifier, Value};
use crate::rdf::{Id, IdSet, OBO, OBO_IN_OWL, well_known};
use oxigraph::model::NamedNode;
use oxigraph::model::vocab::xsd;

/// One OBO file that is being translated into OWL.
pub struct Translation {
    pub ids: Ids,
    pub axioms: Axioms,
    pub remarks: Remarks,
    /// The relations with `is_metadata_tag: true`, which are annotation properties.
    metadata_relations: IdSet,
    /// The relations with `is_class_level: true`, which point to a class itself.
    class_level_relations: IdSet,
    /// The types of synonym that the header declares.
    pub synonym_types: IdSet,
    /// The header's `default-namespace`, as a literal.
    pub default_namespace: Option<Id>,
    /// The IRI of every stanza and every `alt_id` so far.
    pub defined: Vec<Id>,
}

impl Translation {
    /// Reads what decides the meaning of other lines. Relations usually come last in a file.
    pub fn new(outline: &Outline<'_>) -> Result<Self, LineError> {
        let mut remarks = Remarks::default();
        let mut translation = Self {
            ids: Ids::of(outline, &mut remarks)?,
            axioms: Axioms::default(),
            remarks,
            metadata_relations: IdSet::default(),
            class_level_relations: IdSet::default(),
            synonym_types: IdSet::default(),
            default_namespace: None,
            defined: Vec::new(),
        };
        for stanza in outline.stanzas.iter().filter(|stanza| stanza.kind == StanzaKind::Typedef) {
            let iri =
                translation.iri(&stanza.id).map_err(|cause| stanza.id_line.bad_value(cause))?;
            for clause in stanza.clauses() {
                let clause = clause?;
                let relations = match clause.tag {
                    "is_metadata_tag" => &mut translation.metadata_relations,
                    "is_class_level" => &mut translation.class_level_relations,
                    _ => continue,
                };
                if Value::new(clause.value).boolean().map_err(|cause| clause.bad_value(cause))? {
                    relations.insert(iri);
                }
            }
        }
        Ok(translation)
    }

    pub fn is_metadata(&self, relation: Id) -> bool {
        self.metadata_relations.contains(&relation)
    }

    pub fn is_class_level(&self, relation: Id) -> bool {
        self.class_level_relations.contains(&relation)
    }

    pub fn iri(&mut self, id: &str) -> Part<Id> {
        self.axioms.iri(&self.ids.parts(id))
    }

    /// Reads an id, and returns its IRI.
    pub fn next_iri(&mut self, value: &mut Value<'_>) -> Part<Id> {
        self.iri(&value.id()?)
    }

    /// Reads an id, and returns its IRI, which is used as this kind of `entity`.
    pub fn next_entity(&mut self, value: &mut Value<'_>, entity: Entity) -> Part<Id> {
        let iri = self.next_iri(value)?;
        Ok(self.axioms.mention(iri, entity))
    }

    pub fn boolean(&mut self, value: bool) -> Id {
        self.axioms.typed(&value.to_string(), xsd::BOOLEAN)
    }

    /// Returns the annotation property of a tag or of a qualifier's key, by section 5.8.
    pub fn property(&mut self, tag: &str) -> Part<Id> {
        Ok(match tag {
            "name" => well_known::LABEL,
            "comment" | "remark" => well_known::COMMENT,
            "def" => well_known::OBO_DEFINITION,
            "is_obsolete" => well_known::DEPRECATED,
            "replaced_by" => well_known::OBO_REPLACED_BY,
            "alt_id" => well_known::ALTERNATIVE_ID,
            "xref" => self.axioms.obo_in_owl("hasDbXref"),
            "subset" => self.axioms.obo_in_owl("inSubset"),
            "namespace" => self.axioms.obo_in_owl("hasOBONamespace"),
            "format-version" => self.axioms.obo_in_owl("hasOBOFormatVersion"),
            "expand_expression_to" => self.axioms.known_iri(&[OBO, "IAO_0000424"]),
            "expand_assertion_to" => self.axioms.known_iri(&[OBO, "IAO_0000425"]),
            "is_anti_symmetric" => self.axioms.known_iri(&[OBO, "IAO_0000427"]),
            _ if tag.contains(':') => self.iri(tag)?,
            _ if tag.contains(' ') => self.axioms.iri(&[OBO_IN_OWL, &tag.replace(' ', "%20")])?,
            _ => self.axioms.iri(&[OBO_IN_OWL, tag])?,
        })
    }

    /// Translates qualifiers into annotations, by section 5.7.
    pub fn annotations(&mut self, qualifiers: Vec<Qualifier<'_>>) -> Part<Annotations> {
        let mut annotations = Vec::new();
        for Qualifier { key, value, .. } in qualifiers {
            annotations.push((self.property(&key)?, self.axioms.string(&value)));
        }
        Ok(annotations)
    }

    /// Reads the rest of a line, and returns its qualifiers as annotations.
    pub fn end_of_line(&mut self, value: &mut Value<'_>) -> Part<Annotations> {
        self.annotations(value.qualifiers()?)
    }

    /// Returns the literal for the value of a tag that has no meaning of its own in OWL.
    pub fn text_or_boolean(&mut self, text: &str) -> Id {
        match text.parse() {
            Ok(value) => self.boolean(value),
            Err(_) => self.axioms.string(text),
        }
    }

    /// Reads the property and the value of a `property_value:` line.
    pub fn property_value(&mut self, value: &mut Value<'_>) -> Part<(Id, Id)> {
        let property = self.next_iri(value)?;
        let is_quoted = value.is_at('"');
        let text = if is_quoted { value.quoted()? } else { value.id()? };
        let object = if value.has_word() {
            let datatype = value.word_before_list()?.unwrap_or_default();
            if !datatype.contains(':') {
                return Err(format!(
                    "`{datatype}` is no datatype; write a text as \"the text\" xsd:string"
                ));
            }
            let datatype = NamedNode::new(self.ids.parts(&datatype).concat())
                .map_err(|error| format!("its datatype is not a valid IRI: {error}"))?;
            self.axioms.typed(&text, datatype.as_ref())
        } else if is_quoted {
            self.axioms.string(&text)
        } else {
            self.iri(&text)?
        };
        Ok((property, object))
    }
}
