//! Diagrams inside pictures, pages and gzip.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::read::{DeflateEncoder, GzEncoder, ZlibEncoder};
use hrg_core::{Diagnostic, Limit, Limits};
use hrg_diagram::{Diagram, Format};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::{arrows, packed, page, shape};

fn xml() -> String {
    let edge = r#"<mxCell edge="1" source="a" target="b" value="1 + ü 5%"/>"#;
    let page = page(&[&shape("a", "1", [0; 4]), &shape("b", "1", [0; 4]), edge].concat());
    format!("<mxfile><diagram>{page}</diagram></mxfile>")
}

fn quoted(text: &str) -> String {
    utf8_percent_encode(text, NON_ALPHANUMERIC).to_string()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn deflated(text: &str) -> Vec<u8> {
    packed(DeflateEncoder::new(text.as_bytes(), Default::default()))
}

fn zipped(text: &str) -> Vec<u8> {
    packed(ZlibEncoder::new(text.as_bytes(), Default::default()))
}

fn gzipped(text: &str) -> Vec<u8> {
    packed(GzEncoder::new(text.as_bytes(), Default::default()))
}

fn png(kind: &str, head: &str, text: &[u8]) -> Vec<u8> {
    let chunk = |kind: &str, data: &[u8]| {
        [&(data.len() as u32).to_be_bytes(), kind.as_bytes(), data, &[0; 4]].concat()
    };
    let own = chunk(kind, &[head.as_bytes(), text].concat());
    [b"\x89PNG\r\n\x1a\n".into(), chunk("IHDR", &[0; 13]), own, chunk("IEND", &[])].concat()
}

fn read(name: &str, bytes: Vec<u8>, limits: &Limits) -> Result<String, Diagnostic> {
    let format = Format::detect(Some(name), &bytes).expect("a diagram");
    Diagram::from_bytes(bytes, format, None, limits).1.map(|diagram| arrows(&diagram))
}

#[test]
fn every_export_of_drawio_reads_alike() {
    let (xml, url) = (xml(), quoted(&xml()));
    let svg = |content: &str| format!("<svg content=\"{content}\"><g/></svg>").into_bytes();
    let html = |div: String| format!("<!DOCTYPE html>\n<html><br><div>{div}</div>").into_bytes();
    let json = escaped(&serde_json::json!({"nav": true, "xml": xml}).to_string());
    let compressed = STANDARD.encode(deflated(&url));
    let files = [
        png("tEXt", "mxfile\0", url.as_bytes()),
        png("tEXt", "mxfile\0", quoted(&url).as_bytes()),
        png("zTXt", "mxGraphModel\0\0", &zipped(&url)),
        png("zTXt", "mxGraphModel\0\0", &deflated(&url.replace("%20", "+"))),
        png("iTXt", "mxfile\0\0\0\0\0", xml.as_bytes()),
        svg(&escaped(&xml)),
        svg(&url),
        svg(&STANDARD.encode(&xml)),
        svg(&STANDARD.encode(&url)),
        html(format!("<div class=\"mxgraph\" data-mxgraph=\"{json}\"></div>")),
        html(format!("<div class=\"mxgraph\"><div style=\"width:1px\">{compressed}</div></div>")),
        gzipped(&xml),
    ];
    for (number, bytes) in files.into_iter().enumerate() {
        assert_eq!(read("a", bytes, &Limits::default()).unwrap(), "a>b:1 + ü 5%", "{number}");
    }
}

#[test]
fn any_format_may_be_gzipped() {
    let graphml = "<graphml><graph><edge source='a' target='b'/></graph></graphml>";
    for (name, text) in [("a.graphmlz", graphml), ("-", graphml), ("a.dot.gz", "digraph{a->b}")] {
        assert_eq!(read(name, gzipped(text), &Limits::default()).unwrap(), "a>b");
    }
}

#[test]
fn a_wrapper_with_no_diagram_is_refused() {
    let whole = png("tEXt", "mxfile\0", xml().as_bytes());
    for (name, bytes, words) in [
        ("a.png", png("tEXt", "Title\0", b"x"), "holds no diagram"),
        ("a.png", whole[..60].into(), "is damaged"),
        ("a.html", "<html><p>".into(), "holds no diagram"),
        ("a.drawio.svg", Vec::new(), "no XML element"),
        ("a.graphmlz", gzipped(&xml())[..30].into(), "does not inflate"),
    ] {
        let error = read(name, bytes, &Limits::default()).unwrap_err();
        assert!(error.message.contains(words), "{error}");
    }
}

#[test]
fn unpacking_stops_at_the_size_limit() {
    let (mut limits, text) = (Limits::default(), xml() + &" ".repeat(100_000));
    limits.size = 10_000;
    for bytes in [gzipped(&text), png("zTXt", "mxGraphModel\0\0", &zipped(&text))] {
        assert!(bytes.len() < limits.size);
        assert_eq!(read("a", bytes, &limits).unwrap_err().limit, Some(Limit::Size(10_000)));
    }
}
