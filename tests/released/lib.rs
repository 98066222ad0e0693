//! Programs that were written against version 0.1.0, and every name that it exported.
//!
//! They must compile and pass as they are: change the crates, and never these files.

#![allow(unused_imports, reason = "that the names can be imported is the test")]

#[cfg(doctest)]
#[doc = include_str!("doctests.md")]
struct DocTests;

mod cfg {
    use hrg_cfg::{
        Ambiguity, Automaton, Chain, Choice, Class, Configuration, Conflict, Count, Engine,
        Failure, Forest, Grammar, LlTable, LrTable, Options, Parser, Pda, PdaParser, Refusal,
        RuleId, Shape, ShapeKind, Split, Stats, SymbolId, SyntaxError, Tokens, Tree, TreeNode,
    };
}

mod core {
    use hrg_core::{
        Budget, Cancel, Derivation, Diagnostic, EdgeId, Grammar, GrammarBuilder, Graph,
        GraphBuilder, InvalidDerivation, LabelId, Labels, Limit, Limits, Literal, Names, NodeId,
        Progress, Quoted, Reading, Renaming, Rule, RuleId, RuleNode, Span, Step, StepId, Symbol,
        SymbolId, decode, decode_with_note, prefetch, read_ron,
    };
}

mod diagram {
    use hrg_diagram::{
        Arrow, ArrowId, BoxId, Diagram, DrawnGraph, Element, Format, Origin, Part, Role, Stroke,
        to_dot,
    };
}

mod diagram_picture {
    use hrg_diagram::picture::{
        Digraph, DigraphNode, Mark, Picture, derivation, escaped, fault, graph, rule,
    };
}

mod psr_editor {
    use hrg_psr::editor::{
        Arc, Blame, EdgeKey, EditError, EditableGraph, Feedback, NodeKey, Syntax, SyntaxStep,
        Vertex,
    };
}

mod psr {
    use hrg_psr::{
        Cancel, CheckError, Clash, Conflict, Derivation, Diagnostic, Doubt, EdgeId, Engine,
        Example, Expected, Fault, Forecast, Grammar, GrammarBuilder, Graph, GraphBuilder, ItemInfo,
        Limit, Limits, Move, Names, NodeId, Options, Outcome, Parser, Part, Place, Rejection,
        Report, RuleId, Scratch, StateId, StateInfo, Step, StepId, Suggestion, Summary, SymbolId,
        TransitionInfo, TriggerInfo, Verdict,
    };
}

mod report_json {
    use hrg_report::json::{derivation, derivation_with, graph, report};
}

mod report {
    use hrg_report::{one_line, sizes};
}

mod report_outline {
    use hrg_report::outline::{Row, rows};
}

mod web {
    use hrg_web::Session;
}
