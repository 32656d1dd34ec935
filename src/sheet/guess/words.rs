//! What the words of an unknown header suggest. Unlike the [`everyday`] headers, these may change,
//! because what is guessed from them is written into the settings.

use crate::sheet::{everyday, languages};

/// Whole headers, as [`everyday::key`] gives them, with what each means. Many are those of VocExcel.
const HEADERS: &[(&str, &str)] = &[
    (
        "label",
        "displayname displaylabel display prefname conceptlabel conceptname termlabel termname terms labels value text gloss nazwa naam nome denominazione navn namn",
    ),
    (
        "definition",
        "definitions meaning def termdefinition definicja definitie definizione definicao descrizione descricao omschrijving beschrijving opis beskrivelse beskrivning",
    ),
    (
        "skos:altLabel",
        "abbreviation abbr acronym alias aliases alsoknownas otherlabels othernames nonpreferredterms uf",
    ),
    ("skos:broader", "bt broaders isa subconceptof superconcept"),
    ("skos:narrower", "nt"),
    ("skos:related", "rt"),
    ("skos:scopeNote", "sn usage usagenotes guidance scope champdapplication"),
    ("skos:notation", "otherids symbol"),
    ("skos:member", "members member memberiris membersiris memberuris membersuris"),
    (
        "^skos:member",
        "memberof memberofcollection memberofcollections collection collections parentcollectioniris",
    ),
    ("skos:narrowMatch", "narrowermatch narrowmatchiri"),
    ("skos:broadMatch", "broadermatch broadmatchiri"),
    ("owl:sameAs", "sameas"),
    ("owl:equivalentClass", "equivalentclass"),
    ("owl:equivalentProperty", "equivalentproperty"),
    ("rdfs:subPropertyOf", "refines"),
    ("rdfs:domain", "domain"),
    ("rdfs:range", "range"),
    ("rdfs:isDefinedBy", "sourcevocaburi sourcevocabiri homevocaburi homevocabiri"),
    ("dcterms:provenance", "provenance"),
    ("dcterms:bibliographicCitation", "citation citations"),
    ("dcterms:source", "reference references origin bibliography"),
    ("dcterms:creator", "creator author createdby"),
    ("dcterms:contributor", "contributor contributors curator editor"),
    ("skos:editorialNote", "curatornote curationnote editornote internalnote"),
    ("dcterms:spatial", "country countries jurisdiction"),
    ("owl:versionInfo", "version"),
    ("oboInOwl:hasDbXref", "xref xrefs dbxref crossreference crossreferences"),
    ("dcterms:created", "datecreated createddate creationdate dateadded added"),
    ("dcterms:issued", "issued dateissued"),
    ("dcterms:date", "date"),
    ("dcterms:modified", "datemodified modifieddate lastmodified updated lastupdated"),
    ("dcterms:subject", "category categories group theme topic subject keywords tags section"),
    (
        "dcterms:isReplacedBy",
        "replacement replacementid replacementcode successor successorid newcode newterm",
    ),
    ("dcterms:replaces", "replaces"),
    (REASON_FOR_DEPRECATING, "obsoletionreason deprecationreason deprecationnote deprecatedreason"),
    ("ignore", "notationtype ordered provenancereadonly"),
];

/// The meaning of a column in which any text both deprecates a term and says why.
pub const REASON_FOR_DEPRECATING: &str = "owl:deprecated + skos:historyNote";

/// Single words, of which a header has one among others, with what each means.
const WORDS: &[(&str, &str)] = &[
    ("dcterms:isReplacedBy", "replacedby supersededby"),
    ("skos:broader", "parent broader"),
    ("skos:altLabel", "synonym synonyms alias abbreviation acronym"),
    ("definition", "definition description meaning définition beschreibung definición descripción"),
    ("skos:example", "example examples"),
    ("skos:note", "note notes comment comments remark remarks"),
    ("dcterms:source", "source sources reference references"),
    ("dcterms:subject", "category subcategory group subgroup theme topic"),
    ("label", "label name title term libellé intitulé nom bezeichnung etiqueta nombre nome naam"),
];

/// The words that make a label another name of the same term, as in `Short name`.
const OTHER_NAMES: &str =
    "short long full alternative alternate alt official common other former formal local native";

/// Words of two letters that are more often English than a language's code.
const NO_LANGUAGES: &str = "id no as is it or to so my be an am os ie";

