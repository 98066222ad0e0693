//! Which nodes of the input a rule's node can stand for, by their numbers of tentacles alone.
//!
//! Under `N(x) -> e(x, y) c(y) N(y) N(y)`, where each `N` has an `e`, `y` needs a `c` and three `e`.
//! Of the hundreds of rules in a learned grammar, only a few pass this test at any one node.

use std::collections::VecDeque;

use hrg_core::{Grammar, Graph, Lists, NodeId, Rule, RuleId, RuleNode, SymbolId};

const LANES: u32 = 32;

/// Numbers of tentacles, up to four or more. Each tentacle counts in the lane of its label, and in
/// that of its position too. Several labels may share a lane, which only makes the test weaker.
///
/// A lane has a bit in each of four planes, of which plane `k` says that there are more than `k`.
/// So `&` gives the lower of two numbers, and `|` the higher.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Counts(u128);

impl Counts {
    const MANY: Self = Self(u128::MAX);

    fn one(lane: u32) -> Self {
        Self(1 << lane)
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        const IN_EACH_PLANE: u128 = u128::MAX / u32::MAX as u128;
        // Where this has more than `k`, the sum has `k + 1` more than the other.
        let raised = |k: u32| {
            let lanes = (self.0 >> (k * LANES)) as u32;
            (other.0 & (u128::from(lanes) * IN_EACH_PLANE)) << ((k + 1) * LANES)
        };
        Self(self.0 | other.0 | raised(0) | raised(1) | raised(2))
    }

    #[inline]
    fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }
}

/// The numbers of tentacles that a node may have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Bounds {
    least: Counts,
    most: Counts,
}

impl Bounds {
    /// Those that nothing meets.
    const NONE: Self = Self { least: Counts::MANY, most: Counts(0) };

    #[inline]
    fn plus(self, other: Self) -> Self {
        Self { least: self.least.plus(other.least), most: self.most.plus(other.most) }
    }

    #[inline]
    fn or(self, other: Self) -> Self {
        Self {
            least: Counts(self.least.0 & other.least.0),
            most: Counts(self.most.0 | other.most.0),
        }
    }

    #[inline]
    fn meets(&self, other: &Self) -> bool {
        self.least.is_within(other.most) && other.least.is_within(self.most)
    }
}

/// The bounds on each node of each rule, in any derivation.
#[derive(Debug)]
pub(super) struct Needs {
    /// For each symbol, what it brings to each of its nodes.
    brought: Lists<Bounds>,
    of_rules: Lists<Bounds>,
}

impl Needs {
    pub fn new(grammar: &Grammar) -> Self {
        let brought = brought(grammar);
        let nodes =
            |rule: RuleId| grammar[rule].nodes().map(move |_| (rule.index(), Bounds::default()));
        let mut of_rules = Lists::new(grammar.rules().len(), || grammar.rules().flat_map(nodes));
        let is_contextual = grammar.is_contextual();
        for id in grammar.rules() {
            let (rule, range) = (&grammar[id], of_rules.range(id.index()));
            let bounds = &mut of_rules.items[range];
            add_up(rule, &brought, bounds);
            // Other steps attach more to the outer nodes, and to any node that they can borrow.
            let open = if is_contextual { bounds.len() } else { rule.lhs().nodes.len() };
            bounds[..open].iter_mut().for_each(|it| it.most = Counts::MANY);
        }
        Self { brought, of_rules }
    }
}

/// Adds to `bounds` what a rule's literals bring to each of its nodes.
fn add_up(rule: &Rule, brought: &Lists<Bounds>, bounds: &mut [Bounds]) {
    for literal in rule.rhs() {
        for (node, &more) in literal.nodes.iter().zip(brought.get(literal.symbol.index())) {
            bounds[node.index()] = bounds[node.index()].plus(more);
        }
    }
}

/// Widens each nonterminal's bounds until they hold for all its rules.
fn brought(grammar: &Grammar) -> Lists<Bounds> {
    let tentacles =
        |it: SymbolId| (0..grammar[it].arity()).map(move |_| (it.index(), Bounds::NONE));
    let count = grammar.symbols().len();
    let mut brought = Lists::new(count, || grammar.symbols().flat_map(tentacles));
    let mut lanes = (0..LANES).cycle();
    for terminal in grammar.terminals() {
        let (range, of_label) = (brought.range(terminal.index()), lanes.next());
        let has_positions = range.len() > 1;
        for bounds in &mut brought.items[range] {
            let of_position = has_positions.then(|| lanes.next()).flatten();
            let own = of_label.into_iter().chain(of_position).map(Counts::one);
            let counts = own.fold(Counts::default(), Counts::plus);
            *bounds = Bounds { least: counts, most: counts };
        }
    }

    let uses = |rule: RuleId| grammar[rule].nonterminals().map(move |it| (it.symbol.index(), rule));
    let users = Lists::new(count, || grammar.rules().flat_map(uses));
    let (mut due, mut is_due) =
        (VecDeque::from_iter(grammar.rules()), vec![true; grammar.rules().len()]);
    let mut bounds = Vec::new();
    while let Some(id) = due.pop_front() {
        is_due[id.index()] = false;
        let (rule, lhs) = (&grammar[id], grammar[id].lhs().symbol.index());
        bounds.clear();
        bounds.resize(rule.nodes().len(), Bounds::default());
        add_up(rule, &brought, &mut bounds);
        let (range, mut has_grown) = (brought.range(lhs), false);
        for (known, &found) in brought.items[range].iter_mut().zip(&bounds) {
            has_grown |= std::mem::replace(known, known.or(found)) != *known;
        }
        if has_grown {
            let users = users.get(lhs).iter();
            due.extend(users.filter(|it| !std::mem::replace(&mut is_due[it.index()], true)));
        }
    }
    brought
}

