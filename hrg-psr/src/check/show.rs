//! The parts of an automaton, as text in the paper's notation.

use hrg_core::{Grammar, Quoted};
use itertools::Itertools;

use super::{ItemInfo, StateInfo, TransitionInfo, TriggerInfo};
use crate::generator::{
    Action, Automaton, Item, Pseudo, Seen, Source, StateId, Transition, Trigger,
};
use hrg_core::shapes::Shapes;

pub(super) struct Show<'a> {
    pub grammar: &'a Grammar,
    pub shapes: &'a Shapes,
    pub automaton: &'a Automaton,
}

impl Show<'_> {
    pub fn state(&self, id: StateId) -> StateInfo {
        let state = &self.automaton.dcfa[id];
        let triggers = &self.automaton.decisions[id.index()].triggers;
        StateInfo {
            params: state.param_names.iter().map(|name| name.to_string()).collect(),
            items: state.items.iter().map(|item| self.item(id, item)).collect(),
            transitions: state
                .transitions
                .iter()
                .map(|transition| self.transition(id, transition))
                .collect(),
            triggers: triggers.iter().map(|trigger| self.trigger(id, trigger)).collect(),
        }
    }

    fn node(&self, state: StateId, seen: Seen) -> String {
        match seen {
            Seen::Param(param) => {
                Quoted(&self.automaton.dcfa[state].param_names[param.index()]).to_string()
            }
            Seen::Read => "•".to_owned(),
            Seen::Unread => "-".to_owned(),
        }
    }

    fn pseudo(&self, state: StateId, literal: &Pseudo) -> String {
        let name = Quoted(self.grammar[self.shapes[literal.shape].symbol].source());
        format!("{name}({})", literal.nodes.iter().map(|&seen| self.node(state, seen)).join(", "))
    }

    pub fn set<'b>(
        &self,
        state: StateId,
        literals: impl IntoIterator<Item = &'b Pseudo>,
        can_end: bool,
    ) -> Vec<String> {
        let literals = literals.into_iter().map(|literal| self.pseudo(state, literal));
        literals.chain(can_end.then(|| "$".to_owned())).collect()
    }

    fn item(&self, state: StateId, item: &Item) -> ItemInfo {
        let rule = &self.grammar[item.rule];
        let mut literals = rule
            .rhs()
            .iter()
            .map(|literal| rule.show_written(literal, self.grammar).to_string())
            .collect_vec();
        literals.insert(item.dot, ".".to_owned());
        let bound = rule.nodes().zip(&item.nodes).filter(|(_, seen)| **seen != Seen::Unread);
        ItemInfo {
            rule: rule.source().to_owned(),
            written: rule.shorthand().map(|_| rule.show_source(self.grammar).to_string()),
            text: format!(
                "{} -> {}",
                rule.show_written(rule.lhs(), self.grammar),
                literals.join(" ")
            ),
            mapping: bound
                .map(|(node, &seen)| {
                    format!("{}/{}", Quoted(rule.node_name(node)), self.node(state, seen))
                })
                .join(", "),
        }
    }

    fn transition(&self, state: StateId, transition: &Transition) -> TransitionInfo {
        let names = &self.automaton.dcfa[transition.target].param_names;
        let pairs = names.iter().zip(&transition.sources).map(|(name, source)| match *source {
            Source::Param(param) => {
                format!("{}/{}", Quoted(name), self.node(state, Seen::Param(param)))
            }
            Source::Position(position) => format!("{}/#{}", Quoted(name), position + 1),
        });
        TransitionInfo {
            literal: self.pseudo(state, &transition.literal),
            target: transition.target,
            mapping: pairs.collect_vec().join(", "),
        }
    }

    fn trigger(&self, id: StateId, trigger: &Trigger) -> TriggerInfo {
        let state = &self.automaton.dcfa[id];
        let (kind, subject, items) = match trigger.action {
            Action::Shift(at) => {
                let Transition { literal, advances, .. } = &state.transitions[at];
                (
                    "shift",
                    self.pseudo(id, literal),
                    advances.iter().map(|&(item, _)| item).collect(),
                )
            }
            Action::Reduce(at) => {
                let ItemInfo { rule, mapping, .. } = self.item(id, &state.items[at]);
                (
                    "reduce",
                    if mapping.is_empty() { rule } else { format!("{rule} [{mapping}]") },
                    vec![at],
                )
            }
        };
        TriggerInfo {
            kind,
            subject,
            items,
            follow: self.set(id, &trigger.follow, trigger.can_end),
            follow_star: self.set(id, &trigger.follow_star, trigger.can_end),
            free: trigger.is_free,
        }
    }
}
