//! Parses many inputs in parallel, and reports them in order.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use crate::args::ParseArgs;
use crate::console::say;
use crate::problem::{Problem, Status};
use crate::style::Tone;

/// Where one input's result goes, and its warnings.
pub struct Channels<'a> {
    pub out: &'a mut dyn Write,
    pub warn: &'a mut dyn FnMut(&str),
}

/// Runs `parse` on each input, with a `State` that lasts as long as its thread. A problem with one
/// input is reported in its place, and the others are still parsed.
pub fn run<State: Default>(
    args: &ParseArgs,
    out: &mut dyn Write,
    parse: impl Fn(&Path, &mut State, &mut Channels<'_>) -> Result<Status, Problem> + Sync,
) -> Result<Status, Problem> {
    let answer = |path: &Path, state: &mut State, mut channels: Channels<'_>| {
        parse(path, state, &mut channels)
            .or_else(|problem| report(&problem, path, args, &mut channels))
    };
    let inputs = &args.inputs;
    if let [only] = &inputs[..] {
        return answer(only, &mut State::default(), Channels { out, warn: &mut say });
    } else if args.svg.is_some() {
        return Err(Problem::new("--svg draws one input, and there are several"));
    } else if inputs.iter().filter(|input| input.as_os_str() == "-").count() > 1 {
        return Err(Problem::new("standard input can be read only once"));
    }

    let next = AtomicUsize::new(0);
    let threads = thread::available_parallelism().map_or(1, usize::from).min(inputs.len());
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for sender in vec![sender; threads] {
            let (next, answer) = (&next, &answer);
            scope.spawn(move || {
                let mut state = State::default();
                loop {
                    let at = next.fetch_add(1, Ordering::Relaxed);
                    let Some(path) = inputs.get(at) else { break };
                    let (mut out, mut warnings) = (Vec::new(), String::new());
                    let status = answer(
                        path,
                        &mut state,
                        Channels { out: &mut out, warn: &mut |text| warnings += text },
                    );
                    if sender.send((at, (status, out, warnings))).is_err() {
                        break;
                    }
                }
            });
        }
        let (mut early, mut due, mut highest) = (BTreeMap::new(), 0, Status::Success);
        for (at, done) in receiver {
            early.insert(at, done);
            while let Some((status, result, warnings)) = early.remove(&due) {
                say(&warnings);
                out.write_all(&result)?;
                out.flush()?;
                (due, highest) = (due + 1, highest.max(status?));
            }
        }
        Ok(highest)
    })
}

fn report(
    problem: &Problem,
    path: &Path,
    args: &ParseArgs,
    channels: &mut Channels<'_>,
) -> Result<Status, Problem> {
    (channels.warn)(&problem.render("error", Tone::Bad));
    if args.json {
        let verdict = if problem.status() == Status::Undecided { "undecided" } else { "error" };
        let reason = serde_json::json!({"message": problem.summary(), "edges": [], "nodes": [], "expected": []});
        let line = serde_json::json!({"input": path.to_string_lossy(), "verdict": verdict, "engine": null, "reason": reason});
        writeln!(channels.out, "{line}")?;
    }
    Ok(problem.status())
}
