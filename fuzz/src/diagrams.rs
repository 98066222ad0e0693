//! A diagram file, through each reading, to `.graph` text and a picture.

use std::sync::LazyLock;

use hrg_core::{Grammar, Limits};
use hrg_diagram::{Diagram, DrawnGraph, Format, Pages, Paging, picture, to_penman};

use crate::graphs::assert_reads_back;
use crate::{assert_points_into, limits};

/// One for each reading.
static GRAMMARS: LazyLock<[Grammar; 4]> = LazyLock::new(|| {
    [
        include_str!("../../grammars/bare-trees.ron"),
        include_str!("../../grammars/drawn-flowcharts.ron"),
        include_str!("../../grammars/flowcharts.ron"),
        include_str!("../../grammars/nassi-shneiderman.ron"),
    ]
    .map(|text| Grammar::from_ron(text).unwrap())
});

pub fn read(bytes: &[u8], format: Format) {
    Format::detect(None, bytes);
    let paging = [Paging::Graphs, Paging::Clusters][bytes.len() % 2];
    let grammar = GRAMMARS.get(bytes.len() % (GRAMMARS.len() + 1));
    let (text, pages) = Pages::from_bytes(bytes.to_vec(), format, paging, &limits());
    let (all, pages) = match pages.and_then(|pages| Ok((pages.select(Some("all"))?, pages))) {
        Ok(both) => both,
        Err(error) => return assert_points_into(&text, &error),
    };
    all.notes.iter().for_each(|note| assert_points_into(&text, note));
    for page in all.pages {
        match pages.read(page, &limits()).and_then(|it| it.into_graph(grammar, &limits())) {
            Ok(drawn) => {
                let remarks = drawn.warnings().iter().chain(drawn.notes());
                remarks.for_each(|remark| assert_points_into(&text, remark));
                assert_reads_back(drawn.graph());
                if format == Format::Penman && grammar.is_none() {
                    assert_penman_reads_back(&drawn);
                }
                if drawn.graph().edge_count() <= 12 {
                    picture::graph(&drawn, &[], &[], "");
                }
            }
            Err(error) => assert_points_into(&text, &error),
        }
    }
}

fn assert_penman_reads_back(drawn: &DrawnGraph) {
    let (text, limits) = (to_penman(drawn).unwrap(), Limits::default());
    let again = Diagram::from_text(&text, Format::Penman, None, &limits).expect(&text);
    let again = again.into_graph(None, &limits).unwrap();
    assert_eq!(again.graph().to_string(), drawn.graph().to_string(), "{text}");
}