/// A set of classes. The nodes of a class have the same tentacles, but the last takes all the rest.
type Classes = u64;

/// Which nodes of one graph meet the [`Needs`] of which rules.
pub(super) struct Fits<'a> {
    needs: &'a Needs,
    classes: Vec<Bounds>,
    class_of: Vec<u8>,
    /// For each node of each rule that is admitted, the classes that it can stand for.
    fitting: Vec<Classes>,
}

impl<'a> Fits<'a> {
    /// `terminals` has each edge's.
    pub fn new(needs: &'a Needs, graph: &Graph, terminals: &[SymbolId]) -> Self {
        let mut of_nodes = vec![Bounds::default(); graph.node_count()];
        for (edge, terminal) in graph.edges().zip(terminals) {
            let brought = needs.brought.get(terminal.index());
            let (way, other) = (graph.attached(edge), graph.other_way(edge).unwrap_or_default());
            let at = |way: &[NodeId], node: NodeId| {
                let own = way.iter().zip(brought).filter(|&(&it, _)| it == node);
                own.fold(Bounds::default(), |sum, (_, &more)| sum.plus(more))
            };
            for (position, &node) in way.iter().chain(other).enumerate() {
                let more = match other {
                    [] => brought[position],
                    _ if way.iter().chain(other).take(position).any(|&it| it == node) => continue,
                    _ => at(way, node).or(at(other, node)),
                };
                of_nodes[node.index()] = of_nodes[node.index()].plus(more);
            }
        }
        let mut classes: Vec<Bounds> = Vec::new();
        let class = |bounds: Bounds| {
            let known = classes.iter().position(|it| *it == bounds);
            let class = known.unwrap_or(classes.len().min(Classes::BITS as usize - 1));
            match classes.get_mut(class) {
                Some(shared) => *shared = shared.or(bounds),
                None => classes.push(bounds),
            }
            class as u8
        };
        let class_of = of_nodes.into_iter().map(class).collect();
        Self { needs, classes, class_of, fitting: vec![0; needs.of_rules.items.len()] }
    }

    /// Whether each node of a rule can stand for some node of the graph.
    pub fn admit(&mut self, rule: RuleId) -> bool {
        self.needs.of_rules.range(rule.index()).all(|at| {
            let (needed, classes) = (&self.needs.of_rules.items[at], self.classes.iter().rev());
            self.fitting[at] =
                classes.fold(0, |set, it| set << 1 | Classes::from(it.meets(needed)));
            self.fitting[at] != 0
        })
    }

    /// Whether a node of an [admitted](Self::admit) rule can stand for a node of the graph.
    #[inline]
    pub fn allows(&self, rule: RuleId, own: RuleNode, node: NodeId) -> bool {
        let at = self.needs.of_rules.range(rule.index()).start + own.index();
        self.fitting[at] >> self.class_of[node.index()] & 1 == 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_add_up_in_their_own_lanes() {
        let times = |n, lane| (0..n).fold(Counts::default(), |sum, _| sum.plus(Counts::one(lane)));
        for (a, b) in itertools::iproduct!(0..6, 0..6) {
            assert_eq!(times(a, 31).plus(times(b, 31)), times(a + b, 31));
            assert_eq!(times(a, 0).plus(times(b, 31)).0, times(a, 0).0 | times(b, 31).0);
            assert_eq!(times(a, 7).is_within(times(b, 7)), a.min(4) <= b);
        }
    }

    #[test]
    fn an_inner_node_has_just_what_its_literals_can_bring() {
        let grammar = Grammar::from_ron(
            r#"Grammar(start: "Z", rules: {
                "top": "Z() -> N(x)", "leaf": "N(x) -> e(x, y)", "fork": "N(x) -> e(x, y) N(y) N(y)",
            })"#,
        )
        .unwrap();
        let graph: Graph = "e(a, b) e(b, c) e(b, d) e(d, f)".parse().unwrap();
        let needs = Needs::new(&grammar);
        let mut fits = Fits::new(&needs, &graph, &[grammar.symbol("e").unwrap(); 4]);
        let mut fitting = |rule, own| -> String {
            let (rule, own) = (grammar.rule(rule).unwrap(), RuleNode::new(own));
            assert!(fits.admit(rule));
            let nodes = graph.nodes().filter(|&node| fits.allows(rule, own, node));
            nodes.map(|node| graph.node_name(node)).collect()
        };
        let found = [fitting("top", 0), fitting("leaf", 0), fitting("leaf", 1), fitting("fork", 1)];
        assert_eq!(found, ["a", "abd", "cf", "b"]);
    }
}
