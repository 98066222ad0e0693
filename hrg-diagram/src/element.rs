//! Boxes and arrows.

use std::sync::Arc;

use hrg_core::Span;
use smallvec::SmallVec;

use crate::data::Data;

hrg_core::id! {
    /// A box of a [`Diagram`](crate::Diagram), numbered in the order of the file.
    pub BoxId(u32)
}
hrg_core::id! {
    /// An arrow of a [`Diagram`](crate::Diagram), numbered in the order of the file.
    pub ArrowId(u32)
}

/// How a line is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stroke {
    /// A plain line.
    #[default]
    Solid,
    /// Dashes.
    Dashed,
    /// Dots.
    Dotted,
    /// A thick line.
    Bold,
    /// No line.
    Invisible,
}

impl Stroke {
    /// The stroke that DOT, GraphML or networkx calls so.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "solid" => Self::Solid,
            "dashed" | "dashed_dotted" => Self::Dashed,
            "dotted" => Self::Dotted,
            "bold" | "thick" => Self::Bold,
            "invis" | "invisible" => Self::Invisible,
            _ => return None,
        })
    }
}

/// How many heads an arrow is drawn with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Heads {
    None,
    One,
    Two,
}

/// What a file says of one box or arrow.
// The strings are shared, since one DOT default can apply to millions of elements.
#[derive(Clone, Debug, Default)]
pub struct Element {
    pub(crate) id: Arc<str>,
    pub(crate) text: Arc<str>,
    pub(crate) shape: Arc<str>,
    pub(crate) classes: Arc<str>,
    pub(crate) data: Data,
    pub(crate) stroke: Stroke,
    /// Those of an arrow, where its being directed or not does not tell.
    pub(crate) heads: Option<Heads>,
    pub(crate) span: Span,
}

impl Element {
    /// The file's own id for it. That of an arrow may be empty.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The text that it shows, without markup. Lines are separated by `\n`.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The shape of a box, by a name such as `diamond` that is the same in every format.
    pub fn shape(&self) -> &str {
        &self.shape
    }

    /// Its classes.
    pub fn classes(&self) -> impl Iterator<Item = &str> {
        self.classes.split([' ', ',']).filter(|class| !class.is_empty())
    }

    /// Its keys and values, such as `ohms=100`, in the order of the keys.
    pub fn data(&self) -> impl Iterator<Item = (&str, &str)> {
        self.data.iter()
    }

    /// The value for one key of its [data](Self::data).
    pub fn datum(&self, key: &str) -> Option<&str> {
        self.data.get(key)
    }

    /// How its line is drawn.
    pub fn stroke(&self) -> Stroke {
        self.stroke
    }

    /// Where the file defines it. In a compressed page this is the place of the page.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// Its text on one short line, or its id if it has no text.
    pub fn name(&self) -> String {
        crate::text::brief(if self.text.is_empty() { &self.id } else { &self.text })
    }

    /// Whether a reading may leave it out as a note. For the hrg crates only.
    #[doc(hidden)]
    pub fn has_note_shape(&self) -> bool {
        matches!(self.shape(), "note" | "comment" | "text")
    }

    /// Its place, unless it was built in memory.
    pub(crate) fn place_in_text(&self) -> Option<Span> {
        Some(self.span()).filter(|span| !span.is_empty())
    }

    pub(crate) fn set_data<K: AsRef<str>, V: AsRef<str>>(
        &mut self,
        entries: impl IntoIterator<Item = (K, V)>,
    ) {
        let shared = |(key, value): (K, V)| (Arc::from(key.as_ref()), Arc::from(value.as_ref()));
        self.data = entries.into_iter().map(shared).collect::<Data>().or(&self.data);
    }

    pub(crate) fn add_class(&mut self, class: &str) {
        if !class.is_empty() && !self.classes().any(|known| known == class) {
            self.classes = [&self.classes, class].join(" ").into();
        }
    }

    pub(crate) fn quoted(&self) -> String {
        format!("\"{}\"", self.name())
    }
}

/// An arrow, a line or a hyperedge.
#[derive(Clone, Debug)]
pub struct Arrow {
    pub(crate) element: Element,
    pub(crate) ends: SmallVec<[BoxId; 4]>,
    pub(crate) directed: bool,
    pub(crate) ports: PortNames,
}

/// The ports that an arrow names at its tail and at its head. Most name none.
#[derive(Clone, Debug, Default)]
pub(crate) struct PortNames(Option<Arc<[Arc<str>; 2]>>);

impl PortNames {
    /// An empty name is none.
    pub fn new(names: [&str; 2]) -> Self {
        Self((names != ["", ""]).then(|| Arc::new(names.map(|name| name.trim().into()))))
    }

    pub fn get(&self) -> [Option<&str>; 2] {
        [0, 1].map(|end| Some(&*self.0.as_ref()?[end]).filter(|name| !name.is_empty()))
    }
}

impl Arrow {
    pub(crate) fn new(element: Element, ends: &[BoxId], directed: bool) -> Self {
        Self { element, ends: ends.into(), directed, ports: PortNames::default() }
    }

    /// The ports that it names at its tail and at its head.
    pub fn ports(&self) -> [Option<&str>; 2] {
        self.ports.get()
    }

    /// Its id, text, style and place.
    pub fn element(&self) -> &Element {
        &self.element
    }

    /// Its tail and its head; for a hyperedge, any number of boxes.
    pub fn ends(&self) -> &[BoxId] {
        &self.ends
    }

    /// False for a line, which matches in either direction, and for Mermaid's `<-->` and its like,
    /// which a grammar sees as two arrows.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    pub(crate) fn heads_drawn(&self) -> Heads {
        self.element.heads.unwrap_or(if self.directed { Heads::One } else { Heads::None })
    }

    /// The boxes that it leads to, as written.
    pub(crate) fn heads(&self) -> &[BoxId] {
        self.ends.get(1..).unwrap_or_default()
    }
}

/// A box or an arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Drawable {
    /// A box.
    Box(BoxId),
    /// An arrow.
    Arrow(ArrowId),
}
