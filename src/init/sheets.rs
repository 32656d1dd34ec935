//! Turns what is guessed about a vocabulary's spreadsheets into its settings and its decisions.

use super::PlannedVocabulary;
use super::decision::Decision;
use super::namespaces::Era;
use crate::hint::lines_for_columns;
use crate::rdf::Iri;
use crate::settings::column_entry;
use crate::sheet::SheetGuess;
use crate::text::{counted, some_of};

/// Returns one guess for all the spreadsheets of an era, in which the newest counts most.
pub fn guess_for(era: &Era<'_>) -> Option<SheetGuess> {
    let mut sheets = era.releases.iter().rev().filter_map(|release| release.survey.sheet.as_ref());
    let mut guess = sheets.next()?.guess.clone();
    sheets.for_each(|earlier| guess.include(&earlier.guess));
    Some(guess)
}

/// Gives a vocabulary the settings that its spreadsheets need, and the decisions that they leave open.
pub fn apply(era: &Era<'_>, vocabulary: &mut PlannedVocabulary) {
    let Some(guess) = guess_for(era) else { return };
    match &guess.sheets[..] {
        [] => {}
        [only] => vocabulary.set("sheet", only.as_str(), "This sheet holds the terms."),
        several => vocabulary.set(
            "sheet",
            several.to_vec(),
            "These sheets are read together as one release.",
        ),
    }
    let prefixes = guess.prefixes.iter().map(|(name, iri)| (name.clone(), iri.as_str().into()));
    set_table(vocabulary, "prefixes", prefixes, "The sheets use these prefixes.");
    let columns =
        guess.columns.iter().map(|column| (column.header.clone(), column_entry(&column.setting)));
    set_table(
        vocabulary,
        "columns",
        columns,
        "This is what each column holds. A header such as skos:note needs no entry.",
    );
    if let Some(list) = vocabulary.value("iri").and_then(toml::Value::as_str) {
        let constants = guess.constants(&Iri::new_unchecked(list));
        let constants = constants.into_iter().map(|(key, value)| (key.to_owned(), value.into()));
        let reason = if guess.needs_scheme {
            "Every term gets these. The scheme is the list, so if you change `iri`, change it too."
        } else {
            "Every term gets this type."
        };
        set_table(vocabulary, "constants", constants, reason);
    }
    for doubt in &guess.doubts {
        vocabulary.decisions.push(Decision::doubt(&doubt.text, &doubt.remedy).about(doubt.key));
    }
    vocabulary.decisions.extend(doubt_about_columns(&guess));
    vocabulary.decisions.extend(problem_with_columns(&guess));
    vocabulary.decisions.extend(problem_with_newest(era));
}

/// Returns the reader's notes on an era's newest release, if that is a spreadsheet.
pub fn notes_on_newest(era: &Era<'_>) -> Vec<String> {
    let Some(newest) = era.releases.last() else { return Vec::new() };
    let notes = newest.survey.sheet.iter().flat_map(|sheet| &sheet.notes);
    notes.map(|note| format!("{}: {note}", newest.candidate.name)).collect()
}

fn set_table(
    vocabulary: &mut PlannedVocabulary,
    key: &'static str,
    entries: impl Iterator<Item = (String, toml::Value)>,
    reason: &str,
) {
    let table = toml::Table::from_iter(entries);
    if !table.is_empty() {
        vocabulary.set(key, table, reason);
    }
}

fn doubt_about_columns(guess: &SheetGuess) -> Option<Decision> {
    let doubtful = guess.columns.iter().filter(|column| column.is_doubtful);
    let headers = Vec::from_iter(doubtful.map(|column| format!("{:?}", column.header)));
    (!headers.is_empty()).then(|| {
        let problem = format!(
            "The meaning of some columns is only a guess: {}.",
            some_of(headers.into_iter(), 12)
        );
        Decision::doubt(problem, "Check their entries under [columns].").about("columns")
    })
}

fn problem_with_columns(guess: &SheetGuess) -> Option<Decision> {
    if guess.unknown.is_empty() {
        return None;
    }
    let named = |header: &str| {
        if header.is_empty() { "one with no header".to_owned() } else { format!("{header:?}") }
    };
    let problem = format!(
        "The meaning of {} is unknown: {}.",
        counted(guess.unknown.len(), "column"),
        some_of(guess.unknown.iter().map(|column| named(&column.header)), 12)
    );
    let lines = Vec::from_iter(guess.unknown.iter().map(|column| column.line.clone()));
    Some(Decision::to_fill_in(problem, lines_for_columns(&lines)).about("columns"))
}

/// Returns a problem if the newest release is a spreadsheet that cannot be read. It stays in the folder,
/// because a change to the settings may be all that it needs.
fn problem_with_newest(era: &Era<'_>) -> Option<Decision> {
    let newest = era.releases.last()?;
    let sheet = newest.survey.sheet.as_ref()?;
    let fault = sheet.fault.as_ref()?;
    if sheet.guess.lacks_names {
        let problem = format!(
            "No column of {} gives each term a name of its own, which its IRI needs.",
            newest.candidate.name
        );
        let remedy = "Add a column \"ID\" with a short name or a number in each row. Then remove the new folder, and start again. If a column has such names, give it the entry \"term\" under [columns] instead.";
        return Some(Decision::to_mend(problem, remedy));
    }
    let mut lines = fault.lines().map(str::trim).filter(|line| !line.is_empty());
    let problem = format!("{} cannot be read yet: {}", newest.candidate.name, lines.next()?);
    let remedy = "If a setting will mend that, put it in vocabulary.toml. Otherwise correct the file, remove the new folder, and start again.";
    Some(Decision::to_mend(problem, remedy).with_candidates(lines.map(str::to_owned)))
}
