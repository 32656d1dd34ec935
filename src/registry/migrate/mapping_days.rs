//! The days on which the mappings of an SSSOM file were made, for each term that they map.

use crate::data_files::{DataFile, Uses};
use crate::date::Date;
use crate::model::term_table::TermNumber;
use crate::read::ReadError;
use crate::sheet::Sheet;
use crate::text::counted;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct MappingDays {
    /// The day of each term's oldest dated mapping.
    oldest: FxHashMap<TermNumber, Date>,
    /// The terms that are also in a mapping with no date.
    undated: FxHashSet<TermNumber>,
}

impl MappingDays {
    /// Reads the dates of a file that has the headers of SSSOM. If they cannot be read, `uses` gets a note.
    pub fn read(file: &mut DataFile<'_>, uses: &mut Uses<'_>, since: Option<Date>) -> Self {
        if uses.curie_map.is_none() {
            return Self::default();
        }
        Self::try_reading(file, uses, since).unwrap_or_else(|error| {
            uses.notes.push(format!(
                "The dates of its mappings were not read: {}.",
                error.without_file()
            ));
            Self::default()
        })
    }

    fn try_reading(
        file: &mut DataFile<'_>,
        uses: &mut Uses<'_>,
        since: Option<Date>,
    ) -> Result<Self, ReadError> {
        let mut days = Self::default();
        let sheet = Sheet::of_text(file.name, file.bytes()?)?;
        let mut without_a_date = 0;
        for (ends, day) in sheet.mapping_days()? {
            let terms = Vec::from_iter(
                ends.into_iter().filter_map(|text| uses.recogniser.identifier(text)?.term()),
            );
            without_a_date += usize::from(day.is_none() && !terms.is_empty());
            for term in terms {
                match day {
                    Some(day) => {
                        _ = days
                            .oldest
                            .entry(term)
                            .and_modify(|oldest| *oldest = day.min(*oldest))
                            .or_insert(day)
                    }
                    None => _ = days.undated.insert(term),
                }
            }
        }
        if without_a_date > 0 && since.is_none() {
            let mappings = counted(without_a_date, "mapping");
            uses.notes.push(format!("There is no mapping_date for {mappings}. To look for changes of meaning there too, give a day to compare with."));
        }
        Ok(days)
    }

    pub fn has_any(&self) -> bool {
        !self.oldest.is_empty()
    }

    /// Returns the day since which a change to a term counts. `since` is the day for a use that has none of its own.
    pub fn of(&self, term: TermNumber, since: Option<Date>) -> Option<Date> {
        let Some(&oldest) = self.oldest.get(&term) else { return since };
        Some(
            since
                .filter(|_| self.undated.contains(&term))
                .map_or(oldest, |since| since.min(oldest)),
        )
    }
}
