//! Guessing a vocabulary's namespace, list and name from a file that comes with no settings.

use super::is_described;
use crate::date::Date;
use crate::rdf::{
    Dictionary, Graph, Id, IdMap, Iri, Namespace, OBO, Prefixes, have_same_origin, shared_start,
    split_origin, well_known,
};
use crate::settings::{Settings, VocabularyName};
use crate::sorting::SharedSort;
use oxigraph::model::NamedNode;
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Guesses a vocabulary's settings from the subjects that a graph describes. Subjects that are
/// versions of other subjects are ignored.
pub struct SettingsGuesser<'a> {
    dictionary: &'a Dictionary,
    graph: &'a Graph,
    /// The subjects that could be the term list: ontologies, concept schemes, and subjects whose
    /// versions have a `dcterms:hasPart`. The subjects that have versions come first. Among the
    /// rest, a concept scheme with more concepts comes before one with fewer.
    lists: Vec<Id>,
    /// The number of concepts in each scheme.
    members: IdMap<usize>,
    /// The IRIs of the possible terms: the described subjects that are not candidates for the list.
    subjects: Vec<&'a str>,
    rules: GuessingRules,
}

/// The rules by which subjects are sorted into lists, terms and versions.
#[derive(Clone, Copy, PartialEq, Eq)]
enum GuessingRules {
    Present,
    /// A subject that is a `dcterms:isVersionOf` itself counts as a version, and a declared
    /// namespace does not make terms of its annotation properties. An OBO id has a namespace of its
    /// own only if its number has five digits.
    Former,
}

impl<'a> SettingsGuesser<'a> {
    pub fn new(dictionary: &'a Dictionary, graph: &'a Graph) -> Self {
        Self::under(GuessingRules::Present, dictionary, graph)
    }

    /// Guesses as earlier builds of Verbarium did. A vocabulary that was published under such a
    /// guess must still be recognised from its file.
    pub fn former(dictionary: &'a Dictionary, graph: &'a Graph) -> Self {
        Self::under(GuessingRules::Former, dictionary, graph)
    }

    fn under(rules: GuessingRules, dictionary: &'a Dictionary, graph: &'a Graph) -> Self {
        let mut lists = Vec::new();
        let mut subjects = Vec::new();
        let mut annotations = Vec::new();
        for (subject, about) in graph.descriptions().filter(|&(id, _)| dictionary.is_iri(id)) {
            let has_members = |version| graph.about(version).object(well_known::HAS_PART).is_some();
            let is_owner = |owner: Id| {
                let is_another = owner != subject || rules == GuessingRules::Former;
                is_another && !graph.about(owner).is_empty()
            };
            if about.objects(well_known::IS_VERSION_OF).any(is_owner) {
                continue;
            }
            if about.has(well_known::TYPE, well_known::ONTOLOGY)
                || about.has(well_known::TYPE, well_known::CONCEPT_SCHEME)
                || about.objects(well_known::HAS_VERSION).any(has_members)
            {
                lists.push(subject);
            } else if is_described(about) && about.object(well_known::LITERAL_FORM).is_none() {
                if about.has(well_known::TYPE, well_known::ANNOTATION_PROPERTY) {
                    annotations.push(dictionary.text(subject));
                } else {
                    subjects.push(dictionary.text(subject));
                }
            }
        }
        // An ontology also declares the annotation properties that it reuses from other
        // vocabularies, and a small one may have more of those than terms. So an annotation
        // property counts as a possible term only if its IRI starts with the IRI of a candidate for
        // the list or with a namespace that one declares, or if there are no other possible terms.
        let mut own_starts = Vec::from_iter(lists.iter().map(|&list| dictionary.text(list)));
        if rules == GuessingRules::Present {
            let declared = lists
                .iter()
                .flat_map(|&list| graph.about(list).objects(well_known::PREFERRED_NAMESPACE))
                .map(|namespace| dictionary.text(namespace).trim());
            own_starts.extend(declared.filter(|namespace| namespace.contains(':')));
        }
        let is_ours = |iri: &&str| own_starts.iter().any(|start| iri.starts_with(start));
        let is_all = subjects.is_empty();
        subjects.extend(annotations.into_iter().filter(|iri| is_all || is_ours(iri)));
        let mut members = IdMap::<usize>::default();
        for triple in graph
            .iter()
            .filter(|t| matches!(t.predicate, well_known::IN_SCHEME | well_known::TOP_CONCEPT_OF))
        {
            *members.entry(triple.object).or_default() += 1;
        }
        // Several subjects may look like the term list. Those that have versions are put first,
        // because if the file is a history, its real list has versions.
        lists.shared_sort_by_key(|&list| {
            (graph.about(list).object(well_known::HAS_VERSION).is_none(), dictionary.key(list))
        });
        // The concept schemes without versions are then sorted among themselves, largest first. The
        // other candidates keep their positions.
        let is_scheme = |list: &Id| {
            let about = graph.about(*list);
            about.has(well_known::TYPE, well_known::CONCEPT_SCHEME)
                && about.object(well_known::HAS_VERSION).is_none()
        };
        let mut schemes: Vec<Id> = lists.iter().copied().filter(is_scheme).collect();
        schemes.shared_sort_by_key(|scheme| Reverse(members.get(scheme)));
        let places_of_schemes = lists.iter_mut().filter(|list| is_scheme(list));
        for (place, scheme) in places_of_schemes.zip(schemes) {
            *place = scheme;
        }
        Self { dictionary, graph, lists, members, subjects, rules }
    }

