//! Reads the OBO format as [the first readers](crate::read::Readers::First) did. A release that
//! they read must rebuild to the same statements, so what the code here gives must never change.
//!
//! `horned-owl`, which the code here calls "the library", silently skips any line that it does not
//! know or cannot parse. So each line is first examined here. A malformed line is refused. A line
//! that the library would skip is translated into a [`Supplement`], or else the maintainer is
//! warned that it is left out.

mod habits;
mod header;
mod supplement;

use super::{OwlSyntax, ParsedOntology, SourceText, explain};
use crate::rdf::{OBO, OBO_IN_OWL, Prefixes};
use crate::read::ReadError;
use horned_owl::io::obo::reader::from_pair::{
    Context, build_metadata_tags, build_rel_map, scan_header,
};
use horned_owl::io::obo::reader::lexer::{OboLexer, Rule};
use horned_owl::model::{Build, Component, DeclareClass, RcStr};
use pest::iterators::Pair;
use rustc_hash::FxHashSet;
use supplement::{Clause, Supplement, literal, unquote};

/// The prefixes that OBO files use without declaring them. They stand for well-known namespaces,
/// and must not be expanded like OBO ids such as `PATO:0000001`.
const UNDECLARED: [&str; 5] = ["dc", "dcterms", "foaf", "oboInOwl", "skos"];

/// The OBO tags whose values must have a particular form. If the value has another form,
/// `horned-owl`'s grammar reports the line as an unknown tag. So an "unknown" tag that is in this
/// list means a malformed line.
const TAGS_WITH_A_FORM: &str = "id alt_id def subset synonym xref property_value is_a intersection_of union_of equivalent_to disjoint_from relationship is_obsolete replaced_by consider domain range inverse_of instance_of holds_over_chain transitive_over is_transitive is_symmetric is_metadata_tag";

pub fn read(source: SourceText<'_>) -> Result<ParsedOntology, ReadError> {
    let source = SourceText { text: &habits::regularised(source.text), ..source };
    let lexed = OboLexer::lex(Rule::OboDoc, source.text)
        .map_err(|error| explain(source, OwlSyntax::Obo, error))?;
    let frames: Vec<Pair<'_, Rule>> = lexed.flat_map(Pair::into_inner).collect();
    let build = Build::new_rc();
    let mut for_the_library = String::new();
    let context = context(&build, &frames, &mut for_the_library);
    let renamed = renamed(&context);
    let mut supplement = Supplement {
        source,
        context,
        annotations: String::new(),
        axioms: String::new(),
        remarks: Default::default(),
    };

    let mut embedded = Vec::new();
    let mut defined = FxHashSet::default();
    let mut copied = 0;
    for frame in frames {
        if frame.as_rule() == Rule::HeaderFrame {
            let clauses = clauses(&mut supplement, frame)?;
            embedded = header::read(&mut supplement, &clauses)?;
        } else if let Some(frame) = frame.into_inner().next() {
            let kind = frame.as_rule();
            let id = frame.clone().into_inner().next().map_or("", |id| id.as_str());
            let subject = if kind == Rule::TypedefFrame {
                supplement.context.expand_rel(id)
            } else {
                supplement.context.expand(id)
            };
            for clause in clauses(&mut supplement, frame)? {
                if clause.rule == Rule::AltIdTag {
                    defined.insert(supplement.context.expand(clause.value).to_string());
                }
                if supplement_clause(&mut supplement, kind, &subject, &clause)? {
                    for_the_library += &source.text[copied..clause.offset];
                    copied = source.text[clause.offset..]
                        .find('\n')
                        .map_or(source.text.len(), |end| clause.offset + end);
                }
            }
            defined.insert(subject.to_string());
        }
    }
    for_the_library += &source.text[copied..];
    let mut ontology =
        super::read(SourceText { text: &for_the_library, ..source }, OwlSyntax::Obo)?;
    drop_undefined_classes(&mut ontology, &defined);
    let text = &format!("Ontology(\n{}{})", supplement.annotations, supplement.axioms);
    embedded.push(super::read(SourceText { text, ..source }, OwlSyntax::Functional)?);
    ontology.components.extend(embedded.into_iter().flat_map(|other| other.components));
    ontology.notes = supplement.notes();
    ontology.notes.extend(renamed.iter().filter(|(old, _)| old.ends_with('#')).map(|(_, new)| {
        format!("ids with no prefix, such as those of subsets, are taken to be in <{new}>, as in the whole ontology")
    }));
    Ok(ParsedOntology { renamed, ..ontology })
}

