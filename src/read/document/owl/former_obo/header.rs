//! Reads the lines of an OBO file's header that `horned-owl` skips, such as its version and title.

use super::supplement::{Clause, Supplement, literal, unescape, unquote};
use super::{OwlSyntax, ParsedOntology, SourceText};
use crate::rdf::{OBO, OBO_IN_OWL};
use crate::read::ReadError;
use crate::read::document::owl::{self, bounds};
use horned_owl::io::obo::reader::lexer::Rule;
use horned_owl::model::{Build, OntologyID};

const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";

/// Translates the OBO header lines that `horned-owl` skips into OWL, and adds them to `supplement`.
/// Returns further ontologies to merge into the result: one for each `owl-axioms` line, which
/// embeds OWL in the file, and one that only holds the version IRI.
pub fn read(
    supplement: &mut Supplement<'_>,
    clauses: &[Clause<'_>],
) -> Result<Vec<ParsedOntology>, ReadError> {
    let mut embedded = Vec::new();
    for clause in clauses {
        let (property, value) = match clause.rule {
            Rule::OntologyTag
            | Rule::ImportTag
            | Rule::FormatVersionTag
            | Rule::DefaultNamespaceTag
            | Rule::RemarkTag
            | Rule::IdspaceTag => continue,
            _ if clause.value.is_empty() => continue,
            Rule::DataVersionTag => {
                embedded.extend(version(supplement, clause, clauses));
                continue;
            }
            Rule::OwlAxiomsTag => {
                let source = SourceText { text: &unescape(clause.value), ..supplement.source };
                let axioms = bounds::admit(source, OwlSyntax::Functional)
                    .and_then(|()| owl::read(source, OwlSyntax::Functional));
                embedded.push(axioms.map_err(|_| {
                    supplement.refuse(
                        clause,
                        "the value of `owl-axioms` cannot be read as OWL's functional syntax",
                    )
                })?);
                continue;
            }
            Rule::SubsetdefTag => {
                declare(supplement, clause, "SubsetProperty", "comment")?;
                continue;
            }
            Rule::SynonymTypedefTag => {
                declare(supplement, clause, "SynonymTypeProperty", "label")?;
                continue;
            }
            Rule::PropertyValueTag => property_value(supplement, clause)?,
            _ if matches!(clause.tag, "id" | "is_a" | "def") => {
                return Err(supplement.refuse(
                    clause,
                    format!(
                        "`{}:` is in the header; put [Term] on the line above the term's id",
                        clause.tag
                    ),
                ));
            }
            _ => {
                if clause.tag.starts_with("treat-xrefs") {
                    supplement.remark(
                        clause,
                        format!(
                            "`{}` is kept as text, and no axioms are made of the xrefs",
                            clause.tag
                        ),
                    );
                }
                supplement.as_annotation(clause)?
            }
        };
        supplement.annotations += &format!("Annotation({property} {value})\n");
    }
    Ok(embedded)
}

/// Translates the `data-version` line of an OBO header. Its value becomes the `owl:versionInfo`,
/// unless the header gives one. Returns an ontology that holds only the version IRI that the OBO
/// specification derives from the value, if one can be made.
fn version(
    supplement: &mut Supplement<'_>,
    clause: &Clause<'_>,
    header: &[Clause<'_>],
) -> Option<ParsedOntology> {
    let version = clause.value;
    if !header
        .iter()
        .any(|other| other.parts.first().is_some_and(|first| first.ends_with("versionInfo")))
    {
        let name = version
            .split('/')
            .find(|part| part.contains(|c: char| c.is_ascii_digit()))
            .unwrap_or(version);
        supplement.annotations +=
            &format!("Annotation(<http://www.w3.org/2002/07/owl#versionInfo> {})\n", literal(name));
    }
    let ontology = header.iter().find(|other| other.rule == Rule::OntologyTag)?.value;
    let iri = match version {
        _ if version.contains("://") => version.to_owned(),
        // A `data-version` that ends in `.owl` was written by a tool that converts OWL to OBO. It
        // is the version IRI without the OBO namespace, so the namespace is put back.
        _ if version.ends_with(".owl") => format!("{OBO}{version}"),
        _ if ontology.contains("://") => return None,
        _ => format!("{OBO}{ontology}/{}/{ontology}.owl", version.replace(' ', "%20")),
    };
    supplement.bracketed(clause, &iri).ok()?;
    let id = OntologyID { iri: None, viri: Some(Build::new_rc().iri(iri)) };
    Some(ParsedOntology { components: vec![id.into()], ..ParsedOntology::default() })
}

/// Translates an OBO `subsetdef` or `synonymtypedef` line into an OWL annotation property under
/// `oboInOwl:{parent}`. The line's description becomes its `rdfs:{wording}`.
fn declare(
    supplement: &mut Supplement<'_>,
    clause: &Clause<'_>,
    parent: &str,
    wording: &str,
) -> Result<(), ReadError> {
    let property = supplement.iri(clause, 0)?;
    let text = literal(&unquote(clause.parts.get(1).unwrap_or(&"")));
    supplement.axioms += &format!(
        "Declaration(AnnotationProperty({property})) SubAnnotationPropertyOf({property} <{OBO_IN_OWL}{parent}>) AnnotationAssertion(<{RDFS}{wording}> {property} {text})\n"
    );
    if let Some(scope) = clause.parts.get(2) {
        let (initial, rest) = scope.split_at(1);
        supplement.axioms += &format!(
            "AnnotationAssertion(<{OBO_IN_OWL}hasScope> {property} <{OBO_IN_OWL}has{initial}{}Synonym>)\n",
            rest.to_lowercase()
        );
    }
    Ok(())
}

fn property_value(
    supplement: &Supplement<'_>,
    clause: &Clause<'_>,
) -> Result<(String, String), ReadError> {
    let value = match clause.parts[..] {
        [_, text, _] => format!("{}^^{}", literal(&unquote(text)), supplement.iri(clause, 2)?),
        _ => supplement.iri(clause, 1)?,
    };
    Ok((supplement.iri(clause, 0)?, value))
}
