//! Well-known IRIs, such as `rdf:type`, that have the same [`Id`] in every dictionary, so that code
//! can match on them.

use super::Id;

macro_rules! well_known {
    ($($prefix:literal { $($name:ident = $local:literal),* $(,)? })*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($($name,)*)* }
        $($(pub const $name: Id = Id::at(Position::$name as u32);)*)*
        /// The text under which a dictionary stores each well-known IRI, such as `rdf:type`, in the
        /// order of their ids.
        pub(super) const KEYS: &[&str] = &[$($(concat!($prefix, $local),)*)*];
    };
}

well_known! {
    "<http://www.w3.org/1999/02/22-rdf-syntax-ns#" {
        TYPE = "type", FIRST = "first", REST = "rest", NIL = "nil", STATEMENT = "Statement",
        SUBJECT = "subject", PREDICATE = "predicate", OBJECT = "object", VALUE = "value",
    }
    "<http://www.w3.org/2000/01/rdf-schema#" {
        LABEL = "label", COMMENT = "comment", IS_DEFINED_BY = "isDefinedBy",
        SUB_CLASS_OF = "subClassOf", SUB_PROPERTY_OF = "subPropertyOf", DOMAIN = "domain", RANGE = "range",
        RDFS_CLASS = "Class", DATATYPE = "Datatype",
    }
    "<http://www.w3.org/2002/07/owl#" {
        DEPRECATED = "deprecated", DEPRECATED_CLASS = "DeprecatedClass",
        DEPRECATED_PROPERTY = "DeprecatedProperty", AXIOM = "Axiom",
        ANNOTATED_SOURCE = "annotatedSource", ONTOLOGY = "Ontology",
        VERSION_IRI = "versionIRI", PRIOR_VERSION = "priorVersion",
        ANNOTATED_PROPERTY = "annotatedProperty", ANNOTATED_TARGET = "annotatedTarget",
        VERSION_INFO = "versionInfo", IMPORTS = "imports", UNION_OF = "unionOf",
        CLASS = "Class", ANNOTATION_PROPERTY = "AnnotationProperty", DISJOINT_WITH = "disjointWith",
        EQUIVALENT_CLASS = "equivalentClass",
    }
    "<http://www.w3.org/2004/02/skos/core#" {
        PREF_LABEL = "prefLabel", DEFINITION = "definition", BROADER = "broader",
        NARROWER = "narrower", CONCEPT_SCHEME = "ConceptScheme", CONCEPT = "Concept",
        ALT_LABEL = "altLabel", HIDDEN_LABEL = "hiddenLabel", NOTATION = "notation",
        NOTE = "note", CHANGE_NOTE = "changeNote", EDITORIAL_NOTE = "editorialNote",
        EXAMPLE = "example", HISTORY_NOTE = "historyNote", SCOPE_NOTE = "scopeNote",
        IN_SCHEME = "inScheme", TOP_CONCEPT_OF = "topConceptOf", RELATED = "related",
        COLLECTION = "Collection", ORDERED_COLLECTION = "OrderedCollection", MEMBER = "member",
        MEMBER_LIST = "memberList", HAS_TOP_CONCEPT = "hasTopConcept", BROADER_TRANSITIVE = "broaderTransitive",
    }
    "<http://www.w3.org/2008/05/skos-xl#" {
        XL_PREF_LABEL = "prefLabel", XL_ALT_LABEL = "altLabel", XL_HIDDEN_LABEL = "hiddenLabel",
        XL_LABEL = "Label", LITERAL_FORM = "literalForm",
    }
    "<http://purl.org/dc/terms/" {
        CREATED = "created", MODIFIED = "modified", ISSUED = "issued", HAS_VERSION = "hasVersion",
        IS_VERSION_OF = "isVersionOf", REPLACES = "replaces", IS_REPLACED_BY = "isReplacedBy",
        HAS_PART = "hasPart", IS_PART_OF = "isPartOf", TITLE = "title", DESCRIPTION = "description",
        ALTERNATIVE = "alternative", STANDARD = "Standard",
    }
    "<http://purl.org/dc/elements/1.1/" { DC_TITLE = "title", DC_DESCRIPTION = "description" }
    "<http://rs.tdwg.org/dwc/terms/attributes/" { STATUS = "status", TERM_LIST = "TermList", TDWG_VOCABULARY = "Vocabulary" }
    "<http://www.w3.org/2003/06/sw-vocab-status/ns#" { TERM_STATUS = "term_status" }
    "<http://schema.org/" {
        SUPERSEDED_BY_HTTP = "supersededBy", DOMAIN_INCLUDES_HTTP = "domainIncludes",
        RANGE_INCLUDES_HTTP = "rangeIncludes", NAME_HTTP = "name",
        ALTERNATE_NAME_HTTP = "alternateName", DESCRIPTION_HTTP = "description",
    }
    "<https://schema.org/" {
        SUPERSEDED_BY_HTTPS = "supersededBy", DOMAIN_INCLUDES_HTTPS = "domainIncludes",
        RANGE_INCLUDES_HTTPS = "rangeIncludes", NAME_HTTPS = "name",
        ALTERNATE_NAME_HTTPS = "alternateName", DESCRIPTION_HTTPS = "description",
    }
    "<http://www.konig.io/ns/kcs/" {
        KONIG_ADD = "add", KONIG_REMOVE = "remove", KONIG_REFERENCE = "reference", KONIG_TRACE = "trace",
    }
    "<http://purl.obolibrary.org/obo/" {
        OBO_REPLACED_BY = "IAO_0100001", OBO_DEFINITION = "IAO_0000115",
        OBO_ELUCIDATION = "IAO_0000600", OBO_PREFERRED_TERM = "IAO_0000111",
        OBO_ALTERNATIVE_TERM = "IAO_0000118", OBO_DATE = "date",
    }
    "<http://www.geneontology.org/formats/oboInOwl#" {
        HAS_DEFINITION = "hasDefinition", HAS_SYNONYM = "hasSynonym",
        EXACT_SYNONYM = "hasExactSynonym", NARROW_SYNONYM = "hasNarrowSynonym",
        BROAD_SYNONYM = "hasBroadSynonym", RELATED_SYNONYM = "hasRelatedSynonym",
        OBO_IN_OWL_REPLACED_BY = "replacedBy", CONSIDER = "consider",
        ALTERNATIVE_ID = "hasAlternativeId", OBO_ID = "id", OBO_IN_OWL_DATE = "date",
    }
    "<http://purl.org/vocab/vann/" {
        PREFERRED_NAMESPACE = "preferredNamespaceUri", PREFERRED_PREFIX = "preferredNamespacePrefix",
    }
    "<http://purl.org/vocab/changeset/schema#" {
        CHANGE_SET = "ChangeSet", SUBJECT_OF_CHANGE = "subjectOfChange",
        CREATED_DATE = "createdDate", CREATOR_NAME = "creatorName", CHANGE_REASON = "changeReason",
        PRECEDING_CHANGE_SET = "precedingChangeSet", ADDITION = "addition", REMOVAL = "removal",
    }
    "^http://www.w3.org/2001/XMLSchema#boolean " { TRUE = "true" }
    "\"" {
        STATUS_RECOMMENDED = "recommended", STATUS_SUPERSEDED = "superseded",
        STATUS_DEPRECATED = "deprecated",
    }
    "<http://www.w3.org/2002/07/owl#" { INTERSECTION_OF = "intersectionOf" }
    "<http://rs.tdwg.org/dwc/terms/attributes/" { ORGANIZED_IN_CLASS = "organizedInClass" }
    "<http://www.w3.org/2004/02/skos/core#" {
        EXACT_MATCH = "exactMatch", CLOSE_MATCH = "closeMatch", BROAD_MATCH = "broadMatch",
        NARROW_MATCH = "narrowMatch", RELATED_MATCH = "relatedMatch",
    }
    "<http://purl.obolibrary.org/obo/" { DEPRECATE_ON = "IAO_0006012" }
}

/// Whether a property of an axiom only gives its type or says which statement it annotates. The
/// axiom's other properties are the annotations themselves.
pub fn frames_an_axiom(property: Id) -> bool {
    matches!(property, TYPE | ANNOTATED_SOURCE | ANNOTATED_PROPERTY | ANNOTATED_TARGET)
}
