//! Applies a sheet to the last release, to produce the next one.

use super::grid::{Cell, Origin, SheetRow};
use super::kinds::ValueKind;
use super::layout::SheetLayout;
use super::links::LinkReader;
use super::names::Names;
use super::observations::Observations;
use super::rows::RowEditor;
use super::subjects::SubjectReader;
use super::values::ValueReader;
use super::{Sheet, literals};
use crate::hint::{Hint, HintWording};
use crate::model::{Contents, Inventory, Scope};
use crate::rdf::well_known::{DESCRIPTION, HAS_PART, TITLE};
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet, Iri, Prefixes, Triple};
use crate::read::ReadError;

/// The vocabulary that a sheet is read against: its scope, its last release and its prefixes.
pub struct SheetContext<'a> {
    pub scope: &'a Scope<'a>,
    pub last: &'a Graph,
    pub prefixes: &'a Prefixes,
    /// Whether the sheet lists only the terms and the columns that change.
    pub merge: bool,
    /// How advice about the settings is worded.
    pub wording: HintWording,
}

impl<'a> SheetContext<'a> {
    /// Makes the context of a sheet that lists every term. Its advice is worded for any reader.
    pub fn new(scope: &'a Scope<'a>, last: &'a Graph, prefixes: &'a Prefixes) -> Self {
        Self { scope, last, prefixes, merge: false, wording: Hint::in_general }
    }
}

/// The release that a sheet stands for, with what its author should be told about the reading.
#[derive(Debug, Default)]
pub struct Edited {
    pub graph: Graph,
    /// The row number and the name of each row that holds only a name.
    pub skipped: Vec<(usize, String)>,
    /// The row number and the IRI of each new subject that is no term, because it is outside the
    /// namespace.
    pub outside: Vec<(usize, Iri)>,
    /// The number of values that were removed without a replacement.
    pub cleared: usize,
    pub notes: Vec<String>,
}

/// A sheet's rows, sorted by the subject that they name.
#[derive(Default)]
struct NamedRows<'a> {
    /// Each subject that has values, with its rows, in the order of the sheet.
    described: Vec<(Id, Vec<&'a SheetRow>)>,
    /// Every subject that has a row, even one with only its name.
    subjects: IdSet,
    problems: Vec<(usize, String)>,
}

impl Sheet {
    /// Returns the release that the sheet stands for. What a sheet cannot express is kept from the
    /// last release: the list's statements, other subjects, and blank nodes.
    pub fn edit(
        &self,
        dictionary: &mut Dictionary,
        context: &SheetContext<'_>,
    ) -> Result<Edited, ReadError> {
        let scope = context.scope;
        let edition = context.scope.settings.edition;
        let inventory = &scope.inventory(dictionary, context.last);
        let layout = &self.layout(dictionary, context, inventory)?;
        let names = Names { settings: scope.settings, prefixes: context.prefixes };
        let mut edited = Edited { notes: layout.notes.clone(), ..Edited::default() };
        let reader = SubjectReader::new(dictionary, names, inventory, layout);
        let NamedRows { described, subjects, problems } =
            NamedRows::of(dictionary, layout, &reader, scope.settings.kind.borrows(), &mut edited);

        let mut observations = Observations::default();
        if edition.corrects_misreads() {
            let rows: Vec<&SheetRow> =
                described.iter().flat_map(|(_, rows)| rows).copied().collect();
            observations.add_appearance(layout, &rows);
        }
        let labelled = described.iter().flat_map(|(subject, rows)| {
            let labels = layout.columns.iter().filter(|column| column.is_label());
            labels.flat_map(move |column| {
                rows.iter().map(move |row| (column.cell(row).text.as_str(), *subject))
            })
        });
        let bracketed_labels = labelled.filter(|(label, _)| label.ends_with(')')).collect();
        let links =
            LinkReader { names, inventory, subjects, bracketed_labels, wording: context.wording };
        let values = ValueReader { dictionary, links, edition, observations };
        let mut editor = RowEditor { context, layout, values, cleared: 0, problems };
        let mut removed = Vec::new();
        let mut added = Vec::new();
        for (subject, rows) in &described {
            removed.extend(context.last.about(*subject).iter());
            added.extend(editor.describe(rows, *subject));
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
            leave_out(
                dictionary,
                context.last,
                inventory,
                &links.subjects,
                [&mut removed, &mut added],
            );
            let is_dropped = |triple: &Triple| {
                triple.predicate == HAS_PART
                    && inventory.is_term(triple.object)
                    && !links.subjects.contains(&triple.object)
            };
            removed.extend(
                context
                    .last
                    .about(scope.list)
                    .iter()
                    .filter(|triple| scope.settings.kind.borrows() && is_dropped(triple)),
            );
        }
        let graph = context.last.minus(&removed.into()).union(&added.into());
        Ok(Edited { graph: with_list_statements(dictionary, scope, graph), cleared, ..edited })
    }
}

impl<'a> NamedRows<'a> {
    /// Reads every row's name. This comes before any value is read, so that a cell can refer to a
    /// term in a later row. In a list that `borrows`, a name alone is enough to borrow the term.
    fn of(
        dictionary: &mut Dictionary,
        layout: &'a SheetLayout<'_>,
        reader: &SubjectReader<'_>,
        borrows: bool,
        edited: &mut Edited,
    ) -> Self {
        let mut named = Self::default();
        let mut positions = IdMap::default();
        let columns = || layout.columns.iter().filter(|column| column.constant.is_none());
        let holds_something =
            |cell: &Cell| !cell.text.is_empty() || matches!(cell.origin, Origin::Broken(_));
        for (index, row) in layout.rows.iter().enumerate() {
            let starts_block = index == 0 || layout.rows[index - 1].texts().next().is_none();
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
            match (holds_something(name), columns().any(|column| holds_something(column.cell(row))))
            {
                (false, false) => {}
                (false, true) => {
                    named.problems.push((row.number, "it has values but no name".to_owned()))
                }
                // The term stays as it is, and does not count as left out.
                (true, false) if !borrows => {
                    edited.skipped.push((row.number, name.text.clone()));
                    named.subjects.extend(reader.read(dictionary, name).ok());
                }
                (true, _) => match reader.read_row(dictionary, layout, row, starts_block) {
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

/// Removes the terms that a whole sheet has no row for, with their blank nodes.
fn leave_out(
    dictionary: &Dictionary,
    last: &Graph,
    inventory: &Inventory,
    in_sheet: &IdSet,
    [removed, added]: [&mut Vec<Triple>; 2],
) {
    let contents = Contents::of(dictionary, last);
    for (subject, _) in last.descriptions().filter(|&(id, _)| dictionary.is_iri(id)) {
        let description = contents.description(dictionary, subject);
        if inventory.is_term(subject) && !in_sheet.contains(&subject) {
            removed.extend(description.iter());
        } else {
            // A blank node must stay if a remaining term shares it with a removed term.
            added.extend(description.iter().filter(|triple| dictionary.is_blank(triple.subject)));
        }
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
