//! Reads the OBO format, by the specification "OBO Flat File Format 1.4 Syntax and Semantics".
//!
//! A first pass finds the stanzas and reads the relations, which decide what other lines mean. A
//! second turns one stanza at a time into statements, so no syntax tree of the file is ever built.

mod annotations;
mod axioms;
mod clashes;
mod classes;
mod header;
mod ids;
mod outline;
mod relations;
mod remarks;
mod translation;
mod value;

use super::xml_repair::with_line_feeds;
use super::{Document, ReadOptions, SourceText};
use crate::rdf::{OBO, well_known};
use crate::read::{OwlSyntax, ReadError};
use axioms::Entity;
use clashes::Clashes;
use classes::Class;
use outline::{Clause, LineError, Outline, Stanza, StanzaKind};
use translation::Translation;
use value::{Value, unescaped};

pub fn parse(source: SourceText<'_>, options: ReadOptions<'_>) -> Result<Document, ReadError> {
    let text = with_line_feeds(source.text);
    let source = SourceText { text: &text, ..source };
    let placed = |error: LineError| source.error(error.cause).on_line_of(&text, error.offset);

    let outline = Outline::of(&text).map_err(placed)?;
    let mut file = Translation::new(&outline).map_err(placed)?;
    let owl_lines = header::translate(&mut file, outline.header).map_err(placed)?;
    let mut clashes = Clashes::default();
    for stanza in &outline.stanzas {
        translate(&mut file, stanza, &mut clashes, source).map_err(placed)?;
    }
    clashes.remark(&outline.stanzas, &mut file.remarks);
    let mut document = file.axioms.finish(&file.defined);
    document.notes = file.remarks.into_notes(&text);
    document.prefixes = file.ids.prefixes();
    document.depends_on_readers = true;
    for (clause, text) in embedded_ontologies(&owl_lines, &document) {
        let embedded = SourceText { text: &text, ..source };
        let embedded = Document::parse_owl(embedded, OwlSyntax::Functional, options)
            .map_err(|error| placed(clause.bad_value(error.cause())))?;
        document.quads.extend(embedded.import(&mut document.dictionary).quads);
        document.notes.extend(embedded.notes);
    }
    Ok(document)
}

fn translate<'a>(
    file: &mut Translation,
    stanza: &'a Stanza<'a>,
    clashes: &mut Clashes<'a>,
    source: SourceText<'_>,
) -> Result<(), LineError> {
    let iri = file.iri(&stanza.id).map_err(|cause| stanza.id_line.bad_value(cause))?;
    let entity = match stanza.kind {
        StanzaKind::Term => Entity::Class,
        StanzaKind::Typedef if file.is_metadata(iri) => Entity::AnnotationProperty,
        StanzaKind::Typedef => Entity::ObjectProperty,
        StanzaKind::Instance => Entity::Individual,
    };
    file.defined.push(iri);
    file.axioms.declare(iri, entity);
    let id = file.axioms.string(&stanza.id);
    file.axioms.annotate(iri, well_known::OBO_ID, id, Vec::new());
    if file.ids.is_shorthand(&stanza.id) {
        let shorthand = file.axioms.obo_in_owl("shorthand");
        file.axioms.annotate(iri, shorthand, id, Vec::new());
    }
    remark_on_id(file, stanza);

    let mut class = Class::new(iri);
    let mut has_namespace = false;
    for clause in stanza.clauses() {
        let clause = clause?;
        if clause.tag == "id" {
            return Err(
                clause.error("a stanza has a second `id:`; put [Term] on the line above it")
            );
        }
        clashes.see(stanza, clause);
        has_namespace |= clause.tag == "namespace";
        let value = Value::new(clause.value);
        let is_logical = match stanza.kind {
            StanzaKind::Term => class.take(file, clause.tag, value),
            StanzaKind::Typedef => relations::take(file, iri, clause.tag, value),
            StanzaKind::Instance => relations::take_of_instance(file, iri, clause.tag, value),
        };
        if !is_logical.map_err(|cause| clause.bad_value(cause))? {
            annotations::take(file, iri, entity, &clause)
                .map_err(|cause| clause.bad_value(cause))?;
        }
        file.axioms.document().admit_growth(source).map_err(|cause| clause.error(cause))?;
    }
    class.finish(file);
    if let Some(namespace) = file.default_namespace.filter(|_| !has_namespace) {
        let property = file.axioms.obo_in_owl("hasOBONamespace");
        file.axioms.annotate(iri, property, namespace, Vec::new());
    }
    file.axioms.end_stanza();
    file.axioms.document().admit_growth(source).map_err(|cause| stanza.id_line.error(cause))
}

fn remark_on_id(file: &mut Translation, stanza: &Stanza<'_>) {
    for (id_line, _) in &stanza.repeats {
        file.remarks.add(id_line, "an earlier stanza has the same id, so the two are read as one");
    }
    if file.ids.is_irregular(&stanza.id) {
        let remark = format!(
            "an id with `_` after its prefix gets an IRI like <{OBO}PREFIX#_a_b>, and gets no versions if that is outside the vocabulary's namespace; the line `idspace: PREFIX {OBO}PREFIX_` gives it the usual form"
        );
        file.remarks.add(&stanza.id_line, remark);
    }
}

/// Returns the documents in functional syntax that the header's `owl-axioms` lines hold, each with
/// its first line. OBO tools write a whole ontology on one line. Any other lines hold only axioms,
/// and make one ontology together, by section 5.0.4.
fn embedded_ontologies<'a>(lines: &[Clause<'a>], document: &Document) -> Vec<(Clause<'a>, String)> {
    let is_whole = |line: &&Clause<'_>| OwlSyntax::of_text(line.value).is_some();
    let (whole, parts): (Vec<&Clause<'_>>, Vec<_>) = lines.iter().partition(is_whole);
    let mut ontologies =
        Vec::from_iter(whole.into_iter().map(|line| (*line, unescaped(line.value).into_owned())));
    if let Some(&&first) = parts.first() {
        let mut text = format!("Prefix(:=<{OBO}>)\n");
        for (prefix, namespace) in document.prefixes.iter() {
            text += &format!("Prefix({prefix}:=<{namespace}>)\n");
        }
        let axioms = Vec::from_iter(parts.iter().map(|line| unescaped(line.value)));
        ontologies.push((first, format!("{text}Ontology(\n{}\n)", axioms.join("\n"))));
    }
    ontologies
}