/// Builds the `Context` with which `horned-owl` expands OBO ids into IRIs. For each well-known
/// prefix in [`UNDECLARED`] that the file does not declare, a declaration (an `idspace:` line) is
/// appended to `header`.
fn context<'a>(
    build: &'a Build<RcStr>,
    frames: &[Pair<'_, Rule>],
    header: &mut String,
) -> Context<'a, RcStr> {
    let (_, mut idspace, default_ns, onto_ns) =
        frames.first().map(scan_header::<RcStr>).unwrap_or_default();
    for (prefix, iri) in
        Prefixes::common_with([]).iter().filter(|(prefix, _)| UNDECLARED.contains(prefix))
    {
        if !idspace.contains_key(prefix) {
            idspace.insert(prefix.to_owned(), iri.to_owned());
            *header += &format!("idspace: {prefix} {iri}\n");
        }
    }
    let rel_map = build_rel_map(frames, &idspace, onto_ns.as_deref());
    let metadata_tags = build_metadata_tags(frames, &idspace, onto_ns.as_deref(), &rel_map);
    Context { build, idspace, default_ns, onto_ns, rel_map, metadata_tags }
}

/// Returns the IRIs that `horned-owl` gives for an OBO file but that differ from those in the
/// published OWL files of OBO ontologies. Each is paired with the IRI that should replace it.
fn renamed(context: &Context<'_, RcStr>) -> Vec<(String, String)> {
    let mut renamed = vec![
        (format!("{OBO_IN_OWL}xref"), format!("{OBO_IN_OWL}hasDbXref")),
        (format!("{OBO_IN_OWL}comment"), "http://www.w3.org/2000/01/rdf-schema#comment".to_owned()),
    ];
    // An OBO file may be one module of a larger ontology, as `pato/pato-base` is of `pato`. Ids
    // that have no prefix are shared by the whole ontology. So their IRIs are moved from the
    // module's namespace, `pato/pato-base#`, to `pato#`.
    let whole = |own: &String| {
        Some((own.clone(), format!("{OBO}{}#", own.strip_prefix(OBO)?.split_once('/')?.0)))
    };
    renamed.extend(context.onto_ns.as_ref().and_then(whole));
    renamed
}

/// Drops the declarations of classes that an OBO file mentions but does not define. `horned-owl`
/// declares every class that is mentioned, so a mistyped id would become a term. This affects only
/// the namespaces, such as `…/PATO_`, in which the file defines terms.
fn drop_undefined_classes(ontology: &mut ParsedOntology, defined: &FxHashSet<String>) {
    let id_space = |iri: &str| iri.trim_end_matches(|c| !matches!(c, '_' | '/' | '#')).to_owned();
    let own: FxHashSet<String> = defined.iter().map(|iri| id_space(iri)).collect();
    ontology.components.retain(|component| match &component.component {
        Component::DeclareClass(DeclareClass(class)) => {
            defined.contains(&*class.0) || !own.contains(&id_space(&class.0))
        }
        _ => true,
    });
}

