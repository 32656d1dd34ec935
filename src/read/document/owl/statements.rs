//! Maps a parsed ontology to RDF, and works around the cases that `horned-owl` would write wrongly.

use super::corrections::{STAND_IN, corrected};
use super::{Document, OwlSyntax, ParsedOntology, SourceText};
use crate::rdf::Syntax;
use crate::read::ReadError;
use crate::text::counted;
use horned_owl::io::rdf::writer::write_to_rdf_formatter;
use horned_owl::model::{
    Annotation, AnonymousIndividual, Build, Class, Component, DisjointClasses, DisjointUnion, IRI,
    Literal, MutableOntology, OntologyID, RcStr,
};
use horned_owl::ontology::component_mapped::RcComponentMappedOntology;
use horned_owl::visitor::mutable::{VisitMut, WalkMut};
use horned_pretty_rdf::ox::WriterQuadSerializerAdaptor;
use oxigraph::io::{RdfParser, RdfSerializer};
use oxigraph::model::Literal as LiteralValue;
use oxigraph::model::NamedNodeRef;
use oxigraph::model::vocab::xsd;
use rustc_hash::FxHashMap;

const PLAIN_LITERAL: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral";

pub fn document(
    source: SourceText<'_>,
    syntax: OwlSyntax,
    parsed: ParsedOntology,
) -> Result<Document, ReadError> {
    let ParsedOntology { components, prefixes, mut notes, renamed } = parsed;
    let mut walk = WalkMut::new(Repairs {
        build: Build::new_rc(),
        syntax,
        renamed,
        individuals: FxHashMap::default(),
        invalid: None,
        nested: 0,
    });
    let mut ontology = RcComponentMappedOntology::new_rc();
    let mut id = OntologyID::default();
    let mut has_header = false;
    let stand_in = |name: &str| Build::new_rc().iri(format!("{STAND_IN}{name}"));
    for (number, mut component) in components.into_iter().enumerate() {
        walk.annotated_component(&mut component);
        has_header |=
            matches!(component.component, Component::OntologyAnnotation(_) | Component::Import(_));
        if let Some(cause) = unwritable(&component.component) {
            return Err(source.error(format!(
                "it has {cause}, which cannot be read; save the file as RDF/XML or Turtle"
            )));
        }
        match component.component {
            Component::OntologyID(stated) => {
                id = OntologyID { iri: id.iri.or(stated.iri), viri: id.viri.or(stated.viri) }
            }
            Component::DisjointClasses(DisjointClasses(classes)) if classes.len() > 2 => {
                component.component =
                    DisjointUnion(Class(stand_in(&format!("disjoint{number}"))), classes).into();
                ontology.insert(component);
            }
            _ => drop(ontology.insert(component)),
        }
    }
    let Repairs { invalid, nested, .. } = walk.into_visit();
    if let Some((iri, cause)) = invalid {
        let name = iri.rsplit(['/', '#', '_']).next().unwrap_or_default();
        return Err(source
            .error(format!("<{iri}> is not a valid IRI: {cause}"))
            .near(source.text, [&iri, name]));
    }
    if nested > 0 {
        notes.push(format!("it has {} on other annotations, and those are left out; to keep them, save the file as RDF/XML or Turtle", counted(nested, "annotation")));
    }
    // `horned-owl`'s RDF writer would drop the annotations of an ontology that has no IRI. So such
    // an ontology gets a placeholder IRI, which later becomes a blank node.
    ontology.insert(OntologyID {
        iri: id.iri.or_else(|| has_header.then(|| stand_in("ontology"))),
        viri: id.viri,
    });

    // `horned-owl` can also choose a writer from the name of a format. Passing it this writer
    // directly keeps its other RDF writer out of the compiled program.
    let serializer = RdfSerializer::from_format(Syntax::NTriples.format()).for_writer(Vec::new());
    let formatter = WriterQuadSerializerAdaptor::new(serializer);
    let triples =
        write_to_rdf_formatter(&ontology, formatter).map_err(|error| source.error(error))?;
    drop(ontology);
    let mut document = Document { prefixes, notes, ..Document::default() };
    let quads = RdfParser::from_format(Syntax::NTriples.format())
        .for_slice(&triples)
        .collect::<Result<_, _>>();
    // The error's position refers to the intermediate N-Triples, which the maintainer never sees,
    // so it is cut from the message.
    let quads = quads.map_err(|error| {
        source.error(
            error.to_string().split_once(": ").map_or("it gives no valid RDF", |(_, cause)| cause),
        )
    })?;
    corrected(quads).iter().try_for_each(|quad| document.add(quad, source))?;
    Ok(document)
}

