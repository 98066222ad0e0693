//! From the bytes of a file to its graphs.

use hrg_core::{Diagnostic, Grammar, Graph, Limit};
use hrg_diagram::{Diagram, DrawnGraph};
#[cfg(feature = "diagrams")]
use hrg_diagram::{Format, Paging};

use crate::files;
use crate::input::Input;
use crate::options::Options;
use crate::problem::Problem;
use crate::source::Source;

/// Each page that gets an answer of its own. There is at least one.
pub(crate) type Pages = Vec<Result<Input, Problem>>;

/// Reads a `.graph` file, or diagrams, each of which `reading` turns into a graph. Unless the
/// options pick a page, `grammar` gets each that is of its kind.
pub(crate) fn graphs(
    name: &str,
    bytes: Vec<u8>,
    options: &Options,
    grammar: Option<&Grammar>,
    reading: impl Fn(Diagram) -> Result<DrawnGraph, Diagnostic>,
) -> Pages {
    let limits = &options.limits;
    if bytes.len() > limits.size {
        return vec![Err(Source::new(name, "").error(&Limit::Size(limits.size).into()))];
    }
    #[cfg(feature = "diagrams")]
    if let Some(format) = Format::detect(Some(name), &bytes) {
        return diagrams(name, bytes, format, options, grammar, reading)
            .unwrap_or_else(|e| vec![Err(e)]);
    }
    vec![files::decode(name, bytes).and_then(|(source, note)| {
        let graph = Graph::from_text(source.text(), limits);
        let graph = graph.map_err(|error| as_mermaid(error, source.text())).and_then(|graph| {
            let graph = DrawnGraph::from(graph);
            let drawn = grammar.map(|it| Diagram::of_any_labels(&graph, source.text(), it, limits));
            drawn.transpose()?.flatten().map_or_else(|| Ok(graph), reading)
        });
        Ok(Input { file_notes: Vec::from_iter(note), ..located(&source, graph)? })
    })]
}

/// A text that is no graph may be a Mermaid flowchart that lacks its first line.
fn as_mermaid(mut error: Diagnostic, text: &str) -> Diagnostic {
    let rest = error.span.as_ref().and_then(|span| text.get(span.start..)).unwrap_or_default();
    let near = if rest.starts_with(['[', '{']) { rest } else { rest.lines().next().unwrap_or("") };
    if ["-->", "---", "==>", ".->"].iter().any(|link| near.contains(link)) {
        error.message = "this looks like Mermaid with no first line".to_owned();
        error.help = Some("begin it with a line such as `flowchart TD`".to_owned());
    }
    error
}

#[cfg(feature = "diagrams")]
fn diagrams(
    name: &str,
    bytes: Vec<u8>,
    format: Format,
    options: &Options,
    grammar: Option<&Grammar>,
    reading: impl Fn(Diagram) -> Result<DrawnGraph, Diagnostic>,
) -> Result<Pages, Problem> {
    let file = File::open(name, bytes, format, options)?;
    let chosen = match (&options.page, grammar) {
        (None, Some(grammar)) => file.pages.select_all(|kind| is_for(grammar, kind)),
        (page, _) => file.pages.select(page.as_deref()),
    };
    let chosen = chosen.map_err(|error| file.source.error(&error))?;
    Ok(file.read(&chosen.pages, chosen.is_all, &chosen.notes, options, reading))
}

/// A file of diagrams, whose pages are listed.
#[cfg(feature = "diagrams")]
pub(crate) struct File {
    pub source: Source,
    pub pages: hrg_diagram::Pages,
}

#[cfg(feature = "diagrams")]
impl File {
    pub fn open(
        name: &str,
        bytes: Vec<u8>,
        format: Format,
        options: &Options,
    ) -> Result<Self, Problem> {
        let paging = if options.clusters { Paging::Clusters } else { Paging::Graphs };
        let (text, pages) = hrg_diagram::Pages::from_bytes(bytes, format, paging, &options.limits);
        let source = Source::new(name, &*text);
        Ok(Self { pages: pages.map_err(|error| source.error(&error))?, source })
    }

    /// The first page gets the `notes` on the file.
    pub fn read(
        &self,
        chosen: &[usize],
        names_pages: bool,
        notes: &[Diagnostic],
        options: &Options,
        reading: impl Fn(Diagram) -> Result<DrawnGraph, Diagnostic>,
    ) -> Pages {
        /// About what a node or an edge takes, with its box or arrow.
        const PART_BYTES: usize = 160;
        let (Self { source, pages: file }, budget) = (self, hrg_core::Budget::new(&options.limits));
        let note = |note| source.error(note).with_severity(crate::Severity::Note);
        let mut file_notes = notes.iter().map(note).collect();
        let (mut pages, mut held) = (Vec::new(), 0);
        for &at in chosen {
            let page = names_pages.then(|| match file.name(at) {
                "" => (at + 1).to_string(),
                name => name.to_owned(),
            });
            // All pages are held at once, so the limits are also for all of them together.
            if let Err(limit) = budget.hold(held).and_then(|()| budget.check()) {
                let help = format!("read {} pages of {}", pages.len(), chosen.len());
                pages.push(Err(source.error(&Diagnostic::from(limit).help(help)).on_page(page)));
                break;
            }
            pages.push(match located(source, file.read(at, &options.limits).and_then(&reading)) {
                Ok(input) => {
                    held += PART_BYTES * (input.graph().node_count() + input.graph().edge_count());
                    Ok(Input { page, file_notes: std::mem::take(&mut file_notes), ..input })
                }
                Err(problem) => Err(problem.on_page(page)),
            });
        }
        pages
    }
}

fn located(source: &Source, drawn: Result<DrawnGraph, Diagnostic>) -> Result<Input, Problem> {
    let drawn = drawn.map_err(|error| source.error(&error))?;
    Ok(Input { source: Some(source.clone()), ..drawn.into() })
}

/// Whether a grammar is meant for a kind of diagram.
#[cfg(feature = "diagrams")]
pub(crate) fn is_for(grammar: &Grammar, kind: hrg_diagram::Kind) -> bool {
    use hrg_core::Notation;
    use hrg_diagram::Kind;
    let notation = match kind {
        Kind::Flowchart => Notation::Flowchart,
        Kind::StateMachine => Notation::States,
        Kind::Bpmn => Notation::Bpmn,
        Kind::Penman => Notation::Penman,
        _ => return false,
    };
    match &grammar.labels().kinds[..] {
        [] => notation == Notation::Flowchart,
        kinds => kinds.contains(&notation),
    }
}
