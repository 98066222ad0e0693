//! Where answers go, and what is kept of them for the end.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Write};

use hrg::text::counted;
use hrg::{Verdict, parallel};
use itertools::Itertools;

use super::sarif::Finding;
use crate::status::Status;

pub struct Sink<'a> {
    pub out: &'a mut dyn Write,
    pub warn: &'a mut dyn FnMut(&str),
    pub tally: Tally,
}

/// It displays as the summary.
#[derive(Default)]
pub struct Tally {
    verdicts: BTreeMap<Verdict, usize>,
    /// The diagrams of another kind.
    pub passed_over: usize,
    /// The diagrams that say `hrg: skip`.
    pub skipped: usize,
    pub warnings: usize,
    /// Whether there was no time to print all of an answer.
    pub is_cut_short: bool,
    /// For SARIF.
    pub results: Vec<Finding>,
}

impl Sink<'_> {
    /// Works on the items in parallel, as if each wrote here in its turn.
    pub fn in_order<State: Clone + Send, Item: Sync>(
        &mut self,
        items: &[Item],
        state: &State,
        work: impl Fn(&mut State, &Item, &mut Sink<'_>) -> io::Result<()> + Sync,
    ) -> io::Result<()> {
        let buffered = |state: &mut State, item: &Item| {
            let (mut out, mut warnings) = (Vec::new(), String::new());
            let warn = &mut |text: &str| warnings += text;
            let mut sink = Sink { out: &mut out, warn, tally: Tally::default() };
            let tally = work(state, item, &mut sink).map(|()| sink.tally);
            (tally, out, warnings)
        };
        parallel::in_order(items, state, buffered, |(tally, out, warnings)| {
            self.tally.add(tally?);
            (self.warn)(&warnings);
            self.out.write_all(&out).and_then(|()| self.out.flush())
        })
    }
}

impl Tally {
    pub fn count(&mut self, verdict: Verdict) {
        *self.verdicts.entry(verdict).or_default() += 1;
    }

    fn add(&mut self, other: Self) {
        for (verdict, count) in other.verdicts {
            *self.verdicts.entry(verdict).or_default() += count;
        }
        self.passed_over += other.passed_over;
        self.skipped += other.skipped;
        self.warnings += other.warnings;
        self.is_cut_short |= other.is_cut_short;
        self.results.extend(other.results);
    }

    pub fn status(&self) -> Status {
        let all = self.verdicts.keys().map(|&verdict| verdict.into());
        all.chain(self.is_cut_short.then_some(Status::Undecided)).max().unwrap_or(Status::Success)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut counts = self.verdicts.iter().map(|(verdict, count)| match verdict {
            Verdict::Error => format!("{count} unreadable"),
            _ => format!("{count} {verdict}"),
        });
        match self.verdicts.values().sum() {
            0 => write!(f, "found no diagram to check")?,
            all => write!(f, "{}: {}", counted(all, "diagram"), counts.join(", "))?,
        }
        if self.warnings > 0 {
            write!(f, "; {}", counted(self.warnings, "warning"))?;
        }
        if self.skipped > 0 {
            write!(f, "; skipped {}", self.skipped)?;
        }
        match self.passed_over {
            0 => Ok(()),
            count => write!(f, "; passed over {count} of another kind"),
        }
    }
}
