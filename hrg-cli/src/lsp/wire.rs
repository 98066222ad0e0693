//! Reads the messages of the protocol.
//!
//! The reader of `lsp-server` takes the first malformed message for the end. This one reads on.

use std::io::{self, BufRead, Read};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

const LENGTH: &str = "content-length:";
/// A longer line is no header.
const LONGEST_LINE: u64 = 1 << 16;

/// The next message, or the answer to one that is malformed. `None` at the end of the input.
pub fn read(input: &mut impl BufRead, most_bytes: usize) -> Option<Result<Message, Value>> {
    let length = length(input)?;
    let mut body = input.take(length);
    if length > most_bytes as u64 {
        io::copy(&mut body, &mut io::sink()).ok()?;
        let why = "the message is larger than --max-size";
        return Some(Err(refusal(&Value::Null, ErrorCode::InvalidRequest, why)));
    }
    let mut bytes = Vec::new();
    body.read_to_end(&mut bytes).ok()?;
    Some(match serde_json::from_slice::<Value>(&bytes) {
        Err(error) => Err(refusal(&Value::Null, ErrorCode::ParseError, &error.to_string())),
        Ok(value) => {
            let why = "this is no request, response or notification";
            let invalid = refusal(&value["id"], ErrorCode::InvalidRequest, why);
            let is_request = value.get("id").is_some() && value.get("method").is_some();
            let message = serde_json::from_value(value).ok();
            message.filter(|it| is_request == matches!(it, Message::Request(_))).ok_or(invalid)
        }
    })
}

/// Reads up to the end of the next header that has a length. What is left of a message whose length
/// was wrong may stand before it on the same line.
fn length(input: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_LINE).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match line.rsplit_once(LENGTH) {
            Some((_, number)) => length = number.trim().parse().ok(),
            None if length.is_some() && line.trim().is_empty() => return length,
            None => {}
        }
    }
}

/// A [`lsp_server::Response`] needs an id, and this may have none.
fn refusal(id: &Value, code: ErrorCode, message: &str) -> Value {
    let id = Some(id).filter(|id| id.is_string() || id.is_number());
    json!({"id": id, "error": {"code": code as i32, "message": message}})
}

pub fn write(out: &mut dyn io::Write, mut message: Value) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    let body = message.to_string();
    write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    out.flush()
}
