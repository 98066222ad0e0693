//! From the bytes of a file, as any editor saves it, to its text.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Diagnostic;

/// The text up to a fault, and the fault.
type Damaged = Box<(String, Diagnostic)>;

/// Decodes a file and turns every kind of line end into `\n`.
///
/// A byte-order mark is trusted first, then the zero bytes of unmarked UTF-16, then `declared`,
/// the name of a charset that the file itself states. With none of these the text is UTF-8 if it
/// can be, and otherwise Windows-1252.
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

/// The same, with a note if the text was taken for Windows-1252 and does not look like it.
#[doc(hidden)]
pub fn decode_with_note(
    bytes: Vec<u8>,
    declared: Option<&str>,
) -> Result<(String, Option<Diagnostic>), Damaged> {
    let mut is_guessed = false;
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
                is_guessed = true;
                strictly(guess(error.as_bytes()), error.as_bytes())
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
            let note = is_guessed.then(|| other_code_page(&text)).flatten();
            Ok((text, note))
        }
        Some(fault) => {
            let end = text.len();
            Err(Box::new((text, fault.at(end..end))))
        }
    }
}

/// Text that is mostly ASCII has a zero in every other byte when it is UTF-16.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes[..bytes.len().min(1024)].chunks_exact(2);
    let mostly_zero = |at: usize| {
        2 * units.clone().filter(|unit| unit[at] == 0 && unit[1 - at] != 0).count() > units.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(at, _)| mostly_zero(at)).map(|(_, e)| e)
}

/// Windows-1252 text seldom looks like UTF-8 by chance, so a file that mostly does is damaged UTF-8.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    if sound >= broken { UTF_8 } else { WINDOWS_1252 }
}

/// Western words have few accents in a row, and those of other scripts come out as nothing else.
fn other_code_page(text: &str) -> Option<Diagnostic> {
    let run = text.split(|c: char| c.is_ascii()).find(|run| run.chars().count() >= 4)?;
    let start = run.as_ptr().addr() - text.as_ptr().addr();
    let note = Diagnostic::new("the file is not UTF-8, and was read as Windows-1252");
    Some(note.at(start..start + run.len()).help("if this looks wrong, save the file as UTF-8"))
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
        for bytes in [&b"\xc3\xa9\xc3\xa9\nab\xff"[..], b"xy\nab\0\0\0\x01"] {
            let (text, fault) = *decode(bytes.to_vec(), None).unwrap_err();
            assert_eq!(fault.position(&text), Some((2, 3)));
        }
    }
}
