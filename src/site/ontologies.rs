//! The files of the IRIs that give an ontology: version IRIs, modules, and a list whose document is
//! plain.

use super::layout::{OntologyPath, SiteFile, SiteLayout, folder_of, path_of};
use crate::error::Result;
use crate::rdf::{self, Syntax};
use crate::registry::lookup::ontologies::{self, Ontology, document_of};
use crate::registry::lookup::resolve;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::web::links::{BaseUrl, Links, SITE_DATA, data_path, with_parameter};
use percent_encoding::percent_decode_str;

impl SiteLayout {
    /// Gives each IRI of an ontology a page, if it has none yet, and puts the ontology into the
    /// data files beside that page.
    pub(super) fn ontologies(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Vocabulary,
        base: &BaseUrl,
    ) -> Result<()> {
        let links = &Links::default();
        for (iri, ontology) in ontologies::all(vocabulary) {
            let Some(path) = path_of(document_of(iri), base) else { continue };
            // A module may be a copy of another vocabulary's file, and then the IRI is that one's.
            let found = resolve::resource_of(snapshot, iri)?;
            let Some((_, resource)) = found.filter(|(owner, _)| owner.name() == vocabulary.name())
            else {
                continue;
            };
            let address = links.bare_document(vocabulary.name(), &resource);
            let placed = self.places.paths.get(&links.resolve(iri)).cloned();
            let page = match placed.or_else(|| self.page_at(&path, &address)) {
                Some(page) => page,
                None => self.document(iri, address, path.clone()),
            };
            let download = links.ontology(vocabulary.name(), &ontology);
            self.replace_data(&page, &download);
            let has_rdf_xml =
                fits_rdf_xml(snapshot, vocabulary, ontology)? && self.add_rdf_xml(&page, &download);
            // The path leads to this page unless another document has taken it.
            let is_reached = percent_decode_str(&page).decode_utf8_lossy() == folder_of(&path)
                || self.moved.iter().any(|(_, target)| *target == page);
            if is_reached {
                self.ontologies.push(OntologyPath { path: path.join("/"), has_rdf_xml });
            }
        }
        Ok(())
    }

    /// Returns the page at `path`, if that is a copy of the page at the server's `address`.
    fn page_at(&self, path: &[String], address: &str) -> Option<String> {
        let index = format!("{}index.html", folder_of(path));
        self.allocator.holder(&index)?;
        let file = self.files.iter().find(|file| file.path == index && file.address == address)?;
        Some(file.page.clone())
    }

    /// Makes the data files of a page hold what the server has at the address `download`.
    fn replace_data(&mut self, page: &str, download: &str) {
        for syntax in SITE_DATA {
            let path = file_of(page, syntax);
            if let Some(file) = self.files.iter_mut().rfind(|file| file.path == path) {
                file.address = with_parameter(download, "format", syntax.name());
            }
        }
    }

    /// Adds a file of RDF/XML beside a page. Returns false if another file has its path.
    fn add_rdf_xml(&mut self, page: &str, download: &str) -> bool {
        let path = file_of(page, Syntax::RdfXml);
        let Some(holder) = self.allocator.holder(&file_of(page, Syntax::Turtle)) else {
            return false;
        };
        if !self.allocator.take(std::slice::from_ref(&path), holder) {
            return false;
        }
        let address = with_parameter(download, "format", Syntax::RdfXml.name());
        self.files.push(SiteFile { path, address, page: page.to_owned() });
        true
    }
}

/// Returns the path of a page's data file. The page's own path is percent-encoded, and the file's
/// is not.
fn file_of(page: &str, syntax: Syntax) -> String {
    data_path(&percent_decode_str(page).decode_utf8_lossy(), syntax)
}

fn fits_rdf_xml(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    ontology: Ontology<'_>,
) -> Result<bool> {
    let graph = ontology.load(snapshot, vocabulary)?;
    Ok(rdf::fits_rdf_xml(snapshot.dictionary(), &graph))
}
