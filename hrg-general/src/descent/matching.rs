//! Finds the images of a rule's nodes, one by one, and with them the edges of its terminals.

use std::rc::Rc;

use hrg_core::{EdgeId, Grammar, Literal, NodeId, Rule, RuleId, RuleNode};
use itertools::Itertools;
use smallvec::SmallVec;

use super::bounds::admits;
use super::component::{Anchor, Component};
use super::explorer::Explorer;
use super::goal::{Goal, Nodes, likeness};
use super::setting::Setting;

/// A closed node, with the index of its component.
type Image = (NodeId, u32);
pub type Guess = (RuleNode, Image);

/// A rule, some of whose nodes and terminals have their images.
#[derive(Clone)]
pub struct Match {
    pub rule: RuleId,
    pub nodes: SmallVec<[Option<NodeId>; 8]>,
    pub edges: SmallVec<[Option<EdgeId>; 4]>,
    /// What is left of the goal, open at all of these nodes.
    pub components: Vec<Rc<Component>>,
}

fn terminals<'a>(rule: &'a Rule, grammar: &'a Grammar) -> impl Iterator<Item = &'a Literal> {
    rule.rhs().iter().filter(|literal| grammar.is_terminal(literal.symbol))
}

impl Match {
    pub fn new(id: RuleId, goal: &Goal, grammar: &Grammar) -> Self {
        let rule = &grammar[id];
        Self {
            rule: id,
            nodes: rule.nodes().map(|node| goal.nodes.get(node.index()).copied()).collect(),
            edges: SmallVec::from_elem(None, rule.terminal_count()),
            components: goal.components.clone(),
        }
    }

    pub fn with(&self, (node, (image, at)): Guess, explorer: &mut Explorer) -> Self {
        let mut further = self.clone();
        further.nodes[node.index()] = Some(image);
        let component = further.components.swap_remove(at as usize);
        further.components.extend(explorer.open(&component, image));
        further
    }

    pub fn image(&self, literal: &Literal) -> Option<Nodes> {
        literal.nodes.iter().map(|node| self.nodes[node.index()]).collect()
    }

    fn unknown_count(&self) -> usize {
        self.nodes.iter().filter(|image| image.is_none()).count()
    }

    /// Whether some literal has all of these nodes.
    fn has_together(&self, rule: &Rule, nodes: impl Iterator<Item = NodeId> + Clone) -> bool {
        rule.rhs().iter().any(|literal| {
            let images = literal.nodes.iter().filter_map(|node| self.nodes[node.index()]);
            nodes.clone().all(|node| images.clone().contains(&node))
        })
    }

    /// Finds the edge of each terminal whose nodes are all known. It is a component by itself.
    pub fn take_edges(&mut self, setting: &Setting<'_>) -> Option<()> {
        let Explorer { graph, kinds, .. } = &setting.explorer;
        for (at, literal) in terminals(&setting.grammar[self.rule], setting.grammar).enumerate() {
            let Some(image) = self.image(literal).filter(|_| self.edges[at].is_none()) else {
                continue;
            };
            let edges = self.components.iter().enumerate().filter_map(|(at, it)| match it.anchor {
                Anchor::Edge(edge) if !it.has_closed_node() => Some((at, edge)),
                _ => None,
            });
            let fitting = edges.filter(|&(_, edge)| {
                kinds.terminal(graph, edge) == literal.symbol
                    && graph.ways(edge).any(|way| way == &image[..])
            });
            // A line may yet be needed the other way.
            let (component, edge) = fitting.min_by_key(|&(_, it)| graph.other_way(it).is_some())?;
            self.components.swap_remove(component);
            self.edges[at] = Some(edge);
        }
        Some(())
    }

    /// Images for one more node, of which any match must have one. `None` if all are known.
    pub fn guesses(&self, setting: &mut Setting<'_>) -> Option<Vec<Guess>> {
        let (grammar, rule) = (setting.grammar, &setting.grammar[self.rule]);
        let is_known = |node: &RuleNode| self.nodes[node.index()].is_some();
        let of_terminals = terminals(rule, grammar).flat_map(|it| it.nodes.iter().copied());
        let first = of_terminals.chain(rule.nodes()).find(|node| !is_known(node))?;
        let guide = terminals(rule, grammar).find_map(|literal| {
            let known = literal.nodes.iter().position(is_known)?;
            Some((literal, [known, literal.nodes.iter().position(|node| !is_known(node))?]))
        });
        let places = self.places(rule);
        let (nodes, images) = if let Some((literal, positions)) = guide {
            (
                vec![literal.nodes[positions[1]]],
                self.neighbours(literal, positions, &places, setting),
            )
        } else if let Some(images) = self.separators(rule, &places, &mut setting.explorer) {
            (rule.nodes().filter(|node| !is_known(node)).collect(), images)
        } else {
            (vec![first], self.closed_nodes(places, setting))
        };

        let Setting { bounds, explorer, .. } = setting;
        let range = bounds.ranges.of_rule(self.rule).expect("the rule suits the goal");
        let (mut counts, mut guesses) = (bounds.zeros(0), Vec::new());
        for image in images {
            counts.fill(0);
            for tentacle in explorer.tentacles(image.0) {
                counts[0] += 1;
                counts[usize::from(tentacle.kind)] += 1;
            }
            explorer.work += nodes.len() + counts[0] as usize;
            let suits =
                |node: &&RuleNode| admits(&range[bounds.cell(Some(node.index()), 0)..], &counts);
            guesses.extend(nodes.iter().filter(suits).map(|&node| (node, image)));
        }
        Some(guesses)
    }

