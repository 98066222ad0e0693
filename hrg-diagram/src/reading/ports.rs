//! `Ports`: a box is an edge on its ports, and an arrow leads from a port to a port.
//!
//! An end whose port cannot be told gets a finding, and a node of its own. So the graph never holds
//! a guess.

use hashbrown::HashMap;
use hrg_core::english::listed;
use hrg_core::{Diagnostic, End, Grammar, MOST_FAULTS, NodeId, Port, SymbolId};
use itertools::{Itertools, iproduct};
use smallvec::SmallVec;

use super::labels::{Labeller, folded, work};
use super::{Output, notes};
use crate::diagram::Standing;
use crate::text::brief;
use crate::{Arrow, ArrowId, BoxId, Diagram, Drawable, Element, Finding, Role};

/// Graphviz also has `c` for the centre, but beside ports `a` and `b` that is likelier a slip.
const COMPASS_POINTS: [&str; 9] = ["n", "ne", "e", "se", "s", "sw", "w", "nw", "_"];

/// A box whose terminal is known. Its ports have the nodes from `first` on.
#[derive(Clone, Copy)]
struct Made<'a> {
    ports: &'a [Port],
    first: usize,
}

/// A port of a box, with its node.
#[derive(Clone, Copy)]
struct Socket<'a> {
    port: &'a Port,
    node: NodeId,
}

impl<'a> Made<'a> {
    fn sockets(self) -> impl Iterator<Item = Socket<'a>> + Clone {
        self.ports.iter().zip(self.first..).map(|(port, at)| Socket { port, node: NodeId::new(at) })
    }

    /// The port with this name, or else with it in another case.
    fn find(self, name: &str) -> Option<Socket<'a>> {
        (self.sockets().find(|it| it.port.name == name))
            .or_else(|| self.sockets().find(|it| folded(&it.port.name) == folded(name)))
    }
}

/// The ports at an arrow's tail and at its head.
type Pair<'a> = [Socket<'a>; 2];

/// The ports that an end of an arrow may be at. If there is none, that has a finding.
type Choice<'a> = SmallVec<[Socket<'a>; 4]>;

struct Reader<'a> {
    diagram: &'a Diagram,
    grammar: &'a Grammar,
    labels: &'a Labeller<'a>,
    terminals: HashMap<&'a str, SymbolId>,
    /// The terminals of boxes, by their folded names.
    kinds: HashMap<String, SymbolId>,
    /// The one terminal for arrows that is no port's own, if there is just one.
    plain: Option<SymbolId>,
    made: Vec<Option<Made<'a>>>,
    /// For each port's node, how many arrows name it as their head.
    named: Vec<usize>,
    /// The nodes that are no box's ports, by their names.
    strays: HashMap<String, NodeId>,
    out: &'a mut Output,
}

pub(super) fn read<'a>(
    diagram: &'a Diagram,
    grammar: &'a Grammar,
    labels: &'a Labeller<'a>,
    out: &'a mut Output,
) -> Result<(), Diagnostic> {
    let (ports, name) = (grammar.ports(), |terminal: SymbolId| grammar[terminal].name());
    let mut reader = Reader {
        diagram,
        grammar,
        labels,
        terminals: grammar.terminals().map(|it| (name(it), it)).collect(),
        kinds: ports.boxes().map(|(it, _)| (folded(name(it)).into_owned(), it)).collect(),
        plain: ports.arrows().iter().copied().filter(|&it| !ports.is_given(it)).exactly_one().ok(),
        made: vec![None; diagram.boxes.len()],
        named: Vec::new(),
        strays: HashMap::new(),
        out,
    };
    let is_note = reader.add_boxes()?;
    let is_wire = |(_, arrow): &(_, &Arrow)| arrow.ends().iter().all(|end| !is_note[end.index()]);
    let wires = diagram.counted_arrows().filter(is_wire);
    reader.named = vec![0; reader.out.nodes.len()];
    for (_, arrow) in wires.clone() {
        let head = arrow.ports()[1].and_then(|name| reader.made[arrow.ends[1].index()]?.find(name));
        head.into_iter().for_each(|head| reader.named[head.node.index()] += 1);
    }
    wires.into_iter().try_for_each(|(id, _)| reader.add_arrow(id))
}

