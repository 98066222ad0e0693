//! Writing `.graph` text.

use std::fmt;

use itertools::Itertools;

use crate::{EdgeId, Graph, Quoted};

impl Graph {
    /// Its `.graph` text on one line.
    pub fn one_line(&self) -> String {
        self.to_string().lines().join(" ")
    }

    /// Displays an edge as in a `.graph` file.
    pub fn show_edge(&self, edge: EdgeId) -> impl fmt::Display + '_ {
        fmt::from_fn(move |f| {
            for (way, nodes) in self.ways(edge).enumerate() {
                let label = Quoted(self.label_name(self.label(edge)));
                write!(f, "{}{label}(", if way == 0 { "" } else { " | " })?;
                for (i, &node) in nodes.iter().enumerate() {
                    write!(
                        f,
                        "{}{}",
                        if i == 0 { "" } else { ", " },
                        Quoted(&self.node_name(node))
                    )?;
                }
                f.write_str(")")?;
            }
            Ok(())
        })
    }
}

/// `.graph` text: a line for each edge, then one for each isolated node.
impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.edges().try_for_each(|edge| writeln!(f, "{}", self.show_edge(edge)))?;
        self.bare_nodes().try_for_each(|node| writeln!(f, "{}", Quoted(&self.node_name(node))))
    }
}
