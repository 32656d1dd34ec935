//! Reads the ChangeSets in an RDF document. A ChangeSet may give its removals and additions as
//! `rdf:Statement` nodes or, in Konig's format, as named graphs.

use crate::change::{Change, Delta, SourceFormat};
use crate::rdf::well_known::*;
use crate::rdf::{Description, Dictionary, Graph, Id, IdMap, IdSet, Triple};
use crate::read::{InternedDocument, ReadError};
use crate::sorting::SharedSort;
use std::path::Path;

/// The properties for the three *sides* of a ChangeSet: the statements that identify its blank
/// nodes (its reference), its removals and its additions. The first property of each pair links to
/// `rdf:Statement` nodes, and the second links to a named graph.
const SIDES: [(Id, Id); 3] =
    [(KONIG_TRACE, KONIG_REFERENCE), (REMOVAL, KONIG_REMOVE), (ADDITION, KONIG_ADD)];

pub fn is_change_set(about: Description<'_>) -> bool {
    about.has(TYPE, CHANGE_SET)
        || SIDES.iter().any(|&(statements, graphs)| {
            about.object(statements).or(about.object(graphs)).is_some()
        })
}

/// Reads every ChangeSet in the document, sorted by `cs:createdDate` with the undated ones first.
/// Fails if the document has statements but no ChangeSet.
pub fn read(
    file: &Path,
    text: &str,
    document: &InternedDocument,
    dictionary: &mut Dictionary,
) -> Result<Vec<Change>, ReadError> {
    // The examples in the Konig ChangeSet specification refer to a blank node by a string such as
    // "_:b1". So such a string is read as the node with that label.
    let labels: IdMap<Id> = document
        .labels
        .iter()
        .map(|(label, node)| (dictionary.intern_string(&format!("_:{label}")), *node))
        .collect();
    let mut named = IdMap::<Vec<Triple>>::default();
    for &(triple, graph) in &document.quads {
        if let Some(graph) = graph {
            named.entry(graph).or_default().push(triple);
        }
    }
    // Some named graphs hold a ChangeSet's own data, such as the statements that it removes or
    // adds. ChangeSets are looked for in every graph except those.
    let is_side = |t: &Triple| SIDES.iter().any(|side| side.1 == t.predicate);
    let sides: Graph = document
        .quads
        .iter()
        .filter(|(t, graph)| graph.is_none() && is_side(t))
        .map(|quad| quad.0)
        .collect();
    let side_names: IdSet = sides.iter().map(|triple| triple.object).collect();
    let outside = document
        .quads
        .iter()
        .filter(|(_, graph)| graph.is_none_or(|name| !side_names.contains(&name)));
    let graph: Graph = outside.map(|quad| quad.0).collect();
    let reader = ChangeSetReader { file, text, dictionary, graph: &graph, named, labels };

    let mut nodes: Vec<Id> = graph
        .descriptions()
        .filter(|&(_, about)| is_change_set(about))
        .map(|(node, _)| node)
        .collect();
    if nodes.is_empty() && !graph.is_empty() {
        let cause = "this is RDF with no ChangeSet in it, and not RDF Patch or TurtlePatch either";
        return Err(ReadError::new(file, cause));
    }
    nodes.shared_sort_by_key(|&node| {
        (graph.about(node).object(CREATED_DATE).map(|date| dictionary.text(date)), node)
    });
    nodes.into_iter().map(|node| reader.change(node)).collect()
}

struct ChangeSetReader<'a> {
    file: &'a Path,
    text: &'a str,
    dictionary: &'a Dictionary,
    /// The document's statements, apart from the named graphs that hold a ChangeSet's own data,
    /// such as its removals and additions.
    graph: &'a Graph,
    /// The statements of each named graph.
    named: IdMap<Vec<Triple>>,
    /// Maps each string literal of the form `"_:label"` to the document's blank node with that
    /// label. Konig ChangeSets may refer to blank nodes by such strings.
    labels: IdMap<Id>,
}

