//! A process as a grammar sees it: each box does one thing, which its class names.
//!
//! An element that joins, acts and splits becomes a row of such boxes. docs/readers.md has the
//! table of classes.

use crate::diagram::Net;
use crate::{Arrow, ArrowId, BoxId, Diagram, Drawable, Element};

/// The class of a sequence flow that has a condition.
pub(super) const CONDITIONAL: &str = "conditional";
/// The class of the arrow from an activity to its boundary event.
pub(super) const BOUNDARY: &str = "boundary";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gate {
    Xor,
    And,
    Or,
    Complex,
}

/// What a box of the process is to the flow of control.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Node {
    Start,
    Boundary { interrupts: bool },
    Gateway(Gate),
    Step,
}

#[derive(Clone, Copy)]
enum Job {
    Start,
    Step,
    Split(Gate),
    Join(Gate),
    End,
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
        }
    }

    fn shape(self) -> &'static str {
        match self {
            Self::Start => "circle",
            Self::Step => "rounded",
            Self::Split(_) => "diamond",
            Self::Join(_) => "point",
            Self::End => "double-circle",
        }
    }
}

/// The arrows at a box of the process.
#[derive(Clone, Default)]
struct Around {
    ins: usize,
    outs: usize,
    is_conditional: bool,
    /// How its boundary events split, if it has any.
    boundary: Option<Gate>,
}

/// The boxes of the net at which an element's arrows arrive and leave.
#[derive(Clone, Copy)]
struct Row {
    entry: BoxId,
    boundary: BoxId,
    exit: BoxId,
}

struct Maker<'a> {
    process: &'a Diagram,
    net: Net,
}

pub(super) fn of(process: &Diagram, nodes: &[Node]) -> Net {
    let mut around = vec![Around::default(); nodes.len()];
    for arrow in &process.arrows {
        let [tail, head] = [0, 1].map(|end| arrow.ends[end].index());
        around[head].ins += 1;
        let tail = &mut around[tail];
        if &*arrow.element.classes != BOUNDARY {
            tail.outs += 1;
            tail.is_conditional |= &*arrow.element.classes == CONDITIONAL;
        } else if nodes[head] == (Node::Boundary { interrupts: true }) {
            tail.boundary.get_or_insert(Gate::Xor);
        } else {
            tail.boundary = Some(Gate::Or);
        }
    }
    let is_source = |id: &BoxId| {
        around[id.index()].ins == 0 && !matches!(nodes[id.index()], Node::Boundary { .. })
    };
    let sources: Vec<_> = process.boxes().filter(is_source).collect();
    let events: Vec<_> =
        sources.iter().copied().filter(|id| nodes[id.index()] == Node::Start).collect();
    let (starts, gate) = if events.is_empty() { (sources, Gate::And) } else { (events, Gate::Xor) };

    let mut maker = Maker { process, net: Net::default() };
    let first = starts.first().copied().unwrap_or(BoxId::new(0));
    let mut root = maker.add(first, "#start", Job::Start);
    if starts.len() > 1 {
        root = maker.append(Some(root), first, "#starts", Job::Split(gate));
    }
    let rows: Vec<_> =
        process.boxes().map(|id| maker.row(id, nodes[id.index()], &around[id.index()])).collect();
    for start in starts {
        maker.join([root, rows[start.index()].entry], Drawable::Box(start));
    }
    let mut arrivals = vec![0; nodes.len()];
    for (id, arrow) in ArrowId::first(process.arrows.len()).zip(&process.arrows) {
        let (row, head) = (rows[arrow.ends[0].index()], arrow.ends[1]);
        let from = if &*arrow.element.classes == BOUNDARY { row.boundary } else { row.exit };
        arrivals[head.index()] += 1;
        let to = match arrivals[head.index()] {
            // Paths that merely end at the same event are not joined by it.
            number @ 2.. if around[head.index()].is_end(nodes[head.index()]) => {
                maker.add(head, &format!("#{number}"), Job::End)
            }
            _ => rows[head.index()].entry,
        };
        maker.join([from, to], Drawable::Arrow(id));
    }
    maker.net
}

impl Around {
    fn is_end(&self, node: Node) -> bool {
        self.outs == 0 && self.boundary.is_none() && !matches!(node, Node::Gateway(_))
    }
}

impl Maker<'_> {
    fn row(&mut self, id: BoxId, node: Node, around: &Around) -> Row {
        let entry = BoxId::new(self.net.boxes.len());
        if around.is_end(node) {
            self.add(id, "", Job::End);
            return Row { entry, boundary: entry, exit: entry };
        }
        let gateway = if let Node::Gateway(gate) = node { Some(gate) } else { None };
        let (joins, splits) = (around.ins > 1, around.outs > 1);
        // One box of the row has the element's own id for its name.
        let is_step = gateway.is_none() || !(joins || splits);
        let mut last = None;
        if joins {
            let suffix = if is_step || splits { "#join" } else { "" };
            last = Some(self.add(id, suffix, Job::Join(gateway.unwrap_or(Gate::Xor))));
        }
        if is_step {
            last = Some(self.append(last, id, "", Job::Step));
        }
        if let Some(gate) = around.boundary {
            last = Some(self.append(last, id, "#boundary", Job::Split(gate)));
        }
        let boundary = last.unwrap_or(entry);
        if splits {
            let gate = gateway.unwrap_or(if around.is_conditional { Gate::Or } else { Gate::And });
            last =
                Some(self.append(last, id, if is_step { "#split" } else { "" }, Job::Split(gate)));
        } else if around.outs == 0 {
            self.append(last, id, "#end", Job::End);
        }
        Row { entry, boundary, exit: last.unwrap_or(entry) }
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
        self.net.diagram.arrows.push(Arrow { element, ends: ends[..].into(), directed: true });
        self.net.arrows.push(of);
    }
}
