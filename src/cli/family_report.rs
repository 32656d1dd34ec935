//! Prints the report of `import --all`: what each list is, and then the findings of all, by rule.

use super::hints::for_command_line;
use super::{findings, report};
use crate::check::Finding;
use crate::registry::publish::{CommandOutcome, ReleaseOutcome, Report};
use crate::text::{counted, on_one_line};
use std::io::{self, Write};

pub fn write_text(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    for release in &report.releases {
        let outcome = match &release.import {
            Some(import) => report::import_summary(&release.kind, import),
            None if release.outcome == ReleaseOutcome::Refused => {
                let errors = release.findings.iter().filter(|finding| finding.blocks()).count();
                format!("refused for {}", counted(errors, "error"))
            }
            None => "unchanged, already imported".to_owned(),
        };
        writeln!(out, "{} {}: {outcome}", release.vocabulary, release.date)?;
        for inference in &report.inferred {
            if inference.vocabulary.as_ref() == Some(&release.vocabulary) {
                writeln!(out, "  {}: {}", inference.what, on_one_line(&inference.value))?;
            }
        }
    }
    let mut all: Vec<Finding> =
        report.releases.iter().flat_map(|release| release.findings.iter().cloned()).collect();
    all.sort();
    if !all.is_empty() {
        writeln!(out, "Findings in all of these:")?;
        findings::write_first(&all, report::FIRST_FINDINGS, out)?;
    }
    for note in &report.notes {
        writeln!(out, "Note: {}", note.explain(for_command_line))?;
    }

    let imported =
        report.releases.iter().filter(|release| release.outcome == ReleaseOutcome::Imported);
    let groups = imported.clone().filter(|release| release.kind.is_group()).count();
    let all =
        format!("{} and {}", counted(imported.count() - groups, "list"), counted(groups, "group"));
    match report.verdict {
        CommandOutcome::Refused => writeln!(out, "Refused. Nothing was stored."),
        CommandOutcome::Unchanged => writeln!(out, "Nothing new to import."),
        CommandOutcome::DryRun => {
            writeln!(out, "Dry run: {all} would be imported. Nothing was stored.")
        }
        CommandOutcome::Published => writeln!(out, "Imported {all}."),
    }
}
