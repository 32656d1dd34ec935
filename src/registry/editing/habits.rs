//! A vocabulary's habits: which properties and kinds of value it usually uses. Forms follow these,
//! so that what they add looks like the rest of the vocabulary.

use crate::check::Finding;
use crate::error::Result;
use crate::model::Part;
use crate::model::rewriting::INVERSES;
use crate::model::text_resources::is_text_resource;
use crate::rdf::well_known::TYPE;
use crate::rdf::{Dictionary, Graph, Id, IdMap, Triple};
use crate::registry::admin::audit;
use crate::registry::core::cache::Cached;
use crate::registry::{Cache, Registry, RegistrySnapshot, Vocabulary};
use crate::sorting::SharedSort;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The kind of value that a property usually has.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum ValueHabit {
    Link,
    /// Text with a language.
    Text,
    /// Text with no language.
    Plain,
    /// A literal with this datatype, which is not a string.
    Typed(String),
    /// A node that stands for a label or a note and has the text in a statement of its own, as in
    /// SKOS-XL.
    Resource,
}

/// How the newest release usually describes its terms in use. Properties and types are given by
/// their IRIs.
#[derive(Default)]
pub struct Habits {
    terms: usize,
    /// For each property, how many terms have it, and which kind of value it most often has.
    properties: FxHashMap<String, (usize, ValueHabit)>,
    /// The pairs `(type, property)` such that at least one term of that type has that property.
    of_types: FxHashSet<(String, String)>,
    /// The properties for which the vocabulary usually states the inverse link too, such as
    /// `skos:narrower` for each `skos:broader`.
    mirrored: FxHashSet<Id>,
    /// The IRIs of the classes that the terms have as their `rdf:type`, the most used first.
    pub types: Vec<String>,
    /// The property and the value of each link that nearly every term has, such as `skos:inScheme`
    /// with the vocabulary's concept scheme.
    pub common_links: Vec<(String, String)>,
    /// If most terms' names end in a number, as `RO_0002131` does, this is the name with the
    /// highest number.
    pub last_numbered: Option<String>,
    /// The names of the terms, under their spelling in lower case.
    names: FxHashMap<String, Vec<String>>,
    /// The rules' findings for the vocabulary as it is published, without any proposal's changes.
    pub findings: Vec<Finding>,
}

const KEPT_HABITS: usize = 256;

impl Cached for Habits {
    /// Habits are cached under the name of their vocabulary.
    type Key = String;

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_entries(KEPT_HABITS)
    }
}

impl Registry {
    pub(super) fn habits(&self, name: &str) -> Result<Arc<Habits>> {
        let mut snapshot = self.read()?;
        let vocabulary = snapshot.vocabulary(name)?;
        let known = snapshot.cache::<Habits>();
        known.get_or_make(&name.to_owned(), || Habits::of(&mut snapshot, &vocabulary).map(Arc::new))
    }
}

impl ValueHabit {
    /// Classifies a statement's value as a link, a text, a typed literal and so on. Returns `None`
    /// for a blank node, unless it stands for a label or a note.
    fn of(dictionary: &Dictionary, graph: &Graph, statement: Triple) -> Option<Self> {
        let Triple { predicate, object, .. } = statement;
        Some(match dictionary.typed_literal(object) {
            _ if dictionary.language(object).is_some() => Self::Text,
            Some(literal) => Self::Typed(literal.datatype().as_str().to_owned()),
            None if dictionary.is_literal(object) => Self::Plain,
            None if is_text_resource(predicate, graph.about(object)) => Self::Resource,
            None => return dictionary.is_iri(object).then_some(Self::Link),
        })
    }
}

