//! Finds the elements that wait for a message which does not come.
//!
//! All pools are followed together, with each choice going every way at once. What is not passed
//! then is passed in no run. The same is done again for each way out of each choice, with that one
//! fixed. So it misses a wait that takes two choices, or a second round of a loop.

use hashbrown::{HashMap, HashSet};
use hrg_core::Diagnostic;

use super::file::File;
use super::scope::{Gate, Node, Scope, Sort};
use super::tags::{id, is_set};
use crate::sheet::Sheet;
use crate::xml::{Tag, local};
use crate::{ArrowId, BoxId, Finding};

/// The choices are tried as long as their number times that of the elements stays below this.
const MOST_WORK: usize = 10_000_000;

/// A node of a page.
type Place = (usize, BoxId);
/// A connection of a page.
type Exit = (usize, ArrowId);

/// The warnings for each page.
pub(super) fn waits(
    file: &File,
    root: Tag<'_>,
    sheet: &mut Sheet,
) -> Result<Vec<Vec<Finding>>, Diagnostic> {
    let mut findings = vec![Vec::new(); file.pages.len()];
    let flows: Vec<_> = root.all("collaboration").flat_map(|it| it.all("messageFlow")).collect();
    if flows.is_empty() {
        return Ok(findings);
    }
    let pools = Pools::new(file, root, &flows);
    let size: usize = pools.scopes.iter().map(|it| it.nodes.len() + it.connections.len()).sum();
    let mut told = HashSet::new();
    for fixed in std::iter::once(None).chain(pools.choices().map(Some).take(MOST_WORK / (size + 1)))
    {
        sheet.spend(size)?;
        for place @ (page, node) in pools.starved(fixed).into_iter().filter(|&it| told.insert(it)) {
            let diagnostic = pools.explain(place, fixed).at(pools[place].tag.span());
            let finding = Finding::warning("message-wait", diagnostic);
            findings[page].push(finding.about(id(pools.scopes[page][node].tag)));
        }
    }
    Ok(findings)
}

struct Pools<'a> {
    scopes: Vec<Scope<'a>>,
    /// For each page, the nodes at which it begins.
    starts: Vec<Vec<BoxId>>,
    /// For each page, the subprocess that it is the inside of, and the other way round.
    outsides: Vec<Option<Place>>,
    insides: HashMap<Place, usize>,
    receivers: HashMap<Place, Vec<Place>>,
    /// The nodes that wait for a message from another node, in the order of the file.
    waiting: Vec<Place>,
}

/// How far a token can get at a node.
#[derive(Clone, Copy, Default)]
struct Progress {
    arrivals: usize,
    is_entered: bool,
    lacks_message: bool,
    is_busy_inside: bool,
    is_left: bool,
}

enum Event {
    Arrival,
    Message,
    InnerEnd,
}

