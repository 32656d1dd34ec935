//! Writes a review in GitHub's Markdown, for a pull request.

use super::{Piece, Review, StatementEdit, SubjectChange};
use crate::text::on_one_line;
use std::io::{self, Write};

pub fn write(review: &Review, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "# {}\n\n**Summary:** {}.", escape(&review.heading), review.summary())?;
    if review.breaking().next().is_some() {
        writeln!(out, "\n## Can break users\n")?;
    }
    for subject in review.breaking() {
        writeln!(out, "- {}: {}", name(subject), subject.breaks.join(", "))?;
    }
    for group in review.subjects.chunk_by(|a, b| a.is_term == b.is_term) {
        writeln!(out, "\n## {}", if group[0].is_term { "Terms" } else { "Other subjects" })?;
        for subject in group {
            writeln!(out, "\n### {}: {}\n", name(subject), subject.transition)?;
            if subject.edits.is_empty() {
                writeln!(out, "- {}", super::REARRANGED)?;
            }
            subject.edits.iter().try_for_each(|edit| writeln!(out, "- {}", line(edit)))?;
        }
    }
    Ok(())
}

fn name(subject: &SubjectChange) -> String {
    let label = subject.label.as_deref().map(|label| format!(" ({})", escape(label)));
    let part = subject.part.as_deref().map(|part| format!(" in {}", escape(part)));
    // No IRI contains a backtick, so the CURIE needs no escaping in a code span.
    format!("`{}`{}{}", subject.curie, label.unwrap_or_default(), part.unwrap_or_default())
}

fn line(edit: &StatementEdit) -> String {
    let visible = |text: &str| {
        if text.trim().is_empty() { "␣".repeat(text.chars().count()) } else { escape(text) }
    };
    let removed = |text: &str| format!("<del>{}</del>", visible(text));
    let added = |text: &str| format!("<ins>{}</ins>", visible(text));
    let piece = |piece: &Piece| match piece {
        Piece::Same(text) => escape(text),
        Piece::Removed(text) => removed(text),
        Piece::Added(text) => added(text),
    };
    let value = match (&edit.old, &edit.new) {
        _ if !edit.words.is_empty() => edit.words.iter().map(piece).collect(),
        (Some(old), Some(new)) => format!("{} → {}", removed(old), added(new)),
        (old, new) => old.as_deref().map(removed).or(new.as_deref().map(added)).unwrap_or_default(),
    };
    if edit.property.is_empty() { value } else { format!("`{}` {value}", edit.property) }
}

/// Puts a user's text on one line and escapes it, so that it cannot become markup and GitHub does
/// not take a language tag such as `@en` for a mention of someone.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in on_one_line(text).chars() {
        match c {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '@' => escaped.push_str("@<!-- -->"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '~' | '|' | '#' | '$' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}
