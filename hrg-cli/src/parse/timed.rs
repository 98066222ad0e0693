//! Ends an answer that takes too long to print.

use std::io::{self, BufWriter, Write};
use std::time::{Duration, Instant};

/// So much is printed whatever the time, which is enough for any verdict with its faults.
const ALWAYS: usize = 1 << 20;

/// Tells whether all was printed. The time that `out` takes does not count: it may be a pager.
pub fn print_within(
    time: Option<Duration>,
    out: &mut dyn Write,
    print: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<bool> {
    let deadline = time.and_then(|time| Instant::now().checked_add(time));
    let timed = Timed { out, deadline, written: 0, is_late: false };
    let mut buffered = BufWriter::with_capacity(1 << 16, timed);
    let result = print(&mut buffered).and_then(|()| buffered.flush());
    match buffered.into_parts().0 {
        Timed { out, is_late: true, .. } => writeln!(out).map(|()| false),
        _ => result.map(|()| true),
    }
}

struct Timed<'a> {
    out: &'a mut dyn Write,
    deadline: Option<Instant>,
    written: usize,
    is_late: bool,
}

impl Write for Timed<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let now = Instant::now();
        self.is_late |= self.written > ALWAYS && self.deadline.is_some_and(|end| now > end);
        if self.is_late {
            return Err(io::ErrorKind::TimedOut.into());
        }
        self.out.write_all(bytes)?;
        self.written += bytes.len();
        self.deadline = self.deadline.and_then(|end| end.checked_add(now.elapsed()));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_long_answer_is_cut_short() {
        for (time, lines, is_whole) in [
            (Some(Duration::ZERO), 10, true),
            (Some(Duration::ZERO), ALWAYS, false),
            (None, ALWAYS, true),
        ] {
            let mut out = Vec::new();
            let print = |out: &mut dyn Write| (0..lines).try_for_each(|_| writeln!(out, "step"));
            assert_eq!(print_within(time, &mut out, print).unwrap(), is_whole);
            assert_eq!((out.len() == 5 * lines, out.last()), (is_whole, Some(&b'\n')));
        }
    }
}
