//! A graph as bytes, for sending it to a worker process.

use super::{Dictionary, Graph, Id, Triple};
use std::io;

/// A graph with the texts of its IRIs, blank nodes and literals. It holds the number of statements, each
/// statement as three positions among the texts, and then each text after its length. A number takes four bytes.
pub struct PackedGraph(Vec<u8>);

impl PackedGraph {
    pub fn of(dictionary: &Dictionary, graph: &Graph) -> Self {
        let mut positions = vec![None; dictionary.ids().len()];
        let mut used = Vec::new();
        let mut bytes = Vec::from((graph.len() as u32).to_le_bytes());
        for id in graph.iter().flat_map(Triple::ids) {
            let position = positions[id.index()].get_or_insert_with(|| {
                used.push(id);
                used.len() as u32 - 1
            });
            bytes.extend(position.to_le_bytes());
        }
        for key in used.into_iter().map(|id| dictionary.key(id)) {
            bytes.extend((key.len() as u32).to_le_bytes());
            bytes.extend(key.as_bytes());
        }
        Self(bytes)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// Reads a graph from its `bytes` into a dictionary.
    pub fn unpack(bytes: &[u8], dictionary: &mut Dictionary) -> io::Result<Graph> {
        Self::read(bytes, dictionary).ok_or_else(|| io::Error::other("the graph arrived damaged"))
    }

    fn read(mut bytes: &[u8], dictionary: &mut Dictionary) -> Option<Graph> {
        let count = take_number(&mut bytes)?;
        let mut positions = bytes.split_off(..count * 3 * size_of::<u32>())?;
        let mut ids: Vec<Id> = Vec::new();
        while !bytes.is_empty() {
            let length = take_number(&mut bytes)?;
            ids.push(dictionary.intern_key(str::from_utf8(bytes.split_off(..length)?).ok()?));
        }
        let mut next = || ids.get(take_number(&mut positions)?).copied();
        (0..count).map(|_| Some(Triple::new(next()?, next()?, next()?))).collect()
    }
}

fn take_number(bytes: &mut &[u8]) -> Option<usize> {
    let number = bytes.split_off(..size_of::<u32>())?;
    Some(u32::from_le_bytes(number.try_into().ok()?) as usize)
}
