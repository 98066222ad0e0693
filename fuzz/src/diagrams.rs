//! A diagram file, through each reading, to `.graph` text and a picture.

use std::sync::LazyLock;

use hrg_core::Grammar;
use hrg_diagram::{Diagram, Format, picture};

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
    let (text, diagram) = Diagram::from_bytes(bytes.to_vec(), format, None, &limits());
    let grammar = GRAMMARS.get(bytes.len() % (GRAMMARS.len() + 1));
    let drawn = diagram.and_then(|diagram| {
        let remarks = diagram.warnings().iter().chain(diagram.notes());
        remarks.for_each(|remark| assert_points_into(&text, remark));
        diagram.into_graph(grammar, &limits())
    });
    match drawn {
        Ok(drawn) => {
            assert_reads_back(drawn.graph());
            if drawn.graph().edge_count() <= 12 {
                picture::graph(&drawn, &[], &[], "");
            }
        }
        Err(error) => assert_points_into(&text, &error),
    }
}
