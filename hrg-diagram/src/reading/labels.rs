//! Which terminal a box or an arrow stands for.

use std::borrow::Cow;
use std::collections::BTreeMap;

use hashbrown::HashMap;
use hrg_core::{Diagnostic, Grammar, Labels, Marking};

use crate::text::{brief, tidy};
use crate::{Element, Role, Stroke, shape};

/// A grammar's `labels:` field, ready for look-ups.
pub(super) struct Labeller<'a> {
    classes: HashMap<String, &'a str>,
    /// Each key, with the value that it must have unless any will do.
    data: Vec<(String, Option<String>, &'a str)>,
    boxes: HashMap<String, &'a str>,
    shapes: HashMap<String, &'a str>,
    texts: HashMap<String, &'a str>,
    strokes: Vec<(Stroke, &'a str)>,
    /// For each arity, the grammar's terminal if it has only one.
    only: HashMap<usize, Option<&'a str>>,
    pub start: Option<&'a str>,
    pub arrow: Option<&'a str>,
    pub inside: Option<&'a str>,
    /// Their names are spelled as they are looked up.
    pub markings: [(Marking, Role); 2],
    /// Whether the starts are guessed even if the author has shown one.
    pub guesses_starts: bool,
    pub warnings: Vec<Diagnostic>,
}

pub(super) fn folded(key: &str) -> Cow<'_, str> {
    match key.bytes().all(|byte| byte.is_ascii_graphic() && !byte.is_ascii_uppercase()) {
        true => key.into(),
        false => tidy(key).replace('\n', " ").to_lowercase().into(),
    }
}

pub(super) fn spelled(marking: &Marking) -> Marking {
    let mut marking = marking.clone();
    marking.shapes.iter_mut().for_each(|name| *name = shape::common_name(name));
    for name in marking.texts.iter_mut().chain(&mut marking.classes).chain(&mut marking.words) {
        *name = folded(name).into_owned();
    }
    marking
}

impl<'a> Labeller<'a> {
    pub fn new(labels: &'a Labels, grammar: Option<&'a Grammar>) -> Self {
        let keyed = |map: &'a BTreeMap<String, String>, key: fn(&str) -> String| {
            map.iter().map(|(name, label)| (key(name), &**label)).collect()
        };
        let test = |(test, label): (&String, &'a String)| match test.split_once('=') {
            Some((key, value)) => (folded(key).into(), Some(folded(value).into()), &**label),
            None => (folded(test).into(), None, &**label),
        };
        let mut data: Vec<_> = labels.data.iter().map(test).collect();
        data.sort_by_key(|(_, value, _)| value.is_none());
        let mut this = Self {
            data,
            boxes: keyed(&labels.boxes, |name| folded(name).into()),
            inside: Some(&*labels.inside).filter(|inside| !inside.is_empty()),
            classes: keyed(&labels.classes, |name| folded(name).into()),
            shapes: keyed(&labels.shapes, shape::common_name),
            texts: keyed(&labels.texts, |name| folded(name).into()),
            strokes: Vec::new(),
            only: HashMap::new(),
            start: Some(&*labels.start).filter(|start| !start.is_empty()),
            arrow: Some(&*labels.arrow).filter(|arrow| !arrow.is_empty()),
            markings: [(spelled(&labels.starts), Role::Start), (spelled(&labels.ends), Role::End)],
            guesses_starts: false,
            warnings: Vec::new(),
        };
        for (name, label) in &labels.styles {
            match Stroke::named(&folded(name)) {
                Some(stroke) => this.strokes.push((stroke, label)),
                None => this.warnings.push(
                    Diagnostic::new(format!("the grammar's style `{}` is unknown", brief(name)))
                        .help("the styles are solid, dashed, dotted, bold and invisible"),
                ),
            }
        }
        let Some(grammar) = grammar else { return this };
        let terminals = grammar.terminals().map(|symbol| &grammar[symbol]);
        for terminal in terminals.filter(|terminal| Some(terminal.name()) != this.inside) {
            let entry = this.only.entry(terminal.arity());
            entry.and_modify(|only| *only = None).or_insert(Some(terminal.name()));
        }
        // A grammar that has replaced the rule with this terminal holds diagrams to its guesses.
        for (marking, _) in &mut this.markings {
            if !grammar.symbol(&marking.guessed).is_some_and(|it| grammar.is_terminal(it)) {
                marking.guessed.clear();
            }
        }
        let maps = [
            &labels.classes,
            &labels.data,
            &labels.boxes,
            &labels.shapes,
            &labels.texts,
            &labels.styles,
        ];
        let single = [&labels.start, &labels.arrow, &labels.starts.label, &labels.ends.label];
        let single = single.into_iter().chain([&labels.inside]).filter(|label| !label.is_empty());
        for label in maps.into_iter().flat_map(BTreeMap::values).chain(single) {
            if !grammar.symbol(label).is_some_and(|symbol| grammar.is_terminal(symbol)) {
                let message = format!("the grammar's `labels` name `{}`", brief(label));
                this.warnings.push(Diagnostic::new(message + ", which is none of its terminals"));
            }
        }
        this
    }

    fn by_class(&self, element: &Element) -> Option<&'a str> {
        (!self.classes.is_empty() && !element.classes.is_empty()).then_some(())?;
        element.classes().find_map(|class| self.classes.get(&*folded(class)).copied())
    }

    fn by_datum(&self, element: &Element) -> Option<&'a str> {
        let passes = |(key, value, _): &&(String, Option<String>, &str)| {
            let mut values = element.data().filter(|(own, _)| folded(own) == *key);
            values.any(|(_, own)| value.as_ref().is_none_or(|value| folded(own) == *value))
        };
        self.data.iter().find(passes).map(|&(.., label)| label)
    }

    pub fn of_box(&self, element: &Element) -> Option<&'a str> {
        (self.by_class(element).or_else(|| self.by_datum(element)))
            .or_else(|| by_text(&self.boxes, element))
            .or_else(|| self.shapes.get(element.shape()).copied())
    }

    pub fn of_arrow(&self, element: &Element) -> Option<&'a str> {
        if element.classes.is_empty() && self.texts.is_empty() && self.strokes.is_empty() {
            return self.by_datum(element).or(self.arrow);
        }
        let by_stroke = |stroke| Some(self.strokes.iter().find(|known| known.0 == stroke)?.1);
        // Mermaid has only dots and draw.io mostly dashes, so each stands in for the other.
        let alike = match element.stroke {
            Stroke::Dashed => Stroke::Dotted,
            Stroke::Dotted => Stroke::Dashed,
            stroke => stroke,
        };
        (self.by_class(element).or_else(|| self.by_datum(element)))
            .or_else(|| by_text(&self.texts, element))
            .or_else(|| by_stroke(element.stroke).or_else(|| by_stroke(alike)))
            .or(self.arrow)
    }

    /// Whether the grammar has a label for invisible arrows.
    pub fn sees_invisible(&self) -> bool {
        self.strokes.iter().any(|known| known.0 == Stroke::Invisible)
    }

    pub fn only_terminal(&self, arity: usize) -> Option<&'a str> {
        *self.only.get(&arity)?
    }
}

fn by_text<'a>(texts: &HashMap<String, &'a str>, element: &Element) -> Option<&'a str> {
    (!texts.is_empty()).then(|| texts.get(&*folded(element.text())).copied())?
}

/// The work of finding an element's label, which one long DOT default can make large.
pub(super) fn work(element: &Element) -> usize {
    1 + (element.text.len() + element.classes.len() + element.shape.len()) / 16 + element.data.len()
}
