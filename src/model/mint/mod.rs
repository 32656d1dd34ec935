//! Computes the next history from the last one and a new release, minting versions as needed.

mod changed;
mod habit;
mod holding;
mod links;
mod successors;

use super::comparison::named_parts;
use super::header::{self, LastHeader};
use super::history::Version;
use super::{Chains, Contents, History, Inventory, Scope, Status, members};
use crate::date::Date;
use crate::limits::Exceeded;
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet, Prefixes, Triple, blank, well_known};

/// The history before a release, on which [`mint`] builds.
pub struct LastHistory<'a> {
    /// The [`Scope`] of the previous release, whose settings may differ from those of the new
    /// release.
    pub scope: &'a Scope<'a>,
    pub history: &'a History,
    /// Whether the previous release came from an imported history.
    pub is_imported: bool,
}

/// The release that [`mint`] is given.
pub struct NewRelease<'a> {
    /// All the statements of the release, with any omitted terms put back, and with canonical
    /// blank-node labels.
    pub plain: Graph,
    pub date: Date,
    /// The prefixes that the vocabulary's files declare. They are needed when a file gives a term's
    /// successor as a literal that contains a CURIE, such as `"herb:Loan"`.
    pub prefixes: &'a Prefixes,
    /// The versions and dates of the lists that this list depends on: its lender if it borrows
    /// terms, or its parts if it is a group. [`members`] describes this graph.
    pub neighbours: &'a Graph,
    /// The only terms that the release [can affect](super::focus), or `None` to consider all terms.
    /// If this is set, the previous history need only contain the versions of these terms. The
    /// versions of other terms are then missing from the resulting history too.
    pub focus: Option<&'a IdSet>,
}

/// The result of [`mint`]: the history after the release, and a summary of what changed.
pub struct Minted {
    pub history: History,
    pub list_version: Id,
    /// The members of the new list version, which it names with `dcterms:hasPart`.
    pub members: Vec<Id>,
    /// The IRIs of the term versions that this release created.
    pub term_versions: Vec<Id>,
    pub changes: TermChanges,
    /// The ontology from which the list [takes its content](header::stand_in), such as its title,
    /// when the release does not describe the list itself. This is set only if that ontology is not
    /// the one that the previous release used.
    pub new_header: Option<Id>,
    pub terms_in_use: usize,
    pub terms_deprecated: usize,
}

/// The terms that a release affects, grouped by what happened to them. A term that is added or
/// changed can also be among the deprecated ones.
#[derive(Debug, Default)]
pub struct TermChanges {
    pub added: Vec<Id>,
    pub changed: Vec<Id>,
    pub deprecated: Vec<Id>,
    pub reinstated: Vec<Id>,
    /// The terms that the list no longer borrows.
    pub dropped: Vec<Id>,
    /// The changed terms that have no content left.
    pub emptied: Vec<Id>,
    /// The changed terms in which nothing but white space changed.
    pub respaced: Vec<Id>,
}

