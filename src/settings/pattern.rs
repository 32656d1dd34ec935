//! Patterns for the IRIs of versions.

use crate::date::Date;
use crate::rdf::{Iri, Namespace};
use oxigraph::model::NamedNodeRef;

/// A template for the IRIs of versions. It has the placeholder `{date}`, and for term versions also
/// `{name}`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct IriPattern(String);

impl std::fmt::Display for IriPattern {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl IriPattern {
    /// Wraps a pattern from stored settings without validating it, because it was validated before
    /// it was stored.
    pub(super) fn from_stored(pattern: String) -> Self {
        Self(pattern)
    }

    pub fn default_for_terms(namespace: &Namespace) -> Self {
        Self(format!("{namespace}{{name}}-{{date}}"))
    }

    /// Returns a pattern for a hash namespace that puts the versions outside the terms' document.
    pub fn outside_document_of(namespace: &Namespace) -> Self {
        Self(format!("{}/version/{{name}}-{{date}}", namespace.trim_end_matches(['#', '/'])))
    }

    pub fn default_for_list(list: &Iri) -> Self {
        Self(format!("{}/version/{{date}}", list.strip_suffix(['/', '#']).unwrap_or(list)))
    }

    /// Reads a pattern that must hold each of `placeholders` once, and may hold `{namespace}`.
    pub fn parse(text: &str, namespace: &Namespace, placeholders: &[&str]) -> Result<Self, String> {
        let pattern = text.replace("{namespace}", namespace);
        let mut sample = pattern.clone();
        for placeholder in placeholders {
            if pattern.matches(placeholder).count() != 1 {
                return Err(format!("it must hold {placeholder} exactly once"));
            }
            sample = sample.replace(placeholder, "x");
        }
        if sample.contains(['{', '}']) {
            return Err(format!(
                "only {{namespace}}, {} can be filled in",
                placeholders.join(", ")
            ));
        }
        NamedNodeRef::new(&sample).map_err(|error| format!("it does not make an IRI: {error}"))?;
        Ok(Self(pattern))
    }

    pub fn fill(&self, name: &str, date: Date) -> String {
        self.0.replace("{date}", &date.to_string()).replace("{name}", name)
    }

    /// Whether filling in this pattern with some term name and some date would give `iri`.
    pub fn matches(&self, iri: &str) -> bool {
        if !iri.starts_with(self.fixed_start()) {
            return false;
        }
        let mut dates = (0..iri.len()).filter_map(|at| Date::exact(iri.get(at..at + 10)?));
        dates.any(|date| {
            let dated = self.0.replace("{date}", &date.to_string());
            match dated.split_once("{name}") {
                Some((before, after)) => (iri.strip_prefix(before))
                    .and_then(|rest| rest.strip_suffix(after))
                    .is_some_and(|name| !name.is_empty()),
                None => dated == iri,
            }
        })
    }

    /// Returns the text before the first placeholder, with which every IRI of the pattern starts.
    pub fn fixed_start(&self) -> &str {
        self.0.split('{').next().unwrap_or_default()
    }
}
