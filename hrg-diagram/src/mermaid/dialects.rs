//! The Mermaid blocks that CommonMark does not see, and the tools that build sites do.
//!
//! Those are fences in MDX's elements and in MkDocs' tabs and admonitions, the colons of MyST and
//! Azure DevOps, the shortcodes of Hugo and Jekyll, and MDX's `<Mermaid>`.

use hrg_core::Span;

use super::block::{Block, Content};

/// How the lines begin under which indented text is Markdown, and not code.
const CONTAINERS: [&str; 9] = ["=== ", "===!", "===+", "!!!", "???", ":::", "<", "{{", "{%"];

/// What CommonMark has made of a page, each list in the order of the text.
#[derive(Default)]
pub(super) struct Claimed {
    /// Fences, comments and `<pre>`, in which nothing is a diagram.
    pub literal: Vec<Span>,
    pub indented: Vec<Span>,
}

/// What ends a block.
#[derive(Clone, Copy)]
enum Closer {
    /// At least so many of a sign.
    Fence(char, usize),
    Shortcode,
}

impl Closer {
    /// That of the block which this line opens, and whether the block is a diagram.
    fn of(line: &str) -> Option<(Self, bool)> {
        if let Some(name) = shortcode(line) {
            return (name == "mermaid").then_some((Self::Shortcode, true));
        }
        let sign = line.chars().next().filter(|sign| "`~:".contains(*sign))?;
        let info = line.trim_start_matches(sign);
        let (marks, is_diagram) =
            (line.len() - info.len(), Content::of(info.trim()) == Content::Mermaid);
        // Other fences of colons hold Markdown.
        let opens = marks >= 3 && !info.contains('`') && (is_diagram || sign != ':');
        opens.then_some((Self::Fence(sign, marks), is_diagram))
    }

    /// Where in a line it stands.
    fn find(self, line: &str) -> Option<usize> {
        match self {
            Self::Fence(sign, least) => {
                let marks = line.trim_start_matches([' ', '\t', '>']).trim_end();
                (marks.len() >= least && marks.chars().all(|c| c == sign)).then_some(0)
            }
            Self::Shortcode => line
                .match_indices('{')
                .map(|(at, _)| at)
                .find(|&at| matches!(shortcode(&line[at..]), Some("/mermaid" | "endmermaid"))),
        }
    }
}

/// The name of the shortcode that the text begins with.
fn shortcode(text: &str) -> Option<&str> {
    let rest = ["{{<", "{{%", "{%"].iter().find_map(|opener| text.strip_prefix(opener))?;
    rest.trim_start().split(|c: char| !c.is_alphanumeric() && !"/-_".contains(c)).next()
}

/// The text of ``<Mermaid chart={`...`} />``, unless a script computes it.
fn component(rest: &str) -> Option<Span> {
    let attributes =
        rest.strip_prefix("<Mermaid").filter(|it| it.starts_with(char::is_whitespace))?;
    let start = rest.len() - attributes.len() + attributes.find(['`', '<', '>'])? + 1;
    let end = start + rest[start..].find('`').filter(|_| rest[..start].ends_with("={`"))?;
    (!rest[start..end].contains("${") && !rest[..end].ends_with('\\')).then_some(start..end)
}

/// Adds the blocks of a text that begins at `start`, and the fences that are indented code.
pub(super) fn search(
    text: &str,
    start: usize,
    claimed: &Claimed,
    blocks: &mut Vec<Block>,
    lookalikes: &mut Vec<Span>,
) {
    let mut open: Option<(Closer, Option<Block>)> = None;
    // The indentation of the lines that this one stands under, and whether each is in a container.
    let mut outline: Vec<(usize, bool)> = Vec::new();
    // CommonMark may take the closing fence of such a block for an opening one.
    let (mut end, mut settled) = (0, 0);
    for line in text.split_inclusive('\n') {
        let at = end;
        end += line.len();
        let bare = line.trim_start_matches([' ', '\t', '>']);
        let indent = line.len() - bare.len();
        if let Some((closer, block)) = &mut open {
            let last = closer.find(line);
            let from = if line.trim_start().starts_with('>') { indent } else { 0 };
            let kept = line.get(from..last.unwrap_or(line.len())).unwrap_or_default();
            block.iter_mut().for_each(|block| block.push(kept, start + at + from));
            blocks.extend(open.take_if(|_| last.is_some()).and_then(|(_, block)| block));
            settled = end;
            continue;
        }
        let is_in = |spans: &[Span]| {
            let next = spans.get(spans.partition_point(|span| span.end <= at));
            next.filter(|span| span.start < end).map(|span| span.start)
        };
        if bare.trim().is_empty() || is_in(&claimed.literal).is_some_and(|from| from >= settled) {
            continue;
        }
        outline.truncate(outline.partition_point(|outer| outer.0 < indent));
        let is_contained = outline.last().is_some_and(|outer| outer.1);
        let contains = CONTAINERS.iter().any(|it| bare.starts_with(it)) && !bare.starts_with("<!");
        outline.push((indent, is_contained || contains));
        let is_code = !is_contained && is_in(&claimed.indented).is_some();
        match (Closer::of(bare), component(&text[at + indent..])) {
            (Some((_, true)), _) if is_code => {
                lookalikes.push(start + at + indent..start + at + line.trim_end().len());
            }
            _ if is_code => {}
            (Some((Closer::Shortcode, _)), _) => {
                // The diagram may begin, and even end, on the line of its shortcode.
                let rest = bare.split_once('}').map_or("", |it| it.1.trim_start_matches('}'));
                let (last, from) = (Closer::Shortcode.find(rest), start + end - rest.len());
                let mut block = Block::at(from);
                block.push(&rest[..last.unwrap_or(rest.len())], from);
                match last {
                    Some(_) => blocks.push(block),
                    None => open = Some((Closer::Shortcode, Some(block))),
                }
            }
            (Some((closer, is_diagram)), _) => {
                open = Some((closer, is_diagram.then(|| Block::at(start + end))));
            }
            (None, Some(place)) => {
                let from = start + at + indent + place.start;
                blocks.push_mut(Block::at(from)).push(&text[at + indent..][place], from);
            }
            (None, None) => {}
        }
    }
    blocks.extend(open.and_then(|(_, block)| block));
}
