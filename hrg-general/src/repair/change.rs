//! How a graph differs from an earlier version, and which steps of that one's derivation outlast it.

use hashbrown::HashMap;
use hrg_core::{Derivation, EdgeId, Grammar, Graph, NodeId};
use smallvec::SmallVec;

pub struct Change {
    /// What has become of each old node and edge.
    pub nodes: Vec<Option<NodeId>>,
    pub edges: Vec<Option<EdgeId>>,
    pub added: Vec<EdgeId>,
    /// For each new node, whether an added edge has it.
    is_touched: Vec<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Dissolved,
    /// The top of a largest subtree that is kept, or a step below one.
    Top,
    Below,
}

impl Change {
    pub fn new(old: &Graph, new: &Graph) -> Self {
        let by_name: HashMap<_, _> = new.nodes().map(|node| (new.node_name(node), node)).collect();
        let nodes: Vec<_> =
            old.nodes().map(|node| by_name.get(&old.node_name(node)).copied()).collect();
        let by_name: HashMap<_, _> =
            new.labels().map(|it| ((new.label_name(it), new.label_arity(it)), it)).collect();
        let labels: Vec<_> = old
            .labels()
            .map(|it| by_name.get(&(old.label_name(it), old.label_arity(it))))
            .collect();

        // Edges that are alike form a list, in their order.
        let (mut first, mut next) =
            (HashMap::with_capacity(new.edge_count()), vec![None; new.edge_count()]);
        for edge in new.edges().rev() {
            next[edge.index()] =
                first.insert((new.label(edge), new.attached(edge).into()), Some(edge)).flatten();
        }
        let mut is_old = vec![false; new.edge_count()];
        let successor = |edge: EdgeId| {
            let attached: SmallVec<[_; 4]> =
                old.attached(edge).iter().map(|node| nodes[node.index()]).collect::<Option<_>>()?;
            let first = first.get_mut(&(*labels[old.label(edge).index()]?, attached))?;
            let found = (*first)?;
            (*first, is_old[found.index()]) = (next[found.index()], true);
            Some(found)
        };
        let edges = old.edges().map(successor).collect();
        let added: Vec<_> = new.edges().filter(|edge| !is_old[edge.index()]).collect();
        let mut is_touched = vec![false; new.node_count()];
        added
            .iter()
            .flat_map(|&edge| new.attached(edge))
            .for_each(|node| is_touched[node.index()] = true);
        Self { nodes, edges, added, is_touched }
    }

    /// A subtree is kept if it has edges, all of them are still there, and no other has a node that it makes.
    pub fn fates(&self, grammar: &Grammar, derivation: &Derivation) -> Vec<Fate> {
        // For each step that is intact, whether it has an edge.
        let mut intact: Vec<Option<bool>> = Vec::with_capacity(derivation.steps().len());
        for step in derivation.steps().map(|id| derivation.step(id, grammar)) {
            let mut made =
                grammar[step.rule()].inner_nodes().map(|at| self.nodes[step.node(at).index()]);
            let is_intact = step.edges().all(|edge| self.edges[edge.index()].is_some())
                && step.nodes().all(|node| self.nodes[node.index()].is_some())
                && made.all(|node| node.is_some_and(|node| !self.is_touched[node.index()]));
            let own = is_intact.then(|| step.edges().len() > 0);
            intact
                .push(step.children().fold(own, |any, child| Some(any? | intact[child.index()]?)));
        }
        let fate =
            |intact: &Option<bool>| if *intact == Some(true) { Fate::Top } else { Fate::Dissolved };
        let mut fates: Vec<_> = intact.iter().map(fate).collect();
        for id in derivation.steps().rev() {
            if fates[id.index()] != Fate::Dissolved {
                derivation
                    .step(id, grammar)
                    .children()
                    .for_each(|child| fates[child.index()] = Fate::Below);
            }
        }
        fates
    }
}
