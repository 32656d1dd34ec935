//! Writes SSSOM/TSV, a standard format for mappings between terms: a vocabulary's own mappings, or its deprecated
//! terms with their successors. A file has a block of YAML in comment lines, and then a tab-separated table.

use super::mapping_rows::{self, MappingRow};
use super::replacement_rows::{ReplacementRow, SuccessorRelation};
use crate::error::Result;
use crate::model::View;
use crate::model::mappings::COLUMNS;
use crate::orcid;
use crate::rdf::{OBO, OBO_IN_OWL, Prefixes, obo_id};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::sheet::guard;
use crate::text::{counted, on_one_line};
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::Arc;

const SSSOM: &str = "https://w3id.org/sssom/";
const LICENSE: &str = "http://purl.org/dc/terms/license";
/// The SSSOM format requires every set of mappings to name a licence. It provides this IRI for a
/// set whose licence is not stated.
const NO_LICENSE: &str = "https://w3id.org/sssom/license/unspecified";

const REPLACEMENT_COLUMNS: [&str; 8] = [
    "subject_id",
    "subject_label",
    "predicate_id",
    "object_id",
    "object_label",
    "mapping_justification",
    "mapping_date",
    "comment",
];

pub(super) fn write_replacements(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    replacements: &[ReplacementRow],
    out: &mut dyn Write,
) -> Result<()> {
    let mut curies = CurieShortener::new(snapshot.prefixes());
    let mut rows = vec![Vec::from(REPLACEMENT_COLUMNS.map(str::to_owned))];
    for ReplacementRow { term, deprecated, relation, successor, is_chained } in replacements {
        let Some(successor) = successor else { continue };
        let predicate = match relation {
            SuccessorRelation::Suggestion => format!("{OBO_IN_OWL}consider"),
            _ => format!("{OBO}IAO_0100001"),
        };
        let justification =
            if *is_chained { "semapv:MappingChaining" } else { "semapv:UnspecifiedMatching" };
        let is_split = *relation == SuccessorRelation::OneOfSeveral;
        let comment = if is_split { "This is one of several successors." } else { "" };
        let record = [
            curies.shorten(&term.iri),
            guard(&term.label),
            curies.shorten(&predicate),
            curies.shorten(&successor.iri),
            guard(&successor.label),
            justification.to_owned(),
            deprecated.map(|day| day.to_string()).unwrap_or_default(),
            comment.to_owned(),
        ];
        rows.push(record.into());
    }
    write_set(snapshot, vocabulary, release, "Replacements", curies, &rows, out)
}

pub(super) fn write_mappings(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    out: &mut dyn Write,
) -> Result<()> {
    let mut curies = CurieShortener::new(snapshot.prefixes());
    let headers =
        ["subject_id", "subject_label", "predicate_id", "object_id", "object_label"].into_iter();
    let headers = headers
        .chain(COLUMNS.iter().map(|column| column.header))
        .chain(["mapping_date", "publication_date"]);
    let mut rows = vec![Vec::from_iter(headers.map(str::to_owned))];
    for MappingRow { iris: [subject, predicate, object], labels, details, made, published } in
        mapping_rows::of(snapshot, vocabulary, release)?
    {
        let mut row = vec![
            curies.shorten(&subject),
            guard(&labels[0]),
            curies.shorten(&predicate),
            curies.shorten(&object),
            guard(&labels[1]),
        ];
        for (column, values) in COLUMNS.iter().zip(details) {
            let cell = |value: &String| {
                if column.holds_iris { curies.shorten(value) } else { guard(value) }
            };
            row.push(Vec::from_iter(values.iter().map(cell)).join("|"));
        }
        row.extend([made.map(|day| day.to_string()).unwrap_or_default(), published.to_string()]);
        rows.push(row);
    }
    let texts = mapping_rows::count_texts(snapshot, vocabulary, release)?;
    if texts > 0 {
        writeln!(
            out,
            "#comment: This leaves out {} whose value is a text and no IRI.",
            counted(texts, "mapping")
        )?;
    }
    write_set(snapshot, vocabulary, release, "Mappings", curies, &rows, out)
}

