//! Checking what a vocabulary's settings say about rules.

use super::{Finding, Rule, Severity};
use crate::settings::{RuleLevel, Settings};

/// The rules that came after house rules could first be stored. A house rule that has such a name keeps working.
const LATER_RULES: [Rule; 7] = [
    Rule::OutdatedTranslation,
    Rule::UnconnectedConcept,
    Rule::RedundantBroader,
    Rule::TopConceptWithParent,
    Rule::ClashingMappings,
    Rule::UndefinedStandardName,
    Rule::DeprecationDue,
];

#[derive(Debug, thiserror::Error)]
pub enum RuleSettingError {
    #[error("{} has the name of a built-in rule", file.display())]
    BuiltInName { file: std::path::PathBuf },
    #[error("setting `rules.{rule}`: it is about one file, and cannot be changed")]
    AboutOneFile { rule: String },
    #[error("setting `rules.{rule}`: the model's errors cannot be changed")]
    ModelError { rule: String },
    #[error("setting `rules.{rule}`: there is no such rule")]
    Unknown { rule: String },
}

/// Checks that no house rule has the name of a built-in rule, and that the `[rules]` table of the
/// settings names only rules that may be switched off or given another severity.
pub fn validate(settings: &Settings) -> Result<(), RuleSettingError> {
    let house_rules = || settings.house_rules.iter().map(|rule| &rule.name);
    if let Some(rule) = settings
        .house_rules
        .iter()
        .find(|rule| Rule::built_in(&rule.name).is_some_and(|rule| !LATER_RULES.contains(&rule)))
    {
        return Err(RuleSettingError::BuiltInName { file: rule.file() });
    }
    for rule in settings.rules.keys().cloned() {
        return Err(match Rule::built_in(&rule) {
            Some(Rule::SkippedRow) => RuleSettingError::AboutOneFile { rule },
            // A rule that gives errors cannot normally be switched off, but `modified` is an
            // exception. Switching it off leaves its errors in force, and silences only its one
            // warning. That warning is about a deprecated term whose `dcterms:modified` is later
            // than its newest version.
            Some(Rule::Modified) if settings.rules[&rule] == RuleLevel::Off => continue,
            // Undoing a release does the history no harm, so a maintainer who means it can allow it.
            Some(Rule::ReleaseUndone) => continue,
            Some(built_in) if built_in.severity() == Severity::Error => {
                RuleSettingError::ModelError { rule }
            }
            None if house_rules().all(|name| *name != rule) => RuleSettingError::Unknown { rule },
            _ => continue,
        });
    }
    Ok(())
}

/// Applies the `[rules]` table of the settings to findings. It drops those of the rules that are
/// switched off, and gives the others any severity that the table sets.
pub fn apply_levels(settings: &Settings, findings: &mut Vec<Finding>) {
    findings.retain_mut(|finding| {
        match settings.rules.get(finding.rule.name()) {
            Some(RuleLevel::Off) => return finding.rule == Rule::Modified && finding.is_error(),
            Some(RuleLevel::Warning) => finding.severity = Severity::Warning,
            Some(RuleLevel::Error) => finding.severity = Severity::Error,
            None => {}
        }
        true
    });
}
