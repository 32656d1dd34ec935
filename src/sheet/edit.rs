//! Applies a sheet to the last release, to produce the next one.

use super::columns::Headers;
use super::difference::SheetDifference;
use super::facts::{ListFacts, with_list_statements, with_type_of_scheme};
use super::grid::{Cell, Origin, SheetRow};
use super::layout::{SheetLayout, TableRow};
use super::link_targets::LinkTargets;
use super::links::LinkReader;
use super::lookup::Lookup;
use super::names::Names;
use super::observations::Observations;
use super::place::RowPlace;
use super::rows::RowEditor;
use super::subjects::SubjectReader;
use super::values::ValueReader;
use super::{Sheet, SheetContext};
use crate::model::Inventory;
use crate::rdf::well_known::HAS_PART;
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet, Iri, Triple};
use crate::read::ReadError;
use crate::settings::ListKind;
use crate::text::some_of;
use rustc_hash::FxHashSet;

/// The result of applying a sheet to the last release: the new release's graph, and what the
/// sheet's author should be told about how it was read.
#[derive(Debug, Default)]
pub struct Edited {
    pub graph: Graph,
    /// The rows that were skipped because they hold only a term's name. Each has its place in words and
    /// that name.
    pub skipped: Vec<(String, String)>,
    /// The place and the IRI of each new subject that is no term, because it is outside the
    /// namespace.
    pub outside: Vec<(String, Iri)>,
    /// The place and the text of each cell that should name a term by its label, and names none.
    pub unlinked: Vec<(String, String)>,
    /// The number of values that were removed without a replacement.
    pub cleared: usize,
    pub notes: Vec<String>,
}

