//! Who makes a write over HTTP, and what they may do.

use crate::error::{Forbidden, Refusal, Result};
use crate::limits::{OPEN_PROPOSALS, PROPOSER_BYTES, PROPOSER_UNFINISHED};
use crate::store::{Account, Proposal, Snapshot, StoredToken, TokenRole};

/// The holder of a token or of the link that `serve --edit` prints, or a user whom a proxy has signed
/// in.
///
/// Every use case that writes for a client takes an actor, checks the actor's rights, and records
/// the actor's name. Drafts and proposals belong to the actor's account. So a new token that has the
/// name of an old one also has the old one's drafts and proposals.
#[derive(Debug, Clone)]
pub struct Actor {
    pub account: Account,
    /// What pages and credits call the actor. Two users may have the same name.
    pub name: String,
    pub role: TokenRole,
    /// The vocabularies that the actor is limited to. If there are none, there is no limit.
    pub vocabularies: Vec<String>,
}

impl From<StoredToken> for Actor {
    fn from(StoredToken { name, role, vocabularies, .. }: StoredToken) -> Self {
        Self { account: Account::Token(name.clone()), name, role, vocabularies }
    }
}

impl Actor {
    /// The name of whoever has signed in with the link that `serve --edit` prints. No new token can
    /// be given this name.
    pub const LOCAL_EDITOR: &str = "Local editor";

    pub fn local_editor() -> Self {
        Self {
            account: Account::Token(Self::LOCAL_EDITOR.to_owned()),
            name: Self::LOCAL_EDITOR.to_owned(),
            role: TokenRole::Publish,
            vocabularies: Vec::new(),
        }
    }

    /// Whoever runs a command on the registry's machine, who may do anything.
    pub fn operator() -> Self {
        Self::local_editor()
    }

    /// Names the actor as the subject of a refusal.
    fn in_words(&self) -> String {
        let kind = if self.account.is_user() { "user" } else { "token" };
        format!("the {kind} {:?}", self.name)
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
        let vocabularies = self.vocabularies.clone();
        Err(Forbidden::OtherVocabulary { who: self.in_words(), vocabularies }.into())
    }

    pub fn require_publisher(&self) -> Result<()> {
        match self.role {
            TokenRole::Publish => Ok(()),
            TokenRole::Propose => Err(Forbidden::OnlyProposes { who: self.in_words() }.into()),
        }
    }

    /// Fails unless the actor may change a dataset or a proposal that belongs to `owner`. For a
    /// draft or a proposal, `vocabulary` names its vocabulary. `None` means a dataset that belongs
    /// to no vocabulary, which only a publisher whose token covers all vocabularies may change.
    pub fn require_right_to(
        &self,
        vocabulary: Option<&str>,
        owner: Option<&Account>,
    ) -> Result<()> {
        match vocabulary {
            Some(vocabulary) => self.require_vocabulary(vocabulary)?,
            None if self.is_publisher() && self.vocabularies.is_empty() => {}
            None => return Err(Forbidden::NotADraft { who: self.in_words() }.into()),
        }
        if self.is_publisher() || owner == Some(&self.account) {
            Ok(())
        } else {
            Err(Forbidden::NotTheOwner { who: self.in_words() }.into())
        }
    }

    pub fn may_change(&self, proposal: &Proposal) -> bool {
        self.require_right_to(Some(&proposal.vocabulary), Some(&proposal.owner)).is_ok()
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
        let drafts = match &self.account {
            Account::Token(name) => records.unpublished_datasets_of(name)?,
            Account::User(_) => 0,
        };
        let proposals = records.unfinished_proposals_of(&self.account)?;
        if drafts + proposals >= most {
            return Err(Refusal::TooMuchUnfinished { who: self.in_words(), most }.into());
        }
        Ok(())
    }

    /// Fails if the actor is a user with no grant, and all such users together already have as many
    /// waiting proposals as are allowed. They can never keep the vocabulary's own team from proposing.
    pub(in crate::registry) fn require_room_among_open_proposals(
        &self,
        records: &Snapshot,
    ) -> Result<()> {
        let Account::User(user) = &self.account else { return Ok(()) };
        let most = OPEN_PROPOSALS.value();
        if records.grant_of(user)?.is_none() && records.waiting_proposals_without_grant()? >= most {
            return Err(Refusal::TooManyOpenProposals { most }.into());
        }
        Ok(())
    }

    /// Fails unless the actor may give or take back the right to write to these `vocabularies`. An
    /// empty list stands for all of them.
    pub fn require_power_over(&self, vocabularies: &[String]) -> Result<()> {
        self.require_publisher()?;
        if vocabularies.is_empty() && !self.vocabularies.is_empty() {
            let vocabularies = self.vocabularies.clone();
            return Err(Forbidden::OtherVocabulary { who: self.in_words(), vocabularies }.into());
        }
        vocabularies.iter().try_for_each(|name| self.require_vocabulary(name))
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
