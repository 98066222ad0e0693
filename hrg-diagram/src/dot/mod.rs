//! The DOT language, as Graphviz's own `cgraph` library reads it.

mod attributes;
mod clusters;
mod lexer;
mod parser;
mod scopes;
mod shapes;
mod write;

use std::sync::Mutex;

use hrg_core::{Budget, Diagnostic, Limits};
use lexer::{Kind, Lexer};
use scopes::Graph;
pub use write::to_dot;

use crate::contents::Contents;
use crate::{Diagram, Paging};

pub(crate) fn open(text: &str, paging: Paging, limits: &Limits) -> Result<Contents, Diagnostic> {
    if paging == Paging::Clusters {
        return open_clusters(text, limits);
    }
    // Most files hold one graph, so the first is read at once while the others are only listed.
    let mut lexer = Lexer::new(text, 0);
    let (name, first) = match parser::graph(&mut lexer, limits) {
        Ok(graph) => (graph.name, Some(graph.diagram)),
        Err(error) => {
            lexer = Lexer::new(text, 0);
            let name = parser::skip_graph(&mut lexer).ok().filter(|_| error.limit.is_none());
            let has_more = parser::header(&mut lexer.clone()).is_ok();
            (name.filter(|_| has_more).ok_or(error)?, None)
        }
    };
    let (mut names, mut starts) = (vec![name], vec![0]);
    while let start = lexer.position()
        && lexer.peek()?.kind != Kind::End
    {
        starts.push(start);
        names.push(parser::skip_graph(&mut lexer)?);
    }
    let first = Mutex::new(first);
    Ok(Contents::new(names, crate::Kind::Flowchart, move |text, page, limits| {
        match first.lock().ok().and_then(|mut first| first.take_if(|_| page == 0)) {
            Some(diagram) => Ok(diagram),
            None => Ok(parser::graph(&mut Lexer::new(text, starts[page]), limits)?.diagram),
        }
    }))
}

fn open_clusters(text: &str, limits: &Limits) -> Result<Contents, Diagnostic> {
    let (mut lexer, mut budget) = (Lexer::new(text, 0), Budget::new(limits));
    let (mut names, mut diagrams, mut notes) = (Vec::new(), Vec::<Diagram>::new(), Vec::new());
    while names.is_empty() || lexer.peek()?.kind != Kind::End {
        let start = lexer.peek()?.span.clone();
        let Graph { name, diagram, clusters } = parser::graph(&mut lexer, limits)?;
        if clusters.is_empty() {
            notes.push(Diagnostic::new("this graph has no cluster, so it is read whole").at(start));
            names.push(name);
            diagrams.push(diagram);
        } else {
            diagrams.extend(clusters::split(&diagram, &clusters, &mut notes, &mut budget)?);
            names.extend(clusters.into_iter().map(|cluster| cluster.name));
        }
        budget.spend(1)?;
    }
    let read = move |_: &str, page: usize, _: &Limits| Ok(diagrams[page].clone());
    let mut contents = Contents::new(names, crate::Kind::Flowchart, read);
    (contents.notes, contents.is_all_wanted) = (notes, true);
    Ok(contents)
}

/// Whether the text begins as a DOT graph does.
pub(crate) fn opens(text: &str) -> bool {
    parser::header(&mut Lexer::new(text, 0)).is_ok()
}

/// The value of the file's `charset` attribute, under a name that browsers know.
pub(crate) fn charset(bytes: &[u8]) -> Option<String> {
    memchr::memmem::find(bytes, b"charset")?;
    let text = String::from_utf8_lossy(bytes);
    let mut lexer = Lexer::new(&text, 0);
    loop {
        let token = lexer.next().ok().filter(|token| token.kind != Kind::End)?;
        if token.is_name() && token.text == "charset" && lexer.eat(Kind::Sign('=')).ok()? {
            let name = lexer.next().ok()?.text.to_ascii_lowercase();
            return Some(name.replace("latin-1", "latin1").replace("big-5", "big5"));
        }
    }
}
