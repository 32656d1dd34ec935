//! Comparing two files, with no registry.

use crate::change::review::{markdown, text};
use crate::change::{ChangeFormat, NetChange, ParsedFile};
use crate::error::{InvalidRequest, Result};
use crate::hint::Hint;
use crate::input::{Content, Input};
use crate::model::Scope;
use crate::model::infer::SettingsGuesser;
use crate::model::review::{VocabularyState, compare};
use crate::rdf::skolem::Skolems;
use crate::rdf::{Dictionary, Graph, Iri, Namespace, Prefixes, Syntax, blank};
use crate::read::{Document, ReadError, ReadOptions, file_stem};
use crate::settings::{Settings, SettingsFile};
use crate::sheet::{Sheet, SheetContext};
use std::io::Write;
use std::ops::Deref;
use std::path::Path;

pub struct Diff<'a> {
    pub files: [&'a Path; 2],
    /// The namespace that says which subjects are terms. A settings file takes precedence over it.
    /// If neither is given, the namespace is inferred from the files.
    pub namespace: Option<&'a Namespace>,
    pub settings: Option<&'a Path>,
    /// Whether the second file has only the new and changed terms, and is to be merged into the
    /// first.
    pub merge: bool,
}

enum Side {
    Rdf(Box<Document>),
    Sheet(Sheet),
}

