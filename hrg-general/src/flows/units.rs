//! A skeleton's derivation, taken apart at its arrows.

use std::ops::{Index, Range};

use hrg_core::{Derivation, EdgeId, NodeId, Skeleton, Step, StepId, id};

id! {
    /// The steps that make one box, down to its exits. The first unit is all that is above the boxes.
    pub(super) UnitId(u32)
}

pub(super) struct Unit {
    pub top: StepId,
    /// Its box.
    pub node: NodeId,
    /// Whether a rule other than an exit makes it, so that it has to stay where it is.
    pub is_pinned: bool,
    links: Range<u32>,
}

/// An arrow that leaves a unit, or with no `edge` the place of a pinned one.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub head: NodeId,
    pub edge: Option<EdgeId>,
}

pub(super) struct Units {
    all: Vec<Unit>,
    links: Vec<Link>,
    by_node: Vec<Option<UnitId>>,
}

/// The arrow of a step, if it is an exit that the layout may change.
pub(super) fn arrow(step: Step<'_>, skeleton: &Skeleton) -> Option<Link> {
    let rule = &skeleton.grammar[step.rule()];
    let literal = rule.role().and(rule.rhs().first())?;
    let link = || Link { head: step.node(literal.nodes[1]), edge: step.edges().next() };
    skeleton.is_arrow[literal.symbol.index()].then(link)
}

impl Units {
    pub fn root() -> UnitId {
        UnitId::new(0)
    }

    pub fn new(derivation: &Derivation, skeleton: &Skeleton, node_count: usize) -> Self {
        let (grammar, mut top) = (&skeleton.grammar, derivation.root());
        let step = |id: StepId| derivation.step(id, grammar);
        let box_of = |id: StepId| {
            let is_box = grammar[step(id).rule()].lhs().symbol == skeleton.boxes;
            step(id).nodes().next().filter(|_| is_box)
        };
        let mut pending = Vec::new();
        if grammar.start().index() >= skeleton.symbols.len() {
            pending.extend(step(top).children());
            top = pending.remove(0);
        }
        let mut units =
            Self { all: Vec::new(), links: Vec::new(), by_node: vec![None; node_count] };
        units.all.push(Unit { top, node: NodeId::new(0), is_pinned: true, links: 0..0 });
        while let Some(id) = pending.pop() {
            match box_of(id) {
                Some(orphan) => units.add(id, orphan, false),
                None => pending.extend(step(id).children()),
            }
        }

        let mut next = 0;
        while let Some(&Unit { top, node, .. }) = units.all.get(next) {
            let start = units.links.len();
            pending.push(top);
            while let Some(id) = pending.pop() {
                if let Some(link) = arrow(step(id), skeleton) {
                    units.links.push(link);
                    step(id).children().for_each(|below| units.add(below, link.head, false));
                } else if let Some(head) = box_of(id).filter(|&it| next == 0 || it != node) {
                    units.links.push(Link { head, edge: None });
                    units.add(id, head, true);
                } else {
                    pending.extend(step(id).children());
                }
            }
            units.links[start..].sort_unstable_by_key(|link| (link.head, link.edge));
            units.all[next].links = start as u32..units.links.len() as u32;
            next += 1;
        }
        units
    }

    fn add(&mut self, top: StepId, node: NodeId, is_pinned: bool) {
        self.by_node[node.index()] = Some(UnitId::new(self.all.len()));
        self.all.push(Unit { top, node, is_pinned, links: 0..0 });
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = UnitId> + use<> {
        UnitId::first(self.all.len())
    }

    /// The unit of a node that is a box.
    pub fn of(&self, node: NodeId) -> Option<UnitId> {
        self.by_node[node.index()]
    }

    pub fn links(&self, unit: UnitId) -> &[Link] {
        let Range { start, end } = self[unit].links;
        &self.links[start as usize..end as usize]
    }

    /// The unit that a link could make. Only its own place makes a pinned one.
    pub fn made_by(&self, link: Link) -> Option<UnitId> {
        self.of(link.head).filter(|&unit| self[unit].is_pinned == link.edge.is_none())
    }

    /// The boxes in the order of their nodes.
    pub fn boxes(&self) -> impl DoubleEndedIterator<Item = UnitId> + '_ {
        self.by_node.iter().flatten().copied()
    }
}

impl Index<UnitId> for Units {
    type Output = Unit;

    fn index(&self, unit: UnitId) -> &Unit {
        &self.all[unit.index()]
    }
}
