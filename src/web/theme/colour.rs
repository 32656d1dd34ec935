//! Derives two readable colours from the publisher's accent colour: one for light pages, and one
//! for dark pages.

const BLACK: Colour = Colour([0.0; 3]);
const WHITE: Colour = Colour([255.0; 3]);

/// The background colours in `style.css` on which links have the least contrast. The first is for a
/// light page, and the second for a dark page.
const HARDEST_LIGHT: Colour = Colour([251.0, 230.0, 224.0]);
const HARDEST_DARK: Colour = Colour([51.0, 48.0, 30.0]);
const DARK_PAPER: Colour = Colour([22.0, 26.0, 22.0]);

/// The least contrast that a link must have with its background. The accessibility guidelines
/// (WCAG) require 4.5 for ordinary text, and the extra 0.5 is a margin for the pages' other
/// backgrounds.
const LEAST_CONTRAST: f64 = 5.0;

/// Red, green and blue, each from 0 to 255.
#[derive(Clone, Copy)]
pub struct Colour([f64; 3]);

impl Colour {
    /// Parses `#rrggbb` or `#rgb`.
    pub fn parse(text: &str) -> Option<Self> {
        let digits = text.trim().strip_prefix('#')?.chars().map(|c| c.to_digit(16));
        let channels = match digits.collect::<Option<Vec<_>>>()?[..] {
            [r, g, b] => [r * 17, g * 17, b * 17],
            [r, rr, g, gg, b, bb] => [r * 16 + rr, g * 16 + gg, b * 16 + bb],
            _ => return None,
        };
        Some(Self(channels.map(f64::from)))
    }

    fn mixed(self, other: Self, share: f64) -> Self {
        Self(std::array::from_fn(|at| (self.0[at] + (other.0[at] - self.0[at]) * share).round()))
    }

    /// Returns the relative luminance that WCAG defines.
    fn luminance(self) -> f64 {
        let linear = |value: f64| {
            if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
        };
        let [r, g, b] = self.0.map(|channel| linear(channel / 255.0));
        0.2126 * r + 0.7152 * g + 0.0722 * b
    }

    /// Mixes the colour with as little of `extreme`, which is black or white, as it takes to make
    /// the colour readable on a background.
    fn readable_on(self, background: Self, extreme: Self) -> Self {
        let is_readable = |colour: &Self| {
            let text = colour.luminance() + 0.05;
            let behind = background.luminance() + 0.05;
            text.max(behind) / text.min(behind) >= LEAST_CONTRAST
        };
        (0..50)
            .map(|step| self.mixed(extreme, f64::from(step) / 50.0))
            .find(is_readable)
            .unwrap_or(extreme)
    }

    pub fn style_sheet(self) -> String {
        let css = |Self([r, g, b]): Self| format!("rgb({r} {g} {b})");
        let rule = |accent: Self, paper: Self| {
            let area = css(accent.mixed(paper, 0.82));
            let accent = css(accent);
            format!(":root {{ --accent: {accent}; --area: {area}; }}")
        };
        let light = rule(self.readable_on(HARDEST_LIGHT, BLACK), WHITE);
        let dark = rule(self.readable_on(HARDEST_DARK, WHITE), DARK_PAPER);
        format!("{light}\n@media screen and (prefers-color-scheme: dark) {{ {dark} }}\n")
    }
}
