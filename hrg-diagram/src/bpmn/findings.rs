//! What is wrong with a process, or cannot be checked, and does not show in its graph.

use hashbrown::HashSet;
use hrg_core::{Diagnostic, MOST_FAULTS};

use super::scope::{Gate, Scope, Sort, Way};
use super::side_paths::SidePath;
use super::tags::{id, is_set};
use crate::text::brief;
use crate::xml::Tag;
use crate::{ArrowId, BoxId, Finding};

/// The faults and then the warnings, each in the order of the file.
pub(super) fn of(scope: &Scope<'_>, side_paths: &[SidePath], waits: &[Finding]) -> Vec<Finding> {
    let mut review = Review { scope, found: waits.to_vec(), told: HashSet::new() };
    review.loose_flows();
    review.links();
    review.missing_flows();
    side_paths.iter().for_each(|path| review.side_path(path));
    for node in scope.boxes() {
        review.conditions(node);
        review.element(node);
    }
    let place = |it: &Finding| it.diagnostic.span.as_ref().map(|span| span.start);
    review.found.sort_by_key(|it| (!it.is_fault, place(it)));
    review.found.truncate(MOST_FAULTS);
    review.found
}

struct Review<'a> {
    scope: &'a Scope<'a>,
    found: Vec<Finding>,
    /// The nodes whose lack of a flow is explained.
    told: HashSet<BoxId>,
}

/// The text of a flow's condition, unless it has none that can be false.
fn condition(flow: Tag<'_>) -> Option<&str> {
    let text = flow.child("conditionExpression")?.text().trim();
    let bare = text.trim_matches(['$', '#', '{', '}', '=', ' ', '(', ')']);
    (!bare.is_empty() && !bare.eq_ignore_ascii_case("true")).then_some(text)
}

