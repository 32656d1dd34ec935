//! Sending a query's answer while its worker is still writing it.

use crate::workers::RunningJob;
use actix_web::web::{self, Bytes};
use futures_util::{Stream, StreamExt, stream};
use std::io;
use std::time::Duration;

const CHUNK: usize = 128 << 10;

enum StreamState {
    RunningJob(RunningJob),
    Failed,
}

/// Returns a body that consists of `start` and then of whatever the job still writes.
///
/// If the worker fails, the connection is closed without the final chunk that marks a complete
/// body. A proxy or an old client may hide that. So an error line is sent first, which is invalid
/// in every format and makes the client's parser fail.
pub fn body(start: Bytes, rest: RunningJob) -> impl Stream<Item = io::Result<Bytes>> {
    let step = async |state| {
        let StreamState::RunningJob(mut running) = state else {
            // The worker has failed, and the previous chunk was a line of text that reports this.
            // Actix discards unsent data when the stream returns an error, so pause to let that
            // line reach the client first.
            actix_web::rt::time::sleep(Duration::from_millis(200)).await;
            return Err(io::Error::other("an answer was cut short"));
        };
        if running.has_ended() {
            return Ok(None);
        }
        let reading = web::block(move || (running.read(CHUNK), running));
        let (read, running) = reading.await.map_err(io::Error::other)?;
        match read {
            Ok(bytes) => Ok(Some((bytes.into(), StreamState::RunningJob(running)))),
            Err(failure) => {
                tracing::warn!(reason = %failure, "an answer was cut short");
                let notice = format!("\n\n\" <ERROR: this answer is incomplete; {failure}\n");
                Ok(Some((notice.into(), StreamState::Failed)))
            }
        }
    };
    // Empty chunks are left out, because in HTTP an empty chunk marks the end of the body.
    let rest = stream::try_unfold(StreamState::RunningJob(rest), step);
    stream::iter([Ok(start)])
        .chain(rest)
        .filter(|chunk| std::future::ready(!chunk.as_ref().is_ok_and(Bytes::is_empty)))
}
