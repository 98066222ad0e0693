//! Orders each rank so that few links cross and every region stays in one piece.

use super::layers::Layers;
use super::{PAGE, Plan, RegionId, VertexId};

const SWEEPS: usize = 24;
const ABOVE: usize = 0;
const BELOW: usize = 1;

/// What stands in a rank.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Item {
    Vertex(VertexId),
    Left(RegionId),
    Right(RegionId),
}

impl Item {
    fn vertex(self) -> Option<VertexId> {
        if let Self::Vertex(id) = self { Some(id) } else { None }
    }
}

struct Order<'a> {
    plan: &'a Plan,
    layers: &'a Layers,
    rows: Vec<Vec<Item>>,
    /// Where each vertex is in its row.
    places: Vec<usize>,
}

/// The items of each rank, from left to right.
pub(super) fn rows(plan: &Plan, layers: &Layers) -> Vec<Vec<Item>> {
    let mut order = Order::depth_first(plan, layers);
    let mut best = (order.crossings(), order.rows.clone(), order.places.clone());
    if best.0 == 0 {
        return best.1;
    }
    let mut rng = fastrand::Rng::with_seed(1);
    for sweep in 0..SWEEPS {
        if best.0 == 0 {
            break;
        }
        // Shuffling decides ties anew, which gets the search out of a rut.
        order.sweep([BELOW, ABOVE][sweep % 2], |keyed| {
            rng.shuffle(if sweep < 2 { &mut [] } else { keyed })
        });
        let crossings = order.crossings();
        if crossings < best.0 {
            best = (crossings, order.rows.clone(), order.places.clone());
        }
    }
    // Where it costs no crossing, ties go back to the order of the file.
    for side in [ABOVE, BELOW] {
        (order.rows, order.places) = (best.1.clone(), best.2.clone());
        order.sweep(side, |keyed| keyed.sort_by_key(|entry| entry.1));
        if best.0 >= order.crossings() {
            best = (order.crossings(), order.rows.clone(), order.places.clone());
        }
    }
    best.1
}

