//! `hrg check`

use std::fmt::{self, Formatter};
use std::io::Write;

use clap::ValueEnum;
use hrg::Diagnostic;
use hrg::json::{Remark, write_line};
use hrg::picture::escaped;
use hrg::strings::{ChainParser, Language, spelled, spellings};
use hrg::strings::{Conflict, Grammar, Pda, SymbolId};
use hrg::text::counted;
use hrg::text::visible;
use hrg::{Limit, Limits, Parser, Problem, Source};
use itertools::Itertools;
use serde_json::{Map, Value, json};

use super::classes::Analysis;
use crate::args::strings::AnyClass;
use crate::args::{CheckArgs, options};
use crate::status::Status;
use crate::table::aligned;
use crate::watchdog::watched;
use crate::{files, graphs};

/// So many conflicts are shown.
const CONFLICTS: usize = 1000;

pub fn check(
    args: &CheckArgs,
    language: &Language,
    parser: &Parser,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<Status, Problem> {
    let source = parser.source();
    let grammar = match language {
        Language::Pushdown(own) => return check_pushdown(own.pda(), args, parser, out),
        Language::Grammar(grammar) => grammar,
    };
    let class = args.strings.class.unwrap_or(AnyClass::Lalr);
    if class == AnyClass::Psr || args.start_nodes.is_some() {
        let chain = ChainParser::new(grammar, limits).map_err(|e| source.error(&e))?;
        let name = format!("the chain graph grammar of {}", source.name());
        return graphs::check(
            args,
            &Parser::new(Source::new(name, chain.to_ron()), limits)?,
            limits,
            out,
        );
    }
    let mut all = Vec::new();
    // One table at a time is held, and the last is the one to show.
    for &each in AnyClass::value_variants().iter().sorted_by_key(|&&each| each == class) {
        // No other class takes the time of the one to show.
        let mut share = limits.clone();
        share.time = limits.time_left().map(|left| if each == class { left } else { left / 2 });
        let doing = format!("finding out whether the grammar is {}", each.name());
        let analysis = watched(&doing, limits, || Analysis::new(grammar, each, &share));
        all.push((
            each,
            if each == class { analysis } else { analysis.map(Analysis::without_table) },
        ));
    }
    all.sort_by_key(|&(class, _)| class as usize);
    let report = Report { args, limits, source, grammar, class, all };
    let doing = "describing the conflicts and tables";
    let text = || watched(doing, limits, || fmt::from_fn(|f| report.write(f)).to_string());
    if let Some(path) = &args.html {
        files::write(path, &page(source.name(), &text()))?;
    }
    match args.json {
        true => write_json(out, watched(doing, limits, || report.to_json()), parser)?,
        false => text().lines().try_for_each(|line| writeln!(out, "{}", visible(line)))?,
    }
    Ok(report.status())
}

fn write_json(out: &mut dyn Write, mut fields: Value, parser: &Parser) -> std::io::Result<()> {
    fields["warnings"] = json!(Remark::warnings(parser.remarks()));
    write_line(out, &fields)
}

fn page(title: &str, text: &str) -> String {
    let (title, lines) = (escaped(title), text.lines().map(escaped).format("\n"));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>{title}</title>\n<pre>{lines}</pre>\n</html>\n"
    )
}

fn check_pushdown(
    pda: &Pda,
    args: &CheckArgs,
    parser: &Parser,
    out: &mut dyn Write,
) -> Result<Status, Problem> {
    let source = parser.source();
    let accept = if pda.accepts_by_final_state() { "final state" } else { "empty stack" };
    let (states, moves, conflicts) = (pda.states(), pda.moves(), pda.conflict_count());
    let choice = if conflicts == 0 {
        "deterministic".to_owned()
    } else {
        format!("{conflicts} moves compete with another")
    };
    let text = format!(
        "{}, {}; accepts by {accept}; {choice}",
        counted(states, "state"),
        counted(moves, "move")
    );
    if let Some(path) = &args.html {
        files::write(path, &page(source.name(), &text))?;
    }
    match args.json {
        true => write_json(
            out,
            json!({"states": states, "moves": moves, "accept": accept, "conflicts": conflicts}),
            parser,
        )?,
        false => writeln!(out, "{}: {text}", visible(source.name()))?,
    }
    Ok(if conflicts == 0 { Status::Success } else { Status::Failure })
}

struct Report<'a> {
    args: &'a CheckArgs,
    limits: &'a Limits,
    source: &'a Source,
    grammar: &'a Grammar,
    /// The class that is shown in detail.
    class: AnyClass,
    all: Vec<(AnyClass, Result<Analysis<'a>, Diagnostic>)>,
}

