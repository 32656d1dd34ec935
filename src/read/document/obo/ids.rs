//! Expands OBO ids into IRIs, by section 5.9 of the specification.

use super::outline::{Clause, LineError, Outline, Stanza, StanzaKind};
use super::remarks::Remarks;
use super::value::{Part, Value};
use crate::rdf::{OBO, Prefixes};
use rustc_hash::FxHashMap;

/// The prefixes that OBO files use without declaring them. They stand for well-known namespaces,
/// and must not be expanded like OBO ids such as `PATO:0000001`.
const UNDECLARED: [&str; 10] =
    ["dc", "dcterms", "foaf", "obo", "oboInOwl", "owl", "rdf", "rdfs", "skos", "xsd"];

/// What decides the IRI of each id in one file.
pub struct Ids {
    /// The namespace of each prefix that is declared or well known.
    idspaces: FxHashMap<String, String>,
    /// The namespace of the ids that have no prefix.
    own_namespace: String,
    /// Maps the short id of a relation, such as `part_of`, to its xref, such as `BFO:0000050`.
    shorthands: FxHashMap<String, String>,
}

impl Ids {
    pub fn of(outline: &Outline<'_>, remarks: &mut Remarks) -> Result<Self, LineError> {
        let common = Prefixes::common_with([]);
        let known = common.iter().filter(|(prefix, _)| UNDECLARED.contains(prefix));
        let mut ids = Self {
            idspaces: known.map(|(prefix, iri)| (prefix.to_owned(), iri.to_owned())).collect(),
            own_namespace: OBO.to_owned(),
            shorthands: FxHashMap::default(),
        };
        for clause in outline.header.clauses() {
            let clause = clause?;
            match clause.tag {
                "idspace" => ids.declare(clause.value).map_err(|cause| clause.bad_value(cause))?,
                "ontology" => ids.own_namespace = own_namespace(&clause, remarks),
                _ => {}
            }
        }
        let relations = outline.stanzas.iter().filter(|stanza| stanza.kind == StanzaKind::Typedef);
        for relation in relations.filter(|relation| !relation.id.contains(':')) {
            if let Some(xref) = ids.formal_id(relation, remarks)? {
                ids.shorthands.insert(relation.id.to_string(), xref);
            }
        }
        Ok(ids)
    }

    fn declare(&mut self, value: &str) -> Part<()> {
        let mut value = Value::new(value);
        let prefix = value.id()?;
        let namespace = value.id().map_err(|_| "it needs a prefix and its namespace")?;
        self.idspaces.insert(prefix.into_owned(), namespace.into_owned());
        Ok(())
    }

    /// Chooses the xref that gives a relation its IRI, by section 5.9.3.
    fn formal_id(
        &self,
        relation: &Stanza<'_>,
        remarks: &mut Remarks,
    ) -> Result<Option<String>, LineError> {
        let mut candidates = Vec::new();
        for clause in relation.clauses() {
            let clause = clause?;
            if clause.tag != "xref" {
                continue;
            }
            let id = Value::new(clause.value).xref().map_err(|cause| clause.bad_value(cause))?.id;
            let rank = match id.split_once(':') {
                _ if id.contains(char::is_whitespace) => continue,
                None => continue,
                Some(("BFO" | "RO", _)) => 0,
                Some((prefix, _)) if self.idspaces.contains_key(prefix) => 1,
                Some(_) => 2,
            };
            candidates.push((rank, id.into_owned()));
        }
        candidates.sort();
        candidates.dedup();
        match candidates.as_slice() {
            [(best, _), (next, _), ..] if best == next => {
                let remark = "a relation has several xrefs that could give its IRI, so none does, and it is in the ontology's own namespace";
                remarks.add(&relation.id_line, remark);
                Ok(None)
            }
            _ => Ok(candidates.into_iter().next().map(|(_, id)| id)),
        }
    }

    pub fn is_shorthand(&self, id: &str) -> bool {
        self.shorthands.contains_key(id)
    }

    /// Whether an id has an underscore after its prefix, and so does not get the usual IRI.
    pub fn is_irregular(&self, id: &str) -> bool {
        self.parts(id)[2] == IRREGULAR_JOINT
    }

    /// Returns the pieces of an id's IRI, which are to be joined.
    pub fn parts<'a>(&'a self, id: &'a str) -> [&'a str; 4] {
        let Some((prefix, local)) = id.split_once(':') else {
            return match self.shorthands.get(id) {
                Some(formal) => self.parts(formal),
                None => [&self.own_namespace, "", "", id],
            };
        };
        match self.idspaces.get(prefix) {
            _ if is_iri(id) => ["", "", "", id],
            Some(namespace) => [namespace, "", "", local],
            None if local.contains('_') => [OBO, prefix, IRREGULAR_JOINT, local],
            None => [OBO, prefix, "_", local],
        }
    }

    pub fn prefixes(&self) -> Prefixes {
        self.idspaces.iter().map(|(prefix, iri)| (prefix.as_str(), iri.as_str())).collect()
    }
}

/// What joins the prefix to a local id that has an underscore, since another underscore would make
/// the IRI ambiguous. This is the form in published OWL files, as in `NCBITaxon#_species_group`.
const IRREGULAR_JOINT: &str = "#_";

/// Whether an id is an IRI already.
pub fn is_iri(id: &str) -> bool {
    id.split_once(':').is_some_and(|(scheme, rest)| match scheme {
        "http" | "https" | "ftp" | "file" => rest.starts_with('/'),
        "urn" | "mailto" => true,
        _ => false,
    })
}

/// Returns the namespace that the header's `ontology:` line gives to ids with no prefix.
fn own_namespace(clause: &Clause<'_>, remarks: &mut Remarks) -> String {
    let ontology = Value::new(clause.value).plain_text();
    let name = match ontology.strip_prefix(OBO) {
        Some(path) => path.trim_end_matches(".owl"),
        None if is_iri(&ontology) => return format!("{}#", ontology.trim_end_matches('#')),
        None => &ontology,
    };
    // A file may be one part of a larger ontology, as `pato/pato-base` is of `pato`. Ids that have
    // no prefix are shared by the whole.
    let Some((whole, _)) = name.split_once('/') else { return format!("{OBO}{name}#") };
    let namespace = format!("{OBO}{whole}#");
    remarks.add(clause, format!("ids with no prefix, such as those of subsets, are taken to be in <{namespace}>, as in the whole ontology"));
    namespace
}
