//! JSON values that know where they stand. Each is parsed one level at a time, so nothing recurses.

use std::collections::BTreeMap;

use hrg_core::{Diagnostic, Limit, Limits, Span};
use serde_json::value::RawValue;

use crate::text::brief;

/// A slice of a file that is one well-formed value.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    file: &'a str,
    raw: &'a str,
}

/// Of two entries with one key the later counts, as in JavaScript and Python.
pub(super) struct Object<'a> {
    pub whole: Value<'a>,
    entries: BTreeMap<String, &'a RawValue>,
}

/// The places of the values that stand one after another in a file. There is at least one.
pub(super) fn split(file: &str, limits: &Limits) -> Result<Vec<Span>, Diagnostic> {
    check_depth(file, limits.depth)?;
    let body = file.trim_start_matches('\u{feff}');
    let values = serde_json::Deserializer::from_str(body).into_iter::<&RawValue>();
    let values = values.map(|raw| raw.map(|raw| Value { file, raw: raw.get() }.span()));
    let spans =
        values.collect::<Result<Vec<_>, _>>().map_err(|error| damaged(&error, body, file))?;
    match spans.is_empty() {
        true => Err(Diagnostic::new("the file holds no JSON value").at(file.len()..file.len())),
        false => Ok(spans),
    }
}

fn check_depth(file: &str, most: usize) -> Result<(), Diagnostic> {
    let (mut depth, mut is_in_string, mut bytes) = (0usize, false, file.bytes().enumerate());
    while let Some((at, byte)) = bytes.next() {
        match (byte, is_in_string) {
            (b'"', _) => is_in_string = !is_in_string,
            (b'\\', true) => _ = bytes.next(),
            (b'[' | b'{', false) if depth == most => {
                return Err(Diagnostic::from(Limit::Depth(most)).at(at..at + 1));
            }
            (b'[' | b'{', false) => depth += 1,
            (b']' | b'}', false) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

/// `part` is the slice of `file` in which the parser has found an error.
fn damaged(error: &serde_json::Error, part: &str, file: &str) -> Diagnostic {
    let before = part.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len);
    let start = part.as_ptr().addr() - file.as_ptr().addr();
    let at =
        file.floor_char_boundary(start + before.sum::<usize>() + error.column().saturating_sub(1));
    // The parser's words hold a position, which the span gives already.
    let words = error.to_string();
    let what = words.split(" at line ").next().unwrap_or_default();
    let fault = Diagnostic::new(format!("the JSON is damaged here: {what}")).at(at..at);
    match &file[at..] {
        _ if error.is_eof() => fault.help("the file may be cut short"),
        // Python writes these unless it is told not to.
        rest if rest.starts_with("NaN") || rest.starts_with("Infinity") => {
            fault.help("JSON has no NaN and no Infinity: write null, or a string")
        }
        _ => fault,
    }
}

impl<'a> Value<'a> {
    /// The value at a place that [`split`] has given.
    pub fn at(file: &'a str, span: Span) -> Self {
        Self { file, raw: &file[span] }
    }

    pub fn span(self) -> Span {
        let start = self.raw.as_ptr().addr() - self.file.as_ptr().addr();
        start..start + self.raw.len()
    }

    fn inner(self, raw: &'a RawValue) -> Self {
        Self { raw: raw.get(), ..self }
    }

    pub fn is_object(self) -> bool {
        self.raw.starts_with('{')
    }

    pub fn is_list(self) -> bool {
        self.raw.starts_with('[')
    }

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        let Span { start, end } = self.span();
        Diagnostic::new(message).at(start..if self.raw.contains('\n') { start + 1 } else { end })
    }

    fn expected(self, what: &str) -> Diagnostic {
        let found = match self.raw.as_bytes().first() {
            Some(b'{') => "an object",
            Some(b'[') => "a list",
            Some(b'"') => "a string",
            Some(b'n' | b't' | b'f') => self.raw,
            _ => "a number",
        };
        self.error(format!("expected {what}, found {found}"))
    }

    pub fn object(self) -> Result<Object<'a>, Diagnostic> {
        self.is_object().then_some(()).ok_or_else(|| self.expected("an object"))?;
        let entries =
            serde_json::from_str(self.raw).map_err(|it| damaged(&it, self.raw, self.file));
        Ok(Object { whole: self, entries: entries? })
    }

    pub fn list(self) -> Result<Vec<Self>, Diagnostic> {
        let items =
            serde_json::from_str::<Vec<_>>(self.raw).map_err(|_| self.expected("a list"))?;
        Ok(items.into_iter().map(|raw| self.inner(raw)).collect())
    }

    /// A string, or a number as it is written.
    pub fn text(self) -> Result<String, Diagnostic> {
        match self.raw.starts_with(['{', '[', 'n', 't', 'f']) {
            true => Err(self.expected("a string or a number")),
            false => self.datum(),
        }
    }

    /// A string, or any other value as JSON on one line.
    pub fn datum(self) -> Result<String, Diagnostic> {
        if self.raw.starts_with('"') {
            return serde_json::from_str(self.raw).map_err(|it| damaged(&it, self.raw, self.file));
        }
        let (mut is_in_string, mut is_escaped) = (false, false);
        let is_kept = |&c: &char| {
            is_in_string ^= c == '"' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            is_in_string || !c.is_ascii_whitespace()
        };
        Ok(self.raw.chars().filter(is_kept).collect())
    }

    pub fn number(self) -> Result<f64, Diagnostic> {
        self.raw.parse().map_err(|_| self.expected("a number"))
    }

    pub fn boolean(self) -> Result<bool, Diagnostic> {
        self.raw.parse().map_err(|_| self.expected("true or false"))
    }

    /// Begins the message of an error inside it with the path to its place, such as `edges[3].source`.
    pub fn with_path(self, mut error: Diagnostic) -> Diagnostic {
        let Some(at) = error.span.as_ref().filter(|_| error.limit.is_none()).map(|it| it.start)
        else {
            return error;
        };
        let (mut path, mut value) = (String::new(), self);
        while value.span().start < at {
            let holds = |inner: &Self| inner.span().contains(&at);
            let entry = value.object().ok().and_then(|object| {
                let (key, inner) = object.entries().find(|(_, inner)| holds(inner))?;
                Some((format!(".{}", brief(key)), inner))
            });
            let item = || {
                let mut items = value.list().ok()?.into_iter().enumerate();
                items.find(|(_, inner)| holds(inner)).map(|(at, inner)| (format!("[{at}]"), inner))
            };
            let Some((step, inner)) = entry.or_else(item) else { break };
            (path, value) = (path + &step, inner);
        }
        if !path.is_empty() {
            error.message =
                format!("`{}`: {}", path.strip_prefix('.').unwrap_or(&path), error.message);
        }
        error
    }
}

