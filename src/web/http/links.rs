//! Makes the URLs of documents, both for the server and for the static site.
//!
//! An *address* is a document's path and query string on the server, such as `/vocabularies/herb`.
//! A *link* is what a page puts in an `href` to reach that document.

pub use crate::web::urls::{BaseUrl, encode};

use super::Server;
use crate::change::review::ChangeFilter;
use crate::date::Date;
use crate::ids::{DatasetId, ProposalId, VersionId};
use crate::rdf::{Syntax, split_origin};
use crate::registry::Vocabulary;
use crate::registry::admin::events::{Event, Subject};
use crate::registry::browse::kinds::TermKind;
use crate::registry::lookup::ontologies::Ontology;
use crate::registry::lookup::resource::Resource;
use crate::registry::proposals::Proposal;
use crate::registry::publish::{ReleaseOutcome, ReleaseReport};
use crate::web::messages::{Messages, Phrase};
use crate::web::theme::Theme;
use std::collections::HashMap;
use std::fmt::Display;
use std::sync::{Arc, LazyLock};

/// Returns the title and the short name of each format that a vocabulary can be downloaded in. A
/// group has no table of terms, so it is not offered as a spreadsheet.
pub fn downloads(vocabulary: &Vocabulary) -> Vec<(&'static str, &'static str)> {
    let mut formats = vec![("Turtle", "ttl"), ("JSON-LD", "jsonld"), ("RDF/XML", "rdf")];
    if !vocabulary.is_group() {
        formats.extend([("CSV", "csv"), ("Excel", "xlsx")]);
    }
    formats
}

/// The RDF syntaxes in which a static site has the data of each document.
pub const SITE_DATA: [Syntax; 2] = [Syntax::Turtle, Syntax::JsonLd];

/// The formats in which the changes between two releases can be downloaded. Each pair has the
/// format's short name, and the name of the file that holds that format in a static site.
pub const CHANGE_FORMATS: [(&str, &str); 6] = [
    ("changeset", "changesets.ttl"),
    ("changeset-jsonld", "changesets.jsonld"),
    ("rdf-patch", "patch.rdfp"),
    ("turtle-patch", "patch.ru"),
    ("konig", "konig.jsonld"),
    ("markdown", "review.md"),
];

/// Maps the server's addresses to the files that a static site has for them.
#[derive(Debug, Default)]
pub struct SitePaths {
    /// Maps each of the server's addresses to its path in the static site, such as
    /// `/vocabularies/herb` to `herb/`. A path is written as in a URL, with no slash in front. A
    /// page's path ends in a slash, or is empty for the home page.
    pub paths: HashMap<String, String>,
    /// For each page, the name and the path of every other page whose path differs only in case, as
    /// `Loan/` does from `loan/`. A host that ignores case serves only one of these pages, so each
    /// links to the others.
    pub namesakes: HashMap<String, Vec<(String, String)>>,
    /// For each page of the static site that has translations, the languages that it is available
    /// in. The first is the page's default language.
    pub languages: HashMap<String, Arc<[String]>>,
    /// The language of each vocabulary, by its name as an address has it. The empty name stands for the
    /// pages that belong to none.
    pub own_languages: HashMap<String, String>,
}

/// Returns the name of the file, in a page's folder, that holds the page's translation into a
/// language.
pub fn translation_file(language: &str) -> String {
    format!("index.{language}.html")
}

/// Makes the links that one page needs, either on the server or in a static site.
#[derive(Clone, Default)]
pub struct Links {
    /// The text that [`Self::absolute`] puts in front of a path to make a whole URL. It is empty if
    /// the base URL is not known.
    origin: String,
    /// The link to the home page, with no final slash. In a static site it is relative, so that the
    /// site can be moved.
    pub root: String,
    /// The language that the reader chose with `?lang=`.
    pub language: Option<String>,
    /// The day that the reader chose with `?at=`.
    pub day: Option<Date>,
    /// The page's own words.
    pub messages: Messages,
    /// For a static site, the paths of all its files, and the path of the page that the links are
    /// on. This is `None` on a server.
    site: Option<(Arc<SitePaths>, String)>,
    pub(super) frame: Option<Frame>,
}

