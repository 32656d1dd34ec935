use super::error::{CommandError, Result};
use super::output::confirmed;
use super::{Exit, tell};
use crate::date::Date;
use crate::registry::Registry;
use crate::text::counted;
use std::io::Write;

/// Take back the newest release, for a mistake caught early
#[derive(clap::Args)]
pub struct Args {
    /// The vocabulary
    name: String,
    /// The date of its newest release
    #[arg(long)]
    date: Date,
    /// Do not ask first
    #[arg(long)]
    yes: bool,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        let Self { name, date, yes } = self;
        let withdrawal = registry.plan_withdrawal(&name, date)?;
        let iris = counted(withdrawal.iris.len(), "IRI");
        writeln!(out, "Withdrawing {name} {date} makes {iris} stop resolving:")?;
        withdrawal.iris.iter().try_for_each(|iri| writeln!(out, "  {iri}"))?;
        if withdrawal.falls_back_to.is_none() {
            writeln!(out, "No release is left after that, so the vocabulary goes with it.")?;
        }
        if let Some((old, date)) = &withdrawal.predecessor {
            writeln!(
                out,
                "It undoes the move from {old}, so the release of {old} on {date} goes too."
            )?;
        }
        for group in &withdrawal.groups_withdrawn {
            writeln!(out, "The group {group} got a version with that release, which goes too.")?;
        }
        for group in &withdrawal.groups_minted_again {
            writeln!(
                out,
                "The group {group} keeps its version of {date}, which will no longer hold that release."
            )?;
        }
        if !(withdrawal.groups_withdrawn.is_empty() && withdrawal.groups_minted_again.is_empty()) {
            writeln!(
                out,
                "If these have locks, delete the entry of {date} from the list's lock and from each group's."
            )?;
        }
        out.flush()?;
        if !yes && !confirmed("Withdraw it?")? {
            return Err(CommandError::NotConfirmed(
                "nothing was withdrawn; answer yes, or give --yes",
            ));
        }
        let falls_back_to = withdrawal.falls_back_to;
        registry.withdraw(withdrawal, None)?;
        if let Some(note) = registry.note_on_unerased_text()? {
            tell(format_args!("Note: {note}."));
        }
        match falls_back_to {
            Some(newest) => {
                writeln!(out, "Withdrawn. The newest release of {name} is now {newest}.")?
            }
            None => writeln!(out, "Withdrawn.")?,
        }
        Ok(Exit::Done)
    }
}
