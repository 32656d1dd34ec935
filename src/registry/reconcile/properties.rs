//! What a client can fetch about the terms that it has matched.

use super::entities::{Entities, Entity};
use super::messages::{Extension, Named, PropertyValue};
use crate::error::Result;
use crate::model::Chains;
use crate::registry::RegistrySnapshot;
use crate::registry::lookup::describe;
use crate::registry::search::{Field, fold};
use std::collections::{BTreeMap, HashSet};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Property {
    Definition,
    Status,
    Successor,
    NewestVersion,
    Iri,
    Label,
    Synonym,
    Notation,
    Broader,
}

/// Each property with its id, its name and its description.
const PROPERTIES: [(Property, &str, &str, &str); 9] = [
    (Property::Definition, "definition", "Definition", "What the term means"),
    (Property::Status, "status", "Status", "Whether the term is recommended or deprecated"),
    (
        Property::Successor,
        "successor",
        "Successor",
        "The terms in use that replace a deprecated term",
    ),
    (
        Property::NewestVersion,
        "newest_version",
        "Newest version",
        "The IRI of the term's newest version",
    ),
    (Property::Iri, "iri", "IRI", "The IRI of the term"),
    (Property::Label, "label", "Label", "The preferred label"),
    (Property::Synonym, "synonym", "Synonym", "The other labels, in every language"),
    (Property::Notation, "notation", "Notation", "The term's codes and ids"),
    (Property::Broader, "broader", "Broader", "The terms directly above it in the hierarchy"),
];

impl Property {
    pub fn all() -> impl Iterator<Item = (Self, Named)> {
        PROPERTIES.into_iter().map(|(property, id, name, description)| {
            let named = Named {
                id: id.to_owned(),
                name: name.to_owned(),
                description: Some(description.to_owned()),
            };
            (property, named)
        })
    }

    pub fn with_id(id: &str) -> std::result::Result<Self, String> {
        let ids = || PROPERTIES.map(|known| known.1).join(", ");
        // A client may name a property as SKOS does, such as `skos:broader`.
        let in_skos =
            id.strip_prefix("skos:").or(id.strip_prefix("http://www.w3.org/2004/02/skos/core#"));
        let own = match in_skos {
            Some("prefLabel") => "label",
            Some("altLabel") => "synonym",
            name => name.unwrap_or(id),
        };
        let found = PROPERTIES.iter().find(|known| known.1 == own);
        found
            .map(|known| known.0)
            .ok_or_else(|| format!("there is no property {id:?}; there are {}", ids()))
    }

    /// Whether a value of this property can be used to look a term up, when a query has no text.
    pub(super) fn names_a_term(self) -> bool {
        matches!(self, Self::Iri | Self::Label | Self::Synonym | Self::Notation)
    }
}

impl PropertyValue {
    pub(super) fn is_among(&self, wanted: &WantedValues) -> bool {
        match self {
            Self::Text { str } => wanted.folded.contains(&fold(str)),
            Self::Entity { id, name } => {
                wanted.written.contains(id) || wanted.folded.contains(&fold(name))
            }
        }
    }
}

/// The values that a reconciliation query gives for one property, to narrow the match. They are
/// kept in sets, because a query may give very many.
pub(super) struct WantedValues {
    pub first: Option<String>,
    written: HashSet<String>,
    folded: HashSet<String>,
}

impl WantedValues {
    pub fn of(texts: &[String]) -> Self {
        let trimmed = || texts.iter().map(|text| text.trim());
        Self {
            first: trimmed().next().map(str::to_owned),
            written: trimmed().map(str::to_owned).collect(),
            folded: trimmed().map(fold).collect(),
        }
    }
}

impl Entities {
    pub fn entity(&self, id: &str) -> Option<&Entity> {
        self.identified_by(id).map(|at| &self.all[at])
    }

    /// Returns an entity's values of a property. [`Property::NewestVersion`] gives no values here,
    /// because versions are not held in memory.
    pub fn values(
        &self,
        entity: &Entity,
        property: Property,
        languages: &[&str],
    ) -> Vec<PropertyValue> {
        let every = |field| {
            let texts = entity.term.iter().flat_map(|term| &term.texts);
            texts.filter(|text| text.field == field).map(|text| text.text.clone()).collect()
        };
        let linked = |positions: &[usize]| {
            let others = positions.iter().map(|&at| &self.all[at]);
            others
                .map(|other| PropertyValue::Entity {
                    id: other.iri.to_string(),
                    name: other.name(languages),
                })
                .collect()
        };
        let texts = match property {
            Property::Successor => return linked(&entity.successors),
            Property::Broader => return linked(&entity.parents),
            Property::Status if entity.is_deprecated => vec!["deprecated".to_owned()],
            Property::Status => {
                Vec::from_iter(entity.term.as_ref().map(|_| "recommended".to_owned()))
            }
            Property::Definition => Vec::from_iter(entity.text(Field::Definition, languages)),
            Property::Label => Vec::from_iter(entity.text(Field::Label, languages)),
            Property::Iri => vec![entity.iri.to_string()],
            Property::Synonym => every(Field::OtherLabel),
            Property::Notation => every(Field::Notation),
            Property::NewestVersion => Vec::new(),
        };
        texts.into_iter().map(|str| PropertyValue::Text { str }).collect()
    }

    /// Returns the values of some `properties` for each of the terms that `ids` identify. The
    /// Reconciliation Service API calls this data extension. An id that names no term has no
    /// values.
    pub fn extend(
        &self,
        snapshot: &mut RegistrySnapshot,
        ids: &[String],
        properties: &[Property],
        languages: &[&str],
    ) -> Result<Extension> {
        let mut wanted: Vec<(Property, Named)> = Vec::new();
        for &property in properties {
            if wanted.iter().all(|known| known.0 != property) {
                wanted.extend(Property::all().find(|known| known.0 == property));
            }
        }
        let mut rows = BTreeMap::new();
        for id in ids {
            let entity = self.entity(id);
            let mut row = BTreeMap::new();
            for (property, named) in &wanted {
                let values = match (entity, property) {
                    (None, _) => Vec::new(),
                    (Some(entity), Property::NewestVersion) => {
                        Vec::from_iter(self.newest_version(snapshot, entity)?)
                    }
                    (Some(entity), _) => self.values(entity, *property, languages),
                };
                row.insert(named.id.clone(), values);
            }
            rows.insert(id.clone(), row);
        }
        let meta = wanted.into_iter().map(|(_, named)| Named { description: None, ..named });
        Ok(Extension { meta: meta.collect(), rows })
    }

    fn newest_version(
        &self,
        snapshot: &mut RegistrySnapshot,
        entity: &Entity,
    ) -> Result<Option<PropertyValue>> {
        let Some(term) = &entity.term else { return Ok(None) };
        let described =
            describe::term(snapshot, &term.vocabulary, term.vocabulary.at(self.day)?, &term.name)?;
        let chains = Chains::read(snapshot.dictionary(), &described.graph);
        let newest = chains.of(described.subject).last();
        Ok(newest.map(|version| PropertyValue::Text {
            str: snapshot.dictionary().text(version.iri).to_owned(),
        }))
    }
}