impl Diff<'_> {
    /// Writes the change from the first file to the second, and returns whether there is one.
    /// Warnings about anything in the files that could be read but may be a mistake are added to
    /// `notes`.
    pub fn write(
        &self,
        format: ChangeFormat,
        notes: &mut Vec<String>,
        out: &mut dyn Write,
    ) -> Result<bool> {
        let mut stated =
            self.settings.map(SettingsFile::read).transpose()?.map(|file| file.settings);
        let namespace = stated.as_ref().map(|settings| &settings.namespace).or(self.namespace);
        let sides = self.read(namespace.map(Deref::deref), notes)?;
        let beside = self.files[1].with_file_name("vocabulary.toml");
        let has_sheet = sides.iter().any(|side| matches!(side, Side::Sheet(_)));
        if has_sheet && stated.is_none() && self.namespace.is_none() && beside.exists() {
            stated = Some(SettingsFile::read(&beside)?.settings);
        }
        let dictionary = &mut Dictionary::default();
        let mut graphs = self.graphs(dictionary, &sides)?;
        let [old_own, new_own] = sides.each_ref().map(|side| match side {
            Side::Rdf(document) => document.prefixes.clone(),
            Side::Sheet(_) => Prefixes::default(),
        });
        let own: Prefixes = new_own.iter().chain(old_own.iter()).collect();
        let is_for_people = format.is_for_people();
        let mut settings =
            match stated.or_else(|| self.infer(dictionary, &graphs[0], &graphs[1], &own)) {
                Some(settings) => settings,
                None if has_sheet && !is_for_people => {
                    return Err(InvalidRequest::PatchWithoutNamespace.into());
                }
                None => Settings::for_any_graph(),
            };
        // The settings may name a property by a CURIE whose prefix neither file declares. Such a
        // CURIE cannot be expanded. This is not treated as an error, and the property is assumed to
        // occur in neither file.
        settings.expand_properties(&own);
        let scope = Scope::new(&settings, dictionary);
        let prefixes = &if has_sheet {
            settings.prefixes_with(&own)
        } else {
            Prefixes::common_with(own.iter())
        };
        self.complete(dictionary, &scope, prefixes, &sides, &mut graphs)?;

        let [old, new] = &graphs;
        if !is_for_people {
            let change = NetChange {
                dictionary,
                old,
                new,
                releases: [None; 2],
                old_prefixes: &Prefixes::common_with(old_own.iter()),
                prefixes,
                skolems: Skolems::without_origin(),
                list: scope.list,
            };
            change.write(format, out)?;
            return Ok(old != new);
        }
        let [before, after] =
            [old, new].map(|graph| VocabularyState::new(dictionary, scope, graph));
        let heading = format!("{} to {}", self.files[0].display(), self.files[1].display());
        let review = compare(dictionary, prefixes, heading, &before, &after);
        match format {
            ChangeFormat::Markdown => markdown::write(&review, out)?,
            _ if old != new => text::write(&review, out)?,
            _ => {}
        }
        Ok(old != new)
    }

    fn read(&self, base: Option<&Iri>, notes: &mut Vec<String>) -> Result<[Side; 2]> {
        let [old, new] = self.files;
        let options = ReadOptions::with_base(base).with_builtin_contexts();
        let inputs = std::thread::scope(|scope| {
            let reading = scope.spawn(crate::limits::inherited(move || Input::read(old, options)));
            let new = Input::read(new, options);
            [reading.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), new]
        });
        let mut side = |file: &Path, input: std::result::Result<Input, ReadError>| {
            let Input { content, notes: own, .. } = input?;
            notes.extend(own.iter().map(|note| format!("{}: {note}", file.display())));
            match content {
                Content::Sheet(sheet) => Ok(Side::Sheet(sheet)),
                Content::Other(ParsedFile::Rdf(document, _)) => Ok(Side::Rdf(document)),
                Content::Other(_) => {
                    Err(ReadError::new(file, "it is a patch").with_hint(Hint::ApplyPatch))
                }
            }
        };
        let [first, second] = inputs;
        Ok([side(old, first)?, side(new, second)?])
    }

    /// Returns the graph of each file, with canonical labels on its blank nodes. For a spreadsheet,
    /// this is only an [outline](Sheet::outline) with the IRIs of its rows, from which the
    /// namespace can be inferred. [`Self::complete`] reads the rest.
    fn graphs(&self, dictionary: &mut Dictionary, sides: &[Side; 2]) -> Result<[Graph; 2]> {
        let imported = sides.each_ref().map(|side| match side {
            Side::Rdf(document) => Ok((document.syntax, document.import(dictionary))),
            Side::Sheet(sheet) => Err(sheet.outline(dictionary)),
        });
        // Graph names are compared only if both files are datasets: both are N-Quads or TriG, or
        // both are in syntaxes with named graphs and one has several graphs. This keeps a file that
        // merely names its only graph equal to one that does not.
        let are = |fits: fn(Syntax) -> bool| {
            imported.iter().all(|file| file.as_ref().is_ok_and(|(syntax, _)| fits(*syntax)))
        };
        let has_several =
            || imported.iter().flatten().any(|(_, file)| file.graph_names().len() > 1);
        let is_dataset = are(|syntax| matches!(syntax, Syntax::NQuads | Syntax::TriG))
            || are(Syntax::has_named_graphs) && has_several();
        let [old, new] = [0, 1].map(|at| {
            let unreadable =
                |cause: &dyn ToString| ReadError::new(self.files[at], cause.to_string());
            let graph = match &imported[at] {
                Ok((_, file)) if is_dataset => {
                    file.dataset(dictionary).map_err(|cause| unreadable(&cause))?
                }
                Ok((_, file)) => file.triples(),
                Err(outline) => outline.clone(),
            };
            blank::relabel(dictionary, graph).map_err(|cause| unreadable(&cause))
        });
        Ok([old?, new?])
    }

    /// Replaces the placeholder graph of each spreadsheet in `graphs` with its full statements, and
    /// merges the second file into the first if that was asked for. A spreadsheet is read as an
    /// edit of the other file's graph, so that statements which it cannot express do not show up as
    /// differences.
    fn complete(
        &self,
        dictionary: &mut Dictionary,
        scope: &Scope<'_>,
        prefixes: &Prefixes,
        sides: &[Side; 2],
        graphs: &mut [Graph; 2],
    ) -> Result<()> {
        let empty = Graph::default();
        if let Side::Sheet(sheet) = &sides[0] {
            let last =
                if matches!(sides[1], Side::Rdf(_)) && !self.merge { &graphs[1] } else { &empty };
            let graph = sheet.edit(dictionary, &SheetContext::new(scope, last, prefixes))?.graph;
            graphs[0] = blank::relabel(dictionary, graph)?;
        }
        let graph = match &sides[1] {
            Side::Sheet(sheet) => {
                let context = SheetContext {
                    merge: self.merge,
                    ..SheetContext::new(scope, &graphs[0], prefixes)
                };
                sheet.edit(dictionary, &context)?.graph
            }
            Side::Rdf(_) if self.merge => {
                crate::model::merge(dictionary, scope, &graphs[0], &graphs[1])
            }
            Side::Rdf(_) => return Ok(()),
        };
        graphs[1] = blank::relabel(dictionary, graph)?;
        Ok(())
    }

    fn infer(
        &self,
        dictionary: &mut Dictionary,
        old: &Graph,
        new: &Graph,
        prefixes: &Prefixes,
    ) -> Option<Settings> {
        let triples: Graph =
            old.iter().chain(new.iter()).map(|triple| dictionary.flatten(triple)).collect();
        SettingsGuesser::new(dictionary, &triples).settings(
            &file_stem(self.files[1]),
            prefixes,
            None,
            self.namespace,
        )
    }
}
