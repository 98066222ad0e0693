//! The types of a grammar's trees in TypeScript.

use std::fmt::Write;

use itertools::Itertools;

use super::schema::{Count, EDGE, Field, Record, Schema, Type, Union};

pub(super) fn module(schema: &Schema<'_>) -> String {
    let mut text = format!(
        "// The types of a grammar's trees. `hrg convert --to typescript` makes them anew.\n\n\
         /** An edge, by its index among the graph's `edges`. */\n\
         export interface {EDGE} {{\n  edge: number;\n}}\n"
    );
    for Union { name, comment, members } in &schema.unions {
        let members = members.iter().map(|(_, of)| type_name(of)).join(" | ");
        let members = if members.is_empty() { "never" } else { &members };
        _ = writeln!(text, "\n{}\nexport type {name} = {members};", documented(comment));
    }
    for record in &schema.records {
        let (comment, name) = (documented(&record.comment), &record.name);
        _ = writeln!(text, "\n{comment}\nexport interface {name} {{");
        properties(record).into_iter().for_each(|property| _ = writeln!(text, "  {property};"));
        text += "}\n";
    }
    text
}

fn properties(record: &Record<'_>) -> Vec<String> {
    let parts = record.fields.iter().map(part).collect();
    if record.group.is_some() {
        return parts;
    }
    let node = |(name, is_optional)| {
        format!("{}{}: string", key(name), if is_optional { "?" } else { "" })
    };
    vec![
        format!("rule: {}", literal(record.rule.source())),
        format!("nodes: {}", object(record.rule.shape().shown_nodes().map(node).collect())),
        format!("parts: {}", object(parts)),
    ]
}

fn part(Field { name, count, of }: &Field<'_>) -> String {
    let suffix = match count {
        Count::One => "",
        Count::Optional => " | null",
        Count::List => "[]",
    };
    format!("{}: {}{suffix}", key(name), type_name(of))
}

fn object(properties: Vec<String>) -> String {
    if properties.is_empty() { "object".into() } else { format!("{{ {} }}", properties.join("; ")) }
}

fn type_name(of: &Type) -> &str {
    if let Type::Named(name) = of { name } else { EDGE }
}

/// A property may be called as a keyword is.
fn key(name: &str) -> String {
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_plain { name.to_owned() } else { literal(name) }
}

fn literal(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn documented(comment: &str) -> String {
    format!("/** {} */", comment.replace("*/", "* /"))
}
