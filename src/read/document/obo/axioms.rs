//! Writes OWL axioms as the RDF statements of a document, by OWL 2's mapping to RDF.

use super::value::Part;
use crate::rdf::{Id, OBO, OBO_IN_OWL, OWL, Triple, well_known};
use crate::read::document::Document;
use oxigraph::model::{LiteralRef, NamedNodeRef};
use rustc_hash::FxHashSet;

/// The labels that OBO tools give to the annotation properties which a file uses.
const USUAL_LABELS: [(&str, &str, &str); 23] = [
    (OBO, "IAO_0000115", "definition"),
    (OBO, "IAO_0000424", "expand expression to"),
    (OBO, "IAO_0000425", "expand assertion to"),
    (OBO, "IAO_0000427", "antisymmetric property"),
    (OBO, "IAO_0100001", "term replaced by"),
    (OBO_IN_OWL, "SubsetProperty", "subset_property"),
    (OBO_IN_OWL, "SynonymTypeProperty", "synonym_type_property"),
    (OBO_IN_OWL, "consider", "consider"),
    (OBO_IN_OWL, "created_by", "created by"),
    (OBO_IN_OWL, "creation_date", "creation date"),
    (OBO_IN_OWL, "hasAlternativeId", "has_alternative_id"),
    (OBO_IN_OWL, "hasBroadSynonym", "has_broad_synonym"),
    (OBO_IN_OWL, "hasDbXref", "database_cross_reference"),
    (OBO_IN_OWL, "hasExactSynonym", "has_exact_synonym"),
    (OBO_IN_OWL, "hasNarrowSynonym", "has_narrow_synonym"),
    (OBO_IN_OWL, "hasOBOFormatVersion", "has_obo_format_version"),
    (OBO_IN_OWL, "hasOBONamespace", "has_obo_namespace"),
    (OBO_IN_OWL, "hasRelatedSynonym", "has_related_synonym"),
    (OBO_IN_OWL, "hasScope", "has_scope"),
    (OBO_IN_OWL, "hasSynonymType", "has_synonym_type"),
    (OBO_IN_OWL, "id", "id"),
    (OBO_IN_OWL, "inSubset", "in_subset"),
    (OBO_IN_OWL, "shorthand", "shorthand"),
];

/// The subject or the object of an axiom.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    /// An IRI or a literal.
    Given(Id),
    /// A blank node with these properties and values, such as a restriction.
    Blank(Vec<(Id, Node)>),
    List(Vec<Node>),
}

impl From<Id> for Node {
    fn from(id: Id) -> Self {
        Self::Given(id)
    }
}

/// The properties and values that are said of an axiom.
pub type Annotations = Vec<(Id, Id)>;

/// What OWL takes an IRI for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Entity {
    Class,
    ObjectProperty,
    AnnotationProperty,
    Individual,
}

/// The document that an OBO file becomes, as far as it has been written.
#[derive(Default)]
pub struct Axioms {
    document: Document,
    /// The axioms of the current stanza that have blank nodes. One that is stated twice must not
    /// get a second set of those.
    written: FxHashSet<(Node, Id, Node, Annotations)>,
    /// The entities that the axioms mention. They are declared at the end.
    mentioned: FxHashSet<(Id, Entity)>,
    key: String,
}

impl Axioms {
    pub fn document(&mut self) -> &mut Document {
        &mut self.document
    }

    /// Returns the IRI that some pieces of text make up, which are known to be valid.
    pub fn known_iri(&mut self, pieces: &[&str]) -> Id {
        self.key.clear();
        self.key.push('<');
        self.key.extend(pieces.iter().copied());
        self.document.dictionary.intern_key(&self.key)
    }

    /// Returns the IRI that some pieces of the file's text make up. Fails if it is not valid.
    pub fn iri(&mut self, pieces: &[&str]) -> Part<Id> {
        let known = self.document.dictionary.ids().len();
        let id = self.known_iri(pieces);
        let iri = &self.key[1..];
        if id.index() >= known
            && let Err(error) = NamedNodeRef::new(iri)
        {
            return Err(format!("<{iri}> is not a valid IRI: {error}"));
        }
        Ok(id)
    }

    pub fn owl(&mut self, name: &str) -> Id {
        self.known_iri(&[OWL, name])
    }

    pub fn obo_in_owl(&mut self, name: &str) -> Id {
        self.known_iri(&[OBO_IN_OWL, name])
    }

    pub fn string(&mut self, text: &str) -> Id {
        self.document.dictionary.intern_string(text)
    }

    pub fn typed(&mut self, text: &str, datatype: NamedNodeRef<'_>) -> Id {
        self.document.dictionary.intern(LiteralRef::new_typed_literal(text, datatype))
    }

    pub fn mention(&mut self, iri: Id, entity: Entity) -> Id {
        self.mentioned.insert((iri, entity));
        iri
    }

