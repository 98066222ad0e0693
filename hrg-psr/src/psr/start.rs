//! Finds the start nodes in the input, by the tentacles that they can and must have.

use hrg_core::NodeId;

use crate::generator::{Start, StartNodes};
use hrg_core::shapes::Input;
use hrg_core::shapes::{Profile, Tentacles};
use hrg_core::shapes::{Shapes, TentacleId};

const TOUCHED: u8 = 1;
const FORBIDDEN: u8 = 2;
/// The other bits of a mark stand for the first few tentacles that the node must have.
const MUST_BITS: std::ops::Range<u8> = 2..8;

/// How to recognise one start node.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    /// For each tentacle, the bits that it sets at its node.
    marks: Vec<u8>,
    required: u8,
    /// Whether a member has exactly one node that fits.
    pub is_unique: bool,
}

impl Pattern {
    /// For each start rule, the patterns of its start nodes.
    pub fn of_starts(
        starts: &[Start],
        known: &StartNodes,
        tentacles: &Tentacles,
        shapes: &Shapes,
    ) -> Vec<Vec<Self>> {
        let pattern = |rule, node| {
            Self::new(tentacles.profile(rule, node), known.is_unique(rule, node), shapes)
        };
        starts
            .iter()
            .map(|start| start.nodes.iter().map(|&node| pattern(start.rule, node)).collect())
            .collect()
    }

    /// With no profile, any node fits.
    fn new(profile: Option<&Profile>, is_unique: bool, shapes: &Shapes) -> Self {
        let mark =
            |tentacle| if profile.is_none_or(|p| p.can(tentacle)) { TOUCHED } else { FORBIDDEN };
        let must: Vec<TentacleId> = profile.into_iter().flat_map(Profile::must).collect();
        let mut marks: Vec<u8> = TentacleId::first(shapes.tentacle_count()).map(mark).collect();
        let mut required = if profile.is_none_or(|p| p.can_be_isolated) { 0 } else { TOUCHED };
        for (tentacle, bit) in must.iter().zip(MUST_BITS) {
            marks[tentacle.index()] |= 1 << bit;
            required |= 1 << bit;
        }
        Self { marks, required, is_unique: is_unique && must.len() <= MUST_BITS.len() }
    }

    pub fn candidates(&self, input: &Input<'_>) -> Vec<NodeId> {
        let (is_directed, marks) =
            (input.is_directed(), &mut vec![0; input.graph.node_count()][..]);
        input.for_each_tentacle(
            |tentacle| self.marks[tentacle.index()],
            #[inline(always)]
            |edge, mark, [node, _]| {
                // An undirected edge forbids nothing, since it may be meant the other way.
                let is_certain = is_directed || input.graph.other_way(edge).is_none();
                marks[node.index()] |= if is_certain { mark } else { mark & !FORBIDDEN };
            },
        );
        let (mask, required) = (self.required | FORBIDDEN, self.required);
        marks.iter_mut().for_each(|mark| *mark = u8::from(*mark & mask == required));
        memchr::memchr_iter(1, marks).map(NodeId::new).collect()
    }
}