/// What is needed to show the frame around a page's content: the publisher's theme, the menu and
/// the language switcher.
#[derive(Clone)]
pub(super) struct Frame {
    pub server: Arc<Server>,
    /// The page's path and query string. This is `None` if the page answers a posted form, since a
    /// link could not lead to that page again.
    pub address: Option<String>,
    /// The languages that the reader's browser asks for.
    pub accepted: Vec<String>,
}

impl Frame {
    /// Returns a link to this page with all its parameters but one, ready for another to be appended. It is only
    /// a query string, so the browser keeps its path. That is right even if a proxy has rewritten the path.
    pub fn same_page_without(&self, name: &str) -> Option<String> {
        let (_, query) = self.address.as_ref()?.split_once('?')?;
        let others = query
            .split('&')
            .filter(|pair| !pair.is_empty() && pair.split('=').next() != Some(name));
        Some(format!("?{}", String::from_iter(others.flat_map(|pair| [pair, "&"]))))
    }
}

pub fn with_parameter(link: &str, name: &str, value: &str) -> String {
    let separator = if link.contains('?') { '&' } else { '?' };
    format!("{link}{separator}{name}={}", encode(value))
}

pub fn on_page(link: String, page: usize) -> String {
    if page == 1 { link } else { with_parameter(&link, "page", &page.to_string()) }
}

/// Returns the path of the file that holds a page's data in a static site. For example, the Turtle
/// of the page `herb/Loan/` is in `herb/Loan.ttl`.
pub fn data_path(page: &str, syntax: Syntax) -> String {
    format!("{}.{}", page.strip_suffix('/').unwrap_or("index"), syntax.name())
}

/// Returns the syntax that an IRI such as `…/birds.owl` names by its extension, if a static site
/// can have a file in that syntax.
pub fn syntax_in_name(iri: &str) -> Option<Syntax> {
    let (_, extension) = iri.rsplit_once('.')?;
    let syntax = extension.parse().ok()?;
    (syntax == Syntax::RdfXml || SITE_DATA.contains(&syntax)).then_some(syntax)
}

impl Links {
    pub fn under(base: Option<&BaseUrl>) -> Self {
        let (origin, root) = base.and_then(|base| split_origin(&base.0)).unwrap_or_default();
        Self { origin: origin.to_owned(), root: root.to_owned(), ..Self::default() }
    }

    pub fn in_site(base: &BaseUrl, places: &Arc<SitePaths>, page: &str) -> Self {
        let ups = vec![".."; page.matches('/').count()].join("/");
        let root = if ups.is_empty() { ".".to_owned() } else { ups };
        Self {
            origin: base.0.clone(),
            root,
            site: Some((Arc::clone(places), page.to_owned())),
            ..Self::default()
        }
    }

    /// Whether the links are for a running server, as opposed to a static site. The pages of a
    /// static site leave out the features that need a server.
    pub fn is_live(&self) -> bool {
        self.site.is_none()
    }

    pub fn theme(&self) -> &Theme {
        static PLAIN: LazyLock<Theme> = LazyLock::new(Theme::default);
        self.frame.as_ref().map_or(&PLAIN, |frame| &frame.server.config.theme)
    }

    /// Whether the menu should link to the page "Check your data".
    pub fn checks_data(&self) -> bool {
        self.is_live() && self.frame.as_ref().is_some_and(|frame| frame.server.config.checks_data)
    }

    /// Whether any reader who signs in may propose changes on this server.
    pub fn has_open_proposals(&self) -> bool {
        self.frame.as_ref().is_some_and(|frame| frame.server.config.has_open_proposals())
    }

    /// Returns the `href` for one of the server's addresses, such as `/search`. In a static site it
    /// leads to the corresponding file, and is empty if the site has no such file.
    fn to(&self, address: String) -> String {
        match &self.site {
            None => format!("{}{address}", self.root),
            Some((places, _)) => places
                .paths
                .get(&address)
                .map(|path| format!("{}/{path}", self.root))
                .unwrap_or_default(),
        }
    }

