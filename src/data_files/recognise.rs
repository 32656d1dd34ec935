//! Recognises the ways in which data writes a term, and writes its successor in the same way.

use super::cell::{first_of_several, is_one_word};
use super::screen::Screen;
use crate::model::term_table::{TermNumber, TermTable};
use crate::rdf::{Iri, Prefixes, last_segment, obo_id, split_obo_name};
use crate::sorting::SharedSort;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;
use std::iter::empty;

/// If a list has more terms than this whose names are ordinary words, such as `year`, the headers
/// and values of any table will often match them by chance. Darwin Core has about 50 such names,
/// and schema.org has over 500.
const MANY_WORDS: usize = 200;

/// A piece of text in a data file that refers to a term of a list. The text may also be in the
/// list's namespace without matching any of its terms, as when a term is misspelt.
#[derive(Debug, Clone)]
pub struct Mention {
    /// The position, in the [`TermTable`], of the list that the text refers to.
    pub list: usize,
    pub named: Mentioned,
    pub form: Form,
    /// The length in bytes of the text before the term's name: a namespace, or a prefix with its
    /// separator, such as `dwc:`.
    start: usize,
    /// Whether the text has `http` where the list's namespace has `https`, or the other way round.
    pub has_other_scheme: bool,
}

#[derive(Debug, Clone)]
pub enum Mentioned {
    Term(TermNumber),
    Unknown(String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Iri,
    Curie,
    /// An id in the style of the OBO ontologies, made of letters and a number, as in `GO:0005634`
    /// or `GO_0005634`.
    OboId,
    /// A term's name with no prefix or namespace, such as `eventDate`.
    Bare,
}

impl Mention {
    pub fn bare(list: usize, named: Mentioned) -> Self {
        Self { list, named, form: Form::Bare, start: 0, has_other_scheme: false }
    }

    pub fn term(&self) -> Option<TermNumber> {
        match self.named {
            Mentioned::Term(term) => Some(term),
            Mentioned::Unknown(_) => None,
        }
    }
}

/// A list's namespace, in one of the forms in which a file may write it.
struct WrittenNamespace {
    text: String,
    list: usize,
    /// Whether the text has `http` where the list's namespace has `https`, or the other way round.
    has_other_scheme: bool,
}

/// Where a list has ended up. A list that moves to a new namespace is succeeded by another list,
/// which may move in turn, and the last of those is its home. A list that has never moved is its
/// own home.
struct Home {
    list: usize,
    /// How many moves to a new namespace lead from the original list to the final one, `list`. It
    /// is 0 for a list that has never moved.
    moves: usize,
}

impl Home {
    fn of(list: usize, table: &TermTable) -> Self {
        let chain = std::iter::successors(Some(list), |&at| table.lists[at].moved_to);
        // `chain` follows the list through each of its moves to a new namespace, and ends at the
        // list that it finally became. `take` stops the iteration if the moves form a cycle.
        let (moves, list) = chain.take(table.lists.len()).enumerate().last().unwrap_or((0, list));
        Self { list, moves }
    }
}

/// An index from a name, reduced to its lower-case letters and digits, to the terms that have such
/// a name. Each term comes with the position of its list.
type FoldedNames = FxHashMap<String, Vec<(usize, TermNumber)>>;

/// Tells which term of a [`TermTable`] a piece of text names.
pub struct Recogniser<'a> {
    pub table: &'a TermTable,
    pub prefixes: &'a Prefixes,
    /// Whether the user has asked to look only for the terms of certain lists. Otherwise the terms
    /// of all lists are looked for.
    pub has_named_lists: bool,
    is_wanted: Vec<bool>,
    /// Every list's namespace, the longest first.
    namespaces: Vec<WrittenNamespace>,
    /// The namespace that each prefix of a CURIE stands for.
    curie_starts: FxHashMap<String, &'a str>,
    /// Maps the lower-case letters of an OBO ontology id, such as `go` for `GO:0005634`, to the
    /// start of its IRI, such as `http://purl.obolibrary.org/obo/GO_`.
    obo_starts: FxHashMap<String, &'a str>,
    /// For each name without a namespace, such as `eventDate`, the terms that have it, each with
    /// the position of its list.
    names: FxHashMap<&'a str, Vec<(usize, TermNumber)>>,
    /// The terms by name, ignoring case and punctuation. This index is built when it is first
    /// needed, because only tables need it.
    folded_names: OnceCell<FoldedNames>,
    pub screen: Screen,
    /// For each list, how many of its terms have an ordinary word as their name, such as `year`.
    words: Vec<usize>,
    lists_with_properties: FxHashSet<usize>,
}

