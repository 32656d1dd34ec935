//! A vocabulary's state after a release, and the views of it.

use crate::change::Delta;
use crate::date::Date;
use crate::rdf::{Description, Dictionary, Graph, GraphName, Id, IdMap, Iri, well_known};
use std::fmt;
use std::str::FromStr;

/// One of the graphs in which a vocabulary is stored. Each [`View`] combines some of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// The release as it was submitted, with any omitted terms restored.
    Plain,
    /// The maintainer's own `dcterms:modified` and `dcterms:hasVersion` statements. They are also
    /// in the plain graph. The current and history views leave them out, and show the statements
    /// that the registry derives instead.
    PlainOnly,
    /// The statements that the registry derives about terms and the list: their dates, their
    /// deprecation, and their links to versions and successors. If the list takes its title and
    /// other content from an ontology with another IRI, the list's copy of that content is here
    /// too.
    Links,
    /// Term versions and list versions.
    Versions,
    ChangeSets,
    /// The links to versions and successors, and the creation dates, that terms had in an imported
    /// history. Every later release copies them into [`Self::Links`], so no view needs to read this
    /// graph.
    ImportedLinks,
}

impl Part {
    pub fn graph_name(self) -> GraphName {
        self.graph_iri().map_or(GraphName::Default, |iri| GraphName::Named(Iri::new_unchecked(iri)))
    }

    /// Returns the name of the part's graph, or `None` for the default graph.
    pub fn graph_iri(self) -> Option<&'static str> {
        Some(match self {
            Self::Plain => return None,
            Self::PlainOnly => "urn:verbarium:plain-only",
            Self::Links => "urn:verbarium:links",
            Self::Versions => "urn:verbarium:versions",
            Self::ImportedLinks => "urn:verbarium:lasting",
            Self::ChangeSets => "urn:verbarium:changesets",
        })
    }
}

/// Returns the name of the stored graph that holds the statements of a module.
pub fn module_graph_iri(module: &Iri) -> Iri {
    Iri::new_unchecked(format!("urn:verbarium:module:{module}"))
}

/// A choice of how much of a vocabulary to show. The plain view is the release itself, the current
/// view adds dates and links to versions, and the history view adds the versions.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum View {
    Plain,
    Current,
    History,
}

impl View {
    pub const ALL: [Self; 3] = [Self::Plain, Self::Current, Self::History];

    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Current => "current",
            Self::History => "history",
        }
    }

    /// Returns how the view is built from the stored graphs. The first value is the graph to
    /// subtract from the plain graph, if any, and the second lists the graphs to add.
    pub fn parts(self) -> (Option<Part>, &'static [Part]) {
        match self {
            Self::Plain => (None, &[]),
            Self::Current => (Some(Part::PlainOnly), &[Part::Links]),
            Self::History => (Some(Part::PlainOnly), &[Part::Links, Part::Versions]),
        }
    }
}

impl FromStr for View {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        (Self::ALL.into_iter().find(|view| view.name() == name))
            .ok_or_else(|| format!("{name:?} is not a view; use plain, current or history"))
    }
}

/// A vocabulary as it stands after one release, with all the versions minted up to then.
///
/// Each field holds the [`Part`] of the same name. The ChangeSets are kept separately. Publishing
/// passes the last history to [`mint`](super::mint()), which returns the next one, and stores the
/// difference that [`Self::deltas_to`] computes.
#[derive(Debug, Clone, Default)]
pub struct History {
    pub plain: Graph,
    pub plain_only: Graph,
    pub links: Graph,
    pub versions: Graph,
    pub imported_links: Graph,
}

impl History {
    /// Returns the changes that turn this history into `next`. The deltas of the ChangeSets and of
    /// the modules are left empty for the caller to fill.
    pub fn deltas_to(&self, next: &Self) -> HistoryDelta {
        HistoryDelta {
            plain: Delta::between(&self.plain, &next.plain),
            versions: Delta::between(&self.versions, &next.versions),
            plain_only: Delta::between(&self.plain_only, &next.plain_only),
            links: Delta::between(&self.links, &next.links),
            imported_links: Delta::between(&self.imported_links, &next.imported_links),
            change_sets: Delta::default(),
            modules: Vec::new(),
        }
    }