    fn within(&self, vocabulary: &str, rest: impl Display) -> String {
        self.to(format!("/vocabularies/{}{rest}", encode(vocabulary)))
    }

    /// Starts one of the page's own messages.
    pub fn say(&self, id: impl AsRef<str>) -> Phrase {
        self.messages.say(id)
    }

    /// Returns the same links for a page that exists only in English.
    pub fn in_english(&self) -> Self {
        Self { messages: self.theme().catalogue.english(), ..self.clone() }
    }

    /// Returns the same links for the page of something that was issued on a `date`. They keep no earlier day,
    /// because what the page links to may not have existed then.
    pub fn not_before(&self, date: Date) -> Self {
        Self { day: self.day.map(|day| day.max(date)), ..self.clone() }
    }

    /// Adds the reader's language and day to the link to a page.
    pub fn keeping(&self, link: String) -> String {
        self.at(&link, None)
    }

    /// Adds the reader's language to a link, and a `day` that takes the place of the reader's own. A static
    /// site shows only the present, so its links ignore the day.
    pub fn at(&self, link: &str, day: Option<Date>) -> String {
        match day.or(self.day).filter(|_| self.is_live()) {
            Some(day) => self.now(with_parameter(link, "at", &day.to_string())),
            None => self.now(link),
        }
    }

    /// Adds the reader's language to a link, but no day.
    ///
    /// In a static site, the link leads to the page's translation. If it has none, it gets `?lang=` as on
    /// the server, and the page's script passes that on.
    pub fn now(&self, link: impl AsRef<str>) -> String {
        let link = link.as_ref();
        let Some(tag) = self.language.as_ref().filter(|_| !link.is_empty()) else {
            return link.to_owned();
        };
        let page = link.get(self.root.len() + 1..);
        let languages =
            self.site.as_ref().zip(page).and_then(|((places, _), page)| places.languages.get(page));
        match languages.and_then(|languages| languages.iter().position(|other| other == tag)) {
            Some(0) if self.is_language_of_whole_site(tag) => link.to_owned(),
            Some(1..) => format!("{link}{}", translation_file(tag)),
            _ => with_parameter(link, "lang", tag),
        }
    }

    /// Whether every `index.html` of a static site is in this language. If not, a link must say which one the reader chose.
    fn is_language_of_whole_site(&self, tag: &str) -> bool {
        self.site
            .as_ref()
            .is_some_and(|(places, _)| places.own_languages.values().all(|own| own == tag))
    }

    /// Returns the link to the page at one of the server's addresses, with the reader's language and day.
    pub fn page(&self, address: &str) -> String {
        self.keeping(self.to(address.to_owned()))
    }

    /// Returns where a form that is sent with GET goes. On the server, its hidden fields keep the language.
    pub fn action(&self, link: String) -> String {
        if self.is_live() { link } else { self.keeping(link) }
    }

    /// Returns the names and values of the hidden fields that take the language and the day through a form.
    pub fn kept(&self) -> Vec<(&'static str, String)> {
        let fields = [("lang", self.language.clone()), ("at", self.day.map(|day| day.to_string()))];
        fields.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
    }

    /// Says that the page's links keep a past day, and offers the way back to today.
    pub fn past_notice(&self) -> Option<Phrase> {
        let day = self.day?;
        let today = self.frame.as_ref()?.same_page_without("at")?;
        let today = if today.len() == 1 { today.as_str() } else { today.trim_end_matches('&') };
        Some(self.say("past-links").day("day", day).link(today))
    }

    /// Returns the language that a static site's page at this address has by default.
    pub(super) fn own_language(&self, address: &str) -> Option<&str> {
        let (places, _) = self.site.as_ref()?;
        let name = address.strip_prefix("/vocabularies/").and_then(|rest| rest.split('/').next());
        places.own_languages.get(name.unwrap_or_default()).map(String::as_str)
    }

