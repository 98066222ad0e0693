//! Rules, productions and items as text.

use std::fmt;

use super::{Grammar, Lexeme, ebnf};
use crate::ids::{ItemId, ProductionId, RuleId, SymbolId};
use crate::names::Names;

impl Grammar {
    /// Displays a rule as it was written.
    pub fn show_rule(&self, rule: RuleId) -> impl fmt::Display + '_ {
        let rule = &self.rules[rule.index()];
        fmt::from_fn(move |f| {
            write!(f, "{} ::=", self.name(rule.lhs))?;
            if rule.body.is_empty() {
                f.write_str(" ε")?;
            }
            rule.body.iter().try_for_each(|part| match *part {
                Lexeme::Symbol(symbol) => write!(f, " {}", self.name(symbol)),
                Lexeme::Open => f.write_str(" ("),
                Lexeme::Or => f.write_str(" |"),
                Lexeme::Close => f.write_str(" )"),
                Lexeme::Star => f.write_str("*"),
                Lexeme::Plus => f.write_str("+"),
                Lexeme::Optional => f.write_str("?"),
            })
        })
    }

    /// Displays a rule of the BNF form.
    pub(crate) fn show_production(&self, production: ProductionId) -> impl fmt::Display + '_ {
        let production = &self[production];
        fmt::from_fn(move |f| {
            write!(f, "{} ::=", self.name(production.lhs))?;
            if production.rhs.is_empty() {
                f.write_str(" ε")
            } else {
                self.list(&production.rhs, f)
            }
        })
    }

    pub(crate) fn show_item(&self, item: ItemId) -> impl fmt::Display + '_ {
        let production = &self[self.production_of(item)];
        let (before, after) = production.rhs.split_at(self.dot(item));
        fmt::from_fn(move |f| {
            write!(f, "{} ::=", self.name(production.lhs))?;
            self.list(before, f)?;
            f.write_str(" •")?;
            self.list(after, f)
        })
    }

    fn list(&self, symbols: &[SymbolId], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        symbols.iter().try_for_each(|&symbol| write!(f, " {}", self.name(symbol)))
    }
}

/// `.ebnf` text for its BNF form, without precedence.
impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut taken = Names::default();
        let names = SymbolId::first(self.symbols.len()).map(|symbol| {
            if self.is_terminal(symbol) {
                ebnf::quoted(self.spelling(symbol))
            } else {
                ebnf::bracketed(&taken.fresh(&ebnf::unbracketed(self.name(symbol))))
            }
        });
        let names: Vec<_> = names.collect();
        let name = |symbol: SymbolId| &names[symbol.index()];
        let others = self.all_nonterminals().filter(|&symbol| symbol != self.start);
        for lhs in std::iter::once(self.start).chain(others) {
            write!(f, "{}", name(lhs))?;
            for (number, &production) in self.productions_of(lhs).iter().enumerate() {
                f.write_str(if number == 0 { " ::=" } else { " |" })?;
                self[production].rhs.iter().try_for_each(|&s| write!(f, " {}", name(s)))?;
            }
            f.write_str(" ;\n")?;
        }
        Ok(())
    }
}
