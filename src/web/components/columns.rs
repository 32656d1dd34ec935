//! The part of a form that says what a sheet's columns hold.

use crate::input::Content;
use crate::language::{Collation, own_name};
use crate::rdf::Prefixes;
use crate::read::ReadOptions;
use crate::registry::Upload;
use crate::settings::{ChosenSettings, ColumnChoice};
use crate::sheet::{
    Survey, SurveyedColumn, SurveyedTable, language_codes, language_tag, takes_iris,
};
use crate::sorting::SharedSort;
use crate::web::http::held_files::HeldContent;
use crate::web::http::parameter::{Parameter, parameters};
use crate::web::http::{Argument, Request, Result, WebError};
use askama::Template;

/// The meanings that the form offers for a spreadsheet's column. Each pair has the word by which
/// the settings name the meaning, and the text that the form shows.
const MEANINGS: [(&str, &str); 33] = [
    ("term", "Name (its identifier)"),
    ("label", "Label"),
    ("definition", "Definition"),
    ("skos:prefLabel", "Preferred label (SKOS)"),
    ("skos:definition", "Definition (SKOS)"),
    ("skos:altLabel", "Synonym"),
    ("skos:broader", "Broader term (parent)"),
    ("skos:narrower", "Narrower term (child)"),
    ("skos:related", "Related term"),
    ("skos:note", "Note"),
    ("skos:scopeNote", "Note on its use"),
    ("skos:historyNote", "Note on its history"),
    ("skos:example", "Example"),
    ("dcterms:description", "Description or comment"),
    ("skos:notation", "Code or notation"),
    ("dcterms:source", "Source"),
    ("rdfs:seeAlso", "Link to see also"),
    ("skos:exactMatch", "The same term elsewhere"),
    ("skos:closeMatch", "A similar term elsewhere"),
    ("skos:broadMatch", "A broader term elsewhere"),
    ("skos:narrowMatch", "A narrower term elsewhere"),
    ("skos:relatedMatch", "A related term elsewhere"),
    ("owl:deprecated", "Deprecated (yes or no)"),
    ("dcterms:isReplacedBy", "Successor"),
    ("vs:term_status", "Status"),
    ("skos:member", "Members of this collection"),
    ("^skos:member", "Collection that it is in"),
    ("rdf:type", "Type"),
    ("rdfs:subClassOf", "Parent class"),
    ("rdfs:subPropertyOf", "Parent property"),
    ("level", "One level of a hierarchy"),
    ("language", "The language of its row"),
    ("ignore", "Leave it out"),
];

/// The separators that can divide several values in one cell. Each entry has the separator, its
/// value in the form, and the text that the form shows. A line break has the value `lines`, because
/// a browser would alter a real line break when it sends the form.
const SEPARATORS: [(&str, &str, &str); 5] = [
    ("", "", "One value in a cell"),
    (";", ";", "Several, parted by ;"),
    (",", ",", "Several, parted by ,"),
    ("|", "|", "Several, parted by |"),
    ("\n", "lines", "Several, on lines"),
];

parameters! {
    /// The fields of the columns. All but the first two are repeated, once for each column.
    ColumnFields {
        sheet: Argument<String> = Parameter::text("sheet", "The workbook's sheet that holds the terms"),
        shown_sheet: Argument<String> = Parameter::text("shown-sheet", "The sheet whose columns the form showed"),
        headers: Argument<String> = Parameter::text("header", "A column's header"),
        meanings: Argument<String> = Parameter::text("meaning", "What the column holds"),
        properties: Argument<String> = Parameter::text("column-property", "A property that the list of meanings lacks"),
        languages: Argument<String> = Parameter::text("column-language", "The language of its text"),
        separators: Argument<String> = Parameter::text("separator", "What parts several values in one of its cells"),
        by: Argument<String> = Parameter::text("column-by", "The property by which its cells name other terms, if they do not give names"),
    }
}

