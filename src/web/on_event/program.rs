//! Runs the operator's program once, within a limit on its time.

use crate::limits::{EVENT_SECONDS, Exceeded};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

/// How much of what the program writes to its standard error goes into the log.
const LOGGED_BYTES: u64 = 2000;
const BETWEEN_LOOKS: Duration = Duration::from_millis(10);

/// The program of `serve --on-event`.
pub struct EventProgram(PathBuf);

impl EventProgram {
    /// Finds a program by its path or, if it is a bare name, in the folders of `PATH`.
    pub fn find(name: &Path) -> Result<Self, String> {
        let mut places = vec![name.to_owned()];
        if name.components().count() == 1 {
            let folders = std::env::var_os("PATH").unwrap_or_default();
            places.extend(std::env::split_paths(&folders).map(|folder| folder.join(name)));
        }
        let Some(file) = places.into_iter().find(|place| place.is_file()) else {
            return Err(format!(
                "there is no program {name:?}; give the path of one, with no arguments"
            ));
        };
        #[cfg(unix)]
        if rustix::fs::access(&file, rustix::fs::Access::EXEC_OK).is_err() {
            return Err(format!("{file:?} may not be run; allow that with `chmod +x`"));
        }
        std::path::absolute(file).map(Self).map_err(|error| error.to_string())
    }

    /// Runs the program with an `input`, and fails unless it succeeds in time. `stops_within` waits for
    /// a moment, and says whether the server is stopping.
    pub(super) fn run(
        &self,
        input: Vec<u8>,
        stops_within: impl Fn(Duration) -> bool,
    ) -> Result<(), String> {
        let mut command = Command::new(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child =
            command.spawn().map_err(|error| format!("the program cannot be started: {error}"))?;
        let complaint = talk_to(&mut child, input);
        let started = Instant::now();
        let cause = loop {
            match child.try_wait() {
                Ok(Some(status)) if status.success() => return Ok(()),
                Ok(Some(status)) => {
                    let said = complaint.recv_timeout(Duration::from_secs(1)).unwrap_or_default();
                    return Err(format!("the program ended with {status}, and said {said:?}"));
                }
                Ok(None) => {}
                Err(error) => break error.to_string(),
            }
            if started.elapsed().as_secs() >= EVENT_SECONDS.value() as u64 {
                break format!("the program was ended, because it was {}", Exceeded(EVENT_SECONDS));
            }
            if stops_within(BETWEEN_LOOKS) {
                break "the server is stopping".to_owned();
            }
        };
        end(&mut child);
        Err(cause)
    }
}

/// Writes the `input` to a child, and reads its standard error. Each has a thread, because the child may
/// never read the one or never close the other. Returns where the start of its standard error arrives.
fn talk_to(child: &mut Child, input: Vec<u8>) -> Receiver<String> {
    if let Some(mut stdin) = child.stdin.take() {
        std::thread::spawn(move || stdin.write_all(&input));
    }
    let (send, complaint) = mpsc::channel();
    if let Some(mut stderr) = child.stderr.take() {
        std::thread::spawn(move || {
            let mut start = Vec::new();
            let _ = stderr.by_ref().take(LOGGED_BYTES).read_to_end(&mut start);
            let _ = send.send(String::from_utf8_lossy(&start).trim().to_owned());
            io::copy(&mut stderr, &mut io::sink())
        });
    }
    complaint
}

/// Kills a child. On Unix, the programs that it has started go with it.
fn end(child: &mut Child) {
    #[cfg(unix)]
    let _ = rustix::process::kill_process_group(
        rustix::process::Pid::from_child(child),
        rustix::process::Signal::KILL,
    );
    let _ = child.kill();
    let _ = child.wait();
}
