//! The layout that a file gives its processes, in BPMN's diagram interchange.

use hashbrown::HashMap;

use crate::bounds::Bounds;
use crate::diagram::{Course, Plan};
use crate::xml::local;
use crate::xml::{Tag, TagId};
use crate::{Diagram, Element};

/// Some tools write a text's place relative to its shape. One further off than this is not taken.
const REACH: f64 = 80.0;

/// For the id of an element, each plane that shows it and the shape or edge that does.
pub(super) struct Drawings(HashMap<String, Vec<(TagId, TagId)>>);

impl Drawings {
    pub fn new(root: Tag<'_>) -> Self {
        let mut drawings: HashMap<String, Vec<_>> = HashMap::new();
        for plane in root.all("BPMNDiagram").flat_map(|diagram| diagram.all("BPMNPlane")) {
            for drawing in plane.children() {
                let Some(element) = drawing.get("bpmnElement") else { continue };
                drawings.entry_ref(local(element)).or_default().push((plane.id(), drawing.id()));
            }
        }
        Self(drawings)
    }

    fn of(&self, id: &str) -> &[(TagId, TagId)] {
        self.0.get(local(id)).map_or(&[], |drawings| drawings)
    }

    /// Takes over the layout of the plane that first shows a box, if it shows them all.
    pub fn place(&self, diagram: &mut Diagram, any: Tag<'_>) -> Option<()> {
        let &(plane, _) = self.of(&diagram.boxes.first()?.id).first()?;
        let drawing = |element: &Element| {
            let mut drawings = self.of(&element.id).iter();
            drawings.find(|(known, _)| *known == plane).map(|&(_, drawing)| any.other(drawing))
        };
        let shape = |element| {
            let tag = drawing(element)?;
            bounds(tag).map(|bounds| (Some(bounds), caption(tag, bounds)))
        };
        let (bounds, captions) = diagram.boxes.iter().map(shape).collect::<Option<_>>()?;
        let routes = diagram.arrows.iter().map(|it| drawing(&it.element).map(course));
        let routes = routes.map(Option::unwrap_or_default).collect();
        (diagram.bounds, diagram.plan) = (bounds, Some(Box::new(Plan { captions, routes })));
        Some(())
    }
}

fn bounds(drawing: Tag<'_>) -> Option<Bounds> {
    let tag = drawing.child("Bounds")?;
    let size = tag.pair(["width", "height"]);
    size.iter().all(|&length| length > 0.0).then(|| Bounds::new(tag.pair(["x", "y"]), size))
}

fn caption(drawing: Tag<'_>, near: Bounds) -> Option<[f64; 2]> {
    let centre = bounds(drawing.child("BPMNLabel")?)?.centre();
    (near.distance(centre) <= REACH).then_some(centre)
}

fn course(edge: Tag<'_>) -> Course {
    let corners: Vec<_> = edge.all("waypoint").map(|point| point.pair(["x", "y"])).collect();
    let extent = corners.iter().map(|&corner| Bounds::new(corner, [0.0; 2])).reduce(Bounds::union);
    Course { caption: extent.and_then(|extent| caption(edge, extent)), corners }
}
