//! Decides which files a site has, and where they go.
//!
//! A document whose IRI has the path `P` is written as `P/index.html`, `P.ttl` and `P.jsonld`. If
//! that path is taken or cannot be a file name, the document gets another. When two documents want
//! the same path, the older one keeps it, so that a later release moves nothing.

use super::path_allocator::{NO_PAGE, PathAllocator, is_usable};
use super::search;
use crate::error::Result;
use crate::rdf::{Digest, Iri, Syntax, have_same_origin, split_origin};
use crate::registry::lookup::resource::Resource;
use crate::registry::lookup::{aliases, other_subjects, resolve};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::sorting::SharedSort;
use crate::web::links::{BaseUrl, Links, SITE_DATA, SitePaths, data_path, encode, with_parameter};
use crate::web::{ASSETS, Theme};
use percent_encoding::percent_decode_str;
use std::cmp::Reverse;

const RESERVED: [&str; 6] =
    ["sitemap.xml", "nginx.conf", "w3id.htaccess", search::TERMS, search::LISTS, search::VERSIONS];

pub struct SiteFile {
    pub path: String,
    /// The address to request from the server to get the file's content.
    pub address: String,
    /// The path in the site of the page that this file belongs to. Links in the file are made
    /// relative to that path.
    pub page: String,
}

/// An IRI whose data files hold an ontology.
pub struct OntologyPath {
    /// The percent-decoded path of the IRI.
    pub path: String,
    /// This is false if RDF/XML cannot express the ontology, or if another file has the name.
    pub has_rdf_xml: bool,
}

/// The plan of a static site, which gives every file its path. It is made before any page is
/// rendered, so that pages can link to each other.
#[derive(Default)]
pub struct SiteLayout {
    pub files: Vec<SiteFile>,
    pub places: SitePaths,
    /// The path of each page, percent-encoded as in a URL.
    pub pages: Vec<String>,
    /// The redirects that the Apache and nginx rules must make. Each pairs the percent-decoded path
    /// of an IRI with the path of its page, where the two differ.
    pub moved: Vec<(String, String)>,
    pub ontologies: Vec<OntologyPath>,
    /// The IRIs whose pages could not be put at the IRI's own path, so that a file server without
    /// rewrite rules cannot resolve them.
    pub displaced: Vec<String>,
    /// Whether some IRI resolves to the site's top folder, so that the top `index.html` is that
    /// IRI's page.
    pub has_root_document: bool,
    pub(super) allocator: PathAllocator,
}

/// The segments of a path, percent-decoded.
pub(super) type PathSegments = Vec<String>;

fn segments(path: &str) -> PathSegments {
    let parts = path.split('/').filter(|part| !part.is_empty());
    parts.map(|part| percent_decode_str(part).decode_utf8_lossy().into_owned()).collect()
}

/// Returns the path of a document within the site, which is the part of its IRI after the base URL.
/// An IRI outside the base URL gives its whole path, as it does on the server. An IRI with a query
/// or a fragment has no path.
pub(super) fn path_of(document: &str, BaseUrl(base): &BaseUrl) -> Option<PathSegments> {
    let without_scheme = |iri| str::split_once(iri, "://").map_or(iri, |(_, rest)| rest);
    let under = without_scheme(document).strip_prefix(without_scheme(base));
    let (_, whole_path) = split_origin(document)?;
    let path = under.filter(|rest| rest.is_empty() || rest.starts_with('/')).unwrap_or(whole_path);
    (!path.contains(['?', '#'])).then(|| segments(path))
}

/// Turns an address on the server into a path in the static site. This is for a document that
/// cannot be placed at the path of an IRI. A segment that cannot be a file name is replaced by its
/// hash.
pub(super) fn mirrored(address: &str) -> PathSegments {
    let usable = |name: String| if is_usable(&name) { name } else { Digest::of(&name).label() };
    segments(address).into_iter().map(usable).collect()
}

