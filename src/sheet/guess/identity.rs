//! Guesses a spreadsheet's prefixes, its namespace and its list.

use super::sheets::Chosen;
use super::{SheetDoubt, SheetGuess};
use crate::model::infer::SettingsGuesser;
use crate::rdf::well_known::{CONCEPT, CONCEPT_SCHEME, PREFERRED_NAMESPACE, TYPE};
use crate::rdf::{Dictionary, Graph, Iri, Namespace, OBO, Prefixes, Triple, last_segment, obo_iri};
use crate::settings::Settings;
use crate::sheet::preamble::FactMeaning;
use crate::sheet::tables::heads_collections;
use crate::sheet::{Sheet, robot};
use crate::text::some_of;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// The prefixes that xls2rdf knows without a declaration, where Verbarium has none or another.
const XLS2RDF_PREFIXES: [(&str, &str); 8] = [
    ("doap", "http://usefulinc.com/ns/doap#"),
    ("euvoc", "http://publications.europa.eu/ontology/euvoc#"),
    ("isothes", "http://purl.org/iso25964/skos-thes#"),
    ("org", "http://www.w3.org/ns/org#"),
    ("qb", "http://purl.org/linked-data/cube#"),
    ("schema", "http://schema.org/"),
    ("sh", "http://www.w3.org/ns/shacl#"),
    ("skosthes", "http://purl.org/iso25964/skos-thes#"),
];

const BETWEEN_WORDS: [char; 8] = [' ', ',', ';', '|', '\n', '^', '[', ']'];

/// Returns all the prefixes with which the chosen tables are read. Those that they use, and that the
/// settings lack, are added to the `guess`. `namespace` is the one that the maintainer has given.
pub fn prefixes(
    sheet: &Sheet,
    chosen: &Chosen<'_>,
    settings: &Settings,
    namespace: Option<&Namespace>,
    guess: &mut SheetGuess,
) -> Prefixes {
    let mut declared = Vec::new();
    if chosen.is_for_xls2rdf() {
        declared.extend(XLS2RDF_PREFIXES);
        declared.retain(|(name, _)| !settings.sheet.prefixes.contains_key(*name));
    }
    declared
        .extend(sheet.sheets_of_prefixes(settings).into_iter().flat_map(|(_, prefixes)| prefixes));
    declared.extend(chosen.preambles.iter().flat_map(|preamble| &preamble.prefixes));
    let common = settings.prefixes();
    let mut prefixes = common.overridden_by(declared);

    let undeclared = undeclared_prefixes(chosen, &prefixes, namespace, &mut guess.doubts);
    prefixes = prefixes.overridden_by(undeclared.iter().map(|(name, iri)| (*name, iri.as_str())));

    let rows = chosen.tables.iter().flat_map(|named| &named.table.grid.rows[..named.table.end]);
    let words = rows.flat_map(|row| row.texts()).flat_map(|text| text.split(BETWEEN_WORDS));
    let used = FxHashSet::from_iter(words.filter_map(|word| Some(word.split_once(':')?.0)));
    for (name, namespace) in prefixes.iter().filter(|(name, _)| used.contains(name)) {
        let is_new = common.namespace_of(name) != Some(namespace)
            && !settings.sheet.prefixes.contains_key(name);
        if is_new && Prefixes::can_define(name, namespace) {
            guess.prefixes.insert(name.to_owned(), namespace.to_owned());
        }
    }
    prefixes
}

/// Guesses the prefixes that the names have, and that nothing declares. Each comes with its namespace.
fn undeclared_prefixes<'a>(
    chosen: &Chosen<'a>,
    known: &Prefixes,
    given: Option<&Namespace>,
    doubts: &mut Vec<SheetDoubt>,
) -> Vec<(&'a str, String)> {
    let main = chosen.tables[0];
    let Some(namespace) = given else { return Vec::new() };
    let prefix_of =
        |name: &'a str| Some(name.split_once(':')?.0).filter(|_| known.expand(name).is_none());
    let used = BTreeSet::from_iter(main.names().map(prefix_of));
    let is_own = |prefix: &&str| {
        used.len() == 1 || last_segment(namespace).strip_suffix('_') == Some(*prefix)
    };
    let Some(own) = used.iter().flatten().copied().find(is_own) else { return Vec::new() };
    let mut prefixes = vec![(own, namespace.to_string())];
    if !chosen.has_obo_ids() || namespace.starts_with(OBO) {
        return prefixes;
    }
    // A sheet in the OBO Foundry's style names the terms of other ontologies in the same way.
    let cells = main.table.rows().iter().flat_map(|row| row.texts());
    let ids =
        cells.flat_map(|text| text.split(BETWEEN_WORDS)).filter(|word| obo_iri(word).is_some());
    let mut others = BTreeSet::from_iter(ids.filter_map(prefix_of));
    others.remove(own);
    if !others.is_empty() {
        let names = some_of(others.iter().map(|&prefix| prefix.to_owned()), 8);
        let text = format!("These prefixes are taken to be the OBO Foundry's: {names}.");
        doubts.push(SheetDoubt::new(
            "prefixes",
            text,
            "If one is not, correct it under [prefixes].",
        ));
    }
    prefixes.extend(others.into_iter().map(|prefix| (prefix, format!("{OBO}{prefix}_"))));
    prefixes
}

