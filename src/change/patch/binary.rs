//! Reads and writes the binary form of RDF Patch, which Apache Jena defines. A file is a series of
//! `RDF_Patch_Row` values from Jena's schema `BinaryRDF.thrift`, encoded in Apache Thrift's compact
//! protocol.

use super::{Item, PatchQuad, PatchRow, blank_node, iri, tagged};
use crate::read::ReadError;
use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, Term};
use std::io::{self, Write};
use std::path::Path;
use thrift::TConfiguration;
use thrift::protocol::{
    TCompactInputProtocol, TCompactOutputProtocol, TFieldIdentifier, TInputProtocol,
    TOutputProtocol, TStructIdentifier, TType,
};

/// This constant and the next five are the field ids that tell the kinds of patch row apart. They
/// come from the union `RDF_Patch_Row` in Apache Jena's Thrift schema.
const HEADER: i16 = 1;
const ADD: i16 = 2;
const DELETE: i16 = 3;
const ADD_PREFIX: i16 = 4;
const DELETE_PREFIX: i16 = 5;
const TRANSACTION: i16 = 6;
/// The rows that control transactions. The index of each is its code in a binary patch, where it is
/// a value of the Thrift enum `PatchTxn`.
const TRANSACTION_ITEMS: [Item; 4] = [Item::Begin, Item::Commit, Item::Abort, Item::Segment];

/// This constant and the next two are the field ids that tell the kinds of RDF term apart. They
/// come from the union `RDF_Term` in Apache Jena's Thrift schema.
const IRI: i16 = 1;
const BLANK_NODE: i16 = 2;
const LITERAL: i16 = 3;

/// A value in Apache Thrift, the encoding of binary RDF Patch. Only the types that patches use are
/// told apart. A struct is a list of field ids with their values.
enum ThriftValue {
    Text(String),
    Number(i32),
    Struct(Vec<(i16, ThriftValue)>),
    Other,
}

/// Whether the bytes start like a binary RDF Patch. In its Thrift encoding, the first byte gives
/// the kind of the first row. The second byte starts that row's first field, or is a code such as
/// "begin transaction".
pub fn is_recognised(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0x1c, 0x18, ..]
            | [0x2c | 0x3c | 0x4c | 0x5c, 0x1c, ..]
            | [0x4c | 0x5c, 0x28, ..]
            | [0x65, 0 | 2 | 4 | 6, 0, ..]
    )
}

pub fn read(file: &Path, mut bytes: &[u8]) -> Result<Vec<PatchRow>, ReadError> {
    let mut rows = Vec::new();
    while !bytes.is_empty() {
        let number = rows.len() + 1;
        // Without this bound, a damaged string length would make the reader allocate that much
        // memory before it found that the data was missing.
        let limits = TConfiguration::builder()
            .max_message_size(None)
            .max_frame_size(None)
            .max_string_size(Some(bytes.len()));
        let row = limits.build().and_then(|limits| {
            read_struct(&mut TCompactInputProtocol::with_config(&mut bytes, limits))
        });
        let item = row
            .map_err(|_| "the patch is damaged or cut short".to_owned())
            .and_then(|row| item(&row))
            .map_err(|cause| ReadError::new(file, cause).in_part("row", number))?;
        rows.push(PatchRow { place: ("row".into(), number), item });
    }
    Ok(rows)
}

/// Reads a Thrift struct and the structs nested in it. The `thrift` crate limits their depth, so
/// the recursion is bounded.
fn read_struct(input: &mut dyn TInputProtocol) -> thrift::Result<ThriftValue> {
    let mut fields = Vec::new();
    input.read_struct_begin()?;
    loop {
        let field = input.read_field_begin()?;
        let value = match field.field_type {
            TType::Stop => break,
            TType::String => ThriftValue::Text(input.read_string()?),
            TType::I32 => ThriftValue::Number(input.read_i32()?),
            TType::Struct => read_struct(input)?,
            other => input.skip(other).map(|()| ThriftValue::Other)?,
        };
        fields.push((field.id.unwrap_or_default(), value));
    }
    input.read_struct_end()?;
    Ok(ThriftValue::Struct(fields))
}

impl ThriftValue {
    fn fields(&self) -> &[(i16, Self)] {
        if let Self::Struct(fields) = self { fields } else { &[] }
    }

    fn field(&self, id: i16) -> Result<&Self, String> {
        let found = self.fields().iter().find(|field| field.0 == id);
        found.map(|field| &field.1).ok_or_else(|| format!("field {id} of a part is missing"))
    }

    fn text(&self, id: i16) -> Result<&str, String> {
        match self.field(id)? {
            Self::Text(text) => Ok(text),
            _ => Err(format!("field {id} of a part is not a string")),
        }
    }

