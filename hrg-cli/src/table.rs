//! Text in columns.

use hrg::text::visible;
use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

/// Columns, flush left.
pub fn aligned(heads: &[&str], mut rows: Vec<Vec<String>>) -> String {
    /// One long cell does not push all the others aside.
    const WIDEST: usize = 60;
    rows.insert(0, heads.iter().map(|&head| head.to_owned()).collect());
    let width =
        |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0).min(WIDEST);
    let widths = (0..heads.len()).map(width).collect_vec();
    let padded = |(cell, width): (&String, &usize)| {
        visible(cell).into_owned() + &" ".repeat(width.saturating_sub(cell.width()))
    };
    rows.iter()
        .map(|row| row.iter().zip(&widths).map(padded).join("  ").trim_end().to_owned() + "\n")
        .collect()
}