pub(super) fn folder_of(segments: &[String]) -> String {
    segments.iter().map(|segment| format!("{segment}/")).collect()
}

fn url_of(path: &str) -> String {
    path.split('/').map(|segment| encode(segment).to_string()).collect::<Vec<_>>().join("/")
}

impl SiteLayout {
    pub fn of(snapshot: &mut RegistrySnapshot, base: &BaseUrl, theme: &Theme) -> Result<Self> {
        let mut layout = Self::default();
        let links = &Links::default();
        layout.allocator.take(&RESERVED.map(str::to_owned), NO_PAGE);
        for name in
            ASSETS.iter().map(|asset| asset.0).chain(theme.assets().map(|asset| &*asset.name))
        {
            layout.file(format!("/static/{name}"), "static/", name);
        }
        let mut vocabularies = snapshot.vocabularies().to_vec();
        // The vocabularies are sorted because the first to ask for a path gets it. Lists that
        // define terms come before the others. A vocabulary also comes before an older one that it
        // replaces, since their IRIs may have the same paths.
        vocabularies.shared_sort_by_key(|vocabulary| {
            (
                !vocabulary.settings().kind.defines_terms(),
                snapshot.successor(vocabulary).map(|new| Reverse(new.releases[0].date)),
            )
        });
        let mut term_counts = Vec::new();
        let mut all_resources = Vec::new();
        for vocabulary in &vocabularies {
            let resources = resolve::resources(snapshot, vocabulary)?;
            term_counts.push(if vocabulary.settings().kind.defines_terms() {
                resources.iter().filter(|(_, r)| matches!(r, Resource::Term { .. })).count()
            } else {
                let (in_use, deprecated) = snapshot.count_terms(vocabulary, None);
                in_use + deprecated
            });
            // The path of a borrowed term's IRI normally holds the lender's page for that term. The
            // borrowing list puts its own page for the term at that path only if the lender is not
            // in the registry, and the term's IRI is on the same host as the list's.
            let settings = vocabulary.settings();
            let has_paths_of_terms = settings.kind.defines_terms()
                || snapshot.lender_of(settings).is_none()
                    && have_same_origin(&settings.namespace, &settings.iri);
            layout.documents(vocabulary, &resources, base, |resource| {
                has_paths_of_terms || !matches!(resource, Resource::Term { .. })
            });
            layout.shared_documents(vocabulary, &resources, base);
            all_resources.push(resources);
        }
        for vocabulary in &vocabularies {
            layout.ontologies(snapshot, vocabulary, base)?;
        }
        let home = if layout.has_root_document { "vocabularies" } else { "" };
        layout.page(links.home(), segments(home));
        layout.page(links.search(), segments("search"));
        for (vocabulary, terms) in vocabularies.iter().zip(term_counts) {
            layout.overviews(vocabulary, terms);
            layout.downloads(snapshot, vocabulary);
        }
        for vocabulary in &vocabularies {
            layout.aliases(vocabulary, &aliases::of_texts(snapshot, vocabulary)?, base);
            let others = other_subjects::all(snapshot, vocabulary)?
                .into_iter()
                .map(|iri| (iri.clone(), Resource::Other { iri }));
            layout.documents(vocabulary, &others.collect::<Vec<_>>(), base, |_| true);
        }
        for (vocabulary, resources) in vocabularies.iter().zip(all_resources) {
            if !vocabulary.is_group() {
                layout.long_lists(snapshot, vocabulary)?;
            }
            layout.comparisons(vocabulary, &resources);
            layout.pages_of_changes(snapshot, vocabulary)?;
        }
        layout.translations(snapshot, theme)?;
        Ok(layout)
    }

