//! Checks a grammar's `conditions:`, `explanations:`, `messages:` and `nouns:` against its rules.

use std::borrow::Cow;
use std::collections::BTreeMap;

use hashbrown::HashSet;

use super::{Alphabet, Placed, unknown};
use crate::conditions::{Condition, Demand};
use crate::wording::{OTHER, check_template};
use crate::{Diagnostic, Fault, GrammarBuilder};

impl GrammarBuilder {
    /// The conditions and then the explanations, with each set replaced by its labels.
    pub(in crate::grammar) fn conditions<'a>(
        &'a self,
        alphabet: &mut Alphabet<'a>,
    ) -> Result<Vec<Condition>, Diagnostic> {
        let (mut all, mut names) = (Vec::new(), HashSet::new());
        for (entries, is_explanation) in [(&self.conditions, false), (&self.explanations, true)] {
            for (name, demand) in entries {
                if !names.insert(&name.text) {
                    let message = format!("a condition is named `{}` too", name.text);
                    return Err(name.error(message).help("give each a name of its own"));
                }
                let demand = resolved(name, demand.clone(), alphabet).map_err(|error| {
                    let message = format!("in `{}`: {}", name.text, error.message);
                    Diagnostic { message, span: name.span.clone(), ..error }
                })?;
                all.push(Condition { name: name.text.clone(), demand, is_explanation });
            }
        }
        Ok(all)
    }

    pub(in crate::grammar) fn nouns(
        &self,
        alphabet: &Alphabet<'_>,
    ) -> Result<BTreeMap<String, String>, Diagnostic> {
        let mut own = self.nouns.iter().filter(|(label, _)| label.span.is_some());
        own.try_for_each(|(label, _)| alphabet.terminal_arity(label).map(drop))?;
        let given = self.nouns.iter().filter(|(_, noun)| !noun.is_empty());
        Ok(given.map(|(label, noun)| (label.text.clone(), noun.clone())).collect())
    }

    pub(in crate::grammar) fn messages(&self) -> Result<BTreeMap<String, String>, Diagnostic> {
        let conditions = self.conditions.iter().chain(&self.explanations);
        let keys = conditions.map(|(name, _)| &*name.text).chain(Fault::KINDS).chain([OTHER]);
        let keys: HashSet<&str> = keys.collect();
        for (name, template) in &self.messages {
            if !keys.contains(&*name.text) {
                return Err(unknown("condition or kind of fault", name, keys.into_iter()));
            }
            check_template(&template.text).map_err(|error| template.locate(error))?;
        }
        let given = self.messages.iter().filter(|(_, template)| !template.text.is_empty());
        Ok(given.map(|(name, template)| (name.text.clone(), template.text.clone())).collect())
    }
}

impl Condition {
    /// Forgets the labels that no useful rule makes. No member has them.
    pub(in crate::grammar) fn restrict(&mut self, symbols: &HashSet<&str>) {
        let (marks, along) = self.demand.labels_mut();
        for labels in marks.into_iter().chain(along) {
            labels.retain(|label| symbols.contains(&**label));
        }
    }
}

fn resolved(
    name: &Placed,
    mut demand: Demand,
    alphabet: &mut Alphabet<'_>,
) -> Result<Demand, Diagnostic> {
    match demand.bounds() {
        Some((0, usize::MAX)) => {
            return Err(Diagnostic::new("nothing is demanded").help("give `least` or `most`"));
        }
        Some((least, most)) if least > most => {
            return Err(Diagnostic::new("`least` is greater than `most`"));
        }
        _ => {}
    }
    let least_arity = usize::from(!matches!(demand, Demand::Count { .. }));
    let (marks, along) = demand.labels_mut();
    let lists = marks.into_iter().map(|labels| (labels, least_arity));
    for (labels, least_arity) in lists.chain(along.map(|labels| (labels, 2))) {
        if !labels.is_empty() {
            let members = alphabet.members(labels.drain(..).map(Cow::from), &name.text)?;
            labels.extend(members.into_iter().map(Cow::into_owned));
        }
        // An inherited condition may have lost the rules with its labels.
        for label in labels.iter().filter(|_| name.span.is_some()) {
            if alphabet.terminal_arity(&Placed::nowhere(label))? < least_arity {
                let job = if least_arity == 2 { "be an arrow" } else { "mark one" };
                return Err(Diagnostic::new(format!("`{label}` has too few nodes to {job}")));
            }
        }
    }
    Ok(demand)
}
