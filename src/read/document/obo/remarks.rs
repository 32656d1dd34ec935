//! Collects the notes about an OBO file's lines, so that a note is given once for all of them.

use super::outline::Clause;
use std::collections::BTreeMap;

/// Each note, with the byte offset of its first line and the number of its lines.
#[derive(Default)]
pub struct Remarks(BTreeMap<String, (usize, usize)>);

impl Remarks {
    /// How many different notes are listed. A file that is no OBO may have one for every line.
    const MOST_LISTED: usize = 20;

    pub fn add(&mut self, clause: &Clause<'_>, remark: impl Into<String>) {
        let (_, count) = self.0.entry(remark.into()).or_insert((clause.offset, 0));
        *count += 1;
    }

    /// Returns the notes with their line numbers in `text`, in the order of the file.
    pub fn into_notes(self, text: &str) -> Vec<String> {
        let mut remarks = Vec::from_iter(self.0);
        remarks.sort_by_key(|&(_, (offset, _))| offset);
        let mut notes = Vec::new();
        for (remark, (offset, count)) in remarks.iter().take(Self::MOST_LISTED) {
            let line = memchr::memchr_iter(b'\n', &text.as_bytes()[..*offset]).count() + 1;
            notes.push(match count - 1 {
                0 => format!("line {line}: {remark}"),
                more => format!("line {line} and {more} more: {remark}"),
            });
        }
        if remarks.len() > Self::MOST_LISTED {
            notes.push(format!(
                "later lines have {} other notes",
                remarks.len() - Self::MOST_LISTED
            ));
        }
        notes
    }
}
