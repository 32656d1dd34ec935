//! The kinds of terms that the top of a hierarchy sets apart, and the places that it finds for terms that
//! name no parent.

use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id, IdSet};

/// The kinds, in the order in which a page shows them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum TermKind {
    Classes,
    Concepts,
    Collections,
    Properties,
    Instances,
    Others,
    Deprecated,
}

impl TermKind {
    pub const ALL: [Self; 7] = [
        Self::Classes,
        Self::Concepts,
        Self::Collections,
        Self::Properties,
        Self::Instances,
        Self::Others,
        Self::Deprecated,
    ];
    pub const NAMES: [&str; 7] =
        ["classes", "concepts", "collections", "properties", "instances", "others", "deprecated"];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// Whether the terms in use are of more than one of these distinct `kinds`.
    pub fn are_set_apart(kinds: impl Iterator<Item = Self>) -> bool {
        kinds.filter(|&kind| kind != Self::Deprecated).count() > 1
    }

    /// Returns what a term is by its statements in `graph`, whether it is deprecated or not.
    pub fn of(dictionary: &Dictionary, graph: &Graph, term: Id) -> Self {
        let about = graph.about(term);
        let has_type = |classes: &[Id]| about.objects(TYPE).any(|class| classes.contains(&class));
        let has_any =
            |properties: &[Id]| properties.iter().any(|&property| about.object(property).is_some());
        let is_a_kind_of_property = |class: Id| {
            let iri = dictionary.text(class);
            iri.starts_with("http://www.w3.org/") && iri.ends_with("Property")
        };
        if has_type(&[CLASS, RDFS_CLASS, DATATYPE, DEPRECATED_CLASS]) || has_any(&[SUB_CLASS_OF]) {
            Self::Classes
        } else if about.objects(TYPE).any(is_a_kind_of_property) || has_any(&[SUB_PROPERTY_OF]) {
            Self::Properties
        } else if has_type(&[COLLECTION, ORDERED_COLLECTION]) {
            Self::Collections
        } else if has_type(&[CONCEPT]) || has_any(&[BROADER, NARROWER, IN_SCHEME, TOP_CONCEPT_OF]) {
            Self::Concepts
        } else if has_any(&[TYPE]) && !has_type(&[CONCEPT_SCHEME, ONTOLOGY]) {
            Self::Instances
        } else {
            Self::Others
        }
    }
}

/// Returns what a term of this `kind` stands under if it names no parent. A class stands under its genus, as
/// "sleet" does under "precipitation" if it is defined as precipitation made of ice. A property stands under
/// the class that it is organized in, and an instance under its class. Only classes among these count.
pub fn classes_above(graph: &Graph, term: Id, kind: TermKind) -> Vec<Id> {
    let about = graph.about(term);
    let mut classes = Vec::new();
    match kind {
        TermKind::Classes => {
            let expressions = about.objects(EQUIVALENT_CLASS).chain(about.objects(SUB_CLASS_OF));
            for mut cell in expressions.filter_map(|node| graph.about(node).object(INTERSECTION_OF))
            {
                let mut seen = IdSet::default();
                while seen.insert(cell) {
                    classes.extend(graph.about(cell).object(FIRST));
                    cell = graph.about(cell).object(REST).unwrap_or(cell);
                }
            }
        }
        TermKind::Properties => classes.extend(about.objects(ORGANIZED_IN_CLASS)),
        TermKind::Instances => classes.extend(about.objects(TYPE)),
        _ => {}
    }
    classes.retain(|&class| class != term);
    classes
}