impl<'a> Reader<'a> {
    /// The terminal that `labels` gives a box, or else the one that its class or its text names.
    fn kind(&self, element: &Element) -> Option<SymbolId> {
        let mapped = self.labels.of_box(element).and_then(|name| self.terminals.get(name));
        let mut names = element.classes().chain([element.text()]);
        (mapped.filter(|&&it| self.grammar.ports().of(it).is_some()))
            .or_else(|| names.find_map(|name| self.kinds.get(&*folded(name))))
            .copied()
    }

    /// Tells for each box whether it is only a note.
    fn add_boxes(&mut self) -> Result<Vec<bool>, Diagnostic> {
        let (diagram, is_touched) = (self.diagram, self.diagram.touched_boxes());
        let (mut is_note, mut left_out) = (vec![false; is_touched.len()], Vec::new());
        notes::find(diagram, self.labels).into_iter().for_each(|id| is_note[id.index()] = true);
        for id in diagram.boxes() {
            let element = &diagram[id];
            self.out.budget.spend(work(element))?;
            if let Some(terminal) = self.kind(element) {
                let ports = self.grammar.ports().of(terminal).unwrap_or_default();
                self.made[id.index()] = Some(Made { ports, first: self.out.nodes.len() });
                is_note[id.index()] = false;
                let nodes = ports.iter().map(|port| self.out.port(element, &port.name, id));
                let nodes: SmallVec<[_; 8]> = nodes.collect();
                let outputs = nodes.iter().zip(ports).filter(|(_, port)| !port.is_input());
                self.out.outputs.extend(outputs.map(|(&node, _)| node));
                self.out.box_edge(self.grammar[terminal].name(), &nodes, id, Role::Itself);
            } else if !is_note[id.index()]
                && (is_touched[id.index()] || diagram.counts_alone(id, true))
            {
                self.unknown_box(id);
            } else if diagram.standing(id) != Standing::Frame {
                left_out.push(id);
            }
        }
        self.out.leave_out(diagram, left_out, "that no terminal stands for");
        Ok(is_note)
    }

    fn unknown_box(&mut self, id: BoxId) {
        self.stray(id, "", false);
        let kinds = self.grammar.ports().boxes().map(|(it, _)| self.grammar[it].name());
        let kinds = listed(kinds.map(|name| format!("`{name}`")), "or");
        let message =
            format!("box {} is of no kind that the grammar has", self.diagram.box_name(id));
        let fault = Diagnostic::new(message).at(self.diagram[id].place_in_text());
        let fault = Finding::fault("unknown_box", fault.help(format!("give it the class {kinds}")));
        self.report(fault.about(self.diagram[id].id.clone()));
    }

    fn report(&mut self, finding: Finding) {
        if self.out.findings.len() < MOST_FAULTS {
            self.out.findings.push(finding);
        }
    }

    /// Reports a fault at one end of an arrow.
    fn blame(&mut self, name: &'static str, (id, end): (ArrowId, End), fault: Diagnostic) {
        let arrow = &self.diagram[id];
        let finding = Finding::fault(name, fault.at(arrow.element.place_in_text()));
        let finding = finding.about(self.diagram[arrow.ends[end as usize]].id.clone());
        self.report(Finding { arrow: Some(id), ..finding });
    }

    fn stray(&mut self, id: BoxId, port: &str, is_output: bool) -> NodeId {
        let element = &self.diagram[id];
        let key = format!("{}.{port}", id.index());
        *self.strays.entry(key).or_insert_with(|| {
            let node = self.out.port(element, port, id);
            self.out.outputs.extend(is_output.then_some(node));
            node
        })
    }

