//! How long a live graph takes to answer an edit.

use std::time::{Duration, Instant};

use fastrand::Rng;
use hrg::{Graph, GraphEdit, Input, Options, Parser, Problem};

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
    let mut live = parser.live_graph(graph.clone(), Options::default())?;
    live.verdict();
    let input = Input::from(graph);
    let (graph, mut session) = (input.graph(), parser.session(Options::default())?);
    let mut parse = || {
        let start = Instant::now();
        session.parse(&input).map(|_| start.elapsed().as_secs_f64())
    };
    let fresh = parse()?.min(parse()?);
    let (mut rng, mut times, mut quick, began) = (Rng::with_seed(1), Vec::new(), 0, Instant::now());
    while times.len() < EDITS && began.elapsed() < PATIENCE {
        let edge = hrg::EdgeId::new(rng.usize(..graph.edge_count()));
        let text = graph.show_edge(edge).to_string();
        for (remove, add) in [(&*text, ""), ("", &*text)] {
            let start = Instant::now();
            live.apply(GraphEdit::from_text(remove, add, &session.options().limits)?)?;
            quick += usize::from(live.glance()?.engine() == "incremental");
            times.push(start.elapsed().as_secs_f64());
        }
    }
    times.sort_by(f64::total_cmp);
    let [median, slow] = [50, 99].map(|percent| times[times.len() * percent / 100]);
    Ok(Times { fresh, median, slow, incremental: quick as f64 / times.len() as f64 })
}
