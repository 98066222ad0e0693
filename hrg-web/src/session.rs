//! One parser, and the calls on it.

use hrg::json::Remark;
use hrg::{Limits, Parser, Port, Problem};
use serde_json::json;

#[cfg(feature = "files")]
use crate::files::{self, Files};
use crate::json::from_json;
#[cfg(feature = "live")]
use crate::live::Kept;
use crate::request::{self, BuildOptions, Call, Request};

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
    scratch: hrg::Scratch,
    #[cfg(feature = "live")]
    kept: Option<Kept>,
}

impl Session {
    /// Answers a request with `{"ok": ...}` or `{"error": ...}`.
    ///
    /// `head` is `{"call": ..., "options": ...}`, and `body` the grammar or the input. Their shapes
    /// are private to the JavaScript package of the same version.
    pub fn call(&mut self, head: &[u8], body: Vec<u8>) -> String {
        match self.answer(head, body) {
            Ok(answer) => format!(r#"{{"ok":{answer}}}"#),
            Err(problem) => json!({ "error": Remark::from(&problem) }).to_string(),
        }
    }

    fn answer(&mut self, head: &[u8], body: Vec<u8>) -> Result<String, Problem> {
        let Request { call, options } = from_json("request", head)?;
        let options = options.get().as_bytes();
        match (call, &mut self.built) {
            (Call::Build, _) => self.build(&from_json("options", options)?, body),
            #[cfg(feature = "files")]
            (Call::ReadDiagram, built) => {
                let parser = built.as_ref().map(|built| &built.parser);
                files::read_diagram(body, parser, &from_json("options", options)?)
            }
            (_, None) => Err(Problem::new("no parser has been built")),
            #[cfg(feature = "files")]
            (Call::File(call), Some(built)) => built.on_file(call, options, body),
            #[cfg(feature = "live")]
            (Call::Live(call), Some(built)) => built.on_kept(call, options, &body),
        }
    }

    fn build(&mut self, options: &BuildOptions, ron: Vec<u8>) -> Result<String, Problem> {
        let limits = options.limits();
        let parser = read_grammar(ron, &limits)?;
        let (grammar, source) = (parser.grammar()?, parser.source());
        let rule = |id| {
            let rule: &hrg::Rule = &grammar[id];
            let place = rule.span().map(|span| source.range(&span));
            let text = rule.show(grammar).to_string();
            json!({"name": rule.name(), "source": rule.source(), "text": text, "place": place})
        };
        let port = |it: &Port| {
            let gives = it.gives.map(|terminal| grammar[terminal].name());
            json!({"name": it.name, "input": it.is_input(), "gives": gives})
        };
        let kinds = grammar.ports().boxes().map(|(terminal, ports)| {
            json!({"kind": grammar[terminal].name(), "ports": ports.iter().map(port).collect::<Vec<_>>()})
        });
        let answer = json!({
            "boxes": kinds.collect::<Vec<_>>(),
            "rules": grammar.rules().map(rule).collect::<Vec<_>>(),
            "contextual": grammar.is_contextual(),
            "warnings": parser.remarks().iter().map(Remark::from).collect::<Vec<_>>(),
        });
        parser.prepare(&limits)?;
        self.built = Some(Built {
            parser,
            limits,
            scratch: Default::default(),
            #[cfg(feature = "live")]
            kept: None,
        });
        Ok(answer.to_string())
    }
}

#[cfg(feature = "files")]
fn read_grammar(ron: Vec<u8>, limits: &Limits) -> Result<Parser, Problem> {
    Parser::from_bytes("grammar.ron", ron, limits)
}

/// It is UTF-8, which spares the module the tables of other encodings.
#[cfg(not(feature = "files"))]
fn read_grammar(ron: Vec<u8>, limits: &Limits) -> Result<Parser, Problem> {
    let text = String::from_utf8_lossy(&ron).replace("\r\n", "\n");
    Parser::new(hrg::Source::new("grammar.ron", text.trim_start_matches('\u{feff}')), limits)
}

impl Built {
    #[cfg(feature = "files")]
    fn on_file(
        &mut self,
        call: request::FileCall,
        options: &[u8],
        body: Vec<u8>,
    ) -> Result<String, Problem> {
        use request::FileCall::*;
        let mut files =
            Files { parser: &self.parser, limits: &self.limits, scratch: &mut self.scratch };
        match call {
            Check => files.check(&from_json("options", options)?),
            Generate => files.generate(&from_json("options", options)?),
            Open => files.open(body, &from_json("options", options)?),
            ParseText => files.parse_text(body, &from_json("options", options)?),
            ParseGraph => files.parse_graph(&body, &from_json("options", options)?),
            ParseDiagram => files.parse_diagram(&body, &from_json("options", options)?),
        }
    }

    #[cfg(feature = "live")]
    fn on_kept(
        &mut self,
        call: request::LiveCall,
        options: &[u8],
        body: &[u8],
    ) -> Result<String, Problem> {
        use request::LiveCall::{KeepDiagram, KeepGraph};
        let chosen: request::ParseOptions = from_json("options", options)?;
        self.kept = Some(match (call, &mut self.kept) {
            (KeepDiagram, _) => Kept::diagram(&self.parser, chosen.options(&self.limits))?,
            (KeepGraph, _) => Kept::graph(&self.parser, chosen.options(&self.limits))?,
            (_, Some(kept)) => return kept.answer(call, body, &chosen),
            (_, None) => return Err(Problem::new("nothing is kept")),
        });
        Ok("null".to_owned())
    }
}
