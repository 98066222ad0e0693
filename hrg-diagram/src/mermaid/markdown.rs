//! The Mermaid blocks of a Markdown page: CommonMark's fences, also inside MyST's directives.

use hrg_core::{Budget, Diagnostic, Span};
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::block::{Block, Content};
use super::dialects::{self, Claimed};
use crate::text::{brief, tidy};

/// How deeply MyST's directives are searched. Each level is parsed anew.
const MOST_DIRECTIVES: usize = 16;
/// How the HTML begins that holds no Markdown.
const LITERAL_HTML: [&str; 5] = ["<!--", "<pre", "<code", "<script", "<textarea"];

#[derive(Default)]
struct Found {
    blocks: Vec<Block>,
    headings: Vec<(usize, String)>,
    directives: Vec<Block>,
    /// Where something looks like a fence and is none.
    lookalikes: Vec<Span>,
}

/// The blocks in the order of the text, and a note on what only looks like one.
pub(super) fn blocks(
    text: &str,
    budget: &mut Budget,
) -> Result<(Vec<Block>, Vec<Diagnostic>), Diagnostic> {
    // The parser keeps a tree of the whole page.
    budget.hold(text.len().saturating_mul(16))?;
    let mut found = Found::default();
    let body = text.trim_start_matches('\u{feff}');
    found.search(body, text.len() - body.len(), budget)?;
    for _ in 0..MOST_DIRECTIVES {
        for directive in std::mem::take(&mut found.directives) {
            let cursor = directive.cursor();
            found.search(cursor.rest, cursor.at, budget)?;
        }
    }
    let Found { mut blocks, mut headings, lookalikes, .. } = found;
    blocks.sort_by_key(|block| block.start);
    headings.sort();
    for block in &mut blocks {
        let above = &headings[..headings.partition_point(|heading| heading.0 < block.start)];
        block.heading = above.last().map(|(_, heading)| brief(&tidy(heading))).unwrap_or_default();
    }
    let note = lookalikes.into_iter().min_by_key(|span| span.start).map(|span| {
        let note = Diagnostic::new("this is no diagram: CommonMark takes it for indented code");
        note.at(span).help("a fence is indented by three spaces at most")
    });
    Ok((blocks, note.into_iter().collect()))
}

impl Found {
    fn search(&mut self, text: &str, start: usize, budget: &mut Budget) -> Result<(), Diagnostic> {
        let mut open: Option<(Content, Block)> = None;
        let (mut in_heading, mut claimed) = (false, Claimed::default());
        let options = Options::ENABLE_YAML_STYLE_METADATA_BLOCKS | Options::ENABLE_FOOTNOTES;
        // Elsewhere than at the top, two rules around a fence must not be taken for front matter.
        let options =
            if start <= 3 && text.starts_with("---") { options } else { Options::ENABLE_FOOTNOTES };
        for (event, range) in Parser::new_ext(text, options).into_offset_iter() {
            budget.spend(1)?;
            match event {
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                    let first =
                        text[range.clone()].split_inclusive('\n').next().unwrap_or_default();
                    let block = Block::at(start + range.start + first.len());
                    open = Some((Content::of(&info), block)).filter(|it| it.0 != Content::Code);
                    claimed.literal.push(range);
                }
                Event::Start(Tag::CodeBlock(_)) => claimed.indented.push(range),
                Event::Start(Tag::MetadataBlock(_)) => claimed.literal.push(range),
                Event::Start(Tag::HtmlBlock) => {
                    let html = text[range.clone()].trim_start();
                    claimed.literal.extend(
                        LITERAL_HTML.iter().any(|it| html.starts_with(it)).then_some(range),
                    );
                }
                Event::End(TagEnd::CodeBlock) => match open.take() {
                    Some((Content::Mermaid, block)) => self.blocks.push(block),
                    Some((_, block)) => self.directives.push(block),
                    None => {}
                },
                Event::Start(Tag::Heading { .. }) => {
                    in_heading = true;
                    self.headings.push((start + range.start, String::new()));
                }
                Event::End(TagEnd::Heading(_)) => in_heading = false,
                Event::Text(words) | Event::Code(words) => {
                    if let Some((_, block)) = &mut open {
                        block.push(&text[range.clone()], start + range.start);
                    } else if let Some((_, heading)) =
                        self.headings.last_mut().filter(|_| in_heading)
                    {
                        heading.push_str(&words);
                    }
                }
                _ => {}
            }
        }
        dialects::search(text, start, &claimed, &mut self.blocks, &mut self.lookalikes);
        Ok(())
    }
}
