//! Measures whole `hrg` processes beside a single-language baseline and Bison, and prints the
//! tables of docs/performance.md. The arguments, if any, name the tables to measure.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs, io};

use hrg_bench::baseline::is_tree;
use hrg_bench::edits::{Gesture, Times, measure, measure_drawn};
use hrg_bench::graphs::{GENERAL, PSR, Sketch, cases, grammar};
use hrg_bench::process::{Job, in_turns};
use hrg_bench::strings::{self, Bison};

const ROUNDS: usize = 7;

type Table = fn(&Bench) -> io::Result<()>;

const TABLES: [(&str, Table); 9] = [
    ("drawn", Bench::drawn),
    ("trees", Bench::trees),
    ("small", Bench::small),
    ("strings", Bench::strings),
    ("general", Bench::general),
    ("examples", Bench::examples),
    ("sentences", Bench::sentences),
    ("edits", |_| edits()),
    ("instructions", Bench::instructions),
];

fn main() -> io::Result<ExitCode> {
    let args: Vec<String> = env::args().skip(1).collect();
    if let [mode, file] = &args[..]
        && mode == "--baseline"
    {
        return Ok(ExitCode::from(u8::from(!is_tree(&fs::read_to_string(file)?))));
    }
    if let Some(unknown) = args.iter().find(|&arg| TABLES.iter().all(|(name, _)| name != arg)) {
        eprintln!(
            "there is no table `{unknown}`; there are {}",
            TABLES.map(|(name, _)| name).join(", ")
        );
        return Ok(ExitCode::from(2));
    }
    // That table needs no `hrg` command.
    if args == ["edits"] {
        return edits().map(|()| ExitCode::SUCCESS);
    }
    let bench = Bench::new()?;
    for (_, table) in
        TABLES.iter().filter(|(name, _)| args.is_empty() || args.iter().any(|arg| arg == name))
    {
        table(&bench)?;
        println!();
    }
    Ok(ExitCode::SUCCESS)
}

struct Bench {
    own: PathBuf,
    hrg: PathBuf,
    folder: PathBuf,
}

/// Few random members of `bpmn` have a join, so its graphs come from a grammar of blocks.
fn member(name: &str, edges: usize) -> Sketch {
    Sketch::random(&grammar(if name == "bpmn" { "../bench/processes" } else { name }), edges)
}

fn example_paths() -> io::Result<Vec<PathBuf>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../grammars/examples");
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<io::Result<Vec<PathBuf>>>()?;
    paths.retain(|path| path.extension().is_some_and(|end| end == "ron"));
    paths.sort();
    Ok(paths)
}

