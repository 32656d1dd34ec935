//! The command's help, and the manual held to it.

use crate::harness::Registry;

const COMMANDS: [&str; 22] = [
    "init",
    "release",
    "publish",
    "serve",
    "list",
    "changes",
    "changelog",
    "diff",
    "apply",
    "query",
    "export",
    "migrate",
    "replacements",
    "check",
    "import",
    "withdraw",
    "token",
    "user",
    "dump",
    "backup",
    "site",
    "completions",
];

fn help() -> String {
    let registry = Registry::temp();
    let each = COMMANDS.map(|command| registry.run(&[command, "--help"]).ok());
    format!("{}\n{}", registry.run(&["--help"]).ok(), each.join("\n"))
}

#[test]
fn the_help() {
    insta::assert_snapshot!(help());
}

#[test]
fn the_manual_names_every_flag() {
    let help = help();
    let manual = include_str!("../../docs/commands.md");
    let words = help.split(|c: char| !c.is_ascii_lowercase() && c != '-');
    for flag in
        words.filter(|word| word.starts_with("--") && !["--help", "--version"].contains(word))
    {
        assert!(manual.contains(flag), "docs/commands.md lacks {flag}");
    }
}

#[test]
fn the_version_and_completions_are_printed() {
    let registry = Registry::temp();
    registry.run(&["--version"]).says(env!("CARGO_PKG_VERSION")).ok();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        registry.run(&["completions", shell]).says("dry-run").ok();
    }
}

#[test]
fn the_manual_names_every_limit_and_its_links_lead_somewhere() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let read = |path: &std::path::Path| std::fs::read_to_string(path).unwrap();
    for limit in
        read(&root.join("src/limits.rs")).split('"').filter(|text| text.starts_with("VERBARIUM_"))
    {
        assert!(read(&root.join("docs/limits.md")).contains(limit), "{limit}");
    }
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    for page in pages
        .filter(|page| page.extension().is_some_and(|e| e == "md"))
        .chain([root.join("README.md")])
    {
        for link in read(&page).split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let slug = |line: &str| {
                line.trim_start_matches(['#', ' '])
                    .to_lowercase()
                    .replace(' ', "-")
                    .replace(['`', '.', '\'', ','], "")
            };
            let has_anchor =
                || read(&target).lines().any(|line| line.starts_with('#') && slug(line) == anchor);
            assert!(
                link.starts_with("http") || target.exists() && (anchor.is_empty() || has_anchor()),
                "{page:?}: {link}"
            );
        }
    }
}
