//! Finds the other vocabularies of the registry that use a term.

use crate::error::Result;
use crate::model::{Part, View};
use crate::rdf::well_known::{ANNOTATED_TARGET, DEPRECATED, REPLACES, TRUE};
use crate::rdf::{Iri, obo_id};
use crate::registry::{RegistrySnapshot, Vocabulary};

/// Returns the name of each other vocabulary whose newest release uses any of some `terms`, with those that it uses.
pub fn of<'t>(
    snapshot: &mut RegistrySnapshot,
    own: &str,
    terms: &'t [Iri],
) -> Result<Vec<(String, Vec<&'t Iri>)>> {
    let mut users = Vec::new();
    for list in snapshot
        .vocabularies()
        .to_vec()
        .iter()
        .filter(|list| list.name() != own && !list.is_group())
    {
        let mut used = Vec::new();
        for term in terms {
            used.extend(uses(snapshot, list, term)?.then_some(term));
        }
        if !used.is_empty() {
            users.push((list.name().to_owned(), used));
        }
    }
    Ok(users)
}

/// Whether any statement of a list has a term. What its deprecated terms say does not count.
fn uses(snapshot: &mut RegistrySnapshot, list: &Vocabulary, term: &Iri) -> Result<bool> {
    let dictionary = snapshot.dictionary_mut();
    let id = dictionary.intern_iri(term);
    let mut patterns = vec![[None, None, Some(id)], [None, Some(id), None], [Some(id), None, None]];
    // OBO's cross-references are texts.
    patterns.extend(obo_id(term).map(|(letters, digits)| {
        [None, None, Some(dictionary.intern_string(&format!("{letters}:{digits}")))]
    }));
    let plain = list.layers(list.newest(), &[Part::Plain]);
    let current = list.view(list.newest(), View::Current);
    for pattern in patterns {
        for statement in snapshot
            .matching(&plain, pattern)?
            .iter()
            .filter(|statement| !matches!(statement.predicate, REPLACES | ANNOTATED_TARGET))
        {
            if snapshot
                .matching(&current, [Some(statement.subject), Some(DEPRECATED), Some(TRUE)])?
                .is_empty()
            {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