/// Mints the versions that a release needs, and returns the history that results.
pub fn mint(
    dictionary: &mut Dictionary,
    scope: &Scope<'_>,
    last: LastHistory<'_>,
    new: NewRelease<'_>,
) -> Result<Minted, Exceeded> {
    let LastHistory { scope: last_scope, history: last, is_imported: follows_import } = last;
    let NewRelease { plain, date, prefixes, neighbours, focus } = new;
    let inventory = scope.inventory(dictionary, &plain);
    let is_in_focus = |term: &Id| focus.is_none_or(|focus| focus.contains(term));
    let focus: Vec<Id> = inventory.terms.iter().copied().filter(is_in_focus).collect();
    let settings = scope.settings;
    let last_settings = last_scope.settings;
    let rules_changed = settings.deprecated_when != last_settings.deprecated_when
        || !settings.content.versions_the_same_as(&last_settings.content);
    // After an import or a change of settings, each term must be compared with its newest version.
    // A version that was minted under edition 1 has only the IRIs of its SKOS-XL labels and notes.
    // Their texts are in the previous release, so that release's statements are included.
    let old_versions = (follows_import || rules_changed).then(|| last.versions.union(&last.plain));
    let mut release = Minter {
        old: Contents::of(dictionary, &last.plain),
        new: Contents::of(dictionary, &plain),
        old_versions: old_versions.as_ref().map(|graph| Contents::of(dictionary, graph)),
        chains: Chains::read(dictionary, &last.versions),
        issued: dictionary.intern(&date.literal()),
        follows_import,
        last_scope,
        dictionary,
        scope,
        last,
        inventory: &inventory,
        focus: &focus,
        date,
        habit: Vec::new(),
        deprecated: IdSet::default(),
        // A first release copies nearly every statement to a version, and adds about four more
        // statements for each term. Reserving that room avoids growing a very large vector.
        stated: Vec::with_capacity(if last.plain.is_empty() {
            plain.len() + 4 * focus.len()
        } else {
            0
        }),
        retracted: Vec::new(),
    };
    let defines_terms = settings.kind.defines_terms();
    let mut changes = TermChanges::default();
    let mut term_versions = Vec::new();
    let members = if defines_terms {
        release.habit = release.find_habit();
        for &term in &focus {
            term_versions.extend(release.mint_term_if_needed(term, &mut changes)?);
        }
        focus.iter().filter_map(|&term| release.in_force(term)).collect()
    } else {
        changes = release.compare_borrowed_terms(neighbours)?;
        members::of(release.dictionary, scope, &plain, neighbours, date)
    };
    let last_header = LastHeader { plain: &last.plain, links: &last.links };
    let stand_in = header::stand_in(release.dictionary, scope, &plain, last_header);
    let new_header = stand_in.filter(|&id| last_header.find(release.dictionary, scope) != Some(id));
    let source = stand_in.unwrap_or(scope.list);
    let is_a_member = |triple: Triple| {
        if defines_terms {
            release.names_a_term_by_habit(triple)
        } else {
            triple.predicate == well_known::HAS_PART
                && (settings.kind.is_group() || inventory.is_term(triple.object))
        }
    };
    let list_content =
        release.new.content_where(release.dictionary, scope, source, |triple| !is_a_member(triple));
    let list_content = Contents::restate(&list_content, source, scope.list);
    let list_version = release.mint_list_version(&list_content, &members)?;
    let mut links = if defines_terms {
        release.link_versions();
        release.link_successors(prefixes)
    } else {
        release.link_members(neighbours)
    };
    if stand_in.is_some() {
        links.extend(list_content.about(scope.list).iter());
    }
    release.add_bookkeeping_links(&mut links);
    let plain_only = release.displaced_statements();

    let is_deprecated = |&&term: &&Id| scope.is_deprecated(release.dictionary, plain.about(term));
    let terms_deprecated = inventory.terms.iter().filter(is_deprecated).count();
    drop(release.chains);
    let versions = last.versions.minus(&release.retracted.into()).union(&release.stated.into());
    Ok(Minted {
        history: History {
            plain,
            plain_only,
            links: links.into(),
            versions,
            imported_links: last.imported_links.clone(),
        },
        list_version,
        members,
        term_versions,
        changes,
        new_header,
        terms_in_use: inventory.terms.len() - terms_deprecated,
        terms_deprecated,
    })
}

/// The working state of [`mint`] while it goes through one release.
struct Minter<'a> {
    dictionary: &'a mut Dictionary,
    scope: &'a Scope<'a>,
    last: &'a History,
    /// The statements of the previous release, in its plain view.
    old: Contents<'a>,
    /// The statements of the new release, in its plain view.
    new: Contents<'a>,
    inventory: &'a Inventory,
    /// The terms that this release can affect, sorted by id. The versions of other terms may not
    /// have been loaded.
    focus: &'a [Id],
    date: Date,
    /// The release's date as a literal.
    issued: Id,
    /// The content of the existing versions, with which each term is compared to see whether it has
    /// changed. This is `None` when comparing with the previous release is enough. It is not enough
    /// after an import, or when the settings have changed what counts as content.
    old_versions: Option<Contents<'a>>,
    follows_import: bool,
    last_scope: &'a Scope<'a>,
    /// The versions of each term and of the list. New versions are added as they are minted.
    chains: Chains,
    /// The links to `{namespace}version/` that each new term version gets, as pairs of a property
    /// and a value. This is empty unless the existing versions [have such links](super::habit), as
    /// TDWG's do.
    habit: Vec<(Id, Id)>,
    /// The subjects found so far to be deprecated in this release.
    deprecated: IdSet,
    /// The statements to add to the graph of versions.
    stated: Vec<Triple>,
    /// The statements to remove from the graph of versions.
    retracted: Vec<Triple>,
}

