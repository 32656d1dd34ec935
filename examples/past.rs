//! Publishes the example vocabulary, and asks how it defined a term in two different years.

use std::io::Write;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let registry = verbarium::Registry::open(folder.path().join("verbarium.db"))?;
    registry.publish(concat!(env!("CARGO_MANIFEST_DIR"), "/vocab"))?;

    let query = "SELECT ?text { herb:Specimen rdfs:comment ?text FILTER(lang(?text) = 'en') }";
    let [then, now] = [registry.query(query, Some("2021"))?, registry.query(query, None)?];
    assert!(then.contains("A dried plant") && now.contains("A preserved plant"));
    Ok(writeln!(std::io::stdout(), "2021: {then}\nNow: {now}")?)
}
