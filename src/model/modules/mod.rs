//! The modules of a release. A *module* is a file with an `owl:Ontology` header of its own, in a
//! release of several files.

mod placing;

use super::{Contents, is_described};
use crate::change::Delta;
use crate::limits::Exceeded;
use crate::rdf::{Dictionary, Digest, Graph, Id, Iri, Triple, blank, well_known};
use placing::Homes;
use std::collections::BTreeMap;

/// The statements of each module of one release, by the module's IRI.
///
/// Every one of these statements is also in the release's plain view. A statement may be in several
/// modules, or in none if it came from a file that has no header, or is about a term that the files left
/// out.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Modules(BTreeMap<Iri, Graph>);

/// A release's plain view, with its modules.
#[derive(Debug, Clone, Default)]
pub struct ModularRelease {
    pub plain: Graph,
    pub modules: Modules,
}

/// What a submission says about how its release is divided into modules.
#[derive(Debug, Clone, Default)]
pub enum Division {
    /// The submission is a form, a sheet, a patch or a file to be merged, so the modules of the last
    /// release go on.
    #[default]
    Inherited,
    /// The submission is a whole release in one file. The modules of the last release go on only if
    /// the file still has the headers of several of them, as an exported plain view does.
    OneFile,
    /// The submission is a whole release in several files. `statements` has all that they say.
    Files { modules: Modules, statements: Graph },
    /// The submission is a patch that names the module of each statement. `added` has every
    /// statement that it adds. If `replaces_all` is true, the modules of the last release end, and
    /// `deltas` lists the new ones in full.
    Patch { deltas: Vec<(Iri, Delta)>, added: Graph, replaces_all: bool },
}

impl FromIterator<(Iri, Graph)> for Modules {
    /// Collects modules. Graphs with the same IRI are joined, and empty ones are dropped.
    fn from_iter<I: IntoIterator<Item = (Iri, Graph)>>(graphs: I) -> Self {
        let mut modules = BTreeMap::<Iri, Graph>::new();
        for (iri, graph) in graphs.into_iter().filter(|(_, graph)| !graph.is_empty()) {
            let module = modules.entry(iri).or_default();
            *module = module.union(&graph);
        }
        Self(modules)
    }
}

impl Modules {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Iterates over the modules in order of IRI.
    pub fn iter(&self) -> impl Iterator<Item = (&Iri, &Graph)> {
        self.0.iter()
    }

    /// Returns the change to each module that differs between these modules and the `next`.
    pub fn deltas_to(&self, next: &Self) -> Vec<(Iri, Delta)> {
        let mut iris = Vec::from_iter(self.0.keys().chain(next.0.keys()));
        iris.sort();
        iris.dedup();
        let mut deltas = Vec::new();
        for iri in iris {
            let delta = Delta::between(&self.statements_of(iri), &next.statements_of(iri));
            if !delta.is_empty() {
                deltas.push((iri.clone(), delta));
            }
        }
        deltas
    }

    /// Returns a hash of which statements each module has, or `None` if there are no modules.
    pub fn digest(&self, dictionary: &Dictionary) -> Option<String> {
        let parts = self
            .iter()
            .flat_map(|(iri, graph)| [iri.to_string(), graph.digest(dictionary).label()]);
        (!self.is_empty()).then(|| Digest::of_parts(parts).base64())
    }

    fn statements_of(&self, iri: &Iri) -> Graph {
        self.0.get(iri).cloned().unwrap_or_default()
    }

    fn mapped(&self, change: impl Fn(&Graph) -> Graph) -> Self {
        self.iter().map(|(iri, graph)| (iri.clone(), change(graph))).collect()
    }

    /// Returns the modules that these become by the `deltas`.
    pub fn with(&self, deltas: &[(Iri, Delta)]) -> Self {
        let mut graphs = self.0.clone();
        for (iri, delta) in deltas {
            let graph = graphs.entry(iri.clone()).or_default();
            *graph = graph.minus(&delta.removed).union(&delta.added);
        }
        graphs.into_iter().collect()
    }

    /// Returns the modules whose headers are still in a `plain` view.
    fn with_header_in(&self, dictionary: &Dictionary, plain: &Graph) -> Self {
        let is_ontology = |id| plain.about(id).has(well_known::TYPE, well_known::ONTOLOGY);
        let mut kept = self.clone();
        kept.0.retain(|iri, _| dictionary.find_iri(iri).is_some_and(is_ontology));
        kept
    }
}

impl ModularRelease {
    /// Returns the release with another `plain` view, whose changes are placed in the modules.
    pub fn edited_to(
        self,
        dictionary: &mut Dictionary,
        list: Id,
        plain: Graph,
    ) -> Result<Self, Exceeded> {
        if self.modules.is_empty() || self.plain == plain {
            return Ok(Self { plain, ..self });
        }
        Division::Inherited.apply(dictionary, list, &self, plain)
    }
}

