//! A rejection in an editor's keys.

use std::fmt::Display;
use std::sync::{Arc, OnceLock};

use hrg_core::{Graph, Limit, Names, NodeId};

use super::graph::EditableGraph;
use crate::live::{EdgeKey, NodeKey, Snapshot, Structure};
use crate::{Expected, Fault, Fragment, Options, Parser, Rejection, Suggestion};

/// Why a graph is rejected, and where.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Blame {
    /// What is wrong.
    pub fault: Fault,
    /// The edges to mark.
    pub edges: Vec<EdgeKey>,
    /// The nodes to mark.
    pub nodes: Vec<NodeKey>,
    /// What the grammar would have taken at the fault. Unlike [`Self::suggestions`], these cost
    /// nothing, and may not be enough.
    pub expected: Vec<Expected<NodeKey>>,
    context: Arc<Context>,
}

#[derive(Debug)]
struct Context {
    rejection: Rejection,
    /// The part of the graph that `rejection` speaks of.
    excerpt: Snapshot,
    parser: Parser,
    structure: Structure,
    whole: OnceLock<Snapshot>,
}

impl Context {
    fn whole(&self) -> &Snapshot {
        self.whole.get_or_init(|| self.structure.snapshot(|builder, _| builder.unnamed_node()))
    }
}

impl Blame {
    pub(super) fn new(
        rejection: Rejection,
        excerpt: Snapshot,
        parser: &Parser,
        structure: &Structure,
    ) -> Self {
        let (parser, structure) = (parser.clone(), structure.clone());
        let key = |node: NodeId| excerpt.nodes[node.index()];
        Self {
            fault: rejection.fault,
            edges: rejection.edges.iter().map(|edge| excerpt.edges[edge.index()]).collect(),
            nodes: rejection.nodes.iter().copied().map(key).collect(),
            expected: rejection.expected.iter().map(|edge| edge.renamed(key)).collect(),
            context: Arc::new(Context {
                rejection,
                excerpt,
                parser,
                structure,
                whole: OnceLock::new(),
            }),
        }
    }

    /// One sentence, in which the nodes are called as their data displays.
    pub fn message<N: Display, E>(&self, graph: &EditableGraph<N, E>) -> String {
        struct Named<'a, N, E>(&'a Snapshot, &'a EditableGraph<N, E>);
        impl<N: Display, E> Names for Named<'_, N, E> {
            fn graph(&self) -> &Graph {
                &self.0.graph
            }

            fn node_word(&self, node: NodeId) -> String {
                self.1.node(self.0.nodes[node.index()]).map_or_else(|| "?".to_owned(), N::to_string)
            }
        }
        let Context { rejection, parser, excerpt, .. } = &*self.context;
        rejection.message(parser.grammar(), &Named(excerpt, graph))
    }

    /// The parts that did parse; see [`Parser::parts`].
    pub fn parts(
        &self,
        parser: &Parser,
        options: &Options,
    ) -> Result<Vec<Fragment<EdgeKey>>, Limit> {
        let snapshot = self.context.whole();
        let in_keys = |Fragment { symbol, edges, .. }: Fragment| {
            Fragment::new(symbol, edges.iter().map(|edge| snapshot.edges[edge.index()]).collect())
        };
        Ok(parser.parts(&snapshot.graph, &options.limits)?.into_iter().map(in_keys).collect())
    }

    /// Every edge whose addition makes the graph a member; see [`Parser::suggestions`].
    pub fn suggestions<'a>(
        &'a self,
        parser: &'a Parser,
        options: &Options,
    ) -> impl Iterator<Item = Result<Suggestion<NodeKey>, Limit>> + use<'a> {
        let snapshot = self.context.whole();
        let id = |key| snapshot.nodes.iter().position(|other| other == key).map(NodeId::new);
        let near =
            Rejection::new(self.fault, Vec::new(), self.nodes.iter().filter_map(id).collect());
        parser.suggestions(&snapshot.graph, &near, options).map(|found| {
            let Suggestion { terminal, nodes } = found?;
            Ok(Suggestion {
                terminal,
                nodes: nodes
                    .iter()
                    .map(|node| node.map(|node| snapshot.nodes[node.index()]))
                    .collect(),
            })
        })
    }
}
