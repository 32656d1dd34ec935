//! Gives each statement of each file to the lists that it belongs to.

use super::discover::FoundLists;
use super::kinds::FoundKind;
use crate::model::{Contents, is_replacement_link};
use crate::rdf::well_known::*;
use crate::rdf::{Description, Dictionary, Graph, Id, IdMap, IdSet, Triple};

/// The statements of one list.
#[derive(Default, Clone)]
pub struct Statements {
    /// The statements that certainly belong to the list, unlike `asides`, which may be left out.
    pub certain: Vec<Triple>,
    /// The statements about a term that come from a supplementary file, such as one of translations
    /// or cross-references. A file counts as supplementary if it gives neither the term's list nor
    /// its versions, while another file gives both.
    pub asides: Vec<Triple>,
}

pub struct Shares {
    /// The statements of each list, in the order of the lists.
    pub shares: Vec<Statements>,
    pub rest: Vec<Triple>,
    /// The files that were assigned to a borrowing list because they describe exactly the terms
    /// that it borrows, although their `dcterms:isPartOf` statements name another list. Each pair
    /// has the position of the file, and that of the borrowing list.
    pub files_of_borrowers: Vec<(usize, usize)>,
}

/// Decides which list each statement of an imported file belongs to. It refers to each list by its
/// position in `found.lists`.
struct Divider<'a> {
    dictionary: &'a Dictionary,
    found: &'a FoundLists,
    kinds: &'a [FoundKind],
    /// The positions of the lists that borrow each term, and of the groups that have each document
    /// (such as a standard's specification) as a part.
    holders: IdMap<Vec<usize>>,
    /// The terms for which one file states both `dcterms:hasVersion` and `dcterms:isPartOf`. That
    /// file is taken to be the term's main description.
    anchored: IdSet,
}

/// One imported file, with the clues that show which list its statements belong to.
struct SurveyedFile<'a> {
    graph: &'a Graph,
    /// The list or group that the file describes, if it describes exactly one.
    only_list: Option<usize>,
    /// The lists that borrow exactly the terms that the file describes.
    borrowers: Vec<usize>,
}

pub fn divide(
    dictionary: &Dictionary,
    files: &[Graph],
    found: &FoundLists,
    kinds: &[FoundKind],
) -> Shares {
    let divider = Divider::new(dictionary, files, found, kinds);
    let mut shares = Shares {
        shares: vec![Statements::default(); kinds.len()],
        rest: Vec::new(),
        files_of_borrowers: Vec::new(),
    };
    for (position, graph) in files.iter().enumerate() {
        let file = divider.survey(graph);
        let contradicts = |triple: Triple| {
            triple.predicate == IS_PART_OF
                && found.position(triple.object).is_some_and(|list| !file.borrowers.contains(&list))
        };
        if file.only_list.is_none() && graph.iter().any(contradicts) {
            shares.files_of_borrowers.extend(file.borrowers.iter().map(|&list| (position, list)));
        }
        divider.divide_file(&file, &mut shares);
    }
    shares
}

/// Whether a subject has any statement other than its links to lists, versions, predecessors and
/// successors.
fn is_defined(about: Description<'_>) -> bool {
    about.iter().any(|t| {
        !is_replacement_link(t.predicate)
            && !matches!(t.predicate, IS_PART_OF | HAS_VERSION | IS_VERSION_OF)
    })
}

fn is_anchored(about: Description<'_>) -> bool {
    about.object(IS_PART_OF).and(about.object(HAS_VERSION)).is_some()
}

