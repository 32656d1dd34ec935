//! The messages that pass over a worker's pipes. Each is a frame: a tag of one byte, a length of
//! eight bytes, and then that many bytes of content.
//!
//! A request is two frames. The first holds the job as JSON, with the job's kind as its tag, and
//! the second holds the payload. The answer is any number of `DATA` frames and one `END` frame.
//! Both ends run the same program, so the format needs no version number.

use super::JobFailure;
use serde::{Deserialize, Serialize};
use std::io::{self, Read, Write};

pub const DATA: u8 = 0;
pub const END: u8 = 1;

/// The status with which a worker exits when it exceeds its memory limit.
pub const OUT_OF_MEMORY: i32 = 86;

/// The content of a worker's last message for a job, the `END` frame, which says how the job ended.
#[derive(Serialize, Deserialize)]
pub struct End {
    pub failure: Option<JobFailure>,
    /// Whether the worker should not be reused, normally because it holds too much memory.
    pub is_spent: bool,
}

pub fn write(out: &mut impl Write, tag: u8, bytes: &[u8]) -> io::Result<()> {
    out.write_all(&[tag])?;
    out.write_all(&(bytes.len() as u64).to_le_bytes())?;
    out.write_all(bytes)
}

/// Reads one frame, which is a tag byte, a length and then the content. Appends the content to
/// `bytes`, and returns the tag.
pub fn read(input: &mut impl Read, bytes: &mut Vec<u8>) -> io::Result<u8> {
    let mut head = [0; 9];
    input.read_exact(&mut head)?;
    let [tag, length @ ..] = head;
    let start = bytes.len();
    let length = usize::try_from(u64::from_le_bytes(length)).map_err(io::Error::other)?;
    bytes.try_reserve(length)?;
    bytes.resize(start + length, 0);
    input.read_exact(&mut bytes[start..]).inspect_err(|_| bytes.truncate(start))?;
    Ok(tag)
}

/// Returns whether `bytes` hold a worker's whole answer: complete messages (frames), up to and
/// including the `END` frame that closes a job.
#[cfg(unix)]
pub fn reach_the_end(mut bytes: &[u8]) -> bool {
    while let Some((&[tag, ref length @ ..], rest)) = bytes.split_first_chunk::<9>()
        && let Some(rest) = rest.get(u64::from_le_bytes(*length) as usize..)
    {
        if tag == END {
            return true;
        }
        bytes = rest;
    }
    false
}
