//! The calls of the package's main entry.

mod input;

use hrg::json::Naming;
use hrg::outline;
use hrg::picture::{self, Mark};
use hrg::{Contents, DrawnGraph, Element, Input, Limits, Page, Parser, Problem, Scratch, Verdict};
use input::OwnInput;
use itertools::Itertools;
use serde_json::{Value, json};

use crate::answer;
use crate::json::{from_json, to_json};
use crate::request::{CheckOptions, GenerateOptions, ParseOptions};

/// Each picture takes a layout, so only this many conflicts get theirs.
const MOST_PICTURES: usize = 50;

pub struct Files<'a> {
    pub parser: &'a Parser,
    pub limits: &'a Limits,
    pub scratch: &'a mut Scratch,
}

impl Files<'_> {
    /// Of several pages that each get an answer, the first with the worst verdict counts.
    pub fn parse_text(&mut self, bytes: Vec<u8>, chosen: &ParseOptions) -> Result<String, Problem> {
        let name = chosen.name.as_deref().unwrap_or("-");
        let mut worst: Option<(Verdict, String)> = None;
        for page in self.parser.read_bytes(name, bytes, &chosen.options(self.limits)) {
            let input = page?;
            let answer = self.parse(&input, &&input, chosen)?;
            worst = worst.filter(|worst| worst.0 >= answer.0).or(Some(answer));
        }
        Ok(worst.map(|(_, answer)| answer).unwrap_or_default())
    }

    pub fn open(&self, bytes: Vec<u8>, chosen: &ParseOptions) -> Result<String, Problem> {
        let name = chosen.name.as_deref().unwrap_or("-");
        let Contents { source, pages, .. } =
            Contents::open(name, bytes, &chosen.options(self.limits))?;
        let page = |page: &Page| json!({"name": page.name, "suits": page.suits(self.parser)});
        to_json(&json!({"text": source.text(), "pages": pages.iter().map(page).collect_vec()}))
    }

    pub fn parse_graph(&mut self, json: &[u8], chosen: &ParseOptions) -> Result<String, Problem> {
        let own = OwnInput::graph(from_json("graph", json)?, self.limits)?;
        Ok(self.parse(&own.input, &&own, chosen)?.1)
    }

    pub fn parse_diagram(&mut self, json: &[u8], chosen: &ParseOptions) -> Result<String, Problem> {
        let options = chosen.options(self.limits);
        let own = OwnInput::diagram(from_json("diagram", json)?, self.parser, &options)?;
        Ok(self.parse(&own.input, &&own, chosen)?.1)
    }

    fn parse(
        &mut self,
        input: &Input,
        names: &impl Naming,
        chosen: &ParseOptions,
    ) -> Result<(Verdict, String), Problem> {
        let mut session = self.parser.session(chosen.options(self.limits))?;
        std::mem::swap(self.scratch, session.scratch_mut());
        let report = session.parse(input)?;
        std::mem::swap(self.scratch, session.scratch_mut());
        Ok((report.verdict(), answer::write(&report, names, chosen)?))
    }

    pub fn check(&self, options: &CheckOptions) -> Result<String, Problem> {
        let report = self.parser.check(None, self.limits)?;
        let (mut answer, grammar) = (report.to_json(), report.grammar());
        answer["forecast"] = json!(report.forecast.to_string());
        for (at, conflict) in report.conflicts.iter().enumerate() {
            let Some(example) = &conflict.example else { continue };
            let drawn = DrawnGraph::from(example.graph.clone());
            if options.picture && at < MOST_PICTURES {
                let read = example.read.iter().map(|&edge| (edge, Mark::Read)).collect_vec();
                let picture = picture::graph(&drawn, &read, &[], "");
                answer["conflicts"][at]["picture"] = json!(picture.to_string());
            }
            if options.outline {
                let input = Input::from(drawn);
                let rows = |steps| outline::rows(steps, grammar, &input);
                answer["conflicts"][at]["outlines"] =
                    json!(example.derivations.iter().map(rows).collect_vec());
            }
        }
        Ok(answer.to_string())
    }

    pub fn generate(&self, options: &GenerateOptions) -> Result<String, Problem> {
        let graph = self.parser.grammar()?.generate(options.edges, options.seed, self.limits)?;
        to_json(&graph.to_string())
    }
}

/// The boxes and arrows on one page of a file, with the groups that a parser's grammar sees.
pub fn read_diagram(
    bytes: Vec<u8>,
    parser: Option<&Parser>,
    chosen: &ParseOptions,
) -> Result<String, Problem> {
    let name = chosen.name.as_deref().unwrap_or("-");
    let options = chosen.options(&Limits::default());
    let mut pages = match parser {
        Some(parser) => parser.read_bytes(name, bytes, &options),
        None => Input::read_bytes(name, bytes, &options),
    };
    let input = pages.swap_remove(0)?;
    let diagram = input.drawn().diagram().ok_or_else(|| Problem::new("the text is no diagram"))?;
    let class = |element: &Element| element.classes().join(" ");
    let data = |it: &Element| Value::from_iter(it.data());
    let has_groups =
        parser.is_some_and(|it| it.grammar().is_ok_and(|it| !it.labels().inside.is_empty()));
    let parent = |id| diagram.parent(id).filter(|_| has_groups);
    let boxes = diagram.boxes().map(|id| {
        let it = &diagram[id];
        let mut fields = json!({
            "id": it.id(),
            "text": it.text(),
            "shape": it.shape(),
            "class": class(it),
            "data": data(it),
        });
        if let Some(parent) = parent(id) {
            fields["parent"] = json!(diagram[parent].id());
        }
        if let Some([x, y]) = diagram.position(id) {
            let mut around = std::iter::successors(parent(id), |&it| parent(it));
            let [left, top] = around.find_map(|it| diagram.position(it)).unwrap_or_default();
            fields["position"] = json!({"x": x - left, "y": y - top});
        }
        fields
    });
    let arrows = diagram.arrows().map(|id| {
        let (arrow, it) = (&diagram[id], diagram[id].element());
        let &[source, target] = arrow.ends() else {
            return Err(Problem::new("the diagram has an edge that does not join two boxes"));
        };
        Ok(json!({
            "id": id.index().to_string(),
            "source": diagram[source].id(),
            "target": diagram[target].id(),
            "text": it.text(),
            "class": class(it),
            "stroke": format!("{:?}", it.stroke()).to_lowercase(),
            "directed": arrow.is_directed(),
            "sourcePort": arrow.ports()[0],
            "targetPort": arrow.ports()[1],
            "data": data(it),
        }))
    });
    to_json(
        &json!({"boxes": boxes.collect_vec(), "arrows": arrows.collect::<Result<Vec<_>, _>>()?}),
    )
}
