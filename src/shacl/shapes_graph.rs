//! The statements of the files of shapes, and what in them is refused or cannot be run.

use super::SH;
use super::path::{DataGraph, Direction, Path};
use crate::rdf::well_known::{CLASS, FIRST, IMPORTS, NIL, RDFS_CLASS, REST, TYPE};
use crate::rdf::{Dictionary, Graph, Id, IdSet, Iri, Prefixes, Triple, last_segment};
use crate::read::{Document, ReadError, ReadOptions};
use crate::text::{nearest, some_of};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::LazyLock;

/// The name of the shapes graph in a query.
const NAME: &str = "urn:verbarium:shapes";

/// The properties of SHACL Core and SHACL-SPARQL, and those of a validation report.
const PROPERTIES: &str = "alternativePath and ask class closed conforms datatype deactivated declare defaultValue description \
    detail disjoint equals flags focusNode group hasValue ignoredProperties in inversePath labelTemplate languageIn lessThan \
    lessThanOrEquals maxCount maxExclusive maxInclusive maxLength message minCount minExclusive minInclusive minLength name namespace \
    node nodeKind nodeValidator not oneOrMorePath optional or order parameter path pattern prefix prefixes property propertyValidator \
    qualifiedMaxCount qualifiedMinCount qualifiedValueShape qualifiedValueShapesDisjoint result resultMessage resultPath resultSeverity \
    select severity shapesGraph shapesGraphWellFormed sourceConstraint sourceConstraintComponent sourceShape sparql suggestedShapesGraph \
    targetClass targetNode targetObjectsOf targetSubjectsOf uniqueLang validator value xone zeroOrMorePath zeroOrOnePath";

/// The constraints of DASH, which some editors write into shapes. `dash:singleLine` is not here, since it is run. Its other properties only describe forms.
pub const DASH: &str = "http://datashapes.org/dash#";
const DASH_CONSTRAINTS: &str = "closedByTypes coExistsWith hasValueIn hasValueWithClass nonRecursive reifiableBy rootClass \
    stem subSetOf symmetric uniqueValueForClass uriStart";

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ShapesFile {
    pub path: PathBuf,
    pub text: String,
}

/// All the files as one graph, so that a shape may refer to one in another file.
pub struct ShapesGraph {
    pub name: Id,
    pub all: DataGraph,
    /// Each file, with its own statements and prefixes.
    pub files: Vec<(ShapesFile, Graph, Prefixes)>,
}

impl ShapesGraph {
    pub fn parse(files: &[ShapesFile], dictionary: &mut Dictionary) -> Result<Self, ReadError> {
        let mut parsed = Vec::new();
        let mut all = Graph::default();
        for file in files {
            let name = file.path.file_name().unwrap_or_default().to_string_lossy();
            let base = Iri::new_unchecked(format!(
                "file:///checks/{}",
                utf8_percent_encode(&name, NON_ALPHANUMERIC)
            ));
            let document =
                Document::parse(&file.path, &file.text, ReadOptions::with_base(Some(&base)))?;
            let graph = document.graph(dictionary);
            all = all.union(&graph);
            parsed.push((file.clone(), graph, document.prefixes));
        }
        Ok(Self { name: dictionary.intern_iri(NAME), all: all.into(), files: parsed })
    }

    pub fn with<'a>(&'a self, dictionary: &'a Dictionary) -> Statements<'a> {
        Statements { dictionary, graph: self }
    }
}

/// A shapes graph with its dictionary. A property or a class is given by its name in SHACL's namespace.
#[derive(Clone, Copy)]
pub struct Statements<'a> {
    pub dictionary: &'a Dictionary,
    pub graph: &'a ShapesGraph,
}

impl<'a> Statements<'a> {
    pub fn id(self, name: &str) -> Option<Id> {
        self.dictionary.find_iri(&format!("{SH}{name}"))
    }

    pub fn objects(self, node: Id, property: Id) -> Vec<Id> {
        self.graph.all.graph.about(node).objects(property).collect()
    }

    pub fn values(self, node: Id, name: &str) -> Vec<Id> {
        self.id(name).map(|property| self.objects(node, property)).unwrap_or_default()
    }

    /// Returns the value of a property that may have only one.
    pub fn value(self, node: Id, name: &str) -> Result<Option<Id>, ReadError> {
        match self.values(node, name)[..] {
            [] => Ok(None),
            [value] => Ok(Some(value)),
            _ => Err(self.refusal(node, &format!("has several values of sh:{name}; keep one"))),
        }
    }

