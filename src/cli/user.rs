use super::error::Result;
use super::{Exit, rights, tell};
use crate::registry::admin::users::Grant;
use crate::registry::{Actor, Registry, TokenRole};
use crate::settings::VocabularyName;
use std::io::Write;

/// Manage what the users whom a proxy signs in may do
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Let a user propose or publish, in place of any grant that they have
    Grant {
        /// The id that the proxy sends for the user
        id: String,
        /// Whether they may publish, or only propose changes
        #[arg(long, value_parser = ["propose", "publish"], default_value = "propose")]
        role: String,
        /// A vocabulary to limit them to; repeat this for several [default: all]
        #[arg(long, value_name = "NAME")]
        vocabulary: Vec<VocabularyName>,
    },
    /// List the grants' dates, users and rights
    List,
    /// Take back a user's grant, and sign them out
    Revoke {
        /// The user's id
        id: String,
    },
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        match self.action {
            Action::Grant { id, role, vocabulary } => {
                let role = TokenRole::named(&role);
                let vocabularies = Vec::from_iter(vocabulary.iter().map(VocabularyName::to_string));
                let grant = registry.grant(&Actor::operator(), &id, role, vocabularies)?;
                writeln!(out, "{} {}.", grant.user, rights::in_words(role, &grant.vocabularies))?;
                rights::note_unknown(registry, &grant.vocabularies)?;
            }
            Action::Revoke { id } => {
                registry.revoke_grant(&Actor::operator(), &id)?;
                writeln!(out, "Revoked {id}.")?;
                if !registry.tokens()?.is_empty() {
                    tell(
                        "Any token that they made still works; `verbarium token list` shows them all.",
                    );
                }
            }
            Action::List => {
                let grants = registry.grants()?;
                if grants.is_empty() {
                    tell("No user has a grant.");
                }
                for Grant { user, created, role, vocabularies } in &grants {
                    writeln!(
                        out,
                        "{created}  {user}  ({})",
                        rights::in_words(*role, vocabularies)
                    )?;
                }
            }
        }
        Ok(Exit::Done)
    }
}
