//! What becomes of a vocabulary's terms when its namespace moves.

use super::Scope;
use crate::rdf::{Dictionary, Graph, Triple, well_known};

/// Returns the statements that retire the `old` vocabulary's last release in favour of the `new`
/// one's first. They deprecate each term in use, and name as its successor the new term of the same
/// name, if there is one.
pub fn retirements(
    dictionary: &Dictionary,
    (old, last): (&Scope<'_>, &Graph),
    (new, first): (&Scope<'_>, &Graph),
) -> Graph {
    let new_terms = new.inventory(dictionary, first);
    let mut statements = Vec::new();
    for term in old.inventory(dictionary, last).terms {
        if old.is_deprecated(dictionary, last.about(term)) {
            continue;
        }
        statements.push(Triple::new(term, well_known::DEPRECATED, well_known::TRUE));
        let name = old.settings.namespace.name_of(dictionary.text(term)).unwrap_or_default();
        let namesake = dictionary
            .find_iri(&new.settings.namespace.term(name))
            .filter(|&id| new_terms.is_term(id));
        statements.extend(namesake.map(|id| Triple::new(term, well_known::IS_REPLACED_BY, id)));
    }
    statements.into()
}