    /// Chooses where in the static site the page and data files of each resource go. They go at the
    /// path of its IRI if `has_own_path` returns true for it, and otherwise at a path made from its
    /// address on the server.
    fn documents(
        &mut self,
        vocabulary: &Vocabulary,
        resources: &[(Iri, Resource)],
        base: &BaseUrl,
        has_own_path: impl Fn(&Resource) -> bool,
    ) {
        let links = &Links::default();
        let name = vocabulary.name();
        for (iri, resource) in resources {
            let address = links.bare_document(name, resource);
            let own = if *resource == Resource::List {
                iri.split('#').next().unwrap_or(iri)
            } else {
                iri
            };
            let page = match path_of(own, base) {
                Some(path) if has_own_path(resource) => self.document(iri, address, path),
                _ => self.page_with_data(address.clone(), mirrored(&address)),
            };
            self.places.paths.entry(links.resolve(iri)).or_insert(page);
        }
    }

    /// Places copies of the vocabulary's page and data files at the paths that several IRIs share.
    /// These are the path of its namespace, and the part before the `#` of each IRI that has one.
    fn shared_documents(
        &mut self,
        vocabulary: &Vocabulary,
        resources: &[(Iri, Resource)],
        base: &BaseUrl,
    ) {
        let links = &Links::default();
        let name = vocabulary.name();
        let settings = vocabulary.settings();
        let own = resources.iter().filter(|(_, resource)| {
            settings.kind.defines_terms() || !matches!(resource, Resource::Term { .. })
        });
        let hashed = own.filter_map(|(iri, _)| Some(iri.split_once('#')?.0));
        let mut documents: Vec<&str> = hashed.collect();
        if settings.kind.defines_terms() {
            documents.push(settings.namespace.as_str());
        }
        documents.sort_unstable();
        documents.dedup();
        for path in documents.into_iter().filter_map(|document| path_of(document, base)) {
            if path.iter().all(|name| is_usable(name))
                && self.try_page(&links.vocabulary(name), &path, &SITE_DATA).is_some()
            {
                self.has_root_document |= path.is_empty();
            }
        }
    }

    /// Adds the `aliases` to the site. An alias is an IRI that has no page of its own, and leads to
    /// the page of something else. The IRIs of labels and notes are too many to get copies of that
    /// page, so they get only a redirect rule for Apache and nginx. An alias is skipped if its path
    /// is already taken.
    fn aliases(&mut self, vocabulary: &Vocabulary, aliases: &[(Iri, Resource)], base: &BaseUrl) {
        for (iri, resource) in aliases {
            let Some(path) = path_of(iri, base)
                .filter(|path| !path.is_empty() && path.iter().all(|name| is_usable(name)))
            else {
                continue;
            };
            let address = Links::default().bare_document(vocabulary.name(), resource);
            let is_free = [format!("{}index.html", folder_of(&path)), path.join("/")]
                .iter()
                .all(|file| self.allocator.holder(file).is_none());
            if !is_free {
                continue;
            }
            let Some(page) = self.places.paths.get(&address) else { continue };
            self.moved.push((path.join("/"), page.clone()));
        }
    }