parameters! {
    /// The file of a form: a new one, or else one that the server holds from the form before.
    FileFields {
        held: Argument<String> = Parameter::text("held", "The id of the file that was sent before"),
    }
}

impl FileFields {
    pub fn upload(&self, request: &Request) -> Result<Upload> {
        match (request.file()?, self.held.text()?) {
            (Some(file), _) => Ok(file.clone()),
            (None, Some(id)) => {
                match request.server.held_files.get(request.actor()?, id)?.content {
                    HeldContent::File(upload) => Ok(upload),
                    HeldContent::Draft => Err(WebError::bad_request("choose a file")),
                }
            }
            (None, None) => Err(WebError::bad_request("choose a file")),
        }
    }
}

impl ColumnFields {
    /// Whether the user has switched to another sheet of the workbook since the form was shown.
    pub fn has_other_sheet(&self) -> bool {
        self.sheet.as_entered() != self.shown_sheet.as_entered()
    }

    /// Returns what the user chose for each column, without validating it. The list is empty if the
    /// user has switched to another sheet, because the choices were for the earlier sheet's
    /// columns.
    pub fn as_entered(&self) -> Vec<ColumnChoice> {
        if self.has_other_sheet() {
            return Vec::new();
        }
        let choice = |(at, header): (usize, &String)| {
            let [meaning, property, language, separator, by] =
                [&self.meanings, &self.properties, &self.languages, &self.separators, &self.by]
                    .map(|field| field.all_as_entered().get(at).map_or("", |text| text.trim()));
            let separator = SEPARATORS
                .iter()
                .find(|known| known.1 == separator)
                .map_or(separator, |known| known.0);
            ColumnChoice {
                header: header.replace("\r\n", "\n"),
                meaning: if property.is_empty() { meaning } else { property }.to_owned(),
                language: language_tag(language).unwrap_or_else(|_| language.to_owned()),
                separator: separator.to_owned(),
                by: by.to_owned(),
            }
        };
        self.headers
            .all_as_entered()
            .iter()
            .enumerate()
            .map(choice)
            .filter(|choice| !choice.header.trim().is_empty())
            .collect()
    }

    /// Returns what the user chose for each column, or an error that names the first column whose
    /// choice is invalid.
    pub fn checked(&self) -> Result<Vec<ColumnChoice>> {
        let choices = self.as_entered();
        for (at, ColumnChoice { header, meaning, language, .. }) in choices.iter().enumerate() {
            let key = choices[at].key();
            let cause = if !language.is_empty()
                && let Err(cause) = language_tag(language)
            {
                cause
            } else if meaning.contains("://")
                && meaning.trim_matches(['<', '>']).parse::<crate::rdf::Iri>().is_err()
                && !meaning.contains(" + ")
            {
                format!("{meaning:?} is not the address of a property")
            } else if choices[..at].iter().any(|other| {
                other.key() == key && (&other.meaning, &other.language) != (meaning, language)
            }) {
                "another column has the same header; choose the same for both, or change one header in the file".to_owned()
            } else {
                continue;
            };
            return Err(WebError::bad_request(format!("the column {header:?}: {cause}")));
        }
        Ok(choices)
    }

    /// Returns the chosen sheet and the choices for its columns as settings, without validating
    /// them.
    pub fn as_settings(&self) -> ChosenSettings {
        ChosenSettings {
            sheet: self.sheet.text().ok().flatten().map(str::to_owned),
            columns: self.as_entered(),
            ..ChosenSettings::default()
        }
    }
}

#[derive(Template)]
#[template(path = "columns.html")]
pub struct Columns {
    pub survey: Survey,
    /// Each column has a menu of meanings, such as "Label". This is the text of its first option,
    /// which stands for no choice.
    unchosen: &'static str,
}

impl askama::filters::HtmlSafe for Columns {}