impl<'a> Divider<'a> {
    fn new(
        dictionary: &'a Dictionary,
        files: &[Graph],
        found: &'a FoundLists,
        kinds: &'a [FoundKind],
    ) -> Self {
        let mut holders = IdMap::<Vec<usize>>::default();
        for (at, (list, kind)) in found.lists.iter().zip(kinds).enumerate() {
            let mut members = list.ever_held.clone();
            match kind {
                FoundKind::Defining(_) => continue,
                // If a borrowing list names no members, it is taken to hold each subject whose
                // `dcterms:isPartOf` is the list's namespace.
                FoundKind::Borrowing(namespace, None) if members.is_empty() => {
                    let says_so = |t: &Triple| {
                        t.predicate == IS_PART_OF && dictionary.text(t.object) == namespace.as_str()
                    };
                    let claims = files.iter().flat_map(Graph::iter).filter(says_so);
                    members.extend(claims.map(|triple| triple.subject));
                }
                _ => {}
            }
            for member in members {
                holders.entry(member).or_default().push(at);
            }
        }
        let anchored =
            files.iter().flat_map(Graph::descriptions).filter(|&(_, about)| is_anchored(about));
        Self {
            dictionary,
            found,
            kinds,
            holders,
            anchored: anchored.map(|(term, _)| term).collect(),
        }
    }