impl Habits {
    fn of(snapshot: &mut RegistrySnapshot, vocabulary: &Vocabulary) -> Result<Self> {
        let findings = audit::newest_history(snapshot, vocabulary)?.findings;
        let plain = &snapshot.load_part(vocabulary, Some(vocabulary.newest()), Part::Plain)?;
        let scope = vocabulary.newest().scope(snapshot.dictionary_mut());
        let dictionary = snapshot.dictionary();
        let terms = scope.inventory(dictionary, plain).terms;
        let text = |id| dictionary.text(id).to_owned();

        let mut users = IdMap::<usize>::default();
        let mut kinds = FxHashMap::<_, usize>::default();
        let mut links = FxHashMap::<_, usize>::default();
        let mut of_types = FxHashSet::default();
        for about in terms.iter().map(|&term| plain.about(term)) {
            let mut last_property = None;
            for triple in about.iter() {
                // A term's statements are sorted by property, so this check counts the term only
                // once for each property.
                if last_property != Some(triple.predicate) {
                    *users.entry(triple.predicate).or_default() += 1;
                    last_property = Some(triple.predicate);
                }
                of_types.extend(about.objects(TYPE).map(|class| (class, triple.predicate)));
                if let Some(kind) = ValueHabit::of(dictionary, plain, triple) {
                    if kind == ValueHabit::Link {
                        *links.entry((triple.predicate, triple.object)).or_default() += 1;
                    }
                    *kinds.entry((triple.predicate, kind)).or_default() += 1;
                }
            }
        }
        // After sorting by count, each property's commonest kind of value comes last. So it
        // overwrites the other kinds when they are collected into a map.
        let mut kinds = Vec::from_iter(
            kinds.into_iter().map(|((property, kind), count)| (count, kind, property)),
        );
        kinds.sort();
        let mut links = Vec::from_iter(links.into_iter().map(|((property, value), count)| {
            (std::cmp::Reverse(count), property, dictionary.text(value))
        }));
        links.retain(|&(count, property, _)| {
            property == TYPE || count.0 > 2 && count.0 * 10 >= terms.len() * 9
        });
        links.shared_sort_by_key(|&(count, _, value)| (count, value));
        let (types, common): (Vec<_>, Vec<_>) = links.into_iter().partition(|link| link.1 == TYPE);
        let names = terms
            .iter()
            .filter_map(|&term| scope.settings.namespace.name_of(dictionary.text(term)));
        let mut by_lower_case = FxHashMap::<String, Vec<String>>::default();
        for name in names.clone() {
            by_lower_case.entry(name.to_lowercase()).or_default().push(name.to_owned());
        }
        Ok(Self {
            names: by_lower_case,
            terms: terms.len(),
            properties: kinds
                .into_iter()
                .map(|(_, kind, property)| (text(property), (users[&property], kind)))
                .collect(),
            of_types: of_types
                .into_iter()
                .map(|(class, property)| (text(class), text(property)))
                .collect(),
            mirrored: INVERSES
                .into_iter()
                .filter(|&(property, inverse)| is_mirrored(plain, property, inverse))
                .map(|(property, _)| property)
                .collect(),
            types: types.into_iter().map(|(.., class)| class.to_owned()).collect(),
            common_links: common
                .into_iter()
                .map(|(_, property, value)| (text(property), value.to_owned()))
                .collect(),
            last_numbered: last_numbered(names.collect()),
            findings,
        })
    }

    /// Returns the names of the terms that are spelt as `lower_case`, in whatever case.
    pub fn names_in_any_case(&self, lower_case: &str) -> &[String] {
        self.names.get(lower_case).map_or(&[], Vec::as_slice)
    }

    /// Returns how many terms have a property.
    pub fn users(&self, property: &str) -> usize {
        self.properties.get(property).map_or(0, |(users, _)| *users)
    }

    pub fn values_of(&self, property: &str) -> Option<&ValueHabit> {
        self.properties.get(property).map(|(_, kind)| kind)
    }

    pub fn properties(&self) -> impl Iterator<Item = &str> {
        self.properties.keys().map(String::as_str)
    }

    pub fn is_on_most_terms(&self, property: &str) -> bool {
        self.users(property) * 2 > self.terms
    }

    pub fn is_used_on(&self, class: &str, property: &str) -> bool {
        self.of_types.contains(&(class.to_owned(), property.to_owned()))
    }

    pub fn states_inverse_of(&self, property: Id) -> bool {
        self.mirrored.contains(&property)
    }
}

/// Whether most statements with `property` have a matching statement with `inverse` in the opposite
/// direction. If the graph does not use `property` at all, returns whether it uses `inverse`.
fn is_mirrored(plain: &Graph, property: Id, inverse: Id) -> bool {
    let links = || plain.iter().filter(|triple| triple.predicate == property);
    let all = links().count();
    if all == 0 {
        return plain.iter().any(|triple| triple.predicate == inverse);
    }
    let has_inverse =
        |link: &Triple| plain.contains(Triple::new(link.object, inverse, link.subject));
    links().filter(has_inverse).count() * 2 > all
}

/// If most names have the same start and then a number, as `RO_0002131` does, returns the one with
/// the highest number.
fn last_numbered(names: Vec<&str>) -> Option<String> {
    let mut series = FxHashMap::<&str, Vec<(u64, &str)>>::default();
    for name in &names {
        let start = name.trim_end_matches(|c: char| c.is_ascii_digit());
        if let Ok(number) = name[start.len()..].parse() {
            series.entry(start).or_default().push((number, *name));
        }
    }
    let longest = series.into_values().find(|members| members.len() * 2 > names.len())?;
    longest.into_iter().max().map(|(_, name)| name.to_owned())
}

/// Returns the name that follows a numbered name, with as many digits. For example, `RO_0099` gives
/// `RO_0100`.
pub fn name_after(name: &str) -> Option<String> {
    let start = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = name[start.len()..].parse::<u64>().ok()?.checked_add(1)?;
    let width = name.len() - start.len();
    Some(format!("{start}{number:0width$}"))
}