/// If an OWL axiom has an empty list that would make `horned-owl`'s RDF writer panic, returns a
/// description of the axiom for an error message.
fn unwritable(component: &Component<RcStr>) -> Option<&'static str> {
    match component {
        Component::Rule(rule) if rule.body.is_empty() || rule.head.is_empty() => {
            Some("a rule with an empty body or head")
        }
        Component::HasKey(key) if key.vpe.is_empty() => Some("a key with no properties"),
        _ => None,
    }
}

struct Repairs {
    build: Build<RcStr>,
    syntax: OwlSyntax,
    renamed: Vec<(String, String)>,
    /// Maps the name of each anonymous individual (OWL's blank node) to the number that replaces
    /// that name. The file's own names could clash with the labels that `horned-owl`'s RDF writer
    /// makes up.
    individuals: FxHashMap<RcStr, usize>,
    /// An invalid IRI in the ontology, with the reason why it is invalid. If there are several,
    /// this is the first in alphabetical order. Invalid IRIs must be caught before the RDF is
    /// written, because `horned-owl` would silently escape them.
    invalid: Option<(String, String)>,
    /// How many annotations on other annotations were dropped. If they were kept, `horned-owl`
    /// would attach the annotations that follow them to the wrong subject.
    nested: usize,
}

impl VisitMut<RcStr> for Repairs {
    fn visit_iri(&mut self, iri: &mut IRI<RcStr>) {
        let rename = |(old, new): &(String, String)| {
            let rest = iri
                .strip_prefix(old.as_str())
                .filter(|rest| rest.is_empty() || old.ends_with('#'))?;
            Some(format!("{new}{rest}"))
        };
        if let Some(renamed) = self.renamed.iter().find_map(rename) {
            *iri = self.build.iri(renamed);
        }
        if let Err(error) = NamedNodeRef::new(iri) {
            let fault = (iri.to_string(), error.to_string());
            self.invalid = self.invalid.take().into_iter().chain([fault]).min();
        }
    }

    fn visit_anonymous_individual(&mut self, individual: &mut AnonymousIndividual<RcStr>) {
        let count = self.individuals.len();
        let number = *self.individuals.entry(individual.0.clone()).or_insert(count);
        individual.0 = format!("individual{number}").into();
    }

    fn visit_annotation(&mut self, annotation: &mut Annotation<RcStr>) {
        self.nested += std::mem::take(&mut annotation.ann).len();
    }

    fn visit_literal(&mut self, value: &mut Literal<RcStr>) {
        let Literal::Datatype { literal, datatype_iri } = value else { return };
        if self.syntax == OwlSyntax::Manchester && &**datatype_iri == xsd::FLOAT.as_str() {
            // Manchester syntax writes a float as `1.5f`. The `f` is not part of the value.
            let number = literal
                .strip_suffix(['f', 'F'])
                .filter(|number| number.ends_with(|c: char| c.is_ascii_digit()));
            literal.truncate(number.map_or(literal.len(), str::len));
        } else if &**datatype_iri == PLAIN_LITERAL {
            // The text of an `rdf:PlainLiteral` ends in `@` and its language tag, as in `loan@en`.
            // That is not so in OWL/XML, which gives the language with `xml:lang`.
            let is_tag = |tag: &str| {
                tag.is_empty() || LiteralValue::new_language_tagged_literal("", tag).is_ok()
            };
            *value = match literal
                .rsplit_once('@')
                .filter(|(_, tag)| self.syntax != OwlSyntax::Xml && is_tag(tag))
            {
                None => Literal::Simple { literal: literal.clone() },
                Some((text, "")) => Literal::Simple { literal: text.to_owned() },
                Some((text, tag)) => {
                    Literal::Language { literal: text.to_owned(), lang: tag.to_owned() }
                }
            };
        }
    }
}