impl<'a> Object<'a> {
    /// Its entries, but for those that are `null`.
    pub fn entries(&self) -> impl Iterator<Item = (&str, Value<'a>)> {
        let given = self.entries.iter().filter(|(_, raw)| raw.get() != "null");
        given.map(|(key, raw)| (&**key, self.whole.inner(raw)))
    }

    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.entries.get(key).filter(|raw| raw.get() != "null").map(|raw| self.whole.inner(raw))
    }

    /// The value of the first of these keys that it has.
    pub fn first(&self, keys: &[&str]) -> Option<Value<'a>> {
        keys.iter().find_map(|key| self.get(key))
    }

    pub fn require(&self, key: &str) -> Result<Value<'a>, Diagnostic> {
        self.get(key).ok_or_else(|| self.whole.error(format!("this object has no `{key}`")))
    }

    /// The text under the first of these keys that it has, or nothing.
    pub fn text(&self, keys: &[&str]) -> Result<String, Diagnostic> {
        self.first(keys).map_or(Ok(String::new()), Value::text)
    }

    /// The items under a key, or none.
    pub fn list(&self, key: &str) -> Result<Vec<Value<'a>>, Diagnostic> {
        self.get(key).map_or(Ok(Vec::new()), Value::list)
    }

    /// Its entries as data, but for some keys.
    pub fn data(&self, but: &[&str]) -> Result<Vec<(String, String)>, Diagnostic> {
        let entries = self.entries().filter(|(key, _)| !but.contains(key));
        entries.map(|(key, value)| Ok((key.to_owned(), value.datum()?))).collect()
    }

    /// The entries of its `data`, but for some keys.
    pub fn inner_data(&self, but: &[&str]) -> Result<Vec<(String, String)>, Diagnostic> {
        self.get("data").map_or(Ok(Vec::new()), |data| data.object()?.data(but))
    }

    /// Its `position`, which has `x` and `y`.
    pub fn position(&self) -> Result<Option<[f64; 2]>, Diagnostic> {
        let Some(point) = self.get("position").map(Value::object).transpose()? else {
            return Ok(None);
        };
        Ok(Some([point.require("x")?.number()?, point.require("y")?.number()?]))
    }
}