/// A sheet's rows, grouped by the subject that they describe.
#[derive(Default)]
struct NamedRows<'a> {
    /// Each subject whose rows hold more than just its name, together with those rows, in the order
    /// of the sheet.
    described: Vec<(Id, Vec<TableRow<'a>>)>,
    /// Every subject that has a row, even one with only its name.
    subjects: IdSet,
    /// The position of each subject in `described`.
    positions: IdMap<usize>,
    /// The rows that hold only a name, each with its subject if that can be read.
    bare: Vec<(TableRow<'a>, Option<Id>)>,
    problems: Vec<(RowPlace<'a>, String)>,
    notes: Vec<String>,
}

impl Sheet {
    /// Applies the sheet to the last release, and returns the resulting release. What a sheet
    /// cannot express is kept from the last release: the statements about the list, about subjects
    /// that are not terms, and about blank nodes.
    pub fn edit(
        &self,
        dictionary: &mut Dictionary,
        context: &SheetContext<'_>,
    ) -> Result<Edited, ReadError> {
        let scope = context.scope;
        let contents = self.contents(scope.settings, context.wording)?;
        let prefixes = &context.prefixes.overridden_by(contents.prefixes);
        let context = &SheetContext { prefixes, ..*context };
        let inventory = &scope.inventory(dictionary, context.last);
        let headers = &mut Headers::new(dictionary, context);
        let layouts = self.layouts(headers, &contents.tables, inventory)?;
        let facts = ListFacts::read(headers, &contents.preambles);

        let mut edited = self.edit_terms(dictionary, context, inventory, &layouts)?;
        let constants = layouts[0].columns.iter().filter(|column| column.constant.is_some());
        let constants = Vec::from_iter(constants.map(|column| column.properties[0]));
        let graph = facts.applied_to(dictionary, scope.list, edited.graph);
        let graph = with_type_of_scheme(scope, &constants, graph);
        edited.graph = with_list_statements(dictionary, scope, graph);

        let mut notes = contents.notes;
        notes.extend(facts.note_on_overridden(scope.list, &edited.graph));
        notes.extend(facts.notes);
        notes.extend(layouts.into_iter().flat_map(|layout| layout.notes));
        notes.append(&mut edited.notes);
        let mut seen = FxHashSet::default();
        notes.retain(|note| seen.insert(note.clone()));
        Ok(Edited { notes, ..edited })
    }

    /// Applies the rows of all the tables to the last release.
    fn edit_terms(
        &self,
        dictionary: &mut Dictionary,
        context: &SheetContext<'_>,
        inventory: &Inventory,
        layouts: &[SheetLayout<'_>],
    ) -> Result<Edited, ReadError> {
        let scope = context.scope;
        let names = Names { settings: scope.settings, prefixes: context.prefixes };
        let reader = SubjectReader::new(dictionary, names, inventory, layouts);
        let mut named = NamedRows::default();
        let mut observations = Observations::default();
        for layout in layouts {
            let rows = named.add(dictionary, layout, &reader, &scope.settings.kind);
            observations.add_appearance(layout, &rows);
        }
        let skipped = named.skipped(layouts.len());
        let NamedRows { described, subjects, problems, mut notes, .. } = named;

        let labelled = described.iter().flat_map(|(subject, rows)| {
            rows.iter().flat_map(move |TableRow { layout, row }| {
                let labels = layout.columns.iter().filter(|column| column.is_label());
                labels.map(move |column| (column.cell(row).text.as_str(), *subject))
            })
        });
        let links = LinkReader {
            targets: LinkTargets { names, inventory, subjects },
            bracketed_labels: labelled.filter(|(label, _)| label.ends_with(')')).collect(),
            lookup: Lookup::new(
                &described,
                context.merge.then_some(context.last),
                context.prefixes,
            ),
            wording: context.wording,
        };
        let values = ValueReader { dictionary, links, observations, unlinked: Vec::new() };
        let mut editor =
            RowEditor { context, values, cleared: 0, problems, inverse: Default::default() };
        editor.read_inverse_columns(&described);
        let mut difference = SheetDifference::default();
        difference.removed.extend(editor.inverse.stale.iter());
        difference.added.extend(editor.inverse.stated.iter());
        for (subject, rows) in &described {
            difference.removed.extend(context.last.about(*subject).iter());
            difference.added.extend(editor.describe(rows, *subject));
        }
        let RowEditor { values, cleared, problems, .. } = editor;
        let ValueReader { dictionary, links, observations, unlinked } = values;
        self.refuse_rows(problems)?;
        notes.extend(observations.into_notes(context.wording));

        let is_new_outsider = |id: Id| {
            id != scope.list && !scope.covers(dictionary, id) && context.last.about(id).is_empty()
        };
        let outside = described.iter().filter(|(subject, _)| is_new_outsider(*subject));
        let outside =
            outside.map(|(subject, rows)| (rows[0].place().to_string(), dictionary.iri(*subject)));
        let in_sheet = &links.targets.subjects;
        if context.merge {
            notes.extend(note_on_missing_rows(dictionary, context, inventory, in_sheet));
        } else {
            difference.leave_out_missing_terms(dictionary, context.last, inventory, in_sheet);
            if scope.settings.kind.borrows() {
                let is_dropped = |triple: &Triple| {
                    triple.predicate == HAS_PART
                        && inventory.is_term(triple.object)
                        && !in_sheet.contains(&triple.object)
                };
                difference.removed.extend(context.last.about(scope.list).iter().filter(is_dropped));
            }
        }
        let graph = difference.applied_to(context.last);
        Ok(Edited { graph, skipped, outside: outside.collect(), unlinked, cleared, notes })
    }
}

impl<'a> NamedRows<'a> {
    /// Adds a table's rows under the subjects in their column of names, and returns those that describe
    /// their subject. This is done before any value is read, so that a cell can refer to a term in a
    /// later row. In a list that borrows, a row with only a name is enough to borrow that term.
    fn add(
        &mut self,
        dictionary: &mut Dictionary,
        layout: &'a SheetLayout<'a>,
        reader: &SubjectReader<'_>,
        list_kind: &ListKind,
    ) -> Vec<&'a SheetRow> {
        let mut describing = Vec::new();
        let columns = || layout.columns.iter().filter(|column| column.constant.is_none());
        let holds_something =
            |cell: &Cell| !cell.text.is_empty() || matches!(cell.origin, Origin::Broken(_));
        for (index, row) in layout.rows.iter().enumerate() {
            let placed = TableRow { layout, row };
            let name = row.cell(layout.names);
            let repeats_header =
                |position| row.cell(position).text == layout.header.cell(position).text;
            if repeats_header(layout.names)
                && columns().all(|column| repeats_header(column.position))
            {
                self.notes
                    .push(format!("{} repeats the header, so it is passed over", placed.place()));
                continue;
            }
            let has_name = holds_something(name);
            let has_values = columns().any(|column| holds_something(column.cell(row)));
            match (has_name, has_values) {
                (false, false) => {}
                (false, true) => {
                    self.problems.push((placed.place(), "it has values but no name".to_owned()))
                }
                // A term whose row holds only its name keeps its statements, and does not count as
                // missing from the sheet.
                (true, false) if !list_kind.borrows() => {
                    let subject = reader.read(dictionary, name).ok();
                    self.bare.push((placed, subject));
                    self.subjects.extend(subject);
                }
                (true, _) => match reader.read_row(dictionary, layout, index) {
                    Ok(subject) => {
                        let position =
                            *self.positions.entry(subject).or_insert(self.described.len());
                        if position == self.described.len() {
                            self.described.push((subject, Vec::new()));
                        }
                        self.described[position].1.push(placed);
                        self.subjects.insert(subject);
                        describing.push(row);
                    }
                    Err(cause) => self.problems.push((placed.place(), cause)),
                },
            }
        }
        describing
    }

    /// Returns the place and the name of each row that holds only a name, and is worth a warning. With
    /// several `tables`, one often lists all the terms of another by a formula, which gives 0 for an
    /// empty cell.
    fn skipped(&self, tables: usize) -> Vec<(String, String)> {
        let is_listing = |(row, subject): &&(TableRow<'_>, Option<Id>)| {
            tables > 1
                && (row.name() == "0" || subject.is_some_and(|id| self.positions.contains_key(&id)))
        };
        let rows = self.bare.iter().filter(|bare| !is_listing(bare));
        rows.map(|(row, _)| (row.place().to_string(), row.name().to_owned())).collect()
    }
}

/// Returns a note if a sheet that is to be merged has a row for most of the terms in use, but not for all.
/// It is then likely a whole table from which someone has deleted rows, and expects that to count.
fn note_on_missing_rows(
    dictionary: &Dictionary,
    context: &SheetContext<'_>,
    inventory: &Inventory,
    in_sheet: &IdSet,
) -> Option<String> {
    let scope = context.scope;
    let is_in_use = |&term: &Id| !scope.is_deprecated(dictionary, context.last.about(term));
    let (listed, mut missing): (Vec<Id>, Vec<Id>) =
        inventory.terms.iter().copied().filter(is_in_use).partition(|term| in_sheet.contains(term));
    if missing.is_empty() || missing.len() > listed.len() {
        return None;
    }
    dictionary.sort(&mut missing);
    let name = |&term: &Id| {
        let iri = dictionary.text(term);
        scope.settings.namespace.name_of(iri).unwrap_or(iri).to_owned()
    };
    Some(format!(
        "the sheet has no row for {}; deleting a row changes nothing in a file that lists only changes, so to retire a term, deprecate it",
        some_of(missing.iter().map(name), 5)
    ))
}
