//! The groups of a diagram as regions, where its grammar sees which box is inside which.

use hashbrown::{HashMap, HashSet};

use super::label::{Font, Label};
use super::scene::{Region, Scene};
use crate::layout::{PAGE, RegionId};
use crate::{BoxId, Diagram};

/// Deeper regions would be mostly margin.
pub(super) const MOST_DEPTH: usize = 12;

/// The region of each group that holds a box of the picture.
#[derive(Default)]
pub(super) struct Groups {
    /// By the box that stands for the group. A group that is too deep has the region around it.
    regions: HashMap<BoxId, (RegionId, usize)>,
    /// The groups that are nothing but their region, since no arrow needs a figure to end at.
    plain: HashSet<BoxId>,
}

impl Groups {
    pub fn new(diagram: &Diagram, boxes: impl Iterator<Item = BoxId>, scene: &mut Scene) -> Self {
        let (mut this, is_touched) = (Self::default(), diagram.touched_boxes());
        for id in boxes {
            let around = std::iter::successors(diagram.parent(id), |&id| diagram.parent(id));
            let new: Vec<_> = around.take_while(|it| !this.regions.contains_key(it)).collect();
            for frame in new.into_iter().rev() {
                let outer = diagram.parent(frame).map(|it| this.regions[&it]);
                let (mut region, depth) = outer.unwrap_or((PAGE, 0));
                if depth < MOST_DEPTH {
                    let (name, is_plain) = (diagram[frame].name(), !is_touched[frame.index()]);
                    let label = Label::wrapped(&name, Font::Heading, 32, 1);
                    scene.regions.push(Region {
                        parent: region,
                        label,
                        colour: depth,
                        tip: name,
                        mark: None,
                    });
                    region = RegionId::new(scene.regions.len() - 1);
                    this.plain.extend(is_plain.then_some(frame));
                }
                this.regions.insert(frame, (region, depth + 1));
            }
        }
        this
    }

    /// The region that is all that shows of a box.
    pub fn in_place_of(&self, id: BoxId) -> Option<RegionId> {
        self.plain.contains(&id).then(|| self.regions[&id].0)
    }

    /// Where the figure of a box goes. That of a group is its heading, and lies in it.
    pub fn region_for(&self, id: BoxId, diagram: &Diagram) -> Option<RegionId> {
        let own = self.regions.get(&id).or_else(|| self.regions.get(&diagram.parent(id)?));
        own.map(|&(region, _)| region)
    }

    pub fn is_heading(&self, id: BoxId) -> bool {
        self.regions.contains_key(&id)
    }
}
