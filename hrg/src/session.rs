//! Reading and parsing, under one set of options.

use std::path::Path;

use hrg_core::{Budget, Doubt, Graph, Limit, Limits, Mend, Verdict, is_shared, side_by_side};
use hrg_diagram::{ArrowDraft, BoxDraft, BoxId, Diagram, DiagramBuilder, DrawnGraph};
use hrg_engine::{Scratch, Suggestion};
use hrg_general::Forest;

use crate::engine::Engine;
use crate::input::Input;
use crate::options::Options;
use crate::parser::{Kind, Parser};
use crate::problem::Problem;
use crate::report::Report;
#[cfg(feature = "strings")]
use crate::strings;
use crate::{files, graphs, read};

/// About what an edge takes in a `.graph` file.
const BYTES_AN_EDGE: usize = 20;

/// A [`Parser`] with its [`Options`], the tables that those ask for, and the memory of the last
/// parse. Each thread needs its own; a clone shares the tables.
pub struct Session<'p> {
    options: Options,
    method: Method<'p>,
    scratch: Scratch,
}

#[derive(Clone)]
enum Method<'p> {
    Graphs(graphs::Method<'p>),
    #[cfg(feature = "strings")]
    Strings(std::sync::Arc<strings::Method<'p>>),
}

impl Clone for Session<'_> {
    fn clone(&self) -> Self {
        let (options, method) = (self.options.clone(), self.method.clone());
        Self { options, method, scratch: Scratch::default() }
    }
}

impl Parser {
    /// Starts to work under these options. It fails if they name an engine that does not fit.
    pub fn session(&self, options: Options) -> Result<Session<'_>, Problem> {
        let name = self.source().name();
        let method = match &self.kind {
            Kind::Graphs(parser) => Method::Graphs(graphs::Method::choose(parser, &options, name)?),
            #[cfg(feature = "strings")]
            Kind::Strings(_) if options.weighs() => {
                let problem =
                    Problem::new(format!("`{name}` is a string grammar, and has no weights"));
                return Err(problem.help("`hrg convert --to ron` makes it a graph grammar"));
            }
            #[cfg(feature = "strings")]
            Kind::Strings(language) => {
                Method::Strings(strings::Method::choose(language, &options, self.source())?.into())
            }
        };
        Ok(Session { options, method, scratch: Scratch::default() })
    }

    /// Reads a file, or standard input for `-`. Of several pages it takes the first.
    pub fn read_file(&self, path: impl AsRef<Path>) -> Result<Input, Problem> {
        self.read_pages(path, &Options::default()).swap_remove(0)
    }

    /// Reads a text, whose format is told from its content. Of several pages it takes the first.
    pub fn read_text(&self, text: &str) -> Result<Input, Problem> {
        self.read_bytes("-", files::marked(text), &Options::default()).swap_remove(0)
    }

    /// Reads each page of a file that gets an answer of its own. There is at least one.
    pub fn read_pages(
        &self,
        path: impl AsRef<Path>,
        options: &Options,
    ) -> Vec<Result<Input, Problem>> {
        match files::read(path.as_ref(), &options.limits) {
            Ok(bytes) => self.read_bytes(&path.as_ref().to_string_lossy(), bytes, options),
            Err(problem) => vec![Err(problem)],
        }
    }

    /// The same, from the content of a file with this name.
    pub fn read_bytes(
        &self,
        name: &str,
        bytes: Vec<u8>,
        options: &Options,
    ) -> Vec<Result<Input, Problem>> {
        match &self.kind {
            Kind::Graphs(parser) => {
                let (edges, limits) = (bytes.len() / BYTES_AN_EDGE, &options.limits);
                let reading = |it: Diagram| it.into_graph(Some(parser.grammar()), limits);
                let read = || read::graphs(name, bytes, options, Some(parser.grammar()), reading);
                if !is_shared(edges) || options.engine != Engine::Auto {
                    return read();
                }
                // Reading leaves a core idle at times, and a large graph will need that search.
                side_by_side(edges, read, || _ = parser.automata().predictive(&Budget::new(limits)))
                    .0
            }
            #[cfg(feature = "strings")]
            Kind::Strings(language) => strings::read(name, bytes, language.grammar(), options),
        }
    }

    /// Reads boxes and arrows that an editor holds, as a graph grammar reads a file's.
    pub fn read_diagram(
        &self,
        diagram: &DiagramBuilder,
        options: &Options,
    ) -> Result<Input, Problem> {
        Input::drawn_in_memory(diagram.build(&options.limits)?, self.grammar()?, &options.limits)
    }

    /// Reads boxes whose ids are known to differ, and arrows that tell their ends by their positions
    /// among those. It looks no id up, and arrows that look alike can share one draft.
    ///
    /// # Panics
    /// If an end is past the last box.
    pub fn read_numbered<'a>(
        &self,
        boxes: &[BoxDraft],
        arrows: impl Iterator<Item = (&'a ArrowDraft, [usize; 2])>,
        options: &Options,
    ) -> Result<Input, Problem> {
        let mut arrows = arrows.map(|(draft, ends)| (draft, ends.map(BoxId::new)));
        let diagram = DiagramBuilder::assemble(&mut boxes.iter(), &mut arrows, &options.limits)?;
        Input::drawn_in_memory(diagram, self.grammar()?, &options.limits)
    }

    /// Reads a graph that was built in memory, as a graph grammar reads a `.graph` file.
    pub fn read_graph(&self, graph: Graph, options: &Options) -> Result<Input, Problem> {
        let (grammar, limits) = (self.grammar()?, &options.limits);
        if graph.edge_count() > limits.edges {
            return Err(Limit::Edges(limits.edges).into());
        }
        let graph = DrawnGraph::from(graph);
        match Diagram::of_any_labels(&graph, "", grammar, limits)? {
            Some(diagram) => Ok(diagram.into_graph(Some(grammar), limits)?.into()),
            None => Ok(graph.into()),
        }
    }

    /// All derivations of a graph, or `None` if it is rejected.
    pub fn forest(&self, input: &Input, limits: &Limits) -> Result<Option<Forest>, Problem> {
        let (engines, graph, mut budget) = (self.graphs()?, input.graph(), Budget::new(limits));
        // The engines reject far sooner than the chart does.
        let mut options = hrg_engine::Options::default();
        (options.limits, options.verdict_only, options.is_terse) = (limits.clone(), true, true);
        match engines.parse_with(graph, &options, &mut Scratch::default()).verdict {
            Verdict::Accepted(_) => {
                Ok(engines.chart().forest(engines.grammar(), graph, &mut budget)?)
            }
            Verdict::Rejected(_) => Ok(None),
            Verdict::Undecided(Doubt::Limit(limit)) => Err(limit.into()),
            Verdict::Undecided(doubt) => Err(Problem::new(doubt.to_string())),
        }
    }

    /// Parses under the default [`Options`]. For many inputs a [`Session`] is faster.
    pub fn parse<'a>(&'a self, input: &'a Input) -> Result<Report<'a>, Problem> {
        self.session(Options::default())?.parse(input)
    }
}

