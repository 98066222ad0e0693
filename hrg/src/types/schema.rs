//! What a grammar's trees can hold, whatever the language that names it.

use hashbrown::{HashMap, HashSet};
use hrg_core::{Grammar, Rule, SlotId};
use itertools::Itertools;

use super::names::Scope;
use crate::style::visible;

/// The type of a whole tree.
pub(super) const ROOT: &str = "Root";
/// The type of any step.
pub(super) const ANY_STEP: &str = "AnyStep";
/// The type of an edge in JSON.
pub(super) const EDGE: &str = "EdgePart";

pub(super) struct Schema<'g> {
    /// Those that some tree can have.
    pub records: Vec<Record<'g>>,
    /// [`ROOT`], [`ANY_STEP`], one for each nonterminal, and one for each field of several types.
    pub unions: Vec<Union>,
}

/// A step of a rule, or a use of one of its named groups.
pub(super) struct Record<'g> {
    pub name: String,
    pub comment: String,
    pub rule: &'g Rule,
    /// For a group its first slot, which tells it from the rule's other groups.
    pub group: Option<SlotId>,
    pub fields: Vec<Field<'g>>,
}

pub(super) struct Field<'g> {
    pub name: &'g str,
    pub count: Count,
    pub of: Type,
}

#[derive(Clone, Copy)]
pub(super) enum Count {
    One,
    Optional,
    List,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Type {
    Edge,
    /// A record or a union.
    Named(String),
}

pub(super) struct Union {
    pub name: String,
    pub comment: String,
    /// Each with what the grammar calls it. There may be none.
    pub members: Vec<(String, Type)>,
}

/// What a part can be: an edge, or a step or a group of the rule with this name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Leaf<'g> {
    Edge,
    Record(&'g str, Option<SlotId>),
}

struct Builder<'g> {
    grammar: &'g Grammar,
    /// The written rules of each nonterminal.
    rules: HashMap<&'g str, Vec<&'g Rule>>,
    terminals: HashSet<&'g str>,
    /// For each record and each nonterminal, its word in the grammar and its type.
    leaves: HashMap<Leaf<'g>, (String, Type)>,
    nonterminals: HashMap<&'g str, Type>,
    scope: Scope,
    unions: Vec<Union>,
}

/// A slot of a rule, and the slots of one use of a group in it.
type Group = (SlotId, Vec<SlotId>);

fn groups(rule: &Rule, slots: impl IntoIterator<Item = SlotId>) -> Vec<Group> {
    let all =
        slots.into_iter().flat_map(|slot| rule.shape().groups_in(slot).map(move |it| (slot, it)));
    all.filter(|(_, own)| !own.is_empty()).collect()
}

impl<'g> Schema<'g> {
    pub fn of(grammar: &'g Grammar) -> Self {
        let written = grammar.written_rules().into_iter().map(|rule| &grammar[rule]).collect_vec();
        let lhs = |rule: &&'g Rule| grammar[rule.lhs().symbol].source();
        let mut builder = Builder {
            grammar,
            rules: written.iter().copied().into_group_map_by(lhs).into_iter().collect(),
            terminals: grammar.terminals().map(|symbol| grammar[symbol].name()).collect(),
            leaves: HashMap::from([(Leaf::Edge, ("edge".to_owned(), Type::Edge))]),
            nonterminals: HashMap::new(),
            scope: Scope::reserving(&[ROOT, ANY_STEP, EDGE, "Self"]),
            unions: Vec::new(),
        };
        // Nonterminals are named first, since they have no suffix to keep them apart.
        let symbols = written.iter().map(lhs).unique();
        let symbols = symbols.map(|it| (it, builder.scope.type_name(it, ""))).collect_vec();
        let tops = builder.tops();
        let is_shown =
            |rule: &Rule| !rule.is_hidden() || tops.contains(&Leaf::Record(rule.source(), None));
        let mut records = Vec::new();
        for &rule in &written {
            records.extend(is_shown(rule).then(|| builder.record(rule, None)));
            let groups = groups(rule, SlotId::first(rule.shape().slots().len()));
            records.extend(groups.into_iter().map(|group| builder.record(rule, Some(group))));
        }
        let steps =
            written.iter().filter(|it| is_shown(it)).map(|it| Leaf::Record(it.source(), None));
        builder.add_union(ROOT.into(), "The top of a tree.".into(), tops.iter().copied());
        builder.add_union(ANY_STEP.into(), "A step of any rule.".into(), steps);
        for (symbol, name) in symbols {
            let comment = format!("What stands for the nonterminal `{}`.", visible(symbol));
            builder.nonterminals.insert(symbol, Type::Named(name.clone()));
            builder.add_union(name, comment, builder.leaves_of(symbol).into_iter());
        }
        for (record, slots) in &mut records {
            record.fields = slots.iter().map(|&slot| builder.field(record, slot)).collect();
        }
        Self {
            records: records.into_iter().map(|(record, _)| record).collect(),
            unions: builder.unions,
        }
    }
}

impl<'g> Builder<'g> {
    fn rules_of(&self, symbol: &str) -> &[&'g Rule] {
        self.rules.get(symbol).map_or(&[], Vec::as_slice)
    }

