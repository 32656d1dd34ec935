//! Reads a CSV file with the `csv` crate and writes it to another file, changing nothing.

use std::error::Error;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> Result<(), Box<dyn Error>> {
    let mut files = std::env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let Some((input, output)) = files.next().zip(files.next()) else { return Ok(()) };
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_path(input)?;
    let mut writer = csv::Writer::from_path(output)?;
    let mut record = csv::ByteRecord::new();
    while reader.read_byte_record(&mut record)? {
        writer.write_byte_record(&record)?;
    }
    Ok(writer.flush()?)
}