/// Splits a section of an OBO file (the header, or a stanza such as `[Term]`) into its `tag: value`
/// lines. Fails if a quotation mark that is never closed has made the parser join several lines.
fn clauses<'a>(
    supplement: &mut Supplement<'_>,
    frame: Pair<'a, Rule>,
) -> Result<Vec<Clause<'a>>, ReadError> {
    let mut clauses = Vec::new();
    for line in frame.into_inner() {
        let body = match line.as_rule() {
            Rule::HeaderClause => Some(line.clone()),
            Rule::TermClauseLine | Rule::TypedefClauseLine | Rule::InstanceClauseLine => {
                line.clone().into_inner().next()
            }
            _ => None,
        };
        let Some((body, tag)) =
            body.and_then(|body| Some((body.clone(), body.into_inner().next()?)))
        else {
            continue;
        };
        let value = body.as_str().split_once(':').map_or("", |(_, value)| value);
        let is_part = |pair: &Pair<'_, Rule>| {
            matches!(
                pair.as_rule(),
                Rule::Id
                    | Rule::QuotedString
                    | Rule::UnquotedPropertyValueTarget
                    | Rule::SynonymScope
            )
        };
        let pieces = || line.clone().into_inner().flatten();
        let qualifiers = pieces()
            .filter(|pair| pair.as_rule() == Rule::Qualifier)
            .filter_map(|pair| pair.as_str().split_once('='));
        let clause = Clause {
            rule: tag.as_rule(),
            tag: tag.as_str().trim_end_matches(':'),
            value: value.trim(),
            parts: body
                .clone()
                .into_inner()
                .flatten()
                .filter(is_part)
                .map(|pair| pair.as_str())
                .collect(),
            qualifiers: qualifiers.collect(),
            offset: line.as_span().start(),
        };
        if line.as_str().trim_end().contains('\n') {
            return Err(supplement.refuse(
                &clause,
                "a quoted text is not closed on this line, or ends in a backslash",
            ));
        }
        if pieces()
            .any(|pair| pair.as_rule() == Rule::XrefListItem && pair.into_inner().count() > 1)
        {
            supplement
                .remark(&clause, "the description of an xref in a list is left out".to_owned());
        }
        if matches!(clause.rule, Rule::NameTag | Rule::CommentTag)
            && pieces().any(|pair| pair.as_rule() == Rule::Comment)
        {
            supplement.remark(&clause, "what follows `!` is a comment of the file, and is left out; write `\\!` to keep it".to_owned());
        }
        clauses.push(clause);
    }
    Ok(clauses)
}

/// Translates one line of an OBO stanza, such as `[Term]`, into OWL and adds it to `supplement`, if
/// `horned-owl` would skip or misread the line. `frame` is the kind of stanza, and `iri` is what
/// the stanza describes. Returns true if the line has been dealt with here, and so must be hidden
/// from `horned-owl`.
fn supplement_clause(
    supplement: &mut Supplement<'_>,
    frame: Rule,
    iri: &str,
    clause: &Clause<'_>,
) -> Result<bool, ReadError> {
    let is_relation = frame == Rule::TypedefFrame;
    let stanza = if !is_relation {
        StanzaKind::TermOrInstance
    } else if supplement.context.metadata_tags.contains(iri) {
        StanzaKind::MetadataRelation
    } else {
        StanzaKind::Relation
    };
    let subject = supplement.bracketed(clause, iri)?;
    let part = |position| supplement.iri(clause, position);
    let axiom = match clause.rule {
        Rule::RelationshipTag if frame == Rule::TermFrame => {
            match restriction(clause, &part(0)?, &part(1)?) {
                Some(restriction) => format!("SubClassOf({subject} {restriction})"),
                None => return Ok(false),
            }
        }
        Rule::RelationshipTag if is_relation => {
            format!("AnnotationAssertion({} {subject} {})", part(0)?, part(1)?)
        }
        Rule::AltIdTag if frame != Rule::TermFrame => format!(
            "AnnotationAssertion(<{OBO_IN_OWL}hasAlternativeId> {subject} {})",
            literal(clause.value)
        ),
        Rule::HoldsOverChainTag | Rule::EquivalentToChainTag => {
            format!("SubObjectPropertyOf(ObjectPropertyChain({} {}) {subject})", part(0)?, part(1)?)
        }
        Rule::TransitiveOverTag => {
            format!("SubObjectPropertyOf(ObjectPropertyChain({subject} {}) {subject})", part(0)?)
        }
        Rule::EquivalentToTag if is_relation => {
            format!("EquivalentObjectProperties({subject} {})", part(0)?)
        }
        Rule::DisjointFromTag if is_relation => {
            format!("DisjointObjectProperties({subject} {})", part(0)?)
        }
        Rule::UnknownTag if clause.value.is_empty() => return Ok(true),
        Rule::UnknownTag if TAGS_WITH_A_FORM.split(' ').any(|tag| tag == clause.tag) => {
            let cause = match clause.tag {
                "id" => "a stanza has a second `id:`; put [Term] on the line above it".to_owned(),
                tag => {
                    format!("`{tag}:` cannot have this value, or cannot be in this kind of stanza")
                }
            };
            return Err(supplement.refuse(clause, cause));
        }
        rule if is_read_by_the_library(rule, stanza) => {
            if matches!(rule, Rule::IntersectionOfTag | Rule::UnionOfTag | Rule::AltIdTag)
                && !clause.qualifiers.is_empty()
            {
                supplement
                    .remark(clause, format!("the qualifiers of `{}` are left out", clause.tag));
            }
            return Ok(false);
        }
        rule => {
            if rule == Rule::UnknownTag && clause.tag != "creation_date" {
                supplement.remark(clause, format!("`{0}` is no tag of OBO 1.4, so its value is kept as text under oboInOwl:{0}", clause.tag));
            }
            let (property, value) = supplement.as_annotation(clause)?;
            format!("AnnotationAssertion({property} {subject} {value})")
        }
    };
    if clause.qualifiers.iter().any(|(key, _)| !is_about_number(key)) {
        supplement.remark(clause, format!("the qualifiers of `{}` are left out", clause.tag));
    }
    supplement.axioms += &(axiom + "\n");
    Ok(true)
}

