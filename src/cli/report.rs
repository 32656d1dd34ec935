//! Prints the report of a publication as text, as Markdown or as JSON.

use super::findings;
use super::hints::for_command_line;
use crate::change::review::markdown::{self, escape};
use crate::check::Finding;
use crate::registry::publish::{
    Amendment, CommandOutcome, ImportSummary, ReleaseEffect, ReleaseOutcome, ReleaseReport, Report,
};
use crate::settings::ListKind;
use crate::text::{self, counted};
use std::io::{self, Write};

/// The most findings that the Markdown report lists for one rule.
const LISTED: usize = 50;
/// How many findings of one rule the text report shows when the input is an imported history, or a
/// file that was refused or that changes nothing.
pub const FIRST_FINDINGS: usize = 5;

pub fn write_json(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    findings::write_json(&report.json(for_command_line), out)
}

pub fn write_text(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    for inference in &report.inferred {
        writeln!(out, "Inferred {}: {} ({})", inference.what, inference.value, inference.origin)?;
    }
    for note in &report.notes {
        writeln!(out, "Note: {}", note.explain(for_command_line))?;
    }
    // The report names the terms that each release added, changed, deprecated and so on. If there
    // is a single new release, it names up to 40 terms of each kind, and otherwise only a few.
    let is_new_list = |release: &&ReleaseReport| {
        release.outcome == ReleaseOutcome::New && !release.is_locked && !release.kind.is_group()
    };
    let most = if report.releases.iter().filter(is_new_list).count() == 1 { 40 } else { 6 };
    for release in &report.releases {
        write_release(release, most, out)?;
    }
    report.amended.iter().try_for_each(|amendment| write_amendment(amendment, out))?;
    writeln!(out, "{}", conclusion(report))
}

pub fn write_amendment(
    Amendment { vocabulary, date, gone }: &Amendment,
    out: &mut dyn Write,
) -> io::Result<()> {
    if gone.is_empty() {
        return writeln!(
            out,
            "Amending {vocabulary} {date} keeps all of its IRIs, but changes what they say."
        );
    }
    writeln!(
        out,
        "Amending {vocabulary} {date} makes {} stop resolving:",
        counted(gone.len(), "IRI")
    )?;
    gone.iter().try_for_each(|iri| writeln!(out, "  {iri}"))
}

/// Writes the report as Markdown. Releases that the lock already records are skipped, so that a
/// reviewer sees only what is new.
pub fn write_markdown(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "**{}**\n", conclusion(report))?;
    report.notes.iter().try_for_each(|note| {
        writeln!(out, "> Note: {}\n", escape(&note.explain(for_command_line)))
    })?;
    for release in &report.releases {
        match release.effect.as_ref().and_then(|effect| Some((effect, effect.review.as_ref()?))) {
            Some((effect, review)) => {
                markdown::write(review, out)?;
                if release.kind.defines_terms() {
                    writeln!(
                        out,
                        "\nThe release mints {}.",
                        counted(effect.minted.len(), "term version")
                    )?
                } else {
                    let member = if release.kind.is_group() { "part" } else { "term" };
                    writeln!(
                        out,
                        "\nThe release mints a version that holds {}.",
                        counted(effect.holds.len(), member)
                    )?
                }
            }
            None if release.findings.is_empty() => continue,
            None => writeln!(out, "# {} {}", escape(&release.vocabulary), release.date)?,
        }
        for group in Finding::groups(&release.findings) {
            writeln!(
                out,
                "\n## {}: {} ({})\n",
                group[0].severity,
                escape(group[0].rule.name()),
                group.len()
            )?;
            for finding in group.iter().take(LISTED) {
                writeln!(
                    out,
                    "- {} {}",
                    escape(&finding.subject),
                    escape(&finding.explain(for_command_line))
                )?;
            }
            if group.len() > LISTED {
                writeln!(out, "- and {} more", group.len() - LISTED)?;
            }
        }
        writeln!(out)?;
    }
    Ok(())
}

/// Formats an error as a Markdown quotation. A CI job that posts the Markdown report on a pull
/// request usually captures standard error too, so the error ends up in the same document.
pub fn markdown_error(message: &str) -> String {
    let lines: Vec<String> = message.lines().map(|line| escape(line.trim())).collect();
    format!("> error: {}", lines.join("  \n> "))
}

/// Counts the releases with this outcome, leaving out those that a lock records.
fn count(report: &Report, outcome: ReleaseOutcome) -> usize {
    report
        .releases
        .iter()
        .filter(|release| release.outcome == outcome && !release.is_locked)
        .count()
}

/// Whether a release was stored only because the registry is being built again from the
/// vocabulary's folder. The lock already records such a release, so it is not reported as new.
fn is_rebuilt(release: &ReleaseReport) -> bool {
    release.is_locked && matches!(release.outcome, ReleaseOutcome::New | ReleaseOutcome::Imported)
}

