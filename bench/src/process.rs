//! Timing whole processes.

use std::io;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

/// A command line, and the exit code that it must give.
#[derive(Clone, Debug)]
pub struct Job {
    words: Vec<String>,
    code: i32,
}

impl Job {
    /// A program with its arguments, the last of which is `input`, that must succeed.
    pub fn new(program: &Path, args: &[&str], input: &Path) -> Self {
        let words = [program.display().to_string()]
            .into_iter()
            .chain(args.iter().map(|&arg| arg.to_owned()));
        Self { words: words.chain([input.display().to_string()]).collect(), code: 0 }
    }

    /// This job, which is to end with another exit code.
    #[must_use]
    pub fn exiting(self, code: i32) -> Self {
        Self { code, ..self }
    }

    /// Runs it once, and tells how it ended.
    pub fn exit_code(&self) -> io::Result<Option<i32>> {
        Ok(Command::new(&self.words[0]).args(&self.words[1..]).output()?.status.code())
    }

    /// Runs it under `wrapper`, and returns standard error.
    fn run(&self, wrapper: &[&str]) -> io::Result<String> {
        let words: Vec<&str> =
            wrapper.iter().copied().chain(self.words.iter().map(String::as_str)).collect();
        let output = Command::new(words[0]).args(&words[1..]).stdout(Stdio::null()).output();
        let output = output
            .map_err(|error| io::Error::other(format!("cannot run `{}`: {error}", words[0])))?;
        let kind = match output.status.code() {
            Some(code) if code == self.code => {
                return Ok(String::from_utf8_lossy(&output.stderr).into_owned());
            }
            Some(3) => io::ErrorKind::TimedOut,
            _ => io::ErrorKind::Other,
        };
        Err(io::Error::new(kind, format!("`{}` ended with {}", words.join(" "), output.status)))
    }

    /// The number after the last `label` in what a wrapper reports.
    fn reported(&self, wrapper: &[&str], label: &str) -> io::Result<f64> {
        let report = self.run(wrapper)?.replace(',', "");
        let number = report
            .rsplit_once(label)
            .and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok());
        number.ok_or_else(|| io::Error::other(format!("`{}` did not report `{label}`", wrapper[0])))
    }

    /// Its peak resident memory in bytes, by GNU time.
    pub fn memory(&self) -> io::Result<f64> {
        Ok(1024.0 * self.reported(&["time", "-f", "peak %M"], "peak")?)
    }

    /// The instructions that it executes, by valgrind.
    pub fn instructions(&self) -> io::Result<f64> {
        self.reported(
            &["valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null"],
            "refs:",
        )
    }
}

/// The median seconds of each job. They run in turns, so that a slow spell hits all alike.
pub fn in_turns(jobs: &[Job], rounds: usize) -> io::Result<Vec<f64>> {
    let mut times = vec![Vec::new(); jobs.len()];
    for _ in 0..rounds {
        for (job, times) in jobs.iter().zip(&mut times) {
            let start = Instant::now();
            job.run(&[])?;
            times.push(start.elapsed().as_secs_f64());
        }
    }
    Ok(times
        .iter_mut()
        .map(|times| *times.select_nth_unstable_by(rounds / 2, f64::total_cmp).1)
        .collect())
}
