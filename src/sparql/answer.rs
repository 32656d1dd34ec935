//! Running a query, and writing what it gives.

use super::algebra::expand_graph_variables;
use super::dataset::{Dataset, Overlays};
use super::terms::Terms;
use super::{Graphs, Query, QueryError, table};
use crate::limits::RESULT_BYTES;
use crate::rdf::{self, Dictionary, Graph, IdMap, IdSet, Prefixes, Syntax, Triple};
use crate::store::{Loader, StoreError};
use oxigraph::model::{Term, Variable};
use oxigraph::sparql::results::{QueryResultsFormat, QueryResultsSerializer};
use spareval::{CancellationToken, QueryEvaluator, QueryResults};
use std::io::Write;
use std::str::FromStr;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ResultFormat {
    Table,
    Standard(QueryResultsFormat),
}

/// How to write an answer: solutions and booleans one way, graphs the other.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Results(ResultFormat),
    Rdf(Syntax),
}

impl ResultFormat {
    /// In order of preference.
    pub const STANDARD: [Self; 4] = [
        Self::Standard(QueryResultsFormat::Json),
        Self::Standard(QueryResultsFormat::Xml),
        Self::Standard(QueryResultsFormat::Csv),
        Self::Standard(QueryResultsFormat::Tsv),
    ];
}

impl FromStr for ResultFormat {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Ok(Self::Standard(match name.to_ascii_lowercase().as_str() {
            "table" => return Ok(Self::Table),
            "json" => QueryResultsFormat::Json,
            "xml" => QueryResultsFormat::Xml,
            "csv" => QueryResultsFormat::Csv,
            "tsv" => QueryResultsFormat::Tsv,
            _ => {
                return Err(format!(
                    "{name:?} is not a result format; use table, json, xml, csv or tsv"
                ));
            }
        }))
    }
}

impl Format {
    /// The format of that name for what the query gives.
    pub fn named(name: &str, query: &Query) -> Result<Self, String> {
        match query.gives_graph() {
            true => name.parse().map(Self::Rdf),
            false => name.parse().map(Self::Results),
        }
    }

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Results(ResultFormat::Table) => "text/plain",
            Self::Results(ResultFormat::Standard(format)) => format.media_type(),
            Self::Rdf(syntax) => syntax.media_type(),
        }
    }
}

/// A whole answer. It is complete before any of it is written, so that a failure never leaves
/// a part that looks like the whole.
pub enum Answer {
    Boolean(bool),
    Solutions { variables: Vec<Variable>, rows: Vec<Vec<Option<Term>>> },
    Graph(Box<Dictionary>, Graph),
}

impl Answer {
    pub fn to(
        mut query: Query,
        mut loader: Loader,
        graphs: &Graphs,
        cancellation: CancellationToken,
    ) -> Result<Self, QueryError> {
        let from = query.parts().0.take();
        let mut size = Size { bytes: 0, most: RESULT_BYTES.value() };
        let mut triples = Vec::new();
        {
            let terms = Terms { snapshot: &loader.snapshot, skolems: graphs.skolems.as_ref() };
            let overlays = unstored(terms, &loader.dictionary, &graphs.unstored)?;
            let dataset = Dataset::new(terms, graphs, &overlays, from.as_ref())?;
            expand_graph_variables(query.parts().1, &dataset.names());
            let evaluator = QueryEvaluator::new().with_cancellation_token(cancellation);
            match evaluator.prepare(&query.algebra).execute(&dataset)? {
                QueryResults::Boolean(value) => return Ok(Self::Boolean(value)),
                QueryResults::Solutions(solutions) => {
                    let variables = solutions.variables().to_vec();
                    let mut rows = Vec::new();
                    for solution in solutions {
                        let row = solution?.values().to_vec();
                        size.add(row.iter().flatten().map(text_length).sum(), row.len())?;
                        rows.push(row);
                    }
                    return Ok(Self::Solutions { variables, rows });
                }
                QueryResults::Graph(statements) => {
                    for statement in statements {
                        let (statement, dictionary) = (statement?, &mut loader.dictionary);
                        size.add(text_length(&statement.object), 1)?;
                        triples.push(Triple::new(
                            dictionary.intern(&statement.subject),
                            dictionary.intern(&statement.predicate),
                            dictionary.intern(&statement.object),
                        ));
                    }
                }
            };
        }
        if query.describes_blank_nodes {
            loader.follow_blank_nodes(&graphs.default, &mut triples)?;
        }
        Ok(Self::Graph(Box::new(loader.dictionary), triples.into()))
    }

    pub fn write(
        &self,
        format: Format,
        prefixes: &Prefixes,
        out: &mut dyn Write,
    ) -> Result<(), QueryError> {
        use ResultFormat::{Standard, Table};
        match (self, format) {
            (Self::Boolean(value), Format::Results(Table)) => writeln!(out, "{value}")?,
            (Self::Boolean(value), Format::Results(Standard(format))) => {
                QueryResultsSerializer::from_format(format)
                    .serialize_boolean_to_writer(out, *value)?;
            }
            (Self::Solutions { variables, rows }, Format::Results(Table)) => {
                table::write(variables, rows, prefixes, out)?;
            }
            (Self::Solutions { variables, rows }, Format::Results(Standard(format))) => {
                let mut writer = QueryResultsSerializer::from_format(format)
                    .serialize_solutions_to_writer(out, variables.clone())?;
                for row in rows {
                    let bound = variables.iter().zip(row);
                    writer.serialize(
                        bound.filter_map(|(name, value)| Some((name, value.as_ref()?))),
                    )?;
                }
                writer.finish()?;
            }
            (Self::Graph(dictionary, graph), Format::Rdf(syntax)) => {
                rdf::write(dictionary, graph, prefixes, syntax, out)?;
            }
            _ => return Err(QueryError::Invalid("the format does not fit the query".to_owned())),
        }
        Ok(())
    }
}

fn unstored(
    terms: Terms<'_>,
    dictionary: &Dictionary,
    graph: &Graph,
) -> Result<Overlays, StoreError> {
    let ids: IdSet = graph.iter().flat_map(Triple::ids).collect();
    let internalize = |id| Ok((id, terms.internalize(dictionary.term(id).into_owned())?));
    let known = ids.into_iter().map(internalize).collect::<Result<IdMap<_>, StoreError>>()?;
    let mut overlays = Overlays::new();
    for triple in graph.iter() {
        overlays.entry(None).or_default().set(triple.ids().map(|id| known[&id].clone()), true);
    }
    Ok(overlays)
}

/// The memory that an answer takes, roughly.
struct Size {
    bytes: usize,
    most: usize,
}

impl Size {
    fn add(&mut self, text: usize, terms: usize) -> Result<(), QueryError> {
        self.bytes += text + terms.max(1) * size_of::<Term>();
        if self.bytes > self.most {
            RESULT_BYTES.admit(self.bytes)?;
        }
        Ok(())
    }
}

fn text_length(term: &Term) -> usize {
    match term {
        Term::NamedNode(iri) => iri.as_str().len(),
        Term::BlankNode(node) => node.as_str().len(),
        Term::Literal(literal) => literal.value().len(),
    }
}
