//! The pages and files of a site that are not the document of any IRI: lists, comparisons and
//! downloads.

use super::layout::{SiteLayout, folder_of, mirrored};
use crate::change::review::ChangeFilter;
use crate::date::Date;
use crate::error::Result;
use crate::model::View;
use crate::rdf::{Iri, Syntax};
use crate::registry::browse::browser::Browser;
use crate::registry::browse::long_lists::{self, Listed, LongList};
use crate::registry::export::replacements::ReplacementsFormat;
use crate::registry::export::{self, Export, ExportFormat, changes};
use crate::registry::lookup::resource::Resource;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::sheet::SheetFormat;
use crate::web::links::{CHANGE_FORMATS, Links, downloads, encode};
use crate::web::site_page_terms;
use std::collections::BTreeMap;

/// How many of a term's latest versions a site compares with each other.
const COMPARED_VERSIONS: usize = 10;

impl SiteLayout {
    /// Adds the numbered pages of the lists of terms that can be too long for one page: the terms
    /// at the top of the hierarchy, the terms under a term, and the terms that refer to a term.
    pub(super) fn long_lists(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Vocabulary,
    ) -> Result<()> {
        let links = &Links::default();
        let name = vocabulary.name();
        let mut browser = Browser::new(snapshot, vocabulary, vocabulary.newest(), None, []);
        for LongList { subject, pages } in long_lists::all(&mut browser)? {
            for page in 1..=pages {
                let (folder, address) = match &subject {
                    Listed::Top(None) => ("top".to_owned(), links.tree(name, None, page)),
                    Listed::Top(Some(kind)) => {
                        (format!("top-{}", kind.name()), links.tree_group(name, *kind, page))
                    }
                    Listed::Children(term) => {
                        (format!("under/{}", encode(term)), links.tree(name, Some(term), page))
                    }
                    Listed::Referrers(term, relation) => (
                        format!("{}/{}", relation.name, encode(term)),
                        links.referrers(name, term, relation.name, page),
                    ),
                };
                let path = format!("{}/lists/{folder}/{page}", links.vocabulary(name));
                self.page(address, mirrored(&path));
            }
        }
        Ok(())
    }

    /// Adds a comparison page for each pair among a term's latest versions, except for consecutive
    /// versions, which the term's own page already compares.
    pub(super) fn comparisons(&mut self, vocabulary: &Vocabulary, resources: &[(Iri, Resource)]) {
        let links = &Links::default();
        let mut versions = BTreeMap::<&str, Vec<Date>>::new();
        for (_, resource) in resources {
            if let Resource::TermVersion { name, date } = resource {
                versions.entry(name).or_default().push(*date);
            }
        }
        for (name, days) in versions {
            let days = &days[days.len().saturating_sub(COMPARED_VERSIONS)..];
            for (at, &from) in days.iter().enumerate() {
                for &to in days.iter().skip(at + 2) {
                    let path = format!(
                        "{}/compare/{}/{from}-{to}",
                        links.vocabulary(vocabulary.name()),
                        encode(name)
                    );
                    self.page(links.comparison(vocabulary.name(), name, from, to), mirrored(&path));
                }
            }
        }
    }

    pub(super) fn overviews(&mut self, vocabulary: &Vocabulary, terms: usize) {
        let links = &Links::default();
        let name = vocabulary.name();
        let within = |rest: &str| mirrored(&format!("{}/{rest}", links.vocabulary(name)));
        self.page(links.hierarchy(name), within("hierarchy"));
        self.page(links.releases(name), within("releases"));
        self.page(links.checks(name), within("checks"));
        if vocabulary.settings().kind.defines_terms() {
            self.page(links.translations(name), within("translations"));
        }
        self.page(links.reference(name), within("reference"));
        self.file(links.feed(name), &folder_of(&within("")), "feed.atom");
        if !vocabulary.settings().has_hash_terms() {
            for number in 2..=terms.div_ceil(site_page_terms(terms)) {
                self.page(links.listing(name, number), within(&format!("page-{number}")));
            }
        }
        for release in &vocabulary.releases {
            // A release's page has usually been added already, as the document of its list version.
            // It is added here for a release that has no list version, which can happen in an
            // imported history.
            if !self.places.paths.contains_key(&links.release(name, release.date)) {
                let path = within(&format!("releases/{}", release.date));
                self.page_with_data(links.release(name, release.date), path);
            }
        }
        for [from, to] in vocabulary.releases.array_windows().map(|[a, b]| [a.date, b.date]) {
            let path = within(&format!("changes/{to}"));
            for (format, file) in CHANGE_FORMATS {
                self.file(links.changes(name, from, to, format), &folder_of(&path), file);
            }
            self.page(links.changes(name, from, to, "html"), path);
        }
    }

    /// Adds the further pages of each release's changes.
    pub(super) fn pages_of_changes(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Vocabulary,
    ) -> Result<()> {
        let links = &Links::default();
        let name = vocabulary.name();
        let all = &ChangeFilter::default();
        for to in vocabulary.releases.iter().map(|release| release.date) {
            let from = vocabulary.before(to).map(|release| release.date);
            let review =
                changes::review_for_pages(snapshot, vocabulary.interval(None, Some(to)), &[])?;
            let pages = review.pages(all).len();
            // A later release has its first page already, as the comparison with the one before.
            let first = if from.is_none() && pages > 1 { 1 } else { 2 };
            for page in first..=pages {
                let path = format!("{}/changes/{to}/page-{page}", links.vocabulary(name));
                self.page(links.changes_page(name, from, to, all, page), mirrored(&path));
            }
        }
        Ok(())
    }

    /// Adds the downloads: the history and every release as Turtle, and the newest release in each
    /// format that can hold it.
    pub(super) fn downloads(&mut self, snapshot: &mut RegistrySnapshot, vocabulary: &Vocabulary) {
        let links = &Links::default();
        let name = vocabulary.name();
        let newest = vocabulary.newest();
        let folder = folder_of(&mirrored(&format!("{}/downloads", links.vocabulary(name))));
        self.file(links.history(name, newest.date), &folder, "history.ttl");
        for format in ReplacementsFormat::ALL {
            self.file(links.replacements(name, None, format.name()), &folder, format.file_name());
        }
        if vocabulary.is_group() {
            self.file(links.export_with_parts(name, newest.date), &folder, "with-parts.ttl");
            for release in vocabulary.releases.iter().filter(|release| release.date < newest.date) {
                let file = format!("{}-with-parts.ttl", release.date);
                self.file(links.export_with_parts(name, release.date), &folder, &file);
            }
        }
        for release in vocabulary.releases.iter().filter(|release| release.date < newest.date) {
            self.file(
                links.export(name, release.date, "ttl"),
                &folder,
                &format!("{}.ttl", release.date),
            );
        }
        let mut fits = |name: &str| match name.parse() {
            Ok(
                format @ (ExportFormat::Rdf(Syntax::RdfXml)
                | ExportFormat::Sheet(SheetFormat::Xlsx)),
            ) => {
                let trial = Export {
                    view: View::Plain,
                    module: None,
                    as_released: false,
                    format,
                    skolemize: false,
                    with_parts: false,
                };
                export::write(snapshot, vocabulary, newest, trial, &mut std::io::sink()).is_ok()
            }
            _ => true,
        };
        for (_, format) in downloads(vocabulary).into_iter().filter(|&(_, format)| fits(format)) {
            self.file(
                links.export(name, newest.date, format),
                &folder,
                &format!("{}.{format}", newest.date),
            );
        }
    }
}
