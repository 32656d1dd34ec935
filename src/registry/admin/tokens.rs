//! The tokens that let someone write over HTTP.

use crate::date::Date;
use crate::error::{InvalidRequest, NotFound, Refusal, Result};
use crate::registry::{Actor, Registry, TokenRole};
use crate::store::StoredToken;
use sha2::{Digest, Sha256};

/// The hash of a secret. The registry stores this hash, and never the secret itself. Secrets are
/// long and random and so cannot be guessed, which is why a fast hash is enough.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Fingerprint(pub(super) Vec<u8>);

impl Fingerprint {
    pub fn of(secret: &str) -> Self {
        Self(Sha256::digest(secret.trim()).to_vec())
    }
}

/// Makes a new secret of 256 random bits, in hexadecimal.
pub fn secret() -> Result<String> {
    let mut bytes = [0; 32];
    getrandom::fill(&mut bytes).map_err(|error| std::io::Error::other(error.to_string()))?;
    Ok(bytes.iter().map(|byte| format!("{byte:02x}")).collect())
}

impl Registry {
    /// Makes a token and returns it. Only its hash is stored, so it cannot be shown again.
    /// `by` must have the rights that the token gets.
    pub fn create_token(
        &self,
        by: &Actor,
        name: String,
        role: TokenRole,
        vocabularies: Vec<String>,
    ) -> Result<String> {
        by.require_power_over(&vocabularies)?;
        if name.is_empty()
            || name.trim() != name
            || name.contains(char::is_control)
            || name == Actor::LOCAL_EDITOR
        {
            return Err(InvalidRequest::TokenName { name }.into());
        }
        let token = format!("vrb_{}", secret()?);
        let stored = StoredToken {
            name,
            hash: Fingerprint::of(&token).0,
            created: Date::today().to_string(),
            role,
            vocabularies,
        };
        let mut transaction = self.store.write_afresh()?;
        if !transaction.add_token(&stored)? {
            return Err(Refusal::TokenExists { name: stored.name }.into());
        }
        transaction.commit()?;
        Ok(token)
    }

    pub fn revoke_token(&self, by: &Actor, name: &str) -> Result<()> {
        if self.store.exists()? {
            let mut transaction = self.store.write_afresh()?;
            let tokens = transaction.snapshot.tokens()?;
            if let Some(token) = tokens.iter().find(|token| token.name == name) {
                by.require_power_over(&token.vocabularies)?;
                transaction.remove_token(name)?;
                return Ok(transaction.commit()?);
            }
        }
        Err(NotFound::Token { name: name.to_owned() }.into())
    }

    /// Returns each token's creation date and its holder.
    pub fn tokens(&self) -> Result<Vec<(String, Actor)>> {
        let tokens = self.store.read()?.tokens()?.into_iter();
        Ok(tokens.map(|token| (token.created.clone(), token.into())).collect())
    }

    /// Returns the token's holder, or `None` if the token is unknown or revoked.
    pub fn holder_of(&self, token: &Fingerprint) -> Result<Option<Actor>> {
        let mut tokens = self.store.read()?.tokens()?.into_iter();
        Ok(tokens.find(|stored| stored.hash == token.0).map(Actor::from))
    }
}
