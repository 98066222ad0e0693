//! Sets of tokens, as sorted runs. A hub's tentacles then take a few words, however many they are.

/// The tokens from `start` up to `end`. The runs of a set neither overlap nor touch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Run {
    pub start: u32,
    pub end: u32,
}

impl Run {
    pub fn one(token: u32) -> Self {
        Self { start: token, end: token + 1 }
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}

/// Makes `union` the union of two sets, and tells whether they are disjoint.
#[inline]
pub(super) fn unite<'a>(mut a: &'a [Run], mut b: &'a [Run], union: &mut Vec<Run>) -> bool {
    union.clear();
    loop {
        let from = match (a.first(), b.first()) {
            (None, None) => return true,
            (Some(x), Some(y)) if x.start < y.start => &mut a,
            (Some(_), None) => &mut a,
            _ => &mut b,
        };
        let run = from[0];
        *from = &from[1..];
        match union.last_mut() {
            Some(last) if last.end > run.start => return false,
            Some(last) if last.end == run.start => last.end = run.end,
            _ => union.push(run),
        }
    }
}

/// The position of the run that has all of `run`, which is not empty.
#[inline]
fn find(set: &[Run], run: Run) -> Option<usize> {
    let at = set.partition_point(|other| other.end < run.end);
    set.get(at).is_some_and(|other| other.start <= run.start).then_some(at)
}

pub(super) fn contains(set: &[Run], token: u32) -> bool {
    find(set, Run::one(token)).is_some()
}

pub(super) fn is_subset(small: &[Run], large: &[Run]) -> bool {
    small.iter().all(|&run| find(large, run).is_some())
}

/// A bit for each of the first tokens of `window`, set if the set has it.
#[inline]
pub(super) fn bits(set: &[Run], window: Run) -> u64 {
    let below =
        |token: u32| !u64::MAX.unbounded_shl(token.min(window.end).saturating_sub(window.start));
    let from = set.partition_point(|run| run.end <= window.start);
    let inside = set[from..].iter().take_while(|run| run.start < window.end);
    inside.fold(0, |bits, run| bits | below(run.end) ^ below(run.start))
}

/// Takes all of `run` out of the set, and tells whether it was all there.
#[inline]
pub(super) fn remove(set: &mut Vec<Run>, run: Run) -> bool {
    if run.is_empty() {
        return true;
    }
    let Some(at) = find(set, run) else { return false };
    let Run { start, end } = set[at];
    let rest = [Run { start, end: run.start }, Run { start: run.end, end }];
    set.splice(at..=at, rest.into_iter().filter(|run| !run.is_empty()));
    true
}

/// Adds a token, and tells whether it is new.
pub(super) fn insert(set: &mut Vec<Run>, token: u32) -> bool {
    let at = set.partition_point(|run| run.end < token);
    match &mut set[at..] {
        [run, next, ..] if run.end == token && next.start == token + 1 => {
            run.end = next.end;
            set.remove(at + 1);
        }
        [run, ..] if run.end == token => run.end += 1,
        [run, ..] if run.start <= token => return false,
        [run, ..] if run.start == token + 1 => run.start = token,
        _ => set.insert(at, Run::one(token)),
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set(bits: u32) -> Vec<Run> {
        let mut set = Vec::new();
        for token in [3, 0, 5, 1, 4, 2].into_iter().filter(|token| bits >> token & 1 == 1) {
            assert!(insert(&mut set, token) && !insert(&mut set, token));
        }
        set
    }

    #[test]
    fn runs_behave_as_bits_do() {
        for (a, b) in itertools::iproduct!(0..64, 0..64) {
            let mut union = Vec::new();
            let is_disjoint = unite(&set(a), &set(b), &mut union);
            assert_eq!(is_disjoint.then_some(union), (a & b == 0).then(|| set(a | b)));
            assert_eq!(is_subset(&set(a), &set(b)), a & !b == 0);
            if let [run] = set(b)[..] {
                assert_eq!(bits(&set(a), run), u64::from((a & b) >> run.start));
                let mut rest = set(a);
                let was_there = remove(&mut rest, run);
                assert_eq!(was_there.then_some(rest), (b & !a == 0).then(|| set(a & !b)));
            }
        }
    }
}
