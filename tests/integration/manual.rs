//! The command's help, and the manual held to it.

use crate::harness::Registry;

const COMMANDS: [&str; 13] = [
    "publish", "serve", "list", "changes", "diff", "apply", "query", "export", "check", "import",
    "withdraw", "token", "backup",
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
    let (help, manual) = (help(), include_str!("../../docs/commands.md"));
    let words = help.split(|c: char| !c.is_ascii_lowercase() && c != '-');
    for flag in
        words.filter(|word| word.starts_with("--") && !["--help", "--version"].contains(word))
    {
        assert!(manual.contains(flag), "docs/commands.md lacks {flag}");
    }
}
