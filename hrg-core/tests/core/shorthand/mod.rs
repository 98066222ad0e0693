//! Shorthand means what its plain form means, and its errors point at their cause.

mod bases;
mod examples;
mod meaning;

fn ron(rules: &[impl AsRef<str>], more: &str) -> String {
    let rule = |(i, rule): (usize, &_)| format!("\"r{i}\": {:?},\n", AsRef::<str>::as_ref(rule));
    let rules: String = rules.iter().enumerate().map(rule).collect();
    format!("Grammar(start: \"Z\", rules: {{\n{rules}}}, {more})")
}
