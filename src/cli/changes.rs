use super::Exit;
use super::error::Result;
use crate::change::ChangeFormat;
use crate::date::Date;
use crate::registry::Registry;
use crate::registry::export::changes;
use std::io::Write;

/// Show what changed between two dates
#[derive(clap::Args)]
pub struct Args {
    /// The vocabulary
    name: String,
    /// Start from the vocabulary of this day [default: the release before --to]
    #[arg(long, value_name = "DATE", value_parser = Date::parse_at)]
    from: Option<Date>,
    /// End at the vocabulary of this day [default: the newest release]
    #[arg(long, value_name = "DATE", value_parser = Date::parse_at)]
    to: Option<Date>,
    /// text, markdown, changeset, konig, konig-statements, rdf-patch, rdf-patch-binary or turtle-patch
    #[arg(long, default_value = "text")]
    pub format: ChangeFormat,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        let mut snapshot = registry.read()?;
        let vocabulary = snapshot.vocabulary(&self.name)?;
        let first = vocabulary.releases[0].date;
        if matches!(self.format, ChangeFormat::ChangeSet(_))
            && [self.from, self.to].into_iter().flatten().any(|day| day < first)
        {
            super::tell(format_args!(
                "Note: the first release has no ChangeSets, so the chain starts from {first}."
            ));
        }
        changes::write(&mut snapshot, vocabulary.interval(self.from, self.to), self.format, out)?;
        Ok(Exit::Done)
    }
}
