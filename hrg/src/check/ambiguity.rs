//! Whether a graph can have infinitely many derivations, or more than one tree.

use hrg_core::{Budget, Derivation, FlatTree, Grammar, Graph, ItemId, Limit, Rule};
use hrg_general::Forest;
use itertools::Itertools;

/// The edges of the random members that are tried, and how many are tried of each size.
const SIZES: [usize; 9] = [0, 1, 2, 3, 4, 5, 6, 8, 12];
const SEEDS: u64 = 5;
/// A grammar whose smallest members have more edges gets no example.
const LARGEST: usize = 100;
/// The work for all members, and for one.
const ALLOWANCE: u64 = 2_000_000;
const SHARE: usize = 200_000;
/// So many derivations of one member are compared.
const DERIVATIONS: usize = 40;

/// Rules that can be applied over and over, and make nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct IdleCycle {
    /// Their names.
    pub rules: Vec<String>,
    /// Whether each such cycle has a rule that is under `avoid`.
    pub is_avoided: bool,
    /// A member with infinitely many derivations, if a small one was found.
    pub example: Option<Graph>,
}

/// A member with two trees between which `flatten`, `hide` and `avoid` do not decide. They differ
/// in more than the order of parts that are alike.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TwoTrees {
    /// The member.
    pub example: Graph,
    /// A derivation for each tree.
    pub derivations: [Derivation; 2],
    /// The names of the rules in whose steps they differ.
    pub rules: Vec<String>,
    /// Whether the trees only nest the steps of one rule in different ways.
    pub is_bracketing: bool,
}

/// Looks at the `known` members and at some random ones, the smallest first.
pub(super) fn search(
    parser: &hrg_engine::Parser,
    known: impl Iterator<Item = Graph>,
    budget: &mut Budget,
) -> Result<(Option<IdleCycle>, Option<TwoTrees>), Limit> {
    let grammar = parser.grammar();
    let idle = grammar.idle_cycles(|_| true).into_iter().map(|rule| grammar[rule].source());
    let rules = idle.unique().map(str::to_owned).collect_vec();
    let mut cycle = (!rules.is_empty()).then(|| IdleCycle {
        rules,
        is_avoided: grammar.idle_cycles(|rule| rule.avoided().is_none()).is_empty(),
        example: None,
    });
    // The tree of a flow is settled by its loops and dominators, whatever else the rules allow.
    let (wants_trees, mut trees) = (grammar.flow_symbol().is_none(), None);
    let (ranking, end) = (grammar.reweighted(weight), budget.spent() + ALLOWANCE);
    let mut members = members(grammar, known, budget);
    loop {
        let lacks_trees = wants_trees && trees.is_none();
        let lacking = cycle.as_mut().filter(|cycle| cycle.example.is_none());
        let goes_on = budget.spent() < end && (lacks_trees || lacking.is_some());
        let Some(member) = goes_on.then(|| members.next()).flatten() else { break };
        budget.share(SHARE, |budget| {
            let forest = parser.chart().forest(grammar, &member, budget).ok()??;
            if let Some(cycle) = lacking.filter(|_| !forest.is_finite()) {
                cycle.example = Some(member.clone());
            }
            lacks_trees.then(|| trees = two_trees(&member, &forest, [grammar, &ranking], budget))
        });
    }
    budget.check().map(|()| (cycle, trees))
}

fn members<'g, Known: Iterator<Item = Graph>>(
    grammar: &'g Grammar,
    known: Known,
    budget: &mut Budget,
) -> impl Iterator<Item = Graph> + use<'g, Known> {
    let mut limits = budget.left();
    limits.edges = LARGEST;
    let random = SIZES.into_iter().cartesian_product(0..SEEDS);
    let random = random.map_while(move |(edges, seed)| grammar.generate(edges, seed, &limits).ok());
    let is_member = |graph: &Graph| {
        graph.edge_count() <= LARGEST
            && grammar.broken_conditions(graph, budget).is_ok_and(|broken| broken.is_empty())
    };
    let known = known.filter(is_member).sorted_by_key(Graph::edge_count);
    known.merge_by(random, |a, b| a.edge_count() <= b.edge_count()).unique_by(Graph::one_line)
}

/// Ranks derivations as `avoid` does, as long as none has dozens of steps of one rule.
fn weight(rule: &Rule) -> f64 {
    rule.avoided().map_or(1.0, |place| (-(32f64.powf(-(place as f64)))).exp())
}

fn two_trees(
    member: &Graph,
    forest: &Forest,
    [grammar, ranking]: [&Grammar; 2],
    budget: &mut Budget,
) -> Option<TwoTrees> {
    let best = forest.best(ranking, budget).ok()??.take(DERIVATIONS);
    let best = best.map_while(|found| Some(found.ok()?.derivation));
    // The places under `avoid` of its steps. Fewer of the first place are better, and so on.
    let cost = |derivation: &Derivation| {
        let rules = derivation.steps().map(|id| derivation.step(id, grammar).rule());
        let places = rules.filter_map(|rule| grammar[rule].avoided()).sorted();
        places.map(std::cmp::Reverse).collect_vec()
    };
    let equals = best.min_set_by_key(cost);
    let mut trees =
        equals.iter().map(|it| (it, steps(&FlatTree::of(it, grammar, member), grammar)));
    let (first, ours) = trees.next()?;
    let (second, theirs) = trees.find(|(_, theirs)| *theirs != ours)?;
    let count = |all: &[Step<'_>], step: &Step<'_>| all.iter().filter(|it| *it == step).count();
    let differing = ours.iter().chain(&theirs).filter(|it| count(&ours, it) != count(&theirs, it));
    let rules = differing.clone().map(|step| step.rule.to_owned()).unique().collect_vec();
    Some(TwoTrees {
        example: member.clone(),
        derivations: [first.clone(), second.clone()],
        is_bracketing: rules.len() == 1
            && ours.len() == theirs.len()
            && differing.into_iter().all(|step| step.is_bracket),
        rules,
    })
}

/// What a step says of the graph, whatever the order of its parts.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Step<'g> {
    rule: &'g str,
    nodes: Vec<usize>,
    edges: Vec<usize>,
    /// Whether it only puts two or more of its own nonterminal together. Then all edges below it
    /// count as its own.
    is_bracket: bool,
}

fn steps<'g>(tree: &FlatTree, grammar: &'g Grammar) -> Vec<Step<'g>> {
    let symbol = |item: ItemId| Some(grammar[tree.rule(item, grammar)?.lhs().symbol].source());
    let step = |item: ItemId| {
        let rule = tree.rule(item, grammar)?.source();
        let mut parts = tree.literals(item);
        let is_bracket = parts.clone().count() > 1 && parts.all(|it| symbol(it) == symbol(item));
        let edges = match is_bracket {
            true => tree.subtree(item).filter_map(|it| tree.edge(it)).collect_vec(),
            false => tree.edges(item).collect(),
        };
        let edges = edges.into_iter().map(|edge| edge.index()).sorted().collect();
        let nodes = tree.nodes(item, grammar).map(|(_, node)| node.index()).sorted().collect();
        Some(Step { rule, nodes, edges, is_bracket })
    };
    tree.items().filter_map(step).sorted().collect()
}
