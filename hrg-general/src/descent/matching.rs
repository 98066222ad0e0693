//! Finds the images of a rule's nodes, one by one, and with them the edges of its terminals.

use std::rc::Rc;

use hrg_core::{EdgeId, Grammar, Literal, NodeId, Rule, RuleId, RuleNode};
use itertools::Itertools;
use smallvec::SmallVec;

use super::component::{Anchor, Component};
use super::explorer::Explorer;
use super::goal::{Goal, Nodes, likeness};
use super::setting::Setting;

/// A closed node, with the index of its component.
pub type Image = (NodeId, u32);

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

    pub fn with_image(&self, node: RuleNode, (image, at): Image, explorer: &mut Explorer) -> Self {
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

    /// The node to find next, with the images to try for it. `None` if all are known.
    pub fn next_node(&self, setting: &mut Setting<'_>) -> Option<(RuleNode, Vec<Image>)> {
        let (grammar, rule) = (setting.grammar, &setting.grammar[self.rule]);
        let is_known = |node: &RuleNode| self.nodes[node.index()].is_some();
        let guide = terminals(rule, grammar).find_map(|literal| {
            let known = literal.nodes.iter().position(is_known)?;
            Some((literal, [known, literal.nodes.iter().position(|node| !is_known(node))?]))
        });
        let of_terminals = terminals(rule, grammar).flat_map(|it| it.nodes.iter().copied());
        let node = match guide {
            Some((literal, [_, unknown])) => literal.nodes[unknown],
            None => of_terminals.chain(rule.nodes()).find(|node| !is_known(node))?,
        };
        let places = self.places(rule);
        let mut images = match guide {
            Some((literal, positions)) => self.neighbours(literal, positions, &places, setting),
            None => (self.separators(rule, &places, &mut setting.explorer))
                .unwrap_or_else(|| self.closed_nodes(places, setting)),
        };

        let Setting { bounds, explorer, .. } = setting;
        let range = bounds.of_rule(self.rule).expect("the rule suits the goal");
        let (mut counts, mut work) = (bounds.zeros(0), 0);
        images.retain(|&(image, _)| {
            counts.fill(0);
            for tentacle in explorer.tentacles(image) {
                counts[0] += 1;
                counts[usize::from(tentacle.kind)] += 1;
            }
            work += 1 + counts[0] as usize;
            range.has_from(bounds.cell(Some(node.index()), 0), &counts)
        });
        explorer.work += work;
        Some((node, images))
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
            && let Some(separators) =
                self.separators(&setting.grammar[self.rule], places, &mut setting.explorer)
        {
            images = separators.into_iter().filter(|it| images.binary_search(it).is_ok()).collect();
        }
        setting.vary(&mut images);
        images
    }

    /// The images for the last node, if it must separate two others. Those in the middle come
    /// first, which keeps the derivation of a long sequence shallow.
    fn separators(
        &self,
        rule: &Rule,
        places: &[(&Component, u32)],
        explorer: &mut Explorer,
    ) -> Option<Vec<Image>> {
        let (&[(component, at)], 1) = (places, self.unknown_count()) else { return None };
        let open: Nodes = component.open_nodes().collect();
        let mut pairs = open.iter().copied().tuple_combinations().map(|(a, b)| [a, b]);
        let ends = pairs.find(|ends| !self.has_together(rule, ends.iter().copied()))?;
        let separators = explorer.separators(component, ends);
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
