use super::error::{CommandError, Result};
use super::hints::for_command_line;
use super::{Exit, findings};
use crate::check::{CheckJson, CheckReport};
use crate::offline::check_file;
use crate::rdf::Namespace;
use crate::read::is_rdf_extension;
use crate::registry::Registry;
use crate::registry::admin::audit;
use crate::text::counted;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Check a whole history against the model's rules
#[derive(clap::Args)]
pub struct Args {
    /// A vocabulary, a group with its parts, or an RDF file that holds a history [default: every
    /// vocabulary]
    #[arg(value_name = "NAME|FILE")]
    target: Option<String>,
    /// For a file: what the terms' IRIs start with [default: inferred]
    #[arg(long, value_name = "IRI", requires = "target", conflicts_with = "settings")]
    namespace: Option<Namespace>,
    /// For a file: its vocabulary.toml
    #[arg(long, value_name = "FILE", requires = "target")]
    settings: Option<PathBuf>,
    /// Print the findings as one JSON object
    #[arg(long)]
    pub json: bool,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        let audits = self.audit(registry)?;
        let has_errors = audits.iter().any(CheckReport::has_failed);
        if self.json {
            findings::write_json(&CheckJson::new(&audits, for_command_line), out)?;
        } else {
            audits.iter().try_for_each(|audit| write_text(audit, out))?;
        }
        Ok(if has_errors { Exit::Refused } else { Exit::Done })
    }

    fn audit(&self, registry: &Registry) -> Result<Vec<CheckReport>> {
        let target = self.target.as_deref();
        let is_described = self.namespace.is_some() || self.settings.is_some();
        let is_file = |path: &Path| path.is_file() || is_rdf_extension(path);
        let is_published = |name| registry.read().is_ok_and(|r| r.find_vocabulary(name).is_some());
        if let Some(name) = target
            && (is_described || !is_published(name) && is_file(Path::new(name)))
        {
            let file = Path::new(name);
            return Ok(vec![check_file(file, self.namespace.as_ref(), self.settings.as_deref())?]);
        }
        registry.verify(crate::registry::CheckDepth::Thorough)?;
        let mut snapshot = registry.read()?;
        let vocabularies = match target {
            Some(name) => snapshot.with_all_parts(&*snapshot.vocabulary(name)?, None),
            None => snapshot.vocabularies().to_vec(),
        };
        if vocabularies.is_empty() {
            return Err(CommandError::EmptyRegistry("the registry has no vocabulary to check"));
        }
        let reports = vocabularies.iter().map(|vocabulary| {
            snapshot.forget_loaded();
            Ok(audit::vocabulary_history(&mut snapshot, vocabulary)?)
        });
        reports.collect()
    }
}

fn write_text(audit: &CheckReport, out: &mut dyn Write) -> std::io::Result<()> {
    let errors = audit.findings.iter().filter(|finding| finding.blocks()).count();
    let inherited = audit.findings.iter().filter(|finding| finding.inherited).count();
    let from_import = if inherited > 0 {
        format!(", {}", counted(inherited, "inherited error"))
    } else {
        String::new()
    };
    writeln!(
        out,
        "{}: {}{from_import}, {} in {}",
        audit.vocabulary,
        counted(errors, "error"),
        counted(audit.findings.len() - errors - inherited, "warning"),
        audit.extent(),
    )?;
    findings::write_text(&audit.findings, usize::MAX, out)
}
