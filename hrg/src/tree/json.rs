//! A tree as nested JSON. Serde would recurse on its depth, so it is written here as text.

use hrg_core::{ItemId, ItemKind};
use serde::ser::Error;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::{Step, Trees};

/// What is still to be written.
enum Token<'a> {
    Text(&'static str),
    Key(&'a str),
    Item(ItemId),
}

impl Serialize for Step<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = self.json().map_err(S::Error::custom)?;
        RawValue::from_string(text).map_err(S::Error::custom)?.serialize(serializer)
    }
}

impl Step<'_> {
    fn json(self) -> serde_json::Result<String> {
        let Trees { flat, grammar, input, .. } = self.trees();
        let (mut out, mut pending) = (Vec::new(), vec![Token::Item(self.item())]);
        while let Some(token) = pending.pop() {
            let item = match token {
                Token::Item(item) => item,
                Token::Text(text) => {
                    out.extend_from_slice(text.as_bytes());
                    continue;
                }
                Token::Key(key) => {
                    write_key(&mut out, key)?;
                    continue;
                }
            };
            out.push(b'{');
            pending.push(Token::Text("}"));
            match flat.kind(item) {
                ItemKind::Edge(edge) => {
                    out.extend_from_slice(br#""edge":"#);
                    serde_json::to_writer(&mut out, &edge)?;
                }
                ItemKind::Step(rule) => {
                    out.extend_from_slice(br#""rule":"#);
                    serde_json::to_writer(&mut out, grammar[rule].source())?;
                    out.extend_from_slice(br#","nodes":{"#);
                    for (name, node) in flat.nodes(item, grammar) {
                        write_key(&mut out, name)?;
                        serde_json::to_writer(&mut out, &input.graph().node_name(node))?;
                    }
                    out.extend_from_slice(br#"},"parts":{"#);
                    pending.push(Token::Text("}"));
                }
                ItemKind::Group(_) => {}
            }
            let first = pending.len();
            for (id, slot) in flat.slots(item, grammar) {
                let mut parts =
                    flat.parts(item).filter(|&it| flat.slot(it) == Some(id)).map(Token::Item);
                pending.push(Token::Key(&slot.name));
                if slot.is_list {
                    pending.push(Token::Text("["));
                    pending.extend(parts.flat_map(|part| [Token::Text(","), part]).skip(1));
                    pending.push(Token::Text("]"));
                } else {
                    pending.push(parts.next().unwrap_or(Token::Text("null")));
                }
            }
            pending[first..].reverse();
        }
        String::from_utf8(out).map_err(serde_json::Error::custom)
    }
}

fn write_key(out: &mut Vec<u8>, key: &str) -> serde_json::Result<()> {
    out.extend((out.last() != Some(&b'{')).then_some(b','));
    serde_json::to_writer(&mut *out, key)?;
    out.push(b':');
    Ok(())
}