    /// Whether a property is switched on. SHACL takes only the literal `true` for that, and not `1`.
    pub fn is_on(self, node: Id, name: &str) -> Result<bool, ReadError> {
        let Some(value) = self.value(node, name)? else { return Ok(false) };
        let datatype = self.dictionary.typed_literal(value).map(|literal| literal.datatype());
        if datatype != Some(oxigraph::model::vocab::xsd::BOOLEAN) {
            return Err(self.wrong_value(node, name, value, "true or false, with no quotes"));
        }
        Ok(self.dictionary.text(value) == "true")
    }

    pub fn subjects(self, name: &str, value: Id) -> Vec<Id> {
        let follow = |property| {
            Path::Property(property).follow(&self.graph.all, &[value], Direction::Backward)
        };
        self.id(name).map(follow).unwrap_or_default()
    }

    pub fn instances(self, class: Option<Id>) -> Vec<Id> {
        Path::to_classes().follow(&self.graph.all, class.as_slice(), Direction::Backward)
    }

    /// Returns the shapes that are also classes, and so have their own instances as a target.
    pub fn implicit_class_targets(self) -> Vec<Id> {
        let classes = [self.instances(Some(RDFS_CLASS)), self.instances(Some(CLASS))].concat();
        let mut shapes =
            [self.instances(self.id("NodeShape")), self.instances(self.id("PropertyShape"))]
                .concat();
        shapes.retain(|shape| classes.contains(shape));
        // DASH and the drafts of SHACL 1.2 have one class that says both.
        for namespace in [DASH, SH] {
            shapes.extend(
                self.instances(self.dictionary.find_iri(&format!("{namespace}ShapeClass"))),
            );
        }
        shapes
    }

    /// Returns the members of a list, or `None` if it is no well-formed list.
    pub fn members(self, mut list: Id) -> Option<Vec<Id>> {
        let mut members = Vec::new();
        let mut seen = IdSet::default();
        while list != NIL {
            let ([first], [rest]) = (&self.objects(list, FIRST)[..], &self.objects(list, REST)[..])
            else {
                return None;
            };
            seen.insert(list).then_some(())?;
            members.push(*first);
            list = *rest;
        }
        Some(members)
    }

    /// Returns the position of the file that describes a node.
    pub fn file_of(self, node: Id) -> usize {
        self.graph.files.iter().position(|(_, graph, _)| !graph.about(node).is_empty()).unwrap_or(0)
    }

    /// Writes an IRI or a literal as the file of a `node` would.
    pub fn show(self, node: Id, id: Id) -> String {
        let (_, _, prefixes) = &self.graph.files[self.file_of(node)];
        if self.dictionary.is_blank(id) {
            "[ … ]".to_owned()
        } else {
            prefixes.show(self.dictionary, id)
        }
    }

    /// Names a node so that it can be found in its file. A blank one is named by the IRI that it stands under.
    pub fn name(self, node: Id) -> String {
        if !self.dictionary.is_blank(node) {
            return self.show(node, node);
        }
        let path = self.values(node, "path").into_iter().find(|&path| self.dictionary.is_iri(path));
        let part = path
            .map_or("a part".to_owned(), |path| format!("the shape for {}", self.show(node, path)));
        match self.graph.all.named_owner(self.dictionary, node) {
            Some(owner) => format!("{part} in {}", self.show(node, owner)),
            None => part,
        }
    }

    /// Makes the error for a `node`. The `predicate` completes a sentence whose subject is that node.
    pub fn refusal(self, node: Id, predicate: &str) -> ReadError {
        let (file, ..) = &self.graph.files[self.file_of(node)];
        ReadError::new(&file.path, format!("{} {predicate}", self.name(node)))
    }

    pub fn wrong_value(self, node: Id, name: &str, value: Id, wanted: &str) -> ReadError {
        self.refusal(
            node,
            &format!("has sh:{name} {}, which must be {wanted}", self.show(node, value)),
        )
    }

    /// Whether a node is an instance of one of the user's own classes, and has nothing that could make it a shape.
    fn is_example_data(self, node: Id) -> bool {
        let types = self.objects(node, TYPE);
        let is_of_a_shape = |triple: Triple| {
            self.dictionary.text(triple.predicate).strip_prefix(SH).is_some_and(is_defined)
        };
        !types.is_empty()
            && !types.iter().any(|&class| self.dictionary.is_in(class, "http://www.w3.org/"))
            && !self.graph.all.graph.about(node).iter().any(is_of_a_shape)
    }

