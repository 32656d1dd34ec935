//! The days on which the mappings of an SSSOM file were made, for each term that they map.

use crate::data_files::{DataFile, Mention, Uses};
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

/// A workbook is read a second time to see whether it is a mapping set, but only if it has at most this many bytes.
const LARGEST_WORKBOOK: usize = 4 << 20;

/// Reads a file as a mapping set. Returns `None` if it is something else.
pub fn mapping_set(
    file: &mut DataFile<'_>,
    has_headers_of_sssom: bool,
) -> Option<Result<Sheet, ReadError>> {
    if has_headers_of_sssom {
        return Some(file.bytes().and_then(|bytes| Sheet::of_text(file.name, bytes)));
    }
    let bytes = file
        .start(LARGEST_WORKBOOK as u64 + 1)
        .ok()
        .filter(|bytes| bytes.len() <= LARGEST_WORKBOOK && Sheet::is_workbook(bytes))?;
    // If it cannot be read, migrating it will say why.
    Sheet::recognise(file.name, &bytes, &mut Vec::new()).ok()?.filter(Sheet::has_mappings).map(Ok)
}

impl MappingDays {
    /// Reads the dates of a mapping `set`. If they cannot be read, `uses` gets a note.
    pub fn read(set: Result<Sheet, ReadError>, uses: &mut Uses<'_>, since: Option<Date>) -> Self {
        set.and_then(|sheet| Self::try_reading(&sheet, uses, since)).unwrap_or_else(|error| {
            uses.notes.push(format!(
                "The dates of its mappings were not read: {}.",
                error.without_file()
            ));
            Self::default()
        })
    }

    fn try_reading(
        sheet: &Sheet,
        uses: &mut Uses<'_>,
        since: Option<Date>,
    ) -> Result<Self, ReadError> {
        let mut days = Self::default();
        let mut without_a_date = 0;
        let mut unjudged = 0;
        // A mapping that has been made again counts from the later day.
        let mut newest = FxHashMap::<_, Option<Date>>::default();
        for (ends, day) in sheet.mapping_days()? {
            newest.entry(ends).and_modify(|known| *known = day.max(*known)).or_insert(day);
        }
        for (ends, day) in newest {
            let mentions = ends.map(|text| uses.recogniser.identifier(text));
            let terms = Vec::from_iter(mentions.iter().flatten().filter_map(Mention::term));
            unjudged += usize::from(mentions.iter().any(Option::is_none));
            let Some(day) = day else {
                without_a_date += usize::from(!terms.is_empty());
                days.undated.extend(terms);
                continue;
            };
            for term in terms {
                let oldest = days.oldest.entry(term).or_insert(day);
                *oldest = day.min(*oldest);
            }
        }
        if unjudged > 0 {
            let mappings = counted(unjudged, "mapping");
            uses.notes.push(format!("In {mappings}, the subject or the object is in none of the vocabularies that were looked in, and so is not judged."));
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
