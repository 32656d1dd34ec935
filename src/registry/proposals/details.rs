//! What a proposal says about itself: its title, its reason, its proposer and its discussion.

use super::Proposal;
use crate::error::{InvalidRequest, Result};
use crate::rdf::Iri;
use crate::registry::Actor;

const LINE_CHARACTERS: usize = 300;
const TEXT_CHARACTERS: usize = 5000;

/// New values for a proposal's details. A field that is `None` leaves that detail as it is.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct DetailsEdit {
    pub title: Option<String>,
    pub reason: Option<String>,
    /// The URL at which the proposal is discussed. An empty text removes the link.
    pub discussion: Option<String>,
    pub proposer: Option<String>,
}

impl DetailsEdit {
    /// Applies this edit to a proposal's title, reason, proposer and link to a discussion. Returns
    /// which of those have changed, in words such as "the title".
    pub(in crate::registry) fn apply(
        &self,
        proposal: &mut Proposal,
        actor: &Actor,
    ) -> Result<Vec<&'static str>> {
        let mut discussion = proposal.discussion.clone().unwrap_or_default();
        let mut changed = Vec::new();
        let title = &mut proposal.title;
        let reason = &mut proposal.reason;
        let proposer = &mut proposal.proposer;
        for (field, given, value, most) in [
            ("the title", &self.title, title, LINE_CHARACTERS),
            ("the reason", &self.reason, reason, TEXT_CHARACTERS),
            ("the proposer", &self.proposer, proposer, LINE_CHARACTERS),
            ("the link to the discussion", &self.discussion, &mut discussion, TEXT_CHARACTERS),
        ] {
            let Some(given) = given else { continue };
            let text = tidied(field, given, most)?;
            if text != *value {
                *value = text;
                changed.push(field);
            }
        }
        proposal.has_own_title |= changed.contains(&"the title");
        if changed.contains(&"the proposer") {
            actor.require_publisher()?;
        }
        for (field, value) in [
            ("the reason", &proposal.reason),
            ("the title", &proposal.title),
            ("the proposer", &proposal.proposer),
        ] {
            if value.is_empty() {
                return Err(InvalidRequest::Field {
                    field,
                    cause: "is missing; a proposal needs one".to_owned(),
                }
                .into());
            }
        }
        let is_web = ["https://", "http://"].iter().any(|scheme| discussion.starts_with(scheme));
        let is_link = is_web && discussion.parse::<Iri>().is_ok();
        if !discussion.is_empty() && !is_link {
            let cause = "must be a web address that starts with https:// or http://".to_owned();
            return Err(InvalidRequest::Field { field: "the link to the discussion", cause }.into());
        }
        proposal.discussion = Some(discussion).filter(|link| !link.is_empty());
        Ok(changed)
    }
}

/// Trims and validates the reason that was given for a decision on a proposal, so that it can be
/// stored.
pub(super) fn tidied_reason(text: &str) -> Result<String> {
    tidied("the reason", text, TEXT_CHARACTERS)
}

/// Trims a text and gives it Unix line endings. Fails if it has more than `most` characters, or has
/// a control character.
fn tidied(field: &'static str, text: &str, most: usize) -> Result<String> {
    let text = text.trim().replace("\r\n", "\n");
    let cause = if text.chars().count() > most {
        format!("has more than {most} characters; shorten it")
    } else if text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t')) {
        "has a control character, which cannot be seen; type it again".to_owned()
    } else {
        return Ok(text);
    };
    Err(InvalidRequest::Field { field, cause }.into())
}
