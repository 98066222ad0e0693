//! Finds the edge that a graph lacks, by one parse.

use hrg_core::{Budget, Grammar, Graph, Limit, Literal, Mend, PlainBuilder, RuleId, Unbuilt};

use crate::forest::ChartParser;

/// A grammar for the members with any one edge left out.
///
/// Each nonterminal has a twin that lacks an edge. Each rule has a twin for each of its literals: a
/// terminal is left out, and a nonterminal gives way to its twin. A node is made only with all its
/// tentacles, so a span that lacks an edge in the wrong place soon comes to an end.
#[derive(Debug)]
pub struct Completer {
    grammar: Grammar,
    chart: ChartParser,
    /// For each of its rules that leaves out a terminal, the user's rule and that literal's position.
    gaps: Vec<Option<(RuleId, usize)>>,
}

impl Completer {
    /// The grammar must have no context nodes.
    pub fn new(grammar: &Grammar) -> Result<Self, Unbuilt> {
        let mut has_edge: Vec<bool> = grammar.symbols().map(|it| grammar.is_terminal(it)).collect();
        let mut spreads = |&rule: &RuleId| {
            grammar[rule].rhs().iter().any(|it| has_edge[it.symbol.index()])
                && !std::mem::replace(&mut has_edge[grammar[rule].lhs().symbol.index()], true)
        };
        while grammar.rules().rev().filter(&mut spreads).count() > 0 {}

        // A terminal keeps its name, so that the graph need not change.
        let name = |symbol, is_twin: bool| match grammar.is_terminal(symbol) {
            true => grammar[symbol].name().to_owned(),
            false => format!("\0{}{}", symbol.index(), if is_twin { "'" } else { "" }),
        };
        let literal = |it: &Literal, is_twin| {
            (name(it.symbol, is_twin), it.nodes.iter().map(|node| node.index()).collect())
        };
        let (mut builder, mut gaps) = (PlainBuilder::default(), Vec::new());
        for (id, rule) in grammar.rules().map(|id| (id, &grammar[id])) {
            let places =
                (0..rule.rhs().len()).filter(|&at| has_edge[rule.rhs()[at].symbol.index()]);
            for place in places.map(Some).chain([None]) {
                let gap = place.filter(|&at| grammar.is_terminal(rule.rhs()[at].symbol));
                let rhs = rule.rhs().iter().enumerate().filter(|&(at, _)| Some(at) != gap);
                builder.rule(
                    literal(rule.lhs(), place.is_some()),
                    rule.inner_nodes().map(|node| node.index()),
                    rhs.map(|(at, it)| literal(it, Some(at) == place)),
                );
                gaps.push(gap.map(|at| (id, at)));
            }
        }
        let grammar = builder.build(&name(grammar.start(), true))?;
        Ok(Self { chart: ChartParser::new(&grammar), grammar, gaps })
    }

    /// An edge on the graph's own nodes with which the rules derive it. `None` if there is none.
    pub fn missing(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Option<Mend>, Limit> {
        let Some(found) = self.chart.derive(&self.grammar, graph, budget)? else { return Ok(None) };
        Ok(found.steps().map(|id| found.step(id, &self.grammar)).find_map(|step| {
            let (rule, position) = self.gaps[step.rule().index()]?;
            let literal = &grammar[rule].rhs()[position];
            let nodes = literal.nodes.iter().map(|&node| Some(step.node(node))).collect();
            Some(Mend::Add { terminal: literal.symbol, nodes, mark: None })
        }))
    }
}
