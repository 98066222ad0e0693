//! Finds nodes whose tentacles fit no node of any rule.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use hrg_core::{Expected, Fault, Grammar, HANDFUL, NodeId, Place, Rejection, scramble};
use itertools::Itertools;

use hrg_core::Bits;
use hrg_core::shapes::Input;
use hrg_core::shapes::TentacleId;
use hrg_core::shapes::{Profile, Tentacles};

/// Past this many comparisons the remaining nodes are not looked at.
const MOST_WORK: usize = 20_000_000;

/// The most faults to look for, since each takes a pass over the graph.
const MOST_NODES: usize = 12;

/// How many tentacles of each kind a node has.
pub(crate) type Degrees = BTreeMap<TentacleId, usize>;

pub(super) fn degree_fault(input: &Input<'_>, tentacles: &Tentacles) -> Option<Rejection> {
    let most = MOST_WORK / (tentacles.profiles.len() * input.shapes.tentacle_count()).max(1);
    misfit(&classes(input, most), input, tentacles)
}

/// Tells the profiles of which a member has at most one node.
fn singleness(grammar: &Grammar) -> impl Fn(&Profile) -> bool {
    let start_recurs =
        grammar.rules().flat_map(|rule| grammar[rule].rhs()).any(|l| l.symbol == grammar.start());
    move |profile| !start_recurs && grammar[profile.rule].lhs().symbol == grammar.start()
}

/// If only the start rule can make a node with these degrees, the profiles that it can have.
pub(crate) fn start_roles(
    degrees: &Degrees,
    grammar: &Grammar,
    Tentacles { profiles, .. }: &Tentacles,
) -> Option<Vec<usize>> {
    let fitting = profiles.iter().positions(|profile| breaches(profile, degrees).next().is_none());
    let (fitting, is_single) = (fitting.collect_vec(), singleness(grammar));
    (!profiles.is_empty() && fitting.iter().all(|&at| is_single(&profiles[at]))).then_some(fitting)
}

/// The fault, if the start rule has too few nodes for those of `classes` that only it can make.
/// `input` need only have their edges.
pub(crate) fn misfit(
    classes: &[(Degrees, Vec<NodeId>)],
    input: &Input<'_>,
    tentacles: &Tentacles,
) -> Option<Rejection> {
    let (profiles, is_single) = (&tentacles.profiles, singleness(input.grammar));
    let mut singles: BTreeMap<Vec<usize>, Vec<&(Degrees, Vec<NodeId>)>> = BTreeMap::new();
    for class in classes {
        if let Some(roles) = start_roles(&class.0, input.grammar, tentacles) {
            singles.entry(roles).or_default().push(class);
        }
    }
    let (fitting, classes) = singles.iter().find(|(fitting, classes)| {
        classes.iter().map(|(_, nodes)| nodes.len()).sum::<usize>() > fitting.len()
    })?;
    let blame = |degrees, nodes| blame(input, profiles, fitting, &is_single, degrees, nodes);
    if !fitting.is_empty() {
        let nodes = classes.iter().flat_map(|(_, nodes)| nodes).copied().sorted().take(HANDFUL);
        return blame(&classes[0].0, nodes.collect());
    }
    let suspects = classes.iter().flat_map(|(degrees, nodes)| {
        let together = if degrees.is_empty() { HANDFUL } else { 1 };
        nodes.chunks(together).map(move |nodes| (nodes, degrees))
    });
    // One wrong edge upsets each of its nodes.
    let mut is_near: HashSet<NodeId> = HashSet::new();
    let mut faults = Vec::new();
    for (nodes, degrees) in suspects.sorted_by_key(|(nodes, _)| nodes[0]).take(MOST_NODES) {
        if !is_near.contains(&nodes[0]) {
            let fault = blame(degrees, nodes.to_vec())?;
            is_near.extend(fault.edges.iter().flat_map(|&edge| input.graph.attached(edge)));
            faults.push(fault);
        }
    }
    Rejection::of_all(faults)
}

