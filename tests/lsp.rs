//! `hrg lsp`, message by message. `neovim/run` has it serve a real editor.

#![cfg(unix)]

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::common::{Folder, HRG};

struct Client {
    folder: Folder,
    server: Child,
    messages: Receiver<Value>,
}

impl Client {
    fn new() -> Self {
        let mut command = Command::new(HRG);
        command.args(["lsp", "--timeout=1000"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.stderr(Stdio::null()).spawn().unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            loop {
                let header = (&mut output).lines().take(2).collect::<Result<String, _>>().ok()?;
                let mut body = vec![0; header.strip_prefix("Content-Length: ")?.parse().ok()?];
                output.read_exact(&mut body).ok()?;
                if sender.send(serde_json::from_slice(&body).ok()?).is_err() {
                    return Some(());
                }
            }
        });
        let mut client = Self { folder: Folder::new(), server, messages };
        assert_eq!(client.ask("shutdown", Value::Null)["error"]["code"], -32002);
        client.ask("initialize", json!({"capabilities": {}}));
        client
    }

    fn write(&mut self, bytes: &str) {
        self.server.stdin.as_ref().unwrap().write_all(bytes.as_bytes()).unwrap();
    }

    fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.write(&format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    /// The next such message. The time only keeps a failure from hanging.
    fn await_one(&self, is_it: impl Fn(&Value) -> bool) -> Value {
        let next = || self.messages.recv_timeout(Duration::from_secs(120)).unwrap();
        std::iter::repeat_with(next).find(is_it).unwrap()
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({"jsonrpc": "2.0", "id": method, "method": method, "params": params}));
        self.await_one(|message| message["id"] == method)
    }

    fn uri(&self, name: &str) -> String {
        format!(
            "file://{}/{}",
            self.folder.path().canonicalize().unwrap().display(),
            name.replace(' ', "%20")
        )
    }

    fn ask_at(&mut self, what: &str, name: &str, line: u32, character: u32) -> Value {
        let params = json!({"textDocument": {"uri": self.uri(name)}, "position": {"line": line, "character": character}});
        self.ask(&format!("textDocument/{what}"), params)["result"].take()
    }

    fn tell(&mut self, what: &str, params: Value) {
        self.send(
            json!({"jsonrpc": "2.0", "method": format!("textDocument/{what}"), "params": params}),
        );
    }

    fn open(&mut self, name: &str, text: &str) {
        let item = json!({"uri": self.uri(name), "languageId": "", "version": 1, "text": text});
        self.tell("didOpen", json!({"textDocument": item}));
    }

    fn change(&mut self, name: &str, version: u32, change: Value) {
        let document = json!({"uri": self.uri(name), "version": version});
        self.tell("didChange", json!({"textDocument": document, "contentChanges": [change]}));
    }

    /// The first diagnostics on a version that has a message with these words.
    fn diagnostics(&self, name: &str, version: u32, words: &str) -> Vec<Value> {
        let message = self.await_one(|message| {
            let (params, uri) = (&message["params"], self.uri(name));
            params["uri"] == uri
                && params["version"] == version
                && params["diagnostics"].to_string().contains(words)
        });
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

fn range(line: u32, from: u32, to: u32) -> Value {
    json!({"start": {"line": line, "character": from}, "end": {"line": line, "character": to}})
}

const LISTS: &str = "Grammar(start: \"Z\", rules: {\r
\"𝄞\": \"Z() -> L(x, y)\",\r
\"one\": \"L(x, y) -> e(x, y) # 𝄞\", \"𝄞𝄞\": \"L(x, y) -> parts:L(x, z) L(z, y)\",\r
})";

#[test]
fn a_grammar_gets_conflicts_colours_definitions_and_hovers() {
    let mut client = Client::new();
    client.open("my lists.ron", LISTS);
    let found = client.diagnostics("my lists.ron", 1, "conflict");
    let conflicts = found.iter().filter(|it| it["severity"] == 2).map(|it| &it["range"]);
    assert_eq!(conflicts.collect::<Vec<_>>(), [&range(2, 8, 31), &range(2, 43, 75)]);

    let definitions = client.ask_at("definition", "my lists.ron", 1, 14);
    let uri = client.uri("my lists.ron");
    assert_eq!(
        definitions,
        json!([{"uri": uri, "range": range(2, 8, 9)}, {"uri": uri, "range": range(2, 43, 44)}])
    );
    let hover = client.ask_at("hover", "my lists.ron", 1, 14);
    assert!(
        hover["contents"]["value"].as_str().unwrap().ends_with("L(x, y) -> e(x, y)"),
        "{hover}"
    );

    let tokens = client.ask_at("semanticTokens/full", "my lists.ron", 0, 0);
    let (mut line, mut column, mut coloured) = (0, 0, Vec::new());
    for token in serde_json::from_value::<Vec<usize>>(tokens["data"].clone()).unwrap().chunks(5) {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let units: Vec<u16> = LISTS.lines().nth(line).unwrap().encode_utf16().collect();
        coloured.push(format!(
            "{}/{}",
            String::from_utf16(&units[column..][..token[2]]).unwrap(),
            token[3]
        ));
    }
    assert!(
        coloured.join(" ").contains("->/6 e/1 x/2 y/2 # 𝄞/7 𝄞𝄞/5 L/0 x/2 y/2 ->/6 parts/4 L/0"),
        "{coloured:?}"
    );

    // With an error in the text, the hover is by the last version that had none.
    client.change("my lists.ron", 2, json!({"range": range(2, 74, 75), "text": ""}));
    assert_eq!(client.diagnostics("my lists.ron", 2, "not closed")[0]["range"], range(2, 69, 70));
    assert_eq!(client.ask_at("hover", "my lists.ron", 1, 14), hover);

    client.folder.write("base.ron", LISTS);
    client.open(
        "more.ron",
        "Grammar(extends: \"base.ron\", expect: 1, flatten: [\"𝄞𝄞\"], hide: [\"one\"])",
    );
    let inherited = client.ask_at("definition", "more.ron", 0, 68);
    assert_eq!(inherited, json!([{"uri": client.uri("base.ron"), "range": range(2, 1, 4)}]));
    client.open("other.ron", "(width: 800)");
    assert!(client.diagnostics("other.ron", 1, "").is_empty());
}

