//! The pieces that URLs are built from: the base URL, and percent-encoding.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use std::fmt::Display;
use std::str::FromStr;

/// The characters to escape, which are all but those that RFC 3986 calls unreserved.
const SEGMENT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// Where readers reach the server or the site, without a final slash.
#[derive(Debug, Clone)]
pub struct BaseUrl(pub String);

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

/// Percent-encodes a text for use as one segment of a path, or as the value of a parameter.
pub fn encode(segment: &str) -> impl Display {
    utf8_percent_encode(segment, SEGMENT)
}
