//! Finds when a release's links were made.

use crate::date::Date;
use crate::error::Result;
use crate::model::{Contents, Part};
use crate::rdf::{Graph, Id, IdMap, Triple};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::store::Layer;
use std::collections::hash_map::Entry;

/// What a release must have to have a link.
#[derive(Clone, Copy)]
pub enum LinkTrace {
    Statement(Triple),
    /// A target in an expression, which is the value of an owner's property. The `statement` that names the
    /// target is another one whenever any part of the expression has changed.
    InExpression {
        owner: Id,
        property: Id,
        statement: Triple,
    },
    AnyUseOf(Id),
    /// A target at either end of any statement with a property.
    AnyMentionOf(Id, Id),
}

impl LinkTrace {
    fn predicate(self) -> Id {
        match self {
            Self::Statement(statement) | Self::InExpression { statement, .. } => {
                statement.predicate
            }
            Self::AnyUseOf(property) | Self::AnyMentionOf(_, property) => property,
        }
    }

    /// Finds the link in the `plain` view of a release. `same` has that release's statements with the link's predicate.
    fn find(
        self,
        snapshot: &mut RegistrySnapshot,
        plain: &[Layer],
        same: &Graph,
    ) -> Result<Option<Self>> {
        Ok(match self {
            Self::AnyMentionOf(target, _) => same
                .iter()
                .any(|statement| [statement.subject, statement.object].contains(&target))
                .then_some(self),
            Self::AnyUseOf(_) => (!same.is_empty()).then_some(self),
            Self::Statement(statement) | Self::InExpression { statement, .. }
                if same.contains(statement) =>
            {
                Some(self)
            }
            Self::Statement(_) => None,
            Self::InExpression { owner, property, statement } => {
                let description = Graph::from(snapshot.description(plain, owner)?);
                let dictionary = snapshot.dictionary();
                let values =
                    description.about(owner).iter().filter(|top| top.predicate == property);
                let expressions =
                    Contents::of(dictionary, &description).reach(dictionary, values.collect(), &[]);
                let older = expressions.iter().find(|older| older.object == statement.object);
                older.map(|statement| Self::InExpression { owner, property, statement })
            }
        })
    }
}

/// Returns for each of some `links` of a release the day since which every release has had it.
pub fn first_days(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    release: &Release,
    links: Vec<LinkTrace>,
) -> Result<Vec<Date>> {
    let mut days = vec![release.date; links.len()];
    let mut remaining = Vec::from_iter(links.into_iter().enumerate());
    for earlier in list.until(Some(release.date)).iter().rev().skip(1) {
        let plain = list.layers(earlier, &[Part::Plain]);
        let mut by_predicate = IdMap::default();
        for (position, link) in std::mem::take(&mut remaining) {
            let same = match by_predicate.entry(link.predicate()) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => {
                    entry.insert(snapshot.matching(&plain, [None, Some(link.predicate()), None])?)
                }
            };
            if let Some(older) = link.find(snapshot, &plain, same)? {
                days[position] = earlier.date;
                remaining.push((position, older));
            }
        }
    }
    Ok(days)
}