impl ChangeSetReader<'_> {
    fn change(&self, node: Id) -> Result<Change, ReadError> {
        self.check_keys(node)?;
        let about = self.graph.about(node);
        let [reference, removed, added] =
            SIDES.map(|(statements, graphs)| self.side(node, statements, graphs));
        let origin = format!("{}, {}", self.file.display(), self.name(node));
        let statements = SIDES.iter().flat_map(|side| about.objects(side.0));
        let parts = |part| {
            statements.clone().filter_map(move |statement| self.graph.about(statement).object(part))
        };
        // If the `rdf:subject` of a removal or an addition is a blank node, the document's
        // statements about that node say which existing node is meant. They go into `reference`,
        // which must match the graph. A node that is also an `rdf:object` in the ChangeSet is left
        // out, because the statements about it are removed or added with it.
        let objects: IdSet = parts(OBJECT).collect();
        let subjects = parts(SUBJECT).filter(|subject| !objects.contains(subject));
        let described: Graph =
            subjects.flat_map(|subject| self.written_in_place(subject)).collect();
        let mut previous = about.objects(PRECEDING_CHANGE_SET);
        let change = Change {
            reference: reference?.union(&described),
            id: Some(node),
            previous: previous.next(),
            subject: about.object(SUBJECT_OF_CHANGE),
            creator: about.object(CREATOR_NAME),
            reason: about.object(CHANGE_REASON),
            ..Change::new(
                SourceFormat::ChangeSet,
                origin,
                Delta { removed: removed?, added: added? },
            )
        };
        match previous.next() {
            Some(_) => Err(self.error(node, "has more than one cs:precedingChangeSet", &[])),
            None => Ok(change),
        }
    }

    /// Collects the removals, the additions or the reference statements of the ChangeSet `node`.
    /// The property `statements` gives them as `rdf:Statement` nodes, and the property `graphs`
    /// gives them as named graphs.
    fn side(&self, node: Id, statements: Id, graphs: Id) -> Result<Graph, ReadError> {
        let about = self.graph.about(node);
        let mut triples = Vec::new();
        for name in about.objects(graphs) {
            if !self.graph.about(name).is_empty() || self.dictionary.literal(name).is_some() {
                let key = self.local_name(graphs);
                return Err(self.error(
                    node,
                    &format!("needs an \"@graph\" in its \"{key}\""),
                    &[graphs],
                ));
            }
            triples.extend(self.named.get(&name).into_iter().flatten());
        }
        for statement in about.objects(statements) {
            let triple = self.statement(node, statements, statement)?;
            triples.push(triple);
            triples.extend(self.written_in_place(triple.object));
        }
        let node_or_value = |t: Triple| Triple {
            object: self.labels.get(&t.object).copied().unwrap_or(t.object),
            ..t
        };
        Ok(triples.into_iter().map(node_or_value).collect())
    }

    /// Returns the document's statements about a blank node and the blank nodes that it reaches,
    /// such as a list that is given as `rdf:object`.
    fn written_in_place(&self, node: Id) -> Vec<Triple> {
        let mut pending = vec![node];
        let mut seen = IdSet::default();
        let mut triples = Vec::new();
        while let Some(node) = pending.pop() {
            if self.dictionary.is_blank(node) && seen.insert(node) {
                triples.extend(self.graph.about(node).iter());
                pending.extend(self.graph.about(node).iter().map(|triple| triple.object));
            }
        }
        triples
    }

    /// Fails if the ChangeSet `node` has an unknown property that is in the `cs:` namespace, or
    /// whose value looks like statements to remove or add. A misspelt property would otherwise
    /// silently leave out half of a change.
    fn check_keys(&self, node: Id) -> Result<(), ReadError> {
        let is_side = |key| SIDES.iter().any(|side| side.0 == key || side.1 == key);
        let is_known = |key| {
            matches!(
                key,
                SUBJECT_OF_CHANGE
                    | PRECEDING_CHANGE_SET
                    | CREATED_DATE
                    | CREATOR_NAME
                    | CHANGE_REASON
            )
        };
        let is_stray = |t: &Triple| {
            let is_ours =
                self.dictionary.is_in(t.predicate, "http://purl.org/vocab/changeset/schema#");
            let holds_a_change = self.named.contains_key(&t.object)
                && self.dictionary.is_blank(t.object)
                || self.graph.about(t.object).object(PREDICATE).is_some();
            (is_ours || holds_a_change)
                && !is_side(t.predicate)
                && !is_known(t.predicate)
                && self.local_name(t.predicate) != "statement"
        };
        let Some(stray) = self.graph.about(node).iter().find(is_stray) else { return Ok(()) };
        let fault = format!(
            "has \"{}\", which is no part of a ChangeSet",
            self.local_name(stray.predicate)
        );
        Err(self.error(node, &fault, &[stray.predicate]))
    }

    /// Reads the triple that an `rdf:Statement` node describes. `node` is its ChangeSet, and `side`
    /// is the property that links the two, such as `cs:removal`. Both are used only in errors.
    fn statement(&self, node: Id, side: Id, statement: Id) -> Result<Triple, ReadError> {
        let about = self.graph.about(statement);
        let fault = |fault: &str| {
            let values = [OBJECT, PREDICATE].into_iter().filter_map(|part| about.object(part));
            let clues: Vec<Id> = values.chain([side]).collect();
            self.error(
                node,
                &format!("has a statement in its {} {fault}", self.local_name(side)),
                &clues,
            )
        };
        let part = |part| {
            let mut values = about.objects(part);
            match (values.next(), values.next()) {
                (Some(only), None) => Ok(only),
                _ => Err(fault(&format!("without exactly one rdf:{}", self.local_name(part)))),
            }
        };
        let triple = Triple::new(part(SUBJECT)?, part(PREDICATE)?, part(OBJECT)?);
        if self.dictionary.literal(triple.subject).is_some() {
            return Err(fault("whose subject is a literal"));
        }
        if !self.dictionary.is_iri(triple.predicate) {
            return Err(fault("whose predicate is not an IRI"));
        }
        Ok(triple)
    }

    fn name(&self, node: Id) -> String {
        if self.dictionary.is_iri(node) {
            return format!("ChangeSet {}", self.dictionary.term(node));
        }
        let subject = self.graph.about(node).object(SUBJECT_OF_CHANGE);
        match subject.filter(|&id| self.dictionary.is_iri(id)) {
            Some(subject) => format!("the ChangeSet of {}", self.dictionary.term(subject)),
            None => "the ChangeSet".to_owned(),
        }
    }

    fn local_name(&self, id: Id) -> &str {
        let text = self.dictionary.text(id);
        if self.dictionary.is_iri(id) {
            text.rsplit(['/', '#', ':']).next().unwrap_or(text)
        } else {
            text
        }
    }

    /// Creates an error about the ChangeSet `node`. Parsed triples have no line numbers, so the
    /// line is found by searching the file's text for the local names of `clues`, which are IRIs or
    /// values near the fault. If none occurs, the local name of `node` is searched for, and then
    /// the word `ChangeSet`.
    fn error(&self, node: Id, fault: &str, clues: &[Id]) -> ReadError {
        let clues =
            clues.iter().chain([&node, &CHANGE_SET]).filter(|&&id| !self.dictionary.is_blank(id));
        let words: Vec<&str> = clues.map(|&id| self.local_name(id)).collect();
        let whole_word = |word: &&str| {
            if word.is_empty() {
                return None;
            }
            let is_alone = |&(at, _): &(usize, &str)| {
                !self.text[..at].ends_with(char::is_alphanumeric)
                    && !self.text[at + word.len()..].starts_with(char::is_alphanumeric)
            };
            self.text.match_indices(*word).find(is_alone).map(|(at, _)| at)
        };
        let offset = words.iter().find_map(whole_word).unwrap_or_default();
        ReadError::new(self.file, format!("{} {fault}", self.name(node)))
            .on_line_of(self.text, offset)
    }
}
