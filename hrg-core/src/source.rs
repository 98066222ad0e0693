//! From the bytes of a file, as any editor saves it, to its text.

use encoding_rs::{DecoderResult, Encoding, UTF_16BE, UTF_16LE};

use crate::Diagnostic;

/// The text up to a fault, and the fault.
type Damaged = Box<(String, Diagnostic)>;

/// Decodes a file and turns every kind of line end into `\n`.
///
/// A byte-order mark is trusted first, then a first character in UTF-16, then `declared`,
/// the name of a charset that the file itself states. With none of these the text is UTF-8 if it
/// can be. Otherwise its encoding is guessed as Firefox does, or without the feature `code-pages`
/// taken for Windows-1252.
///
/// A file that is binary, or damaged in the encoding that it claims, gives the text up to the
/// fault and a diagnostic that points at its end.
///
/// ```
/// assert_eq!(hrg_core::decode(b"caf\xe9\r\n".to_vec(), None).unwrap(), "café\n");
/// ```
pub fn decode(bytes: Vec<u8>, declared: Option<&str>) -> Result<String, Damaged> {
    decode_with_note(bytes, declared).map(|(text, _)| text)
}

/// Decodes a file as [`decode`] does, with a note that names the encoding if that is a guess.
#[doc(hidden)]
pub fn decode_with_note(
    bytes: Vec<u8>,
    declared: Option<&str>,
) -> Result<(String, Option<Diagnostic>), Damaged> {
    let mut guessed = None;
    let claimed = Encoding::for_bom(&bytes).or_else(|| {
        let declared =
            || Encoding::for_label(declared?.as_bytes()).filter(|e| e.is_ascii_compatible());
        Some((unmarked_utf16(&bytes).or_else(declared)?, 0))
    });
    let (text, mut fault) = match claimed {
        Some((encoding, mark)) => strictly(encoding, &bytes[mark..]),
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) => {
                let encoding = guess(error.as_bytes(), error.utf8_error().valid_up_to());
                strictly(guessed.insert(encoding), error.as_bytes())
            }
        },
    };
    let mut text = with_line_feeds(text);
    if let Some(zero) = memchr::memchr(0, text.as_bytes()) {
        text.truncate(zero);
        fault = Some(
            Diagnostic::new("this is not a text file: it holds a zero byte")
                .help("save it as UTF-8 text"),
        );
    }
    match fault {
        None => {
            let note = guessed.map(|encoding| guess_note(encoding, &text));
            Ok((text, note))
        }
        Some(fault) => {
            let end = text.len();
            Err(Box::new((text, fault.at(end..end))))
        }
    }
}

/// A first character that is ASCII has a zero byte in UTF-16, as in appendix F of XML 1.0.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// The encoding of bytes that are UTF-8 only up to `valid`.
#[cfg(feature = "code-pages")]
fn guess(bytes: &[u8], valid: usize) -> &'static Encoding {
    use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
    /// The detector is slow, and has made up its mind long before so many bytes.
    const ENOUGH: usize = 1 << 16;
    let (mut detector, end) = (EncodingDetector::new(Iso2022JpDetection::Deny), valid + ENOUGH);
    detector.feed(&bytes[..end.min(bytes.len())], end >= bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

#[cfg(not(feature = "code-pages"))]
fn guess(_: &[u8], _: usize) -> &'static Encoding {
    encoding_rs::WINDOWS_1252
}

/// It points at the first characters that depend on the guess.
fn guess_note(encoding: &'static Encoding, text: &str) -> Diagnostic {
    let start = text.find(|c: char| !c.is_ascii()).unwrap_or_default();
    let end =
        text[start..].find(|c: char| c.is_ascii()).map_or(text.len(), |length| start + length);
    let note =
        Diagnostic::new(format!("the file is not UTF-8, and was read as {}", encoding.name()));
    note.at(start..end).help("if this looks wrong, save the file as UTF-8")
}

fn strictly(encoding: &'static Encoding, mut bytes: &[u8]) -> (String, Option<Diagnostic>) {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::new();
    loop {
        text.reserve(bytes.len() / 2 + 16);
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
        bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return (text, None),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => {
                let message =
                    format!("the file is {} text, but these bytes are not", encoding.name());
                return (text, Some(Diagnostic::new(message).help("save it again as UTF-8")));
            }
        }
    }
}

fn with_line_feeds(text: String) -> String {
    if memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return text;
    }
    let mut pieces = text.split('\r');
    let mut clean = String::with_capacity(text.len());
    clean.extend(pieces.next());
    for piece in pieces {
        if !piece.starts_with('\n') {
            clean.push('\n');
        }
        clean.push_str(piece);
    }
    clean
}

#[cfg(test)]
mod tests {
    use super::decode;

    const CLEAN: &str = "e(café, b)\ne(b, €)\n";

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        for text in [CLEAN.to_owned(), CLEAN.replace('\n', "\r\n"), CLEAN.replace('\n', "\r")] {
            let mut files = vec![encoding_rs::WINDOWS_1252.encode(&text).0.into_owned()];
            for text in [format!("\u{feff}{text}"), text] {
                files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
                files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
                files.push(text.into_bytes());
            }
            for file in files {
                assert_eq!(decode(file, None).unwrap(), CLEAN);
            }
        }
    }

    #[test]
    fn a_declared_charset_beats_the_guess_and_a_mark_beats_both() {
        assert_eq!(decode("é".into(), Some("latin1")).unwrap(), "Ã©");
        assert_eq!(decode("\u{feff}é".into(), Some("latin1")).unwrap(), "é");
    }

    #[test]
    fn damaged_and_binary_files_are_refused_at_the_fault() {
        for bytes in [&b"\xef\xbb\xbf\xc3\xa9\nab\xff"[..], b"xy\nab\0\0\0\x01"] {
            let (text, fault) = *decode(bytes.to_vec(), None).unwrap_err();
            assert_eq!(fault.position(&text), Some((2, 3)));
        }
    }
}
