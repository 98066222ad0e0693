//! A graph or a diagram that is kept from edit to edit.

mod changes;
mod diagram;
mod diagram_to_graph;
mod graph;
mod model;
mod offers;
mod prospect;

use std::fmt;

pub use changes::{Changes, LiveStep, StepKey};
pub use diagram::DiagramEdit;
pub use graph::GraphEdit;
use hrg_core::{Budget, Doubt, FlatTree, Graph};
use hrg_diagram::{ArrowDraft, DiagramBuilder};
use hrg_engine::{Engine, Scratch};
pub use model::Model;
pub use offers::{NewSpot, Offer, OwnEnd, Spot};
pub use prospect::Prospect;

use crate::graphs::{Method, Planter};
use crate::input::Input;
use crate::options::Options;
use crate::parser::Parser;
use crate::problem::Problem;
use crate::report::Report;
use crate::tree::Trees;
use crate::verdict::Verdict;

/// A graph whose nodes have names, and whose edges are numbered as they arrive.
pub type LiveGraph = Live<graph::NamedGraph>;

/// Boxes and arrows with an editor's own ids.
///
/// ```
/// use hrg::{DiagramBuilder, DiagramEdit, Options, Parser, Verdict};
///
/// let parser = Parser::shipped("bare-trees")?;
/// let mut chart = parser.live_diagram(DiagramBuilder::new(), Options::default())?;
/// let mut edit = DiagramEdit::new();
/// edit.put_box("a").text("Plan");
/// edit.put_box("b").text("Build");
/// chart.apply(edit)?;
/// assert_eq!(chart.verdict(), Verdict::Rejected);
///
/// let mut edit = DiagramEdit::new();
/// edit.put_arrow("a-b", "a", "b");
/// chart.apply(edit)?;
/// assert_eq!(chart.verdict(), Verdict::Accepted);
/// # Ok::<(), hrg::Problem>(())
/// ```
pub type LiveDiagram = Live<diagram::KeptDiagram>;

/// A [`LiveGraph`] or a [`LiveDiagram`].
///
/// Its verdict is always that of a fresh parse. It comes from the edits alone where it can, and
/// otherwise from parsing again. Nothing is worked out before it is asked for. An edit that is
/// refused, and a call that ends at a limit, leave it usable and right.
pub struct Live<M> {
    parser: hrg_engine::Parser,
    engine: Engine,
    options: Options,
    scratch: Scratch,
    model: M,
    /// What the last report is about.
    input: Input,
    steps: changes::Steps,
    maxima: offers::Maxima,
}

impl Parser {
    /// Starts to keep a graph. Its edges get the first numbers, in their order.
    pub fn live_graph(&self, graph: Graph, options: Options) -> Result<LiveGraph, Problem> {
        let mut live = self.live(graph::NamedGraph::default(), options)?;
        live.apply(GraphEdit::adding(graph))?;
        Ok(live)
    }

    /// Starts to keep a diagram.
    pub fn live_diagram(
        &self,
        diagram: DiagramBuilder,
        options: Options,
    ) -> Result<LiveDiagram, Problem> {
        let mut live = self.live(diagram::KeptDiagram::new(self.grammar()?), options)?;
        live.apply(DiagramEdit::putting(diagram))?;
        Ok(live)
    }

    fn live<M>(&self, model: M, options: Options) -> Result<Live<M>, Problem> {
        let parser = self.graphs()?;
        let engine = Method::choose(parser, &options, self.source().name())?.engine;
        let (scratch, steps, maxima) = Default::default();
        let (parser, input) = (parser.clone(), Graph::default().into());
        Ok(Live { parser, engine, options, scratch, model, input, steps, maxima })
    }
}

impl LiveGraph {
    /// Makes all of an edit, or none of it. Gives the numbers of the edges that it adds.
    pub fn apply(&mut self, edit: GraphEdit) -> Result<std::ops::Range<u64>, Problem> {
        self.release_payloads();
        self.model.apply(edit, &self.options.limits)
    }
}

impl LiveDiagram {
    /// Makes all of an edit, or none of it. Gives the ids of all arrows that it removes.
    pub fn apply(&mut self, edit: DiagramEdit) -> Result<Vec<String>, Problem> {
        self.release_payloads();
        self.model.apply(edit, self.parser.grammar(), &self.options.limits)
    }

    /// Which arrows and boxes the grammar would let one add at a box, or at one of its ports. It
    /// may offer too much, but leaves out nothing that further additions could make a valid diagram
    /// of. It speaks of arrows with one head, and parses nothing.
    ///
    /// ```
    /// let mut program = hrg::DiagramBuilder::new();
    /// program.add_box("red").class("rgb");
    /// program.add_box("half").class("value");
    /// program.add_box("blend").class("mix");
    /// let parser = hrg::Parser::shipped("data-flow")?;
    /// let offers = parser.live_diagram(program, Default::default())?.offers("blend", Some("fac"))?;
    /// let kinds: Vec<_> = offers[0].new.iter().filter_map(|it| it.kind.as_deref()).collect();
    /// assert_eq!((&*offers[0].existing[0].id, kinds), ("half", vec!["value", "add", "multiply"]));
    /// # Ok::<(), hrg::Problem>(())
    /// ```
    pub fn offers(&mut self, id: &str, port: Option<&str>) -> Result<Vec<Offer>, Problem> {
        let input = self.snapshot()?;
        offers::find(self.parser.grammar(), input.drawn(), &mut self.maxima, (id, port))
    }

