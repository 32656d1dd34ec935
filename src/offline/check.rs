//! Checking a history that is in a file.

use crate::check::{CheckReport, Views};
use crate::error::{InvalidRequest, Result};
use crate::input::no_namespace_in;
use crate::model::infer::SettingsGuesser;
use crate::rdf::{Dictionary, Namespace};
use crate::read::{Document, ReadOptions, file_stem};
use crate::settings::SettingsFile;
use std::ops::Deref;
use std::path::Path;

/// Runs the rules on a file that contains a history, without a registry.
pub fn check_file(
    file: &Path,
    namespace: Option<&Namespace>,
    settings: Option<&Path>,
) -> Result<CheckReport> {
    let stated = settings.map(SettingsFile::read).transpose()?.map(|file| file.settings);
    let namespace = stated.as_ref().map(|settings| &settings.namespace).or(namespace);
    let document = Document::read(file, ReadOptions::with_base(namespace.map(Deref::deref)))?;
    let dictionary = &mut Dictionary::default();
    let history = document.graph(dictionary);
    let inferred = || {
        SettingsGuesser::new(dictionary, &history).settings(
            &file_stem(file),
            &document.prefixes,
            None,
            namespace,
        )
    };
    let mut settings = stated.clone().or_else(inferred).ok_or_else(|| no_namespace_in(file))?;
    if let Some(unknown) = settings.expand_properties(&document.prefixes) {
        return Err(InvalidRequest::from(unknown).into());
    }
    let views = Views::of_file(dictionary, &settings, history);
    Ok(CheckReport::of(dictionary, &settings, &document.prefixes, views, None)?)
}
