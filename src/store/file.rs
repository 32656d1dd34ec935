//! Opens the registry's file, checks that it is a Verbarium registry, and creates it if needed.

use super::migrations::{MIGRATIONS, Migration, migrate, newest_format};
use super::read_only::{self, Stamp};
use super::{Result, StoreError};
use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags};
use std::path::Path;
use std::time::{Duration, Instant};

/// The letters "VRBM", stored in the header field that SQLite keeps for the owning application.
const APPLICATION_ID: i32 = 0x5652_424d;

/// How long to wait for another connection to release a lock.
const LOCK_TIMEOUT: Duration = Duration::from_secs(120);

/// Opens the file for reading, in whatever format it has. Returns `None` if it is missing or holds
/// nothing yet.
pub fn open_existing(
    path: &Path,
    migrations: &[Migration],
) -> Result<Option<(Connection, Option<Stamp>)>> {
    if !path.exists() {
        return Ok(None);
    }
    let (connection, stamp) = open_to_read(path)?;
    let is_initialised = format_of(&connection, migrations)?.is_some();
    connection.pragma_update(None, "query_only", true)?;
    Ok(is_initialised.then_some((connection, stamp)))
}

/// Opens the file for reading, in a way that leaves no write-ahead log behind. That may need
/// SQLite's immutable mode, in which the connection cannot notice later writes. The file's size and
/// modification time are then returned as a [`Stamp`], so that the caller can notice them.
fn open_to_read(path: &Path) -> Result<(Connection, Option<Stamp>)> {
    let connection = open(path, OpenFlags::empty())?;
    match Stamp::without_log(path) {
        Some(stamp) if !read_only::may_start_log(&connection)? => {
            let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
            Ok((connect(read_only::immutable_uri(path).as_ref(), flags)?, Some(stamp)))
        }
        _ => Ok((connection, None)),
    }
}

/// Returns a number that changes when another file takes this path, or `None` if the file is
/// missing or empty. The number is the inode on Unix, and always 0 elsewhere.
pub fn identity(path: &Path) -> Option<u64> {
    let metadata = path.metadata().ok().filter(|metadata| metadata.len() > 0);
    #[cfg(unix)]
    return metadata.as_ref().map(std::os::unix::fs::MetadataExt::ino);
    #[cfg(not(unix))]
    metadata.map(|_| 0)
}

/// Creates an empty registry in memory, which stands in for a file that does not exist yet.
pub fn open_empty() -> Result<Connection> {
    let connection = Connection::open_in_memory()?;
    initialise(&connection)?;
    Ok(connection)
}

/// Opens the file, creating it if needed, and begins a write transaction on the connection.
pub fn open_for_writing(path: &Path, migrations: &[Migration]) -> Result<Connection> {
    let connection = open(path, OpenFlags::SQLITE_OPEN_CREATE)?;
    if connection.is_readonly(rusqlite::MAIN_DB)? {
        return Err(StoreError::ReadOnly);
    }
    // The file's format is checked before any setting is changed, so that a file which is not a
    // registry is left untouched.
    if !bring_up_to_date(&connection, migrations)? {
        use_write_ahead_log(&connection)?;
    }
    connection.execute_batch(
        "PRAGMA synchronous = FULL;
         PRAGMA foreign_keys = ON;
         PRAGMA cell_size_check = ON;
         PRAGMA cache_size = -65536;
         PRAGMA threads = 2;
         PRAGMA journal_size_limit = 4194304;
         BEGIN IMMEDIATE;",
    )?;
    if format_of(&connection, migrations)?.is_none() {
        initialise(&connection)?;
    }
    Ok(connection)
}

/// Copies the database at `from` into `to`, which must be an empty file.
pub fn copy(from: &Path, to: &Path) -> Result<()> {
    open_to_read(from)?.0.execute("VACUUM INTO ?", [to.to_string_lossy()])?;
    use_write_ahead_log(&open(to, OpenFlags::empty())?)
}

fn open(path: &Path, extra: OpenFlags) -> Result<Connection> {
    if path.is_dir() {
        return Err(StoreError::NotOurs);
    }

    // The leading `./` keeps SQLite from reading a meaning into names such as `:memory:`.
    connect(&Path::new(".").join(path), OpenFlags::SQLITE_OPEN_READ_WRITE | extra)
}

fn connect(name: &Path, flags: OpenFlags) -> Result<Connection> {
    let connection = Connection::open_with_flags(name, flags | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    // On macOS an ordinary sync leaves the data in the drive's cache, so these settings ask for a
    // full sync. They have no effect on other systems.
    connection.execute_batch("PRAGMA fullfsync = ON; PRAGMA checkpoint_fullfsync = ON;")?;
    connection.busy_timeout(LOCK_TIMEOUT)?;
    // This turns on SQLite's "query planner stability guarantee". Without it, SQLite plans a
    // statement with `<` or `>` again whenever its bound values change.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
    connection.set_prepared_statement_cache_capacity(64);
    Ok(connection)
}

/// Switches the file to write-ahead logging. SQLite does not wait for the lock that the switch
/// needs, so the switch can fail when two writers create the file at once. It is therefore retried.
fn use_write_ahead_log(connection: &Connection) -> Result<()> {
    let started = Instant::now();
    loop {
        match connection.pragma_update(None, "journal_mode", "WAL") {
            Err(error)
                if error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy)
                    && started.elapsed() < LOCK_TIMEOUT =>
            {
                std::thread::sleep(Duration::from_millis(5));
            }
            other => return Ok(other?),
        }
    }
}

/// Migrates a registry of an older format. Returns false if the file holds nothing yet.
fn bring_up_to_date(connection: &Connection, migrations: &[Migration]) -> Result<bool> {
    let Some(format) = format_of(connection, migrations)? else { return Ok(false) };
    if format < newest_format(migrations) {
        migrate(connection, migrations)
            .map_err(|cause| StoreError::NotMigrated { format, cause: Box::new(cause) })?;
    }
    Ok(true)
}

/// Returns the file's storage format, or `None` for an empty file. It fails if the file is not a
/// registry that this program can open.
fn format_of(connection: &Connection, migrations: &[Migration]) -> Result<Option<i32>> {
    let header: (i32, i32, i64) = connection.query_row(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
         FROM pragma_application_id, pragma_user_version",
        [],
        |row| row.try_into(),
    )?;
    match header {
        (0, 0, 0) => Ok(None),
        (APPLICATION_ID, format, _) if format > newest_format(migrations) => {
            Err(StoreError::Newer(format))
        }
        (APPLICATION_ID, format @ 1.., _) => Ok(Some(format)),
        _ => Err(StoreError::NotOurs),
    }
}

fn initialise(connection: &Connection) -> Result<()> {
    connection.pragma_update(None, "application_id", APPLICATION_ID)?;
    connection.pragma_update(None, "user_version", newest_format(MIGRATIONS))?;
    Ok(connection.execute_batch(include_str!("schema.sql"))?)
}
