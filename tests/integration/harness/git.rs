//! A git repository, in the folder `repository`.

use super::Registry;
use std::process::Command;

impl Registry {
    /// Runs git as if it were noon of a day.
    pub fn git(&self, date: &str, arguments: &[&str]) {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=Test", "-c", "user.email=test@example.org"]).args(arguments);
        git.envs(
            ["GIT_AUTHOR_DATE", "GIT_COMMITTER_DATE"]
                .map(|name| (name, format!("{date}T12:00:00Z"))),
        );
        let output = git
            .env("GIT_CONFIG_GLOBAL", self.path("none"))
            .current_dir(self.path("repository"))
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }

    /// Commits exactly these files, and tags the commit unless `tag` is empty.
    pub fn commit(&self, date: &str, tag: &str, files: &[(&str, &str)]) {
        let git = |arguments: &[&str]| self.git(date, arguments);
        std::fs::create_dir_all(self.path("repository")).unwrap();
        git(&["init", "--quiet"]);
        git(&["rm", "-r", "--quiet", "--ignore-unmatch", "."]);
        files.iter().for_each(|(name, text)| self.write(&format!("repository/{name}"), text));
        git(&["add", "--all"]);
        git(&["commit", "--allow-empty", "--message", &format!("Work of {date}")]);
        if !tag.is_empty() {
            git(&["tag", "--annotate", "--message", tag, tag]);
        }
    }
}
