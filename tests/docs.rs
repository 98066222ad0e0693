//! Runs the commands that the docs show, and compares their output.
//!
//! In a `console` block, a line that starts with `$ ` is a command, and a line `...` stands for any
//! lines. A block after a sentence that ends ``as `NAME`:`` is saved under that name first.

#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::{Folder, HRG, root, run};

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|end| end == "md"))
        .chain([root().join("README.md")])
        .collect()
}

fn matches(shown: &[&str], actual: &[&str]) -> bool {
    match shown.split_first() {
        Some((&"...", rest)) => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        Some((line, rest)) => actual.first() == Some(line) && matches(rest, &actual[1..]),
        None => actual.is_empty(),
    }
}

/// The block, with the true output in the place of any that is wrong.
fn replay(block: &str, folder: &Folder) -> String {
    let path = format!(
        "{}:{}",
        Path::new(HRG).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let replay_one = |session: &str| {
        let (command, shown) = session.split_once('\n').unwrap_or((session, ""));
        let mut shell = Command::new("sh");
        let actual =
            run(shell.args(["-c", command]).env("PATH", &path).current_dir(folder.path()), b"").out;
        let is_right =
            matches(&shown.lines().collect::<Vec<_>>(), &actual.lines().collect::<Vec<_>>());
        format!("$ {command}\n{}", if is_right { shown } else { &actual }).trim_end().to_owned()
            + "\n"
    };
    format!("\n{block}").split("\n$ ").skip(1).map(replay_one).collect()
}

#[test]
fn the_docs_show_what_the_commands_print() {
    let mut blocks = 0;
    for page in pages() {
        let (text, folder) = (fs::read_to_string(&page).unwrap(), Folder::new());
        std::os::unix::fs::symlink(root().join("grammars"), folder.path().join("grammars"))
            .unwrap();
        let mut parts: Vec<String> = text.split("```").map(str::to_owned).collect();
        for at in (1..parts.len()).step_by(2) {
            let (language, block) = parts[at].split_once('\n').unwrap();
            let lead = parts[at - 1].split_whitespace().rev().take(2).collect::<Vec<_>>();
            if language == "console" {
                parts[at] = format!("console\n{}", replay(block, &folder));
                blocks += 1;
            } else if let [name, "as"] = lead[..] {
                folder.write(name.trim_matches(['`', ':']), block);
            }
        }
        if std::env::var_os("HRG_BLESS").is_some() {
            fs::write(&page, parts.join("```")).unwrap();
        } else if let Some((_, actual)) =
            text.split("```").zip(&parts).find(|(shown, actual)| shown != actual)
        {
            panic!("{} should show\n{actual}", page.display());
        }
    }
    assert!(blocks > 15, "{blocks}");
}

#[test]
fn every_link_leads_somewhere() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.contains([':', ' '])) {
            assert!(page.parent().unwrap().join(target).exists(), "{}: {target}", page.display());
        }
    }
}
