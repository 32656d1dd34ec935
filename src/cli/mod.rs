//! The command line: one module for each subcommand.

mod apply;
mod backup;
mod changelog;
mod changes;
mod check;
mod completions;
mod diff;
mod dump;
mod error;
mod export;
mod family_report;
mod findings;
mod hints;
mod import;
mod init;
mod init_report;
mod links;
mod list;
mod migrate;
mod migration_report;
mod output;
mod progress;
mod publish;
mod query;
mod release;
mod replacements;
mod report;
mod rights;
mod serve;
mod site;
mod theme;
mod token;
mod translations;
mod user;
mod withdraw;

use crate::registry::{CheckDepth, Registry, worker};
use crate::workers;
use clap::{Parser, Subcommand};
use error::{CommandError, Result};
use output::tell;
use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

/// Keeps every version of every term of a vocabulary
#[derive(Parser)]
#[command(name = "verbarium", version)]
struct Cli {
    /// The registry's file
    #[arg(
        long,
        global = true,
        value_name = "FILE",
        env = "VERBARIUM_DB",
        default_value = "verbarium.db"
    )]
    #[arg(hide_env_values = true, display_order = 100)]
    db: PathBuf,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Init(init::Args),
    Release(release::Args),
    Publish(publish::Args),
    Serve(serve::Args),
    Site(site::Args),
    List(list::Args),
    Changes(changes::Args),
    Changelog(changelog::Args),
    Diff(diff::Args),
    Apply(apply::Args),
    Query(query::Args),
    Export(export::Args),
    Translations(translations::Args),
    Replacements(replacements::Args),
    Migrate(migrate::Args),
    Check(check::Args),
    Links(links::Args),
    Import(import::Args),
    Withdraw(withdraw::Args),
    Token(token::Args),
    User(user::Args),
    Dump(dump::Args),
    Backup(backup::Args),
    Completions(completions::Args),
}

impl Command {
    /// Returns whether the command's result is a file for programs, and not a report for people.
    fn writes_data(&self) -> bool {
        match self {
            Self::Translations(args) => args.language.is_some(),
            Self::Export(_) | Self::Replacements(_) | Self::Apply(_) | Self::Completions(_) => true,
            Self::Changes(changes::Args { format, .. }) | Self::Diff(diff::Args { format, .. }) => {
                !format.is_for_people()
            }
            Self::Query(args) => args.format.as_deref().is_some_and(|format| format != "table"),
            _ => false,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Exit {
    Done = 0,
    /// The request was refused, a check found errors or deprecated or unknown terms, or the
    /// compared files differ.
    Refused = 1,
    /// The command was used wrongly, or its input cannot be read.
    WrongUsage = 2,
}

/// Runs the `verbarium` command with these arguments, the program's name first.
///
/// Queries run in copies of the current program, so its `main` must pass this function all of
/// its own arguments, and do nothing else before.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let arguments: Vec<OsString> = arguments.into_iter().collect();
    if let Some(parent) = workers::parent_in(&arguments) {
        return if worker::work(parent).is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    }
    workers::allow();
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(error) => {
            let _ = error.print();
            let exit = if error.use_stderr() { Exit::WrongUsage } else { Exit::Done };
            return ExitCode::from(exit as u8);
        }
    };
    let registry = Registry::at(&cli.db);
    let out =
        &mut if cli.command.writes_data() { output::for_data() } else { output::for_people() };
    let wants_markdown = match &cli.command {
        Command::Publish(args) => args.format.markdown,
        Command::Release(args) => args.format.markdown,
        _ => false,
    };
    let wants_json = match &cli.command {
        Command::Publish(args) => args.format.json,
        Command::Release(args) => args.format.json,
        Command::Check(args) => args.json,
        Command::Links(args) => args.json,
        Command::Import(args) => args.json,
        Command::Migrate(args) => args.json,
        _ => false,
    };
    let result = crate::limits::validate().map_err(CommandError::WrongUsage);
    let result = result.and_then(|()| dispatch(cli.command, &registry, out));
    let result = result.and_then(|exit| {
        out.flush()?;
        Ok(exit)
    });
    let exit = result.unwrap_or_else(|error| {
        let message = error.explain(registry.path());
        if wants_json {
            let object = serde_json::json!({ "status": "error", "error": message, "findings": [] });
            let _ = findings::write_json(&object, out);
        }
        let _ = out.flush();
        if wants_markdown {
            tell(report::markdown_error(&message))
        } else {
            tell(format_args!("error: {message}"))
        }
        error.exit()
    });
    workers::end();
    ExitCode::from(exit as u8)
}

fn dispatch(command: Command, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
    // SQLite notices damage only in the pages that it reads, and would go on writing to a damaged
    // file. Commands that may write therefore check the file first.
    match command {
        Command::Serve(_)
        | Command::Release(_)
        | Command::Publish(_)
        | Command::Import(_)
        | Command::Withdraw(_)
        | Command::User(_)
        | Command::Token(_) => registry.verify(CheckDepth::IfSmall)?,
        _ => {}
    }
    match command {
        Command::Init(args) => args.run(out),
        Command::Release(args) => args.run(registry, out),
        Command::Publish(args) => args.run(registry, out),
        Command::Serve(args) => args.run(registry, out),
        Command::List(args) => args.run(registry, out),
        Command::Changes(args) => args.run(registry, out),
        Command::Changelog(args) => args.run(registry, out),
        Command::Diff(args) => args.run(out),
        Command::Apply(args) => args.run(out),
        Command::Query(args) => args.run(registry, out),
        Command::Export(args) => args.run(registry, out),
        Command::Translations(args) => args.run(registry, out),
        Command::Migrate(args) => args.run(registry, out),
        Command::Replacements(args) => args.run(registry, out),
        Command::Check(args) => args.run(registry, out),
        Command::Links(args) => args.run(registry, out),
        Command::Import(args) => args.run(registry, out),
        Command::Withdraw(args) => args.run(registry, out),
        Command::Token(args) => args.run(registry, out),
        Command::User(args) => args.run(registry, out),
        Command::Dump(args) => args.run(registry, out),
        Command::Backup(args) => args.run(registry),
        Command::Site(args) => args.run(registry, out),
        Command::Completions(args) => args.run(out),
    }
}