fn conclusion(report: &Report) -> String {
    let mut new = Vec::new();
    if count(report, ReleaseOutcome::Imported) > 0 {
        new.push("the imported history".to_owned());
    }
    let releases = count(report, ReleaseOutcome::New);
    if releases > 0 {
        new.push(counted(releases, "release"));
    }
    if report.confirmed > 0 && !report.releases.iter().any(is_rebuilt) {
        new.push(format!("the confirmation of {}", counted(report.confirmed, "translation")));
    }
    let new = new.join(" and ");
    match report.verdict {
        CommandOutcome::Refused => "Refused. Nothing was stored.".to_owned(),
        CommandOutcome::Published if let Some(amended) = &report.amended => {
            format!("Amended the release of {}.", amended.date)
        }
        CommandOutcome::DryRun if let Some(amended) = &report.amended => format!(
            "Dry run: the release of {} would be amended. Nothing was stored.",
            amended.date
        ),
        CommandOutcome::Published if new.is_empty() => {
            "Rebuilt the locked releases. Nothing is new.".to_owned()
        }
        _ if new.is_empty() => "Nothing new to publish.".to_owned(),
        CommandOutcome::DryRun => format!("Dry run: {new} would be published. Nothing was stored."),
        CommandOutcome::Published | CommandOutcome::Unchanged => format!("Published {new}."),
    }
}

/// Writes the report of one release. It names at most `most` terms under each of the headings
/// "added", "changed", "deprecated" and so on.
fn write_release(release: &ReleaseReport, most: usize, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{} {}: ", release.vocabulary, release.date)?;
    if is_rebuilt(release) {
        return writeln!(out, "as locked");
    }
    let Some(effect) = &release.effect else {
        match release.outcome {
            _ if let Some(import) = &release.import => {
                writeln!(out, "{}", import_summary(&release.kind, import))?
            }
            ReleaseOutcome::Refused if release.findings.iter().any(|finding| finding.blocks()) => {
                writeln!(out, "refused ({})", release.file)?;
            }
            ReleaseOutcome::Refused => {
                writeln!(out, "refused for its warnings ({})", release.file)?
            }
            ReleaseOutcome::AlreadyPublished => writeln!(out, "unchanged, already published")?,
            _ => writeln!(out, "unchanged since the last release")?,
        }
        let write = if release.is_import { findings::write_first } else { findings::write_text };
        return write(&release.findings, FIRST_FINDINGS, out);
    };
    writeln!(out, "{}", summary(release, effect))?;
    for (heading, terms) in [
        ("added", &effect.added),
        ("changed", &effect.changed),
        ("deprecated", &effect.deprecated),
        ("reinstated", &effect.reinstated),
        ("dropped", &effect.dropped),
        ("left out, kept", &effect.newly_left_out),
    ] {
        let names = terms.iter().map(|iri| {
            release.namespace.as_ref().and_then(|namespace| namespace.name_of(iri)).unwrap_or(iri)
        });
        if let Some(names) = some_of(names, most) {
            writeln!(out, "  {heading}: {names}")?;
        }
    }
    if effect.cleared > 0 {
        writeln!(out, "  cleared: {}", counted(effect.cleared, "value"))?;
    }
    if release.kind.defines_terms() && effect.minted.is_empty() && effect.deprecated.is_empty() {
        let name = &release.vocabulary;
        let date = release.date;
        writeln!(
            out,
            "  no term's content changed; for the rest, see `verbarium changes {name} --to {date}`"
        )?;
    }
    if most > 6 {
        effect.minted.iter().take(5).try_for_each(|iri| writeln!(out, "  minted: {iri}"))?;
        if effect.minted.len() > 5 {
            writeln!(out, "  minted: {} more, which --json lists", effect.minted.len() - 5)?;
        }
    }
    let change_sets = counted(effect.change_sets, "ChangeSet");
    writeln!(out, "  list version: {} ({change_sets})", effect.list_version)?;
    findings::write_text(&release.findings, most.min(12) / 2, out)?;
    if effect.earlier_warnings > 0 {
        let earlier = counted(effect.earlier_warnings, "earlier finding");
        let name = &release.vocabulary;
        writeln!(out, "  {earlier}: see `verbarium check {name}`")?;
    }
    Ok(())
}

pub fn import_summary(kind: &ListKind, import: &ImportSummary) -> String {
    let versions = counted(import.list_versions, "list version");
    let contents = match kind {
        ListKind::Defining => format!(
            "{}, {} and {versions}",
            counted(import.terms, "term"),
            counted(import.term_versions, "term version")
        ),
        ListKind::Borrowing { .. } => {
            format!("{} and {versions}", counted(import.terms, "borrowed term"))
        }
        ListKind::Group { .. } => counted(import.list_versions, "version"),
    };
    format!(
        "imported {contents} from {} on; added {}",
        import.first_date,
        counted(import.inverse_links, "inverse link")
    )
}

fn summary(release: &ReleaseReport, effect: &ReleaseEffect) -> String {
    let added = effect.added.len();
    let changed = effect.changed.len();
    match release.kind {
        ListKind::Defining => format!(
            "{added} added, {changed} changed, {} deprecated; {} minted",
            effect.deprecated.len(),
            counted(effect.minted.len(), "term version")
        ),
        ListKind::Borrowing { .. } => format!(
            "{added} added, {changed} changed, {} dropped; it borrows {}",
            effect.dropped.len(),
            counted(effect.terms_in_use, "term")
        ),
        ListKind::Group { .. } => {
            format!("the group's version holds {}", counted(effect.holds.len(), "part"))
        }
    }
}

/// Lists at most `most` names, as in "a, b and 3 more". Returns `None` if there are no names.
pub fn some_of<'a>(names: impl ExactSizeIterator<Item = &'a str>, most: usize) -> Option<String> {
    (names.len() > 0).then(|| text::some_of(names.map(str::to_owned), most))
}
