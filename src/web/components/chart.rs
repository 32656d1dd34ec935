//! A chart of a vocabulary's releases over time. Each release has a step whose height is the number
//! of terms in use, and a bar whose height is the number of new versions.

use crate::date::Date;
use crate::registry::{Release, Vocabulary};
use crate::web::http::links::Links;
use crate::web::messages::{Messages, Phrase};
use askama::Template;

/// The chart's height in pixels. Its widths are percentages, so that it can stretch to fit any
/// screen while its text keeps its size.
const HEIGHT: usize = 96;

#[derive(Template)]
#[template(path = "chart.html")]
pub struct Chart {
    messages: Messages,
    steps: Vec<ChartStep>,
    years: Vec<(f64, i32)>,
    most: usize,
}

impl askama::filters::HtmlSafe for Chart {}

struct ChartStep {
    href: String,
    title: Phrase,
    left: f64,
    width: f64,
    terms: usize,
    versions: usize,
}

impl Chart {
    /// Makes the chart of the releases up to and including `until`. A page that shows a past day
    /// thus shows no later release.
    pub fn of(links: &Links, vocabulary: &Vocabulary, until: &Release) -> Self {
        let releases = vocabulary.until(Some(until.date));
        let first = releases[0].date;
        let last = until.date;
        // `place` gives a date's distance from the left edge, as a percentage. It stops at 95,
        // which leaves the last 5% for drawing the newest release.
        let place = |date: Date| {
            (date.days_since(first) * 9500 / last.days_since(first).max(1)) as f64 / 100.0
        };
        let counts = releases.iter().map(|release| release.details.counts);
        let most = counts.map(|counts| counts.in_use.max(counts.minted)).fold(1, usize::max);
        let height = |count: usize| (count * HEIGHT).div_ceil(most);
        let steps = releases.iter().enumerate().map(|(at, release)| {
            let counts = release.details.counts;
            let left = place(release.date);
            ChartStep {
                href: links.keeping(links.release(vocabulary.name(), release.date)),
                title: links
                    .say("chart-step")
                    .day("day", release.date)
                    .number("used", counts.in_use)
                    .count(counts.minted),
                left,
                width: releases.get(at + 1).map_or(100.0, |next| place(next.date)) - left,
                terms: height(counts.in_use),
                versions: height(counts.minted),
            }
        });
        let every = (last.year() - first.year()).unsigned_abs() as usize / 7 + 1;
        let years = (first.year() + 1..=last.year()).step_by(every);
        let years =
            years.filter_map(|year| Some((place(Date::exact(&format!("{year:04}-01-01"))?), year)));
        Self {
            messages: links.messages.clone(),
            steps: steps.collect(),
            years: years.filter(|&(left, _)| left < 90.0).collect(),
            most,
        }
    }
}
