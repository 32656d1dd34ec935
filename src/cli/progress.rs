//! The progress bar. It draws itself only where standard error is a terminal.

use crate::progress::{self, Activity};
use indicatif::{HumanCount, ProgressBar, ProgressFinish, ProgressState, ProgressStyle};
use std::fmt::Write;
use std::time::Duration;

/// Returns a callback that updates a progress bar. Its arguments are the number of steps done, the
/// number of steps in all, and what is being worked on.
pub fn bar() -> impl Fn(usize, usize, &str) + Sync {
    let style = ProgressStyle::with_template(
        "{spinner} [{bar:20}] {pos}/{len} {wide_msg} {activity}",
    )
    .map(|style| {
        style.with_key("activity", |_: &ProgressState, out: &mut dyn Write| {
            let _ = out.write_str(&progress::current().map(in_words).unwrap_or_default());
        })
    });
    let bar = ProgressBar::new(1)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "))
        .with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(100));
    }
    move |done, steps, doing| {
        progress::clear();
        bar.set_length(steps as u64);
        bar.set_position(done as u64);
        bar.set_message(crate::text::on_one_line(doing));
    }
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
    }
}
