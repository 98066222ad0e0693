//! One parser, and the calls on it.

use hrg_core::{Grammar, Limits};
use hrg_diagram::DrawnGraph;
use hrg_diagram::picture::{self, Mark};
use hrg_psr::{CheckError, Options, Parser, Scratch};
use hrg_report::outline;
use itertools::Itertools;
use serde_json::json;

use crate::answer;
use crate::error::{Error, Remark, from_json};
use crate::input::Input;
use crate::request::{BuildOptions, Call, CheckOptions, GenerateOptions, ParseOptions, Request};
use crate::text::Text;

/// Each picture takes a layout, so only this many conflicts get theirs.
const MOST_PICTURES: usize = 50;

/// The state of one instance of the module.
///
/// ```
/// let mut session = hrg_web::Session::default();
/// let grammar = r#"Grammar(start: "Z", rules: {"edge": "Z() -> e(x, y)"})"#;
/// session.call(br#"{"call": "build", "options": {}}"#, grammar.into());
/// let reply = session.call(br#"{"call": "parseText", "options": {}}"#, "e(a, b)".into());
/// assert!(reply.starts_with(r#"{"ok":{"verdict":"accepted""#));
/// ```
#[derive(Debug, Default)]
pub struct Session {
    built: Option<Built>,
}

#[derive(Debug)]
struct Built {
    parser: Parser,
    limits: Limits,
    scratch: Scratch,
}

impl Session {
    /// Answers a request with `{"ok": ...}` or `{"error": ...}`.
    ///
    /// `head` is `{"call": ..., "options": ...}`, and `body` the grammar or the input. Their shapes
    /// are private to the JavaScript package of the same version.
    pub fn call(&mut self, head: &[u8], body: Vec<u8>) -> String {
        match self.answer(head, body) {
            Ok(answer) => format!(r#"{{"ok":{answer}}}"#),
            Err(error) => json!({ "error": error }).to_string(),
        }
    }

    fn answer(&mut self, head: &[u8], body: Vec<u8>) -> Result<String, Error> {
        let Request { call, options } = from_json("request", head)?;
        let options = options.get().as_bytes();
        match (call, &mut self.built) {
            (Call::Build, _) => self.build(&from_json("options", options)?, body),
            (_, None) => Err(Error::new("no parser has been built")),
            (Call::Check, Some(built)) => built.check(&from_json("options", options)?),
            (Call::Generate, Some(built)) => built.generate(&from_json("options", options)?),
            (Call::ParseText | Call::ParseGraph | Call::ParseDiagram, Some(built)) => {
                let options = from_json("options", options)?;
                let (grammar, limits) = (built.parser.grammar(), &built.limits);
                let input = match call {
                    Call::ParseGraph => Input::graph(from_json("graph", &body)?, limits),
                    Call::ParseDiagram => {
                        Input::diagram(from_json("diagram", &body)?, grammar, limits)
                    }
                    _ => Input::text(body, &options, grammar, limits),
                };
                built.parse(&input?, &options)
            }
        }
    }

    fn build(&mut self, options: &BuildOptions, ron: Vec<u8>) -> Result<String, Error> {
        let (text, limits) = (Text::decode(ron, &Limits::default())?, options.limits());
        let grammar =
            Grammar::from_ron(&text.content).map_err(|error| Error::in_text(&error, &text))?;
        let rule = |id| {
            let rule: &hrg_core::Rule = &grammar[id];
            let place = rule.span().map(|span| text.range(&span));
            json!({"name": rule.name(), "text": rule.show(&grammar).to_string(), "place": place})
        };
        let answer = json!({
            "rules": grammar.rules().map(rule).collect::<Vec<_>>(),
            "warnings": Remark::all(grammar.warnings(), Some(&text)),
        });
        let parser = Parser::with_limits(grammar, &limits);
        parser.prepare();
        self.built = Some(Built { parser, limits, scratch: Scratch::default() });
        Ok(answer.to_string())
    }
}

impl Built {
    fn parse(&mut self, input: &Input, chosen: &ParseOptions) -> Result<String, Error> {
        if !self.parser.supports(chosen.engine) {
            let engine = chosen.engine;
            return Err(Error::new(format!("the {engine} engine cannot handle this grammar")));
        }
        let mut options = Options::default();
        (options.engine, options.limits) = (chosen.engine, self.limits.clone());
        let outcome = self.parser.parse_with(input.drawn.graph(), &options, &mut self.scratch);
        answer::write(&outcome, self.parser.grammar(), input, chosen)
    }

    fn check(&self, options: &CheckOptions) -> Result<String, Error> {
        let report = self.parser.check().map_err(|error| match error {
            CheckError::Limit(limit) => limit.into(),
            _ => Error::new(error.to_string()),
        })?;
        let mut answer = hrg_report::json::report(&report, self.parser.grammar());
        answer["forecast"] = json!(report.forecast.to_string());
        for (at, conflict) in report.conflicts.iter().enumerate() {
            let Some(example) = &conflict.example else { continue };
            let (drawn, grammar) = (DrawnGraph::from(example.graph.clone()), self.parser.grammar());
            if options.picture && at < MOST_PICTURES {
                let read = example.read.iter().map(|&edge| (edge, Mark::Read)).collect_vec();
                let picture = picture::graph(&drawn, &read, &[], "");
                answer["conflicts"][at]["picture"] = json!(picture.to_string());
            }
            if options.outline {
                let rows = |steps| outline::rows(steps, grammar, &drawn, None).collect_vec();
                answer["conflicts"][at]["outlines"] =
                    json!(example.derivations.iter().map(rows).collect_vec());
            }
        }
        Ok(answer.to_string())
    }

    fn generate(&self, options: &GenerateOptions) -> Result<String, Error> {
        let graph = self.parser.grammar().generate(options.edges, options.seed, &self.limits)?;
        Ok(serde_json::to_string(&graph.to_string())?)
    }
}
