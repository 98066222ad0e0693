//! What may go here, and groups that are edited.

use fastrand::Rng;
use hrg::{DiagramBuilder, DiagramEdit, LiveDiagram, Options, OwnEnd, Parser, Prospect, Verdict};

/// A box by its id, kind and parent; an arrow by its ends, each with its port.
type Parts = (Vec<[String; 3]>, Vec<[(String, String); 2]>);

type Maker = fn(&mut Rng) -> Parts;

fn live(grammar: &Parser, (boxes, arrows): &Parts) -> LiveDiagram {
    let mut builder = DiagramBuilder::new();
    boxes.iter().for_each(|[id, kind, parent]| _ = builder.add_box(id).class(kind).parent(parent));
    arrows
        .iter()
        .for_each(|[from, to]| _ = builder.add_arrow(&from.0, &to.0).ports(&from.1, &to.1));
    grammar.live_diagram(builder, Options::default()).unwrap()
}

fn program(rng: &mut Rng) -> Parts {
    let mut boxes = vec![["0", "value", ""].map(String::from), ["1", "rgb", ""].map(String::from)];
    let (mut arrows, mut outputs) = (Vec::new(), [vec![0], vec![1]]);
    for id in 2..8 {
        let (kind, inputs, output): (_, &[_], _) = match rng.u8(..4) {
            0 => ("add", &[("a", 0), ("b", 0)], Some(0)),
            1 => ("mix", &[("fac", 0), ("a", 1), ("b", 1)], Some(1)),
            2 => ("output", &[("in", 0)], None),
            _ => ("output", &[("in", 1)], None),
        };
        boxes.push([id.to_string(), kind.into(), String::new()]);
        for &(port, sort) in inputs {
            let from = rng.choice(&outputs[sort]).unwrap().to_string();
            arrows.push([(from, "out".into()), (id.to_string(), port.into())]);
        }
        output.into_iter().for_each(|sort: usize| outputs[sort].push(id));
    }
    (boxes, arrows)
}

fn behaviour_tree(rng: &mut Rng) -> Parts {
    let parents: Vec<_> = (1..8).map(|id| rng.usize(..id)).collect();
    let kind = |id| match parents.iter().filter(|&&it| it == id).count() {
        0 => ["", "condition"][id % 2],
        1 => "decorator",
        _ => ["sequence", "fallback"][id % 2],
    };
    let arrows = parents
        .iter()
        .zip(1..)
        .map(|(&from, to)| [from, to].map(|it| (it.to_string(), String::new())));
    ((0..8).map(|id| [id.to_string(), kind(id).into(), String::new()]).collect(), arrows.collect())
}

fn statechart(rng: &mut Rng) -> Parts {
    let boxes = [
        ["i", "initial", ""],
        ["s", "", ""],
        ["f", "final", ""],
        ["j", "initial", "s"],
        ["t", "", "s"],
    ];
    let more =
        (0..3).map(|_| [rng.choice(["s", "t"]).unwrap(), rng.choice(["s", "t", "f"]).unwrap()]);
    let arrows = [["i", "s"], ["j", "t"], ["s", "f"]].into_iter().chain(more);
    (
        boxes.map(|it| it.map(String::from)).into(),
        arrows.map(|it| it.map(|id| (id.into(), String::new()))).collect(),
    )
}

#[test]
fn each_arrow_that_a_valid_diagram_lacks_is_offered() {
    let makers: [(_, Maker); 3] =
        [("data-flow", program), ("behaviour-trees", behaviour_tree), ("statecharts", statechart)];
    for (name, make) in makers {
        let parser = Parser::shipped(name).unwrap();
        for seed in 0..20 {
            let mut rng = Rng::with_seed(seed);
            let mut parts = make(&mut rng);
            assert_eq!(live(&parser, &parts).verdict(), Verdict::Accepted, "{parts:?}");
            let missing: Vec<_> = parts.1.extract_if(.., |_| rng.bool()).collect();
            let mut diagram = live(&parser, &parts);
            for [from, to] in &missing {
                for (own, end, other) in [(from, OwnEnd::Source, to), (to, OwnEnd::Target, from)] {
                    let [own_port, port] =
                        [own, other].map(|it| Some(&*it.1).filter(|it| !it.is_empty()));
                    let kind = &parts.0.iter().find(|it| it[0] == other.0).unwrap()[1];
                    let offers = diagram.offers(&own.0, own_port).unwrap();
                    let is_offered = offers.iter().filter(|it| it.end == end).any(|offer| {
                        let mut new = offer.new.iter().filter(|it| it.port.as_deref() == port);
                        offer
                            .existing
                            .iter()
                            .any(|it| it.id == other.0 && it.port.as_deref() == port)
                            && new.any(|it| it.kind.as_deref().unwrap_or_default() == kind)
                    });
                    assert!(is_offered, "{from:?} -> {to:?} in {parts:?}: {offers:?}");
                }
            }
        }
    }
}