    /// Returns the default language of the static site's page, and each language that the page is
    /// available in, with its link.
    pub(super) fn choices_in_site(&self) -> Option<(String, Vec<(String, String)>)> {
        let (places, page) = self.site.as_ref()?;
        let languages = places.languages.get(page)?;
        let choices = languages.iter().enumerate().map(|(index, tag)| {
            let file = match index {
                0 if self.is_language_of_whole_site(tag) => String::new(),
                0 => format!("?lang={}", encode(tag)),
                _ => translation_file(tag),
            };
            (tag.clone(), format!("{}/{page}{file}", self.root))
        });
        Some((languages[0].clone(), choices.collect()))
    }

    /// Makes a link absolute, if the base URL is known.
    pub fn absolute(&self, link: &str) -> String {
        // A static site's links start with a relative root such as `../..`, which is dropped.
        let path =
            if self.is_live() { link } else { link.strip_prefix(&self.root).unwrap_or(link) };
        format!("{}{path}", self.origin)
    }

    /// Returns each RDF syntax that the document at `link` is available in, with its link.
    pub fn alternatives(&self, link: &str) -> Vec<(Syntax, String)> {
        match &self.site {
            None => [Syntax::Turtle, Syntax::JsonLd, Syntax::RdfXml]
                .map(|s| (s, with_parameter(link, "format", s.name())))
                .into(),
            Some(_) => {
                // A translation such as `Loan/index.de.html` has the same data as `Loan/`, so the
                // file name is cut off.
                let page = link
                    .split('?')
                    .next()
                    .unwrap_or_default()
                    .trim_end_matches(|c| c != '/')
                    .get(self.root.len() + 1..)
                    .unwrap_or_default();
                SITE_DATA.map(|s| (s, format!("{}/{}", self.root, data_path(page, s)))).into()
            }
        }
    }

    /// Returns the name and the link of each page of a static site whose path differs from this
    /// page's only in case.
    pub fn namesakes(&self) -> Vec<(&str, String)> {
        let Some((places, page)) = &self.site else { return Vec::new() };
        let found = places.namesakes.get(page).into_iter().flatten();
        found
            .map(|(name, path)| (name.as_str(), self.keeping(format!("{}/{path}", self.root))))
            .collect()
    }

    pub fn home(&self) -> String {
        self.to("/".to_owned())
    }

    pub fn search(&self) -> String {
        self.to("/search".to_owned())
    }

    pub fn vocabulary(&self, vocabulary: &str) -> String {
        self.within(vocabulary, "")
    }

    pub fn listing(&self, vocabulary: &str, page: usize) -> String {
        self.within(vocabulary, on_page(String::new(), page))
    }

    pub fn hierarchy(&self, vocabulary: &str) -> String {
        self.within(vocabulary, "?show=hierarchy")
    }

    /// Returns the link to one page of the list of a term's children. If `parent` is `None`, the
    /// list is that of the terms at the top of the hierarchy.
    pub fn tree(&self, vocabulary: &str, parent: Option<&str>, page: usize) -> String {
        let link = parent
            .map_or_else(|| "/tree".to_owned(), |name| with_parameter("/tree", "under", name));
        self.within(vocabulary, on_page(link, page))
    }

    /// Returns the link to one page of the terms of one kind at the top of the hierarchy.
    pub fn tree_group(&self, vocabulary: &str, kind: TermKind, page: usize) -> String {
        self.within(vocabulary, on_page(with_parameter("/tree", "kind", kind.name()), page))
    }

    pub fn referrers(&self, vocabulary: &str, name: &str, relation: &str, page: usize) -> String {
        self.within(
            vocabulary,
            on_page(format!("/terms/{}/referrers?as={relation}", encode(name)), page),
        )
    }

    pub fn reference(&self, vocabulary: &str) -> String {
        self.within(vocabulary, "/reference")
    }

    pub fn releases(&self, vocabulary: &str) -> String {
        self.within(vocabulary, "/releases")
    }

    pub fn checks(&self, vocabulary: &str) -> String {
        self.within(vocabulary, "/checks")
    }

    pub fn outgoing_links(&self, vocabulary: &str) -> String {
        self.within(vocabulary, "/links")
    }

    pub fn drafts(&self, vocabulary: &str) -> String {
        self.within(vocabulary, "/drafts")
    }

    pub fn translations(&self, vocabulary: &str) -> String {
        self.within(vocabulary, "/translations")
    }

