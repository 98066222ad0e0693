use fastrand::Rng;

use super::simplex::{Constraint, Simplex};
use super::*;

fn random_plan(rng: &mut Rng) -> Plan {
    let (regions, figures) = (rng.usize(1..7), rng.usize(7..20));
    let size = |rng: &mut Rng| [rng.u8(20..120).into(), rng.u8(20..60).into()];
    let region =
        |at: usize| Region { parent: RegionId::new(rng.usize(..at.max(1))), label: [60.0, 14.0] };
    let regions: Vec<_> = (0..regions).map(region).collect();
    let figure = |at: usize| {
        let region =
            RegionId::new(if at < regions.len() { at } else { rng.usize(..regions.len()) });
        Figure { size: size(rng), contour: Contour::Flat, region }
    };
    let figures: Vec<_> = (0..figures).map(figure).collect();
    let links = (0..rng.usize(..30)).map(|_| Link {
        ends: [(); 2].map(|()| VertexId::new(rng.usize(..figures.len()))),
        label: (rng.u8(..8) == 0).then(|| size(rng)),
        region: (rng.u8(..4) == 0).then(|| RegionId::new(rng.usize(..regions.len()))),
    });
    Plan { links: links.collect(), figures, regions, sideways: rng.bool() }
}

fn overlap(a: &Bounds, b: &Bounds) -> bool {
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
}

#[test]
fn regions_hold_exactly_their_figures_and_links_run_through_none() {
    for seed in 0..300 {
        let plan = random_plan(&mut Rng::with_seed(seed));
        let layout = random_plan(&mut Rng::with_seed(seed)).lay_out().unwrap();
        for (figure, bounds) in plan.figures.iter().zip(&layout.figures) {
            assert_eq!(layout.figures.iter().filter(|other| overlap(bounds, other)).count(), 1);
            for id in RegionId::first(plan.regions.len()) {
                let is_inside = plan.around(figure.region).any(|region| region == id);
                assert_eq!(layout.regions[id].contains(bounds), is_inside, "seed {seed}");
                assert_eq!(overlap(&layout.regions[id], bounds), is_inside, "seed {seed}");
            }
        }
        for (link, route) in plan.links.iter().zip(&layout.routes) {
            let [tail, head] = link.ends.map(|end| layout.figures[end]);
            assert!(tail.distance(route.points[0]).abs() < 0.01, "seed {seed}");
            assert!(head.distance(*route.points.last().unwrap()).abs() < 0.01, "seed {seed}");
            for &point in &route.points {
                assert!(layout.figures.iter().all(|f| f.distance(point) > -0.01), "seed {seed}");
            }
        }
    }
}

#[test]
fn the_simplex_finds_the_cheapest_values() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..100 {
        let constraint = |_| {
            let head = rng.usize(1..4);
            Constraint {
                tail: rng.usize(..head),
                head,
                length: rng.i64(0..3),
                weight: rng.i64(0..5),
            }
        };
        let constraints: Vec<_> = (0..5).map(constraint).collect();
        let cost = |values: &[i64]| -> Option<i64> {
            let costs = constraints.iter().map(|c| {
                let length = values[c.head] - values[c.tail];
                (length >= c.length).then_some(length * c.weight)
            });
            costs.sum()
        };
        let all =
            (0..1 << 12).filter_map(|bits: i64| cost(&[0, 3, 6, 9].map(|at| (bits >> at) & 7)));
        assert_eq!(cost(&Simplex::solve(4, constraints.clone()).centred().values()), all.min());
    }
}