impl<'a> Recogniser<'a> {
    /// Makes a recogniser for the terms of the lists at the positions `named` in `table`, or of all
    /// lists if that is `None`. A list that has moved to a new namespace and the list that succeeds
    /// it are treated as one.
    pub fn new(table: &'a TermTable, prefixes: &'a Prefixes, named: Option<&[usize]>) -> Self {
        let homes = Vec::from_iter((0..table.lists.len()).map(|list| Home::of(list, table)));
        let is_wanted = Vec::from_iter(homes.iter().map(|home| {
            named.is_none_or(|named| named.iter().any(|&list| homes[list].list == home.list))
        }));
        let mut recogniser = Self {
            table,
            prefixes,
            has_named_lists: named.is_some(),
            is_wanted,
            namespaces: namespaces(table),
            curie_starts: prefixes.iter().map(|(name, iri)| (name.to_owned(), iri)).collect(),
            obo_starts: FxHashMap::default(),
            names: FxHashMap::default(),
            folded_names: OnceCell::new(),
            screen: Screen::new(empty(), empty(), empty()),
            words: vec![0; table.lists.len()],
            lists_with_properties: FxHashSet::default(),
        };
        let mut terms = Vec::from_iter(table.terms());
        terms.retain(|(_, known)| recogniser.is_wanted[known.list]);
        // When a vocabulary has moved to a new namespace, a term in the old namespace and one in
        // the new can have the same name. Without a prefix, that name should mean the new term. A
        // name stays with the first term that is added under it, so the terms of the newest lists
        // are added first.
        terms.shared_sort_by_key(|(_, known)| homes[known.list].moves);
        for (term, known) in terms {
            recogniser.add_term(term, homes[known.list].list);
        }
        recogniser.screen = recogniser.new_screen();
        recogniser
    }

    /// Adds the prefixes that a data file declares, each with its namespace. They override the
    /// registry's prefixes of the same name.
    pub fn declare_prefixes(&mut self, declared: &'a [(String, String)]) {
        for (prefix, namespace) in declared {
            self.curie_starts.insert(prefix.clone(), namespace);
            let lower = prefix.to_ascii_lowercase();
            if self.obo_starts.get(&lower).is_some_and(|start| start != namespace) {
                self.obo_starts.remove(&lower);
            }
        }
        self.screen = self.new_screen();
    }

    fn new_screen(&self) -> Screen {
        let namespaces = || self.namespaces.iter().map(|namespace| namespace.text.as_str());
        let leads_into_a_list =
            |start: &str| namespaces().any(|own| own.starts_with(start) || start.starts_with(own));
        let starts = self.curie_starts.iter().chain(&self.obo_starts);
        let prefixes = starts.filter(|(_, start)| leads_into_a_list(start));
        Screen::new(
            self.names.keys().copied(),
            prefixes.map(|(name, _)| name.as_str()),
            namespaces(),
        )
    }

    fn add_term(&mut self, term: TermNumber, home: usize) {
        let iri = self.table.term(term).iri.as_str();
        let name = self.table.name(term);
        if let Some((letters, digits)) = split_obo_name(last_segment(iri)) {
            let start = &iri[..iri.len() - digits.len()];
            self.obo_starts.entry(letters.to_ascii_lowercase()).or_insert(start);
            if name == digits && !self.curie_starts.contains_key(letters) {
                self.curie_starts.insert(letters.to_owned(), start);
            }
        }
        // A term whose name has no letters, such as `0080`, is recognised only with its prefix or
        // namespace. A column of counts or of specimen numbers could otherwise be taken for terms.
        if name.contains(char::is_alphabetic) {
            let holders = self.names.entry(name).or_default();
            if holders.iter().all(|&(list, _)| list != home) {
                holders.push((home, term));
                self.words[home] += usize::from(is_ordinary_word(name));
            }
        }
        if self.table.term(term).is_property {
            self.lists_with_properties.insert(home);
        }
    }

