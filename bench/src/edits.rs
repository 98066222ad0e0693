//! How long a live graph takes to answer an edit.

use std::time::{Duration, Instant};

use fastrand::Rng;
use hrg::{DiagramBuilder, DiagramEdit, Graph, GraphEdit, Input, NodeId, Options, Parser, Problem};

/// So many edits are timed, unless that takes longer than [`PATIENCE`].
const EDITS: usize = 2000;
const PATIENCE: Duration = Duration::from_secs(5);

/// In seconds.
#[derive(Debug)]
pub struct Times {
    /// A fresh parse of the graph, once it is read.
    pub fresh: f64,
    /// The median edit.
    pub median: f64,
    /// The 99th percentile.
    pub slow: f64,
    /// The share of the edits that took no parse.
    pub incremental: f64,
}

/// Removes random edges and puts them back. Each of the two is an edit, answered with its fault.
pub fn measure(parser: &Parser, graph: Graph) -> Result<Times, Problem> {
    let (mut live, limits) =
        (parser.live_graph(graph.clone(), Options::default())?, Default::default());
    live.verdict();
    time(parser, graph.clone(), &graph.edges().collect::<Vec<_>>(), |&edge, is_put_back| {
        let text = graph.show_edge(edge).to_string();
        let (remove, add) = if is_put_back { ("", &*text) } else { (&*text, "") };
        live.apply(GraphEdit::from_text(remove, add, &limits)?)?;
        Ok(live.glance()?.engine() == "incremental")
    })
}

/// What is done to a diagram, and then undone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gesture {
    /// An arrow is removed.
    Erase,
    /// An arrow is added between two nearby boxes at which paths part or meet.
    Draw,
}

/// Times edits of the arrows of the diagram that has a box for each node, and its marks as classes.
pub fn measure_drawn(parser: &Parser, graph: Graph, gesture: Gesture) -> Result<Times, Problem> {
    let (arrows, marks): (Vec<_>, Vec<_>) =
        graph.edges().partition(|&edge| graph.attached(edge).len() == 2);
    let (mut diagram, mut classes) = (DiagramBuilder::new(), vec![""; graph.node_count()]);
    for edge in marks {
        classes[graph.attached(edge)[0].index()] = graph.label_name(graph.label(edge));
    }
    for (node, class) in graph.nodes().zip(classes) {
        let shape = match class {
            "start" | "end" => "stadium",
            "decision" => "diamond",
            _ => "rectangle",
        };
        diagram.add_box(&graph.node_name(node)).text("A step").shape(shape).class(class);
    }
    let ends = arrows.iter().map(|&edge| [0, 1].map(|end| graph.attached(edge)[end]));
    let mut ends: Vec<_> = ends.collect();
    let names = |ends: [NodeId; 2]| ends.map(|end| graph.node_name(end));
    for (id, [from, to]) in ends.iter().copied().map(names).enumerate() {
        diagram.add_arrow(&from, &to).id(&id.to_string());
    }
    let mut live = parser.live_diagram(diagram, Options::default())?;
    live.verdict();
    let first = if gesture == Gesture::Draw { ends.len() } else { 0 };
    if gesture == Gesture::Draw {
        ends = shortcuts(&ends, graph.node_count());
    }
    let arrows: Vec<_> = (first..).map(|id| id.to_string()).zip(ends).collect();
    time(parser, graph.clone(), &arrows, |(id, ends), is_undone| {
        let (mut edit, [from, to]) = (DiagramEdit::new(), names(*ends));
        match is_undone == (gesture == Gesture::Erase) {
            true => _ = edit.put_arrow(id, &from, &to),
            false => _ = edit.remove_arrow(id),
        }
        live.apply(edit)?;
        Ok(live.glance()?.engine() == "incremental")
    })
}

/// The ends of short random walks, where both have three arrows or more.
fn shortcuts(arrows: &[[NodeId; 2]], nodes: usize) -> Vec<[NodeId; 2]> {
    let (mut near, mut rng) = (vec![Vec::new(); nodes], Rng::with_seed(1));
    for &[from, to] in arrows {
        near[from.index()].push(to);
        near[to.index()].push(from);
    }
    let walks = NodeId::first(nodes).map(|from| {
        let steps = 0..rng.usize(1..12);
        [from, steps.fold(from, |at, _| *rng.choice(&near[at.index()]).unwrap_or(&at))]
    });
    walks.filter(|ends| ends.iter().all(|end| near[end.index()].len() > 2)).collect()
}

/// `edit` makes an edit or undoes it, and tells whether the answer took no parse.
fn time<T>(
    parser: &Parser,
    graph: Graph,
    edits: &[T],
    mut edit: impl FnMut(&T, bool) -> Result<bool, Problem>,
) -> Result<Times, Problem> {
    let (input, mut session) = (Input::from(graph), parser.session(Options::default())?);
    let mut parse = || {
        let start = Instant::now();
        session.parse(&input).map(|_| start.elapsed().as_secs_f64())
    };
    let fresh = parse()?.min(parse()?);
    let (mut rng, mut times, mut quick, began) = (Rng::with_seed(1), Vec::new(), 0, Instant::now());
    while times.len() < EDITS && began.elapsed() < PATIENCE {
        let chosen = &edits[rng.usize(..edits.len())];
        for is_undone in [false, true] {
            let start = Instant::now();
            quick += usize::from(edit(chosen, is_undone)?);
            times.push(start.elapsed().as_secs_f64());
        }
    }
    times.sort_by(f64::total_cmp);
    let [median, slow] = [50, 99].map(|percent| times[times.len() * percent / 100]);
    Ok(Times { fresh, median, slow, incremental: quick as f64 / times.len() as f64 })
}
