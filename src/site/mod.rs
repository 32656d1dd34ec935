//! The registry as static files: the server's own answers, laid out for a plain file server.

mod path_allocator;

mod folder;
mod layout;
mod ontologies;
mod ontology_rules;
mod overviews;
mod rules;
mod search;
mod translations;

pub use folder::SiteSummary;

use crate::error::{InvalidRequest, Refusal, Result};
use crate::language::{Fit, fit};
use crate::registry::Registry;
use crate::web::links::{BaseUrl, Links};
use crate::web::{Renderer, Theme};
use askama::Template;
use folder::Folder;
use layout::SiteLayout;
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The most URLs that one sitemap may hold.
const SITEMAP_URLS: usize = 50_000;

#[derive(Template)]
#[template(path = "sitemap.xml")]
struct Sitemap<'a> {
    base: &'a str,
    list: &'a str,
    entry: &'a str,
    paths: &'a [String],
}

pub fn write(
    registry: &Registry,
    folder: &Path,
    base: &BaseUrl,
    theme: &Arc<Theme>,
    progress: &(dyn Fn(usize, usize, &str) + Sync),
) -> Result<SiteSummary> {
    let generation = registry.generation()?;
    let layout = SiteLayout::of(&mut registry.read()?, base, theme)?;
    let mut made = rules::files(&layout, base)?;
    made.extend(sitemaps(&layout, base)?);
    made.extend(search::files(registry, &layout.places)?);
    made.push((".nojekyll".to_owned(), String::new()));

    let SiteLayout { files, places, displaced, .. } = layout;
    let names = files.iter().map(|file| &file.path).chain(made.iter().map(|(path, _)| path));
    let folder = Folder::prepare(folder, names)?;
    made.iter().try_for_each(|(path, text)| folder.put(path, text.as_bytes()))?;
    let places = &Arc::new(places);
    let next = &AtomicUsize::new(0);
    let render = || -> Result<()> {
        let renderer =
            Renderer::new(Registry::keeping_graphs(registry.path()), base, Arc::clone(theme));
        loop {
            let at = next.fetch_add(1, Ordering::Relaxed);
            let Some(file) = files.get(at) else { return Ok(()) };
            progress(at, files.len(), &file.path);
            let links = Links::in_site(base, places, &file.page);
            let done = match renderer.get(&file.address, links) {
                Ok(body) => folder.put(&file.path, &body),
                Err(cause) => {
                    Err(InvalidRequest::SiteFileNotMade { file: file.path.clone(), cause }.into())
                }
            };
            if done.is_err() {
                // Moving the counter past the last file makes the other threads stop too.
                next.store(files.len(), Ordering::Relaxed);
                return done;
            }
        }
    };
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(8);
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..threads).map(|_| scope.spawn(render)).collect();
        threads.into_iter().try_for_each(|thread| {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    })?;
    if registry.generation()? != generation {
        return Err(Refusal::PublishedWhileWritingSite.into());
    }
    let of_copies = places.languages.values().flat_map(|languages| languages.iter());
    let used = BTreeSet::from_iter(of_copies.chain(places.own_languages.values()));
    let mut unused_languages = theme.catalogue.own_tags.clone();
    unused_languages.retain(|own| used.iter().all(|tag| fit(tag, own) >= Fit::OtherScript));
    Ok(SiteSummary { displaced, unused_languages, ..folder.summary() })
}

fn render(template: &impl Template) -> Result<String> {
    Ok(template.render().map_err(std::io::Error::other)?)
}

fn sitemaps(layout: &SiteLayout, BaseUrl(base): &BaseUrl) -> Result<Vec<(String, String)>> {
    let sitemap = |paths| render(&Sitemap { base, list: "urlset", entry: "url", paths });
    if layout.pages.len() <= SITEMAP_URLS {
        return Ok(vec![("sitemap.xml".to_owned(), sitemap(&layout.pages)?)]);
    }
    let parts = layout.pages.chunks(SITEMAP_URLS);
    let names: Vec<String> =
        (1..=parts.len()).map(|number| format!("sitemap-{number}.xml")).collect();
    let mut files = Vec::new();
    for (name, paths) in names.iter().zip(parts) {
        files.push((name.clone(), sitemap(paths)?));
    }
    let index = Sitemap { base, list: "sitemapindex", entry: "sitemap", paths: &names };
    files.push(("sitemap.xml".to_owned(), render(&index)?));
    Ok(files)
}
