use super::error::Result;
use super::{Exit, findings, migration_report};
use crate::registry::Registry;
use crate::registry::links::{self, JudgedLink, LinksReport, Verdict};
use crate::text::{comma_separated, counted};
use std::io::{self, Write};

/// The most links to one target that are listed.
const MOST_SHOWN: usize = 10;

/// Find the links to other vocabularies whose targets are unknown, deprecated or changed
#[derive(clap::Args)]
pub struct Args {
    /// The vocabulary
    name: String,
    /// Print every link with its verdict, as one JSON object
    #[arg(long)]
    pub json: bool,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        let report = links::report(&mut registry.read()?, &self.name)?;
        if self.json {
            findings::write_json(&*report, out)?
        } else {
            write_report(&report, out)?
        }
        Ok(if report.has_broken_links() { Exit::Refused } else { Exit::Done })
    }
}

fn write_report(report: &LinksReport, out: &mut dyn Write) -> io::Result<()> {
    let links = counted(report.links.len(), "link");
    let sound = report.with_verdict(Verdict::Sound).count();
    write!(
        out,
        "{} has {links} to terms of other vocabularies in the registry.",
        report.vocabulary
    )?;
    match sound {
        _ if report.links.is_empty() => writeln!(out)?,
        1 => writeln!(out, " 1 is sound.")?,
        _ => writeln!(out, " {sound} are sound.")?,
    }
    for (verdict, heading) in [
        (Verdict::Unknown, "Unknown"),
        (Verdict::Deprecated, "Deprecated"),
        (Verdict::Announced, "Announced for deprecation"),
        (Verdict::Changed, "Changed in meaning"),
    ] {
        let links = Vec::from_iter(report.with_verdict(verdict));
        if !links.is_empty() {
            writeln!(out, "\n{heading} ({}):", links.len())?;
        }
        links
            .chunk_by(|a, b| a.is_judged_like(b))
            .try_for_each(|links| write_target(links, out))?;
    }
    let mut notes = report.notes.clone();
    if report.unjudged_mappings > 0 {
        let mappings = counted(report.unjudged_mappings, "mapping");
        notes.push(format!("The registry lacks the vocabularies of the targets of {mappings}. Publish those here to have them judged."));
    }
    if report.clear_replacements() > 0 {
        let links = counted(report.clear_replacements(), "link");
        notes.push(format!("A successor can take the target's place in {links}. The vocabulary's page Links proposes that in one step."));
    }
    if !notes.is_empty() {
        writeln!(out)?;
    }
    notes.iter().try_for_each(|note| writeln!(out, "Note: {note}"))
}

/// Writes what has become of one target, and then the `links` to it.
fn write_target(links: &[&JudgedLink], out: &mut dyn Write) -> io::Result<()> {
    let first = links[0];
    writeln!(out, "  {}", first.target)?;
    for link in links.iter().take(MOST_SHOWN) {
        let how = link.property.as_ref().map_or("uses it as a property".to_owned(), |property| {
            format!("links to it by {property}")
        });
        writeln!(out, "    {} {how}, since {}.", link.subject, link.made)?;
    }
    if links.len() > MOST_SHOWN {
        writeln!(out, "    --json lists {} more.", links.len() - MOST_SHOWN)?;
    }
    match (first.deprecated_on, &first.successors[..]) {
        (Some(day), []) => {
            writeln!(out, "    It has been deprecated since {day}, with no successor.")?
        }
        (Some(day), successors) => writeln!(
            out,
            "    It has been deprecated since {day}, and is replaced by {}.",
            comma_separated(successors)
        )?,
        (None, _) => {}
    }
    if !first.suggestions.is_empty() {
        let words = if first.verdict == Verdict::Unknown {
            "Near names:"
        } else {
            "Its maintainer suggests"
        };
        writeln!(out, "    {words} {}.", comma_separated(&first.suggestions))?;
    }
    if let Some(day) = first.deprecate_on {
        writeln!(out, "    It will be deprecated on or after {day}.")?;
    }
    migration_report::write_values(&first.changes, out)
}
