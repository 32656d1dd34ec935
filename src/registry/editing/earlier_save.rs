//! Lets a form that is saved a second time take the place of its first save.
//!
//! After Back, a browser shows the form as it was first sent, and its boxes are still compared with the
//! values from before that. So a box that is put back as it was would not count as an edit.

use super::TermEditor;
use crate::error::Result;
use crate::ids::ProposalId;
use crate::model::proposal::Plan;
use crate::registry::Registry;
use crate::registry::core::stored_change;
use crate::store::ProposedJson;

/// What a proposal changed at one moment. It is `None` inside if the proposal did not exist.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ProposalContent(Option<ProposedJson>);

/// What a proposal changed before and after a form was saved in it.
#[derive(Debug)]
pub struct EarlierSave {
    pub before: ProposalContent,
    pub after: ProposalContent,
}

impl EarlierSave {
    /// Returns roughly how many bytes this takes.
    pub fn size(&self) -> usize {
        let sides = self.before.0.iter().chain(&self.after.0);
        sides.map(|json| json.change.len() + json.plan.as_ref().map_or(0, String::len)).sum()
    }
}

impl Registry {
    pub fn proposal_content(&self, id: Option<ProposalId>) -> Result<ProposalContent> {
        let snapshot = self.read()?;
        let records = snapshot.records();
        Ok(ProposalContent(match id {
            Some(id) if records.proposal(id)?.is_some() => Some(records.proposed_change(id)?),
            _ => None,
        }))
    }
}

impl TermEditor<'_> {
    /// Undoes an `earlier` save. Returns false, and does nothing, if the proposal has changed since.
    pub(super) fn undo_save(&mut self, earlier: &EarlierSave) -> Result<bool> {
        let proposal = &self.workspace.proposal;
        let id = Some(proposal.id).filter(|_| proposal.revision > 0);
        if self.registry.proposal_content(id)? != earlier.after {
            return Ok(false);
        }
        let plan = match &earlier.before.0 {
            Some(json) => stored_change::read_plan(self.workspace.snapshot.dictionary_mut(), json)?,
            None => Plan::default(),
        };
        self.workspace.set_plan(plan)?;
        Ok(true)
    }
}