impl Division {
    /// Gives the blank nodes of a completed release their canonical labels, and divides the release
    /// into modules. `list` is the vocabulary's list.
    pub fn apply(
        &self,
        dictionary: &mut Dictionary,
        list: Id,
        last: &ModularRelease,
        plain: Graph,
    ) -> Result<ModularRelease, Exceeded> {
        // `settled` has the statements whose modules are known, even if they are in none.
        let (plain, mut modules, settled) = match self {
            Self::Files { modules, statements } => {
                return of_files(dictionary, list, plain, modules, statements);
            }
            Self::Patch { deltas, added, replaces_all } => {
                let base = if *replaces_all { &Modules::default() } else { &last.modules };
                let plain = blank::relabel(dictionary, plain)?;
                (plain, base.with(deltas), last.plain.union(added))
            }
            Self::Inherited | Self::OneFile => {
                let plain = blank::relabel(dictionary, plain)?;
                let mut kept = last.modules.with_header_in(dictionary, &plain);
                if matches!(self, Self::OneFile) && kept.0.len() < 2 {
                    kept = Modules::default();
                }
                (plain, kept, Graph::default())
            }
        };
        modules = modules.mapped(|graph| graph.minus(&graph.minus(&plain)));
        if !modules.is_empty() {
            let last = &without_reinstated(dictionary, last, &plain);
            modules =
                with_unsettled(dictionary, list, last, &plain, modules, plain.minus(&settled));
        }
        Ok(ModularRelease { plain, modules })
    }
}

/// Divides a `plain` view that was completed from files with these `modules` and `statements`.
///
/// A term that the files leave out is in no module. So each module is what its file says, whatever
/// the registry knows of earlier releases. It only gains what has been added to its own subjects,
/// such as the links from a successor table.
fn of_files(
    dictionary: &mut Dictionary,
    list: Id,
    plain: Graph,
    modules: &Modules,
    statements: &Graph,
) -> Result<ModularRelease, Exceeded> {
    let label = labelling(dictionary, &plain, modules)?;
    let mut added = plain.minus(statements);
    added.retain(|triple| is_described(statements.about(triple.subject)));
    let plain = plain.renamed(&label);
    let modules = modules.mapped(|graph| graph.renamed(&label));
    let modules = modules.mapped(|graph| graph.minus(&graph.minus(&plain)));
    let nothing = &ModularRelease::default();
    let modules = with_unsettled(dictionary, list, nothing, &plain, modules, added.renamed(&label));
    Ok(ModularRelease { plain, modules })
}

/// Returns the `last` release without the descriptions of the terms that `plain` brings back into use.
/// Such a term may have been in no module, and then needs one again.
fn without_reinstated(
    dictionary: &Dictionary,
    last: &ModularRelease,
    plain: &Graph,
) -> ModularRelease {
    let contents = Contents::of(dictionary, &last.plain);
    let mut reinstated = Vec::new();
    for triple in last.plain.iter().filter(|triple| triple.predicate == well_known::DEPRECATED) {
        if !plain.contains(triple) {
            reinstated.extend(contents.description(dictionary, triple.subject).iter());
        }
    }
    ModularRelease { plain: last.plain.minus(&reinstated.into()), modules: last.modules.clone() }
}

/// Returns the function that gives each blank node of `plain` its canonical label.
///
/// Two modules may state the same thing with blank nodes of their own, and those copies are told
/// apart by a number. They are numbered in the order of their modules, so that each module gets the
/// same labels in every registry.
fn labelling(
    dictionary: &mut Dictionary,
    plain: &Graph,
    modules: &Modules,
) -> Result<impl Fn(Id) -> Id + use<>, Exceeded> {
    let mut components = blank::components(dictionary, plain.iter());
    let module_of = |triple: Triple| modules.iter().position(|(_, graph)| graph.contains(triple));
    components.sort_by_cached_key(|component| module_of(component[0]).unwrap_or(usize::MAX));
    let labels = blank::labels_of_components(dictionary, components)?;
    Ok(move |id| labels.get(&id).copied().unwrap_or(id))
}

/// Adds to `modules` the statements whose modules the submission does not give. One that the `last`
/// release had stays where it was. [`Homes`] finds a module for each of the others.
fn with_unsettled(
    dictionary: &Dictionary,
    list: Id,
    last: &ModularRelease,
    plain: &Graph,
    mut modules: Modules,
    unsettled: Graph,
) -> Modules {
    let mut in_no_module = last.plain.clone();
    let mut homeless = unsettled.clone();
    for (iri, before) in last.modules.iter() {
        in_no_module = in_no_module.minus(before);
        if let Some(module) = modules.0.get_mut(iri) {
            *module = module.union(&unsettled.minus(&unsettled.minus(before)));
            homeless = homeless.minus(before);
        }
    }
    let homeless = Delta { removed: Graph::default(), added: homeless.minus(&in_no_module) };
    let homes = Homes::new(dictionary, list, last, plain, &modules);
    let mut arrivals = BTreeMap::<Iri, Vec<Triple>>::new();
    for (subject, delta) in homeless.by_subject(dictionary, list) {
        if let Some(home) = homes.of(subject) {
            arrivals.entry(home.clone()).or_default().extend(delta.added.iter());
        }
    }
    let arrivals = arrivals.into_iter().map(|(iri, statements)| (iri, Graph::from(statements)));
    modules.0.into_iter().chain(arrivals).collect()
}
