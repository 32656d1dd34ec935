//! The report of `migrate`, as text.

use crate::data_files::Place;
use crate::registry::browse::meaning::ValueChange;
use crate::registry::migrate::MigrationReport;
use crate::text::{comma_separated, counted, on_one_line, some_of};
use std::io::{self, Write};
use std::path::Path;

const MOST_UNKNOWN_SHOWN: usize = 50;

/// Writes the report. `written` is the path of the migrated file, if one was written.
pub fn write(
    report: &MigrationReport,
    written: Option<&Path>,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "{}", report.summary())?;
    let fits = report.vocabularies.iter().map(|fit| fit.in_words());
    for line in report.columns_in_words().into_iter().chain(fits) {
        writeln!(out, "{line}")?;
    }
    write_deprecated(report, out)?;
    write_announced(report, out)?;
    write_unknown(report, out)?;
    write_changes(report, out)?;
    if !report.notes.is_empty() {
        writeln!(out)?;
    }
    report.notes.iter().try_for_each(|note| writeln!(out, "Note: {note}"))?;

    let replaced = counted(report.replaced, "use");
    let left = report.left;
    match (written, &report.cannot_rewrite) {
        (Some(path), _) if report.is_up_to_date() => {
            writeln!(out, "\nWrote {}, with nothing to replace.", path.display())
        }
        (Some(path), _) => {
            writeln!(out, "\nWrote {}, with {replaced} replaced and {left} left.", path.display())
        }
        _ if report.replaced == 0 => Ok(()),
        (None, None) => writeln!(
            out,
            "\nNothing was written. --output FILE would replace {replaced}, and leave {left}."
        ),
        (None, Some(refusal)) => {
            let offer =
                if refusal.offers_csv { " --output FILE.csv writes its table as CSV." } else { "" };
            writeln!(out, "\nThe file cannot be rewritten, because {}.{offer}", refusal.cause)
        }
    }
}

fn used(count: usize, first: &Place) -> String {
    let first = first.to_string();
    match count {
        _ if first.is_empty() => format!("used {}", counted(count, "time")),
        1 => format!("used once, at {first}"),
        _ => format!("used {count} times, first at {first}"),
    }
}

fn write_deprecated(report: &MigrationReport, out: &mut dyn Write) -> io::Result<()> {
    if !report.deprecated.is_empty() {
        writeln!(out, "\nDeprecated:")?;
    }
    for found in &report.deprecated {
        writeln!(out, "  {}: {}", found.term, used(found.count, &found.first_place))?;
        write!(out, "    Deprecated {}", found.when())?;
        match &found.successors[..] {
            [] => writeln!(out, ".")?,
            successors => writeln!(out, ", and replaced by {}.", comma_separated(successors))?,
        }
        found.why_left().iter().try_for_each(|reason| writeln!(out, "    {reason}"))?;
        if !found.suggestions.is_empty() {
            writeln!(out, "    Its maintainer suggests {}.", comma_separated(&found.suggestions))?;
        }
    }
    Ok(())
}

fn write_announced(report: &MigrationReport, out: &mut dyn Write) -> io::Result<()> {
    if !report.announced.is_empty() {
        writeln!(out, "\nAnnounced for deprecation:")?;
    }
    for found in &report.announced {
        writeln!(out, "  {}: {}", found.term, used(found.count, &found.first_place))?;
        writeln!(out, "    It will be deprecated on or after {}.", found.deprecate_on)?;
    }
    Ok(())
}

fn write_unknown(report: &MigrationReport, out: &mut dyn Write) -> io::Result<()> {
    if !report.unknown.is_empty() {
        writeln!(out, "\nUnknown:")?;
    }
    for found in report.unknown.iter().take(MOST_UNKNOWN_SHOWN) {
        let name = on_one_line(&found.name);
        let used = used(found.count, &found.first_place);
        writeln!(out, "  \"{name}\" in {}: {used}", found.vocabulary)?;
        if !found.near.is_empty() {
            writeln!(out, "    Near names: {}.", comma_separated(&found.near))?;
        }
    }
    match report.unknown.len().saturating_sub(MOST_UNKNOWN_SHOWN) {
        0 => Ok(()),
        more => writeln!(out, "  and {more} more, which --json lists"),
    }
}

fn write_changes(report: &MigrationReport, out: &mut dyn Write) -> io::Result<()> {
    let since = match report.since {
        _ if report.has_mapping_dates => "their mappings were made".to_owned(),
        Some(day) => day.to_string(),
        None => return Ok(()),
    };
    if report.changed.is_empty() {
        writeln!(out, "\nNone of these terms has changed in meaning since {since}.")?
    } else {
        writeln!(out, "\nChanged in meaning since {since}:")?
    }
    for changed in &report.changed {
        let day = if report.has_mapping_dates {
            format!(", since {}", changed.since)
        } else {
            String::new()
        };
        writeln!(out, "  {}{day}", changed.term)?;
        write_values(&changed.changes, out)?;
    }
    if !report.changed_otherwise.is_empty() {
        let ids = some_of(report.changed_otherwise.iter().map(|term| term.id.clone()), 20);
        writeln!(
            out,
            "Only such things as examples, synonyms and translations have changed in {ids}."
        )?;
    }
    Ok(())
}

/// Writes each old value after a minus sign, and each new one after a plus sign.
pub fn write_values(changes: &[ValueChange], out: &mut dyn Write) -> io::Result<()> {
    for change in changes {
        for (sign, value) in [('-', &change.before), ('+', &change.after)] {
            if let Some(value) = value {
                writeln!(out, "    {sign} {}: {}", change.heading, on_one_line(value))?;
            }
        }
    }
    Ok(())
}
