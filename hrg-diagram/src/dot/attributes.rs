//! The attributes that matter to a reading, and the text that a label shows.

use std::sync::Arc;

use percent_encoding::percent_decode_str;

use super::lexer::{Kind, Token};
use super::shapes::Figure;
use crate::data::Data;
use crate::element::Heads;
use crate::markup::{entity, from_html, unescape};
use crate::text::tidy;
use crate::{Element, Stroke};

/// How [`to_dot`](crate::to_dot) marks what DOT has no words for, as the value of `hrg`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    /// A node that stands for a hyperedge, whose tentacles are the arrows that leave it.
    Edge,
    /// An arrow or a hyperedge that may be read in two ways.
    Line,
}

/// At which ends an edge has marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Dir {
    Forward,
    Back,
    Both,
    None,
}

/// The mark at an end of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tip {
    None,
    /// A dot, a diamond or a crow's foot.
    Blunt,
    Pointed,
}

impl Tip {
    fn named(name: &str) -> Self {
        let pointed = ["normal", "vee", "open", "empty"];
        match name {
            "none" => Self::None,
            _ if name.is_empty() || pointed.iter().any(|it| name.contains(it)) => Self::Pointed,
            _ => Self::Blunt,
        }
    }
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
    pub outer_label: Option<Label>,
    /// Those at the tail and at the head.
    end_labels: [Option<Label>; 2],
    pub figure: Figure,
    classes: Option<Arc<str>>,
    stroke: Option<Stroke>,
    pub is_colourless: Option<bool>,
    dir: Option<Dir>,
    /// The marks at the tail and at the head.
    tips: [Option<Tip>; 2],
    /// The clusters at whose outline an arrow begins and ends.
    pub clips: [Option<Arc<str>>; 2],
    pub is_compound: bool,
    pub is_cluster: bool,
    pub id: Option<Arc<str>>,
    pub key: Option<Arc<str>>,
    pub mark: Option<Mark>,
    /// The exact name or label, where DOT cannot spell it.
    pub exact: Option<Arc<str>>,
    pub sideways: Option<bool>,
    /// The ports at the tail and at the head.
    pub ports: [Option<Arc<str>>; 2],
    pub position: Option<[f64; 2]>,
    pub data: Data,
}

/// Whether an attribute only tells Graphviz how to draw a node, an edge or a cluster.
fn is_look(name: &str) -> bool {
    matches!(
        name,
        "area"
            | "arrowsize"
            | "bb"
            | "bgcolor"
            | "colorscheme"
            | "constraint"
            | "decorate"
            | "fillcolor"
            | "fixedsize"
            | "fontcolor"
            | "fontname"
            | "fontsize"
            | "gradientangle"
            | "group"
            | "head_lp"
            | "headclip"
            | "height"
            | "image"
            | "imagepos"
            | "imagescale"
            | "labelangle"
            | "labeldistance"
            | "labelfloat"
            | "labelfontcolor"
            | "labelfontname"
            | "labelfontsize"
            | "labeljust"
            | "labelloc"
            | "layer"
            | "len"
            | "lheight"
            | "lp"
            | "lwidth"
            | "margin"
            | "minlen"
            | "nojustify"
            | "ordering"
            | "pencolor"
            | "penwidth"
            | "pin"
            | "rects"
            | "regular"
            | "samehead"
            | "sametail"
            | "samplepoints"
            | "shapefile"
            | "showboxes"
            | "sortv"
            | "tail_lp"
            | "tailclip"
            | "vertices"
            | "width"
            | "xlp"
    ) || name.starts_with('_') && name.ends_with("draw_")
}

/// A point such as `27,90!`. In Graphviz the second number grows upwards.
fn position(text: &str) -> Option<[f64; 2]> {
    let mut numbers = text.trim_end_matches('!').split(',').map(|it| it.trim().parse::<f64>().ok());
    Some([numbers.next()??, -numbers.next()??])
}

impl Attributes {
    /// Tells whether the attribute is about looks or is understood here. Any other is a datum.
    pub fn set(&mut self, name: &str, value: &Token<'_>) -> bool {
        let text = &*value.text;
        match name {
            "label" => self.label = Some(Label::new(value)),
            "xlabel" => self.outer_label = Some(Label::new(value)),
            "taillabel" => self.end_labels[0] = Some(Label::new(value)),
            "headlabel" => self.end_labels[1] = Some(Label::new(value)),
            "color" => self.is_colourless = Some(matches!(text, "transparent" | "invis" | "none")),
            "dir" => {
                self.dir = match text {
                    "forward" => Some(Dir::Forward),
                    "back" => Some(Dir::Back),
                    "both" => Some(Dir::Both),
                    "none" => Some(Dir::None),
                    _ => None,
                }
            }
            "arrowtail" => self.tips[0] = Some(Tip::named(text)),
            "arrowhead" => self.tips[1] = Some(Tip::named(text)),
            "ltail" => self.clips[0] = Some(text.into()),
            "lhead" => self.clips[1] = Some(text.into()),
            "compound" => self.is_compound = is_true(text),
            "cluster" => self.is_cluster = is_true(text),
            "class" => self.classes = Some(text.into()),
            "style" => {
                let strokes = text.split([',', ' ']).filter_map(Stroke::named);
                let stroke = strokes.min_by_key(|&stroke| stroke != Stroke::Invisible);
                self.stroke = Some(stroke.unwrap_or_default());
            }
            "id" => self.id = Some(text.into()),
            "key" => self.key = Some(text.into()),
            "rankdir" => self.sideways = Some(matches!(text, "LR" | "RL")),
            "hrg" if text == "edge" => self.mark = Some(Mark::Edge),
            "hrg" if text == "line" => self.mark = Some(Mark::Line),
            "hrg_name" => self.exact = Some(percent_decode_str(text).decode_utf8_lossy().into()),
            "tailport" => self.ports[0] = text.split(':').next().map(Arc::from),
            "headport" => self.ports[1] = text.split(':').next().map(Arc::from),
            "pos" => self.position = position(text),
            _ => return self.figure.set(name, text) || is_look(name),
        }
        true
    }

