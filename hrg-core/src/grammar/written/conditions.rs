//! Checks a grammar's conditions, traits, messages and nouns against its rules.

use std::borrow::Cow;
use std::collections::BTreeMap;

use hashbrown::HashSet;

use super::{Alphabet, Placed, unknown};
use crate::conditions::{Condition, Demand, Force, Trait};
use crate::grammar::errors::Errors;
use crate::wording::{OTHER, check_template};
use crate::{Diagnostic, Fault, GrammarBuilder};

impl GrammarBuilder {
    /// A terminal takes the place of a trait with its name, so that a trait that is new in a base
    /// leaves the grammars on top of it as they are.
    pub(in crate::grammar) fn traits(&self, alphabet: &Alphabet<'_>) -> Vec<(String, Trait)> {
        let free = self.traits.iter().filter(|(name, _)| alphabet.terminal_arity(name).is_err());
        free.map(|(name, test)| (name.text.clone(), test.clone())).collect()
    }

    /// In the order in which they are checked, with each set replaced by its labels.
    pub(in crate::grammar) fn conditions<'a>(
        &'a self,
        alphabet: &mut Alphabet<'a>,
        traits: &[(String, Trait)],
        errors: &mut Errors,
    ) -> Vec<Condition> {
        let mut all = Vec::with_capacity(self.conditions.len());
        for (name, (force, demand)) in &self.conditions {
            all.extend(errors.attempt(|| {
                resolved(name, *force, demand.clone(), alphabet, traits).map_err(|error| {
                    let message = format!("in `{}`: {}", name.text, error.message);
                    Diagnostic { message, span: name.span.clone(), ..error }
                })
            }));
        }
        all.sort_by_key(|condition| condition.force);
        all
    }

    pub(in crate::grammar) fn nouns(
        &self,
        alphabet: &Alphabet<'_>,
        errors: &mut Errors,
    ) -> BTreeMap<String, String> {
        let own = self.nouns.iter().map(|(label, _)| label).filter(|label| label.span.is_some());
        for label in own.filter(|label| !alphabet.may_be_unread(&label.text)) {
            errors.attempt(|| alphabet.terminal_arity(label));
        }
        let given = self.nouns.iter().filter(|(_, noun)| !noun.is_empty());
        given.map(|(label, noun)| (label.text.clone(), noun.clone())).collect()
    }

    pub(in crate::grammar) fn messages(&self, errors: &mut Errors) -> BTreeMap<String, String> {
        let conditions = self.conditions.iter().map(|(name, _)| &*name.text);
        let keys = conditions.chain(Fault::KINDS).chain([OTHER]);
        let keys: HashSet<&str> = keys.collect();
        for (name, template) in &self.messages {
            if !keys.contains(&*name.text) {
                let kind = "condition or kind of fault";
                errors.attempt(|| Err::<(), _>(unknown(kind, name, keys.iter().copied())));
            }
            errors.attempt(|| check_template(&template.text).map_err(|it| template.locate(it)));
        }
        let given = self.messages.iter().filter(|(_, template)| !template.text.is_empty());
        given.map(|(name, template)| (name.text.clone(), template.text.clone())).collect()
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
    force: Force,
    mut demand: Demand,
    alphabet: &mut Alphabet<'_>,
    traits: &[(String, Trait)],
) -> Result<Condition, Diagnostic> {
    match demand.bounds() {
        Some((0, usize::MAX)) => {
            return Err(Diagnostic::new("nothing is demanded").help("give `least` or `most`"));
        }
        Some((least, most)) if least > most => {
            return Err(Diagnostic::new("`least` is greater than `most`"));
        }
        _ => {}
    }
    let least_arity = usize::from(!matches!(demand.unguarded(), Demand::Count { .. }));
    let mut needs_drawing =
        matches!(demand.unguarded(), Demand::Distinct { .. } | Demand::Spelled { .. });
    let (marks, along) = demand.labels_mut();
    let lists = marks.into_iter().map(|labels| (labels, least_arity));
    for (labels, least_arity) in lists.chain(along.map(|labels| (labels, 2))) {
        if !labels.is_empty() {
            let members = alphabet.members(labels.drain(..).map(Cow::from), &name.text)?;
            labels.extend(members.into_iter().map(Cow::into_owned));
        }
        for label in &*labels {
            let test = traits.iter().find(|(name, _)| name == label);
            needs_drawing |= test.is_some();
            let arity = match test {
                Some((_, Trait::Boxes { .. })) => 1,
                Some((_, Trait::Arrows { .. })) => 2,
                // An inherited condition may have lost the rules with its labels.
                None if name.span.is_none() || alphabet.may_be_unread(label) => continue,
                None => alphabet.terminal_arity(&Placed::nowhere(label))?,
            };
            if arity < least_arity {
                let job = if least_arity == 2 { "be an arrow" } else { "mark one" };
                return Err(Diagnostic::new(format!("`{label}` has too few nodes to {job}")));
            }
        }
    }
    if needs_drawing && force == Force::Explains {
        let error = Diagnostic::new("an explanation cannot look at texts or traits");
        return Err(error.help("put it under `conditions` or `warnings`"));
    }
    Ok(Condition { name: name.text.clone(), demand, force, needs_drawing })
}