    /// Recognises the term that a text names as an IRI, as a CURIE, or as an OBO ontology id such
    /// as `GO:0005634`.
    pub fn identifier(&self, text: &str) -> Option<Mention> {
        if !text.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return None;
        }
        let (prefix, local) = text.split_once(':').or_else(|| split_obo_name(text))?;
        if local.starts_with("//") {
            return self.iri(text);
        }
        let lower = prefix.to_ascii_lowercase();
        // People who type an id often put a space before its number, as in `GO: 0005634`.
        let digits = local.trim_start_matches(' ');
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        let local = if is_number { digits } else { local };
        let has_colon = text.as_bytes()[prefix.len()] == b':';
        let (start, form) = match self.obo_starts.get(&lower) {
            Some(start) if is_number => (start, Form::OboId),
            _ if !has_colon => return None,
            _ => match self.curie_starts.get(prefix).or_else(|| self.curie_starts.get(&lower)) {
                Some(start) => (start, Form::Curie),
                None => return self.iri(text),
            },
        };
        let mention = self.iri(&[start, local].concat())?;
        Some(Mention { form, start: text.len() - local.len(), has_other_scheme: false, ..mention })
    }

    /// Recognises a whole IRI.
    pub fn iri(&self, iri: &str) -> Option<Mention> {
        let namespace =
            self.namespaces.iter().find(|namespace| iri.starts_with(&namespace.text))?;
        let own = &self.table.lists[namespace.list];
        let name = &iri[namespace.text.len()..];
        let found = if namespace.has_other_scheme {
            self.table.find(&own.namespace.term(name))
        } else {
            self.table.find(iri)
        };
        let (list, named) = match found {
            Some(term) => (self.table.term(term).list, Mentioned::Term(term)),
            // The IRI is in a list's namespace, but is none of its terms. It is not reported if the
            // list borrows its terms, since such a list has only some of the terms in that
            // namespace. Nor is it reported if the text after the namespace is empty or has a `/`
            // or a `#`, since the IRI then names a version, a document or a term of another
            // namespace.
            None if !own.is_complete || name.is_empty() || name.contains(['/', '#']) => {
                return None;
            }
            None => (namespace.list, Mentioned::Unknown(name.to_owned())),
        };
        self.is_wanted[list].then_some(Mention {
            list,
            named,
            form: Form::Iri,
            start: namespace.text.len(),
            has_other_scheme: namespace.has_other_scheme,
        })
    }

    /// Returns the terms that have this name, such as `eventDate`, each with the position of its
    /// list.
    pub fn holders_of(&self, name: &str) -> &[(usize, TermNumber)] {
        self.names.get(name).map_or(&[], Vec::as_slice)
    }

    /// Returns the terms whose name is a cell's whole text, each with its list. If there are none
    /// and the cell has several values, as in `a|b`, the first value is looked up instead.
    #[inline]
    pub fn holders_of_first_value(&self, cell: &str) -> &[(usize, TermNumber)] {
        if !self.screen.may_start_with_a_name(cell) {
            return &[];
        }
        match self.holders_of(cell) {
            [] => first_of_several(cell).map_or(&[], |first| self.holders_of(first)),
            holders => holders,
        }
    }

    pub fn name_in(&self, list: usize, name: &str) -> Option<TermNumber> {
        self.holders_of(name).iter().find(|(holder, _)| *holder == list).map(|&(_, term)| term)
    }

    /// Whether the user has explicitly asked to look for this list's terms. It is false for every
    /// list if the user named none.
    pub fn is_named(&self, list: usize) -> bool {
        self.has_named_lists && self.is_wanted[list]
    }

    pub fn has_many_words(&self, list: usize) -> bool {
        self.words[list] > MANY_WORDS
    }

    pub fn has_properties(&self, list: usize) -> bool {
        self.lists_with_properties.contains(&list)
    }

    /// Returns the terms whose names differ from a text at most in case and punctuation, each with
    /// its list. For example, `event_date` finds `eventDate`.
    pub fn holders_of_folded(&self, text: &str) -> &[(usize, TermNumber)] {
        self.folded_names().get(&letters_and_digits(text)).map_or(&[], Vec::as_slice)
    }

    /// Returns the names of a list's terms, each reduced to its letters and digits in lower case.
    pub fn folded_names_of(&self, list: usize) -> impl Iterator<Item = &str> {
        self.folded_names()
            .iter()
            .filter(move |(_, holders)| holders.iter().any(|&(holder, _)| holder == list))
            .map(|(name, _)| name.as_str())
    }

    fn folded_names(&self) -> &FoldedNames {
        self.folded_names.get_or_init(|| {
            let mut folded = FoldedNames::default();
            folded.reserve(self.names.len());
            for (name, holders) in &self.names {
                folded.entry(letters_and_digits(name)).or_default().extend(holders);
            }
            folded
        })
    }

    /// Writes a successor in the same form as `written`, which is the text of the term that it
    /// replaces. For example, `dwc:old` becomes `dwc:new`. If that form cannot express the
    /// successor, as when it is in another namespace, the result is its [short
    /// form](Self::short_form), such as a CURIE with another prefix.
    pub fn respell(&self, written: &str, mention: &Mention, successor: &Iri) -> String {
        let (start, local) = written.split_at(mention.start);
        let old = mention.term().map_or("", |term| self.table.term(term).iri.as_str());
        let rest = old.strip_suffix(local).and_then(|stem| successor.strip_prefix(stem));
        let rest = rest.filter(|rest| is_one_word(rest) && !rest.contains(['/', '#']));
        let known = self.table.find(successor);
        let same_way = match mention.form {
            Form::Iri => {
                return rest.map_or_else(|| successor.to_string(), |rest| [start, rest].concat());
            }
            Form::Curie => rest.map(|rest| [start, rest].concat()),
            Form::OboId => match rest.filter(|rest| rest.bytes().all(|b| b.is_ascii_digit())) {
                Some(digits) => Some([start, digits].concat()),
                None => obo_id(successor)
                    .or_else(|| known.and(split_obo_name(last_segment(successor))))
                    .map(|(letters, digits)| {
                        let sign = start.rfind([':', '_']).unwrap_or(start.len());
                        [letters, &start[sign..], digits].concat()
                    }),
            },
            // The old term was written as a bare name, with no prefix. Its successor is written so
            // too, but only if its name starts with a letter. A spreadsheet program might take any
            // other name for a formula or a number.
            Form::Bare => known
                .map(|term| self.table.name(term))
                .filter(|name| self.name_in(mention.list, name) == known)
                .filter(|name| name.starts_with(char::is_alphabetic) && is_one_word(name))
                .map(str::to_owned),
        };
        same_way.unwrap_or_else(|| self.short_form(successor))
    }

    /// Abbreviates an IRI as an OBO ontology id such as `GO:0005634`, or else as a CURIE. Returns
    /// the whole IRI if neither is possible.
    pub fn short_form(&self, iri: &str) -> String {
        let id = obo_id(iri).map(|(letters, digits)| format!("{letters}:{digits}"));
        id.or_else(|| self.prefixes.curie(iri)).unwrap_or_else(|| iri.to_owned())
    }
}

