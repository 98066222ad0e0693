//! The attributes that matter to a reading, and the text that a label shows.

use std::sync::Arc;

use percent_encoding::percent_decode_str;

use super::lexer::{Kind, Token};
use crate::text::{entity, from_html, tidy, unescape};
use crate::{Element, Stroke, shape};

/// How [`to_dot`](crate::to_dot) marks what DOT has no words for, as the value of `hrg`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    /// A node that stands for a hyperedge, whose tentacles are the arrows that leave it.
    Edge,
    /// An arrow or a hyperedge that may be read in two ways.
    Line,
}

#[derive(Clone, Debug)]
pub(super) enum Label {
    Plain(Arc<str>),
    /// It has escapes such as `\N`, whose meaning depends on the element.
    Template(Arc<str>),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Attributes {
    pub label: Option<Label>,
    outer_label: Option<Label>,
    shape: Option<Arc<str>>,
    classes: Option<Arc<str>>,
    stroke: Option<Stroke>,
    pub is_record: Option<bool>,
    pub id: Option<Arc<str>>,
    pub key: Option<Arc<str>>,
    pub mark: Option<Mark>,
    /// The exact name or label, where DOT cannot spell it.
    pub exact: Option<Arc<str>>,
    pub sideways: Option<bool>,
}

impl Attributes {
    pub fn set(&mut self, name: &str, value: &Token<'_>) {
        let text = &*value.text;
        match name {
            "label" => self.label = Some(Label::new(value)),
            "xlabel" => self.outer_label = Some(Label::new(value)),
            "shape" => {
                self.shape = Some(shape::common_name(text).into());
                self.is_record = Some(matches!(text, "record" | "Mrecord"));
            }
            "class" => self.classes = Some(text.into()),
            "style" => {
                let mut strokes = text.split([',', ' ']).filter_map(Stroke::named);
                self.stroke = Some(strokes.next().unwrap_or_default());
            }
            "id" => self.id = Some(text.into()),
            "key" => self.key = Some(text.into()),
            "rankdir" => self.sideways = Some(matches!(text, "LR" | "RL")),
            "hrg" if text == "edge" => self.mark = Some(Mark::Edge),
            "hrg" if text == "line" => self.mark = Some(Mark::Line),
            "hrg_name" => self.exact = Some(percent_decode_str(text).decode_utf8_lossy().into()),
            _ => {}
        }
    }

    /// These attributes, and `defaults` for those that are not set. A `key` is never a default.
    pub fn or(&self, defaults: &Self) -> Self {
        fn or<T: Clone>(own: &Option<T>, default: &Option<T>) -> Option<T> {
            own.as_ref().or(default.as_ref()).cloned()
        }
        Self {
            label: or(&self.label, &defaults.label),
            outer_label: or(&self.outer_label, &defaults.outer_label),
            shape: or(&self.shape, &defaults.shape),
            classes: or(&self.classes, &defaults.classes),
            stroke: self.stroke.or(defaults.stroke),
            is_record: self.is_record.or(defaults.is_record),
            id: or(&self.id, &defaults.id),
            key: self.key.clone(),
            mark: self.mark.or(defaults.mark),
            exact: or(&self.exact, &defaults.exact),
            sideways: self.sideways.or(defaults.sideways),
        }
    }

    /// The label of an arrow, for which one beside it will do.
    pub fn arrow_label(&self) -> Option<&Label> {
        self.label.as_ref().or(self.outer_label.as_ref())
    }

    /// Gives an element all that is set, except for its text.
    pub fn dress(&self, element: &mut Element) {
        self.shape.iter().for_each(|shape| element.shape = shape.clone());
        self.classes.iter().for_each(|classes| element.classes = classes.clone());
        element.stroke = self.stroke.unwrap_or(element.stroke);
    }
}

/// What the escapes in a label stand for.
#[derive(Default)]
pub(super) struct Names<'a> {
    pub graph: &'a str,
    pub node: &'a str,
    pub tail: &'a str,
    pub head: &'a str,
}

impl Label {
    fn new(value: &Token<'_>) -> Self {
        match value.kind {
            Kind::Html => Self::Plain(from_html(&value.text.replace('\n', " ")).into()),
            _ if value.text.contains(['\\', '<', '{']) => Self::Template((*value.text).into()),
            _ => Self::Plain(tidy(&unescape(&value.text, '&', entity)).into()),
        }
    }

    /// At least the bytes that [`Self::text`] allocates.
    pub fn cost(&self, names: &Names<'_>) -> usize {
        let Self::Template(template) = self else { return 0 };
        let all = names.graph.len() + names.node.len() + names.tail.len() + names.head.len();
        let escapes = template.split('\\').filter(|s| s.starts_with(['G', 'N', 'T', 'H', 'E']));
        escapes.count().saturating_mul(all).saturating_add(template.len())
    }

    pub fn text(&self, names: &Names<'_>, is_record: bool) -> Arc<str> {
        let mut rest = match self {
            Self::Plain(text) => return text.clone(),
            Self::Template(template) => template.chars(),
        };
        let mut text = String::new();
        while let Some(next) = rest.next() {
            match next {
                '\\' => match rest.next() {
                    Some('n' | 'l' | 'r') => text.push('\n'),
                    Some('G') => text.push_str(names.graph),
                    Some('N') => text.push_str(names.node),
                    Some('T') => text.push_str(names.tail),
                    Some('H') => text.push_str(names.head),
                    Some('E') => text.extend([names.tail, "->", names.head]),
                    other => text.extend(other),
                },
                '<' if is_record => _ = rest.find(|&c| c == '>'),
                '{' | '}' if is_record => {}
                _ => text.push(next),
            }
        }
        tidy(&unescape(&text, '&', entity)).into()
    }
}
