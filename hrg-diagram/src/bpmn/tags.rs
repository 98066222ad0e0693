//! What the tag of a BPMN element says.

use crate::text::tidy;
use crate::xml::Tag;

pub(super) fn is_subprocess(name: &str) -> bool {
    matches!(name, "subProcess" | "transaction" | "adHocSubProcess")
}

/// The shape of a flow node, or `None` for an element of another kind.
pub(super) fn shape(name: &str) -> Option<&'static str> {
    Some(match name {
        "endEvent" => "double-circle",
        _ if name.ends_with("Event") => "circle",
        _ if name.ends_with("Gateway") => "diamond",
        _ if name == "callActivity" || is_subprocess(name) => "subroutine",
        _ if name == "task" || name.ends_with("Task") => "rounded",
        _ => return None,
    })
}

pub(super) fn id(tag: Tag<'_>) -> &str {
    tag.get("id").unwrap_or_default().trim()
}

pub(super) fn text(tag: Tag<'_>) -> String {
    tidy(tag.get("name").unwrap_or_default())
}

pub(super) fn is_set(tag: Tag<'_>, attribute: &str) -> Option<bool> {
    tag.get(attribute).map(|value| matches!(value.trim(), "true" | "1"))
}
