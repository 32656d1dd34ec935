//! RDF terms as the numbers that a running query passes around.

use crate::rdf::{key_of, term_of};
use crate::sparql::terms::{QueryTerm, TermConverter};
use crate::store::{StoreError, TermId};
use oxigraph::model::{Literal, Term, TermRef};
use rustc_hash::FxHashMap;
use spareval::ExpressionTerm;
use std::cell::RefCell;
use std::rc::Rc;

/// The most terms whose parsed form, such as a number or a date, one query caches.
const MOST_PARSED: usize = 500_000;

type Result<T> = std::result::Result<T, StoreError>;

/// A number that stands for an RDF term, or for an unbound variable.
///
/// A positive number is the id of a stored term, and a negative number refers to an entry in the
/// query's [`ValueTable`]. The result of an expression gets a negative number even if the store has
/// that term, because finding it in the store is slow. Such a value is made
/// [canonical](ValueTable::canonical) before a variable is bound to it. So two variables have equal
/// values exactly when their terms are equal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Value(i64);

impl Value {
    /// The value of an unbound variable, and of an expression that fails.
    pub const UNBOUND: Self = Self(0);
    pub const FALSE: Self = Self(-1);
    pub const TRUE: Self = Self(-2);

    pub fn is_bound(self) -> bool {
        self != Self::UNBOUND
    }

    pub fn stored(self) -> Option<TermId> {
        TermId::from_number(self.0)
    }

    fn position(self) -> usize {
        (-1 - self.0) as usize
    }
}

impl From<TermId> for Value {
    fn from(id: TermId) -> Self {
        Self(id.number())
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }
}

/// Converts between the [`Value`]s of one query and the terms that they stand for.
pub struct ValueTable<'a> {
    terms: TermConverter<'a>,
    /// The terms that negative [`Value`]s stand for. Once the store has been searched for a term,
    /// the second field caches the outcome: the term's stored id, or else the negative value
    /// itself.
    local: RefCell<Vec<(Rc<Term>, Option<Value>)>>,
    positions: RefCell<FxHashMap<Rc<Term>, Value>>,
    parsed: RefCell<FxHashMap<Value, Rc<ExpressionTerm>>>,
}

impl<'a> ValueTable<'a> {
    pub fn new(terms: TermConverter<'a>) -> Self {
        let table = Self {
            terms,
            local: RefCell::default(),
            positions: RefCell::default(),
            parsed: RefCell::default(),
        };
        // `Value::FALSE` is -1 and `Value::TRUE` is -2, so these two literals must be the first two
        // entries of the table.
        for truth in [false, true] {
            table.computed(Literal::from(truth));
        }
        table
    }

    /// Returns a negative [`Value`] that stands for a term within this query. It does not look for
    /// the term in the store, so the result may differ from the term's stored id.
    pub fn computed(&self, term: impl Into<Term>) -> Value {
        let term = term.into();
        let mut local = self.local.borrow_mut();
        if let Some(&value) = self.positions.borrow().get(&term) {
            return value;
        }
        let term = Rc::new(term);
        let value = Value(-1 - local.len() as i64);
        local.push((Rc::clone(&term), None));
        self.positions.borrow_mut().insert(term, value);
        value
    }

    /// Returns the one [`Value`] that variables use for a term, so that equal terms have equal
    /// values. That is the term's stored id if the store has the term, and otherwise `value`
    /// itself.
    pub fn canonical(&self, value: Value) -> Result<Value> {
        if value.0 >= 0 {
            return Ok(value);
        }
        let (term, canonical) = &mut self.local.borrow_mut()[value.position()];
        Ok(match *canonical {
            Some(known) => known,
            None => *canonical.insert(self.terms.find(term)?.map_or(value, Value::from)),
        })
    }

    pub fn of(&self, term: impl Into<Term>) -> Result<Value> {
        let term = term.into();
        Ok(self.terms.find(&term)?.map_or_else(|| self.computed(term), Value::from))
    }

    pub fn of_query_term(&self, term: &QueryTerm) -> Value {
        match term {
            QueryTerm::Stored(id) => Value::from(*id),
            QueryTerm::Other(term) => self.computed(Term::clone(term)),
        }
    }

    pub fn query_term(&self, value: Value) -> Option<QueryTerm> {
        let other = || QueryTerm::Other(Rc::clone(&self.local.borrow()[value.position()].0));
        value.is_bound().then(|| value.stored().map_or_else(other, QueryTerm::Stored))
    }

    pub fn term(&self, value: Value) -> Result<Option<Term>> {
        self.query_term(value).map(|term| self.terms.externalize(term)).transpose()
    }

    /// Returns a value's stored id, if the term's text can be used exactly as it is stored. Returns
    /// `None` if the term is not stored, or if this query must turn blank nodes into skolem IRIs.
    #[inline]
    fn id_of_key(&self, value: Value) -> Option<TermId> {
        if self.terms.skolems.is_none() { value.stored() } else { None }
    }

    /// Overwrites `key` with the [key](key_of) of a value's term, which is the term's text with a
    /// first character for its kind. An unbound value leaves `key` empty. Unlike [`Self::term`],
    /// this allocates nothing for a stored term.
    pub fn write_key(&self, value: Value, key: &mut String) -> Result<()> {
        key.clear();
        match self.id_of_key(value) {
            Some(id) => self.terms.snapshot.with_key(id, |stored| key.push_str(stored))?,
            None => key.extend(self.term(value)?.map(|term| key_of(&term))),
        }
        Ok(())
    }

    /// Calls `use_term` with the term that a value stands for, and returns its result. Returns
    /// `None` if the value is unbound.
    pub fn with_term<T>(
        &self,
        value: Value,
        use_term: impl FnOnce(TermRef<'_>) -> T,
    ) -> Result<Option<T>> {
        match self.id_of_key(value) {
            Some(id) => self.terms.snapshot.with_key(id, |key| Some(use_term(term_of(key)))),
            None => Ok(self.term(value)?.map(|term| use_term(term.as_ref()))),
        }
    }

    /// Returns a value's term in the form that expressions work on, in which a literal such as a
    /// number or a date has been parsed. Returns `None` if the value is unbound.
    pub fn parsed(&self, value: Value) -> Result<Option<Rc<ExpressionTerm>>> {
        let mut parsed = self.parsed.borrow_mut();
        if let Some(term) = parsed.get(&value) {
            return Ok(Some(Rc::clone(term)));
        }
        if parsed.len() == MOST_PARSED {
            parsed.clear();
        }
        let term = self.term(value)?.map(|term| Rc::new(ExpressionTerm::from(term)));
        if let Some(term) = &term {
            parsed.insert(value, Rc::clone(term));
        }
        Ok(term)
    }
}
