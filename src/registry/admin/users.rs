//! The users whom a proxy signs in, and the grants that say what they may do.

use crate::date::Date;
use crate::error::{InvalidRequest, NotFound, Result};
use crate::orcid;
use crate::registry::{Account, Actor, Registry, TokenRole};
use crate::store::Snapshot;
use crate::text::{collapse_whitespace, is_unprintable};

pub use crate::store::Grant;

const LONGEST_ID: usize = 255;
const LONGEST_NAME: usize = 200;

/// A person whom a proxy has signed in.
pub struct User {
    pub id: String,
    /// What pages and credits call the user. It ends with their ORCID iD, if that is their id.
    pub name: String,
}

/// What a user with no grant may do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WithoutGrant {
    Nothing,
    Propose,
}

impl User {
    /// Makes a user of the `id` and the `name` that a proxy has sent. The name may be empty.
    pub fn new(id: &str, name: &str) -> Result<Self> {
        let id = checked_id(id)?;
        let name = collapse_whitespace(&name.replace(is_unprintable, " "));
        // Users can often choose their names, and must not be able to claim another's ORCID iD.
        let name = name.replace(orcid::ADDRESS, "ORCID ");
        let name = String::from_iter(name.chars().take(LONGEST_NAME));
        let name = if name.is_empty() {
            id.clone()
        } else if orcid::address_of(&id).is_some() {
            format!("{name} ({id})")
        } else {
            name
        };
        Ok(Self { id, name })
    }

    /// Returns the user with their rights, or `None` if they have none.
    pub(super) fn into_actor(
        self,
        records: &Snapshot,
        without_grant: WithoutGrant,
    ) -> Result<Option<Actor>> {
        let (role, vocabularies) = match records.grant_of(&self.id)? {
            Some(grant) => (grant.role, grant.vocabularies),
            None if without_grant == WithoutGrant::Propose => (TokenRole::Propose, Vec::new()),
            None => return Ok(None),
        };
        Ok(Some(Actor { account: Account::User(self.id), name: self.name, role, vocabularies }))
    }
}

/// Returns a user's id as it is stored. All the ways to write an ORCID iD give the same.
fn checked_id(text: &str) -> Result<String> {
    let id = text.trim();
    if id.is_empty() || id.chars().count() > LONGEST_ID || id.contains(is_unprintable) {
        return Err(InvalidRequest::UserId { id: text.to_owned() }.into());
    }
    Ok(orcid::address_of(id).unwrap_or_else(|| id.to_owned()))
}

impl Registry {
    /// Gives a user a role, in place of any that they have. `by` must have the rights that are given
    /// and those that are replaced.
    pub fn grant(
        &self,
        by: &Actor,
        user: &str,
        role: TokenRole,
        vocabularies: Vec<String>,
    ) -> Result<Grant> {
        by.require_power_over(&vocabularies)?;
        let created = Date::today().to_string();
        let grant = Grant { user: checked_id(user)?, created, role, vocabularies };
        if by.account == Account::User(grant.user.clone()) {
            let cause = "is your own, and only another publisher can change your rights".to_owned();
            return Err(InvalidRequest::Field { field: "that id", cause }.into());
        }
        let mut transaction = self.store.write_afresh()?;
        if let Some(replaced) = transaction.snapshot.grant_of(&grant.user)? {
            by.require_power_over(&replaced.vocabularies)?;
        }
        transaction.set_grant(&grant)?;
        transaction.commit()?;
        Ok(grant)
    }

    /// Takes back a user's grant, and signs them out.
    pub fn revoke_grant(&self, by: &Actor, user: &str) -> Result<()> {
        let user = checked_id(user)?;
        if self.store.exists()? {
            let mut transaction = self.store.write_afresh()?;
            if let Some(grant) = transaction.snapshot.grant_of(&user)? {
                by.require_power_over(&grant.vocabularies)?;
                transaction.remove_grant(&user)?;
                return Ok(transaction.commit()?);
            }
        }
        Err(NotFound::Grant { user }.into())
    }

    pub fn grants(&self) -> Result<Vec<Grant>> {
        Ok(self.store.read()?.grants()?)
    }
}
