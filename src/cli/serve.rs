use super::error::{CommandError, Result};
use super::theme::ThemeArgs;
use super::{Exit, publish, report, tell};
use crate::registry::Registry;
use crate::registry::admin::tokens::secret;
use crate::registry::admin::users::WithoutGrant;
use crate::registry::publish::{CommandOutcome, PublishInput, PublishRequest};
use crate::web::{self, BaseUrl, EditLink, EventProgram, SignInProxy};
use actix_web::http::header::HeaderName;
use std::io::Write;
use std::net::{IpAddr, TcpListener, ToSocketAddrs};
use std::path::PathBuf;
use std::time::Duration;
use tracing::Level;
use tracing_appender::non_blocking::NonBlockingBuilder;
use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::prelude::*;

/// Serve the registry over HTTP
#[derive(clap::Args)]
pub struct Args {
    /// A file or folder to publish first
    path: Option<PathBuf>,
    /// The address and port to listen on
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:8080")]
    bind: String,
    /// The URL that readers reach the server by, if a proxy stands before it
    #[arg(long, value_name = "URL")]
    base_url: Option<BaseUrl>,
    /// Print a link that signs one browser in, to edit and publish on this computer
    #[arg(long, conflicts_with = "base_url")]
    edit: bool,
    /// The header in which a proxy names the user whom it has signed in
    #[arg(long, value_name = "HEADER", requires = "trusted_proxy", conflicts_with = "edit")]
    user_header: Option<HeaderName>,
    /// The IP address of that proxy; repeat this for several
    #[arg(long, value_name = "ADDRESS", requires = "user_header")]
    trusted_proxy: Vec<IpAddr>,
    /// The header with the name to show for that user [default: their id]
    #[arg(long, value_name = "HEADER", requires = "user_header")]
    user_name_header: Option<HeaderName>,
    /// Let any user whom the proxy signs in propose changes, even with no grant
    #[arg(long, requires = "user_header")]
    open_proposals: bool,
    /// A program to run for each release and each event of a proposal, with JSON on its standard input
    #[arg(long, value_name = "PROGRAM")]
    on_event: Option<PathBuf>,
    /// How long a query, a download, a check or a batch may run
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = parse_seconds)]
    query_timeout: Duration,
    /// Switch off the page "Check your data", to which anyone may send a file
    #[arg(long)]
    no_data_check: bool,
    /// How much to log: error, warn, info (every write) or debug (every request)
    #[arg(long, value_name = "LEVEL", default_value = "info")]
    log: Level,
    #[command(flatten)]
    theme: ThemeArgs,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        let theme = self.theme.read()?;
        let event_program = self.on_event.as_deref().map(EventProgram::find).transpose();
        let event_program = event_program.map_err(CommandError::WrongUsage)?;
        let mut addresses = self.bind.to_socket_addrs().into_iter().flatten();
        if self.edit
            && let Some(address) = addresses.find(|address| !address.ip().is_loopback())
        {
            return Err(CommandError::WrongUsage(format!(
                "--edit is only for this computer, but others could reach {address}; leave out --bind, or give people tokens with `verbarium token create`"
            )));
        }
        // The port is bound first, so that nothing is published if it is busy.
        let listener = TcpListener::bind(&self.bind).map_err(|error| {
            CommandError::WrongUsage(format!(
                "cannot listen on {}: {error}; choose another with --bind",
                self.bind
            ))
        })?;
        let address = listener.local_addr()?;

        if event_program.is_some() {
            registry.start_delivering()?;
        }
        if let Some(path) = &self.path {
            let report =
                publish::with_progress(registry, &PublishRequest::new(PublishInput::files(path)))?;
            report::write_text(&report, out)?;
            out.flush()?;
            if report.verdict == CommandOutcome::Refused {
                return Ok(Exit::Refused);
            }
        }
        let served = Registry::at(registry.path());
        let is_empty = served.read()?.vocabularies().is_empty();
        tell(format_args!(
            "Serving {}{} at http://{address}/",
            registry.path().display(),
            if is_empty { ", which has no vocabulary yet," } else { "" }
        ));
        let code = if self.edit { Some(secret()?) } else { None };
        if let Some(code) = &code {
            tell(format_args!(
                "To edit, open this link in your browser. It works once: http://{address}/publish/link?code={code}"
            ));
        }
        // If nobody reads the log, lines are dropped, so that logging never holds up a request.
        let (log, _flush) =
            NonBlockingBuilder::default().buffered_lines_limit(4096).finish(std::io::stderr());
        // `actix_http::h1` logs an error for a malformed request. Any client could fill the log
        // with those, so that target is turned off.
        let ours = Targets::new()
            .with_default(Level::WARN)
            .with_target("actix_http::h1", LevelFilter::OFF)
            .with_target(env!("CARGO_PKG_NAME"), self.log);
        let json = tracing_subscriber::fmt::layer()
            .json()
            .flatten_event(true)
            .with_target(false)
            .with_writer(log);
        let _ = tracing_subscriber::registry().with(json).with(ours).try_init();
        let without_grant =
            if self.open_proposals { WithoutGrant::Propose } else { WithoutGrant::Nothing };
        let proxy = self.user_header.map(|user_header| SignInProxy {
            addresses: self.trusted_proxy,
            user_header,
            name_header: self.user_name_header,
            without_grant,
        });
        let config = web::Config {
            proxy,
            base_url: self.base_url,
            query_timeout: self.query_timeout,
            theme,
            edit_link: code.as_deref().map(EditLink::new),
            checks_data: !self.no_data_check,
        };
        web::serve(served, config, listener, event_program)?;
        Ok(Exit::Done)
    }
}

fn parse_seconds(text: &str) -> std::result::Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|seconds| !seconds.is_zero()).ok_or_else(|| "give a number above 0".to_owned())
}
