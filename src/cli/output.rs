//! Standard output and standard error. Control characters are escaped here, so that text from a
//! user's file cannot send commands to a terminal.

use crate::text::printable;
use std::io::{self, BufWriter, IsTerminal, Write};

/// Prints a line on standard error. A failure is ignored, since there is nowhere to report it.
pub fn tell(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{}", printable(&message.to_string()));
}

/// Returns standard output for a report to people. Unprintable characters are always escaped,
/// because a report often reaches a terminal by way of a pager or a log.
pub fn for_people() -> Box<dyn Write> {
    Box::new(Escaping { out: buffered_output(), line: Vec::new() })
}

/// Returns standard output for data. Data must stay exact, so unprintable characters are escaped
/// only if the output goes straight to a terminal.
pub fn for_data() -> Box<dyn Write> {
    if io::stdout().is_terminal() { for_people() } else { Box::new(buffered_output()) }
}

fn buffered_output() -> impl Write {
    BufWriter::new(IgnoreClosedPipe(io::stdout()))
}

/// A writer that escapes what is unprintable. It works on whole lines, because one write may end in
/// the middle of a character.
struct Escaping<W> {
    out: W,
    line: Vec<u8>,
}

impl<W: Write> Escaping<W> {
    fn pass_on(&mut self) -> io::Result<()> {
        let line = std::mem::take(&mut self.line);
        self.out.write_all(printable(&String::from_utf8_lossy(&line)).as_bytes())
    }
}

impl<W: Write> Write for Escaping<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (lines, rest) = bytes.split_at(memchr::memrchr(b'\n', bytes).map_or(0, |at| at + 1));
        if !lines.is_empty() {
            self.line.extend(lines);
            self.pass_on()?;
        }
        self.line.extend(rest);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.pass_on()?;
        self.out.flush()
    }
}

/// Standard output that ignores a closed pipe. A program that reads the output, such as `head`, may
/// stop early, which must not change the exit status.
struct IgnoreClosedPipe(io::Stdout);

impl Write for IgnoreClosedPipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.0.write(bytes) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(bytes.len()),
            result => result,
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self.0.flush() {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            result => result,
        }
    }
}

/// Asks a question at the terminal. With no terminal, the answer is no.
pub fn confirmed(question: &str) -> io::Result<bool> {
    if !io::stdin().is_terminal() {
        return Ok(false);
    }
    write!(io::stderr(), "{question} [yes/no] ")?;
    let mut answer = String::new();
    io::stdin().read_line(&mut answer)?;
    Ok(matches!(answer.trim().to_lowercase().as_str(), "y" | "yes"))
}
