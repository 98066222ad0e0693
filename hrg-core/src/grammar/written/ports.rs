//! Checks the `ports` under a grammar's `labels` against its rules.

use itertools::Itertools;

use super::{Alphabet, Placed};
use crate::english::counted;
use crate::grammar::errors::Errors;
use crate::reading::split_port;
use crate::{Diagnostic, GrammarBuilder, Reading};

impl GrammarBuilder {
    pub(in crate::grammar) fn check_ports(&self, alphabet: &Alphabet<'_>, errors: &mut Errors) {
        if self.reading != Reading::Ports {
            let help = "add `diagram: Ports,` to the grammar";
            let error = |name: &Placed| name.error("only the reading `Ports` has ports").help(help);
            return self.port_places.iter().take(1).for_each(|name| errors.add(error(name)));
        }
        for (terminal, ports) in &self.labels.ports {
            errors.attempt(|| self.check_box(terminal, ports, alphabet));
        }
    }

    fn check_box(
        &self,
        terminal: &str,
        ports: &[String],
        alphabet: &Alphabet<'_>,
    ) -> Result<(), Diagnostic> {
        let placed = self.port_places.iter().find(|name| name.text == *terminal);
        let name = placed.cloned().unwrap_or_else(|| Placed::nowhere(terminal));
        // An inherited entry may have lost the rules with its terminals.
        let arity = |text: &str| {
            let known = alphabet.terminal_arity(&Placed { text: text.into(), ..name.clone() });
            if placed.is_some() && !alphabet.may_be_unread(text) {
                known.map(Some)
            } else {
                Ok(known.ok())
            }
        };
        if let Some(arity) = arity(terminal)?.filter(|&arity| arity != ports.len()) {
            let (ports, nodes) = (counted(ports.len(), "port"), counted(arity, "node"));
            let error = name.error(format!("`{terminal}` has {ports}, but {nodes} in the rules"));
            return Err(error.help("give each node a port, in the order of the nodes"));
        }
        let ports = ports.iter().map(|port| split_port(port));
        if ports.clone().any(|(port, _)| port.is_empty()) {
            return Err(name.error(format!("a port of `{terminal}` has no name")));
        }
        if let Some(port) = ports.clone().map(|(port, _)| port).duplicates().next() {
            return Err(name.error(format!("`{terminal}` has two ports named `{port}`")));
        }
        for (port, arrow) in ports.filter_map(|(port, arrow)| Some((port, arrow?))) {
            if arity(arrow)?.is_some_and(|it| it != 2) || self.labels.ports.contains_key(arrow) {
                let message = format!("`{arrow}` is no arrow, so port `{port}` cannot give it");
                return Err(name.error(message).help("an arrow has two nodes, and no ports"));
            }
        }
        Ok(())
    }
}
