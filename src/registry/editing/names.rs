//! Checks the name that someone types for a new term.

use super::TermEditor;
use crate::error::Result;
use crate::rdf::{Id, Iri};
use crate::registry::Registry;
use crate::registry::proposals::{self, WriteTarget};
use crate::sheet::suggested_name;
use crate::text::some_of;

impl Registry {
    /// Returns why a name cannot be given to a new term, or else any reasons to think twice about it.
    pub fn check_name(&self, target: WriteTarget<'_>, name: &str) -> Result<Vec<String>> {
        let mut editor = TermEditor::open(self, target)?;
        match editor.new_term(name)? {
            Ok(_) => editor.doubts_about_name(name),
            Err(problem) => Ok(vec![problem]),
        }
    }
}

impl TermEditor<'_> {
    /// Returns the id for a new term of this name, or a message that says why the name cannot be
    /// used.
    pub(super) fn new_term(&mut self, name: &str) -> Result<std::result::Result<Id, String>> {
        let settings = self.vocabulary.settings();
        let iri = settings.namespace.term(name);
        let is_plain = name.starts_with(char::is_alphanumeric)
            && name.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
        if !is_plain || iri.parse::<Iri>().is_err() {
            let example = Some(suggested_name(name))
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| "wingLength".to_owned());
            return Ok(Err(format!(
                "A name becomes part of the term's address, so it has only letters, digits, - and _, and no spaces. Write it like “{example}”."
            )));
        }
        if settings.looks_like_a_version(&iri) || iri == settings.iri {
            return Ok(Err("The registry needs that address for a version or for the list. Choose another name.".to_owned()));
        }
        let term = self.intern(&iri);
        Ok(if !self.exists(term)? {
            Ok(term)
        } else if self.workspace.is_released(term) {
            Err(format!("There is already a term named “{name}”. Choose another name."))
        } else {
            Err(format!(
                "This proposal already adds a term named “{name}”. Choose another name, or edit that term from the proposal's page."
            ))
        })
    }

    /// Returns a remark if another proposal adds a term of this name, or if a term's name differs from it
    /// only in case.
    pub(super) fn doubts_about_name(&self, name: &str) -> Result<Vec<String>> {
        let snapshot = &self.workspace.snapshot;
        let folded = name.to_lowercase();
        let mut similar = self.habits.names_in_any_case(&folded).to_vec();
        let mut doubts = Vec::new();
        for (iri, id) in snapshot.records().pending_terms(self.vocabulary.name())? {
            let proposed = self.vocabulary.name_in_words(&iri);
            if proposed == name && id != self.workspace.proposal.id {
                let other = proposals::find(snapshot, self.vocabulary.name(), id)?;
                doubts.push(format!(
                    "Proposal {id} by {} also adds a term named “{name}”, and only one of the two can be published under that name. If yours is another term, choose another name.",
                    other.proposer
                ));
            } else if proposed.to_lowercase() == folded {
                similar.push(proposed.to_owned());
            }
        }
        similar.retain(|other| other != name);
        similar.sort();
        similar.dedup();
        if !similar.is_empty() {
            let others = some_of(similar.into_iter().map(|other| format!("“{other}”")), 3);
            doubts.push(format!(
                "The name “{name}” differs from {others} only in upper and lower case, so the two are easily confused."
            ));
        }
        Ok(doubts)
    }
}
