//! Writes a review as plain text, for a terminal.

use super::{Piece, Review, StatementEdit, SubjectChange};
use crate::text::on_one_line;
use std::io::{self, Write};

/// The least number of bytes of unchanged text to keep on each side of a changed word.
const CONTEXT: usize = 24;

pub fn write(review: &Review, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}: {}", review.heading, review.summary())?;
    if review.breaking().next().is_some() {
        writeln!(out, "\nCan break users:")?;
    }
    for subject in review.breaking() {
        writeln!(out, "  {}: {}", name(subject), subject.breaks.join(", "))?;
    }
    for subject in &review.subjects {
        writeln!(out, "\n{} {}", subject.transition, name(subject))?;
        if subject.edits.is_empty() {
            writeln!(out, "  {}", super::REARRANGED)?;
        }
        subject.edits.iter().try_for_each(|edit| write_edit(edit, out))?;
    }
    Ok(())
}

fn name(subject: &SubjectChange) -> String {
    let label = subject.label.as_deref().map(|label| format!(" ({})", on_one_line(label)));
    let part = subject.part.as_deref().map(|part| format!(" in {part}"));
    format!("{}{}{}", subject.curie, label.unwrap_or_default(), part.unwrap_or_default())
}

fn write_edit(edit: &StatementEdit, out: &mut dyn Write) -> io::Result<()> {
    let property =
        if edit.property.is_empty() { String::new() } else { format!("{} ", edit.property) };
    for (sign, value) in [('-', &edit.old), ('+', &edit.new)] {
        if let Some(value) = value {
            writeln!(out, "  {sign} {property}{value}")?;
        }
    }
    if edit.words.is_empty() {
        return Ok(());
    }
    write!(out, "  ~ ")?;
    for (at, piece) in edit.words.iter().enumerate() {
        match piece {
            Piece::Removed(words) => write!(out, "[-{words}-]")?,
            Piece::Added(words) => write!(out, "{{+{words}+}}")?,
            Piece::Same(words) => {
                let is_first = at == 0;
                let is_last = at + 1 == edit.words.len();
                let head = if is_first { Some(0) } else { end_of_leading_context(words) };
                let tail =
                    if is_last { Some(words.len()) } else { start_of_trailing_context(words) };
                write!(out, "{}", shorten(words, head, tail))?
            }
        }
    }
    writeln!(out)
}

/// Returns where to cut a long unchanged text so as to keep only its start. That is the offset of
/// the first space that has at least [`CONTEXT`] bytes before it.
fn end_of_leading_context(text: &str) -> Option<usize> {
    text.match_indices(' ').map(|(at, _)| at).find(|&at| at >= CONTEXT)
}

/// Returns where to cut a long unchanged text so as to keep only its end. That is the offset just
/// after the last space that has at least [`CONTEXT`] bytes after it.
fn start_of_trailing_context(text: &str) -> Option<usize> {
    text.rmatch_indices(' ').map(|(at, _)| at + 1).find(|&at| text.len() - at >= CONTEXT)
}

/// Replaces the text between the offsets `head` and `tail` with an ellipsis. The text stays whole
/// if either offset is missing, or if only a few bytes would be left out.
fn shorten(text: &str, head: Option<usize>, tail: Option<usize>) -> String {
    match head.zip(tail).filter(|(head, tail)| head + 8 < *tail) {
        Some((head, tail)) => {
            let parts = [&text[..head], "…", &text[tail..]];
            parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
        }
        None => text.to_owned(),
    }
}
