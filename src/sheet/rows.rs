//! Turns the rows that name one subject into the statements about it.

use super::cell_text::CellText;
use super::former::Corrections;
use super::kinds::ValueKind;
use super::layout::TableRow;
use super::literals::is_blank_text;
use super::observations::Observation;
use super::place::RowPlace;
use super::values::{self, Expected, Parts, PlacedCell, ValueReader};
use super::{SheetContext, languages, marks};
use crate::rdf::well_known::{CONCEPT, HAS_PART, IS_DEFINED_BY, IS_PART_OF, TYPE};
use crate::rdf::{Description, Graph, Id, Triple};

/// The ends of the W3C's types that a `skos:Concept` cannot have, or that make it something else.
const OTHER_KINDS: [&str; 4] = ["Collection", "ConceptScheme", "Property", "Ontology"];

/// Turns a sheet's rows into statements, and merges them with those of the last release.
pub struct RowEditor<'a> {
    pub context: &'a SheetContext<'a>,
    pub values: ValueReader<'a>,
    /// The number of values of the last release that the sheet removes without giving a
    /// replacement.
    pub cleared: usize,
    /// The place and the cause of each cell or row that cannot be read.
    pub problems: Vec<(RowPlace<'a>, String)>,
    pub inverse: InverseLinks,
}

/// What the columns such as `^skos:member` say about other subjects than their row's.
#[derive(Default)]
pub struct InverseLinks {
    /// The statements that the cells give.
    pub stated: Graph,
    /// The statements of the last release that such a cell would give, if it still had them.
    pub stale: Graph,
}

/// One property of a subject in one language or type, with the cells that give its values.
struct CellGroup<'a> {
    property: Id,
    kind: ValueKind,
    cells: Vec<PlacedCell<'a>>,
}

impl CellGroup<'_> {
    fn is_empty(&self) -> bool {
        self.cells.iter().all(|placed| placed.is_empty())
    }

    /// Returns whether these cells replace the property's values in the last release. They do not
    /// if they all come from `[constants]` in the settings, because a constant only adds its value.
    fn replaces_stored_values(&self) -> bool {
        self.cells.iter().any(|placed| placed.column.constant.is_none())
    }
}