impl<'a> Pools<'a> {
    fn new(file: &File, root: Tag<'a>, flows: &[Tag<'a>]) -> Self {
        let scopes: Vec<_> = file.pages.iter().map(|page| Scope::new(file, page, root)).collect();
        let mut places = HashMap::new();
        for (page, scope) in scopes.iter().enumerate() {
            places.extend(scope.boxes().map(|node| (local(id(scope[node].tag)), (page, node))));
        }
        let find = |reference: &str| places.get(local(reference)).copied();
        let outside = |scope: &Scope<'_>| {
            find(id(scope.tag)).filter(|_| is_set(scope.tag, "triggeredByEvent") != Some(true))
        };
        let outsides: Vec<_> = scopes.iter().map(outside).collect();
        let insides =
            outsides.iter().zip(0..).filter_map(|(it, page)| Some(((*it)?, page))).collect();
        let starts = scopes.iter().map(|scope| scope.starts().0).collect();
        let (receivers, waiting) = Default::default();
        let mut this = Self { scopes, starts, outsides, insides, receivers, waiting };
        // A closed pool may send at any time. So may a node that is never reached, for all that
        // messages have to do with it.
        let (free, mut served) = (this.follow(None), HashSet::new());
        for flow in flows {
            let [sender, receiver] = ["sourceRef", "targetRef"].map(|end| find(flow.get(end)?));
            let Some(receiver) = receiver else { continue };
            match sender.filter(|&(page, node)| free[page][node.index()].is_entered) {
                Some(sender) => this.receivers.entry(sender).or_default().push(receiver),
                None => _ = served.insert(receiver),
            }
            this.waiting.push(receiver);
        }
        this.waiting.retain(|&receiver| served.insert(receiver));
        this.waiting.sort_unstable();
        this
    }

    /// The ways out of exclusive gateways that neither a message decides nor a loop takes back.
    fn choices(&self) -> impl Iterator<Item = Exit> {
        self.scopes.iter().enumerate().flat_map(move |(page, scope)| {
            let loops = scope.loops();
            let is_free = move |&exit: &ArrowId| {
                let [tail, head] = scope[exit].ends;
                let awaits_message = scope[tail].tag.name() == "eventBasedGateway"
                    && self.waiting.binary_search(&(page, head)).is_ok();
                let is_on_loop =
                    loops[tail.index()].is_some_and(|it| loops[head.index()] == Some(it));
                !awaits_message && !is_on_loop
            };
            let splits = scope
                .nodes
                .iter()
                .filter(|it| it.sort == Sort::Gateway(Gate::Xor) && it.outs.len() > 1);
            splits
                .flat_map(|it| it.outs.iter().copied())
                .filter(is_free)
                .map(move |exit| (page, exit))
        })
    }

    /// A node sends its messages when it is entered, and needs one of those to it to be left.
    fn follow(&self, fixed: Option<Exit>) -> Vec<Vec<Progress>> {
        let blank = |scope: &Scope<'_>| vec![Progress::default(); scope.nodes.len()];
        let mut all: Vec<_> = self.scopes.iter().map(blank).collect();
        self.waiting.iter().for_each(|&(page, node)| all[page][node.index()].lacks_message = true);
        self.insides.keys().for_each(|&(page, node)| all[page][node.index()].is_busy_inside = true);
        let begin =
            |page: usize| self.starts[page].iter().map(move |&it| ((page, it), Event::Arrival));
        let outermost = (0..all.len()).filter(|&page| self.outsides[page].is_none());
        let mut pending: Vec<_> = outermost.flat_map(begin).collect();
        while let Some((place @ (page, at), event)) = pending.pop() {
            let (scope, node, it) = (&self.scopes[page], &self[place], &mut all[page][at.index()]);
            let arrival = |&exit: &ArrowId| ((page, scope.head(exit)), Event::Arrival);
            match event {
                Event::Arrival => it.arrivals += 1,
                Event::Message => it.lacks_message = false,
                Event::InnerEnd => it.is_busy_inside = false,
            }
            let needed =
                if node.sort == Sort::Gateway(Gate::And) { node.ins.len().max(1) } else { 1 };
            if it.arrivals >= needed && !std::mem::replace(&mut it.is_entered, true) {
                let receivers = self.receivers.get(&place).into_iter().flatten();
                pending.extend(receivers.map(|&receiver| (receiver, Event::Message)));
                pending.extend(node.holds.iter().map(arrival));
                pending.extend(self.insides.get(&place).into_iter().flat_map(|&page| begin(page)));
            }
            let is_done = it.is_entered && !it.lacks_message && !it.is_busy_inside;
            if is_done && !std::mem::replace(&mut it.is_left, true) {
                match fixed.filter(|&(own, exit)| own == page && scope[exit].ends[0] == at) {
                    Some((_, exit)) => pending.push(arrival(&exit)),
                    None => pending.extend(node.outs.iter().map(arrival)),
                }
                let outside = self.outsides[page].filter(|_| node.outs.is_empty());
                pending.extend(outside.map(|outside| (outside, Event::InnerEnd)));
            }
        }
        all
    }

    /// The nodes at which a token waits for a message in vain, with no other way on.
    fn starved(&self, fixed: Option<Exit>) -> Vec<Place> {
        let all = self.follow(fixed);
        let is_starved = |&place: &Place| {
            let (page, at) = place;
            let (scope, node, it) = (&self.scopes[page], &self[place], all[page][at.index()]);
            let is_passed = |&exit: &ArrowId| all[page][scope.head(exit).index()].is_left;
            let interrupts = |exit: &&ArrowId| {
                scope[scope.head(**exit)].sort == Sort::Boundary { interrupts: true }
            };
            let is_outrun = |&flow: &ArrowId| {
                let before = &scope[scope[flow].ends[0]];
                before.tag.name() == "eventBasedGateway" && before.outs.iter().any(is_passed)
            };
            // Other tasks may be drawn with the messages that they only sometimes get.
            let must_wait = matches!(node.tag.name(), "receiveTask" | "intermediateCatchEvent");
            it.is_entered
                && it.lacks_message
                && (must_wait || fixed.is_none() && !matches!(node.sort, Sort::Boundary { .. }))
                && !node.holds.iter().filter(interrupts).any(is_passed)
                && !node.ins.iter().any(is_outrun)
                && !self.is_interrupted(page, &all)
        };
        let mut starved: Vec<_> = self.waiting.iter().copied().filter(is_starved).collect();
        // A process that does not start is to blame only if no other waits for it.
        if starved.iter().any(|&place| self[place].sort != Sort::Start) {
            starved.retain(|&place| self[place].sort != Sort::Start);
        }
        starved
    }

    /// Whether an event on the boundary of a subprocess can end the waits inside it.
    fn is_interrupted(&self, page: usize, all: &[Vec<Progress>]) -> bool {
        self.outsides[page].is_some_and(|place @ (page, _)| {
            let scope = &self.scopes[page];
            self[place].holds.iter().map(|&hold| scope.head(hold)).any(|event| {
                scope[event].sort == Sort::Boundary { interrupts: true }
                    && all[page][event.index()].is_left
            })
        })
    }

    fn explain(&self, (page, node): Place, fixed: Option<Exit>) -> Diagnostic {
        let waiter = self.scopes[page].title(node);
        let Some((page, exit)) = fixed else {
            let message =
                format!("the message for {waiter} never comes, since pools wait for each other");
            return Diagnostic::new(message).help("let one of them send before it waits");
        };
        let scope = &self.scopes[page];
        let [choice, next] = scope[exit].ends.map(|end| scope.title(end));
        let message = format!(
            "{waiter} may wait for ever: its message does not come if {choice} leads to {next}"
        );
        Diagnostic::new(message).help("send a message on that path too, or wait with a timer")
    }
}

impl<'a> std::ops::Index<Place> for Pools<'a> {
    type Output = Node<'a>;

    fn index(&self, (page, node): Place) -> &Node<'a> {
        &self.scopes[page][node]
    }
}
