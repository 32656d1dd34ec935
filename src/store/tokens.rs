//! Who may write: the hashes of access tokens, and the grants of users whom a proxy signs in.

use super::{Result, Snapshot, Transaction};

/// Whom a draft or a proposal belongs to. A token and a user are never the same account, even if
/// the one's name is the other's id.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Account {
    /// The name of a token.
    Token(String),
    /// The id of a user whom a proxy has signed in.
    User(String),
}

impl Account {
    /// Returns the token's name or the user's id.
    pub fn key(&self) -> &str {
        match self {
            Self::Token(key) | Self::User(key) => key,
        }
    }

    pub fn is_user(&self) -> bool {
        matches!(self, Self::User(_))
    }
}

/// How much a token or a user may do.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum TokenRole {
    /// The token may write only the drafts and the proposals that it has made.
    Propose,
    Publish,
}

pub struct StoredToken {
    pub name: String,
    pub hash: Vec<u8>,
    pub created: String,
    pub role: TokenRole,
    /// The vocabularies that the token may write to. An empty list means all of them.
    pub vocabularies: Vec<String>,
}

/// What a user whom a proxy signs in may do.
#[derive(Debug, Clone)]
pub struct Grant {
    pub user: String,
    pub created: String,
    pub role: TokenRole,
    /// The vocabularies that the user may write to. An empty list means all of them.
    pub vocabularies: Vec<String>,
}

impl TokenRole {
    pub fn name(self) -> &'static str {
        if self == Self::Publish { "publish" } else { "propose" }
    }

    /// Parses a role's name. An unknown name gives `Propose`, the role with the fewest rights.
    pub fn named(name: &str) -> Self {
        if name == Self::Publish.name() { Self::Publish } else { Self::Propose }
    }
}

impl Snapshot {
    /// Returns every token, sorted by name.
    pub fn tokens(&self) -> Result<Vec<StoredToken>> {
        let limits = if self.has_format_3() { "role, vocabularies" } else { "'publish', ''" };
        let select = format!("SELECT name, hash, created, {limits} FROM tokens ORDER BY name");
        self.rows(&select, [], |row| {
            let (name, hash, created, role, vocabularies): (_, _, _, String, String) =
                row.try_into()?;
            let role = TokenRole::named(&role);
            let vocabularies = vocabularies.split_whitespace().map(str::to_owned).collect();
            Ok(StoredToken { name, hash, created, role, vocabularies })
        })
    }

    /// Returns every grant, sorted by its user's id.
    pub fn grants(&self) -> Result<Vec<Grant>> {
        let select = "SELECT user, created, role, vocabularies FROM grants ORDER BY user";
        self.rows_of_format_5(select, [], |row| {
            let (user, created, role, vocabularies): (_, _, String, String) = row.try_into()?;
            let role = TokenRole::named(&role);
            let vocabularies = vocabularies.split_whitespace().map(str::to_owned).collect();
            Ok(Grant { user, created, role, vocabularies })
        })
    }

    pub fn grant_of(&self, user: &str) -> Result<Option<Grant>> {
        Ok(self.grants()?.into_iter().find(|grant| grant.user == user))
    }
}

impl Transaction {
    /// Stores a token. Returns false, and stores nothing, if its name is taken.
    pub fn add_token(&mut self, token: &StoredToken) -> Result<bool> {
        let StoredToken { name, hash, created, role, vocabularies } = token;
        let row = (name, hash, created, role.name(), vocabularies.join(" "));
        Ok(self.edit("INSERT OR IGNORE INTO tokens VALUES (?, ?, ?, ?, ?)", row)? == 1)
    }

    /// Removes a token with its sessions.
    pub fn remove_token(&mut self, name: &str) -> Result<()> {
        self.edit("DELETE FROM tokens WHERE name = ?", [name]).map(drop)
    }

    /// Stores a grant, in place of any that its user has.
    pub fn set_grant(&mut self, grant: &Grant) -> Result<()> {
        let Grant { user, created, role, vocabularies } = grant;
        let row = (user, created, role.name(), vocabularies.join(" "));
        self.edit("REPLACE INTO grants VALUES (?, ?, ?, ?)", row).map(drop)
    }

    /// Removes a user's grant and their sessions.
    pub fn remove_grant(&mut self, user: &str) -> Result<()> {
        self.execute("DELETE FROM sessions WHERE user = ?", [user])?;
        self.edit("DELETE FROM grants WHERE user = ?", [user]).map(drop)
    }
}