    /// Fails if the graph uses a property of SHACL or a constraint of DASH that would have no effect.
    pub fn refuse_unsupported(self) -> Result<(), ReadError> {
        let of_shapes =
            self.graph.all.graph.descriptions().filter(|&(node, _)| !self.is_example_data(node));
        let statements = of_shapes.flat_map(|(_, about)| about.iter());
        let mut faults = statements.filter_map(|statement| {
            Some((statement, self.advice_if_unsupported(statement.predicate)?))
        });
        let Some((Triple { subject, predicate, .. }, advice)) = faults.next() else {
            return Ok(());
        };
        let property = self.show(subject, predicate);
        let others = faults.filter(|(other, _)| other.predicate != predicate);
        let others =
            BTreeSet::from_iter(others.map(|(other, _)| self.show(other.subject, other.predicate)));
        let others = if others.is_empty() {
            String::new()
        } else {
            format!(" (and nor is {})", some_of(others.into_iter(), 10))
        };
        let cause = format!(
            "uses {property}, which is not supported{others}: it is in neither SHACL Core nor SHACL-SPARQL{advice}"
        );
        let (file, ..) = &self.graph.files[self.file_of(subject)];
        Err(self.refusal(subject, &cause).near(
            &file.text,
            [
                format!("{property} "),
                format!(":{} ", last_segment(self.dictionary.text(predicate))),
            ],
        ))
    }

    /// Returns `None` for a property that is supported, or that has nothing to do with validation.
    fn advice_if_unsupported(self, property: Id) -> Option<String> {
        let iri = self.dictionary.text(property);
        match (iri.strip_prefix(SH), iri.strip_prefix(DASH)) {
            (Some(name), _) if is_defined(name) || is_harmless_slip(name) => None,
            (Some("rule" | "target" | "values"), _) => Some(String::new()),
            (Some(name), _) => Some(
                nearest(name, PROPERTIES.split_whitespace())
                    .first()
                    .map(|meant| format!("; did you mean sh:{meant}?"))
                    .unwrap_or_default(),
            ),
            (_, Some(name)) => (is_among(DASH_CONSTRAINTS, name)
                && self.subjects("path", property).is_empty())
            .then(String::new),
            _ => iri
                .starts_with("https://www.w3.org/ns/shacl#")
                .then(|| format!("; SHACL's namespace is {SH}")),
        }
    }
}

/// Whether a name is a misspelling of a property that only describes a shape, so that no less is checked without it.
fn is_harmless_slip(name: &str) -> bool {
    let is_close = |right: &str| strsim::damerau_levenshtein(right, name) == 1;
    !is_defined(name)
        && ["message", "description", "group", "order", "name"].into_iter().any(is_close)
}

fn is_defined(name: &str) -> bool {
    static DEFINED: LazyLock<FxHashSet<&str>> =
        LazyLock::new(|| PROPERTIES.split_whitespace().collect());
    DEFINED.contains(name)
}

fn is_among(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|known| known == name)
}

/// Returns a note for each file that checks nothing, and for the imports that no file answers. Files that cannot be
/// read get no note, because running them fails.
pub fn notes_on(files: &[ShapesFile]) -> Vec<String> {
    let mut dictionary = Dictionary::default();
    let Ok(shapes) = ShapesGraph::parse(files, &mut dictionary) else { return Vec::new() };
    let statements = shapes.with(&dictionary);
    let implicit = statements.implicit_class_targets();
    let is_a_target = |triple: Triple| {
        dictionary.is_in(triple.predicate, &format!("{SH}target"))
            || triple.predicate == TYPE && implicit.contains(&triple.subject)
    };
    let mut notes = Vec::new();
    for (file, graph, _) in &shapes.files {
        let path = file.path.display();
        let is_used = |triple: Triple| {
            !graph.about(triple.object).is_empty()
                && graph.about(triple.subject).is_empty()
                && dictionary.is_in(triple.predicate, SH)
        };
        let has_a_component = statements
            .id("parameter")
            .is_some_and(|property| graph.iter().any(|triple| triple.predicate == property));
        if !graph.iter().any(is_a_target)
            && !shapes.all.graph.iter().any(is_used)
            && !has_a_component
        {
            notes.push(format!(
                "{path} checks nothing: it has no shape with a target, such as sh:targetClass"
            ));
        }
        let names =
            graph.iter().filter_map(|triple| dictionary.text(triple.predicate).strip_prefix(SH));
        for name in BTreeSet::from_iter(names).into_iter().filter(|name| is_harmless_slip(name)) {
            notes.push(format!(
                "{path} has the property \"sh:{name}\", which is misspelt and is passed over"
            ));
        }
        let imports =
            graph.iter().filter(|triple| triple.predicate == IMPORTS).map(|triple| triple.object);
        let lacking = imports.filter(|&import| {
            shapes.all.graph.about(import).is_empty()
                && !dictionary.is_in(import, SH.trim_end_matches('#'))
        });
        let lacking =
            Vec::from_iter(lacking.map(|import| format!("<{}>", dictionary.text(import))));
        if !lacking.is_empty() {
            let names = some_of(lacking.into_iter(), 3);
            notes.push(format!("{path} imports {names}, which is not fetched; to run its shapes, save it beside that file"));
        }
    }
    notes
}
