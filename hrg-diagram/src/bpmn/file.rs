//! The processes of a file, and what each needs to know of the rest.

use hashbrown::{HashMap, HashSet};
use hrg_core::Diagnostic;

use super::tags::{id, is_set, is_subprocess, shape};
use crate::xml::{Tag, TagId, local};

pub(super) struct File {
    /// In the order of the text.
    pub pages: Vec<Page>,
    /// The event definitions that stand outside their events, by id.
    definitions: HashMap<String, TagId>,
    /// The ids at the ends of the associations that lead from a boundary event to an activity.
    compensation: HashSet<String>,
}

/// A process or a subprocess.
pub(super) struct Page {
    pub tag: TagId,
    pub flows: Vec<TagId>,
    /// The interrupting events on its boundary.
    pub interruptions: Vec<TagId>,
}

impl File {
    /// With a note for each process that is left out although it has a sequence flow.
    pub fn new(root: Tag<'_>) -> (Self, Vec<Diagnostic>) {
        let mut scopes: Vec<_> = root.all("process").collect();
        let mut done = 0;
        while let Some(&scope) = scopes.get(done) {
            scopes.extend(scope.children().filter(|child| is_subprocess(child.name())));
            done += 1;
        }
        scopes.sort_by_key(|scope| scope.id());
        let homes = Homes::new(&scopes);
        let page = |tag: &Tag<'_>| Page { tag: tag.id(), flows: vec![], interruptions: vec![] };
        let mut pages: Vec<_> = scopes.iter().map(page).collect();
        let mut compensation = HashSet::new();
        for (at, scope) in scopes.iter().enumerate() {
            for child in scope.children() {
                let end = |name| homes.find(at, child.get(name)?);
                match (child.name(), end("sourceRef").zip(end("targetRef"))) {
                    // Some tools write the flows of a subprocess outside it.
                    ("sequenceFlow", Some(((home, _), (other, _)))) if home == other => {
                        pages[home].flows.push(child.id());
                    }
                    ("sequenceFlow", _) => pages[at].flows.push(child.id()),
                    ("association", Some(((_, event), (_, handler))))
                        if event.name() == "boundaryEvent" && shape(handler.name()).is_some() =>
                    {
                        compensation.extend([event, handler].map(|end| id(end).to_owned()));
                    }
                    ("boundaryEvent", _) if is_set(child, "cancelActivity").unwrap_or(true) => {
                        let host = end("attachedToRef").map(|(_, host)| host.id());
                        if let Ok(page) = pages.binary_search_by_key(&host, |it| Some(it.tag)) {
                            pages[page].interruptions.push(child.id());
                        }
                    }
                    _ => {}
                }
            }
        }
        let mut notes = Vec::new();
        pages.retain(|page| {
            let scope = root.other(page.tag);
            let is_ad_hoc = scope.name() == "adHocSubProcess";
            if is_ad_hoc && !page.flows.is_empty() {
                let note = "left out the inside of an ad hoc subprocess, whose steps have no order";
                notes.push(Diagnostic::new(note).at(scope.span()));
            }
            !is_ad_hoc && (!page.flows.is_empty() || needs_flows(scope))
        });
        let definitions = root.children().filter(|tag| tag.name().ends_with("EventDefinition"));
        let definitions = definitions.map(|tag| (id(tag).to_owned(), tag.id())).collect();
        (Self { pages, definitions, compensation }, notes)
    }

    /// What triggers an event, or what it throws.
    pub fn definitions<'a>(&self, event: Tag<'a>) -> impl Iterator<Item = Tag<'a>> {
        event.children().filter_map(move |child| match child.name() {
            "eventDefinitionRef" => Some(event.other(*self.definitions.get(local(child.text()))?)),
            name => name.ends_with("EventDefinition").then_some(child),
        })
    }

    /// Whether an element runs without a sequence flow: an event subprocess, or compensation.
    pub fn is_outside_flow(&self, tag: Tag<'_>) -> bool {
        let compensates = |definition: Tag<'_>| definition.name() == "compensateEventDefinition";
        ["triggeredByEvent", "isForCompensation"].iter().any(|it| is_set(tag, it) == Some(true))
            || self.compensation.contains(id(tag))
            || (tag.name() == "boundaryEvent" && self.definitions(tag).any(compensates))
    }
}

/// Without a start or an end event, activities that no flow joins run in parallel.
fn needs_flows(scope: Tag<'_>) -> bool {
    let mut nodes = scope.children().filter(|child| shape(child.name()).is_some());
    nodes.clone().count() > 1 && nodes.any(|node| matches!(node.name(), "startEvent" | "endEvent"))
}

/// The scope in which each element stands. Tools repeat ids from one process to the next.
struct Homes<'a> {
    within: HashMap<(usize, &'a str), Tag<'a>>,
    first: HashMap<&'a str, usize>,
}

impl<'a> Homes<'a> {
    fn new(scopes: &[Tag<'a>]) -> Self {
        let mut this = Self { within: HashMap::new(), first: HashMap::new() };
        for (at, scope) in scopes.iter().enumerate() {
            for tag in scope.children().filter(|tag| shape(tag.name()).is_some()) {
                this.within.entry((at, id(tag))).or_insert(tag);
                this.first.entry(id(tag)).or_insert(at);
            }
        }
        this
    }

    /// The element that a reference in the scope `near` means, and its own scope.
    fn find(&self, near: usize, reference: &'a str) -> Option<(usize, Tag<'a>)> {
        let ids = [reference.trim(), local(reference)];
        let within = |home| ids.iter().find_map(|&id| Some((home, *self.within.get(&(home, id))?)));
        within(near).or_else(|| within(*ids.iter().find_map(|id| self.first.get(id))?))
    }
}