#[test]
fn a_diagram_gets_what_lint_says_under_the_nearest_configuration() {
    let text = "# 𝄞\n\n```mermaid\nflowchart LR\ns([Start]) --> a[𝄞] --> e([End])\na[𝄞] --> b[𝄞 lost]\n```\n";
    let mut client = Client::new();
    let lint = client.folder.write("docs/a.md", text).hrg(&["lint", "--json"]).json();
    client.open("docs/a.md", text);
    let (found, fault) = (client.diagnostics("docs/a.md", 1, "help: "), &lint["faults"][0]);
    let said = format!(
        "{}\nhelp: {}",
        fault["message"].as_str().unwrap(),
        fault["help"].as_str().unwrap()
    );
    assert_eq!(
        (found.len(), &found[0]["message"], &found[0]["code"]),
        (1, &json!(said), &fault["name"])
    );
    assert_eq!(found[0]["range"], range(5, 10, 20));

    for (version, (entry, words)) in
        (2..).zip([("skip = true", ""), ("grammar = \"g.ron\"", "no file")])
    {
        client.folder.write("docs/hrg.toml", format!("[[check]]\npaths = [\"*.md\"]\n{entry}"));
        client.change("docs/a.md", version, json!({"text": text}));
        assert_eq!(
            client.diagnostics("docs/a.md", version, words).len(),
            usize::from(!words.is_empty())
        );
    }
    client.folder.write(
        "docs/g.ron",
        r#"Grammar(extends: "dags", conditions: {"tiny": Count(of: ["arrow"], most: 1)})"#,
    );
    client.tell("didSave", json!({"textDocument": {"uri": client.uri("docs/g.ron")}}));
    client.diagnostics("docs/a.md", 3, "tiny");
    client.tell("didClose", json!({"textDocument": {"uri": client.uri("docs/a.md")}}));
    client.await_one(|message| message["params"]["diagnostics"] == json!([]));
}

#[test]
fn a_slow_analysis_holds_nothing_up_and_a_newer_text_ends_it() {
    let rules = (0..3000).map(|at| format!(r#""r{at}": "P(x) -> t{at}(x, y) P(y)","#));
    let slow = format!(
        r#"Grammar(start: "Z", rules: {{"z": "Z() -> P(x)", "e": "P(x) ->", {}}})"#,
        rules.collect::<String>()
    );
    let mut client = Client::new();
    client.open("g.ron", &slow);
    assert!(client.diagnostics("g.ron", 1, "").is_empty());
    assert!(client.ask_at("hover", "g.ron", 0, 41).is_object());
    client.change("g.ron", 2, json!({"text": LISTS}));
    // This analysis waits for its turn, and so for the end of the first.
    let next = client.await_one(|message| message["params"]["diagnostics"][0].is_object());
    assert_eq!(next["params"]["version"], 2);
}

#[test]
fn a_malformed_message_does_not_end_the_server() {
    let mut client = Client::new();
    for (body, code) in [
        ("{", -32700),
        ("[]", -32600),
        (r#"{"id": {}, "method": "x"}"#, -32600),
        (r#"{"id": 1, "method": "x"}"#, -32601),
    ] {
        client.send(body);
        assert_eq!(client.await_one(|_| true)["error"]["code"], code, "{body}");
    }
    client.write("no header\r\n\r\nContent-Length: many\r\n\r\n{}Content-Length: 2\r\n\r\n{\"too\": \"short\"}");
    client.tell("didOpen", json!(7));
    client.change("never-opened.ron", 2, json!({"text": ""}));
    assert_eq!(client.ask("textDocument/hover", json!({}))["error"]["code"], -32602);
    client.open("g.ron", LISTS);
    assert_eq!(client.ask_at("hover", "g.ron", 99, 99), Value::Null);
    assert_eq!(
        client.ask("shutdown", Value::Null),
        json!({"jsonrpc": "2.0", "id": "shutdown", "result": null})
    );
    client.send(json!({"method": "exit"}));
    assert!(client.server.wait().unwrap().success());
}