impl Minter<'_> {
    /// Records in `changes` what happened to a term. If the term is new, changed or reinstated,
    /// mints a version of it and returns that version.
    fn mint_term_if_needed(
        &mut self,
        term: Id,
        changes: &mut TermChanges,
    ) -> Result<Option<Id>, Exceeded> {
        let status = self.note_status(term);
        let newest = self.chains.newest(term);
        let was_deprecated =
            self.last_scope.is_deprecated(self.dictionary, self.old.graph.about(term));
        if status == Status::Deprecated && !was_deprecated {
            changes.deprecated.push(term);
        }
        let content = self.new.content(self.dictionary, self.scope, term);
        match newest {
            None => changes.added.push(term),
            Some(_) if was_deprecated && status != Status::Deprecated => {
                changes.reinstated.push(term);
            }
            Some(newest) if self.has_changed(term, newest, &content)? => {
                changes.changed.push(term);
                if content.is_empty() {
                    changes.emptied.push(term);
                }
                if self.is_only_respaced(term, &content)? {
                    changes.respaced.push(term);
                }
            }
            Some(newest) => {
                self.set_status(newest, status);
                return Ok(None);
            }
        }
        let settings = self.scope.settings;
        let name = settings.namespace.name_of(self.dictionary.text(term)).unwrap_or_default();
        let iri = settings.term_version_iri.fill(name, self.date);
        let content = self.following_habit(term, content);
        self.add_version(term, &iri, &content, status).map(Some)
    }

    /// Mints the list version, with a `dcterms:hasPart` for each of `members`, and returns its IRI.
    fn mint_list_version(&mut self, content: &Graph, members: &[Id]) -> Result<Id, Exceeded> {
        let list = self.scope.list;
        let status = self.note_status(list);
        let iri = self.scope.settings.list_version_iri.fill("", self.date);
        let version = self.add_version(list, &iri, content, status)?;
        self.stated.extend(
            members.iter().map(|&member| Triple::new(version, well_known::HAS_PART, member)),
        );
        Ok(version)
    }

    /// Returns the status that the subject's newest version should have, and records the subject in
    /// `deprecated` if this release deprecates it.
    fn note_status(&mut self, subject: Id) -> Status {
        if self.scope.is_deprecated(self.dictionary, self.new.graph.about(subject)) {
            self.deprecated.insert(subject);
            Status::Deprecated
        } else {
            Status::Recommended
        }
    }

    /// Adds a version of `owner`, a term or the list, with the given IRI and content. The previous
    /// version becomes superseded.
    fn add_version(
        &mut self,
        owner: Id,
        iri: &str,
        content: &Graph,
        status: Status,
    ) -> Result<Id, Exceeded> {
        let version = self.dictionary.intern_iri(iri);
        // A version must not share blank nodes with its term or list. A blank node's canonical
        // label depends on the IRIs that it is attached to, so relabelling the copy gives the
        // version nodes of its own. Labels and notes that have IRIs, as in SKOS-XL, become blank
        // nodes in the copy too.
        let mut content = Contents::restate(content, owner, version);
        let resources = named_parts(self.dictionary, version, &content);
        if !resources.is_empty() {
            let nodes: IdMap<Id> =
                resources.into_iter().map(|id| (id, self.dictionary.fresh_blank())).collect();
            content = content.renamed(|id| nodes.get(&id).copied().unwrap_or(id));
        }
        let content = blank::relabel(self.dictionary, content)?;
        self.stated.extend(content.iter());
        self.stated.extend([
            Triple::new(version, well_known::IS_VERSION_OF, owner),
            Triple::new(version, well_known::ISSUED, self.issued),
            Triple::new(version, well_known::STATUS, status.literal()),
        ]);
        if let Some(last) = self.chains.newest(owner) {
            self.set_status(last, Status::Superseded);
            self.stated.extend(replacement_links(last.iri, version));
        }
        self.chains.push(
            owner,
            Version { iri: version, date: self.date, issued: self.issued, status: Some(status) },
        );
        Ok(version)
    }

    /// Makes `status` the only status of an existing version.
    fn set_status(&mut self, version: Version, status: Status) {
        // A version from an imported history may state no status or several, so all of its old
        // status statements are replaced.
        let statement = |value| Triple::new(version.iri, well_known::STATUS, value);
        let stated = self.last.versions.about(version.iri).objects(well_known::STATUS);
        if !stated.clone().eq([status.literal()]) {
            self.retracted.extend(stated.map(statement));
            self.stated.push(statement(status.literal()));
        }
    }

    /// Returns the newest version of a term or of the list, or `None` for a term that is deprecated
    /// in this release.
    fn in_force(&self, subject: Id) -> Option<Id> {
        if subject != self.scope.list && self.deprecated.contains(&subject) {
            return None;
        }
        self.chains.newest(subject).map(|version| version.iri)
    }
}

/// Returns the statements `new dcterms:replaces old` and `old dcterms:isReplacedBy new`.
fn replacement_links(old: Id, new: Id) -> [Triple; 2] {
    [Triple::new(new, well_known::REPLACES, old), Triple::new(old, well_known::IS_REPLACED_BY, new)]
}
