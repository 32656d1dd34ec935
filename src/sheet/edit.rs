//! Applies a sheet to the last release, to produce the next one.

use super::difference::SheetDifference;
use super::grid::{Cell, Origin, SheetRow};
use super::kinds::ValueKind;
use super::layout::SheetLayout;
use super::link_targets::LinkTargets;
use super::links::LinkReader;
use super::names::Names;
use super::observations::Observations;
use super::rows::RowEditor;
use super::subjects::SubjectReader;
use super::values::ValueReader;
use super::{Sheet, SheetContext, literals};
use crate::model::Scope;
use crate::rdf::well_known::{DESCRIPTION, HAS_PART, TITLE};
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet, Iri, Triple};
use crate::read::ReadError;
use crate::settings::ListKind;

/// The result of applying a sheet to the last release: the new release's graph, and what the
/// sheet's author should be told about how it was read.
#[derive(Debug, Default)]
pub struct Edited {
    pub graph: Graph,
    /// The rows that were skipped because they hold only a term's name. Each has its row number and
    /// that name.
    pub skipped: Vec<(usize, String)>,
    /// The row number and the IRI of each new subject that is no term, because it is outside the
    /// namespace.
    pub outside: Vec<(usize, Iri)>,
    /// The number of values that were removed without a replacement.
    pub cleared: usize,
    pub notes: Vec<String>,
}

/// A sheet's rows, grouped by the subject that they describe.
#[derive(Default)]
struct NamedRows<'a> {
    /// Each subject whose rows hold more than just its name, together with those rows, in the order
    /// of the sheet.
    described: Vec<(Id, Vec<&'a SheetRow>)>,
    /// Every subject that has a row, even one with only its name.
    subjects: IdSet,
    problems: Vec<(usize, String)>,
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
        let inventory = &scope.inventory(dictionary, context.last);
        let layout = &self.layout(dictionary, context, inventory)?;
        let names = Names { settings: scope.settings, prefixes: context.prefixes };
        let mut edited = Edited { notes: layout.notes.clone(), ..Edited::default() };
        let reader = SubjectReader::new(dictionary, names, inventory, layout);
        let NamedRows { described, subjects, problems } =
            NamedRows::of(dictionary, layout, &reader, &scope.settings.kind, &mut edited);

        let mut observations = Observations::default();
        let rows: Vec<&SheetRow> = described.iter().flat_map(|(_, rows)| rows).copied().collect();
        observations.add_appearance(layout, &rows);
        let labelled = described.iter().flat_map(|(subject, rows)| {
            let labels = layout.columns.iter().filter(|column| column.is_label());
            labels.flat_map(move |column| {
                rows.iter().map(move |row| (column.cell(row).text.as_str(), *subject))
            })
        });
        let bracketed_labels = labelled.filter(|(label, _)| label.ends_with(')')).collect();
        let targets = LinkTargets { names, inventory, subjects };
        let links = LinkReader { targets, bracketed_labels, wording: context.wording };
        let values = ValueReader { dictionary, links, observations };
        let mut editor = RowEditor { context, layout, values, cleared: 0, problems };
        let mut difference = SheetDifference::default();
        for (subject, rows) in &described {
            difference.removed.extend(context.last.about(*subject).iter());
            difference.added.extend(editor.describe(rows, *subject));
        }
        let RowEditor {
            values: ValueReader { dictionary, links, observations, .. },
            cleared,
            problems,
            ..
        } = editor;
        self.refuse_rows(problems)?;
        edited.notes.extend(observations.into_notes(context.wording));

        let is_new_outsider = |id: Id| {
            id != scope.list && !scope.covers(dictionary, id) && context.last.about(id).is_empty()
        };
        let outside = described.iter().filter(|(subject, _)| is_new_outsider(*subject));
        edited.outside =
            outside.map(|(subject, rows)| (rows[0].number, dictionary.iri(*subject))).collect();
        if !context.merge {
            let in_sheet = &links.targets.subjects;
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
        Ok(Edited { graph: with_list_statements(dictionary, scope, graph), cleared, ..edited })
    }
}

impl<'a> NamedRows<'a> {
    /// Groups a sheet's rows by the subject in their column of names. This is done before any value
    /// is read, so that a cell can refer to a term in a later row. In a list that borrows, a row
    /// with only a name is enough to borrow that term.
    fn of(
        dictionary: &mut Dictionary,
        layout: &'a SheetLayout<'_>,
        reader: &SubjectReader<'_>,
        list_kind: &ListKind,
        edited: &mut Edited,
    ) -> Self {
        let mut named = Self::default();
        let mut positions = IdMap::default();
        let columns = || layout.columns.iter().filter(|column| column.constant.is_none());
        let holds_something =
            |cell: &Cell| !cell.text.is_empty() || matches!(cell.origin, Origin::Broken(_));
        for (index, row) in layout.rows.iter().enumerate() {
            let name = row.cell(layout.names);
            let repeats_header =
                |position| row.cell(position).text == layout.header.cell(position).text;
            if repeats_header(layout.names)
                && columns().all(|column| repeats_header(column.position))
            {
                edited
                    .notes
                    .push(format!("row {} repeats the header, so it is passed over", row.number));
                continue;
            }
            let has_name = holds_something(name);
            let has_values = columns().any(|column| holds_something(column.cell(row)));
            match (has_name, has_values) {
                (false, false) => {}
                (false, true) => {
                    named.problems.push((row.number, "it has values but no name".to_owned()))
                }
                // A term whose row holds only its name keeps its statements, and does not count as
                // missing from the sheet.
                (true, false) if !list_kind.borrows() => {
                    edited.skipped.push((row.number, name.text.clone()));
                    named.subjects.extend(reader.read(dictionary, name).ok());
                }
                (true, _) => match reader.read_row(dictionary, layout, index) {
                    Ok(subject) => {
                        let position = *positions.entry(subject).or_insert(named.described.len());
                        if position == named.described.len() {
                            named.described.push((subject, Vec::new()));
                        }
                        named.described[position].1.push(row);
                        named.subjects.insert(subject);
                    }
                    Err(cause) => named.problems.push((row.number, cause)),
                },
            }
        }
        named
    }
}

/// Gives the list the title, description and licence that the settings state. Each replaces the
/// list's earlier value, but not its translations.
pub fn with_list_statements(dictionary: &mut Dictionary, scope: &Scope<'_>, graph: Graph) -> Graph {
    let settings = scope.settings;
    let license = dictionary.intern_iri(&super::properties::expand("dcterms:license"));
    let text = ValueKind::Text(settings.language.clone());
    let mut removed = Vec::new();
    let mut added = Vec::new();
    for (property, stated) in [
        (TITLE, &settings.sheet.title),
        (DESCRIPTION, &settings.sheet.description),
        (license, &settings.sheet.license),
    ] {
        let Some(stated) = stated else { continue };
        let value = match stated.parse::<Iri>() {
            Ok(iri) if property == license && stated.contains("://") => dictionary.intern_iri(&iri),
            _ => literals::intern(dictionary, &text, stated),
        };
        let is_translation = |id: Id| {
            ValueKind::of(dictionary, id)
                .is_none_or(|kind| matches!(kind, ValueKind::Text(_)) && kind != text)
        };
        let old = graph.about(scope.list).objects(property).filter(|&id| !is_translation(id));
        removed.extend(old.map(|id| Triple::new(scope.list, property, id)));
        added.push(Triple::new(scope.list, property, value));
    }
    if added.is_empty() { graph } else { graph.minus(&removed.into()).union(&added.into()) }
}