    fn term(&self) -> Result<Term, String> {
        match self.fields() {
            [(IRI, parts)] => iri(parts.text(1)?).map(Term::from),
            [(BLANK_NODE, parts)] => blank_node(parts.text(1)?),
            [(LITERAL, parts)] if parts.field(4).is_err() => {
                let value = parts.text(1)?.to_owned();
                match [2, 3].map(|id| parts.text(id).unwrap_or_default()) {
                    ["", ""] => Ok(Literal::new_simple_literal(value).into()),
                    ["", datatype] => Ok(Literal::new_typed_literal(value, iri(datatype)?).into()),
                    [language, _] => tagged(value, language),
                }
            }
            _ => Err("a term is not an IRI, a blank node or a literal written in full".to_owned()),
        }
    }
}

fn item(row: &ThriftValue) -> Result<Item, String> {
    let quad = |parts: &ThriftValue| -> Result<PatchQuad, String> {
        let triple = [parts.field(1)?.term()?, parts.field(2)?.term()?, parts.field(3)?.term()?];
        Ok(PatchQuad::new(triple, parts.field(4).ok().map(ThriftValue::term).transpose()?)?)
    };
    Ok(match row.fields() {
        [(HEADER, parts)] => Item::Header(parts.text(1)?.to_owned(), parts.field(2)?.term()?),
        [(ADD, parts)] => Item::Add(quad(parts)?),
        [(DELETE, parts)] => Item::Delete(quad(parts)?),
        [(ADD_PREFIX, parts)] => {
            Item::AddPrefix(parts.text(2)?.to_owned(), parts.text(3)?.to_owned())
        }
        [(DELETE_PREFIX, parts)] => Item::DeletePrefix(parts.text(2)?.to_owned()),
        [(TRANSACTION, ThriftValue::Number(code @ 0..4))] => {
            TRANSACTION_ITEMS[*code as usize].clone()
        }
        _ => return Err("this is not a row of RDF Patch".to_owned()),
    })
}

pub fn write(items: &[Item], out: &mut dyn Write) -> io::Result<()> {
    let mut bytes = Vec::new();
    let output = &mut TCompactOutputProtocol::new(&mut bytes);
    items
        .iter()
        .try_for_each(|item| write_struct(&[row(item)], output))
        .map_err(io::Error::other)?;
    out.write_all(&bytes)
}

fn row(item: &Item) -> (i16, ThriftValue) {
    let text = |id, text: &str| (id, ThriftValue::Text(text.to_owned()));
    let term = |term: &Term| {
        let (kind, parts) = match term {
            Term::NamedNode(iri) => (IRI, vec![text(1, iri.as_str())]),
            Term::BlankNode(node) => (BLANK_NODE, vec![text(1, node.as_str())]),
            Term::Literal(literal) => {
                let mut parts = vec![text(1, literal.value())];
                if let Some(language) = literal.language() {
                    parts.push(text(2, language));
                } else if literal.datatype() != xsd::STRING {
                    parts.push(text(3, literal.datatype().as_str()));
                }
                (LITERAL, parts)
            }
        };
        ThriftValue::Struct(vec![(kind, ThriftValue::Struct(parts))])
    };
    let quad =
        |quad: &PatchQuad| (1..).zip(quad.triple.iter().chain(&quad.graph).map(term)).collect();
    let (id, parts) = match item {
        Item::Header(key, value) => (HEADER, vec![text(1, key), (2, term(value))]),
        Item::Add(added) => (ADD, quad(added)),
        Item::Delete(deleted) => (DELETE, quad(deleted)),
        Item::AddPrefix(name, iri) => (ADD_PREFIX, vec![text(2, name), text(3, iri)]),
        Item::DeletePrefix(name) => (DELETE_PREFIX, vec![text(2, name)]),
        Item::Begin | Item::Commit | Item::Abort | Item::Segment => {
            let code = TRANSACTION_ITEMS.iter().position(|other| other == item);
            return (TRANSACTION, ThriftValue::Number(code.unwrap_or_default() as i32));
        }
    };
    (id, ThriftValue::Struct(parts))
}

fn write_struct(
    fields: &[(i16, ThriftValue)],
    output: &mut dyn TOutputProtocol,
) -> thrift::Result<()> {
    output.write_struct_begin(&TStructIdentifier::new(""))?;
    for (id, value) in fields {
        let mut begin = |field_type| {
            output.write_field_begin(&TFieldIdentifier { name: None, field_type, id: Some(*id) })
        };
        match value {
            ThriftValue::Text(text) => {
                begin(TType::String).and_then(|()| output.write_string(text))?
            }
            ThriftValue::Number(number) => {
                begin(TType::I32).and_then(|()| output.write_i32(*number))?
            }
            ThriftValue::Struct(fields) => {
                begin(TType::Struct).and_then(|()| write_struct(fields, output))?
            }
            ThriftValue::Other => continue,
        }
        output.write_field_end()?;
    }
    output.write_field_stop()?;
    output.write_struct_end()
}