    pub fn declare(&mut self, iri: Id, entity: Entity) {
        let class = match entity {
            Entity::Class => well_known::CLASS,
            Entity::ObjectProperty => self.owl("ObjectProperty"),
            Entity::AnnotationProperty => well_known::ANNOTATION_PROPERTY,
            Entity::Individual => self.owl("NamedIndividual"),
        };
        self.state(iri, well_known::TYPE, class);
    }

    pub fn state(&mut self, subject: Id, predicate: Id, object: Id) {
        self.document.push(Triple::new(subject, predicate, object), None);
    }

    /// Writes an annotation assertion.
    pub fn annotate(&mut self, subject: Id, property: Id, value: Id, annotations: Annotations) {
        self.mention(property, Entity::AnnotationProperty);
        self.add(subject, property, value, annotations);
    }

    /// Writes an axiom, and an `owl:Axiom` for its annotations if it has any.
    pub fn add(
        &mut self,
        subject: impl Into<Node>,
        predicate: Id,
        object: impl Into<Node>,
        mut annotations: Annotations,
    ) {
        annotations.sort_unstable();
        annotations.dedup();
        let axiom = (subject.into(), predicate, object.into(), annotations);
        let (subject, _, object, annotations) = &axiom;
        if let (Node::Given(subject), Node::Given(object), []) = (subject, object, &annotations[..])
        {
            return self.state(*subject, predicate, *object);
        }
        if self.written.contains(&axiom) {
            return;
        }
        let subject = self.write(subject);
        let object = self.write(object);
        self.state(subject, predicate, object);
        if !annotations.is_empty() {
            let node = self.document.dictionary.fresh_blank();
            self.state(node, well_known::TYPE, well_known::AXIOM);
            self.state(node, well_known::ANNOTATED_SOURCE, subject);
            self.state(node, well_known::ANNOTATED_PROPERTY, predicate);
            self.state(node, well_known::ANNOTATED_TARGET, object);
            for &(property, value) in annotations {
                self.mention(property, Entity::AnnotationProperty);
                self.state(node, property, value);
            }
        }
        self.written.insert(axiom);
    }

    fn write(&mut self, node: &Node) -> Id {
        match node {
            Node::Given(id) => *id,
            Node::Blank(properties) => {
                let blank = self.document.dictionary.fresh_blank();
                for (property, value) in properties {
                    let value = self.write(value);
                    self.state(blank, *property, value);
                }
                blank
            }
            Node::List(members) => {
                let mut rest = well_known::NIL;
                for member in members.iter().rev() {
                    let cell = self.document.dictionary.fresh_blank();
                    let first = self.write(member);
                    self.state(cell, well_known::FIRST, first);
                    self.state(cell, well_known::REST, rest);
                    rest = cell;
                }
                rest
            }
        }
    }

    pub fn end_stanza(&mut self) {
        // Clearing takes time for all the room that the set has, so a large one is dropped.
        if self.written.capacity() > 256 {
            self.written = FxHashSet::default();
        }
        self.written.clear();
    }

    /// Declares the entities that are mentioned, and returns the document. `defined` has the IRI of
    /// every stanza and every `alt_id`.
    pub fn finish(mut self, defined: &[Id]) -> Document {
        self.label_usual_properties();
        // A mistyped id would become a term if it were declared. So in the file's own id spaces,
        // such as `…/PATO_`, only a stanza declares a class or an individual.
        let dictionary = &self.document.dictionary;
        let id_space =
            |iri| dictionary.text(iri).trim_end_matches(|c| !matches!(c, '_' | '/' | '#'));
        let own_spaces: FxHashSet<&str> = defined.iter().map(|&iri| id_space(iri)).collect();
        let defined: FxHashSet<Id> = defined.iter().copied().collect();
        let mut mentioned = std::mem::take(&mut self.mentioned);
        mentioned.retain(|&(iri, entity)| {
            matches!(entity, Entity::ObjectProperty | Entity::AnnotationProperty)
                || defined.contains(&iri)
                || !own_spaces.contains(id_space(iri))
        });
        for (iri, entity) in mentioned {
            self.declare(iri, entity);
        }
        self.document
    }

    fn label_usual_properties(&mut self) {
        let triples = self.document.quads.iter().map(|(triple, _)| triple);
        let labels = triples.filter(|triple| triple.predicate == well_known::LABEL);
        let labelled: FxHashSet<Id> = labels.map(|triple| triple.subject).collect();
        for (namespace, name, label) in USUAL_LABELS {
            let property = self.known_iri(&[namespace, name]);
            let is_used = self.mentioned.contains(&(property, Entity::AnnotationProperty));
            if is_used && !labelled.contains(&property) {
                let label = self.string(label);
                self.state(property, well_known::LABEL, label);
            }
        }
    }
}
