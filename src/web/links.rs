//! The URLs of this server's documents.

use crate::model::Date;
use crate::rdf::{Uid, split_origin};
use crate::registry::Resource;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use std::fmt::Display;
use std::str::FromStr;

const SEGMENT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// Where readers reach the server, without a final slash.
#[derive(Debug, Clone)]
pub struct BaseUrl(String);

impl FromStr for BaseUrl {
    type Err = String;

    fn from_str(url: &str) -> Result<Self, String> {
        let is_web = url.starts_with("http://") || url.starts_with("https://");
        let is_iri = oxigraph::model::NamedNodeRef::new(url).is_ok();
        if is_web && is_iri && url.is_ascii() && !url.contains(['?', '#']) {
            return Ok(Self(url.trim_end_matches('/').to_owned()));
        }
        Err("give a URL such as https://example.org/registry".to_owned())
    }
}

#[derive(Debug, Clone)]
pub struct Links {
    origin: String,
    /// Empty, or a path with no final slash.
    pub root: String,
    /// The one that the reader chose with `?lang=`.
    pub language: Option<String>,
}

fn encode(segment: &str) -> impl Display {
    utf8_percent_encode(segment, SEGMENT)
}

pub fn with_parameter(link: &str, name: &str, value: &str) -> String {
    format!("{link}{}{name}={}", if link.contains('?') { '&' } else { '?' }, encode(value))
}

impl Links {
    pub fn under(base: Option<&BaseUrl>, language: Option<String>) -> Self {
        let (origin, root) = base.and_then(|base| split_origin(&base.0)).unwrap_or_default();
        Self { origin: origin.to_owned(), root: root.to_owned(), language }
    }

    /// A link that keeps the day that the reader is looking at, and their language.
    pub fn at(&self, link: &str, day: Option<Date>) -> String {
        let kept = [("at", day.map(|day| day.to_string())), ("lang", self.language.clone())];
        let kept = kept.into_iter().filter_map(|(name, value)| Some((name, value?)));
        kept.fold(link.to_owned(), |link, (name, value)| with_parameter(&link, name, &value))
    }

    /// A link in full, if the server knows its own origin.
    pub fn absolute(&self, link: &str) -> String {
        format!("{}{link}", self.origin)
    }

    pub fn vocabulary(&self, vocabulary: &str) -> String {
        format!("{}/vocabularies/{}", self.root, encode(vocabulary))
    }

    pub fn term(&self, vocabulary: &str, name: &str) -> String {
        format!("{}/terms/{}", self.vocabulary(vocabulary), encode(name))
    }

    pub fn version(&self, vocabulary: &str, name: &str, date: Date) -> String {
        format!("{}/versions/{date}", self.term(vocabulary, name))
    }

    pub fn release(&self, vocabulary: &str, date: Date) -> String {
        format!("{}/releases/{date}", self.vocabulary(vocabulary))
    }

    pub fn dataset(&self, uid: &Uid) -> String {
        format!("{}/datasets/{}", self.root, encode(uid.as_str()))
    }

    pub fn dataset_version(&self, uid: &Uid) -> String {
        format!("{}/versions/{uid}", self.root)
    }

    /// A resource's document. Terms and the list are shown as on `day`.
    pub fn document(&self, vocabulary: &str, resource: &Resource, day: Option<Date>) -> String {
        let is_dated = matches!(resource, Resource::List | Resource::Term { .. });
        self.at(&self.bare_document(vocabulary, resource), day.filter(|_| is_dated))
    }

    pub fn bare_document(&self, vocabulary: &str, resource: &Resource) -> String {
        match resource {
            Resource::List => self.vocabulary(vocabulary),
            Resource::Term { name } => self.term(vocabulary, name),
            Resource::TermVersion { name, date } => self.version(vocabulary, name, *date),
            Resource::ListVersion { date } => self.release(vocabulary, *date),
            Resource::ChangeSet { date, hash } => {
                format!("{}/changes/{}", self.release(vocabulary, *date), encode(hash))
            }
        }
    }

    pub fn resolve(&self, iri: &str) -> String {
        with_parameter(&format!("{}/resolve", self.root), "iri", iri)
    }
}