/// Says what is wrong with some nodes. The profiles at `fitting` suit them, and are too few.
fn blame(
    input: &Input<'_>,
    profiles: &[Profile],
    fitting: &[usize],
    is_single: impl Fn(&Profile) -> bool,
    degrees: &Degrees,
    nodes: Vec<NodeId>,
) -> Option<Rejection> {
    let excused = fitting.len();
    // It is held against the nodes that it comes closest to, of those that a member has many of.
    let others = profiles
        .iter()
        .enumerate()
        .filter(|(at, _)| !fitting.contains(at))
        .map(|(_, profile)| profile);
    let distance = |profile: &&Profile| {
        let foreign = degrees.keys().filter(|&&tentacle| !profile.can(tentacle)).count();
        (breaches(profile, degrees).count(), foreign, is_single(profile))
    };
    let closest = others.min_set_by_key(distance);
    let Some(&first) = closest.first() else {
        return Some(Rejection::new(
            Fault::SeveralStarts { count: nodes.len() },
            Vec::new(),
            nodes,
        ));
    };
    let (tentacle, found, mut bound) =
        breaches(first, degrees).max_by_key(|(_, found, bound)| found > bound)?;
    let same = closest
        .iter()
        .flat_map(|profile| breaches(profile, degrees))
        .filter(|breach| breach.0 == tentacle);
    bound = same.map(|breach| breach.2).min_by_key(|other| other.abs_diff(found)).unwrap_or(bound);

    let (shape, position) = input.shapes.parts(tentacle);
    let mut edges = Vec::new();
    input.for_each_way(|way| {
        let is_blamed = match found > bound {
            true => {
                input.shapes[way.shape].symbol == shape.symbol
                    && nodes.contains(&way.nodes[position])
            }
            false => way.nodes.iter().any(|node| nodes.contains(node)),
        };
        if is_blamed && edges.len() < HANDFUL {
            edges.push(way.edge);
        }
    });
    let lacking = closest
        .iter()
        .flat_map(|profile| breaches(profile, degrees))
        .filter(|(_, found, bound)| found < bound);
    let expected = lacking.map(|breach| breach.0).unique().cartesian_product(&nodes).map(
        |(tentacle, &node)| {
            let (shape, position) = input.shapes.parts(tentacle);
            let place = |&first: &u8| {
                if first == shape.pattern[position] { Place::Node(node) } else { Place::Any }
            };
            Expected::new(shape.symbol, shape.pattern.iter().map(place).collect())
        },
    );
    let expected = expected.collect_vec();
    let fault = Fault::Degree { terminal: shape.symbol, position, found, bound, excused };
    Some(Rejection::new(fault, edges, nodes).expecting(expected))
}

/// Whether some rule's node can have these tentacles, for all that is known.
pub(crate) fn fits(degrees: &Degrees, tentacles: &Tentacles) -> bool {
    let profiles = &tentacles.profiles;
    profiles.is_empty()
        || profiles.iter().any(|profile| breaches(profile, degrees).next().is_none())
}

/// Whether some node has more tentacles than any rule's node can have.
pub(super) fn overflows(input: &Input<'_>, Tentacles { profiles, .. }: &Tentacles) -> bool {
    let classes =
        classes(input, MOST_WORK / (profiles.len() * input.shapes.tentacle_count()).max(1));
    let is_over =
        |profile, degrees| breaches(profile, degrees).any(|(_, found, bound)| found > bound);
    !profiles.is_empty()
        && classes
            .iter()
            .any(|(degrees, _)| profiles.iter().all(|profile| is_over(profile, degrees)))
}

/// The degrees of each node, unless it has an undirected edge.
pub(crate) fn all_degrees(input: &Input<'_>) -> Vec<Option<Degrees>> {
    let mut all = vec![Some(Degrees::new()); input.graph.node_count()];
    for way in input.ways() {
        for (position, node) in way.nodes.iter().enumerate() {
            match &mut all[node.index()] {
                Some(degrees) if input.graph.other_way(way.edge).is_none() => {
                    *degrees.entry(input.shapes.tentacle(way.shape, position)).or_default() += 1;
                }
                unknown => *unknown = None,
            }
        }
    }
    all
}

/// The tentacles of which a node has too many or too few, each with their number and the bound.
fn breaches<'a>(
    profile: &'a Profile,
    degrees: &'a Degrees,
) -> impl Iterator<Item = (TentacleId, usize, usize)> + 'a {
    TentacleId::first(profile.counts.len()).zip(&profile.counts).filter_map(|(tentacle, count)| {
        let found = degrees.get(&tentacle).copied().unwrap_or(0);
        let bound = if found < usize::from(count.least) { count.least } else { count.most };
        (!count.admits(found)).then_some((tentacle, found, usize::from(bound)))
    })
}

/// Up to `most` different degrees, each with the first nodes that have it. A node of an undirected
/// edge has none for certain.
fn classes(input: &Input<'_>, most: usize) -> Vec<(Degrees, Vec<NodeId>)> {
    let graph = input.graph;
    // A sum of hashes picks the samples. Their degrees are then counted, so a collision is harmless.
    const UNCERTAIN: u32 = u32::MAX;
    let mut sums = vec![0u32; graph.node_count()];
    input.for_each_tentacle(
        |tentacle| scramble(tentacle.index() as u64) as u32,
        |_, hash, [node, _]| sums[node.index()] = sums[node.index()].wrapping_add(hash),
    );
    for &(edge, _) in graph.undirected() {
        graph.ways(edge).flatten().for_each(|node| sums[node.index()] = UNCERTAIN);
    }
    let mut seen: HashMap<u32, usize> = HashMap::from([(UNCERTAIN, usize::MAX)]);
    let mut samples: Vec<(NodeId, Degrees)> = Vec::new();
    let mut is_sample = Bits::new(graph.node_count());
    for node in graph.nodes() {
        let count = seen.entry(sums[node.index()]).or_default();
        if *count < 2 * HANDFUL && samples.len() < most {
            *count += 1;
            is_sample.insert(node.index());
            samples.push((node, Degrees::new()));
        }
    }
    input.for_each_tentacle(
        |tentacle| tentacle,
        |_, tentacle, [node, _]| {
            if is_sample.contains(node.index()) {
                let at = samples.partition_point(|&(sample, _)| sample < node);
                *samples[at].1.entry(tentacle).or_default() += 1;
            }
        },
    );
    let classes = samples.into_iter().map(|(node, degrees)| (degrees, node)).into_group_map();
    classes.into_iter().sorted_by_key(|(_, nodes)| nodes[0]).collect()
}
