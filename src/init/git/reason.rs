//! Takes a release's reason from the message of its commit.

/// How the subjects start that GitHub, GitLab and Bitbucket write for a merge. They name only
/// branches, and the title of the pull request follows in the body.
const MERGE_SUBJECTS: [&str; 3] = ["Merge pull request #", "Merge branch ", "Merged in "];

/// How the lines start that git or its host adds to the body of a merge.
const ADDED_LINES: [&str; 6] =
    ["#", "* ", "Conflicts:", "See merge request", "Approved-by:", "Signed-off-by:"];

/// Returns the message's subject, or the title of the pull request if the commit merges one.
pub fn reason_in(message: &str) -> String {
    let (subject, body) = message.split_once('\n').unwrap_or((message, ""));
    let is_merge = MERGE_SUBJECTS.iter().any(|start| subject.starts_with(start));
    let first_line = body.lines().map(str::trim).find(|line| !line.is_empty());
    let title = first_line.filter(|line| !ADDED_LINES.iter().any(|start| line.starts_with(start)));
    match title {
        Some(title) if is_merge => title.to_owned(),
        _ => subject.trim().to_owned(),
    }
}
