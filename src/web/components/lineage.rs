//! The diagram of which terms replaced which. Each term is a box, with arrows to its successors in
//! the columns to its right.

use super::presenter::Presenter;
use super::values::PresentedValue;
use crate::registry::browse::term_details::ResolvedLineage;
use crate::web::messages::Messages;
use askama::Template;
use unicode_width::UnicodeWidthChar;

const WIDTH: usize = 176;
const HEIGHT: usize = 42;
const COLUMN: usize = WIDTH + 44;
const ROW: usize = HEIGHT + 10;

/// How many Latin letters fit on one line of a term's box in the diagram.
const LETTERS: usize = 20;

#[derive(Template)]
#[template(path = "lineage.html")]
pub struct Diagram {
    messages: Messages,
    boxes: Vec<TermBox>,
    /// The SVG path of each arrow.
    arrows: Vec<String>,
    width: usize,
    height: usize,
    is_partial: bool,
}

impl askama::filters::HtmlSafe for Diagram {}

struct TermBox {
    x: usize,
    y: usize,
    label: String,
    /// The second line of text in a term's box in the diagram. It says whether the term is
    /// deprecated, and which list holds the term.
    note: String,
    href: String,
    iri: String,
}

fn shortened(text: &str) -> String {
    let widths = text.char_indices().scan(0, |width, (at, c)| {
        *width += c.width().unwrap_or(0);
        Some((at, *width))
    });
    let cut = widths.into_iter().find(|&(_, width)| width > LETTERS);
    cut.map_or_else(|| text.to_owned(), |(at, _)| format!("{}…", text[..at].trim_end()))
}

impl Diagram {
    pub fn of(presenter: &Presenter<'_>, resolved: ResolvedLineage) -> Self {
        let ResolvedLineage { lineage, values } = resolved;
        let (terms, generations): (Vec<_>, Vec<isize>) = lineage.terms.into_iter().unzip();
        let count = |among: &[isize], generation| {
            among.iter().filter(|&&other| other == generation).count()
        };
        let first = generations.iter().copied().min().unwrap_or(0);
        let rows = generations
            .iter()
            .map(|&generation| count(&generations, generation))
            .max()
            .unwrap_or(1);
        let messages = presenter.links.messages.clone();
        let mut boxes = Vec::new();
        for (at, value) in presenter.values(values).into_iter().enumerate() {
            let generation = generations[at];
            let (href, iri, label, list, is_deprecated) = match value {
                PresentedValue::Link { href, iri, words, list, is_deprecated, .. } => {
                    (href, iri, words.text, list, is_deprecated)
                }
                PresentedValue::Text { words, .. } => {
                    (String::new(), String::new(), words.text, String::new(), false)
                }
                _ => Default::default(),
            };
            let standing = match terms[at].list {
                None => messages.word("lineage", "elsewhere"),
                Some(_) if is_deprecated => messages.status("deprecated"),
                Some(_) => messages.word("lineage", "in use"),
            };
            boxes.push(TermBox {
                x: 1 + generation.abs_diff(first) * COLUMN,
                y: 1 + count(&generations[..at], generation) * ROW
                    + (rows - count(&generations, generation)) * ROW / 2,
                label: shortened(&label),
                note: if list.is_empty() {
                    standing
                } else {
                    shortened(&format!("{standing}, {list}"))
                },
                href,
                iri,
            });
        }
        // Each pair in `lineage.links` is a term and its successor. The diagram draws an arrow
        // between their boxes only if the successor's box is further right. A pair that gets no
        // arrow is usually part of a cycle of replacements, which the rules report.
        let forwards = lineage
            .links
            .iter()
            .map(|&(from, to)| (&boxes[from], &boxes[to]))
            .filter(|(from, to)| from.x < to.x);
        let arrow = |(from, to): (&TermBox, &TermBox)| {
            let x1 = from.x + WIDTH;
            let y1 = from.y + HEIGHT / 2;
            let x2 = to.x - 2;
            let y2 = to.y + HEIGHT / 2;
            format!("M{x1} {y1}C{} {y1} {} {y2} {x2} {y2}m-6 -4l6 4l-6 4", x1 + 22, x2 - 26)
        };
        let arrows = forwards.map(arrow).collect();
        let width = boxes.iter().map(|term| term.x + WIDTH + 1).max().unwrap_or(0);
        Self { messages, boxes, arrows, width, height: rows * ROW, is_partial: lineage.is_partial }
    }
}
