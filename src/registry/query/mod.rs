//! Asking the registry a question in SPARQL.

mod arguments;
mod job;
mod parsed;

pub use job::{Answer, QueryJob, QueryTarget};

use crate::date::Date;
use crate::model::{Part, View};
use crate::registry::Vocabulary;
use crate::sparql::{NamedGraphs, QueryGraphs, RevisionPart};
use oxigraph::model::NamedNode;
use std::sync::Arc;

/// The date and the view that a query sees.
#[derive(Debug, Clone, Copy, serde::Serialize, serde::Deserialize)]
pub struct DatedView {
    pub at: Option<Date>,
    pub view: View,
}

/// Returns the stored graphs that a query on some `vocabularies` reads. `seen` gives the date and
/// the view. A release is also included as a named graph if `named` includes the IRI of its list
/// version, which is then the graph's name.
fn graphs(vocabularies: &[Arc<Vocabulary>], seen: DatedView, named: &NamedGraphs) -> QueryGraphs {
    let mut graphs = QueryGraphs::default();
    for vocabulary in vocabularies {
        let releases = vocabulary.until(seen.at);
        let Some(in_force) = releases.last() else { continue };
        graphs.default.extend(vocabulary.view(in_force, seen.view));
        if seen.view == View::History {
            graphs.default.extend(vocabulary.layers(in_force, &[Part::ChangeSets]));
        }
        for release in releases {
            if let Some(name) = &release.details.list_version
                && named.include(name)
                && let Some(graph) = vocabulary.graph(release, Part::Plain)
            {
                graphs.named.push((NamedNode::from(name.clone()), RevisionPart::Whole, graph));
            }
        }
    }
    graphs
}