    /// What one more arrow would make of the diagram, which stays as it is.
    pub fn prospect(&mut self, arrow: &ArrowDraft) -> Result<Prospect, Problem> {
        let mut options =
            Method { parser: &self.parser, engine: self.engine }.options(&self.options);
        (options.verdict_only, options.is_terse) = (true, true);
        options.limits = options.limits.started();
        let input = self.model.input_with(Some(arrow), self.parser.grammar(), &options.limits)?;
        if let Some(prospect) = prospect::of_findings(input.drawn()) {
            return Ok(prospect);
        }
        if prospect::lasting(input.drawn()).is_some_and(|graph| self.parser.is_dead_end(&graph)) {
            return Ok(Prospect::DeadEnd);
        }
        let outcome = self.parser.reparse(input.graph(), &options, &mut self.scratch);
        Ok(outcome.derivation().map_or(Prospect::Open, |_| Prospect::Accepted))
    }
}

impl<M: Model> Live<M> {
    /// An edit would have to copy the table of payloads while the last input shares it.
    fn release_payloads(&mut self) {
        self.input.payloads = None;
    }

    /// All of it as it is now. It borrows nothing, so another thread can parse it while edits go on.
    pub fn snapshot(&mut self) -> Result<Input, Problem> {
        self.model.input(self.parser.grammar(), &self.options.limits)
    }

    /// Its options, whose limits are for each call. The engine stays the one that it began with.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// The verdict alone, as quickly as it can be had.
    pub fn verdict(&mut self) -> Verdict {
        let mut options = self.options.clone();
        (options.verdict_only, options.picture) = (true, false);
        self.look(options).map_or_else(|problem| problem.verdict(), |report| report.verdict())
    }

    /// The verdict with its faults, and with no tree and no help.
    ///
    /// For more than 1,000 edges it is as quick as [`Self::verdict`]. To that end it may
    /// give only the fault that is at hand, and its input is then the part that shows that fault.
    pub fn glance(&mut self) -> Result<Report<'_>, Problem> {
        let mut options = self.options.clone();
        options.no_help = true;
        options.no_warnings |= self.model.size() > 1000;
        self.look(options)
    }

    /// The report of a fresh parse, with the [tree](Report::tree) or all faults. Nothing is counted or weighed.
    pub fn report(&mut self) -> Result<Report<'_>, Problem> {
        self.input = self.snapshot()?;
        let method = Method { parser: &self.parser, engine: self.engine };
        let answer = method.decide(&self.input, &self.options, &mut self.scratch);
        Ok(Report::of_graph(answer, &self.input))
    }

    /// How the tree differs from the one at the last call, or `None` unless it is accepted. The
    /// first call gives all steps. It takes a pass over the graph, or else a fresh parse.
    ///
    /// Where the grammar leaves a choice of trees, it keeps to the last one as far as it can.
    pub fn changes(&mut self) -> Result<Option<Changes>, Problem> {
        self.input = self.snapshot()?;
        let (parser, input, grammar) = (&self.parser, &self.input, self.parser.grammar());
        let mut options = Method { parser, engine: self.engine }.options(&self.options);
        (options.verdict_only, options.is_terse, options.trace) = (false, true, false);
        // A repaired derivation may have steps that the grammar asks to avoid.
        let (outcome, trees) = if grammar.avoids() {
            Planter { parser, options }.parse(input, &mut self.scratch)
        } else {
            let outcome = parser.reparse(input.graph(), &options, &mut self.scratch);
            let flat = outcome.derivation().map(|it| FlatTree::of(it, grammar, input.drawn()));
            (outcome, flat.map(|flat| Trees::new(flat, grammar, input, true)))
        };
        if let hrg_core::Verdict::Undecided(Doubt::Limit(limit)) = outcome.verdict {
            return Err(limit.into());
        }
        Ok(trees.iter().flat_map(Trees::roots).next().map(|root| self.steps.advance(root)))
    }

    /// Answers from the edits if they tell, and otherwise from all of it. It makes no derivation if
    /// that can be helped.
    fn look(&mut self, mut options: Options) -> Result<Report<'_>, Problem> {
        let budget = Budget::new(&options.limits);
        options.limits = budget.left();
        let method = Method { parser: &self.parser, engine: self.engine };
        let mut asked = method.options(&options);
        asked.verdict_only = true;
        let outcome;
        (outcome, self.input) = match self.model.follow(&self.parser, &asked, &mut self.scratch) {
            Some((outcome, part)) => (outcome, part.unwrap_or_else(|| Graph::default().into())),
            None => {
                let whole = self.model.input(self.parser.grammar(), &options.limits)?;
                (self.parser.reparse(whole.graph(), &asked, &mut self.scratch), whole)
            }
        };
        let answer = method.explain(outcome, &self.input, &options, &budget);
        Ok(Report::of_graph(answer, &self.input).without_derivation())
    }
}

impl<M> fmt::Debug for Live<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Live").field("options", &self.options).finish_non_exhaustive()
    }
}
