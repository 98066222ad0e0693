//! An analysis in sentences, and as remarks at the rules that it is about.

use hashbrown::HashMap;
use hrg_core::english::{counted, listed};
use hrg_core::{Diagnostic, Graph, Span, WordKind, words};
use itertools::Itertools;

use super::{Analysis, Conflict, IdleCycle, TwoTrees};
use crate::problem::{Problem, Severity};

fn names(rules: &[String], conjunction: &str) -> String {
    listed(rules.iter().map(|rule| format!("`{rule}`")), conjunction)
}

fn shown(graph: &Graph) -> String {
    Some(graph.one_line()).filter(|it| !it.is_empty()).unwrap_or_else(|| "the empty graph".into())
}

impl IdleCycle {
    /// What it means for the grammar, in a sentence.
    pub fn message(&self) -> String {
        format!(
            "a graph can have infinitely many derivations: {} can repeat without making anything{}",
            names(&self.rules, "and"),
            if self.is_avoided { ", which `avoid` keeps out of its tree" } else { "" },
        )
    }

    /// Its example in words, unless `avoid` settles the matter.
    pub fn illustration(&self) -> Option<String> {
        self.example
            .as_ref()
            .filter(|_| !self.is_avoided)
            .map(|it| format!("example: {}", shown(it)))
    }
}

impl TwoTrees {
    /// What it means for the grammar, in a sentence.
    pub fn message(&self) -> String {
        format!("its trees are ambiguous: {} has more than one", shown(&self.example))
    }

    /// What would settle it.
    pub fn help(&self) -> String {
        let rules = names(&self.rules, if self.is_bracketing { "" } else { "and" });
        match self.is_bracketing {
            true => format!("put {rules} under `flatten`, so that its parts make one list"),
            false => format!("they differ in {rules}; `avoid` can say which rule to do without"),
        }
    }
}

impl Analysis<'_> {
    /// How many conflicts there are, beside those that are expected. `None` if neither are any.
    pub fn tally(&self) -> Option<String> {
        let (found, expected) = (self.conflicts.len(), self.whole.expected_conflicts());
        let conflicts = counted(found, "conflict");
        match expected {
            0 => (found > 0).then_some(conflicts),
            _ if self.is_excerpt() => Some(format!("{conflicts} in the excerpt")),
            _ if found == expected => Some(format!("{conflicts}, as expected")),
            _ => Some(format!("{conflicts}, but `expect` says {expected}")),
        }
    }

    /// Its findings at the rules that they are about, for an editor. A conflict that is not expected
    /// is a warning, and all else a note.
    pub fn remarks(&self) -> Vec<Problem> {
        let source = self.parser.source();
        let field = |name: &str| {
            let mut words = words(source.text()).into_iter();
            words.find(|it| it.kind == WordKind::Field && it.text == name).map(|it| it.span)
        };
        // An inherited rule has no place.
        let rules = self.whole.rules().map(|rule| &self.whole[rule]);
        let spans: HashMap<&str, Option<Span>> = rules.map(|it| (it.source(), it.span())).collect();
        let place = |rule: &String| spans.get(&**rule).cloned().flatten();
        let (base, mut remarks) = (field("extends"), Vec::new());
        let mut add = |severity, places: Vec<Option<Span>>, diagnostic: Diagnostic| {
            let places = places.into_iter().map(|span| span.or(base.clone())).unique();
            let remark = |span| source.error(&diagnostic.clone().at(span)).with_severity(severity);
            remarks.extend(places.map(remark));
        };
        if !self.has_expected_conflicts() {
            for conflict in &self.conflicts {
                let state = &self.states[conflict.state.index()];
                let items = conflict.triggers.iter().flat_map(|&at| &state.triggers[at].items);
                let places = items.map(|&at| place(&state.items[at].rule));
                add(Severity::Warning, places.collect(), self.explain(conflict));
            }
            if let Some(tally) = self.tally().filter(|_| self.whole.expected_conflicts() > 0) {
                let diagnostic = Diagnostic::new(format!("the grammar has {tally}"));
                add(Severity::Warning, vec![field("expect")], diagnostic);
            }
        }
        if let Some(cycle) = self.idle_cycle.as_ref().filter(|cycle| !cycle.is_avoided) {
            let mut diagnostic = Diagnostic::new(cycle.message());
            diagnostic.help = cycle.illustration();
            add(Severity::Note, cycle.rules.iter().map(place).collect(), diagnostic);
        }
        if let Some(trees) = &self.two_trees {
            let diagnostic = Diagnostic::new(trees.message()).help(trees.help());
            add(Severity::Note, trees.rules.iter().map(place).collect(), diagnostic);
        }
        remarks
    }

    fn explain(&self, conflict: &Conflict) -> Diagnostic {
        let heading = format!("{} conflict", conflict.kind);
        let message = conflict.example.as_ref().map_or(heading.clone(), |example| {
            let (graph, moves) = (shown(&example.graph), example.moves.join(", or "));
            format!("{heading}: on {graph} the parser can {moves}")
        });
        Diagnostic::new(message).help(match self.reordered_text {
            Some(_) => {
                "another order of the right-hand sides has none; `hrg check` prints it".into()
            }
            None => format!(
                "the general engine parses it all the same; `expect: {}` says that this is meant",
                self.conflicts.len()
            ),
        })
    }
}
