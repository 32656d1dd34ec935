//! Translates the header of an OBO file, by section 5.0 of the specification.

use super::annotations::synonym_property;
use super::axioms::Entity;
use super::ids::is_iri;
use super::outline::{Clause, LineError, Section};
use super::translation::Translation;
use super::value::{Part, Value, unescaped};
use crate::rdf::{Id, OBO, well_known};

/// Translates every line of the header but `owl-axioms`, and returns those lines.
pub fn translate<'a>(
    file: &mut Translation,
    header: Section<'a>,
) -> Result<Vec<Clause<'a>>, LineError> {
    let clauses = header.clauses().collect::<Result<Vec<_>, _>>()?;
    let mut named = clauses.iter().filter(|clause| clause.tag == "ontology");
    let name = named.next().map(|clause| (clause, Value::new(clause.value).plain_text()));
    if let Some((first, _)) = &name
        && let Some(other) = named.find(|other| other.value != first.value)
    {
        return Err(other.error("the header has a second `ontology:`, with another value; keep only the one that names this ontology"));
    }
    let ontology = match &name {
        Some((clause, name)) => {
            ontology_iri(file, name).map_err(|cause| clause.bad_value(cause))?
        }
        None => file.axioms.document().dictionary.fresh_blank(),
    };
    if !clauses.is_empty() {
        file.axioms.state(ontology, well_known::TYPE, well_known::ONTOLOGY);
    }

    let mut header = Header { ontology, has_version_info: false };
    for clause in &clauses {
        if matches!(clause.tag, "id" | "is_a" | "def") {
            let tag = clause.tag;
            let cause =
                format!("`{tag}:` is in the header; put [Term] on the line above the term's id");
            return Err(clause.error(cause));
        }
        header.take(file, clause).map_err(|cause| clause.bad_value(cause))?;
    }
    if let Some(clause) = clauses.iter().find(|clause| clause.tag == "data-version") {
        let version = Value::new(clause.value).plain_text();
        header.state_version(file, &version, name.as_ref().map(|(_, name)| &**name));
    }
    Ok(clauses.into_iter().filter(|clause| clause.tag == "owl-axioms").collect())
}

/// Returns the IRI of an ontology that is given by its IRI, or by a short name such as `go`.
fn ontology_iri(file: &mut Translation, name: &str) -> Part<Id> {
    if is_iri(name) { file.axioms.iri(&[name]) } else { file.axioms.iri(&[OBO, name, ".owl"]) }
}

struct Header {
    ontology: Id,
    has_version_info: bool,
}

impl Header {
    fn take(&mut self, file: &mut Translation, clause: &Clause<'_>) -> Part<()> {
        let value = &mut Value::new(clause.value);
        let tag = clause.tag;
        let (property, object) = match tag {
            "ontology" | "idspace" | "data-version" | "owl-axioms" => return Ok(()),
            "import" => {
                let name = value.plain_text();
                let imported = if !is_iri(&name) && name.contains('.') {
                    file.axioms.iri(&[OBO, &name.replace(' ', "%20")])?
                } else {
                    ontology_iri(file, &name)?
                };
                file.axioms.state(self.ontology, well_known::IMPORTS, imported);
                return Ok(());
            }
            "subsetdef" => {
                let subset = declare(file, value, "SubsetProperty")?;
                return describe(
                    file,
                    subset,
                    well_known::COMMENT,
                    value.quoted()?.as_ref(),
                    value,
                );
            }
            "synonymtypedef" => return synonym_type(file, value),
            "property_value" => {
                let statement = file.property_value(value)?;
                if !value.qualifiers()?.is_empty() {
                    file.remarks.add(clause, "the qualifiers of a line in the header are left out");
                }
                statement
            }
            // A remark is prose, so no `!` in it starts a comment.
            "remark" | "comment" => {
                (file.property(tag)?, file.axioms.string(&unescaped(clause.value)))
            }
            _ => {
                if tag.starts_with("treat-xrefs") {
                    let remark =
                        format!("`{tag}` is kept as text, and no axioms are made of the xrefs");
                    file.remarks.add(clause, remark);
                }
                let object = file.text_or_boolean(&value.plain_text());
                if tag == "default-namespace" {
                    file.default_namespace = Some(object);
                }
                (file.property(tag)?, object)
            }
        };
        self.has_version_info |= property == well_known::VERSION_INFO;
        file.axioms.annotate(self.ontology, property, object, Vec::new());
        Ok(())
    }

    /// Translates `data-version` into an `owl:versionInfo`, unless the header gives one, and into
    /// the version IRI that OBO tools derive from it and from the ontology's `name`.
    fn state_version(&self, file: &mut Translation, version: &str, name: Option<&str>) {
        if !self.has_version_info {
            let mut parts = version.split('/');
            let number = parts.find(|part| part.contains(|c: char| c.is_ascii_digit()));
            let info = file.axioms.string(number.unwrap_or(version));
            file.axioms.state(self.ontology, well_known::VERSION_INFO, info);
        }
        let Some(name) = name else { return };
        let iri = match version {
            _ if version.contains("://") => version.to_owned(),
            // A version that ends in `.owl` was written by a tool that converts OWL to OBO. It is
            // the version IRI without the OBO namespace.
            _ if version.ends_with(".owl") => format!("{OBO}{version}"),
            _ if is_iri(name) => return,
            _ => format!("{OBO}{name}/{}/{name}.owl", version.replace(' ', "%20")),
        };
        // A version is free text, and one that fits into no IRI is still a version.
        if oxiri::Iri::parse(iri.as_str()).is_ok() {
            let iri = file.axioms.known_iri(&[&iri]);
            file.axioms.state(self.ontology, well_known::VERSION_IRI, iri);
        }
    }
}

/// Reads the id of a subset or of a synonym type, and declares it under `oboInOwl:{parent}`.
fn declare(file: &mut Translation, value: &mut Value<'_>, parent: &str) -> Part<Id> {
    let property = file.next_entity(value, Entity::AnnotationProperty)?;
    let parent = file.axioms.obo_in_owl(parent);
    file.axioms.mention(parent, Entity::AnnotationProperty);
    file.axioms.state(property, well_known::SUB_PROPERTY_OF, parent);
    Ok(property)
}

/// Gives a subset or a synonym type its `text`, with the qualifiers at the end of the line.
fn describe(
    file: &mut Translation,
    subject: Id,
    property: Id,
    text: &str,
    value: &mut Value<'_>,
) -> Part<()> {
    let text = file.axioms.string(text);
    let annotations = file.end_of_line(value)?;
    file.axioms.annotate(subject, property, text, annotations);
    Ok(())
}

fn synonym_type(file: &mut Translation, value: &mut Value<'_>) -> Part<()> {
    let synonym_type = declare(file, value, "SynonymTypeProperty")?;
    file.synonym_types.insert(synonym_type);
    let label = value.quoted()?;
    if let Some(scope) = value.word_before_list()? {
        let scope = synonym_property(&scope).ok_or_else(|| {
            format!("its scope must be EXACT, NARROW, BROAD or RELATED, not `{scope}`")
        })?;
        file.axioms.mention(scope, Entity::AnnotationProperty);
        let has_scope = file.axioms.obo_in_owl("hasScope");
        file.axioms.annotate(synonym_type, has_scope, scope, Vec::new());
    }
    describe(file, synonym_type, well_known::LABEL, &label, value)
}
