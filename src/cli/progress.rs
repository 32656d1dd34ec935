//! The progress bar. It draws itself only where standard error is a terminal.

use crate::progress::{self, Activity};
use indicatif::{HumanCount, ProgressBar, ProgressFinish, ProgressState, ProgressStyle};
use std::fmt::Write;
use std::path::Path;
use std::time::Duration;

/// Returns a callback that updates a progress bar. Its arguments are the number of steps done, the
/// number of steps in all, and what is being worked on.
pub fn bar() -> impl Fn(usize, usize, &str) + Sync {
    let bar = counting("{pos}/{len}", 1);
    move |done, steps, doing| {
        progress::clear();
        bar.set_length(steps as u64);
        bar.set_position(done as u64);
        bar.set_message(crate::text::on_one_line(doing));
    }
}

/// Returns a bar that shows how much of a file has been read. `bytes` is the file's size.
pub fn through_file(file: &Path, bytes: u64) -> ProgressBar {
    let name = crate::text::on_one_line(&file.display().to_string());
    counting("{bytes}/{total_bytes}", bytes).with_message(name)
}

/// Makes a progress bar with `length` steps. `count` is the `indicatif` template that shows how far
/// it has got, such as `{pos}/{len}`.
fn counting(count: &str, length: u64) -> ProgressBar {
    let template = ["{spinner} [{bar:20}] ", count, " {wide_msg} {activity}"].concat();
    let style = ProgressStyle::with_template(&template).map(|style| {
        style.with_key("activity", |_: &ProgressState, out: &mut dyn Write| {
            let _ = out.write_str(&progress::current().map(in_words).unwrap_or_default());
        })
    });
    let bar = ProgressBar::new(length)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "))
        .with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(100));
    }
    bar
}

fn in_words(activity: Activity) -> String {
    match activity {
        Activity::Reading(count) => format!("(read {} statements)", HumanCount(count as u64)),
        Activity::Comparing => "(comparing)".to_owned(),
        Activity::Minting => "(minting versions)".to_owned(),
        Activity::Checking => "(checking)".to_owned(),
        Activity::Storing(done, all) => {
            format!("({}% written)", done.saturating_mul(100) / all.max(1))
        }
        Activity::Indexing => "(indexing)".to_owned(),
        Activity::Surveying(row) => {
            format!("(looking at the columns, row {})", HumanCount(row as u64))
        }
        Activity::CheckingRows(row) => format!("(checking row {})", HumanCount(row as u64)),
    }
}