#[test]
fn a_wire_is_offered_just_if_it_is_no_dead_end() {
    let parser = Parser::shipped("data-flow").unwrap();
    for seed in 0..5 {
        let mut rng = Rng::with_seed(seed);
        let mut parts = program(&mut rng);
        let inputs: Vec<_> = parts.1.iter().map(|[_, to]| to.clone()).collect();
        parts.1.retain(|_| rng.bool());
        let mut diagram = live(&parser, &parts);
        for [id, ..] in parts.0.iter().filter(|it| it[1] != "output") {
            let offers = diagram.offers(id, Some("out")).unwrap();
            for (to, port) in &inputs {
                let mut spots = offers.iter().flat_map(|it| &it.existing);
                let is_offered = spots.any(|it| it.id == *to && it.port.as_ref() == Some(port));
                let prospect =
                    diagram.prospect(DiagramBuilder::new().add_arrow(id, to).ports("out", port));
                assert_eq!(
                    is_offered,
                    prospect.unwrap() != Prospect::DeadEnd,
                    "{id} -> {to}:{port} in {parts:?}"
                );
            }
        }
    }
}

#[test]
fn what_the_rules_or_the_conditions_forbid_is_not_offered() {
    let ends = |grammar, parts: &Parts, id| {
        let offers = live(&Parser::shipped(grammar).unwrap(), parts).offers(id, None).unwrap();
        offers.iter().map(|it| it.end).collect::<Vec<_>>()
    };
    let chart = statechart(&mut Rng::with_seed(0));
    assert_eq!(
        (ends("statecharts", &chart, "i"), ends("statecharts", &chart, "f")),
        (vec![], vec![OwnEnd::Target])
    );
    let leaf = (vec![["c", "condition", ""].map(String::from)], Vec::new());
    assert_eq!(ends("behaviour-trees", &leaf, "c"), [OwnEnd::Target]);
}

#[test]
fn live_groups_give_the_graph_and_the_verdict_of_a_fresh_diagram() {
    for name in ["bare-trees", "statecharts"] {
        let (parser, mut rng) = (Parser::shipped(name).unwrap(), Rng::with_seed(1));
        let (mut fresh, mut diagram) = (DiagramBuilder::new(), live(&parser, &Parts::default()));
        let mut nested = 0;
        for step in 0..300 {
            let (mut edit, mut next) = (DiagramEdit::new(), fresh.clone());
            let [id, other] = [(); 2].map(|()| rng.u8(..5).to_string());
            match rng.u8(..4) {
                0 if next.remove_box(&id) => _ = edit.remove_box(&id),
                1 => {
                    next.add_arrow(&id, &other).id(&step.to_string());
                    edit.put_arrow(&step.to_string(), &id, &other);
                }
                _ => {
                    let parent = if rng.bool() { &other } else { "" };
                    match next.box_mut(&id) {
                        Some(draft) => draft.parent(parent),
                        None => next.add_box(&id).parent(parent),
                    };
                    edit.put_box(&id).parent(parent);
                }
            }
            let is_sound = next.build(&Default::default()).is_ok();
            assert_eq!(diagram.apply(edit).is_ok(), is_sound, "{next:?}");
            fresh = if is_sound { next } else { fresh };
            let mut again = parser.live_diagram(fresh.clone(), Options::default()).unwrap();
            let graphs =
                [&mut diagram, &mut again].map(|it| it.snapshot().unwrap().graph().to_string());
            assert_eq!(
                (&graphs[0], diagram.verdict()),
                (&graphs[1], again.report().unwrap().verdict())
            );
            nested += usize::from(graphs[0].contains("in("));
        }
        assert_eq!(nested > 50, name == "statecharts");
    }
}
