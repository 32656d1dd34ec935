//! Parsing a file that came over HTTP. A file can abort its parser or take all the memory, so only
//! a worker parses it. The server gets back statements or cells, and never looks at the bytes.

use crate::error::{Error, InvalidRequest, Result};
use crate::input::Input;
use crate::rdf::Iri;
use crate::read::{Document, ReadError, ReadOptions, ReaderChoice, decode, to_utf8, unpack};
use crate::workers::{self, Fault, Job, JobControl};
use encoding_rs::Encoding;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

type ReadResult<T> = std::result::Result<T, ReadError>;

/// A file that came over HTTP, and so is not on the disk.
#[derive(Debug, Clone)]
pub struct Upload {
    pub name: String,
    pub bytes: Arc<[u8]>,
    /// The character encoding that the sender has declared for the file.
    pub charset: Option<&'static Encoding>,
}

/// A job in which a worker parses an uploaded file. The file's bytes are sent separately, as the
/// job's payload.
#[derive(Serialize, Deserialize)]
pub(in crate::registry) struct ParseJob {
    name: PathBuf,
    base: Option<Iri>,
    charset: Option<String>,
    /// Whether the file must be RDF, so that the worker returns a [`Document`]. Otherwise it
    /// returns an [`Input`] of any kind.
    is_rdf: bool,
    readers: ReaderChoice,
}

impl Job for ParseJob {
    const KIND: u8 = b'p';
}

impl Upload {
    /// Parses the file as whatever it is: RDF, a spreadsheet or a patch.
    pub fn parse(&self, options: ReadOptions<'_>, control: &JobControl) -> Result<Input> {
        self.in_worker(self.job(options), control)
    }

    /// Parses the file as RDF, for a request that writes its statements to a graph of a dataset.
    pub fn parse_rdf(&self, base: &Iri, control: &JobControl) -> Result<Document> {
        let job = self.job(ReadOptions::with_base(Some(base)));
        self.in_worker(ParseJob { is_rdf: true, ..job }, control)
    }

    fn job(&self, options: ReadOptions<'_>) -> ParseJob {
        ParseJob {
            name: self.name.clone().into(),
            base: options.base.cloned(),
            charset: self.charset.map(|encoding| encoding.name().to_owned()),
            is_rdf: false,
            readers: options.readers,
        }
    }

    fn in_worker<T: DeserializeOwned>(&self, job: ParseJob, control: &JobControl) -> Result<T> {
        let parsed: ReadResult<T> =
            workers::ask(&job, &self.bytes, control).map_err(|failure| match failure.fault {
                Fault::Stopped | Fault::Invalid => {
                    Error::from(InvalidRequest::UploadStoppedItsWorker {
                        file: job.name.clone(),
                        failure,
                    })
                }
                _ => failure.into(),
            })?;
        Ok(parsed?)
    }
}

impl ParseJob {
    pub(in crate::registry) fn run(self, bytes: Vec<u8>, out: &mut dyn Write) -> Result<()> {
        let file = self.name.as_path();
        let options = ReadOptions::with_base(self.base.as_ref()).with_readers(self.readers);
        let bytes = self.unpacked(bytes);
        let written = if self.is_rdf {
            serde_json::to_writer(out, &bytes.and_then(|bytes| document(file, bytes, options)))
        } else {
            serde_json::to_writer(out, &bytes.and_then(|bytes| Input::of(file, bytes, options)))
        };
        Ok(written.map_err(io::Error::from)?)
    }

    /// Decompresses the file if it is gzipped, and converts its text to UTF-8 if the sender has
    /// declared an encoding.
    fn unpacked(&self, bytes: Vec<u8>) -> ReadResult<Vec<u8>> {
        let bytes = unpack(&self.name, bytes)?;
        let declared = self.charset.as_ref().and_then(|name| Encoding::for_label(name.as_bytes()));
        // Some HTTP clients declare a charset for every upload, even for a binary file such as an
        // XLSX workbook. The declared charset is ignored if the file is binary.
        match declared.filter(|_| !Input::is_binary(&bytes)) {
            Some(encoding) => to_utf8(&self.name, &bytes, encoding),
            None => Ok(bytes),
        }
    }
}

fn document(file: &Path, bytes: Vec<u8>, options: ReadOptions<'_>) -> ReadResult<Document> {
    let text = decode(file, bytes, &mut Vec::new())?;
    let document = Document::parse(file, &text, options)?;
    // A file can parse to no statements by mistake, because it was misread, or because it lost its
    // line ends and became one long comment. Such a file is refused, since storing it could empty a
    // graph.
    let is_one_comment = text.starts_with('#') && !text.contains('\n');
    let note = document.notes.first().map(String::as_str);
    let note = note.or(is_one_comment.then_some("it is one comment; with curl, use --data-binary"));
    match note.filter(|_| document.is_empty()) {
        Some(note) => Err(ReadError::new(file, format!("it holds no statement: {note}"))),
        None => Ok(document),
    }
}
