//! Dumping a registry, and comparing it with the one that its dump rebuilds.

use super::{Registry, Server};
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::Path;

impl Registry {
    /// Returns every file in a folder, hidden ones too, by its path from there.
    pub fn files_in(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        fn collect(top: &Path, folder: &Path, files: &mut BTreeMap<String, Vec<u8>>) {
            for entry in std::fs::read_dir(folder).unwrap() {
                let path = entry.unwrap().path();
                if path.is_dir() {
                    collect(top, &path, files);
                } else {
                    let name = path.strip_prefix(top).unwrap().display().to_string();
                    files.insert(name, std::fs::read(path).unwrap());
                }
            }
        }
        let mut files = BTreeMap::new();
        collect(&self.path(folder), &self.path(folder), &mut files);
        files
    }

    /// Dumps the registry into a new folder, and asserts that this rebuilds it.
    #[track_caller]
    pub fn assert_dump_rebuilds(&self) {
        let _ = std::fs::remove_dir_all(self.path("dumped"));
        self.run(&["dump", "dumped"]).ok();
        self.assert_same_when_rebuilt("dumped");
    }

    /// Asserts that a folder of vocabularies is nothing new to the registry, and that an empty
    /// registry gets from it the same exports, changes, modules and proposals.
    #[track_caller]
    pub fn assert_same_when_rebuilt(&self, folder: &str) {
        self.run(&["publish", folder]).says("Nothing new").ok();
        let rebuilt = Self::temp();
        let path = self.path(folder).display().to_string();
        rebuilt.run(&["publish", &path]).says("Rebuilt the locked releases. Nothing is new.").ok();

        let [ours, theirs] = [self, &rebuilt].map(|registry| {
            let _ = std::fs::remove_dir_all(registry.path("again"));
            registry.run(&["dump", "again"]).ok();
            registry.files_in("again")
        });
        assert_eq!(Vec::from_iter(ours.keys()), Vec::from_iter(theirs.keys()));
        let servers = [self, &rebuilt].map(|registry| registry.serve(&[]));
        // A settings file may differ, because it has the settings that wait for the next release.
        for (name, content) in ours.iter().filter(|(name, _)| !name.ends_with("vocabulary.toml")) {
            // Which files were the maintainer's own depends on how each registry got them.
            let [text, other] = [content, &theirs[name]].map(|bytes| {
                String::from_utf8_lossy(bytes)
                    .replace("whole = true\n", "")
                    .replace("format = 2\n", "format = 1\n")
            });
            assert_eq!(text, other, "{name}");
            if let Some(vocabulary) = name.strip_suffix("/verbarium.lock") {
                assert_same_vocabulary(&servers, vocabulary, &text);
            }
        }
    }
}

fn assert_same_vocabulary(servers: &[Server; 2], name: &str, lock: &str) {
    let same = |path: &str, accept: &str| {
        let [ours, theirs] = servers.each_ref().map(|server| {
            let body = server.get(&format!("/vocabularies/{name}/{path}"), accept).status(200).body;
            body.replace(&server.origin, "")
        });
        let differing = ours.lines().zip(theirs.lines()).find(|(ours, theirs)| ours != theirs);
        assert!(ours == theirs, "{name}/{path} differs: {differing:#?}");
        ours
    };
    let dates = lock.lines().filter_map(|line| line.strip_prefix("date = "));
    let dates = Vec::from_iter(dates.map(|date| date.trim_matches('"')));
    assert!(!dates.is_empty());
    for date in dates {
        for view in ["plain", "current", "history"] {
            same(&format!("export?view={view}&at={date}"), "text/turtle");
        }
        same(&format!("export?view=plain&at={date}"), "application/n-triples");
        same(&format!("changes?to={date}&format=changeset"), "*/*");
        same(&format!("changes?to={date}&format=rdf-patch"), "*/*");
    }
    let listing: Value = serde_json::from_str(&same("proposals", "application/json")).unwrap();
    let proposals = listing.as_array().or(listing["proposals"].as_array()).unwrap();
    for proposal in proposals {
        same(&format!("proposals/{}", proposal["id"]), "application/json");
    }
}
