//! Remembers results that depend on what the input has around a form.

use std::hash::Hash;

use hashbrown::HashMap;
use smallvec::SmallVec;

use crate::folding::logic::Tentacle;

/// Tells whether an input edge that is outside a form, and not folded, has a tentacle.
pub type Context<'a> = &'a mut dyn FnMut(Tentacle) -> bool;

/// The questions that were asked on the way to a result, in order, with their answers.
pub type Answers<Q> = Vec<(Q, bool)>;

/// The results for a key are the leaves of a decision tree, so at most one agrees with a context.
type Leaves<Q, V> = SmallVec<[(Answers<Q>, V); 1]>;

#[derive(Debug)]
pub struct Memo<K, Q, V> {
    results: HashMap<K, Leaves<Q, V>>,
    len: usize,
}

impl<K, Q, V> Default for Memo<K, Q, V> {
    fn default() -> Self {
        Self { results: HashMap::new(), len: 0 }
    }
}

impl<K: Hash + Eq, Q: Copy, V> Memo<K, Q, V> {
    pub fn len(&self) -> usize {
        self.len
    }

    /// Asks only what finding the result anew would ask.
    #[inline(always)]
    pub fn get(&self, key: &K, mut ask: impl FnMut(Q) -> bool) -> Option<&V> {
        let agrees = |(answers, _): &&(Answers<Q>, V)| {
            answers.iter().all(|&(question, answer)| ask(question) == answer)
        };
        self.results.get(key)?.iter().find(agrees).map(|(_, result)| result)
    }

    pub fn insert(&mut self, key: K, answers: Answers<Q>, result: V) {
        self.results.entry(key).or_default().push((answers, result));
        self.len += 1;
    }
}

/// Asks each question once, and writes its answer down.
pub fn noting<Q: Copy + PartialEq>(
    answers: &mut Answers<Q>,
    mut ask: impl FnMut(Q) -> bool,
) -> impl FnMut(Q) -> bool {
    move |question| {
        let known = answers.iter().find(|&&(asked, _)| asked == question).copied();
        let noted = known.unwrap_or_else(|| (question, ask(question)));
        answers.extend(known.is_none().then_some(noted));
        noted.1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_result_holds_wherever_its_questions_have_the_same_answers() {
        let (mut memo, mut answers) = (Memo::default(), Answers::new());
        let found = [2, 3, 2].map(noting(&mut answers, |number| number == 2));
        assert_eq!((found, answers.len()), ([true, false, true], 2));
        memo.insert('k', answers, 'v');
        assert_eq!(memo.get(&'k', |number| number % 2 == 0), Some(&'v'));
        assert_eq!(memo.get(&'k', |_| true), None);
    }
}
