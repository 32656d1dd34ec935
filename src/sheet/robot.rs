//! ROBOT templates, whose second row says what each column means, as in `A rdfs:comment` or `SC %`.

use super::grid::{Grid, SheetRow};
use crate::rdf::obo_iri;
use crate::settings::{ColumnSetting, ValueColumn};

/// The instructions that link a term to the one in the cell.
const LINKS: [(&str, &str); 10] = [
    ("SC %", "rdfs:subClassOf"),
    ("C %", "rdfs:subClassOf"),
    ("EC %", "owl:equivalentClass"),
    ("DC %", "owl:disjointWith"),
    ("SP %", "rdfs:subPropertyOf"),
    ("EP %", "owl:equivalentProperty"),
    ("IP %", "owl:inverseOf"),
    ("DOMAIN", "rdfs:domain"),
    ("RANGE", "rdfs:range"),
    ("SI %", "owl:sameAs"),
];

/// The labels by which templates often name a property. ROBOT looks these up in another ontology.
const PROPERTY_LABELS: [(&str, &str); 10] = [
    ("label", "rdfs:label"),
    ("comment", "rdfs:comment"),
    ("definition", "obo:IAO_0000115"),
    ("definition source", "obo:IAO_0000119"),
    ("example of usage", "obo:IAO_0000112"),
    ("editor note", "obo:IAO_0000116"),
    ("editor preferred term", "obo:IAO_0000111"),
    ("term editor", "obo:IAO_0000117"),
    ("alternative term", "obo:IAO_0000118"),
    ("term replaced by", "obo:IAO_0100001"),
];

/// The words of the column `TYPE`, each with the class that it stands for.
const TYPES: [(&str, &str); 8] = [
    ("", "owl:Class"),
    ("class", "owl:Class"),
    ("object property", "owl:ObjectProperty"),
    ("data property", "owl:DatatypeProperty"),
    ("annotation property", "owl:AnnotationProperty"),
    ("datatype", "rdfs:Datatype"),
    ("individual", "owl:NamedIndividual"),
    ("named individual", "owl:NamedIndividual"),
];

/// Returns the index of the row of instructions, if the sheet is a template.
pub fn template_row(grid: &Grid) -> Option<usize> {
    grid.rows.iter().take(10).position(is_template_row)
}

pub fn is_template_row(row: &SheetRow) -> bool {
    let starts_with_keyword = |text: &str| {
        let word = text.trim_start_matches('>').split(' ').next().unwrap_or_default();
        word.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_')
    };
    let is_telling = |text: &str| {
        text.contains('%') || text.starts_with('A') && text.contains(' ') && text.contains(':')
    };
    let keywords = row.texts().filter(|text| starts_with_keyword(text)).count();
    let has_instruction = row.texts().any(|text| starts_with_keyword(text) && is_telling(text));
    // `ID, LABEL` alone is an ordinary header, unless it stands below another.
    let is_second_header = row.number == 2
        && row.texts().any(|text| text == "LABEL")
        && keywords == row.texts().count();
    let has = |keyword: &str| row.texts().any(|text| text == keyword);
    let has_instructions = has_instruction && keywords * 2 > row.texts().count();
    has("ID") && is_second_header || (has("ID") || has("LABEL")) && has_instructions
}

/// Turns a column's instruction into its setting. Fails if Verbarium cannot follow it.
pub fn setting(instruction: &str) -> Result<ColumnSetting, String> {
    let (instruction, separator) = instruction.split_once(" SPLIT=").unwrap_or((instruction, ""));
    let instruction = instruction.trim();
    let separators = Vec::from_iter(Some(separator.to_owned()).filter(|text| !text.is_empty()));
    let mut column = ValueColumn { separators, ..ValueColumn::default() };
    let (keyword, argument) = instruction.split_once(' ').unwrap_or((instruction, ""));
    let link = LINKS.iter().find(|(known, _)| *known == instruction);
    let property = match (keyword, link) {
        ("", _) => return Ok(ColumnSetting::Ignore),
        ("TYPE", _) => {
            column.by = Some("rdfs:label".to_owned());
            "rdf:type".to_owned()
        }
        (_, Some((_, property))) => {
            column.by = Some("rdfs:label".to_owned());
            (*property).to_owned()
        }
        ("LABEL", _) => "rdfs:label^^string".to_owned(),
        ("A", _) => format!("{}^^string", property(argument)?),
        ("AI", _) => {
            column.by = Some("rdfs:label".to_owned());
            format!("{}^^iri", property(argument)?)
        }
        ("AL", _) if let Some((name, language)) = argument.rsplit_once('@') => {
            format!("{}@{language}", property(name)?)
        }
        ("AT", _) if let Some((name, datatype)) = argument.split_once("^^") => {
            format!("{}^^{datatype}", property(name)?)
        }
        _ => return Err(unsupported("is an instruction for ROBOT that Verbarium cannot follow")),
    };
    column.properties.push(property);
    Ok(ColumnSetting::Values(column))
}

fn unsupported(cause: &str) -> String {
    format!(
        "this {cause}; publish the OWL file that ROBOT makes, or give the column a property or \"ignore\" under [columns]"
    )
}

/// Returns the property that an instruction names by a CURIE, an OBO id or a well-known label.
fn property(name: &str) -> Result<String, String> {
    let name = name.trim().trim_matches('\'');
    if let Some((_, curie)) = PROPERTY_LABELS.iter().find(|(label, _)| *label == name) {
        return Ok((*curie).to_owned());
    }
    if !name.contains(':') {
        return Err(unsupported("names its property by a label, which only ROBOT can look up"));
    }
    Ok(obo_iri(name).map_or_else(|| name.to_owned(), |iri| format!("<{iri}>")))
}

/// Returns the CURIE for a word in the column `TYPE`. An empty cell stands for a class.
pub fn class_for(word: &str) -> Option<&'static str> {
    TYPES.iter().find(|(known, _)| known.eq_ignore_ascii_case(word)).map(|&(_, class)| class)
}
