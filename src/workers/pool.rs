//! The pool of worker processes. Workers are started when needed and then reused. One thread, the
//! supervisor, kills each worker whose job must stop or that has long been idle.

use super::deadline::CLIENT_LEFT;
use super::frames::{self, DATA, End, OUT_OF_MEMORY};
use super::{COMMAND, Fault, Job, JobControl, JobFailure, WorkerSlot};
use crate::limits::{Exceeded, WORKER_BYTES};
use std::io::{self, BufReader, BufWriter, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, Once, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// How often the supervisor thread checks whether any worker must be killed.
const TICK: Duration = Duration::from_millis(25);
/// How long a worker may stay idle before it is killed.
const IDLE_LIFE: Duration = Duration::from_secs(60);
/// How long a caller may leave a worker's answer unread. After this time, the worker is killed if
/// another job is waiting to run.
const UNREAD_ANSWER_TIMEOUT: Duration = Duration::from_secs(2);

static POOL: Mutex<Pool> = Mutex::new(Pool { idle: Vec::new(), running: Vec::new() });
static SUPERVISOR: Once = Once::new();

/// All the workers of this process. The pool also holds each running job's [`WorkerSlot`], which is
/// the job's permit to run, so that the thread that kills a worker can free its slot too.
struct Pool {
    /// The idle workers, each with the time at which it became idle. The most recently used is
    /// last, and is taken first because its caches are the warmest.
    idle: Vec<(Worker, Instant)>,
    running: Vec<(Arc<Watch>, WorkerSlot)>,
}

struct Worker {
    child: Arc<Mutex<Child>>,
    input: BufWriter<ChildStdin>,
    output: BufReader<ChildStdout>,
}

/// What the supervisor thread needs to decide whether a running job must stop, and to kill its
/// worker.
struct Watch {
    child: Arc<Mutex<Child>>,
    control: JobControl,
    started: Instant,
    /// When the caller last finished reading a part of the answer. This is `None` before the first
    /// read and during each read.
    unread_since: Mutex<Option<Instant>>,
    /// The reason for killing the worker. It is set just before the worker is killed.
    killed_for: OnceLock<String>,
}

/// The caller's handle to a job that a worker is running.
///
/// Call [`RunningJob::read`] until [`RunningJob::has_ended`], at which point the worker has been
/// released. Dropping the handle before then kills the worker.
pub struct RunningJob {
    /// The worker that runs the job, or `None` once the job has ended.
    worker: Option<Worker>,
    watch: Arc<Watch>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Sends a job and its payload to an idle worker, or to a new one if none is idle.
pub fn start<J: Job>(
    slot: WorkerSlot,
    job: &J,
    payload: &[u8],
    control: &JobControl,
) -> Result<RunningJob, JobFailure> {
    let job = serde_json::to_vec(job).map_err(|error| Fault::Internal.because(error))?;
    SUPERVISOR.call_once(|| drop(std::thread::spawn(supervise)));
    let mut pool = locked(&POOL);
    let mut idle = std::iter::from_fn(|| pool.idle.pop()).map(|(worker, _)| worker);
    let alive = idle.find(|worker| matches!(locked(&worker.child).try_wait(), Ok(None)));
    let mut worker = (alive.map_or_else(Worker::spawn, Ok))
        .map_err(|error| Fault::Internal.because(format!("a worker cannot be started: {error}")))?;
    let watch = Arc::new(Watch {
        child: Arc::clone(&worker.child),
        control: control.clone(),
        started: Instant::now(),
        unread_since: Mutex::new(None),
        killed_for: OnceLock::new(),
    });
    pool.running.push((Arc::clone(&watch), slot));
    drop(pool);
    // Writing fails only if the worker has died. The error is ignored here, because reading the
    // answer will report the cause of death.
    let _ = frames::write(&mut worker.input, J::KIND, &job)
        .and_then(|()| frames::write(&mut worker.input, DATA, payload))
        .and_then(|()| worker.input.flush());
    Ok(RunningJob { worker: Some(worker), watch })
}

/// Ends every worker. Running workers are killed, while idle ones are left to exit by themselves,
/// so that they close the registry's file first.
pub fn end() {
    let mut pool = locked(&POOL);
    pool.running.drain(..).for_each(|(watch, _)| kill(&watch.child));
    for (Worker { child, input, .. }, _) in pool.idle.drain(..) {
        drop(input);
        let _ = locked(&child).wait();
    }
}

fn kill(child: &Mutex<Child>) {
    let mut child = locked(child);
    let _ = child.kill().and_then(|()| child.wait());
}

fn supervise() {
    loop {
        std::thread::sleep(TICK);
        let mut pool = locked(&POOL);
        let is_over = |(watch, _): &mut (Arc<Watch>, WorkerSlot)| {
            watch.reason_to_stop().is_some_and(|reason| watch.killed_for.set(reason).is_ok())
        };
        let stopped: Vec<_> = pool.running.extract_if(.., is_over).collect();
        let old: Vec<_> =
            pool.idle.extract_if(.., |(_, since)| since.elapsed() > IDLE_LIFE).collect();
        drop(pool);
        for (watch, _slot) in stopped {
            kill(&watch.child);
            tracing::warn!(reason = watch.killed_for.get(), "a worker was killed");
        }
        old.iter().for_each(|(worker, _)| kill(&worker.child));
    }
}

impl Pool {
    fn free_slot_of(&mut self, job: &Arc<Watch>) {
        self.running.retain(|(watch, _)| !Arc::ptr_eq(watch, job));
    }
}

impl Watch {
    fn reason_to_stop(&self) -> Option<String> {
        let is_unread =
            locked(&self.unread_since).is_some_and(|since| since.elapsed() > UNREAD_ANSWER_TIMEOUT);
        if self.control.cancellation.is_cancelled() {
            return Some(CLIENT_LEFT.to_owned());
        }
        if is_unread && WorkerSlot::is_wanted() {
            return Some("the answer was not being read, and others were waiting".to_owned());
        }
        match self.control.time {
            Some((time, setting)) if self.started.elapsed() > time => {
                Some(format!("it ran over the limit of {} s ({setting})", time.as_secs_f64()))
            }
            _ => None,
        }
    }

    /// Works out why the worker's pipe has closed, and returns that as the job's failure.
    fn cause_of_death(&self) -> JobFailure {
        if let Some(reason) = self.killed_for.get() {
            return Fault::Stopped.because(format!("the work was stopped: {reason}"));
        }
        let status = locked(&self.child).wait().ok();
        let reason = match status.and_then(|status| status.code()) {
            Some(OUT_OF_MEMORY) => {
                format!("the work was stopped: it went {}", Exceeded(WORKER_BYTES))
            }
            _ => {
                "the work ended its worker; the input may be too intricate or too large".to_owned()
            }
        };
        tracing::warn!(status = status.map(|status| status.to_string()), reason, "a worker ended");
        Fault::Stopped.because(reason)
    }
}

impl Worker {
    fn spawn() -> io::Result<Self> {
        // On Linux, this path leads to the running program even after an upgrade has replaced its
        // file.
        let own = std::path::PathBuf::from("/proc/self/exe");
        let program = if own.exists() { own } else { std::env::current_exe()? };
        let mut command = Command::new(program);
        command
            .args([COMMAND, &std::process::id().to_string()])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        // The worker gets a process group of its own. Otherwise Ctrl-C, which signals the server's
        // whole group, would kill the queries that the server means to finish before it exits.
        #[cfg(unix)]
        {
            use std::os::unix::process::CommandExt;
            command.arg0(env!("CARGO_PKG_NAME")).process_group(0);
        }
        let mut child = command.spawn()?;
        let (input, output) =
            child.stdin.take().zip(child.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        Ok(Self {
            child: Arc::new(Mutex::new(child)),
            input: BufWriter::new(input),
            output: BufReader::with_capacity(64 << 10, output),
        })
    }
}

impl RunningJob {
    pub fn has_ended(&self) -> bool {
        self.worker.is_none()
    }

    /// Waits for the worker's answer to begin, and returns whether all of it has arrived. If so,
    /// reading will not block, and the caller can read it without switching to another thread. Such
    /// a switch would account for a third of a short query's time.
    #[cfg(unix)]
    pub async fn is_answer_buffered(&mut self) -> bool {
        use std::io::BufRead;
        use std::os::fd::AsFd;
        use tokio::net::unix::pipe::Receiver;
        let Some(Worker { output, .. }) = &mut self.worker else { return true };
        let pipe = output.get_ref().as_fd().try_clone_to_owned();
        let has_begun = match pipe.and_then(Receiver::from_owned_fd_unchecked) {
            Ok(pipe) => pipe.readable().await.is_ok(),
            Err(_) => false,
        };
        has_begun && output.fill_buf().is_ok_and(frames::reach_the_end)
    }

    #[cfg(not(unix))]
    pub async fn is_answer_buffered(&mut self) -> bool {
        false
    }

    /// Reads the next part of the answer, which is at least `wanted` bytes or all that is left.
    pub fn read(&mut self, wanted: usize) -> Result<Vec<u8>, JobFailure> {
        *locked(&self.watch.unread_since) = None;
        let mut bytes = Vec::new();
        while bytes.len() < wanted
            && let Some(worker) = &mut self.worker
        {
            let start = bytes.len();
            let end = match frames::read(&mut worker.output, &mut bytes) {
                Ok(DATA) => continue,
                Ok(_) => serde_json::from_slice(&bytes.split_off(start)).unwrap_or_else(|error| {
                    End { failure: Some(Fault::Internal.because(error)), is_spent: true }
                }),
                Err(_) => End { failure: Some(self.watch.cause_of_death()), is_spent: true },
            };
            if end.is_spent {
                self.kill_worker();
            } else {
                self.return_worker();
            }
            if let Some(failure) = end.failure {
                return Err(failure);
            }
        }
        *locked(&self.watch.unread_since) = Some(Instant::now());
        Ok(bytes)
    }

    /// Lets the next job start, and puts this job's worker back among the idle ones. But if the
    /// supervisor thread has already marked the worker to be killed, this kills the worker instead.
    fn return_worker(&mut self) {
        let Some(worker) = self.worker.take() else { return };
        let mut pool = locked(&POOL);
        pool.free_slot_of(&self.watch);
        if self.watch.killed_for.get().is_none() {
            pool.idle.push((worker, Instant::now()));
            return;
        }
        drop(pool);
        kill(&worker.child);
    }

    /// Kills the job's worker, and frees its [`WorkerSlot`] so that the next job can start.
    fn kill_worker(&mut self) {
        let Some(worker) = self.worker.take() else { return };
        locked(&POOL).free_slot_of(&self.watch);
        kill(&worker.child);
    }
}

impl Drop for RunningJob {
    fn drop(&mut self) {
        if !self.has_ended() && self.watch.killed_for.set(CLIENT_LEFT.to_owned()).is_ok() {
            tracing::warn!(reason = CLIENT_LEFT, "a worker was killed");
        }
        self.kill_worker();
    }
}