    /// Returns default settings with the given name and namespace, and guesses whichever of the two
    /// is missing. Returns `None` if a missing one cannot be guessed.
    pub fn settings(
        &self,
        file_stem: &str,
        prefixes: &Prefixes,
        name: Option<&VocabularyName>,
        namespace: Option<&Namespace>,
    ) -> Option<Settings> {
        let guessed = || Some(Iri::from(NamedNode::new(self.namespace()?).ok()?).into());
        let namespace: Namespace = namespace.cloned().or_else(guessed)?;

        let name = name.cloned().or_else(|| self.name(&namespace, prefixes, file_stem))?;
        let list = self.list(&namespace);
        Some(Settings::new(name, namespace, list))
    }

    /// Counts the subjects that could be terms and whose IRIs start with `namespace`.
    pub fn count_in(&self, namespace: &str) -> usize {
        self.subjects.iter().filter(|iri| iri.starts_with(namespace)).count()
    }

    /// Guesses the namespace. The first choice is the one that the file declares. Next comes an OBO
    /// ontology's own, such as `…/obo/PATO_`, and then the IRI of a candidate for the list followed
    /// by `#`, `/` or `_`. The last resort is the namespace with the most subjects.
    pub fn namespace(&self) -> Option<String> {
        let declared = self.stated(well_known::PREFERRED_NAMESPACE, |_| true).flat_map(|text| {
            let text = text.trim();
            let is_whole = text.ends_with(['/', '#', '_', ':']);
            let endings: &[&str] = if is_whole { &[""] } else { &["#", "/"] };
            endings.iter().map(move |ending| format!("{text}{ending}"))
        });
        let under_list = self.lists.iter().flat_map(|&list| {
            let stem = self.dictionary.text(list).trim_end_matches(['/', '#']);
            ["#", "/", "_"].map(|ending| format!("{stem}{ending}"))
        });
        let mut counts = BTreeMap::<&str, usize>::new();
        for namespace in self.subjects.iter().filter_map(|iri| self.namespace_of(iri)) {
            *counts.entry(namespace).or_default() += 1;
        }
        // The OBO ontology `…/obo/pato.owl` has its own terms in `…/obo/PATO_`, even if the file
        // has more terms that it imports from other ontologies.
        let id_space_of = |&list: &Id| {
            let path = self.dictionary.text(list).strip_prefix(OBO)?;
            let own = format!("{OBO}{}_", path.split(['.', '/']).next()?);
            let mut starts = self.subjects.iter().filter_map(|iri| iri.get(..own.len()));
            starts.find(|start| start.eq_ignore_ascii_case(&own)).map(str::to_owned)
        };
        let id_space = self.lists.iter().find_map(id_space_of);
        let (commonest, most) = counts.into_iter().min_by_key(|&(_, count)| Reverse(count))?;
        // The IRIs of an OBO ontology's terms do not start with the ontology's IRI, though those of
        // a few annotation properties do. So a namespace that is guessed from the list's IRI is
        // accepted only if it has at least a tenth as many subjects as the commonest namespace.
        let is_substantial = |namespace: &String| self.count_in(namespace) * 10 >= most;
        let is_used = |namespace: &String| namespace.contains(':') && self.count_in(namespace) > 0;
        declared
            .filter(is_used)
            .chain(id_space)
            .chain(under_list.filter(is_substantial))
            .next()
            .or_else(|| Some(commonest.to_owned()))
    }