/// Writes a set of some `kind`, such as "Replacements". The first of the `rows` is the header.
fn write_set(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    kind: &str,
    curies: CurieShortener,
    rows: &[Vec<String>],
    out: &mut dyn Write,
) -> Result<()> {
    let license = license(snapshot, vocabulary, release)?;
    // A JSON string is also a valid YAML string, and it never spans more than one line.
    let quoted = |text: &str| serde_json::Value::from(on_one_line(text)).to_string();
    writeln!(out, "#curie_map:")?;
    for (prefix, namespace) in &curies.used {
        writeln!(out, "#  {}: {}", quoted(prefix), quoted(namespace))?;
    }
    let version = release.details.list_version.as_ref().unwrap_or(&vocabulary.settings().iri);
    let joint = if version.contains('#') { '-' } else { '#' };
    for (slot, value) in [
        ("mapping_set_id", format!("{version}{joint}{}", kind.to_lowercase())),
        ("mapping_set_version", release.date.to_string()),
        ("mapping_set_title", format!("{kind} in {}", vocabulary.name())),
        ("license", license),
    ] {
        writeln!(out, "#{slot}: {}", quoted(&value))?;
    }
    let mut table = csv::WriterBuilder::new().delimiter(b'\t').from_writer(out);
    rows.iter().try_for_each(|row| table.write_record(row)).map_err(io::Error::from)?;
    Ok(table.flush()?)
}

fn license(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
) -> Result<String> {
    let [list, property] =
        [&vocabulary.settings().iri, LICENSE].map(|iri| snapshot.dictionary_mut().intern_iri(iri));
    let current = vocabulary.view(release, View::Current);
    let stated = snapshot.matching(&current, [Some(list), Some(property), None])?;
    let texts = stated.iter().map(|triple| snapshot.dictionary().text(triple.object));
    let iris = texts.filter(|text| text.contains("://") && text.parse::<crate::rdf::Iri>().is_ok());
    Ok(iris.min().unwrap_or(NO_LICENSE).to_owned())
}

/// Shortens each IRI to a CURIE, because SSSOM/TSV allows no full IRIs, and remembers the prefixes
/// that it has used.
struct CurieShortener {
    offered: Arc<Prefixes>,
    used: BTreeMap<String, String>,
}

impl CurieShortener {
    /// The prefixes that the SSSOM format predefines, and that must not be used for another
    /// namespace. SSSOM predefines a few more, which are not listed here because Verbarium already
    /// reserves them.
    const BUILT_IN: [&'static str; 3] = ["semapv", "sssom", "linkml"];

    fn new(offered: Arc<Prefixes>) -> Self {
        Self {
            offered,
            used: BTreeMap::from([(
                "semapv".to_owned(),
                "https://w3id.org/semapv/vocab/".to_owned(),
            )]),
        }
    }

    fn shorten(&mut self, iri: &str) -> String {
        if let Some(name) = iri.strip_prefix(SSSOM) {
            self.used.insert("sssom".to_owned(), SSSOM.to_owned());
            return format!("sssom:{name}");
        }
        let (wanted, namespace) = match (obo_id(iri), self.offered.best_for(iri)) {
            (Some((prefix, number)), _) => (prefix, &iri[..iri.len() - number.len()]),
            (None, Some(offered)) => offered,
            (None, None) if iri.starts_with(orcid::ADDRESS) => ("orcid", orcid::ADDRESS),
            (None, None) => {
                let end = iri[..iri.floor_char_boundary(iri.len() - 1)].rfind(['/', '#', ':']);
                ("ns", &iri[..end.map_or(0, |at| at + 1)])
            }
        };
        let known = self.used.iter().find(|(_, used)| *used == namespace);
        let prefix = known.map(|(prefix, _)| prefix.clone()).unwrap_or_else(|| {
            let numbered = (2..).map(|number| format!("{wanted}{number}"));
            let is_free =
                |name: &String| !self.used.contains_key(name) && !Self::BUILT_IN.contains(&&**name);
            [wanted.to_owned()].into_iter().chain(numbered).find(is_free).unwrap_or_default()
        });
        self.used.insert(prefix.clone(), namespace.to_owned());
        format!("{prefix}:{}", &iri[namespace.len()..])
    }
}
