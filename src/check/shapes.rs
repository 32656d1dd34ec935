//! The house rules that are SHACL shapes. Each result of validation becomes a finding.

use super::{CheckError, Finding, Rule, Severity, apply_levels};
use crate::rdf::{Dictionary, Graph, Id, PackedGraph, Prefixes};
use crate::settings::Settings;
use crate::shacl::{Breach, ShapesJob};
use crate::sparql::RuleJob;
use crate::workers::JobFailure;

/// Validates a `plain` view, or `only` some of its focus nodes. The findings are sorted.
pub fn check(
    dictionary: &Dictionary,
    settings: &Settings,
    prefixes: &Prefixes,
    plain: &Graph,
    only: Option<&[Id]>,
) -> Result<Vec<Finding>, CheckError> {
    let rules = Vec::from_iter(settings.house_rules.iter().filter(|rule| rule.is_shapes()));
    let is_off = |&position: &usize| settings.switches_off(rules[position]);
    let switched_off = Vec::from_iter((0..rules.len()).filter(is_off));
    if switched_off.len() == rules.len() || only.is_some_and(<[Id]>::is_empty) {
        return Ok(Vec::new());
    }
    let job = ShapesJob {
        files: settings.shapes_files(),
        switched_off,
        only: only
            .map(|nodes| nodes.iter().map(|&node| dictionary.text(node).to_owned()).collect()),
        prefixes: settings.prefixes_with(prefixes),
        language: settings.language.clone(),
    };
    let breaches = job.on(&PackedGraph::of(dictionary, plain)).map_err(|failure| {
        let files = Vec::from_iter(job.files.iter().map(|file| file.path.display().to_string()));
        naming(&files.join(", "), failure)
    })?;

    let mut findings = Vec::new();
    for (Breach { file, is_violation, property, message }, subjects) in breaches {
        let severity = if is_violation { Severity::Error } else { Severity::Warning };
        for subject in subjects {
            let rule = Rule::House(rules[file].name.as_str().into());
            let finding = Finding::new(rule, subject.as_deref().unwrap_or(&settings.iri), &message);
            findings.push(Finding {
                severity,
                property: property.as_deref().map(Box::from),
                ..finding
            });
        }
    }
    apply_levels(settings, &mut findings);
    findings.sort_unstable();
    findings.dedup();
    Ok(findings)
}

/// Puts the name of a house rule's `file` before a failure's message, unless that has it.
pub(super) fn naming(file: &str, failure: JobFailure) -> JobFailure {
    if failure.names_file {
        failure
    } else {
        JobFailure { message: format!("{file}: {failure}"), ..failure }
    }
}