impl Input {
    /// Reads the pages of a file with no grammar: a box is a node, and an arrow is an edge that is
    /// labelled with its text or `e`. There is at least one.
    pub fn read_pages(path: impl AsRef<Path>, options: &Options) -> Vec<Result<Self, Problem>> {
        match files::read(path.as_ref(), &options.limits) {
            Ok(bytes) => Self::read_bytes(&path.as_ref().to_string_lossy(), bytes, options),
            Err(problem) => vec![Err(problem)],
        }
    }

    /// The same, from the content of a file with this name.
    pub fn read_bytes(name: &str, bytes: Vec<u8>, options: &Options) -> Vec<Result<Self, Problem>> {
        read::graphs(name, bytes, options, None, |diagram| {
            diagram.into_graph(None, &options.limits)
        })
    }
}

impl<'p> Session<'p> {
    /// Its options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Starts the clock anew. From now on all work under its options shares their time.
    pub fn start_clock(&mut self) {
        self.options.limits = self.options.limits.started();
    }

    /// The memory of the last parse, for a caller that cannot keep the session itself.
    pub fn scratch_mut(&mut self) -> &mut Scratch {
        &mut self.scratch
    }

    /// Parses. It fails only if the input, or the engine that was named, is of the wrong kind.
    pub fn parse<'a>(&mut self, input: &'a Input) -> Result<Report<'a>, Problem>
    where
        'p: 'a,
    {
        Ok(match &self.method {
            Method::Graphs(method) => {
                #[cfg(feature = "strings")]
                if input.words.is_some() {
                    return Err(Problem::new("the input was read for a string grammar"));
                }
                Report::of_graph(method.study(input, &self.options, &mut self.scratch), input)
            }
            #[cfg(feature = "strings")]
            Method::Strings(method) => {
                Report::of_string(strings::study(method.clone(), input, &self.options)?, input)
            }
        })
    }

    fn graphs(&self) -> Option<&graphs::Method<'p>> {
        match &self.method {
            Method::Graphs(method) => Some(method),
            #[cfg(feature = "strings")]
            Method::Strings(_) => None,
        }
    }

    /// For each fault of a rejected graph a change, such that the graph is a member after all of
    /// them. One may serve several faults. `None` if that is not found near the faults.
    ///
    /// ```
    /// let parser = hrg::Parser::shipped("trees")?;
    /// let input = parser.read_text("root(a) e(a, b) e(b, a)")?;
    /// let mut session = parser.session(hrg::Options::default())?;
    /// let report = session.parse(&input)?;
    /// let mends = session.mends(&report).unwrap();
    /// assert_eq!(mends[0].describe(parser.grammar()?, input.drawn()), "without edge e(b, a)");
    /// # Ok::<(), hrg::Problem>(())
    /// ```
    pub fn mends(&self, report: &Report<'_>) -> Option<Vec<Mend>> {
        let (method, rejection) = self.graphs().zip(report.rejection())?;
        method.parser.mends(report.input().drawn(), rejection, &method.options(&self.options))
    }

    /// Every edge whose addition makes a rejected graph a member, those nearest to the fault first.
    ///
    /// Each takes one parse or many, so they come lazily. The limits are for all of them together,
    /// and an error is the last item.
    pub fn suggestions<'a>(
        &'a self,
        report: &'a Report<'_>,
    ) -> impl Iterator<Item = Result<Suggestion, Limit>> + 'a {
        self.graphs().zip(report.rejection()).into_iter().flat_map(|(method, rejection)| {
            let options = method.options(&self.options);
            method.parser.suggestions(report.input().graph(), rejection, &options)
        })
    }
}