/// Folds a text to its letters and digits in lower case, so that `eventDate`, `event_date` and
/// `Event Date` are equal.
pub fn letters_and_digits(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether a name has several words, as `eventDate` and `event_date` have and `URL` has not.
pub fn is_compound(name: &str) -> bool {
    let mut rest = name.chars().skip(1);
    rest.clone().any(char::is_uppercase) && name.contains(char::is_lowercase)
        || rest.any(|c| c == '_')
}

/// Whether a term's name is a single word of letters, such as `year`. A table may contain such a
/// word without meaning the term.
pub fn is_ordinary_word(name: &str) -> bool {
    !is_compound(name) && name.chars().all(char::is_alphabetic)
}

/// Returns every list's namespace, once with `http` and once with `https`, the longest first. Data
/// files often use the wrong one of these schemes, so the two forms mean the same list unless the
/// registry has a separate list for each.
fn namespaces(table: &TermTable) -> Vec<WrittenNamespace> {
    let mut all = Vec::new();
    for (list, own) in table.lists.iter().enumerate() {
        let text = own.namespace.to_string();
        all.push(WrittenNamespace { text, list, has_other_scheme: false });
    }
    for (list, own) in table.lists.iter().enumerate() {
        let swapped = match own.namespace.split_once("://") {
            Some(("http", rest)) => format!("https://{rest}"),
            Some(("https", rest)) => format!("http://{rest}"),
            _ => continue,
        };
        all.push(WrittenNamespace { text: swapped, list, has_other_scheme: true });
    }
    // `all` has each list's real namespace, and then a copy of each with `http` and `https`
    // swapped. One list's copy may equal another list's real namespace. The sort is stable, so the
    // real one stays first and is the one that matches.
    all.shared_sort_by_key(|namespace| std::cmp::Reverse(namespace.text.len()));
    all
}
