//! Texts for the string parsers, and Bison's parsers to compare them with.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A random text for `arithmetic.ebnf`, with one character to a token and at least this many.
pub fn arithmetic(tokens: usize) -> String {
    const DEEPEST: usize = 30;
    let (mut rng, mut text, mut depth) = (fastrand::Rng::with_seed(1), String::new(), 0);
    while text.len() < tokens {
        while depth < DEEPEST && rng.u8(..5) == 0 {
            text.push('(');
            depth += 1;
        }
        text.push('n');
        while depth > 0 && rng.u8(..4) == 0 {
            text.push(')');
            depth -= 1;
        }
        text.push(if rng.bool() { '+' } else { '*' });
    }
    text + "n" + &")".repeat(depth) + "\n"
}

/// Which of Bison's parsers.
#[derive(Clone, Copy, Debug)]
pub enum Bison {
    /// The deterministic one.
    Lalr,
    /// The generalised one.
    Glr,
}

impl Bison {
    /// Builds it for `arithmetic.ebnf` in `folder`, with `bison` and `cc -O2`. The program takes
    /// the name of a file, and exits with 0 if it accepts.
    pub fn build(self, folder: &Path) -> io::Result<PathBuf> {
        let (name, skeleton) = match self {
            Self::Lalr => ("bison-lalr", "yacc.c"),
            Self::Glr => ("bison-glr", "glr.c"),
        };
        let program = folder.join(name);
        let (grammar, code) = (program.with_extension("y"), program.with_extension("c"));
        std::fs::write(&grammar, include_str!("../bison/arithmetic.y"))?;
        run(Command::new("bison").args(["-S", skeleton, "-o"]).args([&code, &grammar]))?;
        run(Command::new("cc").args(["-O2", "-o"]).args([&program, &code]))?;
        Ok(program)
    }
}

/// Fails unless the command exits with 0.
pub fn run(command: &mut Command) -> io::Result<()> {
    let name = command.get_program().display().to_string();
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(io::Error::other(format!("`{name}` ended with {status}"))),
        Err(error) => Err(io::Error::other(format!("cannot run `{name}`: {error}"))),
    }
}