impl<'a> Order<'a> {
    fn depth_first(plan: &'a Plan, layers: &'a Layers) -> Self {
        let mut keyed = vec![Vec::new(); layers.rank_count()];
        let mut is_seen = vec![false; layers.vertices.len()];
        let is_source = |&id: &VertexId| layers.vertices[id].neighbours[ABOVE].is_empty();
        let mut pending: Vec<_> = VertexId::first(is_seen.len()).filter(is_source).rev().collect();
        let mut clock = 0.0;
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_seen[id], true) {
                clock += 1.0;
                keyed[layers.vertices[id].rank].push((clock, id));
                pending.extend(layers.vertices[id].neighbours[BELOW].iter().rev());
            }
        }
        let rows = vec![Vec::new(); keyed.len()];
        let mut this = Self { plan, layers, rows, places: vec![0; is_seen.len()] };
        for (rank, keyed) in keyed.into_iter().enumerate() {
            this.arrange(rank, rank.saturating_sub(1), keyed);
        }
        this
    }

    /// Has every rank follow the one on this side of it. `ties` orders vertices with equal keys.
    fn sweep(&mut self, side: usize, mut ties: impl FnMut(&mut [(f64, VertexId)])) {
        let count = self.rows.len();
        for step in 1..count {
            self.follow(if side == ABOVE { step } else { count - 1 - step }, side, &mut ties);
        }
        (0..2 * count).for_each(|rank| self.swap_neighbours(rank % count));
    }

    /// Moves each vertex towards the mean place of its neighbours on one side.
    fn follow(&mut self, rank: usize, side: usize, ties: impl FnOnce(&mut [(f64, VertexId)])) {
        let mut key = 0.0;
        let mut keyed = Vec::new();
        for id in self.rows[rank].iter().filter_map(|item| item.vertex()) {
            let neighbours = &self.layers.vertices[id].neighbours[side];
            // One with no neighbours there stays beside the vertex before it.
            key = mean(neighbours.iter().map(|&other| self.places[other] as f64)).unwrap_or(key);
            keyed.push((key, id));
        }
        ties(&mut keyed);
        self.arrange(rank, if side == ABOVE { rank - 1 } else { rank + 1 }, keyed);
    }

    /// Sorts a rank by keys. Regions that reach into it from `fixed` keep their order.
    fn arrange(&mut self, rank: usize, fixed: usize, keyed: Vec<(f64, VertexId)>) {
        let mut contents = vec![Vec::new(); self.plan.regions.len()];
        for (key, id) in keyed {
            contents[self.layers.vertices[id].region].push((key, Item::Vertex(id)));
        }
        let mut before = vec![None; contents.len()];
        for (at, item) in self.rows[fixed].iter().enumerate() {
            if let Item::Left(region) = *item {
                before[region] = Some(at);
            }
        }
        let place_before = |item| if let Item::Left(region) = item { before[region] } else { None };
        for region in RegionId::first(contents.len()).rev() {
            if !self.layers.spans[region].contains(&rank) {
                continue;
            }
            let content = &mut contents[region];
            content.sort_by(|a, b| a.0.total_cmp(&b.0));
            let key = mean(content.iter().map(|entry| entry.0));
            let mut slots: Vec<_> =
                content.iter_mut().filter(|e| place_before(e.1).is_some()).collect();
            let mut lasting: Vec<_> = slots.iter().map(|entry| entry.1).collect();
            lasting.sort_by_key(|&item| place_before(item));
            slots.iter_mut().zip(lasting).for_each(|(slot, item)| slot.1 = item);
            if region != PAGE {
                let key = key.unwrap_or(before[region].unwrap_or_default() as f64);
                contents[self.plan.regions[region].parent].push((key, Item::Left(region)));
            }
        }
        let row = &mut self.rows[rank];
        row.clear();
        let mut pending = vec![Item::Left(PAGE)];
        while let Some(item) = pending.pop() {
            match item {
                Item::Vertex(id) => self.places[id] = row.len(),
                Item::Left(region) => {
                    pending.push(Item::Right(region));
                    pending.extend(contents[region].iter().rev().map(|entry| entry.1));
                }
                Item::Right(_) => {}
            }
            row.push(item);
        }
    }

    fn swap_neighbours(&mut self, rank: usize) {
        for at in 1..self.rows[rank].len() {
            if let [Item::Vertex(a), Item::Vertex(b)] = self.rows[rank][at - 1..=at]
                && self.crossings_of(b, a) < self.crossings_of(a, b)
            {
                self.rows[rank].swap(at - 1, at);
                self.places.swap(a.index(), b.index());
            }
        }
    }

    fn crossings_of(&self, left: VertexId, right: VertexId) -> usize {
        let places = |id: VertexId, side: usize| {
            self.layers.vertices[id].neighbours[side].iter().map(|&other| self.places[other])
        };
        let on =
            |side| places(left, side).map(move |a| places(right, side).filter(|&b| b < a).count());
        on(ABOVE).chain(on(BELOW)).sum()
    }

    fn crossings(&self) -> usize {
        let mut count = 0;
        for row in &self.rows {
            let mut earlier: Vec<usize> = Vec::new();
            for id in row.iter().filter_map(|item| item.vertex()) {
                let below = &self.layers.vertices[id].neighbours[BELOW];
                let mut places: Vec<_> = below.iter().map(|&other| self.places[other]).collect();
                places.sort_unstable();
                for place in places {
                    let at = earlier.partition_point(|&other| other <= place);
                    count += earlier.len() - at;
                    earlier.insert(at, place);
                }
            }
        }
        count
    }
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> Option<f64> {
    let count = values.len();
    (count > 0).then(|| values.sum::<f64>() / count as f64)
}
