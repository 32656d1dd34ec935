use super::Exit;
use super::error::{CommandError, Result};
use crate::date::Date;
use crate::registry::Registry;
use crate::registry::export::changelog::{self, Period};
use std::io::Write;

/// Write a changelog in Markdown, for a vocabulary's users
#[derive(clap::Args)]
pub struct Args {
    /// The vocabulary
    name: String,
    /// Leave out the releases of this day and before
    #[arg(long, value_name = "DATE", value_parser = Date::parse_at)]
    from: Option<Date>,
    /// Leave out the releases after this day
    #[arg(long, value_name = "DATE", value_parser = Date::parse_at)]
    to: Option<Date>,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        if let (Some(from), Some(to)) = (self.from, self.to)
            && from > to
        {
            return Err(CommandError::WrongUsage(format!(
                "--from ({from}) is later than --to ({to}); give the earlier day as --from"
            )));
        }
        let mut snapshot = registry.read()?;
        let vocabulary = snapshot.vocabulary(&self.name)?;
        let period = Period { after: self.from, until: self.to };
        changelog::write(&mut snapshot, &vocabulary, period, out)?;
        Ok(Exit::Done)
    }
}
