//! Which boxes lie in which subgraph, cluster, container or lane.

use std::ops::Range;

use crate::{ArrowId, BoxId, Element};

hrg_core::id! {
    /// A group of a diagram.
    pub(crate) GroupId(u32)
}

#[derive(Clone, Debug)]
pub(crate) struct Group {
    /// What the file says of it. If it has a frame, only the id counts.
    pub element: Element,
    pub parent: Option<GroupId>,
    /// The box that stands for it at the end of an arrow, if the format has one.
    pub frame: Option<BoxId>,
}

/// A forest of groups, with the boxes in them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Nesting {
    pub groups: Vec<Group>,
    /// The group directly around each box. It may be shorter than the list of boxes.
    homes: Vec<Option<GroupId>>,
    /// The arrows that are written to a box and drawn to a group, by DOT's `ltail` and `lhead`.
    pub clipped: Vec<(ArrowId, [Option<GroupId>; 2])>,
}

impl Nesting {
    pub fn add(
        &mut self,
        element: Element,
        parent: Option<GroupId>,
        frame: Option<BoxId>,
    ) -> GroupId {
        self.groups.push(Group { element, parent, frame });
        GroupId::new(self.groups.len() - 1)
    }

    pub fn home(&self, id: BoxId) -> Option<GroupId> {
        *self.homes.get(id.index())?
    }

    pub fn put(&mut self, id: BoxId, home: Option<GroupId>) {
        if home.is_some() && self.homes.len() <= id.index() {
            self.homes.resize(id.index() + 1, None);
        }
        self.homes.get_mut(id.index()).into_iter().for_each(|known| *known = home);
    }

    /// A group, and those around it from the inside out.
    pub fn outwards(&self, from: Option<GroupId>) -> impl Iterator<Item = GroupId> {
        std::iter::successors(from, |id| self.groups[id.index()].parent)
    }

    /// The groups in preorder, and for each the places in that order of it and the groups in it.
    pub fn preorder(&self) -> (Vec<GroupId>, Vec<Range<usize>>) {
        let (mut children, mut pending) = (vec![Vec::new(); self.groups.len()], Vec::new());
        for (group, id) in self.groups.iter().zip(GroupId::first(self.groups.len())) {
            group.parent.map_or(&mut pending, |parent| &mut children[parent.index()]).push(id);
        }
        let (mut order, mut places) = (Vec::new(), vec![0..0; self.groups.len()]);
        while let Some(id) = pending.pop() {
            places[id.index()] = order.len()..order.len() + 1;
            order.push(id);
            pending.append(&mut children[id.index()]);
        }
        for id in order.iter().rev() {
            if let Some(parent) = self.groups[id.index()].parent {
                let end = places[id.index()].end.max(places[parent.index()].end);
                places[parent.index()].end = end;
            }
        }
        (order, places)
    }
}