    /// These attributes, and `defaults` for those that are not set. A `key` is never a default.
    pub fn or(&self, defaults: &Self) -> Self {
        fn or<T: Clone>(own: &Option<T>, default: &Option<T>) -> Option<T> {
            own.as_ref().or(default.as_ref()).cloned()
        }
        Self {
            label: or(&self.label, &defaults.label),
            outer_label: or(&self.outer_label, &defaults.outer_label),
            end_labels: [0, 1].map(|end| or(&self.end_labels[end], &defaults.end_labels[end])),
            figure: self.figure.or(&defaults.figure),
            classes: or(&self.classes, &defaults.classes),
            stroke: self.stroke.or(defaults.stroke),
            is_colourless: self.is_colourless.or(defaults.is_colourless),
            dir: self.dir.or(defaults.dir),
            tips: [0, 1].map(|end| self.tips[end].or(defaults.tips[end])),
            clips: [0, 1].map(|end| or(&self.clips[end], &defaults.clips[end])),
            is_compound: self.is_compound,
            is_cluster: self.is_cluster,
            id: or(&self.id, &defaults.id),
            key: self.key.clone(),
            mark: self.mark.or(defaults.mark),
            exact: or(&self.exact, &defaults.exact),
            sideways: self.sideways.or(defaults.sideways),
            ports: [or(&self.ports[0], &defaults.ports[0]), or(&self.ports[1], &defaults.ports[1])],
            position: self.position.or(defaults.position),
            data: self.data.or(&defaults.data),
        }
    }

    /// The marks that are drawn at the tail and at the head, if any attribute speaks of them.
    fn tips(&self, directed: bool) -> Option<[Tip; 2]> {
        let usual = if directed { Dir::Forward } else { Dir::None };
        let dir = self.dir.or(self.tips[1].map(|_| usual))?;
        let is_marked = [Dir::Back, Dir::Forward].map(|own| dir == own || dir == Dir::Both);
        let tip = |end: usize| self.tips[end].unwrap_or(Tip::Pointed);
        Some([0, 1].map(|end| if is_marked[end] { tip(end) } else { Tip::None }))
    }

    pub fn heads(&self, directed: bool) -> Option<Heads> {
        Some(match self.tips(directed)? {
            [Tip::None, Tip::None] => Heads::None,
            [Tip::Pointed, Tip::Pointed] => Heads::Two,
            _ => Heads::One,
        })
    }

    /// Whether an edge of a digraph is drawn with its only real head at its first node.
    pub fn points_back(&self) -> bool {
        matches!(self.tips(true), Some([Tip::Pointed, Tip::None | Tip::Blunt]))
    }

    /// The label of an arrow, or else the one beside it, or else those at its ends.
    pub fn arrow_labels(&self) -> impl Iterator<Item = &Label> {
        let main = [&self.label, &self.outer_label].into_iter().flatten().find(|it| !it.is_blank());
        let ends = self.end_labels.iter().flatten().filter(|label| !label.is_blank());
        main.into_iter().chain(ends.filter(move |_| main.is_none()))
    }

    /// Gives an element all that is set, except for its text and its shape.
    pub fn dress(&self, element: &mut Element) {
        self.classes.iter().for_each(|classes| element.classes = classes.clone());
        element.stroke = self.stroke.unwrap_or(element.stroke);
        if self.data.len() > 0 {
            element.data = self.data.or(&element.data);
        }
    }
}

fn is_true(value: &str) -> bool {
    matches!(&*value.to_lowercase(), "true" | "yes" | "1")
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

    pub fn is_blank(&self) -> bool {
        matches!(self, Self::Plain(text) if text.is_empty())
    }

    /// At least the bytes that [`Self::text`] allocates.
    pub fn cost(&self, names: &Names<'_>) -> usize {
        let Self::Template(template) = self else { return 0 };
        let all = names.graph.len() + names.node.len() + names.tail.len() + names.head.len();
        let escapes = template.split('\\').filter(|s| s.starts_with(['G', 'N', 'T', 'H', 'E']));
        escapes.count().saturating_mul(all).saturating_add(template.len())
    }

    /// The fields of a record that are no ports, if it has both kinds.
    pub fn without_ports(&self) -> Option<Self> {
        let Self::Template(template) = self else { return None };
        let mut is_escaped = false;
        let fields = template.split(|c| {
            let was_escaped = std::mem::replace(&mut is_escaped, false);
            is_escaped = c == '\\' && !was_escaped;
            !was_escaped && matches!(c, '|' | '{' | '}')
        });
        let fields = fields.map(str::trim).filter(|field| !field.is_empty());
        let (ports, others): (Vec<_>, Vec<_>) = fields.partition(|field| field.starts_with('<'));
        (!ports.is_empty() && !others.is_empty()).then(|| Self::Template(others.join(" ").into()))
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
