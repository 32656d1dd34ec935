//! Guesses the type of a sheet's terms, and whether they need a scheme.

use super::read_column::ReadColumn;
use super::sheets::{Chosen, NamedTable};
use super::{SheetDoubt, SheetGuess, words};
use crate::settings::Settings;
use crate::sheet::robot;
use crate::sheet::tables::heads_collections;

pub const OWL_CLASS: &str = "owl:Class";

pub fn guess(
    chosen: &Chosen<'_>,
    columns: &[ReadColumn<'_>],
    settings: &Settings,
    guess: &mut SheetGuess,
) {
    let main = chosen.tables[0];
    if robot::is_template_row(main.table.header_row()) || !settings.sheet.constants.is_empty() {
        return;
    }
    let has =
        |properties: &[&str]| columns.iter().any(|read| properties.iter().any(|it| read.is(it)));
    let types = columns.iter().filter(|read| read.is("rdf:type")).flat_map(|read| &read.cells);
    let types = Vec::from_iter(types);
    let others = chosen.tables.iter().filter(|table| !heads_collections(table.table.header_row()));
    let rows = others.map(|table| table.names().count()).max().unwrap_or_default();
    let has_fields =
        names_fields(main) || has(&["rdfs:subPropertyOf", "rdfs:domain", "rdfs:range"]);
    let is_in_obo_style = chosen.has_obo_ids() && settings.namespace.ends_with('_');
    guess.class = match (has(&["rdfs:subClassOf"]), has_fields) {
        _ if !types.is_empty() && types.len() >= rows => None,
        (_, false) if is_in_obo_style && !names_concepts(main) => Some(OWL_CLASS),
        (true, true) => {
            let text =
                "The sheet seems to hold both classes and properties, so its terms get no type.";
            let remedy = "To give them one, add a column \"type\" to the sheet, and start again.";
            guess.doubts.push(SheetDoubt::new("constants", text, remedy));
            None
        }
        (true, false) => Some("rdfs:Class"),
        (false, true) => Some("rdf:Property"),
        (false, false) => Some("skos:Concept"),
    };
    let has_concepts =
        guess.class == Some("skos:Concept") || types.iter().any(|it| it.ends_with("Concept"));
    let has_scheme = columns.iter().any(|read| read.is("skos:inScheme") && !read.cells.is_empty());
    guess.needs_scheme = has_concepts && !has_scheme;
}

/// Whether the header of the names says that the terms are the fields of a record.
fn names_fields(named: NamedTable<'_>) -> bool {
    const FIELDS: [&str; 5] = ["field", "property", "attribute", "element", "variable"];
    let Some(position) = named.names else { return false };
    let header = &named.table.header_row().cell(position).text;
    words::of(header).iter().any(|word| FIELDS.contains(&word.as_str()))
}

/// Returns the property that the OBO Foundry gives a class in place of one that would fit a concept.
pub fn in_obo(property: &str) -> String {
    match property.split('@').next() {
        Some("definition") => property.replacen("definition", "obo:IAO_0000115", 1),
        Some("skos:broader") => "rdfs:subClassOf".to_owned(),
        _ => property.to_owned(),
    }
}

/// Whether the header over the terms' names calls them concepts, as `Concept IRI` does.
fn names_concepts(table: NamedTable<'_>) -> bool {
    let header = table.names.map(|position| &table.table.header_row().cell(position).text);
    header.is_some_and(|header| words::of(header).iter().any(|word| word == "concept"))
}
