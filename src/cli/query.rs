use super::error::{CommandError, Result};
use super::{Exit, tell};
use crate::date::Date;
use crate::limits::QUERY_BYTES;
use crate::model::View;
use crate::rdf::Syntax;
use crate::read::{decode, read_text};
use crate::registry::Registry;
use crate::registry::query::{DatedView, QueryJob, QueryTarget};
use crate::sparql::{Explain, ResultFormat, catalogue};
use crate::workers::{JobControl, WorkerSlot};
use std::io::{self, Read, Write};
use std::path::Path;

/// Run a SPARQL query
#[derive(clap::Args)]
#[command(after_help = catalogue_help())]
pub struct Args {
    /// A file, - for standard input, or a name from the catalogue
    query: String,
    /// See the registry as it was on this day, or at the end of this month or year
    #[arg(long, value_name = "DATE", value_parser = Date::parse_at)]
    at: Option<Date>,
    /// The default graph: plain, current or history
    #[arg(long, default_value = "history")]
    view: View,
    /// table, json, xml, csv or tsv; for a graph, an RDF format [default: table or ttl]
    #[arg(long)]
    pub format: Option<String>,
    /// A parameter of a catalogue query
    #[arg(long = "param", value_name = "NAME=VALUE", value_parser = parse_parameter)]
    parameters: Vec<(String, String)>,
    /// Run the query, and show its plan with each step's rows and time in place of its answer
    #[arg(long)]
    explain: bool,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        if registry.read()?.vocabularies().is_empty() {
            tell(format_args!("Note: {} holds no vocabulary.", registry.path().display()));
        }
        let entry = catalogue::find(&self.query);
        let text = if entry.is_some() { String::new() } else { self.read_text()? };
        let job = QueryJob {
            explain: self.explain.then_some(Explain { time_limit: None }),
            catalogue: entry.map(|entry| (entry.name.to_owned(), self.parameters)),
            target: QueryTarget::Vocabularies(DatedView { at: self.at, view: self.view }),
            base: None,
            dataset: None,
            formats: self.format.as_deref().map_or(
                [Ok(ResultFormat::Table), Ok(ResultFormat::Rdf(Syntax::Turtle))],
                ResultFormat::named,
            ),
        };
        let mut answer =
            registry.ask(WorkerSlot::wait()?, job, &text, &JobControl::default())?.answer()?;
        out.write_all(&answer.start)?;
        while !answer.rest.has_ended() {
            out.write_all(&answer.rest.read(1)?)?;
        }
        if matches!(answer.format, ResultFormat::Json | ResultFormat::Xml) {
            writeln!(out)?;
        }
        Ok(Exit::Done)
    }

    fn read_text(&self) -> Result<String> {
        let file = Path::new(&self.query);
        if self.query != "-" && !file.exists() {
            return Err(CommandError::WrongUsage(format!(
                "{:?} is neither a file nor in the catalogue. Give a query's text on standard \
                 input, with `verbarium query -`.\n\n{}",
                self.query,
                catalogue_help()
            )));
        }
        if !self.parameters.is_empty() {
            return Err(CommandError::WrongUsage(
                "--param is for the queries in the catalogue".to_owned(),
            ));
        }
        if self.query == "-" { read_standard_input() } else { Ok(read_text(file)?) }
    }
}

fn read_standard_input() -> Result<String> {
    let mut bytes = Vec::new();
    io::stdin().take((QUERY_BYTES.value() as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    QUERY_BYTES.admit(bytes.len())?;
    Ok(decode(Path::new("standard input"), bytes, &mut Vec::new())?)
}

fn parse_parameter(text: &str) -> std::result::Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE")?;
    Ok((name.to_owned(), value.to_owned()))
}

fn catalogue_help() -> String {
    let lines = catalogue::ENTRIES.iter().map(|entry| {
        let parameters: Vec<String> = (entry.parameters.iter())
            .map(|p| if p.required { p.name.to_owned() } else { format!("[{}]", p.name) })
            .collect();
        format!("\n  {:<20}{}: {}", entry.name, entry.title, parameters.join(" "))
    });
    format!("The catalogue:{}", lines.collect::<String>())
}
