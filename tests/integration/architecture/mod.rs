//! What `docs/architecture.md` says about the source is true.

mod imports;

use imports::Imports;
use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The modules in the page's table of layers, from the top.
fn layers() -> Vec<String> {
    first_column("| Module |")
}

/// The names in the first column of the page's table that starts with `header`.
fn first_column(header: &str) -> Vec<String> {
    let page = include_str!("../../../docs/architecture.md");
    let table = page.split(header).nth(1).unwrap().split("\n\n").next().unwrap();
    let first_cells = table.lines().filter_map(|line| line.strip_prefix("| `")?.split('|').next());
    let names = first_cells.flat_map(|cell| cell.split(','));
    names.map(|name| name.trim_matches([' ', '`']).to_owned()).collect()
}

/// Each source file under `path`, with its code but without its comments and unit tests.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    if path.is_dir() {
        return path
            .read_dir()
            .unwrap()
            .flat_map(|entry| sources(&entry.unwrap().path()))
            .collect();
    }
    if path.extension().is_none_or(|extension| extension != "rs") || path.ends_with("tests.rs") {
        return Vec::new();
    }
    let text = std::fs::read_to_string(path).unwrap();
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines: Vec<&str> = code.lines().filter(|line| !line.trim().starts_with("//")).collect();
    vec![(path.to_owned(), lines.join("\n"))]
}

fn module(name: &str) -> Vec<(PathBuf, String)> {
    let folder = Path::new(ROOT).join("src").join(name);
    sources(&if folder.is_dir() { folder } else { folder.with_extension("rs") })
}

#[test]
fn every_module_is_in_the_table_and_imports_only_those_below_it() {
    let layers = layers();
    let declared =
        include_str!("../../../src/lib.rs").lines().filter_map(|line| line.strip_prefix("mod "));
    for name in declared.map(|name| name.trim_end_matches(';')) {
        assert!(layers.iter().any(|layer| layer == name), "the table lacks {name}");
    }
    for (height, name) in layers.iter().enumerate() {
        for (file, code) in module(name) {
            for path in code.split("crate::").skip(1) {
                let used = path.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
                assert!(layers[height..].iter().any(|layer| layer == used), "{file:?} uses {used}");
            }
        }
    }
}

#[test]
fn the_model_is_pure() {
    let impure = ["std::fs", "std::env", "std::io", "today()", "crate::read", "crate::store"];
    for (file, code) in module("model") {
        assert_eq!(impure.iter().find(|word| code.contains(**word)), None, "in {file:?}");
    }
}

#[test]
fn sql_and_chrono_each_stay_in_one_module() {
    for (library, home) in [("rusqlite", "src/store"), ("chrono", "src/date.rs")] {
        for (file, code) in sources(&Path::new(ROOT).join("src")) {
            let is_home = file.starts_with(Path::new(ROOT).join(home));
            assert!(is_home || !code.contains(&format!("{library}::")), "{file:?} uses {library}");
        }
    }
}

#[test]
fn each_part_of_the_registry_imports_only_those_below_it() {
    let parts = first_column("| Part of `registry` |");
    let height = |part: &str| {
        let position = parts.iter().position(|known| known == part);
        position.unwrap_or_else(|| panic!("the table lacks registry/{part}"))
    };
    let mut checked = 0;
    for (user, used) in Imports::read().pairs() {
        if let ([top, from, ..], [other_top, to, ..]) = (&user[..], &used[..])
            && top == "registry"
            && other_top == "registry"
        {
            assert!(height(from) <= height(to), "{user:?} uses {used:?}");
            checked += 1;
        }
    }
    assert!(checked > 100, "only {checked} imports were found");
}

/// A file may use what its own `mod.rs` defines, and the reverse. Otherwise, the files and folders
/// that lie side by side must have an order in which each imports only from later ones.
#[test]
fn no_modules_import_each_other_in_a_circle() {
    let pairs = Imports::read().pairs();
    let mut siblings = DiGraphMap::<&[String], ()>::new();
    for (user, used) in &pairs {
        let shared = user.iter().zip(used).take_while(|(a, b)| a == b).count();
        if shared < user.len().min(used.len()) {
            siblings.add_edge(&user[..=shared], &used[..=shared], ());
        }
    }
    assert!(siblings.edge_count() > 500, "only {} imports were found", siblings.edge_count());
    let circles = Vec::from_iter(tarjan_scc(&siblings).into_iter().filter(|group| group.len() > 1));
    assert!(circles.is_empty(), "{circles:?}");
}

/// Worker processes and the static site are not reached through the library, whose limits these are.
#[test]
fn a_thread_that_the_library_starts_inherits_its_limits() {
    let layers = layers();
    let below_library = layers.iter().skip_while(|name| *name != "registry");
    for (file, code) in
        below_library.filter(|name| *name != "workers").flat_map(|name| module(name))
    {
        let threads = code.matches(".spawn(").count()
            + code.matches("::spawn(").count()
            + code.matches(".spawn_scoped(").count();
        assert_eq!(threads, code.matches("limits::inherited(").count(), "in {file:?}");
    }
}