    /// The port that an arrow names at one end, or else all ports of that box.
    fn choice(&mut self, id: ArrowId, end: End) -> (Choice<'a>, bool) {
        let (diagram, arrow) = (self.diagram, &self.diagram[id]);
        let own = arrow.ends[end as usize];
        let Some(made) = self.made[own.index()] else { return Default::default() };
        let Some(name) = arrow.ports()[end as usize] else {
            return (made.sockets().collect(), false);
        };
        match made.find(name) {
            Some(socket) => ([socket].into_iter().collect(), true),
            None if diagram.has_compass && COMPASS_POINTS.contains(&name) => {
                (made.sockets().collect(), false)
            }
            None => {
                let message =
                    format!("box {} has no port `{}`", diagram.box_name(own), brief(name));
                let help = match port_names(made.sockets(), "and") {
                    known if known.is_empty() => "it has no ports".to_owned(),
                    known => format!("it has {known}"),
                };
                self.blame("unknown_port", (id, end), Diagnostic::new(message).help(help));
                Default::default()
            }
        }
    }

    fn add_arrow(&mut self, id: ArrowId) -> Result<(), Diagnostic> {
        let arrow = &self.diagram[id];
        let own = self.labels.of_arrow(&arrow.element);
        let own = own.or(self.plain.map(|it| self.grammar[it].name()));
        let (label, sockets) = match arrow.ends.len() {
            2 => self.connect(id, own.and_then(|name| self.terminals.get(name)).copied())?,
            _ => (None, [None; 2]),
        };
        let node = |(at, &end): (usize, &BoxId)| match sockets.get(at).copied().flatten() {
            Some(socket) => socket.node,
            None => self.stray(
                end,
                arrow.ports().get(at).copied().flatten().unwrap_or_default(),
                at == 0,
            ),
        };
        let nodes: SmallVec<[_; 2]> = arrow.ends.iter().enumerate().map(node).collect();
        let label = label.map(|it| self.grammar[it].name()).or(own).unwrap_or("arrow");
        match nodes[..] {
            [a, b] if !arrow.directed => self.out.builder.undirected_edge(label, [a, b], [b, a]),
            _ => self.out.builder.edge(label, &nodes),
        };
        self.out.edges.push((Drawable::Arrow(id), Role::Itself));
        Ok(())
    }