    /// The components in which the next image may lie, each with its index. One that is open at
    /// nodes which no literal has together must be split by an image.
    fn places(&self, rule: &Rule) -> Vec<(&Component, u32)> {
        let all = self.components.iter().map(Rc::as_ref).zip(0..);
        let all = all.filter(|(component, _)| component.has_closed_node());
        let misfits = all.clone().filter(|(component, _)| {
            !component.border.is_empty() && !self.has_together(rule, component.open_nodes())
        });
        let misfits = misfits.collect_vec();
        match misfits.len().cmp(&self.unknown_count()) {
            std::cmp::Ordering::Less => all.collect(),
            std::cmp::Ordering::Equal => misfits,
            std::cmp::Ordering::Greater => Vec::new(),
        }
    }

    /// The closed nodes at one position of the edges that have a terminal's node at another.
    fn neighbours(
        &self,
        literal: &Literal,
        [known, unknown]: [usize; 2],
        places: &[(&Component, u32)],
        setting: &mut Setting<'_>,
    ) -> Vec<Image> {
        let (Explorer { graph, kinds, .. }, mut images) = (&setting.explorer, Vec::new());
        let from = self.nodes[literal.nodes[known].index()].expect("it is known");
        for &(component, at) in places {
            let edges = component.edges_at(from);
            let edges = edges.filter(|&edge| kinds.terminal(graph, edge) == literal.symbol);
            let ways = edges.flat_map(|edge| graph.ways(edge)).filter(|way| way[known] == from);
            let nodes = ways.map(|way| way[unknown]).filter(|&it| !self.nodes.contains(&Some(it)));
            images.extend(nodes.map(|node| (node, at)));
        }
        images.sort_unstable();
        images.dedup();
        // Finding the separators costs about as much as trying two images.
        if images.len() > 2
            && self.unknown_count() == 1
            && let Some(separators) =
                self.separators(&setting.grammar[self.rule], places, &mut setting.explorer)
        {
            images = separators.into_iter().filter(|it| images.binary_search(it).is_ok()).collect();
        }
        setting.vary(&mut images);
        images
    }

    /// If two open nodes must be parted, the nodes on a path between them, or for the last image
    /// those on every path. The middle comes first, which keeps a long sequence's derivation shallow.
    fn separators(
        &self,
        rule: &Rule,
        places: &[(&Component, u32)],
        explorer: &mut Explorer,
    ) -> Option<Vec<Image>> {
        let (component, at, ends) = places.iter().find_map(|&(component, at)| {
            let pairs = component.open_nodes().tuple_combinations();
            let mut pairs = pairs.map(|(a, b)| [a, b]);
            Some((component, at, pairs.find(|it| !self.has_together(rule, it.iter().copied()))?))
        })?;
        let separators = match self.unknown_count() {
            1 => explorer.separators(component, ends),
            _ => explorer.path(component, ends),
        };
        let (early, late) = separators.split_at(separators.len() / 2);
        Some(late.iter().interleave(early.iter().rev()).map(|&node| (node, at)).collect())
    }

    /// Of components that look alike, one stands for all.
    fn closed_nodes(
        &self,
        places: Vec<(&Component, u32)>,
        setting: &mut Setting<'_>,
    ) -> Vec<Image> {
        let known: Nodes = self.nodes.iter().flatten().copied().collect();
        let colours = &setting.explorer.colours;
        let mut unlike =
            places.into_iter().unique_by(|(it, _)| likeness(it, &known, colours)).collect_vec();
        setting.vary(&mut unlike);
        let nodes = |(component, at)| {
            setting.explorer.closed_nodes(component).into_iter().map(move |node| (node, at))
        };
        unlike.into_iter().flat_map(nodes).collect()
    }
}
