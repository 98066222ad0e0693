//! From a diagram that was read back to one that can be edited.

use hashbrown::{HashMap, HashSet};

use crate::{BoxId, DiagramBuilder, Drawable, DrawnGraph, Role};

impl DrawnGraph {
    /// The boxes and arrows that its reading has kept, or `None` unless they are all that it has.
    /// An arrow with no id of its own gets its number, counted from 0.
    ///
    /// A builder cannot hold all that files can, so its graph may yet be another.
    pub fn to_builder(&self) -> Option<DiagramBuilder> {
        let source = self.source.as_ref().filter(|source| !source.diagram.verbatim)?;
        let diagram = &source.diagram;
        let mut is_kept = diagram.touched_boxes();
        let of_nodes = source.nodes.iter().chain(&source.edges).map(|&(part, _)| part);
        let frames = diagram.nesting.groups.iter().filter_map(|group| group.frame);
        for part in of_nodes.chain(frames.map(Drawable::Box)) {
            let Drawable::Box(id) = part else { continue };
            is_kept[id.index()] = true;
        }
        let parent = |id: BoxId| {
            let mut around = diagram.nesting.outwards(diagram.nesting.home(id));
            around.find_map(|group| diagram.nesting.groups[group.index()].frame)
        };
        let mut builder = DiagramBuilder::new();
        for id in diagram.boxes().filter(|id| is_kept[id.index()]) {
            let draft = builder.add_box("").like(&diagram[id]);
            parent(id).into_iter().for_each(|parent| _ = draft.parent(diagram[parent].id()));
            if let Some([x, y]) = diagram.position(id) {
                let mut around = std::iter::successors(parent(id), |&id| parent(id));
                let [left, top] = around.find_map(|it| diagram.position(it)).unwrap_or_default();
                draft.position(x - left, y - top);
            }
        }
        let edges: HashMap<_, _> = source.edges.iter().zip(self.graph.edges()).collect();
        let mut ids = HashSet::new();
        for (id, arrow) in diagram.counted_arrows() {
            let &[tail, head] = arrow.ends() else { return None };
            let draft = builder.add_arrow(diagram[tail].id(), diagram[head].id());
            // What the reading has taken for a compass point is no port.
            let nodes =
                edges.get(&(Drawable::Arrow(id), Role::Itself)).map(|&it| self.graph.attached(it));
            let port =
                |end: usize| self.port(*nodes?.get(end)?).filter(|_| arrow.ports()[end].is_some());
            let is_meant =
                |end: usize, name: &str| port(end).is_some_and(|it| it.eq_ignore_ascii_case(name));
            let [from, to] = [0, 1].map(|end| {
                let name =
                    arrow.ports()[end].filter(|it| !diagram.has_compass || is_meant(end, it));
                name.unwrap_or_default()
            });
            draft.like(&arrow.element).directed(arrow.directed).ports(from, to);
            let mut own = arrow.element.id().to_owned();
            while own.is_empty() || !ids.insert(own.clone()) {
                own = if own.is_empty() { id.index().to_string() } else { own + "'" };
            }
            draft.id(&own);
        }
        Some(builder)
    }
}
