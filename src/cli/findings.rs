//! Findings, as `publish` and `check` print them.

use super::hints::for_command_line;
use crate::check::Finding;
use serde::Serialize;
use std::io::{self, Write};

pub fn write_json(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, value)?;
    writeln!(out)
}

/// Writes sorted findings, grouped by rule. Every error that blocks a release is shown. Of the
/// warnings and the inherited errors, at most `most` are shown for each rule.
pub fn write_text(findings: &[Finding], most: usize, out: &mut dyn Write) -> io::Result<()> {
    write_groups(findings, |first| if first.blocks() { usize::MAX } else { most }, out)
}

/// Writes at most `most` findings of each rule, even if they are errors. This is for an imported
/// history, which can have hundreds of errors of one rule.
pub fn write_first(findings: &[Finding], most: usize, out: &mut dyn Write) -> io::Result<()> {
    write_groups(findings, |_| most, out)
}

fn write_groups(
    findings: &[Finding],
    most: impl Fn(&Finding) -> usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    for group in Finding::groups(findings) {
        let first = &group[0];
        let origin = if first.inherited { "inherited " } else { "" };
        writeln!(out, "  {origin}{} {} ({})", first.severity, first.rule.name(), group.len())?;
        let shown = &group[..most(first).min(group.len())];
        for finding in shown {
            writeln!(out, "    <{}> {}", finding.subject, finding.explain(for_command_line))?;
        }
        if group.len() > shown.len() {
            writeln!(out, "    and {} more, which --json lists", group.len() - shown.len())?;
        }
    }
    Ok(())
}