    fn namespace_of(&self, iri: &'a str) -> Option<&'a str> {
        let id_space = obo_id_space(iri).filter(|_| self.rules == GuessingRules::Present);
        id_space.or_else(|| namespace_of(iri))
    }

    /// Returns the other namespaces that could as well be the vocabulary's, the likeliest first.
    /// There are none if the file declares `chosen`, or if its header's IRI leads to `chosen`.
    pub fn rivals_of(&self, chosen: &str) -> Vec<String> {
        let stem_of = |iri: &str| iri.trim().trim_end_matches(['/', '#', '_']).to_owned();
        let stem = stem_of(chosen);
        let declared = Vec::from_iter(self.stated(well_known::PREFERRED_NAMESPACE, |_| true));
        if chosen.starts_with(OBO) || declared.iter().any(|text| stem_of(text) == stem) {
            return Vec::new();
        }
        let mut rivals = Vec::from_iter(declared.iter().map(|text| text.trim().to_owned()));
        rivals.retain(|text| self.count_in(text) > 0);
        if self.lists.iter().any(|&list| stem_of(self.dictionary.text(list)) == stem) {
            return rivals;
        }
        let mut counts = BTreeMap::<&str, usize>::new();
        let outside = self.subjects.iter().filter(|iri| !iri.starts_with(chosen));
        for namespace in outside.filter_map(|iri| namespace_of(iri)) {
            *counts.entry(namespace).or_default() += 1;
        }
        // Files often repeat some terms of well-known vocabularies, which are plainly not theirs.
        let common = Prefixes::common_with([]);
        let is_common = |namespace: &str| common.iter().any(|(_, iri)| iri == namespace);
        let own_count = self.count_in(chosen);
        let mut large = Vec::from_iter(counts);
        large.retain(|&(namespace, count)| count * 2 > own_count && !is_common(namespace));
        large.shared_sort_by_key(|&(_, count)| Reverse(count));
        for (namespace, _) in large {
            if !rivals.iter().any(|rival| rival == namespace) {
                rivals.push(namespace.to_owned());
            }
        }
        rivals
    }

    /// Guesses the list's IRI: of the subjects that could be the list, the one whose IRI is closest
    /// to the namespace. A subject on another host is never chosen. That host may belong to someone
    /// else, and versions are minted under the list's IRI.
    pub fn list(&self, namespace: &str) -> Option<Iri> {
        let stem = namespace.trim_end_matches(['/', '#', ':']);
        let is_ours = |&list: &Id| {
            let iri = self.dictionary.text(list);
            iri.starts_with(stem) || split_origin(iri).is_some() && have_same_origin(iri, namespace)
        };
        let closeness = |list| shared_start(self.dictionary.text(list), namespace).min(stem.len());
        let mut lists: Vec<Id> = self.lists.iter().copied().filter(is_ours).collect();
        let closest = lists.iter().map(|&list| closeness(list)).max()?;
        lists.retain(|&list| closeness(list) == closest);
        // A file may have small concept schemes that group some of its concepts. Only the scheme
        // with the most concepts can stand for the whole vocabulary.
        let size = |list: &Id| self.members.get(list).copied().unwrap_or_default();
        let largest = lists.iter().map(size).max()?;
        lists.retain(|list| {
            size(list) == largest
                || !self.graph.about(*list).has(well_known::TYPE, well_known::CONCEPT_SCHEME)
        });
        lists
            .into_iter()
            .map(|list| self.dictionary.text(list))
            .min_by_key(|iri| iri.len())
            .map(Iri::new_unchecked)
    }

    /// Guesses the vocabulary's name. It tries, in order, the list's preferred prefix, the file's
    /// prefix for the namespace, the file's name, and the last word of the namespace.
    fn name(
        &self,
        namespace: &str,
        prefixes: &Prefixes,
        file_stem: &str,
    ) -> Option<VocabularyName> {
        let bound = prefixes.iter().filter(|&(_, iri)| iri == namespace).map(|(name, _)| name);
        let says_nothing =
            file_stem == "history" || file_stem.get(..10).and_then(Date::exact).is_some();
        let last_word = (namespace.rsplit(['/', '#', ':']))
            .find(|word| word.contains(char::is_alphabetic))
            .map(|word| word.trim_end_matches('_').to_lowercase());
        let is_ours = |list: Id| {
            let mut namespaces =
                self.graph.about(list).objects(well_known::PREFERRED_NAMESPACE).peekable();
            namespaces.peek().is_none()
                || namespaces.any(|id| namespace.starts_with(self.dictionary.text(id).trim()))
        };
        let from_file_name = if says_nothing { None } else { Some(split_version(file_stem).0) };
        self.stated(well_known::PREFERRED_PREFIX, is_ours)
            .chain(bound)
            .chain(from_file_name)
            .chain(last_word.as_deref())
            .find_map(VocabularyName::derived_from)
    }

    /// Returns the text of each value of `property` on the subjects that could be the list. Only
    /// the subjects for which `by` returns true are read.
    fn stated(&self, property: Id, by: impl Fn(Id) -> bool) -> impl Iterator<Item = &'a str> {
        self.lists.iter().filter(move |&&list| by(list)).flat_map(move |&list| {
            let mut values: Vec<Id> = self.graph.about(list).objects(property).collect();
            self.dictionary.sort(&mut values);
            values.into_iter().map(|value| self.dictionary.text(value))
        })
    }
}