impl Columns {
    /// Builds the form's table of columns from an uploaded spreadsheet. Returns `None` if the
    /// upload is not a spreadsheet, cannot be read, or has no columns.
    pub fn of_upload(
        request: &Request,
        upload: &Upload,
        vocabulary: Option<&str>,
        fields: &ColumnFields,
    ) -> Result<Option<Self>> {
        let Ok(Content::Sheet(sheet)) = upload
            .parse(ReadOptions::with_base(None), &request.control())
            .map(|input| input.content)
        else {
            return Ok(None);
        };
        if sheet.can_only_be_added() {
            return Ok(None);
        }
        let survey =
            request.server.registry.survey_sheet(&sheet, vocabulary, &fields.as_settings())?;
        if survey.columns().next().is_none() {
            return Ok(None);
        }
        Ok(Some(Self { survey, unchosen: "Choose…" }))
    }

    /// Builds the form's table of columns from those in a vocabulary's settings. There is no file,
    /// so the table has no sample rows.
    pub fn of_settings(choices: Vec<ColumnChoice>) -> Self {
        let columns = choices
            .into_iter()
            .map(|choice| SurveyedColumn { choice, is_doubtful: false, is_instructed: false })
            .collect();
        let tables = vec![SurveyedTable { columns, ..SurveyedTable::default() }];
        Self { survey: Survey { tables, ..Survey::default() }, unchosen: "As its header says" }
    }

    /// Returns the options in the menu that says what a column holds, each as a value and a text.
    /// They are the standard [`MEANINGS`], the properties that the vocabulary already uses, and the
    /// column's present meaning.
    fn meanings<'a>(&'a self, choice: &'a ColumnChoice) -> Vec<(&'a str, &'a str)> {
        let mut meanings = Vec::from([("", self.unchosen)]);
        meanings.extend(MEANINGS);
        for other in self.survey.used_properties.iter().chain([&choice.meaning]) {
            if meanings.iter().all(|(meaning, _)| meaning != other) {
                meanings.push((other, other));
            }
        }
        meanings
    }

    /// Whether a column may hold text in a language, so that the form shows that language openly.
    fn holds_text(&self, choice: &ColumnChoice) -> bool {
        const WITHOUT_LANGUAGE: [&str; 7] = [
            "term",
            "language",
            "ignore",
            "skos:notation",
            "owl:deprecated",
            "vs:term_status",
            "^skos:member",
        ];
        let property = Prefixes::common_with([]).expand(&choice.meaning);
        let has_links = property.is_some_and(|property| takes_iris(&property));
        !choice.language.is_empty()
            || !has_links && !WITHOUT_LANGUAGE.contains(&choice.meaning.as_str())
    }

    /// Returns the options of the menu in which the user picks the separator, such as `;`, between
    /// several values in one cell of a column. Each option has the value that the form sends, the
    /// text that it shows, and whether it is selected.
    fn separators<'a>(&self, choice: &'a ColumnChoice) -> Vec<(&'a str, &'a str, bool)> {
        let own = choice.separator.as_str();
        let mut options = Vec::new();
        for (separator, value, name) in SEPARATORS {
            options.push((value, name, separator == own));
        }
        if SEPARATORS.iter().all(|known| known.0 != own) {
            options.push((own, own, true));
        }
        options
    }
}

/// Returns the languages that can be chosen for a vocabulary, each as its tag and its name in that
/// language, such as `de` and "Deutsch". `current` is the tag chosen now, and is always offered.
pub fn languages(current: &str) -> Vec<(String, String)> {
    let other =
        Some(current).filter(|tag| !tag.is_empty() && language_codes().all(|code| code != *tag));
    let mut languages = Vec::from_iter(
        language_codes()
            .map(|code| code as &str)
            .chain(other)
            .map(|tag| (tag.to_owned(), own_name(tag))),
    );
    languages.retain(|(tag, name)| tag != name || tag == current);
    let collation = Collation::of("");
    languages.shared_sort_by_key(|(_, name)| collation.key(name));
    languages
}