    /// Returns the statements of [`View::History`] as one graph.
    pub fn history_view(&self) -> Graph {
        Graph::union_of(&self.plain.minus(&self.plain_only), &self.links, &self.versions)
    }
}

/// The statements that one release removes from and adds to each [`Part`] of a vocabulary. A
/// release is stored in this form.
#[derive(Debug)]
pub struct HistoryDelta {
    pub plain: Delta,
    pub versions: Delta,
    pub plain_only: Delta,
    pub links: Delta,
    pub imported_links: Delta,
    pub change_sets: Delta,
    /// The change to each module that has changed, with the module's IRI.
    pub modules: Vec<(Iri, Delta)>,
}

impl HistoryDelta {
    /// Returns each of the vocabulary's stored graphs with the change to it, in the order in which
    /// they are written to the store.
    pub fn parts(&self) -> [(Part, &Delta); 6] {
        [
            (Part::Plain, &self.plain),
            (Part::Versions, &self.versions),
            (Part::PlainOnly, &self.plain_only),
            (Part::Links, &self.links),
            (Part::ImportedLinks, &self.imported_links),
            (Part::ChangeSets, &self.change_sets),
        ]
    }
}

/// The standing of a version, as its `dwcattributes:status` states it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Recommended,
    Superseded,
    Deprecated,
}

impl Status {
    /// Reads a version's status from its statements. If it states several, the one that is declared
    /// first in this enum wins.
    pub fn of(version: Description<'_>) -> Option<Self> {
        [Self::Recommended, Self::Superseded, Self::Deprecated]
            .into_iter()
            .find(|status| version.has(well_known::STATUS, status.literal()))
    }

    pub fn literal(self) -> Id {
        match self {
            Self::Recommended => well_known::STATUS_RECOMMENDED,
            Self::Superseded => well_known::STATUS_SUPERSEDED,
            Self::Deprecated => well_known::STATUS_DEPRECATED,
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Recommended => "recommended",
            Self::Superseded => "superseded",
            Self::Deprecated => "deprecated",
        })
    }
}

/// One version of a term or of the list.
#[derive(Debug, Clone, Copy)]
pub struct Version {
    pub iri: Id,
    pub date: Date,
    /// The `dcterms:issued` literal from which `date` was read.
    pub issued: Id,
    /// The status that the version had when it was read or minted, if it had a known one.
    pub status: Option<Status>,
}

/// The versions of each term and of the list, oldest first.
///
/// The term or list that a version belongs to is called its *owner*, and an owner's versions are
/// its *chain*.
#[derive(Debug, Default)]
pub struct Chains(IdMap<Vec<Version>>);

impl Chains {
    /// Groups the versions in a graph by the term or list that they belong to, oldest first. A
    /// version is skipped unless it has a `dcterms:isVersionOf` and a valid `dcterms:issued` date.
    pub fn read(dictionary: &Dictionary, versions: &Graph) -> Self {
        let mut chains = Self::default();
        for (iri, about) in versions.descriptions().filter(|&(id, _)| dictionary.is_iri(id)) {
            if let Some(issued) = about.object(well_known::ISSUED)
                && let Some(date) = Date::of_literal(dictionary, issued)
            {
                // A faulty imported history may make one version belong to several terms. It is
                // then listed under each of them.
                for owner in about.objects(well_known::IS_VERSION_OF) {
                    chains.push(owner, Version { iri, date, issued, status: Status::of(about) });
                }
            }
        }
        chains.0.values_mut().for_each(|chain| chain.sort_by_key(|version| version.date));
        chains
    }

    pub fn of(&self, owner: Id) -> &[Version] {
        self.0.get(&owner).map_or(&[], Vec::as_slice)
    }

    pub fn newest(&self, owner: Id) -> Option<Version> {
        self.of(owner).last().copied()
    }

    /// Returns the newest version of `owner`, a term or the list, that was issued on or before
    /// `day`.
    pub fn on(&self, owner: Id, day: Date) -> Option<Version> {
        self.of(owner).iter().rfind(|version| version.date <= day).copied()
    }

    pub(super) fn push(&mut self, owner: Id, version: Version) {
        // Most terms only ever have one version, so room is reserved for just one.
        self.0.entry(owner).or_insert_with(|| Vec::with_capacity(1)).push(version);
    }
}
