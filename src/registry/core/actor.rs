//! Who makes a write over HTTP, and what they may do.

use crate::error::{Forbidden, Refusal, Result};
use crate::limits::{PROPOSER_BYTES, PROPOSER_UNFINISHED};
use crate::store::{Snapshot, StoredToken, TokenRole};

/// The holder of a token, or of the link that `serve --edit` prints.
///
/// Every use case that writes for a client takes an actor, checks the actor's rights, and records
/// the actor's name. Drafts and proposals belong to that name. So a new token that has the name of
/// an old one also has the old one's drafts and proposals.
#[derive(Debug, Clone)]
pub struct Actor {
    pub name: String,
    pub role: TokenRole,
    /// The vocabularies that the token is limited to. If there are none, it is not limited.
    pub vocabularies: Vec<String>,
}

impl From<StoredToken> for Actor {
    fn from(StoredToken { name, role, vocabularies, .. }: StoredToken) -> Self {
        Self { name, role, vocabularies }
    }
}

impl Actor {
    /// The name of whoever has signed in with the link that `serve --edit` prints. No new token can
    /// be given this name.
    pub const LOCAL_EDITOR: &str = "Local editor";

    pub fn local_editor() -> Self {
        Self {
            name: Self::LOCAL_EDITOR.to_owned(),
            role: TokenRole::Publish,
            vocabularies: Vec::new(),
        }
    }

    pub fn is_publisher(&self) -> bool {
        self.role == TokenRole::Publish
    }

    /// Whether the actor may write to the vocabulary with this name.
    pub fn covers(&self, vocabulary: &str) -> bool {
        self.vocabularies.is_empty() || self.vocabularies.iter().any(|name| name == vocabulary)
    }

    pub fn require_vocabulary(&self, vocabulary: &str) -> Result<()> {
        if self.covers(vocabulary) {
            return Ok(());
        }
        let token = self.name.clone();
        let vocabularies = self.vocabularies.clone();
        Err(Forbidden::OtherVocabulary { token, vocabularies }.into())
    }

    pub fn require_publisher(&self) -> Result<()> {
        match self.role {
            TokenRole::Publish => Ok(()),
            TokenRole::Propose => Err(Forbidden::OnlyProposes { token: self.name.clone() }.into()),
        }
    }

    /// Fails unless the actor may change a dataset or a proposal that belongs to `owner`. For a
    /// draft or a proposal, `vocabulary` names its vocabulary. `None` means a dataset that belongs
    /// to no vocabulary, which only a publisher whose token covers all vocabularies may change.
    pub fn require_right_to(&self, vocabulary: Option<&str>, owner: Option<&str>) -> Result<()> {
        let token = self.name.clone();
        match vocabulary {
            Some(vocabulary) => self.require_vocabulary(vocabulary)?,
            None if self.is_publisher() && self.vocabularies.is_empty() => {}
            None => return Err(Forbidden::NotADraft { token }.into()),
        }
        if self.is_publisher() || owner == Some(&token) {
            Ok(())
        } else {
            Err(Forbidden::NotTheOwner { token }.into())
        }
    }

    /// Fails if the actor is a proposer who already has as many unfinished drafts and proposals as
    /// are allowed. Call this inside the write's transaction, so that two requests cannot both pass
    /// the check and together exceed the limit.
    pub(in crate::registry) fn require_room_for_unfinished(
        &self,
        records: &Snapshot,
    ) -> Result<()> {
        if self.is_publisher() {
            return Ok(());
        }
        let most = PROPOSER_UNFINISHED.value();
        let drafts = records.unpublished_datasets_of(&self.name)?;
        let proposals = records.unfinished_proposals_of(&self.name)?;
        if drafts + proposals >= most {
            return Err(Refusal::TooMuchUnfinished { token: self.name.clone(), most }.into());
        }
        Ok(())
    }

    /// Fails if the actor is a proposer and `bytes` exceeds the size limit for a single draft or
    /// proposal.
    pub(in crate::registry) fn require_room_for_bytes(&self, bytes: usize) -> Result<()> {
        let most = PROPOSER_BYTES.value();
        if !self.is_publisher() && bytes > most {
            Err(Refusal::EditsTooLarge { most }.into())
        } else {
            Ok(())
        }
    }
}
