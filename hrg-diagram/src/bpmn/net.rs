//! A process as a grammar sees it: each box does one thing, which its class names.
//!
//! An element that joins, acts and splits becomes a row of such boxes. docs/bpmn.md has the table
//! of classes.

use hashbrown::HashSet;

use super::scope::{Gate, Node, Scope, Sort, Way};
use super::side_paths::SidePath;
use crate::diagram::Net;
use crate::{Arrow, ArrowId, BoxId, Diagram, Drawable, Element};

#[derive(Clone, Copy)]
enum Job {
    Start,
    Step,
    Split(Gate),
    Join(Gate),
    End,
    Stop,
}

impl Job {
    fn classes(self) -> String {
        let gate = |gate, side| {
            let gate = match gate {
                Gate::Xor => "xor",
                Gate::And => "and",
                Gate::Or => "or",
                Gate::Complex => "complex",
            };
            format!("{gate}-{side} {gate} {side}")
        };
        match self {
            Self::Start => "start".into(),
            Self::Step => "step".into(),
            Self::Split(kind) => gate(kind, "split"),
            Self::Join(kind) => gate(kind, "join"),
            Self::End => "end".into(),
            Self::Stop => "stop end".into(),
        }
    }

    fn shape(self) -> &'static str {
        match self {
            Self::Start => "circle",
            Self::Step => "rounded",
            Self::Split(_) => "diamond",
            Self::Join(_) => "point",
            Self::End | Self::Stop => "double-circle",
        }
    }
}

struct Maker<'a> {
    process: &'a Diagram,
    scope: &'a Scope<'a>,
    net: Net,
    /// For each arrow of the process, the box of the net that it leaves.
    tails: Vec<BoxId>,
    /// The boundary events whose paths may overlap themselves. Each is checked as a run of its own.
    apart: HashSet<BoxId>,
    /// To end every path makes a difference only to one that waits at a parallel join.
    has_parallel_join: bool,
}

pub(super) fn of(process: &Diagram, scope: &Scope<'_>, side_paths: &[SidePath]) -> Net {
    if scope.nodes.is_empty() {
        return Net::default();
    }
    let is_parallel_join = |it: &Node<'_>| it.sort == Sort::Gateway(Gate::And) && it.ins.len() > 1;
    let mut maker = Maker {
        process,
        scope,
        net: Net::default(),
        tails: vec![BoxId::new(0); process.arrows.len()],
        apart: side_paths.iter().filter(|path| path.overlaps).map(|path| path.event).collect(),
        has_parallel_join: scope.nodes.iter().any(is_parallel_join),
    };
    let (starts, gate) = scope.starts();
    // A flow into a start event is drawn into the net's one start, which is named after that event.
    let entered = starts.iter().find(|&&start| !scope[start].ins.is_empty());
    let first = entered.or(starts.first()).copied().unwrap_or(BoxId::new(0));
    let root = maker.add(first, "#start", Job::Start);
    let mut before = root;
    if !maker.apart.is_empty() {
        before = maker.append(Some(root), first, "#runs", Job::Split(Gate::Xor));
        maker.tails.fill(before);
    }
    if starts.is_empty() {
        // The fault is that nothing is reached, and not that this start leads nowhere.
        maker.append(Some(root), first, "#none", Job::End);
    } else if starts.len() > 1 {
        before = maker.append(Some(before), first, "#starts", Job::Split(gate));
    }
    let entries: Vec<_> = scope.boxes().map(|id| maker.row(id)).collect();
    for start in starts {
        maker.join([before, entries[start.index()]], Drawable::Box(start));
    }
    let mut arrivals = vec![0; scope.nodes.len()];
    for id in process.arrows() {
        let head = scope.head(id);
        arrivals[head.index()] += 1;
        let to = match (scope[head].sort, arrivals[head.index()]) {
            (Sort::Start, _) => root,
            // Paths that end at the same end event are not joined by it.
            (Sort::End { .. }, number @ 2..) if is_last(&scope[head]) => {
                maker.add(head, &format!("#{number}"), maker.ending(head))
            }
            _ => entries[head.index()],
        };
        maker.join([maker.tails[id.index()], to], Drawable::Arrow(id));
    }
    maker.net
}

fn is_last(node: &Node<'_>) -> bool {
    node.outs.is_empty() && node.holds.is_empty()
}

