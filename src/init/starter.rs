//! Starts a vocabulary that has no files yet. It gets a workbook of example terms, which the
//! maintainer replaces with real ones.

use super::decision::Decision;
use super::folder::NewFolder;
use super::given::{ChosenName, Given};
use super::{Init, PlannedRelease, PlannedVocabulary, Result, Started, plan};
use crate::date::Date;
use crate::sheet::starter_workbook;

const HEADERS: [&str; 5] = ["Term", "Label", "Definition", "Broader", "Deprecated"];
const ROWS: [&[&str]; 3] = [
    &["measurement", "Measurement", "A size or a weight that is taken from a specimen."],
    &["wingLength", "Wing length", "The length of the closed wing.", "measurement"],
    &["bodyMass", "Body mass", "The weight of the whole animal.", "measurement"],
];

pub fn write(init: &Init<'_>, given: &Given, folder: NewFolder<'_>) -> Result<Started> {
    let ChosenName { name, reason } = plan::name(init, given, None);
    let mut vocabulary = PlannedVocabulary::named(&name, reason, given.stated.clone());
    let date = Date::today();
    let notes = vec![format!(
        "{date}.xlsx has three examples; type your own terms over them. Its name is the date of the release"
    )];
    match &given.namespace {
        Some(namespace) => {
            vocabulary.set("namespace", namespace.as_str(), "It was given. It can never change.")
        }
        None => {
            let example = format!("https://example.org/{name}/");
            vocabulary.set("namespace", example, "This is only an example. It can never change.");
            let doubt = Decision::doubt(
                "The namespace is only an example.",
                "Before you publish, put your own namespace in vocabulary.toml. It should be an address that you control.",
            );
            vocabulary.decisions.push(doubt.about("namespace"));
        }
    }
    if let Some(iri) = &given.iri {
        vocabulary.set("iri", iri.as_str(), "It was given. It can never change.");
    }
    vocabulary.set("title", name.as_str(), "Pages show it as the vocabulary's heading.");
    vocabulary.set("language", "en", "The text in the workbook is taken to be in this language.");

    let source = folder.scratch().join("starter.xlsx");
    folder.writing(std::fs::create_dir_all(folder.scratch()))?;
    folder.writing(
        std::fs::File::create_new(&source)
            .and_then(|mut file| starter_workbook(&HEADERS, &ROWS, &mut file)),
    )?;
    let origin = "the starter workbook, dated today".to_owned();
    vocabulary.releases.push(PlannedRelease {
        parsed: None,
        date,
        origin,
        label: None,
        reason: None,
        source,
        successors: None,
        suggestions: None,
    });
    let vocabularies = vec![vocabulary];
    folder.fill(&vocabularies)?;
    folder.put_in_place_with(given.stated.as_ref())?;
    Ok(Started { vocabularies, notes })
}