/// The kind of an OBO stanza, which is a section such as `[Term]`. `horned-owl` reads a different
/// set of tags in each kind.
#[derive(Clone, Copy, PartialEq, Eq)]
enum StanzaKind {
    TermOrInstance,
    /// An OBO `[Typedef]` section, which defines a relation that becomes an OWL object property.
    Relation,
    /// A `[Typedef]` with `is_metadata_tag: true`, which becomes an annotation property.
    MetadataRelation,
}

fn is_read_by_the_library(tag: Rule, stanza: StanzaKind) -> bool {
    use Rule::*;
    match tag {
        NameTag | NamespaceTag | CommentTag | DefTag | SynonymTag | ExactSynonymTag
        | NarrowSynonymTag | BroadSynonymTag | RelatedSynonymTag | XrefTag | SubsetTag
        | IsObsoleteTag | ReplacedByTag | ConsiderTag | CreatedByTag | CreationDateTag
        | PropertyValueTag | IsATag | IsMetadataTagTag | InstanceOfTag => true,
        AltIdTag | RelationshipTag | IntersectionOfTag | UnionOfTag | EquivalentToTag
        | DisjointFromTag => stanza == StanzaKind::TermOrInstance,
        InverseOfTag
        | DomainTag
        | RangeTag
        | IsTransitiveTag
        | IsSymmetricTag
        | IsReflexiveTag
        | IsAsymmetricTag
        | IsFunctionalTag
        | IsInverseFunctionalTag => stanza != StanzaKind::MetadataRelation,
        _ => false,
    }
}

fn is_about_number(qualifier: &str) -> bool {
    qualifier.to_lowercase().ends_with("cardinality") || qualifier == "all_only"
}

/// Translates an OBO `relationship` line into an OWL restriction in functional syntax, if the line
/// has a qualifier such as `{cardinality="2"}` or `{all_only="true"}`. `filler` is the class that
/// the line points to. Returns `None` for other lines, which `horned-owl` reads correctly.
fn restriction(clause: &Clause<'_>, property: &str, filler: &str) -> Option<String> {
    let of_qualifier = |&(key, value): &(&str, &str)| {
        let key = key.to_lowercase().replace('_', "");
        let value = unquote(value);
        let kind = match key.as_str() {
            "allonly" if value == "true" => {
                return Some(format!("ObjectAllValuesFrom({property} {filler})"));
            }
            "cardinality" => "Exact",
            "mincardinality" => "Min",
            "maxcardinality" => "Max",
            _ => return None,
        };
        Some(format!("Object{kind}Cardinality({} {property} {filler})", value.parse::<u32>().ok()?))
    };
    let mut restrictions: Vec<String> = clause.qualifiers.iter().filter_map(of_qualifier).collect();
    match restrictions.len() {
        0 | 1 => restrictions.pop(),
        _ => Some(format!("ObjectIntersectionOf({})", restrictions.join(" "))),
    }
}
