//! An author who does what the help says gets a diagram that is accepted.

#![cfg(feature = "diagrams")]

use fastrand::Rng;
use hrg::{Parser, Verdict};
use itertools::Itertools;

struct Chart {
    /// Each box's text, which is also its id, and its brackets.
    boxes: Vec<(String, [&'static str; 2])>,
    arrows: Vec<[String; 2]>,
}

impl Chart {
    /// A tree with some arrows missing, and some more.
    fn random(rng: &mut Rng) -> Self {
        let shapes = [["[", "]"], ["[", "]"], ["[", "]"], ["{", "}"], ["([", "])"]];
        let mut names = ["Start", "a", "b", "c", "d", "Stop"].map(str::to_owned).to_vec();
        names.retain(|name| name == "a" || rng.u8(..4) > 0);
        let mut arrows = (1..names.len()).map(|at| [rng.usize(..at), at]).collect_vec();
        arrows.retain(|_| rng.u8(..6) > 0);
        arrows.extend((0..rng.u8(..6)).map(|_| [(); 2].map(|()| rng.usize(..names.len()))));
        Self {
            arrows: arrows.iter().unique().map(|ends| ends.map(|at| names[at].clone())).collect(),
            boxes: names.into_iter().map(|name| (name, shapes[rng.usize(..5)])).collect(),
        }
    }

    fn text(&self) -> String {
        let boxes = self.boxes.iter().map(|(id, [open, close])| format!("{id}{open}{id}{close}"));
        let arrows = self.arrows.iter().map(|[tail, head]| format!("{tail} --> {head}"));
        format!("flowchart TD\n{}", boxes.chain(arrows).join("\n"))
    }

    fn follow(&mut self, help: &str) {
        let named = help.split('"').skip(1).step_by(2).map(str::to_owned).collect_vec();
        let new = format!("new{}", self.arrows.len());
        match (help.split('"').next().unwrap(), &named[..]) {
            ("without arrow ", ends) => self.arrows.retain(|arrow| arrow != ends),
            ("with an arrow from ", [tail, head]) => self.arrows.push([tail.clone(), head.clone()]),
            ("with an arrow from ", [tail]) => self.arrows.push([tail.clone(), new]),
            _ => panic!("{help}"),
        }
    }
}

#[test]
fn a_mended_diagram_is_accepted() {
    let grammars = ["flow", "structured", "dags", "trees", "drawn-flowcharts"];
    for name in grammars {
        let (parser, mut rng, mut mended) = (Parser::shipped(name).unwrap(), Rng::with_seed(1), 0);
        for _ in 0..600 {
            let mut chart = Chart::random(&mut rng);
            let input = parser.read_text(&chart.text()).unwrap();
            let report = parser.parse(&input).unwrap();
            let helps =
                report.faults().iter().filter_map(|fault| fault.help.as_ref()).collect_vec();
            if helps.is_empty() {
                continue;
            }
            let before = chart.text();
            helps.into_iter().unique().for_each(|help| chart.follow(help));
            let after = parser.read_text(&chart.text()).unwrap();
            let verdict = parser.parse(&after).unwrap().verdict();
            assert_eq!(verdict, Verdict::Accepted, "{name}\n{before}\n{report}");
            mended += 1;
        }
        assert!(mended > 5, "{name}: {mended}");
    }
}
