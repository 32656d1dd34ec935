//! The fields of a term's form.

use super::TermEditor;
use super::habits::{ValueHabit, name_after};
use super::values::{TermValue, digest_of_box};
use crate::error::Result;
use crate::model::labels::TextKind;
use crate::model::{Contents, Role};
use crate::rdf::well_known::*;
use crate::rdf::{Id, Triple, headings};
use crate::sheet;
use crate::sorting::SharedSort;
use oxigraph::model::vocab::xsd;

const PARENTS: [Id; 3] = [BROADER, SUB_CLASS_OF, SUB_PROPERTY_OF];
const SUCCESSORS: [Id; 5] = [
    IS_REPLACED_BY,
    OBO_REPLACED_BY,
    SUPERSEDED_BY_HTTPS,
    SUPERSEDED_BY_HTTP,
    OBO_IN_OWL_REPLACED_BY,
];

/// The properties that a term's form suggests in its "another property" box, besides those that the
/// vocabulary already uses.
const OFFERED: &str = "skos:altLabel skos:hiddenLabel skos:notation skos:scopeNote skos:example skos:historyNote \
    skos:editorialNote skos:related skos:exactMatch skos:closeMatch skos:broadMatch skos:narrowMatch \
    rdfs:seeAlso rdf:type dcterms:source dcterms:description";

/// A term as its form shows it.
#[derive(Default)]
pub struct TermForm {
    /// The term's name. For a new term it is a suggestion, and may be empty.
    pub name: String,
    pub label: String,
    pub is_deprecated: bool,
    /// Whether the newest release has the term. Such a term can be deprecated, but not removed.
    pub is_released: bool,
    pub fields: Vec<FormField>,
    /// The properties that the form suggests for adding to the term, each written as its heading
    /// followed by its CURIE in brackets.
    pub other_properties: Vec<String>,
    /// The terms that the proposal adds, each as the text that links to it. A search does not find them.
    pub proposed_terms: Vec<String>,
    pub name_problem: Option<String>,
    pub name_remarks: Vec<Remark>,
    pub other_problem: Option<String>,
    /// The findings that do not belong beside any particular field.
    pub remarks: Vec<Remark>,
}

/// What a field of a term's form is for. The fields are shown in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    Label,
    Definition,
    Synonym,
    Parent,
    Other,
    /// The day on or after which the term will be deprecated.
    Announcement,
    Successor,
}

/// The part of a form that shows the values of one property.
pub struct FormField {
    pub property: String,
    pub curie: String,
    pub heading: String,
    pub purpose: Purpose,
    pub rows: Vec<FormRow>,
    /// An empty row, for a new value.
    pub blank: FormRow,
    /// How many of the property's values the form cannot show in a text box, such as OWL
    /// expressions.
    pub unshown: usize,
    pub remarks: Vec<Remark>,
}

/// One box of a form, which holds one value.
#[derive(Clone, Default)]
pub struct FormRow {
    /// Identifies this row when the form is sent back. It is two hashes with a full stop between
    /// them. The first identifies the value. The second covers the text and the language that the
    /// form showed, so that saving can tell whether they were edited. This is empty for a new
    /// value.
    pub id: String,
    pub text: String,
    pub language: String,
    /// If this box is for a link, the IRI of the link's target, which is empty until a target has
    /// been chosen. This is `None` for any other box.
    pub link: Option<String>,
    pub takes_language: bool,
    pub is_long: bool,
    /// Whether an axiom says something about the value, such as its source.
    pub is_annotated: bool,
    pub problem: Option<String>,
    /// If the typed text matches no single term, these are the terms that may have been meant.
    pub candidates: Vec<String>,
}

/// A rule's finding, worded for the person who is filling in a term's form.
pub struct Remark {
    pub is_error: bool,
    pub text: String,
}