impl Report<'_> {
    fn analysis(&self, class: AnyClass) -> Option<&Analysis<'_>> {
        self.all.iter().find(|entry| entry.0 == class)?.1.as_ref().ok()
    }

    /// Whether the grammar is LR(1). Where that table is too large, LALR often tells.
    fn status(&self) -> Status {
        match (self.analysis(AnyClass::Lr1), self.analysis(AnyClass::Lalr)) {
            (Some(table), _) | (None, Some(table)) if table.conflict_count() == 0 => {
                Status::Success
            }
            (Some(_), _) => Status::Failure,
            (None, Some(Analysis::Lr(lalr, _))) if lalr.shift_reduce > 0 => Status::Failure,
            _ => Status::Undecided,
        }
    }

    fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        self.analysis(self.class).into_iter().flat_map(Analysis::conflicts).take(CONFLICTS)
    }

    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let grammar = self.grammar;
        let sizes = [
            (grammar.rules().len(), "rule"),
            (grammar.nonterminals().len(), "nonterminal"),
            (grammar.terminals().len(), "terminal"),
        ];
        writeln!(
            f,
            "{}: {}\n",
            self.source.name(),
            sizes.map(|(n, noun)| counted(n, noun)).join(", ")
        )?;
        let rows = self.all.iter().map(|(class, analysis)| match analysis {
            Ok(analysis) => {
                let is_in = if analysis.conflict_count() == 0 { "yes" } else { "no" };
                let states = analysis.states().map_or("-".to_owned(), |states| states.to_string());
                vec![class.name(), is_in.to_owned(), states, analysis.summary()]
            }
            Err(error) => vec![
                class.name(),
                "?".into(),
                "-".into(),
                error.limit.map_or(error.to_string(), |limit| {
                    // The class had only a share of the time.
                    let whole = self.limits.time.filter(|_| matches!(limit, Limit::Time(_)));
                    options(self.limits).explain(whole.map_or(limit, Limit::Time))
                }),
            ],
        });
        f.write_str(&aligned(&["class", "in it", "states", "conflicts"], rows.collect()))?;
        if self.args.strings.sets {
            self.write_sets(f)?;
        }
        let (name, Some(analysis)) = (self.class.name(), self.analysis(self.class)) else {
            return Ok(());
        };
        if let (true, Analysis::Lr(_, Some(table))) = (self.args.states, analysis) {
            write!(f, "\nThe {name} item sets\n{}", table.show_items())?;
        }
        match analysis {
            Analysis::Lr(_, Some(table)) if self.args.strings.table => {
                write!(f, "\nThe {name} table\n{}", table.show_table())?
            }
            Analysis::Ll(table) if self.args.strings.table => {
                write!(f, "\nThe {name} table\n{}", table.show_table())?
            }
            _ => {}
        }
        let mut shown = 0;
        for conflict in self.conflicts() {
            self.write_conflict(f, &conflict)?;
            shown += 1;
        }
        if shown == CONFLICTS {
            writeln!(f, "\nOnly the first {CONFLICTS} conflicts are shown.")?;
        }
        Ok(())
    }

    fn write_sets(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let grammar = self.grammar;
        let rules = grammar
            .rules()
            .map(|rule| vec![(rule.index() + 1).to_string(), grammar.show_rule(rule).to_string()]);
        let sets = grammar.nonterminals().map(|symbol| {
            let first = grammar
                .first(symbol)
                .map(|token| grammar.name(token))
                .chain(grammar.is_nullable(symbol).then_some("ε"))
                .join(" ");
            vec![
                grammar.name(symbol).to_owned(),
                first,
                grammar.follow(symbol).map(|token| grammar.name(token)).join(" "),
            ]
        });
        write!(
            f,
            "\n{}\n{}",
            aligned(&["rule", ""], rules.collect()),
            aligned(&["symbol", "FIRST", "FOLLOW"], sets.collect())
        )
    }

    fn write_conflict(&self, f: &mut Formatter<'_>, conflict: &Conflict) -> fmt::Result {
        let (grammar, class) = (self.grammar, self.class.name());
        let state = conflict.state.map(|state| format!(" in state {state}")).unwrap_or_default();
        writeln!(
            f,
            "\n{class} {} conflict{state} on {}",
            kind(conflict),
            grammar.name(conflict.token)
        )?;
        let before =
            conflict.example.iter().map(|&token| format!("{} ", grammar.spelling(token))).join("");
        writeln!(f, "  example: {before}• {}", spelled(grammar, [conflict.token]))?;
        for choice in &conflict.choices {
            let line = choice
                .span
                .as_ref()
                .map(|span| format!("  ({}:{})", self.source.name(), self.source.line(span.start)));
            let remark = if choice.is_spurious { "; this token never follows it here" } else { "" };
            writeln!(f, "  {}{}{remark}", choice.action, line.unwrap_or_default())?;
        }
        Ok(())
    }

    fn to_json(&self) -> Value {
        let grammar = self.grammar;
        let classes = self.all.iter().map(|(class, analysis)| {
            (class.name(), analysis.as_ref().map_or(Value::Null, Analysis::to_json))
        });
        let conflicts = self.conflicts().map(|conflict| {
            let choices = conflict.choices.iter().map(|choice| {
                json!({"action": choice.action, "line": choice.span.as_ref().map(|span| self.source.line(span.start))})
            });
            json!({
                "class": self.class.name(),
                "kind": kind(&conflict),
                "state": conflict.state,
                "token": grammar.spelling(conflict.token),
                "example": spellings(grammar, &conflict.example),
                "choices": choices.collect_vec(),
            })
        });
        let mut report = json!({"classes": classes.collect::<Map<_, _>>(), "conflicts": conflicts.collect_vec()});
        if self.args.strings.sets {
            let sets = grammar.nonterminals().map(|symbol| {
                let names = |tokens: Vec<SymbolId>| spellings(grammar, &tokens);
                let (first, follow) = (names(grammar.first(symbol).collect()), names(grammar.follow(symbol).collect()));
                json!({"symbol": grammar.name(symbol), "nullable": grammar.is_nullable(symbol), "first": first, "follow": follow})
            });
            report["sets"] = sets.collect();
        }
        report
    }
}

/// Such as `shift/reduce`.
fn kind(conflict: &Conflict) -> String {
    let ends = [conflict.choices.first(), conflict.choices.last()];
    ends.into_iter().flatten().filter_map(|choice| choice.action.split(' ').next()).join("/")
}
