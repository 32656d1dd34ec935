use super::error::Result;
use super::{Exit, rights, tell};
use crate::registry::{Actor, Registry, TokenRole};
use crate::settings::VocabularyName;
use std::io::Write;

/// Manage the tokens that allow proposing and publishing over HTTP
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Print a new token, which cannot be shown again
    Create {
        /// Who or what will use it
        name: String,
        /// Whether it may publish, or only propose changes
        #[arg(long, value_parser = ["propose", "publish"], default_value = "publish")]
        role: String,
        /// A vocabulary to limit it to; repeat this for several [default: all]
        #[arg(long, value_name = "NAME")]
        vocabulary: Vec<VocabularyName>,
    },
    /// List the tokens' dates, names and limits
    List,
    /// Make a token stop working at once
    Revoke {
        /// The token's name
        name: String,
    },
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        match self.action {
            Action::Create { name, role, vocabulary } => {
                let role = TokenRole::named(&role);
                let vocabularies = Vec::from_iter(vocabulary.iter().map(VocabularyName::to_string));
                let token =
                    registry.create_token(&Actor::operator(), name, role, vocabularies.clone())?;
                writeln!(out, "{token}")?;
                rights::note_unknown(registry, &vocabularies)?;
            }
            Action::Revoke { name } => {
                registry.revoke_token(&Actor::operator(), &name)?;
                writeln!(out, "Revoked {name}.")?;
            }
            Action::List => {
                let tokens = registry.tokens()?;
                if tokens.is_empty() && registry.grants()?.is_empty() {
                    tell("There is no token, so the server is read-only.");
                } else if tokens.is_empty() {
                    tell("There is no token.");
                }
                for (created, holder) in &tokens {
                    writeln!(out, "{created}  {}{}", holder.name, limits(holder))?;
                }
            }
        }
        Ok(Exit::Done)
    }
}

/// Describes what a token is restricted to, if it may only propose changes or may write only to
/// some vocabularies. The text is empty for a token that may publish anywhere.
fn limits(Actor { role, vocabularies, .. }: &Actor) -> String {
    if *role == TokenRole::Publish && vocabularies.is_empty() {
        return String::new();
    }
    format!("  ({})", rights::in_words(*role, vocabularies))
}
