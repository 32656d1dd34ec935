//! Where the answer to a query is written, and in which form.

use super::ResultFormat;
use crate::rdf::Prefixes;
use std::io::Write;

pub struct AnswerOutput<'a> {
    pub format: ResultFormat,
    pub prefixes: &'a Prefixes,
    pub out: &'a mut dyn Write,
}