/// Splits a name such as `EDAM_1.25` or `ex-v2-1-0` into its stem and the version or date at its
/// end. Digits that are joined to a word, as in `iso639`, do not count as a version.
pub fn split_version(name: &str) -> (&str, Option<&str>) {
    const SEPARATORS: [char; 5] = ['-', '_', '.', ' ', '/'];
    let is_version = |rest: &str| {
        let number = rest.strip_prefix(['v', 'V']).unwrap_or(rest);
        let parts: Vec<&str> = number.split(SEPARATORS).collect();
        let is_number =
            |part: &&str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        // A single number, as in `iso-639`, is often part of the name. So it counts as a version
        // number only if it follows a `v` or is a date.
        parts.iter().all(is_number)
            && (parts.len() > 1 || number != rest || Date::find_in(number).is_some())
    };
    let starts = [0].into_iter().chain(name.match_indices(SEPARATORS).map(|(at, _)| at + 1));
    match starts.into_iter().find(|&at| is_version(&name[at..])) {
        Some(at) => (name[..at].trim_end_matches(SEPARATORS), Some(&name[at..])),
        None => (name, None),
    }
}

/// Whether an IRI names one version of an ontology, as `https://example.org/birds/1.1` does.
pub fn ends_in_a_version(iri: &str) -> bool {
    let last_segment = iri.trim_end_matches(['/', '#']).rsplit('/').next().unwrap_or_default();
    let (_, version) = split_version(last_segment);
    version.is_some()
}

/// Returns the start that the IRI of an OBO id shares with all of its prefix, such as `…/obo/NCIT_`.
pub fn obo_id_space(iri: &str) -> Option<&str> {
    let name = iri.strip_prefix(OBO).filter(|name| !name.contains(['/', '#']))?;
    let (prefix, local) = name.rsplit_once('_')?;
    let is_id = prefix.starts_with(|c: char| c.is_ascii_uppercase())
        || local.bytes().all(|byte| byte.is_ascii_digit());
    (is_id && !local.is_empty()).then(|| &iri[..iri.len() - local.len()])
}

/// Returns an IRI up to and including its last `#`, or failing that its last `/` or `:`. For an OBO
/// identifier such as `RO_0002211`, the namespace extends to the `_`.
pub fn namespace_of(iri: &str) -> Option<&str> {
    let start = iri.rfind('#').or_else(|| iri.rfind('/')).or_else(|| iri.rfind(':'))? + 1;
    let obo_prefix = iri[start..].split_once('_').filter(|(prefix, number)| {
        prefix.starts_with(|c: char| c.is_ascii_uppercase())
            && number.len() >= 5
            && number.bytes().all(|byte| byte.is_ascii_digit())
    });
    let end = start + obo_prefix.map_or(0, |(prefix, _)| prefix.len() + 1);
    Some(&iri[..end]).filter(|namespace| end < iri.len() && !namespace.ends_with("://"))
}
