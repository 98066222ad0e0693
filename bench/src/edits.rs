//! How long a live graph takes to answer an edit.

use std::time::{Duration, Instant};

use fastrand::Rng;
use hrg::{DiagramBuilder, DiagramEdit, EdgeId, Graph, GraphEdit, Input, Options, Parser, Problem};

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
    time(parser, graph.clone(), &graph.edges().collect::<Vec<_>>(), |edge, is_put_back| {
        let text = graph.show_edge(edge).to_string();
        let (remove, add) = if is_put_back { ("", &*text) } else { (&*text, "") };
        live.apply(GraphEdit::from_text(remove, add, &limits)?)?;
        Ok(live.glance()?.engine() == "incremental")
    })
}

/// The same with the arrows of the diagram that has a box for each node, and its marks as classes.
pub fn measure_drawn(parser: &Parser, graph: Graph) -> Result<Times, Problem> {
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
    let ends = |edge| [0, 1].map(|end| graph.node_name(graph.attached(edge)[end]));
    for &edge in &arrows {
        let [from, to] = ends(edge);
        diagram.add_arrow(&from, &to).id(&format!("{edge:?}"));
    }
    let mut live = parser.live_diagram(diagram, Options::default())?;
    live.verdict();
    time(parser, graph.clone(), &arrows, |edge, is_put_back| {
        let (mut edit, id, [from, to]) = (DiagramEdit::new(), format!("{edge:?}"), ends(edge));
        match is_put_back {
            true => _ = edit.put_arrow(&id, &from, &to),
            false => _ = edit.remove_arrow(&id),
        }
        live.apply(edit)?;
        Ok(live.glance()?.engine() == "incremental")
    })
}

/// `edit` removes an edge or puts it back, and tells whether the answer took no parse.
fn time(
    parser: &Parser,
    graph: Graph,
    edges: &[EdgeId],
    mut edit: impl FnMut(EdgeId, bool) -> Result<bool, Problem>,
) -> Result<Times, Problem> {
    let (input, mut session) = (Input::from(graph), parser.session(Options::default())?);
    let mut parse = || {
        let start = Instant::now();
        session.parse(&input).map(|_| start.elapsed().as_secs_f64())
    };
    let fresh = parse()?.min(parse()?);
    let (mut rng, mut times, mut quick, began) = (Rng::with_seed(1), Vec::new(), 0, Instant::now());
    while times.len() < EDITS && began.elapsed() < PATIENCE {
        let edge = edges[rng.usize(..edges.len())];
        for is_put_back in [false, true] {
            let start = Instant::now();
            quick += usize::from(edit(edge, is_put_back)?);
            times.push(start.elapsed().as_secs_f64());
        }
    }
    times.sort_by(f64::total_cmp);
    let [median, slow] = [50, 99].map(|percent| times[times.len() * percent / 100]);
    Ok(Times { fresh, median, slow, incremental: quick as f64 / times.len() as f64 })
}
