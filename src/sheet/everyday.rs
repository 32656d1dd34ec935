//! Everyday headers: the plain words, such as `Label` or `Synonym`, with which people head a
//! spreadsheet's columns without thinking of RDF. They are in English, German, French and Spanish.
//!
//! A published sheet must always read the same, so a word here can never change its meaning.

use std::collections::HashMap;
use std::sync::LazyLock;
use unicode_normalization::UnicodeNormalization;

/// The meaning and the spellings of a column header that is a plain word, such as `Synonym`.
#[derive(Debug)]
pub struct Everyday {
    /// Two alternatives for the property that the header stands for. The second applies to a row
    /// whose subject is a `skos:Concept`, and the first to any other row.
    pub properties: [&'static str; 2],
    pub certainty: Certainty,
    /// The header's spellings, with one string for each of the [`LANGUAGES`] and commas between the
    /// spellings. Each also matches with a final `s`. An exported workbook uses the first spelling
    /// as the column's title.
    words: [&'static str; 4],
}

/// Whether a column header always means the same property, or depends on the sheet's other columns.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Certainty {
    Always,
    /// The header means the label, unless another column already gives the label.
    UnlessLabelled,
    /// The header means the term's definition. But if another column already gives the definition,
    /// this header means `dcterms:description`.
    UnlessDefined,
}

const LANGUAGES: [&str; 4] = ["en", "de", "fr", "es"];
const LABEL: [&str; 2] = ["rdfs:label", "skos:prefLabel"];
const DEFINITION: [&str; 2] = ["rdfs:comment", "skos:definition"];

const fn pair(
    properties: [&'static str; 2],
    certainty: Certainty,
    words: [&'static str; 4],
) -> Everyday {
    Everyday { properties, certainty, words }
}

const fn single(property: &'static str, words: [&'static str; 4]) -> Everyday {
    pair([property; 2], Certainty::Always, words)
}

#[rustfmt::skip]
static HEADERS: &[Everyday] = &[
    pair(LABEL, Certainty::Always, ["Label", "Bezeichnung, Benennung", "Libellé, Intitulé", "Etiqueta"]),
    pair(LABEL, Certainty::UnlessLabelled, [
        "Name, Term, Term name, Title, Concept", "Begriff, Titel", "Nom, Terme, Titre", "Nombre, Término, Título",
    ]),
    pair(DEFINITION, Certainty::Always, ["Definition", "Bedeutung, Erklärung", "", "Definición"]),
    pair(DEFINITION, Certainty::UnlessDefined, ["Description", "Beschreibung", "", "Descripción"]),
    single("skos:prefLabel", [
        "Preferred label, Pref label, Preferred term, Preferred name",
        "Vorzugsbezeichnung, Vorzugsbenennung, Bevorzugte Bezeichnung",
        "Libellé préféré, Libellé préférentiel, Terme préféré, Terme préférentiel",
        "Etiqueta preferida, Etiqueta preferente, Término preferido, Término preferente",
    ]),
    single("skos:altLabel", [
        "Synonym, Alt label, Alternative label, Alternate label, Alternative term, Alternative name, \
         Also called, Used for",
        "Alternative Bezeichnung, Alternative Bezeichnungen, Synonyme",
        "Libellé alternatif, Libellés alternatifs, Employé pour",
        "Sinónimo, Etiqueta alternativa, Etiquetas alternativas",
    ]),
    single("skos:hiddenLabel", ["Hidden label", "Versteckte Bezeichnung", "Libellé caché", "Etiqueta oculta"]),
    single("rdf:type", ["Type", "Typ", "", "Tipo"]),
    single("skos:broader", [
        "Broader, Broader term, Broader concept, Parent, Parent term, Parent concept",
        "Oberbegriff, Oberbegriffe, Übergeordneter Begriff",
        "Terme générique, Termes génériques, Générique, Concept générique",
        "Padre, Término genérico, Término general, Término superior, Concepto superior",
    ]),
    single("skos:narrower", [
        "Narrower, Narrower term, Narrower concept, Child, Children",
        "Unterbegriff, Unterbegriffe",
        "Terme spécifique, Termes spécifiques, Enfant",
        "Hijo, Término específico, Términos específicos",
    ]),
    single("skos:related", [
        "Related, Related term, Related concept",
        "Verwandter Begriff, Verwandte Begriffe",
        "Terme associé, Termes associés",
        "Término relacionado, Términos relacionados",
    ]),
    single("rdfs:subClassOf", ["Subclass of, Superclass, Parent class", "Oberklasse", "Sous-classe de", "Subclase de"]),
    single("rdfs:subPropertyOf", ["Subproperty of, Parent property", "", "Sous-propriété de", "Subpropiedad de"]),
    single("dcterms:description", [
        "Notes, Comment", "Kommentar, Kommentare, Bemerkung, Bemerkungen, Anmerkung, Anmerkungen",
        "Commentaire, Remarque", "Comentario, Notas, Observaciones",
    ]),
    single("skos:note", ["Note", "Hinweis", "", "Nota"]),
    single("skos:scopeNote", ["Scope note, Usage note", "Verwendungshinweis", "Note d'application", "Nota de alcance"]),
    single("skos:editorialNote", ["Editorial note", "Redaktioneller Hinweis", "Note éditoriale", "Nota editorial"]),
    single("skos:historyNote", ["History note", "Historischer Hinweis", "Note historique", "Nota histórica"]),
    single("skos:changeNote", ["Change note", "Änderungshinweis", "Note de changement", "Nota de cambio"]),
    single("skos:example", ["Example", "Beispiel, Beispiele", "Exemple", "Ejemplo"]),
    single("skos:notation", ["Notation, Code", "", "", "Notación, Código"]),
    single("dcterms:created", ["Created", "Erstellt", "Créé le", "Creado"]),
    single("dcterms:modified", ["Modified", "Geändert", "Modifié le", "Modificado"]),
    single("dcterms:source", ["Source", "Quelle, Quellen", "", "Fuente"]),
    single("rdfs:seeAlso", ["See also", "Siehe auch", "Voir aussi", "Véase también"]),
    single("rdfs:isDefinedBy", ["Defined by, Is defined by", "", "", ""]),
    single("skos:inScheme", ["In scheme", "", "", ""]),
    single("skos:topConceptOf", ["Top concept of", "", "", ""]),
    single("skos:exactMatch", ["Exact match, Exact matches", "", "", ""]),
    single("skos:closeMatch", ["Close match, Close matches", "", "", ""]),
    single("skos:broadMatch", ["Broad match, Broad matches, Broader matches", "", "", ""]),
    single("skos:narrowMatch", ["Narrow match, Narrow matches, Narrower matches", "", "", ""]),
    single("skos:relatedMatch", ["Related match, Related matches", "", "", ""]),
    single("owl:deprecated", [
        "Deprecated, Is deprecated, Obsolete, Retired", "Veraltet", "Déprécié", "Obsoleto, En desuso",
    ]),
    single("obo:IAO_0006012", ["Deprecate on", "", "", ""]),
    single("dcterms:isReplacedBy", [
        "Replaced by, Is replaced by, Superseded by, Use instead", "Ersetzt durch", "Remplacé par",
        "Reemplazado por, Sustituido por",
    ]),
];

/// The words that may end the header of a column of IRIs without changing its meaning. So
/// `Parent ID` means the same as `Parent`.
const LINK_SUFFIXES: [&str; 6] = ["id", "iri", "uri", "url", "code", "name"];

/// Reduces a header to what matters for comparing it: its letters and digits in lower case, without
/// accents. A remark that the column is required or optional is dropped too.
pub fn key(header: &str) -> String {
    let header = header.to_lowercase().replace("(required)", "").replace("(optional)", "");
    header.nfd().filter(|c| c.is_alphanumeric()).collect()
}

/// Looks up a column header that is a plain word, such as `Synonym`. Returns its meaning, and the
/// code of the language that the word is in.
pub fn find(header: &str) -> Option<(&'static Everyday, &'static str)> {
    static BY_KEY: LazyLock<HashMap<String, (&Everyday, &str)>> = LazyLock::new(|| {
        let mut by_key = HashMap::new();
        for (meaning, language, word) in spellings() {
            by_key.entry(key(word)).or_insert((meaning, language));
        }
        by_key
    });
    // A header with a colon inside it is a CURIE or an IRI, so it cannot be one of the plain words.
    if header.trim_end_matches(':').contains(':') {
        return None;
    }
    let key = key(header);
    let singular = key.strip_suffix('s').unwrap_or(&key);
    let as_link = || {
        let found =
            LINK_SUFFIXES.iter().find_map(|suffix| BY_KEY.get(singular.strip_suffix(suffix)?));
        found.filter(|(meaning, _)| super::properties::takes_iris(&meaning.iris()[0]))
    };
    let &(meaning, language) =
        BY_KEY.get(&key).or_else(|| BY_KEY.get(singular)).or_else(as_link)?;
    // The lookup ignores accents, so the French header `Définition` matches the English
    // `Definition`. If the header has an `é`, report its language as French.
    Some((meaning, if language == "en" && header.contains(['é', 'É']) { "fr" } else { language }))
}

/// Returns every spelling of every known column header, as `(meaning, language, spelling)`.
pub fn spellings() -> impl Iterator<Item = (&'static Everyday, &'static str, &'static str)> {
    HEADERS.iter().flat_map(|meaning| {
        LANGUAGES.into_iter().zip(meaning.words).flat_map(move |(language, words)| {
            words
                .split(", ")
                .filter(|word| !word.is_empty())
                .map(move |word| (meaning, language, word))
        })
    })
}

/// Returns the English column headers that can stand for a `property`, with the most specific
/// first. For `skos:prefLabel`, they are `Preferred label` and `Label`.
pub fn titles(property: &str) -> Vec<&'static str> {
    let means_it = |meaning: &&Everyday| {
        meaning.certainty == Certainty::Always && meaning.iris().iter().any(|iri| iri == property)
    };
    HEADERS
        .iter()
        .rev()
        .filter(means_it)
        .filter_map(|meaning| meaning.words[0].split(',').next())
        .collect()
}

impl Everyday {
    /// Returns the property as the settings write it: `label`, `definition`, or a CURIE.
    pub fn in_settings(&self) -> &'static str {
        match self.properties {
            LABEL => "label",
            DEFINITION => "definition",
            [property, _] => property,
        }
    }

    pub fn iris(&self) -> [String; 2] {
        self.properties.map(super::properties::expand)
    }

    /// Whether the header is that of a label or a definition, which nearly every sheet of terms
    /// has.
    pub fn describes_terms(&self) -> bool {
        self.certainty != Certainty::UnlessLabelled
            && [LABEL[1], DEFINITION[1]].contains(&self.properties[1])
    }
}
