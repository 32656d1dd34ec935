//! Writes a log, which is a series of patches that follow each other, as one document.

use super::{ChangeFormat, Delta, patch, turtle_patch};
use crate::rdf::skolem::Skolems;
use crate::rdf::{Dictionary, Iri, Prefixes};
use std::io::{self, Write};

/// The formats in which a log can be written, in order of preference.
pub const PATCH_FORMATS: [ChangeFormat; 3] =
    [ChangeFormat::RdfPatch, ChangeFormat::TurtlePatch, ChangeFormat::RdfPatchBinary];

pub struct LoggedPatch {
    /// The IRI of the dataset version, or of the graph's revision, that results from the patch.
    pub id: Iri,
    pub previous: Option<Iri>,
    pub delta: Delta,
}

/// Writes the patches one after another, with blank nodes as skolem IRIs. TurtlePatch has no
/// headers, so in that format a comment gives the IRI that each patch leads to.
pub fn write(
    dictionary: &mut Dictionary,
    skolems: &Skolems,
    entries: &[LoggedPatch],
    format: ChangeFormat,
    out: &mut dyn Write,
) -> io::Result<()> {
    let prefixes = &Prefixes::default();
    for (at, LoggedPatch { id, previous, delta }) in entries.iter().enumerate() {
        if format == ChangeFormat::TurtlePatch {
            writeln!(out, "{}# <{id}>", if at > 0 { ";\n" } else { "" })?;
            turtle_patch::write(dictionary, prefixes, skolems, delta, out)?;
            continue;
        }
        let delta = delta.renamed(|id| skolems.name(dictionary, id));
        let uuid = |iri: &Iri| patch::ids::of_resource(iri.rsplit('/').next().unwrap_or(iri));
        let id = uuid(id);
        let previous = previous.as_ref().map(uuid);
        let items = patch::items(dictionary, Some(&id), previous.as_deref(), prefixes, &delta);
        match format {
            ChangeFormat::RdfPatchBinary => patch::binary::write(&items, out)?,
            _ => patch::text::write(&items, out)?,
        }
    }
    Ok(())
}