    /// Returns the link to the form that translates a vocabulary into a language.
    pub fn translating(&self, vocabulary: &str, language: &str) -> String {
        with_parameter(&self.form(vocabulary, "translate"), "language", language)
    }

    /// Returns the link to what a command has published. One that only confirms translations makes no release.
    pub fn published(&self, release: &ReleaseReport) -> String {
        match release.outcome {
            ReleaseOutcome::Unchanged => self.translations(&release.vocabulary),
            _ => self.release(&release.vocabulary, release.date),
        }
    }

    pub fn feed(&self, vocabulary: &str) -> String {
        self.within(vocabulary, "/feed")
    }

    pub fn export(&self, vocabulary: &str, date: Date, format: &str) -> String {
        self.within(vocabulary, format_args!("/export?at={date}&format={format}"))
    }

    /// Returns the link to an ontology's statements, in whichever syntax the client accepts.
    pub fn ontology(&self, vocabulary: &str, ontology: &Ontology<'_>) -> String {
        let mut rest = format!("/export?at={}", ontology.release.date);
        if let Some(module) = ontology.module {
            rest = with_parameter(&rest, "module", module);
        } else if !ontology.release.details.put_back.is_empty() {
            rest = with_parameter(&rest, "as-released", "true");
        }
        self.within(vocabulary, rest)
    }

    pub fn replacements(&self, vocabulary: &str, day: Option<Date>, format: &str) -> String {
        let at = day.map(|day| format!("at={day}&")).unwrap_or_default();
        self.within(vocabulary, format_args!("/replacements?{at}format={format}"))
    }

    pub fn history(&self, vocabulary: &str, date: Date) -> String {
        self.within(vocabulary, format_args!("/export?at={date}&view=history&format=ttl"))
    }

    pub fn export_with_parts(&self, vocabulary: &str, date: Date) -> String {
        self.within(vocabulary, format_args!("/export?at={date}&with-parts=true&format=ttl"))
    }

    /// Returns the link to a release as one Turtle file. A group's has the terms of its parts.
    pub fn release_download(&self, vocabulary: &Vocabulary, date: Date) -> String {
        if vocabulary.is_group() {
            self.export_with_parts(vocabulary.name(), date)
        } else {
            self.export(vocabulary.name(), date, "ttl")
        }
    }

    /// Returns the link to what has changed since a day in the term or the vocabulary at `link`.
    pub fn changes_since(&self, link: &str, day: Date) -> String {
        if day.is_to_come() { String::new() } else { format!("{link}/changes?from={day}") }
    }

    pub fn changes(&self, vocabulary: &str, from: Date, to: Date, format: &str) -> String {
        let format = if format == "html" { String::new() } else { format!("&format={format}") };
        self.within(vocabulary, format_args!("/changes?from={from}&to={to}{format}"))
    }

    /// Returns the link to one page of the changes between two releases. Without `from`, they are
    /// the changes of the first release.
    pub fn changes_page(
        &self,
        vocabulary: &str,
        from: Option<Date>,
        to: Date,
        filter: &ChangeFilter,
        page: usize,
    ) -> String {
        let from = from.map(|from| format!("from={from}&")).unwrap_or_default();
        let mut rest = format!("/changes?{from}to={to}");
        if let Some(kind) = filter.kind {
            rest = with_parameter(&rest, "kind", kind.name());
        }
        if let Some(heading) = &filter.property {
            rest = with_parameter(&rest, "property", heading);
        }
        self.within(vocabulary, format_args!("{}", on_page(rest, page)))
    }

    pub fn term(&self, vocabulary: &str, name: &str) -> String {
        self.within(vocabulary, format_args!("/terms/{}", encode(name)))
    }

    pub fn version(&self, vocabulary: &str, name: &str, date: Date) -> String {
        self.within(vocabulary, format_args!("/terms/{}/versions/{date}", encode(name)))
    }

    /// Returns the link to what changed in a term between two days.
    pub fn comparison(&self, vocabulary: &str, name: &str, from: Date, to: Date) -> String {
        self.within(vocabulary, format_args!("/terms/{}/changes?from={from}&to={to}", encode(name)))
    }

