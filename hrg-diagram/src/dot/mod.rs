//! The DOT language, as Graphviz's own `cgraph` library reads it.

mod attributes;
mod lexer;
mod parser;
mod scopes;
mod write;

use hrg_core::{Diagnostic, Limits};
use lexer::{Kind, Lexer};
pub use write::to_dot;

use crate::Diagram;
use crate::pages::Pages;

pub(crate) fn read(text: &str, page: Option<&str>, limits: &Limits) -> Result<Diagram, Diagnostic> {
    // Most files hold one graph, so the first is kept while the others are only listed.
    let mut lexer = Lexer::new(text);
    let mut starts = vec![lexer.clone()];
    let (name, mut diagram) = parser::graph(&mut lexer, limits)?;
    let mut names = vec![name];
    while lexer.peek()?.kind != Kind::End {
        starts.push(lexer.clone());
        names.push(parser::skip_graph(&mut lexer)?);
    }
    let pages = Pages::choose(names, page)?;
    if pages.chosen > 0 {
        drop(diagram);
        diagram = parser::graph(&mut starts[pages.chosen], limits)?.1;
    }
    Ok(pages.record(diagram))
}

/// Whether the text begins as a DOT graph does.
pub(crate) fn opens(text: &str) -> bool {
    parser::header(&mut Lexer::new(text)).is_ok()
}

/// The value of the file's `charset` attribute, under a name that browsers know.
pub(crate) fn charset(bytes: &[u8]) -> Option<String> {
    memchr::memmem::find(bytes, b"charset")?;
    let text = String::from_utf8_lossy(bytes);
    let mut lexer = Lexer::new(&text);
    loop {
        let token = lexer.next().ok().filter(|token| token.kind != Kind::End)?;
        if token.is_name() && token.text == "charset" && lexer.eat(Kind::Sign('=')).ok()? {
            let name = lexer.next().ok()?.text.to_ascii_lowercase();
            return Some(name.replace("latin-1", "latin1").replace("big-5", "big5"));
        }
    }
}
