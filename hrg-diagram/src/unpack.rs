//! The wrappers that diagrams come in: gzip, and the text chunks of a PNG picture.
//!
//! Nothing is unpacked beyond [`Limits::size`] or [`Limits::memory`].

use std::io::Read;

use flate2::read::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};
use hrg_core::{Budget, Diagnostic, Limit, Limits};
use percent_encoding::percent_decode;

pub(crate) const GZIP: &[u8] = b"\x1f\x8b";
pub(crate) const PNG: &[u8] = b"\x89PNG\r\n\x1a\n";

/// What a file holds, or `None` for a picture with no diagram in it.
pub(crate) fn file(mut bytes: Vec<u8>, limits: &Limits) -> Result<Option<Vec<u8>>, Diagnostic> {
    if bytes.len() > limits.size {
        return Err(Limit::Size(limits.size).into());
    }
    if bytes.starts_with(GZIP) {
        bytes = inflate(|| MultiGzDecoder::new(&*bytes), "gzipped file", limits)?;
    }
    match bytes.strip_prefix(PNG) {
        Some(chunks) => png(chunks, limits),
        None => Ok(Some(bytes)),
    }
}

/// The first bytes of a file, unpacked as far as they can be.
pub(crate) fn head(bytes: &[u8], most: usize) -> Vec<u8> {
    if !bytes.starts_with(GZIP) {
        return bytes[..bytes.len().min(most)].to_vec();
    }
    let mut head = Vec::new();
    _ = MultiGzDecoder::new(bytes).take(most as u64).read_to_end(&mut head);
    head
}

/// All that a decoder gives. It is measured first, so that a refusal takes no memory.
pub(crate) fn inflate<R: Read>(
    decoder: impl Fn() -> R,
    what: &str,
    limits: &Limits,
) -> Result<Vec<u8>, Diagnostic> {
    let damaged = |_| Diagnostic::new(format!("this {what} is damaged: it does not inflate"));
    let (mut budget, mut measured) = (Budget::new(limits), decoder());
    let (mut size, mut buffer) = (0, vec![0; 1 << 16]);
    while let more @ 1.. = measured.read(&mut buffer).map_err(damaged)? {
        size += more;
        if size > limits.size {
            return Err(Limit::Size(limits.size).into());
        }
        budget.hold(size)?;
        budget.spend(more)?;
    }
    let mut bytes = Vec::with_capacity(size);
    decoder().read_to_end(&mut bytes).map_err(damaged)?;
    Ok(bytes)
}

fn png(mut chunks: &[u8], limits: &Limits) -> Result<Option<Vec<u8>>, Diagnostic> {
    let cut = || Diagnostic::new("this PNG picture is damaged").help("the file may be cut short");
    loop {
        let (length, rest) = chunks.split_first_chunk::<4>().ok_or_else(cut)?;
        let (kind, rest) = rest.split_first_chunk::<4>().ok_or_else(cut)?;
        let (data, rest) =
            rest.split_at_checked(u32::from_be_bytes(*length) as usize).ok_or_else(cut)?;
        let keywords = [&b"mxfile\0"[..], b"mxGraphModel\0"];
        let value = keywords.iter().find_map(|keyword| data.strip_prefix(*keyword));
        let text = match (kind, value) {
            (b"IEND", _) => return Ok(None),
            (b"tEXt", Some(text)) => text.to_vec(),
            (b"zTXt", Some([_method, packed @ ..])) => chunk(packed, limits)?,
            (b"iTXt", Some([is_packed, _method, rest @ ..])) => {
                let text = rest.splitn(3, |&byte| byte == 0).nth(2).ok_or_else(cut)?;
                if *is_packed == 0 { text.to_vec() } else { chunk(text, limits)? }
            }
            _ => {
                chunks = rest.get(4..).ok_or_else(cut)?;
                continue;
            }
        };
        return Ok(Some(unquoted(text)));
    }
}

/// A compressed chunk, which some versions of draw.io wrote without zlib's header.
fn chunk(packed: &[u8], limits: &Limits) -> Result<Vec<u8>, Diagnostic> {
    match inflate(|| ZlibDecoder::new(packed), "PNG picture", limits) {
        Err(error) if error.limit.is_none() => {
            inflate(|| DeflateDecoder::new(packed), "PNG picture", limits)
        }
        result => result,
    }
}

/// XML that is percent-encoded up to twice, by JavaScript or, with `+` for a space, by Java.
pub(crate) fn unquoted(mut xml: Vec<u8>) -> Vec<u8> {
    for _ in 0..2 {
        if !xml.starts_with(b"%") {
            break;
        }
        // JavaScript writes a space as `%20`, and `escape` leaves a `+` standing.
        if memchr::memmem::find(&xml, b"%20").is_none() && !xml.starts_with(b"%25") {
            xml.iter_mut().filter(|byte| **byte == b'+').for_each(|byte| *byte = b' ');
        }
        xml = percent_decode(&xml).collect();
    }
    xml
}