impl TermEditor<'_> {
    /// Makes the form for a term, or for a new term if none is given.
    pub(super) fn form(&mut self, term: Option<Id>) -> Result<TermForm> {
        let (values, unshown) = term.map(|term| self.values(term)).unwrap_or_default();
        let own = Vec::from_iter(
            values.iter().map(|value| value.statement.predicate).chain(unshown.iter().copied()),
        );
        let mut form = TermForm {
            other_properties: self.other_properties()?,
            proposed_terms: self.proposed_terms()?,
            ..TermForm::default()
        };
        for (purpose, property) in self.usual_properties(term, &own) {
            let field = self.field(&mut form, property)?;
            field.purpose = purpose;
            // The definition's property may be `rdfs:comment`, whose usual heading is "Comment". A
            // spreadsheet of terms calls that column the definition, so the form does too.
            if purpose == Purpose::Definition {
                field.heading = "Definition".to_owned();
            }
        }
        for value in values {
            let row = self.row(value)?;
            self.field(&mut form, value.statement.predicate)?.rows.push(row);
        }
        for property in unshown {
            self.field(&mut form, property)?.unshown += 1;
        }
        match term {
            Some(term) => self.describe(&mut form, term)?,
            None => self.prefill(&mut form)?,
        }
        let language = &self.vocabulary.settings().language;
        for field in &mut form.fields {
            field.rows.shared_sort_by_key(|row| {
                (row.language != *language, row.language.clone(), row.text.to_lowercase())
            });
            // If there is already a label or a definition in the default language, another one is
            // most likely a translation. So the empty box suggests no language.
            if matches!(field.purpose, Purpose::Label | Purpose::Definition)
                && field.rows.iter().any(|row| row.language == field.blank.language)
            {
                field.blank.language.clear();
            }
        }
        form.fields.shared_sort_by_key(|field| {
            (
                field.purpose,
                headings::position(&field.property),
                field.heading.clone(),
                field.curie.clone(),
            )
        });
        Ok(form)
    }

    fn describe(&mut self, form: &mut TermForm, term: Id) -> Result<()> {
        form.name = self.vocabulary.name_in_words(self.dictionary().text(term)).to_owned();
        form.label = self.label(term)?.unwrap_or_else(|| form.name.clone());
        form.is_deprecated = self.is_deprecated(term);
        form.is_released = self.workspace.is_released(term);
        Ok(())
    }

    /// Fills in the form for a new term. It gets the commonest type, and the links that nearly all
    /// terms have. If the vocabulary's names are numbered, as `RO_0002131` is, it also gets the
    /// next free name.
    fn prefill(&mut self, form: &mut TermForm) -> Result<()> {
        let habits = std::sync::Arc::clone(&self.habits);
        let class = habits
            .types
            .first()
            .map(|class| (self.dictionary().text(TYPE).to_owned(), class.clone()));
        for (property, value) in class.iter().chain(&habits.common_links) {
            let property = self.intern(property);
            let value = self.intern(value);
            let text = self.link_in_words(value)?;
            let field = self.field(form, property)?;
            field.rows.push(FormRow { text, ..field.blank.clone() });
        }
        let mut name = habits.last_numbered.as_deref().and_then(name_after);
        while let Some(taken) = &name
            && self.is_proposed(taken)?
        {
            name = name_after(taken);
        }
        form.name = name.unwrap_or_default();
        Ok(())
    }

    /// Whether any proposal changes or adds a term of this name.
    fn is_proposed(&self, name: &str) -> Result<bool> {
        let iri = self.vocabulary.settings().namespace.term(name);
        let snapshot = &self.workspace.snapshot;
        Ok(!crate::registry::proposals::about(snapshot, &self.vocabulary, &iri)?.is_empty())
    }

    /// Returns the properties for which the form has a field even if the term has no value for
    /// them. `own` lists the properties that the term has.
    pub(super) fn usual_properties(&mut self, term: Option<Id>, own: &[Id]) -> Vec<(Purpose, Id)> {
        let habits = std::sync::Arc::clone(&self.habits);
        let mut usual = Vec::new();
        if term.is_none() {
            for iri in habits.properties().filter(|iri| habits.is_on_most_terms(iri)) {
                usual.push((Purpose::Other, self.intern(iri)));
            }
        }
        usual.retain(|&(_, property)| self.is_editable(property));
        let [labels, definitions, synonyms] =
            [TextKind::Label, TextKind::Definition, TextKind::Synonym]
                .map(|kind| self.workspace.snapshot.text_properties(&self.vocabulary, kind));
        let dictionary = self.dictionary();
        let users = |property: Id| habits.users(dictionary.text(property));
        let choose =
            |candidates: &[Id], default| self.preferred(candidates, own).unwrap_or(default);
        let label = choose(&labels, LABEL);
        let types = Vec::from_iter(
            term.iter().flat_map(|&term| self.workspace.overlay.state.about(term).objects(TYPE)),
        );
        let suits = |&property: &Id| {
            types
                .iter()
                .any(|&class| habits.is_used_on(dictionary.text(class), dictionary.text(property)))
        };
        let mut parents =
            Vec::from_iter(PARENTS.into_iter().filter(|id| own.contains(id) || suits(id)));
        if parents.is_empty() && types.is_empty() {
            parents.extend(PARENTS.into_iter().filter(|&id| users(id) > 0));
        }
        if parents.is_empty() {
            parents.push(self.parent_property_for(&types));
        }
        usual.extend([
            (Purpose::Other, choose(&[NOTE, SCOPE_NOTE], NOTE)),
            (Purpose::Label, label),
            (
                Purpose::Definition,
                choose(&definitions, if label == LABEL { COMMENT } else { DEFINITION }),
            ),
            (
                Purpose::Synonym,
                choose(&synonyms, if label == XL_PREF_LABEL { XL_ALT_LABEL } else { ALT_LABEL }),
            ),
        ]);
        if parents.contains(&BROADER) {
            usual.push((Purpose::Other, RELATED));
        }
        usual.extend(parents.into_iter().map(|property| (Purpose::Parent, property)));
        if term.is_some() {
            usual.push((Purpose::Announcement, DEPRECATE_ON));
            usual.push((Purpose::Successor, self.successor_property(own)));
        }
        usual
    }

    fn parent_property_for(&self, types: &[Id]) -> Id {
        let mut iris = types.iter().map(|&class| self.dictionary().text(class));
        match iris.find(|iri| iri.starts_with("http://www.w3.org/")) {
            Some(class) if class.ends_with("Property") => SUB_PROPERTY_OF,
            Some(class) if class.ends_with("Class") => SUB_CLASS_OF,
            _ => BROADER,
        }
    }

    /// Returns the property with which to name a successor. It is one that the term already has, or
    /// else the one that the vocabulary uses most.
    pub(super) fn successor_property(&self, own: &[Id]) -> Id {
        self.preferred(&SUCCESSORS, own).unwrap_or(IS_REPLACED_BY)
    }

    /// Chooses between properties that do the same job, such as `rdfs:label` and `skos:prefLabel`.
    /// It takes one of the term's `own` properties if it can. Otherwise it takes the one that the
    /// most terms have, and returns `None` if no term has any.
    fn preferred(&self, candidates: &[Id], own: &[Id]) -> Option<Id> {
        let users = |id: &&Id| self.habits.users(self.dictionary().text(**id));
        let most_used = candidates.iter().rev().max_by_key(users).filter(|id| users(id) > 0);
        candidates.iter().find(|id| own.contains(id)).or(most_used).copied()
    }

    /// Whether a form may edit a property's values in boxes. It may not edit the dates or the links
    /// to versions, which the registry maintains itself, or `owl:deprecated`, which has a checkbox
    /// instead.
    pub(super) fn is_editable(&mut self, property: Id) -> bool {
        let scope = self.vocabulary.newest().scope(self.workspace.snapshot.dictionary_mut());
        property != DEPRECATED
            && scope.role(self.dictionary(), Triple::new(scope.list, property, scope.list))
                != Role::Bookkeeping
    }

    /// Returns the kind of value that a property usually has, such as a link or a text. Returns
    /// `None` if the vocabulary's terms give no example and the property is not a well-known one.
    pub(super) fn habit_of(&self, property: Id) -> Option<ValueHabit> {
        let iri = self.dictionary().text(property);
        match self.habits.values_of(iri) {
            _ if SUCCESSORS.contains(&property) => Some(ValueHabit::Link),
            _ if property == DEPRECATE_ON => Some(ValueHabit::Typed(xsd::DATE.as_str().to_owned())),
            Some(habit) => Some(habit.clone()),
            None if matches!(property, XL_PREF_LABEL | XL_ALT_LABEL | XL_HIDDEN_LABEL) => {
                Some(ValueHabit::Resource)
            }
            None if sheet::takes_iris(iri) => Some(ValueHabit::Link),
            None if sheet::is_identifier(iri) => Some(ValueHabit::Plain),
            None => None,
        }
    }

    /// Returns the form's field for a property. If the form has no such field, an empty one is
    /// added first.
    pub(super) fn field<'f>(
        &mut self,
        form: &'f mut TermForm,
        property: Id,
    ) -> Result<&'f mut FormField> {
        let iri = self.dictionary().text(property);
        let known = form.fields.iter().position(|field| field.property == iri);
        if known.is_none() {
            form.fields.push(self.empty_field(property)?);
        }
        let position = known.unwrap_or(form.fields.len() - 1);
        Ok(&mut form.fields[position])
    }

    pub(super) fn empty_field(&mut self, property: Id) -> Result<FormField> {
        let iri = self.dictionary().text(property).to_owned();
        let habit = self.habit_of(property).unwrap_or(ValueHabit::Text);
        let has_language = matches!(habit, ValueHabit::Text | ValueHabit::Resource);
        let blank = FormRow {
            language: if has_language { self.language.clone() } else { String::new() },
            link: (habit == ValueHabit::Link).then(String::new),
            takes_language: has_language
                || habit == ValueHabit::Plain && !sheet::is_identifier(&iri),
            is_long: matches!(
                property,
                DEFINITION | OBO_DEFINITION | COMMENT | DESCRIPTION | NOTE | SCOPE_NOTE
            ),
            ..FormRow::default()
        };
        Ok(FormField {
            curie: self.curie(&iri),
            property: iri,
            heading: self.heading(property)?,
            purpose: if SUCCESSORS.contains(&property) {
                Purpose::Successor
            } else {
                Purpose::Other
            },
            rows: Vec::new(),
            blank,
            unshown: 0,
            remarks: Vec::new(),
        })
    }

    fn heading(&mut self, property: Id) -> Result<String> {
        let iri = self.dictionary().iri(property);
        let label = match headings::well_known(&iri) {
            Some(_) => None,
            None => self.label(property)?,
        };
        Ok(headings::of(&iri, label.as_deref()))
    }

    fn curie(&self, iri: &str) -> String {
        self.prefixes.curie(iri).unwrap_or_else(|| iri.to_owned())
    }

    fn other_properties(&mut self) -> Result<Vec<String>> {
        let habits = std::sync::Arc::clone(&self.habits);
        let offered = Vec::from_iter(
            OFFERED.split_whitespace().filter_map(|curie| self.prefixes.expand(curie)),
        );
        let mut choices = Vec::new();
        for iri in habits.properties().chain(offered.iter().map(|iri| iri.as_str())) {
            let property = self.intern(iri);
            if self.is_editable(property) {
                choices.push(format!("{} ({})", self.heading(property)?, self.curie(iri)));
            }
        }
        choices.sort();
        choices.dedup();
        Ok(choices)
    }

    fn row(&mut self, value: TermValue) -> Result<FormRow> {
        let shown = value.shown();
        let link =
            self.dictionary().is_iri(shown).then(|| self.dictionary().text(shown).to_owned());
        let text = if link.is_some() {
            self.link_in_words(shown)?
        } else {
            self.dictionary().text(shown).to_owned()
        };
        let dictionary = self.dictionary();
        let predicate = value.statement.predicate;
        let language = dictionary.language(shown).unwrap_or_default().to_owned();
        let contents = Contents::of(dictionary, &self.workspace.overlay.state);
        Ok(FormRow {
            id: format!("{}.{}", value.id(dictionary), digest_of_box(&text, &language)),
            takes_language: link.is_none()
                && (!language.is_empty()
                    || dictionary.typed_literal(shown).is_none()
                        && !sheet::is_identifier(dictionary.text(predicate))),
            is_long: link.is_none() && (text.len() > 70 || text.contains(['\n', '\r'])),
            is_annotated: contents.axioms_on(value.statement).next().is_some(),
            text,
            language,
            link,
            ..FormRow::default()
        })
    }
}
