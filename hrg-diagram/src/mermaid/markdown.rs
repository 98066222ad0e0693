//! The fenced Mermaid blocks of a Markdown page.

use std::borrow::Cow;

use super::cursor::Cursor;

pub(super) struct Block<'a> {
    /// The last heading above it.
    pub heading: &'a str,
    /// Its lines, with spaces for the marks of a block quote, so that every place stays the same.
    text: Cow<'a, str>,
    start: usize,
}

impl Block<'_> {
    pub fn cursor(&self) -> Cursor<'_> {
        Cursor::new(&self.text, self.start)
    }
}

struct Fence<'a> {
    marks: &'a str,
    is_mermaid: bool,
    is_quoted: bool,
    start: usize,
}

fn unquoted(line: &str) -> &str {
    line.trim_start_matches([' ', '\t', '>'])
}

impl<'a> Fence<'a> {
    /// The fence that this line opens. Azure DevOps writes one with colons.
    fn opened_by(line: &'a str, start: usize) -> Option<Self> {
        let bare = unquoted(line).trim_start_matches(|c: char| "-*+.) 0123456789".contains(c));
        let mark = bare.chars().next().filter(|&mark| "`~:".contains(mark))?;
        let (marks, info) = bare.split_at(bare.len() - bare.trim_start_matches(mark).len());
        let mut words = info.split(|c: char| !c.is_alphanumeric() && c != '-');
        let language = words.find(|word| !word.is_empty()).unwrap_or_default().to_lowercase();
        let is_mermaid = matches!(&*language, "mermaid" | "mermaid-example" | "mmd");
        let is_quoted = line.trim_start().starts_with('>');
        (marks.len() >= 3 && !info.contains('`') && (mark != ':' || is_mermaid)).then_some(Self {
            marks,
            is_mermaid,
            is_quoted,
            start,
        })
    }

    fn is_closed_by(&self, line: &str) -> bool {
        let line = unquoted(line).trim_end();
        line.starts_with(self.marks) && line.chars().all(|c| self.marks.starts_with(c))
    }

    fn block(self, text: &'a str, heading: &'a str) -> Option<Block<'a>> {
        let text = &text[self.start..];
        let blank = |line: &str| " ".repeat(line.len() - unquoted(line).len()) + unquoted(line);
        let text = match self.is_quoted {
            true => text.split_inclusive('\n').map(blank).collect(),
            false => text.into(),
        };
        self.is_mermaid.then_some(Block { heading, text, start: self.start })
    }
}

pub(super) fn blocks(text: &str) -> Vec<Block<'_>> {
    let (mut blocks, mut heading, mut at) = (Vec::new(), "", 0);
    let mut open: Option<Fence<'_>> = None;
    let mut in_comment = false;
    for line in text.split_inclusive('\n') {
        if let Some(fence) = open.take_if(|fence| fence.is_closed_by(line)) {
            blocks.extend(fence.block(&text[..at], heading));
        } else if open.is_none() && (in_comment || line.trim_start().starts_with("<!--")) {
            // An arrow would end an HTML comment as well, and does so on the rendered page.
            in_comment = !line.contains("-->");
        } else if open.is_none() {
            open = Fence::opened_by(line, at + line.len());
            if line.starts_with('#') {
                heading = line.trim().trim_matches('#').trim();
            }
        }
        at += line.len();
    }
    blocks.extend(open.and_then(|fence| fence.block(text, heading)));
    blocks
}
