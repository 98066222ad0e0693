//! Runs the `hrg` binary as a user would.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const HRG: &str = env!("CARGO_BIN_EXE_hrg");

/// The top of the checkout.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The inputs in `grammars/samples`, each of which is named after its grammar.
pub fn samples() -> impl Iterator<Item = PathBuf> {
    let paths = root().join("grammars/samples").read_dir().unwrap().map(|it| it.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|end| end != "expected"))
}

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    /// Each line of standard output.
    pub fn lines(&self) -> Vec<Value> {
        let parse =
            |line| serde_json::from_str(line).unwrap_or_else(|_| panic!("no JSON: {self:?}"));
        self.out.lines().map(parse).collect()
    }

    /// The one line of standard output.
    pub fn json(&self) -> Value {
        let [line] = &self.lines()[..] else { panic!("not one line: {self:?}") };
        line.clone()
    }
}

/// Runs `hrg` at the top of the checkout, with this standard input.
pub fn hrg(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    run(Command::new(HRG).current_dir(root()).args(args), input.as_ref())
}

pub fn run(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_vec());
    // The command may end without reading it.
    std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let (out, err) = (text(output.stdout), text(output.stderr));
    Run { code: output.status.code().unwrap_or_else(|| panic!("killed: {err}")), out, err }
}

/// An empty folder to run in, which is removed with it.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn hrg(&self, args: &[&str]) -> Run {
        run(Command::new(HRG).current_dir(self.path()).args(args), b"")
    }
}