impl Review<'_> {
    fn fault(&mut self, name: &'static str, nodes: &[BoxId], message: String, help: &str) {
        self.warn(name, nodes, message, help);
        self.found.last_mut().into_iter().for_each(|it| it.is_fault = true);
    }

    /// Its place is that of the first node.
    fn warn(&mut self, name: &'static str, nodes: &[BoxId], message: String, help: &str) {
        let diagnostic = Diagnostic::new(message).at(self.scope[nodes[0]].tag.span()).help(help);
        self.push(Finding::warning(name, diagnostic), nodes.iter().copied());
    }

    fn push(&mut self, finding: Finding, nodes: impl Iterator<Item = BoxId>) {
        self.found.push(nodes.fold(finding, |it, node| it.about(id(self.scope[node].tag))));
    }

    fn loose_flows(&mut self) {
        let scope = self.scope;
        for &(flow, ends) in &scope.loose {
            let stray = |attribute| match flow.get(attribute).map(str::trim) {
                None | Some("") => "nothing".to_owned(),
                Some(id) => format!("\"{}\", which is no element of its process", brief(id)),
            };
            let message = match ends.map(|end| end.map(|node| scope.title(node))) {
                [Some(tail), _] => {
                    format!("a sequence flow from {tail} leads to {}", stray("targetRef"))
                }
                [_, Some(head)] => {
                    format!("a sequence flow to {head} comes from {}", stray("sourceRef"))
                }
                _ => "neither end of this sequence flow is an element of its process".to_owned(),
            };
            let help = "a sequence flow joins two elements of one process or subprocess";
            let diagnostic = Diagnostic::new(message).at(flow.span()).help(help);
            self.push(Finding::fault("loose-arrow", diagnostic), ends.into_iter().flatten());
            self.told.extend(ends.into_iter().flatten());
        }
    }

    fn links(&mut self) {
        let (scope, mut caught) = (self.scope, HashSet::new());
        for (name, event) in scope.links("intermediateCatchEvent") {
            if !caught.insert(name) {
                let message = format!("a second event catches the link \"{}\"", brief(name));
                self.fault("link-caught-twice", &[event], message, "give each link its own name");
            }
        }
        for (name, event) in scope.links("intermediateThrowEvent") {
            // With a flow of its own it leads on.
            if scope[event].outs.is_empty() {
                let message = format!("no event catches the link \"{}\"", brief(name));
                let help = "a link goes on at the catching event of that name in the same process";
                self.fault("link-uncaught", &[event], message, help);
                self.told.insert(event);
            }
        }
    }

    /// BPMN lets a path begin or end without an event only in a process that has none of that kind.
    fn missing_flows(&mut self) {
        let scope = self.scope;
        let has_end = scope.nodes.iter().any(|node| matches!(node.sort, Sort::End { .. }));
        let has_start = scope.starts().1 == Gate::Xor;
        for at in scope.boxes().filter(|&at| scope[at].outs.is_empty()) {
            let (node, title) = (&scope[at], || scope.title(at));
            let is_alone = node.ins.is_empty();
            let lone = || format!("no sequence flow touches {}", title());
            match node.sort {
                _ if self.told.contains(&at) => {}
                // The grammar finds that no start leads to it.
                _ if is_alone && has_start && node.sort != Sort::Start => {}
                _ if is_alone && (has_start || has_end) => {
                    self.fault("unconnected", &[at], lone(), "connect it, or delete it");
                }
                _ if is_alone => {
                    self.warn("unconnected", &[at], lone(), "connect it, or delete it")
                }
                Sort::End { .. } => {}
                sort if has_end || matches!(sort, Sort::Gateway(_) | Sort::Boundary { .. }) => {
                    let message = format!("{} leads nowhere, and is no end event", title());
                    self.warn("dead-end", &[at], message, "lead it on, or to an end event");
                }
                _ => {}
            }
        }
    }

    fn side_path(&mut self, path: &SidePath) {
        let (scope, event) = (self.scope, path.event);
        // Where it meets a path at another kind of join, once is enough for the grammar to object.
        let gathers =
            |&join: &BoxId| matches!(scope[join].sort, Sort::Gateway(Gate::Or | Gate::Complex));
        if let Some(join) = path.meeting.filter(|join| path.repeats && gathers(join)) {
            let [it, at] = [event, join].map(|node| scope.title(node));
            let message = format!(
                "{it} can occur more than once, and then what follows {at} runs more than once"
            );
            let help = "lead its path to an end event of its own, or let it interrupt";
            self.fault("repeating-event", &[event, join], message, help);
        } else if path.overlaps {
            let [it, host] = [event, path.host].map(|node| scope.title(node));
            let message = format!(
                "a loop comes back to {host}, so the path from {it} may start again while it runs"
            );
            self.warn(
                "overlapping-path",
                &[event],
                message,
                "make sure that its steps can run twice at once",
            );
        }
    }

    fn conditions(&mut self, at: BoxId) {
        let (scope, node) = (self.scope, &self.scope[at]);
        let is_guarded =
            |&it: &ArrowId| scope[it].way == Way::Conditional && condition(scope[it].tag).is_some();
        if !node.outs.iter().any(is_guarded) {
            return;
        }
        let unguarded = node.outs.iter().filter(|&&it| scope[it].way != Way::Conditional).count();
        let title = || scope.title(at);
        if matches!(node.tag.name(), "parallelGateway" | "eventBasedGateway") {
            let message = format!(
                "a sequence flow from {} has a condition, which such a gateway ignores",
                title()
            );
            let help = "to choose by a condition, use an exclusive or inclusive gateway";
            self.warn("ignored-condition", &[at], message, help);
        } else if node.outs.len() == 1 && !self.told.contains(&at) {
            let message = format!(
                "the only sequence flow from {} has a condition, and there is no way on if that is false",
                title()
            );
            self.warn(
                "lone-condition",
                &[at],
                message,
                "add a default flow, or remove the condition",
            );
        } else if node.sort == Sort::Gateway(Gate::Xor) && unguarded > 1 {
            let message = format!(
                "{unguarded} sequence flows from {} have no condition, and only one of them can ever be taken",
                title()
            );
            self.warn(
                "missing-condition",
                &[at],
                message,
                "give each a condition, but for the default flow",
            );
        }
    }

    fn element(&mut self, at: BoxId) {
        let (scope, node) = (self.scope, &self.scope[at]);
        let title = || scope.title(at);
        for (attribute, verb) in
            [("startQuantity", "waits for"), ("completionQuantity", "sends on")]
        {
            if let count @ 2.. = node.quantity(attribute) {
                let message = format!(
                    "{} {verb} {count} tokens, and what comes of that is not checked",
                    title()
                );
                self.warn(
                    "token-quantity",
                    &[at],
                    message,
                    "a parallel gateway says the same, and is checked",
                );
            }
        }
        let is_triggered = is_set(scope.tag, "triggeredByEvent") == Some(true);
        match node.sort {
            Sort::Gateway(Gate::Complex) if node.ins.len() > 1 || node.outs.len() > 1 => {
                let message = format!(
                    "the rule of {} is not checked: it is taken for an inclusive gateway",
                    title()
                );
                self.warn("complex-gateway", &[at], message, "other gateways are checked in full");
            }
            Sort::Boundary { .. } => {
                let (holds, flows): (Vec<ArrowId>, Vec<_>) =
                    node.ins.iter().partition(|&&it| scope[it].way == Way::Hold);
                if !flows.is_empty() {
                    let message = format!(
                        "a sequence flow leads into {}, which only its trigger can start",
                        title()
                    );
                    self.fault("into-boundary", &[at], message, "lead the flow to the activity");
                } else if holds.is_empty() {
                    let message = format!("{} is attached to no activity of its process", title());
                    self.warn(
                        "unattached-event",
                        &[at],
                        message,
                        "put it on the edge of an activity",
                    );
                }
            }
            Sort::Start if is_triggered && node.definition.is_none() => {
                let message =
                    format!("{} has no trigger, so its event subprocess never starts", title());
                self.warn(
                    "start-trigger",
                    &[at],
                    message,
                    "give it one, such as a message or an error",
                );
            }
            Sort::Start
                if !is_triggered && scope.tag.name() != "process" && node.definition.is_some() =>
            {
                let message =
                    format!("{} has a trigger, but a sequence flow starts its subprocess", title());
                self.warn(
                    "start-trigger",
                    &[at],
                    message,
                    "remove the trigger, or make it an event subprocess",
                );
            }
            _ => {}
        }
    }
}