impl<'a> RowEditor<'a> {
    /// Returns all the statements that a subject has once its rows are applied.
    pub fn describe(&mut self, rows: &[TableRow<'a>], subject: Id) -> Vec<Triple> {
        let stored = self.context.last.about(subject);
        let list = self.context.scope.list;
        let is_term = self.context.scope.covers(self.values.dictionary, subject);
        // A term is linked to its list with `rdfs:isDefinedBy`, or with `dcterms:isPartOf` if the
        // list only borrows it.
        let link_to_list =
            if self.context.scope.settings.kind.borrows() { IS_PART_OF } else { IS_DEFINED_BY };
        let is_merged = self.is_merged(subject);
        let mut cells = Vec::new();
        for &row in rows {
            let columns = row.layout.columns.iter().filter(|column| !column.is_inverse);
            let applying =
                columns.filter(|column| is_term || column.constant.is_none() || column.is_implied);
            cells.extend(applying.map(|column| PlacedCell::new(row, column)));
        }
        self.drop_unfitting_type(&mut cells, subject);
        let groups = self.groups(&cells, subject);
        let mut statements = Vec::new();
        let mut replaced = Vec::new();
        for group in &groups {
            let old: Vec<Id> = stored
                .objects(group.property)
                .filter(|&id| self.stands_for(group, &groups, id))
                .collect();
            let of_other_types = self.recognisable(group, &old, stored);
            let mut new = self.values_of(subject, group, &old, &of_other_types);
            new.extend(self.inverse.stated.about(subject).objects(group.property));
            // A new term is linked to its list automatically, for example by `rdfs:isDefinedBy`,
            // even if its cell for that property is empty. So an empty cell must not remove that
            // link from an existing term either.
            if group.property == link_to_list && group.is_empty() {
                new.extend(old.iter().filter(|&&value| value == list));
            }
            if is_merged && new.iter().any(|value| !old.contains(value)) {
                self.observe_other_property(group, &groups, stored);
            }
            let triple = |&value: &Id| Triple::new(subject, group.property, value);
            if group.replaces_stored_values() {
                self.cleared += old.len().saturating_sub(new.len());
                replaced.extend(old.iter().map(triple));
            }
            statements.extend(new.iter().map(triple));
        }
        replaced.extend(&statements);
        replaced.sort_unstable();
        for triple in stored.iter().filter(|triple| replaced.binary_search(triple).is_err()) {
            let is_implied = (triple.predicate, triple.object) == (link_to_list, list);
            let fits_no_cell = self.values.dictionary.is_blank(triple.object)
                || is_blank_text(self.values.dictionary, triple.object);
            let is_kept = is_merged && !self.inverse.stale.contains(triple);
            if is_kept || is_implied || fits_no_cell || self.inverse.stated.contains(triple) {
                statements.push(triple)
            } else {
                self.cleared += 1
            }
        }
        let is_linked = statements.iter().any(|triple| triple.predicate == link_to_list);
        // A borrowed term that no statement mentions would drop out of the release. Such a term is
        // given a link to the list, even if it is not new.
        let is_named_nowhere = link_to_list == IS_PART_OF
            && statements.is_empty()
            && !self.context.last.about(list).has(HAS_PART, subject);
        if is_term
            && !is_linked
            && (is_named_nowhere || !self.values.links.targets.inventory.is_term(subject))
        {
            statements.push(Triple::new(subject, link_to_list, list));
        }
        statements
    }

    /// Returns whether a subject keeps its stored statements for the properties that have no column
    /// in the sheet. In a merge, every subject keeps them. Otherwise only subjects that are not
    /// terms do.
    fn is_merged(&self, subject: Id) -> bool {
        self.context.merge || !self.context.scope.covers(self.values.dictionary, subject)
    }

    /// Records an observation for the sheet's author if a new label or definition leaves an older
    /// one in place under another property. For example, the column `label` gives a concept a
    /// `skos:prefLabel`, and does not replace its `rdfs:label`.
    fn observe_other_property(
        &mut self,
        group: &CellGroup<'_>,
        groups: &[CellGroup<'_>],
        stored: Description<'_>,
    ) {
        for placed in &group.cells {
            let others = placed
                .column
                .properties
                .into_iter()
                .filter(|&other| groups.iter().all(|group| group.property != other));
            if others
                .flat_map(|other| stored.objects(other))
                .any(|id| ValueKind::of(self.values.dictionary, id).as_ref() == Some(&group.kind))
            {
                self.values.observations.add(Observation::OtherPropertyKept, placed.in_words());
            }
        }
    }

    /// Returns whether the cells in `group` replace `value`, an old value of their property in the
    /// last release. That depends on the language or type of `value`. `groups` has all the
    /// subject's cells, grouped by property and by language or type.
    fn stands_for(&self, group: &CellGroup<'_>, groups: &[CellGroup<'_>], value: Id) -> bool {
        let Some(kind) = ValueKind::of(self.values.dictionary, value) else { return false };
        if kind == group.kind {
            return true;
        }
        let has_own_group = groups.iter().any(|other| {
            other.property == group.property && other.kind == kind && other.replaces_stored_values()
        });
        // If a column states no type, an empty cell in it removes all the property's IRIs and typed
        // literals, whatever their type. The reason is that such a column's type is inferred from
        // the last release, so it can change with each release. If only values of the inferred type
        // were removed, publishing the same sheet a second time could remove further values.
        let clears_any_type = group.is_empty() && !matches!(kind, ValueKind::Text(_));
        let mut columns = group.cells.iter().map(|placed| &placed.column.holds);
        !has_own_group
            && columns
                .any(|holds| holds.also.contains(&kind) || clears_any_type && !holds.is_explicit)
    }

    /// Returns further values of the last release that the cells in `group` may match, besides the
    /// `old` values of the column's own type. They are the subject's other IRIs and typed literals
    /// for the same property. If a cell has the text of one of them, that value is kept with its
    /// type.
    ///
    /// The result is empty if the columns state their type. A type that is not stated is inferred,
    /// and can change from one release to the next. Without this rule, publishing the same sheet
    /// again could give a value another type.
    fn recognisable(&self, group: &CellGroup<'_>, old: &[Id], stored: Description<'_>) -> Vec<Id> {
        let states_no_type = group.cells.iter().any(|placed| !placed.column.holds.is_explicit);
        let has_other_type = |id: &Id| {
            matches!(
                ValueKind::of(self.values.dictionary, *id),
                Some(ValueKind::Iri | ValueKind::Typed(_))
            ) && !old.contains(id)
        };
        stored.objects(group.property).filter(|id| states_no_type && has_other_type(id)).collect()
    }

    /// Groups a subject's cells by the property and the kind of value that they give.
    fn groups(&mut self, cells: &[PlacedCell<'a>], subject: Id) -> Vec<CellGroup<'a>> {
        let stored = self.context.last.about(subject);
        let is_concept = self.types(cells, subject).contains(&CONCEPT);
        let mut groups: Vec<CellGroup<'a>> = Vec::new();
        let mut add = |property: Id, kind: ValueKind, placed: PlacedCell<'a>| match groups
            .iter_mut()
            .find(|group| group.property == property && group.kind == kind)
        {
            Some(group) => group.cells.push(placed),
            None => groups.push(CellGroup { property, kind, cells: vec![placed] }),
        };
        for &placed in cells {
            let property = placed.column.properties[usize::from(is_concept)];
            let mut kinds =
                Vec::from_iter(self.languages_in_row(placed).into_iter().map(ValueKind::Text));
            if kinds.is_empty() {
                kinds.push(self.kind_for(placed, property, stored));
            }
            let (parts, marked_kinds) = self.marks_in(placed);
            for kind in kinds {
                add(property, kind, PlacedCell { parts, ..placed });
            }
            for kind in marked_kinds {
                add(property, kind, PlacedCell { parts: Parts::Marked, ..placed });
            }
        }
        groups
    }

    /// Returns which of a cell's values are of its column's kind, and the kinds that the others state.
    fn marks_in(&self, placed: PlacedCell<'_>) -> (Parts, Vec<ValueKind>) {
        let reads_marks = Corrections::under(self.context.scope.settings).reads_marked_values();
        if !reads_marks || !placed.cell.text.contains(['@', '^']) {
            return (Parts::All, Vec::new());
        }
        let text = CellText::of(placed.cell).text;
        let parts = values::split(&text, &placed.column.separators);
        let read = |part: &&str| {
            Some(marks::read(part, &placed.column.holds.kind, self.context.prefixes)?.kind)
        };
        let mut kinds = Vec::from_iter(parts.iter().filter_map(read));
        let own = match kinds.len() {
            0 => Parts::All,
            marked if marked == parts.len() => Parts::Nothing,
            _ => Parts::Unmarked,
        };
        kinds.sort();
        kinds.dedup();
        (own, kinds)
    }

    /// Removes a constant that would make a concept of a collection, a scheme or a property.
    fn drop_unfitting_type(&mut self, cells: &mut Vec<PlacedCell<'a>>, subject: Id) {
        let makes_concept = |placed: &PlacedCell<'_>| {
            placed.column.constant.is_some()
                && placed.column.properties[0] == TYPE
                && placed.cell.text.ends_with("Concept")
        };
        let knows_collections =
            Corrections::under(self.context.scope.settings).knows_collections_and_schemes();
        if !knows_collections || !cells.iter().any(makes_concept) {
            return;
        }
        let types = self.types(cells, subject);
        let is_other_kind = |&class: &Id| {
            let iri = self.values.dictionary.text(class);
            iri.starts_with("http://www.w3.org/")
                && OTHER_KINDS.iter().any(|end| iri.ends_with(end))
        };
        if types.iter().any(is_other_kind) {
            cells.retain(|placed| !makes_concept(placed));
        }
    }

    /// Returns the types that the subject will have once its cells are applied. They decide, for example,
    /// whether a `label` column gives `skos:prefLabel` or `rdfs:label`.
    fn types(&mut self, cells: &[PlacedCell<'a>], subject: Id) -> Vec<Id> {
        let gives_types = |placed: &&PlacedCell<'_>| {
            placed.column.properties[0] == TYPE && placed.column.holds.kind == ValueKind::Iri
        };
        let mut types = Vec::new();
        if self.is_merged(subject)
            && cells.iter().filter(gives_types).all(|placed| placed.column.constant.is_some())
        {
            types.extend(self.context.last.about(subject).objects(TYPE));
        }
        let expected = Expected {
            subject,
            property: TYPE,
            kind: &ValueKind::Iri,
            stored: &[CONCEPT],
            others: &[],
        };
        let observations = std::mem::take(&mut self.values.observations);
        for &placed in cells.iter().filter(gives_types) {
            // These cells are read again with the rest of the row, which reports their faults and notes.
            types.extend(self.values.read(placed, expected).unwrap_or_default());
        }
        self.values.observations = observations;
        types
    }

    /// Returns the languages that a language column gives to a cell. Several, as in `en, fr`, say that
    /// the text is the same in each.
    fn languages_in_row(&mut self, placed: PlacedCell<'a>) -> Vec<String> {
        let TableRow { layout, row } = placed.row;
        let Some(position) = placed.column.language_column else { return Vec::new() };
        let shortens = Corrections::under(self.context.scope.settings).shortens_language_codes();
        let read = |code: &str| {
            let short = languages::shortened(code).filter(|_| shortens);
            short.map_or_else(|| languages::of_cell(code), Ok)
        };
        let codes =
            row.cell(position).text.split(',').map(str::trim).filter(|code| !code.is_empty());
        codes.map(read).collect::<Result<_, _>>().unwrap_or_else(|cause| {
            let header = &layout.header.cell(position).text;
            self.problems.push((placed.row.place(), format!("column {header:?}: {cause}")));
            Vec::new()
        })
    }

    /// Returns the language or type in which a column's cells are read for one subject, whose
    /// statements in the last release are `stored`. That is normally the column's own language or
    /// type. If the column does not state one, its cells are read as plain strings when three
    /// things hold: the subject has plain strings for the property, it has no value in the column's
    /// language or type, and no other column gives plain strings for the property.
    fn kind_for(&self, placed: PlacedCell<'_>, property: Id, stored: Description<'_>) -> ValueKind {
        let column = placed.column;
        let kind = &column.holds.kind;
        let string = ValueKind::string();
        let has = |kind: &ValueKind| {
            stored
                .objects(property)
                .any(|id| ValueKind::of(self.values.dictionary, id).as_ref() == Some(kind))
        };
        let has_own_column = || {
            placed
                .row
                .layout
                .columns
                .iter()
                .any(|other| other.properties.contains(&property) && other.holds.kind == string)
        };
        let is_untagged = !column.holds.is_explicit
            && *kind != ValueKind::Iri
            && has(&string)
            && !has(kind)
            && !has_own_column();
        if is_untagged { string } else { kind.clone() }
    }

    /// Reads the values in a subject's cells for one property and one language or type. `old` has
    /// the stored values that the cells replace. `others` has [stored values of other
    /// types](Self::recognisable), which are kept if a cell's text matches them.
    fn values_of(
        &mut self,
        subject: Id,
        group: &CellGroup<'a>,
        old: &[Id],
        others: &[Id],
    ) -> Vec<Id> {
        let expected =
            Expected { subject, property: group.property, kind: &group.kind, stored: old, others };
        let mut read = Vec::new();
        for &placed in &group.cells {
            match self.values.read(placed, expected) {
                Ok(values) => read.push((placed, values)),
                Err(cause) => self.refuse(placed, &cause),
            }
        }
        // A stored value that is only white space is kept. It is exported as an empty cell, so an
        // empty cell does not show that the author removed it.
        let mut values: Vec<Id> =
            old.iter().copied().filter(|&id| is_blank_text(self.values.dictionary, id)).collect();
        values.extend(read.iter().flat_map(|(_, values)| values));
        values.sort_unstable();
        values.dedup();
        self.refuse_conversions(&read, old, &values);
        self.refuse_contradictions(group.property, &read);
        values
    }

    pub fn refuse(&mut self, placed: PlacedCell<'a>, cause: &str) {
        let header = &placed.column.header;
        self.problems.push(match placed.column.constant {
            Some(_) => (
                placed.row.layout.table.header_place(),
                format!("setting `constants.{header}`: {cause}"),
            ),
            None => (placed.row.place(), format!("column {header:?}: {cause}")),
        });
    }
}
