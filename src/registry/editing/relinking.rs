//! Proposes to move each link from a deprecated term of another vocabulary to its only successor.

use crate::error::{ProposalRefusal, Result};
use crate::model::rewriting::Rewriting;
use crate::rdf::{Dictionary, Id, Iri, Prefixes, obo_id};
use crate::registry::core::retrying;
use crate::registry::proposals::{DetailsEdit, Proposal, WriteTarget};
use crate::registry::{Registry, links};
use crate::text::counted;
use oxigraph::model::LiteralRef;

impl Registry {
    /// Starts a proposal that makes all the clear replacements among a vocabulary's links.
    pub fn propose_replacements(&self, target: WriteTarget<'_>) -> Result<Proposal> {
        retrying(|| {
            let mut workspace = self.workspace(target)?;
            let (report, links) = links::judge(&mut workspace.snapshot, &workspace.vocabulary)?;
            let clear = report
                .links
                .iter()
                .zip(links)
                .filter_map(|(judged, link)| Some((link, judged.replacement()?)));
            let clear = Vec::from_iter(clear);
            if clear.is_empty() || workspace.vocabulary.is_group() {
                let notes = vec!["none of its own links has a clear replacement".to_owned()];
                return Err(ProposalRefusal::NoChange { notes }.into());
            }
            workspace.load(clear.iter().map(|(link, _)| link.owner))?;
            let prefixes = workspace.snapshot.prefixes();
            let dictionary = workspace.snapshot.dictionary_mut();
            let values = Vec::from_iter(clear.iter().map(|(link, successor)| {
                written_like(dictionary, &prefixes, link.statement.object, successor)
            }));
            let mut rewriting = Rewriting::of(dictionary, &workspace.overlay.state);
            for ((link, _), value) in clear.iter().zip(values) {
                rewriting.replace(dictionary, link.statement, Some(value));
            }
            workspace.overlay.state = rewriting.finish();

            let count = counted(clear.len(), "link");
            let details = DetailsEdit {
                title: Some(format!("Move {count} from deprecated terms to their successors")),
                reason: Some(
                    "The terms that were linked to have been deprecated and replaced.".to_owned(),
                ),
                ..DetailsEdit::default()
            };
            details.apply(&mut workspace.proposal, target.actor)?;
            self.save_workspace(workspace, target.actor, &format!("Moved {count} to successors."))
        })
    }
}

/// Returns a `successor` in the form of the `old` value, which is an IRI, or a text with an IRI, a CURIE or an OBO id.
fn written_like(dictionary: &mut Dictionary, prefixes: &Prefixes, old: Id, successor: &Iri) -> Id {
    let Some(old) = dictionary.literal(old).map(LiteralRef::into_owned) else {
        return dictionary.intern_iri(successor);
    };
    let prefix = old
        .value()
        .split_once(':')
        .filter(|(_, name)| !name.starts_with("//"))
        .map(|(prefix, _)| prefix);
    let curie = prefixes
        .curie(successor)
        .filter(|curie| prefix.is_some() && curie.split(':').next() == prefix);
    let id = obo_id(successor).filter(|_| !old.value().contains("://"));
    let id = id.map(|(letters, digits)| format!("{letters}:{digits}"));
    let text = id.or(curie).unwrap_or_else(|| successor.to_string());
    match old.language() {
        Some(_) => dictionary.intern_string(&text),
        None => dictionary.intern(LiteralRef::new_typed_literal(&text, old.datatype())),
    }
}
