//! Entry points for fuzzing, which read any bytes as a change file or as an OBO file.

use crate::change::{ChangeFormat, NetChange, ParsedFile, PatchTarget, in_order};
use crate::rdf::skolem::Skolems;
use crate::rdf::{self, Dictionary, Graph, Prefixes, Syntax, blank};
use crate::read::Document;
use std::path::Path;

const TARGET: &str =
    "@prefix : <urn:x:> . :a :p 1, _:x, [ :q 1 ], [ :q 1 ], [ :q 1 ; :r (1 2) ] . _:x :q _:x .";

/// Parses `bytes` as a change file called `name`, and applies it to a small graph. Panics if a
/// parser crashes, or if the result differs after it has been written and read back.
pub fn change_file(name: &str, bytes: &[u8]) {
    let file = Path::new(name);
    let dictionary = &mut Dictionary::default();
    let Ok(changes) = ParsedFile::parse(file, bytes.to_vec(), Default::default(), &mut Vec::new())
        .and_then(|read| read.changes(file, dictionary))
    else {
        return;
    };
    let Ok(changes) = in_order(dictionary, vec![changes]) else { return };
    let old = read(dictionary, "old.ttl", TARGET.as_bytes());
    let Ok(mut target) = PatchTarget::new(dictionary, &old, &[], Prefixes::default()) else {
        return;
    };
    if changes.iter().try_for_each(|change| target.apply(change)).is_err() {
        return;
    }
    let Ok(new) = target.finish() else { return };
    let prefixes = Prefixes::common_with(target.prefixes.iter());
    let _ = changes.into_iter().rev().try_for_each(|change| target.apply(&change.reversed()));

    // A blank node that names a graph keeps the label that it had in the change file. That label
    // may not be valid in TriG, so such a result is not written.
    if new.iter().any(|triple| {
        dictionary.graph_of(triple.predicate).is_some_and(|name| name.is_blank_node())
    }) {
        return;
    }
    let mut written = Vec::new();
    rdf::write(dictionary, &new, &prefixes, Syntax::TriG, &mut written).unwrap();
    assert!(read(dictionary, "new.trig", &written) == new, "{}", String::from_utf8_lossy(&written));

    for format in [ChangeFormat::RdfPatch, ChangeFormat::RdfPatchBinary] {
        let list = rdf::well_known::NIL;
        let skolems = Skolems::without_origin();
        let mut patch = Vec::new();
        let net = NetChange {
            dictionary,
            old: &old,
            new: &new,
            releases: [None; 2],
            old_prefixes: &prefixes,
            prefixes: &prefixes,
            skolems,
            list,
        };
        net.write(format, &mut patch).unwrap();
        let changes =
            ParsedFile::parse(Path::new("again"), patch, Default::default(), &mut Vec::new())
                .unwrap()
                .changes(file, dictionary)
                .unwrap();
        assert!(
            changes[0].delta.added == new.minus(&old)
                && changes[0].delta.removed == old.minus(&new)
        );
    }
}

fn read(dictionary: &mut Dictionary, name: &str, bytes: &[u8]) -> Graph {
    let document =
        Document::parse(Path::new(name), str::from_utf8(bytes).unwrap(), Default::default())
            .unwrap();
    let graph = document.import(dictionary).dataset(dictionary).unwrap();
    blank::relabel(dictionary, graph).unwrap()
}

/// Parses `bytes` as an OBO file. Panics if the reader crashes, or if the statements differ after they
/// have been written and read back.
pub fn obo_file(bytes: &[u8]) {
    let Ok(text) = str::from_utf8(bytes) else { return };
    let Ok(document) = Document::parse(Path::new("input.obo"), text, Default::default()) else {
        return;
    };
    let dictionary = &mut Dictionary::default();
    let Ok(graph) = document.import(dictionary).dataset(dictionary) else { return };
    let Ok(graph) = blank::relabel(dictionary, graph) else { return };
    let mut written = Vec::new();
    rdf::write(dictionary, &graph, &Prefixes::default(), Syntax::NTriples, &mut written).unwrap();
    assert!(read(dictionary, "new.nt", &written) == graph, "{}", String::from_utf8_lossy(&written));
}
