//! Finds the deprecated and unknown terms in a SPARQL query or update. The query is never
//! rewritten, since it may have to match data that still has the old terms.

use super::{UNKNOWN_BASE, turtle};
use crate::data_files::place::Lines;
use crate::data_files::{DataFile, Outcome, Target, Uses, WriteRefusal};
use crate::error::Result;
use crate::rdf::Iri;
use crate::sparql::Prologue;

pub fn migrate(
    file: &mut DataFile<'_>,
    uses: &mut Uses<'_>,
    target: Option<Target<'_>>,
) -> Result<Outcome> {
    let source = file.text()?;
    let recogniser = uses.recogniser;
    let base = UNKNOWN_BASE.parse::<Iri>().ok();
    Prologue { prefixes: recogniser.prefixes, base: base.as_ref() }
        .check_syntax(file.name, &source.text)?;
    let prefixes = recogniser.prefixes.iter().map(|(name, iri)| (name.to_owned(), iri.to_owned()));
    let mut lines = Lines::of(&source.text);
    turtle::edits(&source.text, prefixes.collect(), &mut |iri, offset, _| {
        uses.record(&recogniser.iri(iri)?, || lines.place(offset));
        None
    });
    for (offset, string) in turtle::strings(&source.text) {
        if let Some(mention) = recogniser.identifier(string) {
            uses.record_in_sentence(&mention, || lines.place(offset));
        }
    }
    if uses.replaced() == 0 {
        let Some(mut target) = target else { return Ok(Outcome::of("SPARQL")) };
        let verdict = target.copy(file)?;
        return Ok(Outcome::verified("SPARQL", verdict));
    }
    let cause =
        "a query is only checked, since it may have to match data that still has the old terms";
    Ok(Outcome {
        refusal: Some(WriteRefusal { cause: cause.to_owned(), offers_csv: false }),
        ..Outcome::of("SPARQL")
    })
}

/// Whether a text starts like a SPARQL query or update, after any comments and any `PREFIX` and
/// `BASE` declarations.
pub fn starts_like_one(text: &str) -> bool {
    let words_of = |line| str::split_inclusive(line, '>').flat_map(str::split_whitespace);
    let mut words =
        text.lines().flat_map(|line| words_of(line).take_while(|word| !word.starts_with('#')));
    let is_among = |word: &str, keywords: &[&str]| {
        let word = word.split(['{', '*', '?', '(']).next().unwrap_or(word);
        keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
    };
    let first =
        words.find(|word| !is_among(word, &["prefix", "base"]) && !word.ends_with([':', '>']));
    let forms = ["select", "ask", "construct", "describe", "insert", "delete", "with"];
    first.is_some_and(|word| is_among(word, &forms)) && text.contains(['{', '<'])
}
