//! Writes Turtle for people to read, with blank nodes and lists nested in place. Oxigraph's
//! serializer streams its output, so it can nest neither.

use crate::rdf::nested::{LooseNode, NestedValue, Nesting};
use crate::rdf::{Dictionary, Graph, Id, Prefixes, well_known};
use std::io::{self, Write};

pub fn write(
    dictionary: &Dictionary,
    graph: &Graph,
    prefixes: &Prefixes,
    out: &mut dyn Write,
) -> io::Result<()> {
    for (name, iri) in prefixes.iter() {
        writeln!(out, "@prefix {name}: <{iri}> .")?;
    }
    let mut writer = Writer { dictionary, prefixes, out };
    let mut nesting = Nesting::exact(dictionary, graph);
    let subjects = graph.descriptions().map(|(subject, _)| subject);
    let mut iris: Vec<Id> = subjects.filter(|&subject| dictionary.is_iri(subject)).collect();
    dictionary.sort(&mut iris);
    for subject in iris {
        writer.subject(&prefixes.show(dictionary, subject), &nesting.statements(subject))?;
    }
    for LooseNode { id: node, is_root } in nesting.loose_nodes() {
        if !nesting.has_shown(node) {
            let name = if is_root { "[]".to_owned() } else { prefixes.show(dictionary, node) };
            writer.subject(&name, &nesting.statements(node))?;
        }
    }
    Ok(())
}

struct Writer<'a> {
    dictionary: &'a Dictionary,
    prefixes: &'a Prefixes,
    out: &'a mut dyn Write,
}

impl Writer<'_> {
    fn subject(&mut self, name: &str, statements: &[(Id, NestedValue)]) -> io::Result<()> {
        write!(self.out, "\n{name} ")?;
        self.statements(statements, 1)?;
        writeln!(self.out, " .")
    }

    fn statements(&mut self, statements: &[(Id, NestedValue)], depth: usize) -> io::Result<()> {
        let mut last = None;
        for (property, value) in statements {
            if last == Some(*property) {
                match value {
                    NestedValue::Node(_) => write!(self.out, ", ")?,
                    _ => self.new_line(",", depth + 1)?,
                }
            } else {
                if last.is_some() {
                    self.new_line(" ;", depth)?;
                }
                match *property {
                    well_known::TYPE => write!(self.out, "a ")?,
                    other => write!(self.out, "{} ", self.prefixes.show(self.dictionary, other))?,
                }
            }
            last = Some(*property);
            self.value(value, depth)?;
        }
        Ok(())
    }

    fn value(&mut self, value: &NestedValue, depth: usize) -> io::Result<()> {
        match value {
            NestedValue::Term(id) => {
                write!(self.out, "{}", self.prefixes.show(self.dictionary, *id))
            }
            NestedValue::Node(statements) if statements.is_empty() => write!(self.out, "[]"),
            NestedValue::Node(statements) => {
                self.new_line("[", depth + 1)?;
                self.statements(statements, depth + 1)?;
                self.new_line("", depth)?;
                write!(self.out, "]")
            }
            NestedValue::List(members) => {
                write!(self.out, "(")?;
                for member in members {
                    write!(self.out, " ")?;
                    self.value(member, depth)?;
                }
                write!(self.out, " )")
            }
        }
    }

    /// Writes `after`, ends the line, and indents the next line to `depth`.
    fn new_line(&mut self, after: &str, depth: usize) -> io::Result<()> {
        write!(self.out, "{after}\n{:1$}", "", depth * 4)
    }
}