    pub fn release(&self, vocabulary: &str, date: Date) -> String {
        self.within(vocabulary, format_args!("/releases/{date}"))
    }

    pub fn change_set(&self, vocabulary: &str, date: Date, hash: &str) -> String {
        self.within(vocabulary, format_args!("/releases/{date}/changes/{}", encode(hash)))
    }

    pub fn proposals(&self, vocabulary: &str) -> String {
        self.within(vocabulary, "/proposals")
    }

    pub fn proposal(&self, vocabulary: &str, id: ProposalId) -> String {
        self.within(vocabulary, format_args!("/proposals/{id}"))
    }

    pub fn proposals_feed(&self, vocabulary: &str) -> String {
        self.within(vocabulary, "/proposals/feed")
    }

    /// Returns the link to what an event is about, or to the list that had it if it is gone.
    pub fn event(&self, event: &Event) -> String {
        let vocabulary = &event.vocabulary;
        match &event.subject {
            Subject::Release(_) if event.action == "withdrawn" => self.releases(vocabulary),
            Subject::Release(date) => self.release(vocabulary, *date),
            Subject::Proposal(id, Some(_)) => self.proposal(vocabulary, *id),
            Subject::Proposal(_, None) => self.proposals(vocabulary),
        }
    }

    /// Returns the link `/publish/{vocabulary}/{rest}`, which leads to one of the forms that change
    /// a vocabulary.
    pub fn form(&self, vocabulary: &str, rest: &str) -> String {
        self.to(format!("/publish/{}/{rest}", encode(vocabulary)))
    }

    /// Returns the link to which one of the forms on a proposal's page is sent.
    pub fn proposal_form(&self, proposal: &Proposal, rest: &str) -> String {
        self.form(&proposal.vocabulary, &format!("proposals/{}/{rest}", proposal.id))
    }

    /// Returns the search that suggests a vocabulary's terms in its forms, with labels in their language.
    pub fn search_for_form(&self, vocabulary: &Vocabulary) -> String {
        let link = with_parameter(&self.search(), "vocabulary", vocabulary.name());
        with_parameter(&link, "lang", &vocabulary.settings().language)
    }

    /// Returns the link to the page that takes a release back, or to one of its forms.
    pub fn release_form(&self, vocabulary: &str, date: Date, rest: &str) -> String {
        self.form(vocabulary, &format!("releases/{date}/{rest}"))
    }

    pub fn people(&self) -> String {
        self.to("/publish/people".to_owned())
    }

    pub fn term_form(&self, vocabulary: &str, name: &str) -> String {
        self.form(vocabulary, &format!("terms/{}", encode(name)))
    }

    pub fn dataset(&self, id: &DatasetId) -> String {
        self.to(format!("/datasets/{}", encode(id.as_str())))
    }

    pub fn dataset_version(&self, id: &VersionId) -> String {
        self.to(format!("/versions/{id}"))
    }

    /// Returns the link to a resource's document. A term or the list is shown as it was on `day`.
    pub fn document(&self, vocabulary: &str, resource: &Resource, day: Option<Date>) -> String {
        let is_dated = matches!(resource, Resource::List | Resource::Term { .. });
        self.at(&self.bare_document(vocabulary, resource), day.filter(|_| is_dated))
    }

    /// Returns the link to a resource's document, with no day and no language.
    pub fn bare_document(&self, vocabulary: &str, resource: &Resource) -> String {
        match resource {
            Resource::List => self.vocabulary(vocabulary),
            Resource::Term { name } => self.term(vocabulary, name),
            Resource::TermVersion { name, date } => self.version(vocabulary, name, *date),
            Resource::ListVersion { date } => self.release(vocabulary, *date),
            Resource::ChangeSet { date, hash } => self.change_set(vocabulary, *date, hash),
            Resource::Other { iri } => {
                self.within(vocabulary, format_args!("/about?iri={}", encode(iri)))
            }
        }
    }

    pub fn resolve(&self, iri: &str) -> String {
        self.to(with_parameter("/resolve", "iri", iri))
    }
}