fn header(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

impl Bench {
    fn new() -> io::Result<Self> {
        strings::run(Command::new(env!("CARGO")).args([
            "build",
            "--release",
            "--package",
            "hrg-cli",
        ]))?;
        let own = env::current_exe()?;
        let target = own.ancestors().nth(2).unwrap_or(Path::new("target"));
        let (hrg, folder) = (target.join("release/hrg"), target.join("bench"));
        fs::create_dir_all(&folder)?;
        Ok(Self { own, hrg, folder })
    }

    fn write(&self, name: &str, text: &str) -> io::Result<PathBuf> {
        let path = self.folder.join(name);
        fs::write(&path, text).map(|()| path)
    }

    fn parse(&self, grammar: &str, file: &str, sketch: &Sketch) -> io::Result<Job> {
        Ok(Job::new(&self.hrg, &["parse", "--quiet", grammar], &self.write(file, &sketch.text())?))
    }

    fn random(&self, name: &str, edges: usize) -> io::Result<Job> {
        self.parse(name, &format!("{name}.graph"), &member(name, edges))
    }

    /// Members of the size that people draw and their near misses, with the default output.
    fn drawn(&self) -> io::Result<()> {
        header(&["graphs", "how many", "median", "95th percentile", "worst", "undecided"]);
        let tree = self.write("tree.graph", &member("trees", 100).text())?;
        let (mut ratios, mut undecided) = ([Vec::new(), Vec::new()], 0);
        for (path, edges) in example_paths()?.iter().flat_map(|it| [30, 100, 300].map(|n| (it, n)))
        {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            for sketch in
                Sketch::random(&grammar(&format!("examples/{name}")), edges).with_near_misses(1)
            {
                let args = ["parse", &path.to_string_lossy(), "--timeout", "2"];
                let job = Job::new(&self.hrg, &args, &self.write("case.graph", &sketch.text())?);
                let Some(code @ (0 | 1)) = job.exit_code()? else {
                    eprintln!("undecided: {name}, {edges} edges");
                    undecided += 1;
                    continue;
                };
                let jobs = [job.exiting(code), Job::new(&self.hrg, &["parse", "trees"], &tree)];
                let times = in_turns(&jobs, 3)?;
                ratios[code as usize].push(times[0] / times[1]);
            }
        }
        let rows = [
            ("accepted", ratios[0].clone()),
            ("rejected", ratios[1].clone()),
            ("all", ratios.concat()),
        ];
        for (name, mut all) in rows {
            all.sort_by(f64::total_cmp);
            let [median, high, worst] =
                [50, 95, 100].map(|share| all[(all.len() - 1) * share / 100]);
            let undecided = if name == "all" { undecided.to_string() } else { String::new() };
            println!(
                "| {name} | {} | {median:.1} | {high:.1} | {worst:.0} | {undecided} |",
                all.len()
            );
        }
        Ok(())
    }

    fn trees(&self) -> io::Result<()> {
        header(&["tree edges", "baseline", "`hrg parse --quiet`", "ratio", "peak bytes an edge"]);
        for edges in [1_000, 10_000, 100_000, 1_000_000, 10_000_000] {
            let mut jobs = vec![self.random("trees", edges)?];
            jobs.insert(0, Job::new(&self.own, &["--baseline"], &self.folder.join("trees.graph")));
            let times = in_turns(&jobs, ROUNDS)?;
            let (baseline, hrg, bytes) =
                (1e3 * times[0], 1e3 * times[1], jobs[1].memory()? / edges as f64);
            println!(
                "| {edges} | {baseline:.1} ms | {hrg:.1} ms | {:.2} | {bytes:.0} |",
                hrg / baseline
            );
        }
        Ok(())
    }

    /// What most users have. The time goes to starting, and to the grammar.
    fn small(&self) -> io::Result<()> {
        header(&["grammar", "100 edges", "times `trees`"]);
        let names = ["trees", "flow", "structured", "drawn-flowcharts", "bpmn"];
        let jobs = names.iter().map(|name| self.random(name, 100));
        let times = in_turns(&jobs.collect::<io::Result<Vec<_>>>()?, 101)?;
        for (name, time) in names.iter().zip(&times) {
            println!("| `{name}` | {:.1} ms | {:.1} |", 1e3 * time, time / times[0]);
        }
        Ok(())
    }

    fn strings(&self) -> io::Result<()> {
        header(&["engine", "`hrg`", "Bison's parser", "its time", "ratio"]);
        let input = self.write("arithmetic.txt", &strings::arithmetic(10_000_000))?;
        for (engine, bison, name) in [
            ("lalr", Bison::Lalr, "LALR"),
            ("psr", Bison::Lalr, "LALR"),
            ("glr", Bison::Glr, "GLR"),
        ] {
            let args = ["parse", "arithmetic.ebnf", "--chars", "--quiet", "--engine", engine];
            let jobs = [
                Job::new(&self.hrg, &args, &input),
                Job::new(&bison.build(&self.folder)?, &[], &input),
            ];
            let times = in_turns(&jobs, ROUNDS)?;
            let (hrg, bison) = (1e3 * times[0], 1e3 * times[1]);
            println!("| `{engine}` | {hrg:.0} ms | {name} | {bison:.0} ms | {:.2} |", hrg / bison);
        }
        Ok(())
    }

    fn general(&self) -> io::Result<()> {
        header(&[
            "grammar",
            "graph",
            "verdict",
            "50,000 edges",
            "times `trees`",
            "1,000,000 edges",
            "times `trees`",
        ]);
        for language in GENERAL {
            let parser = hrg_engine::Parser::new(grammar(language));
            for ((case, small), (_, large)) in
                cases(language, 50_000).into_iter().zip(cases(language, 1_000_000))
            {
                let is_member =
                    |sketch: &Sketch| parser.parse(&sketch.graph()).derivation().is_some();
                print!(
                    "| {language} | {case} | {} |",
                    if is_member(&small) { "accepted" } else { "rejected" }
                );
                for (sketch, edges) in [(small, 50_000), (large, 1_000_000)] {
                    let job = self
                        .parse(language, "case.graph", &sketch)?
                        .exiting(i32::from(!is_member(&sketch)));
                    let rounds = if case == "random" { 3 * ROUNDS } else { 3 };
                    let times = in_turns(&[job, self.random("trees", edges)?], rounds)?;
                    print!(" {:.0} ms | {:.1} |", 1e3 * times[0], times[0] / times[1]);
                }
                println!();
            }
        }
        Ok(())
    }

    fn examples(&self) -> io::Result<()> {
        let figures = ["time", "times `trees`", "peak bytes an edge"];
        header(&[&["grammar", "graph", "edges", "verdict"][..], &figures].concat());
        for path in example_paths()? {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            for edges in [100_000, 1_000_000] {
                let random = Sketch::random(&grammar(&format!("examples/{name}")), edges);
                let swapped =
                    (edges < 1_000_000).then(|| ("swapped ends", random.clone().swapped(1)));
                let mut is_decided = true;
                for (case, sketch) in [("random", random)].into_iter().chain(swapped) {
                    let row = self.example(&path, &sketch)?;
                    is_decided &= row.is_some();
                    let row = row.unwrap_or_else(|| "undecided | | |".to_owned());
                    println!("| {name} | {case} | {} | {row} |", sketch.edge_count());
                }
                if !is_decided {
                    break;
                }
            }
        }
        Ok(())
    }

    /// The verdict and the figures, unless the graph is undecided within the default limits.
    fn example(&self, grammar: &Path, sketch: &Sketch) -> io::Result<Option<String>> {
        let job = self.parse(&grammar.to_string_lossy(), "case.graph", sketch)?;
        let (verdict, code) = match job.exit_code()? {
            Some(3) => return Ok(None),
            Some(1) => ("rejected", 1),
            _ => ("accepted", 0),
        };
        let jobs = [job.exiting(code), self.random("trees", sketch.edge_count())?];
        let (times, bytes) = match in_turns(&jobs, 3).and_then(|it| Ok((it, jobs[0].memory()?))) {
            // A graph at the edge of the time limit is decided in only some runs.
            Err(error) if error.kind() == io::ErrorKind::TimedOut => return Ok(None),
            figures => figures?,
        };
        let bytes = bytes / sketch.edge_count() as f64;
        let (time, ratio) = (1e3 * times[0], times[0] / times[1]);
        Ok(Some(format!("{verdict} | {time:.0} ms | {ratio:.1} | {bytes:.0}")))
    }

    fn sentences(&self) -> io::Result<()> {
        let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("sentences.amr");
        let learned = Command::new(&self.hrg).arg("learn").arg(&corpus).output()?.stdout;
        let grammar = self.write("sentences.ron", &String::from_utf8_lossy(&learned))?;
        let grammar = &*grammar.to_string_lossy();
        let commands: [(&str, &[&str]); 6] = [
            ("parse", &["parse", grammar, "--quiet"]),
            ("parse --best 1", &["parse", grammar, "--quiet", "--best", "1"]),
            ("parse --inside", &["parse", grammar, "--quiet", "--inside"]),
            ("parse --count", &["parse", grammar, "--quiet", "--count"]),
            ("learn", &["learn"]),
            ("train --rounds 10", &["train", grammar, "--rounds", "10"]),
        ];
        let jobs = commands.map(|(_, args)| Job::new(&self.hrg, args, &corpus));
        let times = in_turns(&jobs, ROUNDS)?;
        header(&["command", "time", "times `parse`"]);
        for ((name, _), time) in commands.iter().zip(&times) {
            println!("| `{name}` | {time:.2} s | {:.2} |", time / times[0]);
        }
        Ok(())
    }

    fn instructions(&self) -> io::Result<()> {
        header(&["graph", "10³ to 10⁴", "10⁴ to 10⁵", "10⁵ to 10⁶", "an edge at 10⁶"]);
        for name in PSR.into_iter().chain(["path", "star"]) {
            let count = |edges| match name {
                "path" => self
                    .parse("trees", "case.graph", &Sketch::tree(edges, |node| node - 1))?
                    .instructions(),
                "star" => {
                    self.parse("trees", "case.graph", &Sketch::tree(edges, |_| 0))?.instructions()
                }
                _ => self.random(name, edges)?.instructions(),
            };
            let counts = [1_000, 10_000, 100_000, 1_000_000]
                .into_iter()
                .map(count)
                .collect::<io::Result<Vec<f64>>>()?;
            let ratios: String =
                counts.windows(2).map(|pair| format!(" {:.1} |", pair[1] / pair[0])).collect();
            println!("| {name} |{ratios} {:.0} |", counts[3] / 1e6);
        }
        Ok(())
    }
}

fn edits() -> io::Result<()> {
    const DRAWN: [&str; 3] = ["flow", "structured", "bpmn"];
    header(&["graph", "edges", "fresh parse", "median edit", "99th percentile", "with no parse"]);
    let large = ["trees", "drawn-flowcharts", "series-parallel", "flowcharts"];
    let cases = large.into_iter().flat_map(|name| [(name, 10_000), (name, 1_000_000)]);
    for (name, edges) in cases.chain(DRAWN.map(|name| (name, 10_000))) {
        let parser = hrg::Parser::shipped(name).map_err(io::Error::other)?;
        let sequence = Sketch::sequence(name, edges, false).filter(|_| name == "flowcharts");
        let shape = if sequence.is_some() { ", one sequence" } else { "" };
        let graph = sequence.unwrap_or_else(|| member(name, edges)).graph();
        edit_row(&format!("`{name}`{shape}"), edges, measure(&parser, graph.clone()))?;
        let gestures = [(Gesture::Erase, "as a diagram"), (Gesture::Draw, "an arrow added")];
        for (gesture, how) in gestures.into_iter().filter(|_| DRAWN.contains(&name)) {
            let times = measure_drawn(&parser, graph.clone(), gesture);
            edit_row(&format!("`{name}`, {how}"), edges, times)?;
        }
    }
    Ok(())
}

fn edit_row(graph: &str, edges: usize, times: Result<Times, hrg::Problem>) -> io::Result<()> {
    let Times { fresh, median, slow, incremental } = times.map_err(io::Error::other)?;
    let [fresh, median, slow] = [fresh, median, slow].map(|seconds| 1e3 * seconds);
    let share = 100.0 * incremental;
    println!("| {graph} | {edges} | {fresh:.1} ms | {median:.3} ms | {slow:.3} ms | {share:.0}% |");
    Ok(())
}