    fn survey<'f>(&self, graph: &'f Graph) -> SurveyedFile<'f> {
        let defined = graph
            .descriptions()
            .filter(|&(id, about)| self.dictionary.is_iri(id) && is_defined(about));
        let owners: IdSet = defined.map(|(id, _)| self.found.owner(id)).collect();
        let lists: Vec<usize> = owners.iter().filter_map(|&id| self.found.position(id)).collect();
        let mut borrowers: Vec<usize> = (0..self.kinds.len())
            .filter(|&at| !owners.is_empty() && self.found.lists[at].members == owners)
            .collect();
        // `borrowers` now has each list whose members are exactly the terms that the file
        // describes. If one of those lists does not borrow, the file could as well belong to that
        // one. The match is then no evidence, and is discarded.
        if !borrowers.iter().all(|&at| self.borrows(at)) {
            borrowers.clear();
        }
        SurveyedFile {
            graph,
            only_list: if let [list] = lists[..] { Some(list) } else { None },
            borrowers,
        }
    }

    fn borrows(&self, list: usize) -> bool {
        matches!(self.kinds[list], FoundKind::Borrowing(..))
    }

    fn divide_file(&self, file: &SurveyedFile<'_>, shares: &mut Shares) {
        let dictionary = self.dictionary;
        let contents = Contents::of(self.dictionary, file.graph);
        let mut placed = Vec::new();
        for (subject, about) in file.graph.descriptions().filter(|&(id, _)| dictionary.is_iri(id)) {
            let homes = self.homes(file, subject);
            let is_own_file = file.only_list.is_some_and(|list| homes.contains(&list));
            // `x dcterms:isPartOf list` is the inverse of `list dcterms:hasPart x`. So it is
            // assigned to `list`, even if the other statements about `x` are assigned to another
            // list.
            let holder = |t: Triple| {
                if t.predicate != IS_PART_OF || is_own_file {
                    return None;
                }
                self.found.position(self.found.owner(t.object))
            };
            for triple in about.iter() {
                if let Some(list) = holder(triple) {
                    shares.shares[list].certain.push(triple);
                }
            }
            let description =
                contents.select(dictionary, subject, |triple| holder(triple).is_none());
            placed.extend(description.iter().filter(|triple| dictionary.is_blank(triple.subject)));
            let is_aside = self.anchored.contains(&subject)
                && about.object(IS_PART_OF).or(about.object(HAS_VERSION)).is_none();
            for &list in &homes {
                let Statements { certain, asides } = &mut shares.shares[list];
                for triple in description.iter() {
                    let is_simple =
                        triple.subject == subject && !dictionary.is_blank(triple.object);
                    if is_aside && is_simple {
                        asides.push(triple);
                    } else {
                        certain.push(triple);
                    }
                }
            }
            if homes.is_empty() {
                shares.rest.extend(description.iter());
            }
        }
        let placed = Graph::from(placed);
        let loose = file
            .graph
            .iter()
            .filter(|&triple| dictionary.is_blank(triple.subject) && !placed.contains(triple));
        match self.default_list(file) {
            Some(list) => shares.shares[list].certain.extend(loose),
            None => shares.rest.extend(loose),
        }
    }

    /// Returns the list to which a file's statements are assigned when nothing else shows where
    /// they belong. If the file describes exactly one list, it is that list. Otherwise, if the
    /// whole import has exactly one list, it is that one.
    fn default_list(&self, file: &SurveyedFile<'_>) -> Option<usize> {
        file.only_list.or((self.kinds.len() == 1).then_some(0))
    }

    /// Returns the lists to which a file's statements about a subject belong.
    fn homes(&self, file: &SurveyedFile<'_>, subject: Id) -> Vec<usize> {
        let about = file.graph.about(subject);
        let mut homes = self.homes_by_itself(file, subject);
        // If the subject's own statements do not show which list it belongs to, use the list of its
        // predecessor or its successor.
        for link in about.iter().filter(|link| is_replacement_link(link.predicate)) {
            if homes.is_empty() {
                homes = self.homes_by_itself(file, link.object);
            }
        }
        if homes.is_empty() {
            homes.extend(self.default_list(file));
        }
        homes
    }

    /// Returns the lists to which a file's statements about a subject belong, without looking at
    /// what the subject replaces or is replaced by. Several rules are tried in order, and the first
    /// that gives any list decides.
    fn homes_by_itself(&self, file: &SurveyedFile<'_>, subject: Id) -> Vec<usize> {
        // A ChangeSet's IRI is a list version's IRI followed by `/changes/` and a hash. The
        // ChangeSet belongs to the list of that version.
        let owner = if file.graph.about(subject).has(TYPE, CHANGE_SET)
            && let Some((start, _)) = self.dictionary.text(subject).rsplit_once("/changes/")
            && let Some(list_version) = self.dictionary.find_iri(start)
        {
            self.found.owner(list_version)
        } else {
            self.found.owner(subject)
        };
        if let Some(list) = self.found.position(owner) {
            return vec![list];
        }
        let about = file.graph.about(owner);
        let definer = self.definer(owner);
        let holders = self.holders.get(&owner).map_or(&[][..], Vec::as_slice);
        let stated: Vec<usize> =
            about.objects(IS_PART_OF).filter_map(|list| self.found.position(list)).collect();
        let among = |lists: &[usize]| -> Vec<usize> {
            holders.iter().copied().filter(|list| lists.contains(list)).collect()
        };
        let is_definers_file = definer.is_some_and(|list| {
            stated.contains(&list)
                || file.only_list == Some(list)
                || about.object(HAS_VERSION).is_some()
        });
        let is_only_documents = holders.iter().all(|&list| !self.borrows(list))
            && definer.is_some_and(|list| !self.found.lists[list].ever_held.contains(&owner));
        let choices = [
            // First choice: the borrowing lists or groups that have the subject as a member, and
            // that this file gives as its `dcterms:isPartOf`. This is skipped if the file belongs
            // to the list that defines the subject.
            if is_definers_file { Vec::new() } else { among(&stated) },
            // Second choice for where the subject's statements go: the borrowing lists whose
            // members are exactly the terms that this file describes.
            among(&file.borrowers),
            // Third choice: the only list that the file describes, if that list holds the subject.
            among(file.only_list.as_slice()),
            // Fourth choice: the list that defines the terms of the subject's namespace. This is
            // skipped if the subject is a member only of groups, because it is then a document and
            // not a term.
            if holders.is_empty() || !is_only_documents {
                Vec::from_iter(definer)
            } else {
                Vec::new()
            },
            holders.to_vec(),
        ];
        choices.into_iter().find(|lists| !lists.is_empty()).unwrap_or_default()
    }

    /// Returns the list that defines terms in the namespace of this IRI. If several namespaces fit,
    /// as `terms/` and `terms/attributes/` can, the longest one decides.
    fn definer(&self, iri: Id) -> Option<usize> {
        let length = |(at, kind): (usize, &FoundKind)| match kind {
            FoundKind::Defining(namespace) if self.dictionary.is_in(iri, namespace) => {
                Some((namespace.len(), at))
            }
            _ => None,
        };
        self.kinds.iter().enumerate().filter_map(length).max().map(|(_, at)| at)
    }
}
