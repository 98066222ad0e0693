//! The types of a grammar's trees in Rust.
//!
//! Every path is written in full, since a grammar may have nonterminals such as `Node` or `Option`.

use std::fmt::Write;

use super::names::Scope;
use super::schema::{Count, Field, Record, Schema, Type, Union};
use crate::style::visible;

const TREE: &str = "::hrg::tree";
const OPTION: &str = "::core::option::Option";
/// An included file can have no attribute of its own, so each item has this.
const ALLOW: &str = "#[allow(dead_code, nonstandard_style, clippy::all)]";
const DERIVE: &str = "#[derive(Clone, Copy, Debug)]";

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";
/// The keywords that not even `r#` turns into identifiers.
const UNUSABLE: [&str; 4] = ["crate", "self", "super", "Self"];

pub(super) fn items(schema: &Schema<'_>) -> String {
    let mut text =
        "// Typed views of a grammar's trees. `hrg convert --to rust` makes them anew.\n"
            .to_owned();
    schema.unions.iter().for_each(|union| write_enum(&mut text, union));
    schema.records.iter().for_each(|record| write_struct(&mut text, record));
    text
}

fn type_name(of: &Type) -> String {
    match of {
        Type::Edge => format!("{TREE}::Edge<'a>"),
        Type::Named(name) => format!("{name}<'a>"),
    }
}

fn write_view(text: &mut String, name: &str, body: &str) {
    _ = writeln!(
        text,
        "\n{ALLOW}\nimpl<'a> {TREE}::View<'a> for {name}<'a> {{\n    \
         fn of(part: {TREE}::Part<'a>) -> {OPTION}<Self> {{\n        {body}\n    }}\n}}"
    );
}

fn write_enum(text: &mut String, Union { name, comment, members }: &Union) {
    _ = writeln!(text, "\n/// {comment}\n{ALLOW}\n{DERIVE}\npub enum {name}<'a> {{");
    let (mut scope, mut tries) = (Scope::reserving(&UNUSABLE), Vec::new());
    for (word, of) in members {
        let variant = scope.type_name(word, "");
        _ = writeln!(text, "    /// `{}`\n    {variant}({}),", visible(word), type_name(of));
        tries.push(format!("{TREE}::View::of(part).map(Self::{variant})"));
    }
    let body = tries.into_iter().reduce(|a, b| format!("{a}\n            .or_else(|| {b})"));
    if body.is_none() {
        let fields = "::core::convert::Infallible, ::core::marker::PhantomData<&'a ()>";
        _ = writeln!(text, "    /// No tree has one.\n    Never({fields}),");
    }
    *text += "}\n";
    write_view(text, name, &body.unwrap_or_else(|| "part.step().and(None)".into()));
}

fn write_struct(text: &mut String, record: &Record<'_>) {
    let Record { name, comment, rule, group, fields } = record;
    let (inner, body) = match group {
        None => ("Step", format!("part.step_of({:?}).map(Self)", rule.source())),
        Some(slot) => {
            ("Group", format!("part.group_of({:?}, {}).map(Self)", rule.source(), slot.index()))
        }
    };
    _ = writeln!(text, "\n/// {comment}\n{ALLOW}\n{DERIVE}");
    _ = writeln!(text, "pub struct {name}<'a>(pub {TREE}::{inner}<'a>);");
    write_view(text, name, &body);

    let parts = fields.iter().map(|Field { name, count, of }| {
        let views = format!("{TREE}::views(self.0.list({name:?}))");
        ("part", *name, *count, type_name(of), views)
    });
    let nodes =
        rule.shape().shown_nodes().filter(|_| group.is_none()).map(|(name, is_optional)| {
            let count = if is_optional { Count::Optional } else { Count::One };
            ("node", name, count, format!("{TREE}::Node<'a>"), format!("self.0.node({name:?})"))
        });
    let (mut scope, mut methods) = (Scope::reserving(&UNUSABLE), Vec::new());
    for (kind, name, count, of, found) in parts.chain(nodes) {
        let first = if kind == "part" { format!("{found}.next()") } else { found.clone() };
        let (result, body) = match count {
            Count::One => (of, format!("{first}.expect({TREE}::OUT_OF_DATE)")),
            Count::Optional => (format!("{OPTION}<{of}>"), first),
            Count::List => (format!("impl ::core::iter::Iterator<Item = {of}>"), found),
        };
        let method = scope.function_name(name);
        let raw = if KEYWORDS.split_whitespace().any(|it| it == method) { "r#" } else { "" };
        methods.push(format!(
            "    /// The {kind} `{}`.\n    pub fn {raw}{method}(self) -> {result} {{\n        {body}\n    }}\n",
            visible(name)
        ));
    }
    if !methods.is_empty() {
        _ = writeln!(text, "\n{ALLOW}\nimpl<'a> {name}<'a> {{\n{}}}", methods.join("\n"));
    }
}