/// An unknown header, taken apart.
pub struct Reading {
    /// A property, or `ignore`, if the header suggests one.
    pub meaning: Option<&'static str>,
    /// Whether the whole header is known, and not just one of its words.
    pub is_whole: bool,
    pub language: Option<String>,
}

/// Splits a header into words in lower case, at punctuation and where a capital starts a word.
pub fn of(header: &str) -> Vec<String> {
    crate::sheet::successors::words_of(header)
}

fn has_word(header: &str, known: &str) -> bool {
    of(header).iter().any(|word| is_among(known, word))
}

fn is_among(known: &str, word: &str) -> bool {
    known.split_whitespace().any(|other| other == word)
}

pub fn is_identifier(header: &str) -> bool {
    has_word(
        header,
        "id identifier code codice codigo código kod kode key uri iri curie notation alpha alpha2 alpha3 slug",
    ) && !is_parent(header)
}

pub fn is_iri(header: &str) -> bool {
    let words = of(header);
    words.last().is_some_and(|word| is_among("uri iri", word))
        && words.iter().all(|word| is_among("uri iri term concept class property resource", word))
}

pub fn is_link(header: &str) -> bool {
    has_word(header, "url link links uri iri website web page homepage wikidata wikipedia")
}

fn is_parent(header: &str) -> bool {
    has_word(header, "parent broader")
}

/// Whether a header numbers a level of a hierarchy, as `Tier 2` does.
pub fn is_tier(header: &str) -> bool {
    matches!(&of(header)[..], [word, number] if is_among("tier rank depth", word) && number.parse::<u8>().is_ok())
}

/// Whether a header could stand over each term's depth in a hierarchy.
pub fn is_depth(header: &str) -> bool {
    matches!(&of(header)[..], [word] if is_among("level tier depth", word))
}

pub fn is_status(header: &str) -> bool {
    has_word(header, "status statut estado stato active")
}

pub fn is_language(header: &str) -> bool {
    let words = of(header);
    let is_expected = |word: &String| {
        is_among(
            "language lang sprache langue idioma code tag label pref preferred def definition",
            word,
        )
    };
    has_word(header, "language lang sprache langue idioma") && words.iter().all(is_expected)
}

pub fn is_other_name(header: &str) -> bool {
    has_word(header, OTHER_NAMES)
}

pub fn describes_terms(header: &str) -> bool {
    let known =
        everyday::find(languages::split(header).0).map(|(meaning, _)| meaning.properties[1]);
    let meaning = known.or(read(header).meaning).unwrap_or_default();
    ["label", "definition", "skos:prefLabel", "skos:definition"].contains(&meaning)
        && !is_language(header)
}

pub fn read(header: &str) -> Reading {
    let (name, mut language) = languages::split(header);
    let mut words = of(name);
    if language.is_none() && words.len() > 1 {
        let found =
            [words.len() - 1, 0].into_iter().find_map(|at| Some((at, language_of(&words[at])?)));
        if let Some((position, tag)) = found {
            words.remove(position);
            language = Some(tag);
        }
    }
    if let Some(tag) = languages::of_header(header) {
        return Reading { meaning: Some("label"), is_whole: false, language: Some(tag) };
    }
    let key = everyday::key(&words.concat());
    let whole = HEADERS.iter().find(|(_, keys)| is_among(keys, &key)).map(|&(meaning, _)| meaning);
    let whole = whole.or_else(|| Some(everyday::find(&key)?.0.in_settings()));
    let pairs = words.windows(2).map(<[String]>::concat);
    let all = Vec::from_iter(words.iter().cloned().chain(pairs));
    let by_word = WORDS.iter().find(|(_, known)| all.iter().any(|word| is_among(known, word)));
    Reading {
        meaning: whole.or(by_word.map(|&(meaning, _)| meaning)),
        is_whole: whole.is_some(),
        language,
    }
}

/// Returns the language that one word of a header names, by its name or by its code.
fn language_of(word: &str) -> Option<String> {
    const LONG_CODES: &str = "eng fra fre deu ger spa ita por nld dut rus zho chi jpn ara swe pol";
    if is_among(NO_LANGUAGES, word) {
        return None;
    }
    let short = languages::shortened(word).filter(|_| is_among(LONG_CODES, word));
    short
        .or_else(|| languages::of_country(word).map(str::to_owned))
        .or_else(|| languages::of_header(word))
}