/// Adds the title, the list and the namespace to the `guess`. A `given` namespace is kept.
pub fn guess(
    chosen: &Chosen<'_>,
    prefixes: &Prefixes,
    given: Option<&Namespace>,
    guess: &mut SheetGuess,
) {
    let fact = |meaning| chosen.preambles.iter().find_map(|preamble| preamble.value_of(meaning));
    let titles = ["dcterms:title", "dct:title", "dc:title", "skos:prefLabel", "rdfs:label"];
    let mut facts = chosen.preambles.iter().flat_map(|preamble| &preamble.facts);
    let title = facts.find(|fact| match fact.meaning {
        FactMeaning::Property(property) => {
            titles.contains(&property.split('@').next().unwrap_or(property))
        }
        _ => false,
    });
    guess.title = title.map(|fact| fact.value.text.clone()).filter(|title| !title.is_empty());
    guess.list = fact(FactMeaning::ListIri)
        .or_else(|| row_of_scheme(chosen))
        .and_then(|text| prefixes.expand(text));

    let stated =
        fact(FactMeaning::Namespace).and_then(|text| prefixes.expand(text)).map(Namespace::from);
    guess.namespace =
        given.cloned().or_else(|| of_names(chosen, prefixes, guess.list.as_ref())).or(stated);
    if let (None, Some(list)) = (&guess.namespace, &guess.list) {
        let end = if list.ends_with(['/', '#', '_', ':']) { "" } else { "/" };
        guess.namespace = format!("{list}{end}").parse().ok();
        if !end.is_empty() {
            let text = format!(
                "The sheet does not say what the terms' IRIs start with. The namespace is taken to be {list}/, but it could also be {list}#."
            );
            let remedy = "It can never change, so if it is wrong, start again with --namespace.";
            guess.doubts.push(SheetDoubt::new("namespace", text, remedy));
        }
    }
}

/// Returns the name of the only row that has the type `skos:ConceptScheme`.
fn row_of_scheme<'a>(chosen: &Chosen<'a>) -> Option<&'a str> {
    let main = chosen.tables[0];
    let rows = main.table.rows().iter();
    let mut schemes = rows.filter(|row| row.texts().any(|text| text == "skos:ConceptScheme"));
    let only = schemes.next().filter(|_| schemes.next().is_none())?;
    Some(&only.cell(main.names?).text)
}

/// Guesses the namespace from the names that are IRIs or CURIEs, if there are enough of those.
fn of_names(chosen: &Chosen<'_>, prefixes: &Prefixes, list: Option<&Iri>) -> Option<Namespace> {
    let is_template = robot::is_template_row(chosen.tables[0].table.header_row());
    let expand = |name: &str| {
        let as_obo_id = || obo_iri(name).filter(|_| is_template);
        prefixes.expand(name).map(String::from).or_else(as_obo_id)
    };
    let tables = chosen.tables.iter().filter(|named| !heads_collections(named.table.header_row()));
    let names = Vec::from_iter(tables.flat_map(|table| table.names()));
    let iris = Vec::from_iter(names.iter().filter_map(|name| expand(name)));
    if iris.is_empty() || iris.len() * 3 < names.len() {
        return None;
    }
    let dictionary = &mut Dictionary::default();
    let mut outline = Vec::from_iter(
        iris.iter().map(|iri| Triple::new(dictionary.intern_iri(iri), TYPE, CONCEPT)),
    );
    if let Some(list) = list {
        let starts = [list.as_str()].into_iter().chain(prefixes.iter().map(|(_, iri)| iri));
        let list = dictionary.intern_iri(list);
        outline.push(Triple::new(list, TYPE, CONCEPT_SCHEME));
        // A namespace may end in the middle of a name, as in `…/kites_0001`. Only a prefix or the list's IRI shows that.
        let covers_most = |start: &&str| {
            iris.iter().filter(|iri| iri.starts_with(start)).count() * 2 > iris.len()
        };
        let mut declared = starts.filter(|it| it.ends_with(['_', '-']));
        if let Some(namespace) = declared.find(covers_most) {
            outline.push(Triple::new(list, PREFERRED_NAMESPACE, dictionary.intern_iri(namespace)));
        }
    }
    SettingsGuesser::new(dictionary, &Graph::from(outline)).namespace()?.parse().ok()
}
