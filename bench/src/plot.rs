//! Time against size, on logarithmic axes, as SVG.

use std::fmt::Write;

const COLOURS: [&str; 5] = ["#6b7280", "#1565c0", "#2e7d32", "#c62828", "#8e24aa"];

/// A line for each series of edges and seconds, from a thousand edges to ten million.
pub fn plot(series: &[(&str, Vec<(usize, f64)>)]) -> String {
    let x = |edges: f64| 70.0 + (edges.log10() - 3.0) * 130.0;
    let y = |seconds: f64| 330.0 - (seconds.log10() + 3.5) * 65.0;
    let mut svg = String::from(concat!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 390" width="640" font-family="sans-serif" font-size="13">"#,
        r#"<rect width="640" height="390" fill="white"/><text x="330" y="378" text-anchor="middle">edges</text>"#,
    ));
    for (edges, name) in
        [(1e3, "1,000"), (1e4, "10,000"), (1e5, "100,000"), (1e6, "1,000,000"), (1e7, "10,000,000")]
    {
        let x = x(edges);
        _ = writeln!(
            svg,
            r##"<path d="M{x},15V330" stroke="#e2e5ea"/><text x="{x}" y="350" text-anchor="middle">{name}</text>"##
        );
    }
    for (seconds, name) in
        [(1e-3, "1 ms"), (1e-2, "10 ms"), (0.1, "100 ms"), (1.0, "1 s"), (10.0, "10 s")]
    {
        let y = y(seconds);
        _ = writeln!(
            svg,
            r##"<path d="M70,{y}H590" stroke="#e2e5ea"/><text x="62" y="{y}" dy="4" text-anchor="end">{name}</text>"##
        );
    }
    for (((name, points), colour), top) in series.iter().zip(COLOURS).zip((32..).step_by(18)) {
        let points = points
            .iter()
            .map(|&(edges, seconds)| format!("{:.1},{:.1} ", x(edges as f64), y(seconds)));
        let points: String = points.collect();
        _ = writeln!(
            svg,
            r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>"#
        );
        _ = writeln!(svg, r#"<text x="80" y="{top}" fill="{colour}">{name}</text>"#);
    }
    svg + "</svg>\n"
}
