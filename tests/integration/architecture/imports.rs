//! Which module of the source uses which, with re-exports followed to their origin.

use super::{ROOT, sources};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The names that lead to a module or an item, as in `["registry", "core"]`.
pub type ModulePath = Vec<String>;

/// Each module, with every path that it imports or writes out in its code.
pub struct Imports(BTreeMap<ModulePath, PathsInFile>);

struct PathsInFile {
    imported: Vec<ModulePath>,
    in_code: Vec<ModulePath>,
}

impl Imports {
    pub fn read() -> Self {
        let root = Path::new(ROOT).join("src");
        let mut modules = BTreeMap::new();
        for (file, code) in sources(&root) {
            let relative = file.strip_prefix(&root).unwrap().with_extension("");
            let mut module =
                Vec::from_iter(relative.iter().map(|name| name.to_str().unwrap().to_owned()));
            module.pop_if(|name| name == "mod" || name == "lib");
            if !module.iter().any(|name| name == "tests" || name == "main") {
                modules.insert(module, PathsInFile::of(&code));
            }
        }
        Self(modules)
    }

    /// Returns each module with each other module that defines something it uses.
    pub fn pairs(&self) -> BTreeSet<(ModulePath, ModulePath)> {
        let mut pairs = BTreeSet::new();
        for (module, paths) in &self.0 {
            for path in paths.imported.iter().chain(&paths.in_code) {
                if let Some(origin) = self.origin(module, path).filter(|origin| origin != module) {
                    pairs.insert((module.clone(), origin));
                }
            }
        }
        pairs
    }

    /// Returns the module that defines what a path names. It is `None` for another crate's items.
    fn origin(&self, from: &[String], path: &[String]) -> Option<ModulePath> {
        let mut module = from.to_vec();
        for (position, name) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(name)].concat();
            match name.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => module = child,
                _ if position == 0 => return None,
                _ => {
                    let mut imported = self.0[&module].imported.iter();
                    let Some(exported) = imported.find(|other| other.last() == Some(name)) else {
                        break;
                    };
                    return self.origin(&module, &[exported, &path[position + 1..]].concat());
                }
            }
        }
        Some(module)
    }
}

impl PathsInFile {
    fn of(code: &str) -> Self {
        let mut imported = Vec::new();
        let mut rest = String::new();
        let mut lines = code.lines();
        while let Some(line) = lines.next() {
            let Some(start) = after_use(line) else {
                rest += line;
                rest.push(' ');
                continue;
            };
            let mut tree = start.to_owned();
            while !tree.ends_with(';') {
                tree += lines.next().unwrap().trim();
            }
            imported.extend(expand(&tree));
        }
        let words = rest.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':');
        let in_code = words.filter(|word| word.contains("::")).map(segments).collect();
        Self { imported, in_code }
    }
}

/// Returns the rest of a line that starts a `use` declaration.
fn after_use(line: &str) -> Option<&str> {
    let (visibility, rest) = line.trim().split_once("use ")?;
    let is_visibility = visibility.starts_with("pub(") && visibility.ends_with(") ");
    (matches!(visibility, "" | "pub ") || is_visibility).then_some(rest)
}

/// Makes `a::{b, c::{d, e}};` into the paths `a::b`, `a::c::d` and `a::c::e`.
fn expand(tree: &str) -> Vec<ModulePath> {
    let mut paths = Vec::new();
    let mut prefixes = Vec::new();
    for piece in tree.split_inclusive(['{', '}', ',', ';']) {
        let (text, mark) = piece.split_at(piece.len() - 1);
        let text = text.trim().split(" as ").next().unwrap();
        if mark == "{" {
            prefixes.push(text);
        } else if !text.is_empty() {
            paths.push(segments((prefixes.concat() + text).trim_end_matches("::self")));
        }
        if mark == "}" {
            prefixes.pop();
        }
    }
    paths
}

fn segments(path: &str) -> ModulePath {
    path.split("::").map(str::to_owned).collect()
}
