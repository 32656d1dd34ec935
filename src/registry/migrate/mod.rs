//! Checks a file of data against the registry's vocabularies, and brings its terms up to date.

mod changes;
mod fit;
mod mapping_days;
mod report;
mod reporter;
mod upload;

pub use report::{MigrationReport, ShownTerm};
pub use upload::{CheckedUpload, MigrationJob};

use super::Registry;
use super::lookup::term_table::TermsOnDay;
use crate::data_files::{self, DataFile, Recogniser, Target, Uses};
use crate::date::Date;
use crate::error::Result;
use crate::read::ReadError;
use crate::sheet::Sheet;
use crate::text::some_of;
use serde::{Deserialize, Serialize};

/// The columns of SSSOM that hold words and no terms.
const TEXTS_OF_MAPPINGS: [&str; 4] =
    ["subject_label", "predicate_label", "object_label", "match_string"];

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct MigrationOptions {
    /// The vocabularies whose terms to look for. If there are none, all are looked for.
    pub vocabularies: Vec<String>,
    /// The report shows which of the file's terms have changed since this day.
    pub since: Option<Date>,
    /// The headers of the columns that are neither checked nor changed.
    pub ignored_columns: Vec<String>,
}

impl Registry {
    /// Reports on the terms that a data file uses. If a `target` is given, a copy of the file in
    /// which successors replace the deprecated terms is written to it, unless the report says why
    /// that cannot be done.
    pub fn migrate(
        &self,
        file: &mut DataFile<'_>,
        options: &MigrationOptions,
        target: Option<Target<'_>>,
    ) -> Result<MigrationReport> {
        let mut snapshot = self.read()?;
        let terms = TermsOnDay::read(&mut snapshot, None)?;
        let mut named = Vec::new();
        for name in &options.vocabularies {
            named.extend(terms.lists_of(&snapshot, &*snapshot.vocabulary(name)?));
        }
        let named = (!options.vocabularies.is_empty()).then_some(&named[..]);
        let prefixes = snapshot.prefixes();
        let curie_map = file.curie_map()?;
        let mapping_set = mapping_days::mapping_set(file, curie_map.is_some());
        let declared = match (&curie_map, &mapping_set) {
            (Some(curie_map), _) => curie_map.declared().to_vec(),
            (None, Some(Ok(workbook))) => workbook.mapping_prefixes(),
            _ => Vec::new(),
        };
        let mut recogniser = Recogniser::new(&terms.table, &prefixes, named);
        if !declared.is_empty() {
            recogniser.declare_prefixes(&declared);
        }
        let mut uses = Uses::new(&recogniser);
        uses.curie_map = curie_map.clone();
        uses.ignored_columns = options
            .ignored_columns
            .iter()
            .map(|header| (header.trim().to_owned(), false))
            .collect();
        for (prefix, namespace) in &declared {
            let mention = recogniser.iri(&format!("{namespace}x"));
            if let Some(mention) = mention.filter(|mention| mention.has_other_scheme) {
                let right = &terms.table.lists[mention.list].namespace;
                uses.notes.push(format!(
                    "The curie_map gives {prefix}: as {namespace}, but the namespace is {right}. Its terms were checked under the latter, so mend the curie_map."
                ));
            }
        }
        if let Some(Ok(set)) = &mapping_set {
            uses.notes.extend(note_on_negations(set, &recogniser));
        }
        if mapping_set.is_some() {
            // A label may well be spelt like the name of a term in another vocabulary.
            uses.ignored_columns.extend(TEXTS_OF_MAPPINGS.map(|header| (header.to_owned(), true)));
        }
        let outcome = data_files::migrate(file, &mut uses, target)?;
        // It is an error to ask to ignore a column that the file does not have. Otherwise a
        // mistyped header would go unnoticed, and the column that the user wanted to protect would
        // be changed.
        if let Some((header, _)) = uses.ignored_columns.iter().find(|(_, is_met)| !**is_met) {
            let cause = format!("it has no column {header:?} to ignore");
            return Err(ReadError::new(file.name, cause).into());
        }
        let mapping_days = mapping_set
            .map(|set| mapping_days::MappingDays::read(set, &mut uses, options.since))
            .unwrap_or_default();
        let reporter = reporter::Reporter { snapshot, terms: &terms, uses };
        reporter.report(file.name.display().to_string(), outcome, options.since, &mapping_days)
    }
}

/// Returns a note if migrating would replace a term in a row which says that a mapping does not hold.
fn note_on_negations(set: &Sheet, recogniser: &Recogniser<'_>) -> Option<String> {
    let is_replaced = |text: &str| {
        let term = recogniser.identifier(text).and_then(|mention| mention.term());
        term.is_some_and(|term| recogniser.table.only_successor(term).is_some())
    };
    let negated = set
        .negated_mappings()
        .into_iter()
        .filter(|(_, ends)| ends.iter().any(|text| is_replaced(text)));
    let rows = Vec::from_iter(negated.map(|(number, _)| format!("row {number}")));
    (!rows.is_empty()).then(|| {
        format!(
            "A deprecated term is in a mapping that is marked Not, in {}. That may be false of its successor, so check or remove such a row in the mended file.",
            some_of(rows.into_iter(), 20)
        )
    })
}
