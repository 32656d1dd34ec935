//! Writes a changelog, which tells a vocabulary's users what each release means for them. It is a
//! retelling of each release's [review](super::changes::review), and compares nothing itself.

mod entries;
mod markdown;
mod phrases;
mod section;

use crate::date::Date;
use crate::error::Result;
use crate::registry::browse::texts;
use crate::registry::{RegistrySnapshot, Vocabulary};
use section::Section;
use std::io::Write;

/// The days whose releases a changelog covers. An end that is `None` is open.
#[derive(Debug, Clone, Copy)]
pub struct Period {
    /// The releases of this day and before are left out.
    pub after: Option<Date>,
    /// The releases after this day are left out.
    pub until: Option<Date>,
}

/// Writes the changelog in Markdown, with the newest release first. Fails if the period ends before
/// the vocabulary's first release.
pub fn write(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    period: Period,
    out: &mut dyn Write,
) -> Result<()> {
    let last = vocabulary.at(period.until)?;
    let language = vocabulary.settings().language.as_str();
    let title = texts::list_label(snapshot, vocabulary, period.until, &[language])?;
    markdown::write_title(&title.text, out)?;

    let is_covered = |date: Date| period.after.is_none_or(|after| date > after);
    if !is_covered(last.date) {
        writeln!(out, "\nThere is no release in this period. The last was on {}.", last.date)?;
    }
    let newest_first = vocabulary.until(period.until).iter().rev();
    for release in newest_first.take_while(|release| is_covered(release.date)) {
        let section = Section::of(snapshot, vocabulary, release)?;
        markdown::write_section(&section, out)?;
    }
    Ok(())
}
