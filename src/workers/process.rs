//! The code that runs inside a worker. It takes jobs from standard input until that is closed.

use super::frames::{self, DATA, END, End, OUT_OF_MEMORY};
use super::{Fault, Job, JobFailure};
use crate::limits::{Exceeded, RESULT_BYTES, WORKER_BYTES};
use std::io::{self, BufWriter, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

/// The most bytes of an answer that the worker sends to its parent in one message.
const CHUNK: usize = 60 << 10;

/// The worker's resident memory, as [`watch`] last measured it.
static RESIDENT_BYTES: AtomicUsize = AtomicUsize::new(0);

/// A job as the worker receives it, before it is decoded.
pub struct JobRequest {
    kind: u8,
    job: Vec<u8>,
    pub payload: Vec<u8>,
}

impl JobRequest {
    /// Decodes the job as a `J`. Returns `None` if it is of another kind or cannot be decoded.
    pub fn job<J: Job>(&self) -> Option<J> {
        if self.kind != J::KIND {
            return None;
        }
        serde_json::from_slice(&self.job).ok()
    }
}

/// Runs the worker's main loop, which calls `work` for each job. `unlimited` lists the
/// [`Job::KIND`]s whose answers are exempt from the limit on size. The parent's process id is
/// passed in, and not looked up, because the parent may have exited before this starts.
pub fn serve(
    parent: u32,
    unlimited: &[u8],
    mut work: impl FnMut(JobRequest, &mut dyn Write) -> Result<(), JobFailure>,
) -> io::Result<()> {
    std::thread::spawn(move || watch(parent));
    // This tells Linux to kill the worker, and not the server, if the machine runs out of memory.
    let _ = std::fs::write("/proc/self/oom_score_adj", "1000");
    let pipe = &mut BufWriter::with_capacity(CHUNK + 4096, output()?);
    let most = RESULT_BYTES.value();
    let spent = WORKER_BYTES.value() / 3;
    for request in requests() {
        let room = Some(if unlimited.contains(&request.kind) { usize::MAX } else { most });
        let mut out = BufWriter::with_capacity(CHUNK, Chunks { pipe, room });
        let done = catch_unwind(AssertUnwindSafe(|| work(request, &mut out)));
        let mut done =
            done.unwrap_or_else(|_| Err(Fault::Invalid.because("the input made its reader fail")));
        done = done.and_then(|()| out.flush().map_err(|error| Fault::Internal.because(error)));
        let (chunks, _unwritten) = out.into_parts();
        if chunks.room.is_none() {
            done = Err(Fault::Invalid.because(format!("the answer is {}", Exceeded(RESULT_BYTES))));
        }
        let end =
            End { failure: done.err(), is_spent: RESIDENT_BYTES.load(Ordering::Relaxed) > spent };
        frames::write(pipe, END, &serde_json::to_vec(&end)?)?;
        pipe.flush()?;
    }
    Ok(())
}

/// Reads jobs from standard input until that is closed.
///
/// Outside Unix, the closing of standard input is the only sign that the parent is gone. So on
/// those systems a separate thread reads the input, and can end the process even in the middle of a
/// job.
fn requests() -> Box<dyn Iterator<Item = JobRequest>> {
    let next = || {
        let input = &mut io::stdin().lock();
        let mut job = Vec::new();
        let mut payload = Vec::new();
        let kind = frames::read(input, &mut job).ok()?;
        frames::read(input, &mut payload).ok().map(|_| JobRequest { kind, job, payload })
    };
    if cfg!(unix) {
        return Box::new(std::iter::from_fn(next));
    }
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        let _ = std::iter::from_fn(next).try_for_each(|request| sender.send(request).ok());
        drop(sender);
        // Standard input has closed, so the process must end. Pause first, so that a worker that is
        // not running a job has time to close the registry's file and exit normally.
        std::thread::sleep(Duration::from_secs(1));
        std::process::exit(0);
    });
    Box::new(receiver.into_iter())
}

/// Ends the process when it exceeds its memory limit or its parent is gone. Resident memory is
/// measured because a limit on address space would also count memory that an allocator has reserved
/// but never used.
fn watch(parent: u32) {
    let most = WORKER_BYTES.value();
    loop {
        let resident = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem);
        RESIDENT_BYTES.store(resident, Ordering::Relaxed);
        if resident > most || is_gone(parent) {
            std::process::exit(OUT_OF_MEMORY);
        }
        std::thread::sleep(Duration::from_millis(20));
    }
}

#[cfg(unix)]
fn is_gone(parent: u32) -> bool {
    std::os::unix::process::parent_id() != parent
}

/// Always returns false. On systems other than Unix, it is [`requests`] that notices when the
/// parent process has ended, because standard input then closes.
#[cfg(not(unix))]
fn is_gone(_parent: u32) -> bool {
    false
}

/// Returns standard output without Rust's line buffering, which would split a message to the parent
/// into two writes at a newline byte.
#[cfg(unix)]
fn output() -> io::Result<impl Write> {
    std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().map(std::fs::File::from)
}

#[cfg(not(unix))]
fn output() -> io::Result<impl Write> {
    Ok(io::stdout())
}

/// A writer for a job's answer. It sends each write to the parent as one message with the tag
/// `DATA`, and fails once the answer exceeds its size limit.
struct Chunks<'a, W> {
    pipe: &'a mut W,
    /// How many more bytes the answer may have, or `None` once it is too large.
    room: Option<usize>,
}

impl<W: Write> Write for Chunks<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let bytes = &bytes[..bytes.len().min(CHUNK)];
        self.room = self.room.and_then(|room| room.checked_sub(bytes.len()));
        self.room.ok_or(io::ErrorKind::FileTooLarge)?;
        frames::write(self.pipe, DATA, bytes).map(|()| bytes.len())
    }

    /// Does nothing, so that the last bytes of the answer stay in the buffer. They are then sent to
    /// the parent process together with the `END` message that closes the job.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
