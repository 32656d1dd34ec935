//! Follows the links of a stored release, and notes which statements that reads.

use crate::error::Result;
use crate::rdf::{Graph, Id, Triple};
use crate::registry::RegistrySnapshot;
use crate::shacl::{Direction, Links};
use crate::store::Layer;
use std::cell::RefCell;

/// After this many look-ups and statements, loading the whole release is quicker.
const MOST_WORK: usize = 20_000;

pub struct StoredLinks<'a> {
    layers: &'a [Layer],
    /// Statements that are followed too, though they are not stored.
    added: Graph,
    reading: RefCell<Reading<'a>>,
}

struct Reading<'a> {
    snapshot: &'a mut RegistrySnapshot,
    statements: Result<Vec<Triple>>,
    work: usize,
}

impl<'a> StoredLinks<'a> {
    pub fn new(snapshot: &'a mut RegistrySnapshot, layers: &'a [Layer], added: Graph) -> Self {
        Self {
            layers,
            added,
            reading: RefCell::new(Reading { snapshot, statements: Ok(Vec::new()), work: 0 }),
        }
    }

    /// Returns the stored statements that have been followed, or `None` if there were too many to follow them all.
    pub fn statements_read(self) -> Result<Option<Graph>> {
        let Reading { statements, work, .. } = self.reading.into_inner();
        Ok((work <= MOST_WORK).then_some(statements?.into()))
    }
}

impl Links for StoredLinks<'_> {
    fn follow(&self, node: Id, property: Option<Id>, direction: Direction) -> Vec<Id> {
        let reading = &mut *self.reading.borrow_mut();
        let (Ok(read), ..=MOST_WORK) = (&mut reading.statements, reading.work) else {
            return Vec::new();
        };
        let pattern = match direction {
            Direction::Forward => [Some(node), property, None],
            Direction::Backward => [None, property, Some(node)],
        };
        let stored = match reading.snapshot.matching(self.layers, pattern) {
            Ok(stored) => stored,
            Err(error) => {
                reading.statements = Err(error);
                return Vec::new();
            }
        };
        read.extend(stored.iter());
        reading.work += 1 + stored.len();
        let fits = |triple: &Triple| {
            direction.ends_of(*triple)[0] == node
                && property.is_none_or(|property| property == triple.predicate)
        };
        stored
            .iter()
            .chain(self.added.iter().filter(fits))
            .map(|triple| direction.ends_of(triple)[1])
            .collect()
    }
}
