//! A diagram in the making, kept within the limits.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use hrg_core::{Budget, Diagnostic, Limit, Limits, Span};

use crate::bounds::Bounds;
use crate::element::PortNames;
use crate::{Arrow, ArrowId, BoxId, Diagram, Element, Finding};

/// More warnings than these would bury the verdict; the rest are counted.
const MOST_WARNINGS: usize = 100;

/// What every reader draws on.
pub(crate) struct Sheet {
    pub diagram: Diagram,
    /// Each box with the hash of its id, so that growing the table reads no id again.
    ids: HashTable<(u32, BoxId)>,
    hasher: DefaultHashBuilder,
    budget: Budget,
    held: usize,
    unsaid: usize,
    unreported: usize,
}

/// The table takes bits from both ends of a hash.
fn widened(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Sheet {
    pub fn new(limits: &Limits) -> Self {
        let (diagram, ids, hasher) = Default::default();
        Self {
            diagram,
            ids,
            hasher,
            budget: Budget::new(limits),
            held: 0,
            unsaid: 0,
            unreported: 0,
        }
    }

    pub fn find(&self, id: &str) -> Option<BoxId> {
        let hash = self.hasher.hash_one(id) as u32;
        let is_it = |&(known, at): &(u32, BoxId)| known == hash && self.diagram[at].id() == id;
        self.ids.find(widened(hash), is_it).map(|&(_, at)| at)
    }

    pub fn add_box(&mut self, element: Element) -> Result<BoxId, Diagnostic> {
        let hash = self.hasher.hash_one(element.id()) as u32;
        let id = self.add_unlisted_box(element)?;
        self.ids.insert_unique(widened(hash), (hash, id), |&(hash, _)| widened(hash));
        Ok(id)
    }

    /// Adds a box that [`Self::find`] does not find.
    pub fn add_unlisted_box(&mut self, element: Element) -> Result<BoxId, Diagnostic> {
        let id = BoxId::new(self.diagram.boxes.len());
        let own = element.id.len() + element.data.own_size();
        self.hold(2 * size_of::<Element>() + own, &element.span)?;
        let most = self.budget.limits().edges;
        if id.index() >= most.saturating_add(2 * self.diagram.arrows.len()).saturating_add(2) {
            return Err(Diagnostic::from(Limit::Edges(most)).at(element.span));
        }
        self.diagram.boxes.push(element);
        Ok(id)
    }

    /// Adds a box of a format that can say where it lies.
    pub fn add_shape(
        &mut self,
        element: Element,
        bounds: Option<Bounds>,
    ) -> Result<BoxId, Diagnostic> {
        let id = self.add_box(element)?;
        if bounds.is_some() || !self.diagram.bounds.is_empty() {
            self.diagram.bounds.resize(id.index(), None);
            self.diagram.bounds.push(bounds);
        }
        Ok(id)
    }

    pub fn add_arrow(
        &mut self,
        element: Element,
        ends: &[BoxId],
        directed: bool,
    ) -> Result<ArrowId, Diagnostic> {
        self.expect_arrows(1, &element.span)?;
        self.hold(size_of::<Arrow>() + element.data.own_size(), &element.span)?;
        self.diagram.arrows.push(Arrow::new(element, ends, directed));
        Ok(ArrowId::new(self.diagram.arrows.len() - 1))
    }

    /// Notes the ports that an arrow names at its tail and at its head. A hyperedge has neither.
    pub fn name_ports(&mut self, arrow: ArrowId, names: [&str; 2]) -> Result<(), Diagnostic> {
        if names != ["", ""] && self.diagram[arrow].ends.len() == 2 {
            let bytes = size_of::<Element>() + names[0].len() + names[1].len();
            self.hold(bytes, &self.diagram[arrow].element.span())?;
            self.diagram.arrows[arrow.index()].ports = PortNames::new(names);
        }
        Ok(())
    }

    /// Refuses this many more arrows before any time goes into them.
    pub fn expect_arrows(&self, count: usize, at: &Span) -> Result<(), Diagnostic> {
        let most = self.budget.limits().edges;
        let fits = if count > most.saturating_sub(self.diagram.arrows.len()) {
            Err(Limit::Edges(most))
        } else {
            self.budget.hold(self.held.saturating_add(count.saturating_mul(size_of::<Arrow>())))
        };
        fits.map_err(|limit| Diagnostic::from(limit).at(at.clone()))
    }

    /// Accounts for bytes that the reader keeps, or for work in proportion to them.
    pub fn hold(&mut self, bytes: usize, at: &Span) -> Result<(), Diagnostic> {
        self.held = self.held.saturating_add(bytes);
        (self.budget.hold(self.held).and_then(|()| self.budget.spend(1)))
            .map_err(|limit| Diagnostic::from(limit).at(at.clone()))
    }

    /// Accounts for data that a statement has merged. Most have none, and then cost nothing.
    pub fn hold_data(&mut self, bytes: usize, at: &Span) -> Result<(), Diagnostic> {
        if bytes == 0 { Ok(()) } else { self.hold(bytes, at) }
    }

    /// Accounts for units of work that keep nothing.
    pub fn spend(&mut self, work: usize) -> Result<(), Diagnostic> {
        Ok(self.budget.spend(work)?)
    }

    pub fn check_depth(&self, depth: usize, at: &Span) -> Result<(), Diagnostic> {
        let most = self.budget.limits().depth;
        if depth > most { Err(Diagnostic::from(Limit::Depth(most)).at(at.clone())) } else { Ok(()) }
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        if self.diagram.warnings.len() < MOST_WARNINGS {
            self.diagram.warnings.push(warning);
        } else {
            self.unsaid += 1;
        }
    }

    /// Past the usual number a finding is only counted, unless it is the first fault.
    pub fn report(&mut self, finding: Finding) {
        let findings = &mut self.diagram.findings;
        let is_first_fault = || finding.is_fault && !findings.iter().any(|it| it.is_fault);
        if findings.len() < MOST_WARNINGS || is_first_fault() {
            findings.push(finding);
        } else {
            self.unreported += 1;
        }
    }

    /// Reads the directives in the boxes' texts, for the editors that keep no comments.
    pub fn read_texts_as_comments(&mut self) {
        for element in self.diagram.boxes.iter().filter(|it| it.text.contains("hrg:")) {
            self.diagram.directives.read_placed(&element.text, |_| element.span());
        }
    }

    pub fn finish(mut self) -> Diagram {
        if self.unsaid > 0 {
            let rest = format!("and {} more warnings", self.unsaid);
            self.diagram.warnings.push(Diagnostic::new(rest));
        }
        if self.unreported > 0 {
            let rest = format!("left out {} more findings", self.unreported);
            self.diagram.notes.push(Diagnostic::new(rest));
        }
        self.diagram
    }
}