impl Maker<'_> {
    /// Makes the boxes of an element, and gives the one at which its arrows arrive.
    fn row(&mut self, id: BoxId) -> BoxId {
        let (node, entry) = (&self.scope[id], BoxId::new(self.net.boxes.len()));
        let gateway = if let Sort::Gateway(gate) = node.sort { Some(gate) } else { None };
        let is_end_event = matches!(node.sort, Sort::End { .. });
        let joins =
            node.ins.len() > 1 && node.sort != Sort::Start && !(is_end_event && is_last(node));
        let splits = node.outs.len() > 1;
        // One box of the row has the element's own id for its name.
        let is_step = gateway.is_none() || !(joins || splits);
        let mut last = None;
        if joins {
            // How many tokens it waits for is not checked, so its join takes what comes.
            let implicit = if node.quantity("startQuantity") > 1 { Gate::Or } else { Gate::Xor };
            let suffix = if is_step || splits { "#join" } else { "" };
            last = Some(self.add(id, suffix, Job::Join(gateway.unwrap_or(implicit))));
        }
        if gateway.is_none() && is_last(node) {
            self.append(last, id, "", self.ending(id));
            return entry;
        }
        if is_step {
            last = Some(self.append(last, id, "", if is_end_event { Job::End } else { Job::Step }));
        }
        last = self.boundary(last, id);
        if node.outs.is_empty() {
            self.append(last, id, "#end", Job::End);
        }
        self.exits(last, id, if is_step { "#split" } else { "" });
        entry
    }

    fn ending(&self, id: BoxId) -> Job {
        let stops = self.scope[id].sort == Sort::End { stops: true };
        if stops && self.has_parallel_join { Job::Stop } else { Job::End }
    }

    /// Each event that does not interrupt may occur. Then one that does may take the place of the rest.
    fn boundary(&mut self, mut last: Option<BoxId>, id: BoxId) -> Option<BoxId> {
        let (scope, mut interrupting) = (self.scope, Vec::new());
        for (at, &hold) in scope[id].holds.iter().enumerate() {
            let event = scope.head(hold);
            if scope[event].sort != (Sort::Boundary { interrupts: false }) {
                interrupting.push(hold);
            } else if !self.apart.contains(&event) {
                let [fork, merge] = self.aside(last, id, &format!("#event{}", at + 1));
                (self.tails[hold.index()], last) = (fork, Some(merge));
            }
        }
        if !interrupting.is_empty() {
            last = Some(self.append(last, id, "#boundary", Job::Split(Gate::Xor)));
            self.leave(last, &interrupting);
        }
        last
    }

    /// A flow with no condition always gets a token, and the default flow does if no condition holds.
    fn exits(&mut self, last: Option<BoxId>, id: BoxId, suffix: &str) {
        let (scope, node) = (self.scope, &self.scope[id]);
        let inclusive = match node.sort {
            Sort::Gateway(gate @ (Gate::Xor | Gate::And)) => {
                return self.split(last, id, suffix, gate, &node.outs);
            }
            Sort::Gateway(gate) => Some(gate),
            _ => None,
        };
        let [mut always, mut conditional, mut default] = [(); 3].map(|()| Vec::new());
        for &flow in &node.outs {
            match scope[flow].way {
                Way::Default => default.push(flow),
                // At a gateway, the condition may be in the flow's name.
                way if way == Way::Conditional || inclusive.is_some() => conditional.push(flow),
                _ => always.push(flow),
            }
        }
        let some = inclusive.unwrap_or(Gate::Or);
        match (&always[..], &conditional[..], &default[..]) {
            (_, [], _) => self.split(last, id, suffix, Gate::And, &node.outs),
            ([], _, []) => self.split(last, id, suffix, some, &conditional),
            (_, _, []) => {
                let [fork, merge] = self.aside(last, id, "#if");
                self.split(Some(fork), id, "#conditions", some, &conditional);
                self.split(Some(merge), id, suffix, Gate::And, &always);
            }
            _ => {
                let (mut last, mut suffix) = (last, suffix);
                if !always.is_empty() {
                    last = Some(self.append(last, id, suffix, Job::Split(Gate::And)));
                    self.leave(last, &always);
                    suffix = "#default";
                }
                last = Some(self.append(last, id, suffix, Job::Split(Gate::Xor)));
                self.leave(last, &default);
                self.split(last, id, "#conditions", some, &conditional);
            }
        }
    }

    /// A path on the side that may or may not start. Gives the box that starts it, and the box at
    /// which the main path goes on.
    fn aside(&mut self, last: Option<BoxId>, id: BoxId, suffix: &str) -> [BoxId; 2] {
        let choice = self.append(last, id, suffix, Job::Split(Gate::Xor));
        let fork = self.append(Some(choice), id, &format!("{suffix}-fork"), Job::Split(Gate::And));
        let merge = self.append(Some(fork), id, &format!("{suffix}-merge"), Job::Join(Gate::Xor));
        self.join([choice, merge], Drawable::Box(id));
        [fork, merge]
    }

    /// A single flow needs no split.
    fn split(
        &mut self,
        last: Option<BoxId>,
        id: BoxId,
        suffix: &str,
        gate: Gate,
        flows: &[ArrowId],
    ) {
        let split = (flows.len() > 1).then(|| self.append(last, id, suffix, Job::Split(gate)));
        self.leave(split.or(last), flows);
    }

    fn leave(&mut self, tail: Option<BoxId>, arrows: &[ArrowId]) {
        if let Some(tail) = tail {
            arrows.iter().for_each(|arrow| self.tails[arrow.index()] = tail);
        }
    }

    fn add(&mut self, of: BoxId, suffix: &str, job: Job) -> BoxId {
        let element = &self.process[of];
        self.net.diagram.boxes.push(Element {
            id: [element.id(), suffix].concat().into(),
            shape: job.shape().into(),
            classes: job.classes().into(),
            ..element.clone()
        });
        self.net.boxes.push(of);
        BoxId::new(self.net.boxes.len() - 1)
    }

    fn append(&mut self, last: Option<BoxId>, of: BoxId, suffix: &str, job: Job) -> BoxId {
        let next = self.add(of, suffix, job);
        if let Some(last) = last {
            self.join([last, next], Drawable::Box(of));
        }
        next
    }

    fn join(&mut self, ends: [BoxId; 2], of: Drawable) {
        let element = match of {
            Drawable::Arrow(id) => self.process[id].element.clone(),
            Drawable::Box(id) => Element { span: self.process[id].span(), ..Element::default() },
        };
        self.net.diagram.arrows.push(Arrow::new(element, &ends, true));
        self.net.arrows.push(of);
    }
}