    /// An arrow's terminal and its ports, as far as they can be told. `own` is the terminal that it
    /// has unless its port gives one.
    fn connect(
        &mut self,
        id: ArrowId,
        own: Option<SymbolId>,
    ) -> Result<(Option<SymbolId>, [Option<Socket<'a>>; 2]), Diagnostic> {
        let arrow = &self.diagram[id];
        let mut choices = End::BOTH.map(|end| self.choice(id, end));
        self.out.budget.spend(work(&arrow.element) + choices[0].0.len() * choices[1].0.len())?;
        let carries = |tail: Socket<'_>| {
            tail.port.gives.or(own).filter(|it| tail.port.side(End::Tail).terminals.contains(it))
        };
        let leads = |tail: Socket<'_>, head: Socket<'_>| {
            carries(tail).is_some_and(|it| head.port.side(End::Head).terminals.contains(&it))
        };
        let fits = |&[a, b]: &[Socket<'_>; 2]| leads(a, b) || !arrow.directed && leads(b, a);
        let pairs = iproduct!(&choices[0].0, &choices[1].0).map(|(&tail, &head)| [tail, head]);
        let mut pairs: SmallVec<[_; 4]> = pairs.filter(fits).collect();
        if pairs.is_empty() {
            // The type is wrong, or a port is. Each end still goes where an arrow can be.
            for (end, (choice, is_named)) in End::BOTH.into_iter().zip(&mut choices) {
                let was_open = !*is_named && !choice.is_empty() && arrow.directed;
                choice.retain(|it| match end {
                    _ if !was_open => true,
                    End::Tail => carries(*it).is_some() || it.port.gives.is_some(),
                    End::Head => it.port.is_input(),
                });
                if was_open && choice.is_empty() {
                    self.no_port(id, end);
                }
            }
        } else {
            self.narrow(&mut pairs, arrow.element.text());
            for (at, (choice, _)) in choices.iter_mut().enumerate() {
                choice.retain(|it| pairs.iter().any(|pair| pair[at].node == it.node));
            }
        }
        let sockets =
            choices.each_ref().map(|(choice, _)| choice.iter().copied().exactly_one().ok());
        // What follows from a fault at the other end is left unsaid.
        if choices.iter().all(|(choice, _)| !choice.is_empty()) {
            let end = End::BOTH.into_iter().find(|&end| sockets[end as usize].is_none());
            match (end, sockets[0]) {
                (_, Some(tail)) if arrow.directed && tail.port.gives.or(own).is_none() => {
                    self.backwards(id, tail);
                }
                (Some(end), _) => {
                    self.unclear(id, end, &choices[end as usize].0, !pairs.is_empty())
                }
                (None, _) => {}
            }
        }
        let [tail, head] = sockets.map(|it| it.map(|it| it.port));
        let given = tail
            .and_then(|it| it.gives)
            .or(head.and_then(|it| it.gives).filter(|_| !arrow.directed));
        // An arrow from nowhere is not blamed for its type as well.
        let taken = || head?.side(End::Head).terminals.first().copied().filter(|_| tail.is_none());
        Ok((given.or(own).or_else(taken), sockets))
    }

    /// Keeps the pairs of ports that are likeliest meant. Each test counts only if some pair passes.
    fn narrow(&self, pairs: &mut SmallVec<[Pair<'a>; 4]>, text: &str) {
        let is_named = |it: Socket<'_>| !text.is_empty() && folded(&it.port.name) == folded(text);
        let tests: [&dyn Fn(Pair<'_>) -> bool; 5] = [
            &|[_, head]| is_named(head),
            &|[tail, _]| is_named(tail),
            &|[tail, _]| tail.port.side(End::Head).degree.least == 0,
            &|[_, head]| head.port.gives.is_none(),
            &|[_, head]| self.named[head.node.index()] < head.port.side(End::Head).degree.most,
        ];
        for test in tests {
            if pairs.len() > 1 && pairs.iter().any(|&pair| test(pair)) {
                pairs.retain(|pair| test(*pair));
            }
        }
    }

    fn names(&self, id: ArrowId, end: End) -> (String, String) {
        let diagram = self.diagram;
        (diagram.arrow_name(id), diagram.box_name(diagram[id].ends[end as usize]))
    }

    fn no_port(&mut self, id: ArrowId, end: End) {
        let (arrow, own) = self.names(id, end);
        let (noun, verb) =
            if end == End::Head { ("input", "enters") } else { ("output", "leaves") };
        let message = format!("box {own} has no {noun}, but arrow {arrow} {verb} it");
        self.blame("wrong_wire", (id, end), Diagnostic::new(message));
    }

    fn backwards(&mut self, id: ArrowId, tail: Socket<'_>) {
        let (arrow, own) = self.names(id, End::Tail);
        let message = format!("arrow {arrow} leaves {} of box {own}", tail.port.phrase());
        let fault = Diagnostic::new(message).help("an arrow leads from an output to an input");
        self.blame("wrong_wire", (id, End::Tail), fault);
    }

    /// Reports an end that may be at several ports, or that `fits` none of them.
    fn unclear(&mut self, id: ArrowId, end: End, choice: &Choice<'_>, fits: bool) {
        let ((arrow, own), ports) = (self.names(id, end), port_names(choice.iter().copied(), "or"));
        let verb = if end == End::Head { "enter" } else { "leave" };
        if fits {
            let message = format!("arrow {arrow} may {verb} box {own} at {ports}");
            let help = "name the port, or give the arrow the port's name as its text";
            self.blame("unclear_port", (id, end), Diagnostic::new(message).help(help));
        } else {
            let message =
                format!("arrow {arrow} has the wrong type to {verb} box {own} at {ports}");
            self.blame("wrong_wire", (id, end), Diagnostic::new(message));
        }
    }
}

fn port_names<'a>(sockets: impl Iterator<Item = Socket<'a>>, conjunction: &str) -> String {
    let names = sockets.map(|it| &it.port.name).filter(|name| !name.is_empty());
    listed(names.map(|name| format!("`{name}`")), conjunction)
}
