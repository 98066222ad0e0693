//! What to say of a broken condition for which the grammar has no sentence.

use super::{Wording, bounded};
use crate::conditions::{Demand, Flaw};
use crate::english::{counted, listed};
use crate::{ConditionId, Quoted};

impl Wording<'_> {
    pub(super) fn condition(&self, condition: ConditionId, found: usize) -> String {
        let demand = self.grammar.conditions[condition.index()].demand.unguarded();
        let is_drawn = self.names.reading().is_some();
        let (whole, node, edge) =
            if is_drawn { ("diagram", "box", "arrow") } else { ("graph", "node", "edge") };
        let nodes = self.nodes(&self.rejection.nodes);
        let any = |labels: &[String]| {
            listed(labels.iter().map(|label| format!("`{}`", Quoted(label))), "or")
        };
        let bound = match demand.bounds() {
            Some((_, 0)) => "the grammar allows none".to_owned(),
            Some((least, most)) => bounded(found, if found < least { least } else { most }),
            None => String::new(),
        };
        let degree = |verb: &str, along: &Option<Vec<String>>| {
            let kind = along.as_ref().map(|labels| format!(" labelled {}", any(labels)));
            let (kind, ending) = (kind.unwrap_or_default(), if found > 1 { "" } else { "s" });
            format!("{}{kind} {verb}{ending} {nodes}, and {bound}", counted(found, edge))
        };
        let pair = || {
            let (split, join) = self.rejection.nodes.split_at(1);
            (self.nodes(split), self.nodes(join))
        };
        match demand {
            Demand::When(..) | Demand::Unless(..) => unreachable!("the guards are gone"),
            Demand::Connected { .. } => format!("nothing joins {nodes} to the rest of the {whole}"),
            Demand::Rooted { .. } => {
                format!("nothing leads to {nodes}, and the {whole} begins elsewhere")
            }
            Demand::Distinct { .. } => {
                format!("{} have the same text", self.edges(&self.rejection.edges))
            }
            Demand::Spelled { .. } => {
                let id = |&node| self.names.node_look(node).map_or("", |look| look.id);
                match self.rejection.nodes.iter().map(id).collect::<Vec<_>>()[..] {
                    [typed, meant] => {
                        format!("`{typed}` is a box of its own; was `{meant}` meant?")
                    }
                    _ => format!("{nodes} has no text, unlike the others; is its id mistyped?"),
                }
            }
            Demand::Count { of, .. } => {
                let labels = counted(found, "label");
                format!("the {whole} has {labels} {}, and {bound}", any(of))
            }
            Demand::Marked { .. } => {
                format!("{nodes} has {}, and needs one", counted(found, "mark"))
            }
            Demand::Leaving { along, .. } => degree("leave", along),
            Demand::Entering { along, .. } => degree("enter", along),
            Demand::Reached { from, .. } => {
                format!("no path leads to {nodes} from a {node} marked {}", any(from))
            }
            Demand::Reaching { to, .. } => {
                format!("no path leads from {nodes} to a {node} marked {}", any(to))
            }
            Demand::Acyclic { .. } => format!("there is a cycle: {}", self.cycle()),
            Demand::OneEntry { .. } => {
                format!("a loop can be entered at more than one place, {nodes}")
            }
            Demand::Unpaired { .. } => {
                let (split, join) = pair();
                format!("paths that split at {split} meet at {join}, which does not match it")
            }
            Demand::Resplit { .. } | Demand::Sound { against: Flaw::LoopedBack, .. } => {
                format!("a loop comes back to {nodes} on only some of the paths that meet there")
            }
            Demand::Sealed { .. } => {
                let (split, join) = pair();
                format!("in a loop, a path leaves at {split} those that meet at {join}")
            }
            Demand::Sound { against: Flaw::LeftOut, .. } => {
                let (split, join) = pair();
                format!("{join} waits for every path, but the choice at {split} may leave one out")
            }
            Demand::Sound { against: Flaw::Stuck, .. } => {
                format!("a token may wait for ever at {nodes}")
            }
            Demand::Sound { against: Flaw::Merged | Flaw::Ungathered, .. } => {
                let (split, join) = pair();
                format!("two tokens from {split} can both pass {join}")
            }
            Demand::Rejoined { .. } | Demand::Sound { against: Flaw::Restarted, .. } => {
                format!("a loop comes back to {nodes} before the paths that split there have met")
            }
        }
    }
}