    /// Places an IRI's document at `path`, or elsewhere if that is not possible. Returns the path
    /// of its page.
    pub(super) fn document(&mut self, iri: &str, address: String, path: PathSegments) -> String {
        let is_possible = path.iter().all(|name| is_usable(name));
        if is_possible && let Some(page) = self.try_page(&address, &path, &SITE_DATA) {
            self.has_root_document |= path.is_empty();
            return page;
        }
        let wanted = folder_of(&path);
        let rival = self
            .allocator
            .holder(&format!("{wanted}index.html"))
            .and_then(|at| self.pages.get(at))
            .cloned();
        // `rival` is the page that already occupies the path that this document wants. The two are
        // namesakes if their paths are not identical, but collide on some file systems, as `Event`
        // and `event` do.
        let is_a_namesake =
            is_possible && rival.as_ref().is_some_and(|rival| *rival != url_of(&wanted));
        let other_path = if is_a_namesake { path.clone() } else { mirrored(&address) };
        let page = self.page_with_data(address.clone(), other_path);
        // The page could not be put at its IRI's path, so add a rule for Apache and nginx that
        // redirects from that path to the page. No rule is added if another document has a file at
        // exactly that path, because the rule would hide that file.
        if is_a_namesake
            || rival.is_none()
                && self.allocator.holder(&path.join("/")).is_none_or(|at| at >= self.pages.len())
        {
            self.moved.push((path.join("/"), page.clone()));
        }
        if is_a_namesake && let Some(rival) = rival {
            let name = path.last().cloned().unwrap_or_default();
            self.places.namesakes.entry(rival).or_default().push((name, page.clone()));
            // This page's path collides with another's on a file system that ignores case, as
            // `Event/` does with `event/`. So a copy is written at the wanted path under the name
            // `index.htm`. File servers look for that name too, and it cannot overwrite the other
            // page's `index.html`.
            let second = format!("{wanted}index.htm");
            if self.allocator.take(std::slice::from_ref(&second), NO_PAGE) {
                self.files.push(SiteFile { path: second, address, page: page.clone() });
                return page;
            }
        }
        self.displaced.push(iri.to_owned());
        page
    }

    /// Places a page that exists only as HTML. Returns the path that the page got.
    pub(super) fn page(&mut self, address: String, path: PathSegments) -> String {
        self.page_at_free_path(address, path, &[])
    }

    /// Places a page together with its Turtle and JSON-LD files. Returns the path that the page
    /// got.
    pub(super) fn page_with_data(&mut self, address: String, path: PathSegments) -> String {
        self.page_at_free_path(address, path, &SITE_DATA)
    }

    /// Places a page at `path`, or if that is taken, at the same path with a number such as `~2`
    /// after one of its segments. Returns the path that the page got.
    fn page_at_free_path(
        &mut self,
        address: String,
        path: PathSegments,
        data: &[Syntax],
    ) -> String {
        let mut attempt = 0_usize;
        loop {
            let mut numbered = path.clone();
            if attempt > 0 {
                // Appending a number such as `~2` to the last segment normally gives a path that is
                // not taken. That never works if a file already has the name of one of the path's
                // folders. So after 100 attempts, the number is appended to the first segment
                // instead.
                let at = if attempt < 100 { numbered.last_mut() } else { numbered.first_mut() };
                match at {
                    Some(name) => *name += &format!("~{}", attempt + 1),
                    None => numbered.push(format!("~{}", attempt + 1)),
                }
            }
            if let Some(page) = self.try_page(&address, &numbered, data) {
                return page;
            }
            attempt += 1;
        }
    }

    /// Places a page at exactly `path`, with a file for each syntax in `data`. Returns the page's
    /// path, or `None` if the path of any of those files is taken.
    fn try_page(&mut self, address: &str, path: &[String], data: &[Syntax]) -> Option<String> {
        let folder = folder_of(path);
        let data = data.iter().map(|&syntax| {
            (data_path(&folder, syntax), with_parameter(address, "format", syntax.name()))
        });
        let (paths, addresses): (Vec<_>, Vec<_>) =
            data.chain([(format!("{folder}index.html"), address.to_owned())]).unzip();
        if !self.allocator.take(&paths, self.pages.len()) {
            return None;
        }
        let page = url_of(&folder);
        self.files.extend(paths.into_iter().zip(addresses).map(|(path, address)| SiteFile {
            path,
            address,
            page: page.clone(),
        }));
        self.places.paths.entry(address.to_owned()).or_insert_with(|| page.clone());
        self.pages.push(page.clone());
        Some(page)
    }

    pub(super) fn file(&mut self, address: String, folder: &str, name: &str) {
        let mut path = format!("{folder}{name}");
        while !self.allocator.take(std::slice::from_ref(&path), NO_PAGE) {
            path.insert(0, '~');
        }
        self.places.paths.insert(address.clone(), url_of(&path));
        self.files.push(SiteFile { page: url_of(&path), path, address });
    }
}
