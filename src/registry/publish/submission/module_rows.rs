//! Reading a patch that names the module of each statement, as `release` and `dump` write them.

use crate::change::{Change, Delta, ModuleRows};
use crate::model::modules::Division;
use crate::rdf::{Dictionary, Graph, Iri, Triple};
use oxigraph::model::TermRef;
use std::collections::BTreeMap;

/// Takes the names of modules off the statements of a patch that has a `modules` header, and
/// returns what they said. The patch then changes the release as one graph. Any other change file
/// is left as it is.
pub fn take_division(dictionary: &mut Dictionary, changes: &mut [Change]) -> Division {
    let [change] = changes else { return Division::Inherited };
    let Some(rows) = change.module_rows else { return Division::Inherited };
    let mut deltas = BTreeMap::<Iri, Delta>::new();
    let removed = without_modules(dictionary, &change.delta.removed);
    for (iri, statements) in removed.by_module {
        deltas.entry(iri).or_default().removed = statements.into();
    }
    let added = without_modules(dictionary, &change.delta.added);
    for (iri, statements) in added.by_module {
        deltas.entry(iri).or_default().added = statements.into();
    }
    change.delta = Delta { removed: removed.all, added: added.all.clone() };
    Division::Patch {
        deltas: deltas.into_iter().collect(),
        added: added.all,
        replaces_all: rows == ModuleRows::All,
    }
}

/// The statements that a patch adds, or those that it removes, without their graph names.
struct Statements {
    all: Graph,
    by_module: BTreeMap<Iri, Vec<Triple>>,
}

fn without_modules(dictionary: &mut Dictionary, quads: &Graph) -> Statements {
    let mut all = Vec::new();
    let mut by_module = BTreeMap::<Iri, Vec<Triple>>::new();
    for quad in quads.iter() {
        let Some(TermRef::NamedNode(module)) = dictionary.graph_of(quad.predicate) else {
            all.push(quad);
            continue;
        };
        let module = Iri::from(module.into_owned());
        let triple = dictionary.flatten(quad);
        by_module.entry(module).or_default().push(triple);
        all.push(triple);
    }
    Statements { all: all.into(), by_module }
}
