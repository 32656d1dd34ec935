//! What becomes of a vocabulary's terms when its namespace moves.

use super::ScopedRelease;
use crate::rdf::{Dictionary, Graph, Triple, well_known};

/// Returns the statements that retire a vocabulary whose namespace has moved. `old` is its last
/// release, and `new` is the first release of the vocabulary that succeeds it. The statements
/// deprecate each old term that is in use. If the new vocabulary has a term of the same name, they
/// make that term its successor.
pub fn retirements(
    dictionary: &Dictionary,
    old: ScopedRelease<'_>,
    new: ScopedRelease<'_>,
) -> Graph {
    let old_terms = old.scope.inventory(dictionary, old.plain);
    let new_terms = new.scope.inventory(dictionary, new.plain);
    let mut statements = Vec::new();
    for term in old_terms.terms {
        if old.scope.is_deprecated(dictionary, old.plain.about(term)) {
            continue;
        }
        statements.push(Triple::new(term, well_known::DEPRECATED, well_known::TRUE));
        let name = old.scope.settings.namespace.name_of(dictionary.text(term)).unwrap_or_default();
        if let Some(namesake) = dictionary.find_iri(&new.scope.settings.namespace.term(name))
            && new_terms.is_term(namesake)
        {
            statements.push(Triple::new(term, well_known::IS_REPLACED_BY, namesake));
        }
    }
    statements.into()
}