    /// What can stand for a nonterminal: a step of one of its rules, or a part of a hidden one.
    fn leaves_of(&self, symbol: &'g str) -> Vec<Leaf<'g>> {
        let (mut symbols, mut leaves, mut done) = (vec![symbol], Vec::new(), 0);
        while let Some(&symbol) = symbols.get(done) {
            done += 1;
            leaves.extend(self.terminals.contains(symbol).then_some(Leaf::Edge));
            for &rule in self.rules_of(symbol) {
                if !rule.is_hidden() {
                    leaves.push(Leaf::Record(rule.source(), None));
                    continue;
                }
                let slots = rule.shape().own_slots();
                for inner in slots.iter().flat_map(|it| &rule.shape().slots()[it.index()].symbols) {
                    symbols.extend((!symbols.contains(&&**inner)).then_some(&**inner));
                }
                let groups = groups(rule, slots).into_iter();
                leaves.extend(groups.map(|(_, own)| Leaf::Record(rule.source(), Some(own[0]))));
            }
        }
        leaves.into_iter().unique().collect()
    }

    /// The steps that can be at the top. A hidden one shows there unless one step takes its place.
    fn tops(&self) -> Vec<Leaf<'g>> {
        let start = self.grammar[self.grammar.start()].source();
        let (mut symbols, mut tops, mut done) = (vec![start], Vec::new(), 0);
        while let Some(&symbol) = symbols.get(done) {
            done += 1;
            for &rule in self.rules_of(symbol) {
                let forms = self.grammar.rules().map(|it| &self.grammar[it]);
                let mut forms = forms.filter(|it| it.source() == rule.source() && it.is_main());
                let is_step =
                    |symbol| !self.grammar.is_terminal(symbol) && !self.grammar[symbol].is_group();
                let is_one_step =
                    |form: &Rule| matches!(form.rhs(), [only] if is_step(only.symbol));
                let gives_way = rule.is_hidden() && forms.clone().all(is_one_step);
                tops.extend((!gives_way).then(|| Leaf::Record(rule.source(), None)));
                if rule.is_hidden() && forms.any(|form| form.terminal_count() == 0) {
                    for inner in rule.shape().slots().iter().flat_map(|slot| &slot.symbols) {
                        symbols.extend((!symbols.contains(&&**inner)).then_some(&**inner));
                    }
                }
            }
        }
        tops
    }

    /// A record that has no fields yet, with the slots for them.
    fn record(&mut self, rule: &'g Rule, group: Option<Group>) -> (Record<'g>, Vec<SlotId>) {
        let text = visible(&rule.show_source(self.grammar).to_string()).into_owned();
        let (word, name, comment, slots) = match &group {
            None => {
                let name = self.scope.type_name(rule.source(), "Step");
                (rule.source(), name, format!("`{text}`"), rule.shape().own_slots())
            }
            Some((slot, own)) => {
                let word = &*rule.shape().slots()[slot.index()].name;
                let name = self.scope.type_name(&format!("{} {word}", rule.source()), "Group");
                (word, name, format!("One use of `{}` in `{text}`.", visible(word)), own.clone())
            }
        };
        let group = group.map(|(_, own)| own[0]);
        let named = (word.to_owned(), Type::Named(name.clone()));
        self.leaves.insert(Leaf::Record(rule.source(), group), named);
        (Record { name, comment, rule, group, fields: Vec::new() }, slots)
    }

    fn add_union(&mut self, name: String, comment: String, leaves: impl Iterator<Item = Leaf<'g>>) {
        let members = leaves.map(|leaf| self.leaves[&leaf].clone()).collect();
        self.unions.push(Union { name, comment, members });
    }

    fn field(&mut self, record: &Record<'g>, id: SlotId) -> Field<'g> {
        let (rule, slot) = (record.rule, &record.rule.shape().slots()[id.index()]);
        // A symbol that only useless rules have is no part of any tree.
        let symbols =
            slot.symbols.iter().filter_map(|symbol| match self.nonterminals.get(&**symbol) {
                Some(of) => Some((symbol.clone(), of.clone())),
                None => {
                    self.terminals.contains(&**symbol).then(|| self.leaves[&Leaf::Edge].clone())
                }
            });
        let groups = groups(rule, [id]).into_iter();
        let groups =
            groups.map(|(_, own)| self.leaves[&Leaf::Record(rule.source(), Some(own[0]))].clone());
        let members = symbols.chain(groups).unique().collect_vec();
        let of = match &members[..] {
            [(_, only)] => only.clone(),
            _ => {
                let name =
                    self.scope.type_name(&format!("{} {}", rule.source(), slot.name), "Part");
                let comment =
                    format!("What `{}` can be in `{}`.", visible(&slot.name), record.name);
                self.unions.push(Union { name: name.clone(), comment, members });
                Type::Named(name)
            }
        };
        let count = match (slot.is_list, slot.is_optional) {
            (true, _) => Count::List,
            (false, true) => Count::Optional,
            (false, false) => Count::One,
        };
        Field { name: &slot.name, count, of }
    }
}
