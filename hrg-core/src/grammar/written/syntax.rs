//! Reads the text of a rule.
//!
//! ```text
//! rule     = literal name* "->" item*
//! item     = (name ":")? (literal | group) ("?" | "*" | "+")? | node | node "=" node
//! group    = "(" item* ("|" item*)* ")"
//! literal  = (name | "{" name* "}") "(" (node | "@" name ":" node)* ")"
//! node     = name | "@" name
//! ```

use std::borrow::Cow;

use smallvec::SmallVec;

use super::{
    Alphabet, Atom, Group, GroupId, Item, LiteralId, Named, Node, Piece, Placed, Stands, Times,
    Tree,
};
use crate::scanner::{Name, Scanner};
use crate::{Diagnostic, Rule, RuleNode, Span};

/// How deep groups may nest.
const MAX_DEPTH: usize = 32;
const FORM: &str = "a rule is written `A(x, y) -> b(x, z) A(z, y)`";

/// Errors point into the rule's text, until [`parse`] moves them.
type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Reads a rule, and enters its symbols in the alphabet.
pub(in crate::grammar) fn parse<'a>(
    name: &'a str,
    text: &'a Placed,
    alphabet: &mut Alphabet<'a>,
) -> Result<Tree, Diagnostic> {
    let scanner = Scanner::new(&text.text);
    let (nodes, sequences, literals, atoms, groups, has_shorthand, has_handed) = Default::default();
    let parser = Parser {
        name,
        text,
        scanner,
        alphabet,
        nodes,
        sequences,
        literals,
        atoms,
        groups,
        has_shorthand,
        has_handed,
    };
    parser.rule().map_err(|error| text.locate(*error))
}

/// A node as it stands in the text.
#[derive(Clone, Copy)]
struct Mention {
    name: Name,
    is_handed: bool,
}

/// A node in a literal's parentheses, after the tentacle as which it is handed down, if it is.
type Argument = (Option<Name>, Mention);

struct Parser<'a, 'b> {
    name: &'a str,
    text: &'a Placed,
    scanner: Scanner<'a>,
    alphabet: &'b mut Alphabet<'a>,
    nodes: Vec<Node>,
    sequences: Vec<Vec<Piece>>,
    /// How many are written so far. A set is one literal, and an atom for each of its labels.
    literals: usize,
    atoms: usize,
    groups: usize,
    has_shorthand: bool,
    has_handed: bool,
}

/// The items of one alternative, for lowering and for the tree.
type Items = (Vec<Item>, Vec<Named>);

fn error<T>(message: &str, span: Span, help: &str) -> Parsed<T> {
    Err(Diagnostic::new(message).at(span).help(help).into())
}

fn too_many<T>(what: &str, span: Span) -> Parsed<T> {
    let message = format!("the rule has more than {} {what}", Rule::MAX_SIZE);
    error(&message, span, "move a part of it into a rule of its own")
}

impl Parser<'_, '_> {
    fn rule(mut self) -> Parsed<Tree> {
        let lhs = self.lhs()?;
        let mut context = Vec::new();
        loop {
            let (after, known) = (self.scanner.position(), self.nodes.len());
            self.scanner.skip_separators();
            if self.scanner.eat("->") {
                break;
            }
            let name = self.scanner.name()?.filter(|_| self.scanner.skip_blanks() != Some(b'('));
            let Some(name) = name else {
                return error("expected `->` after the left-hand side", after..after, FORM);
            };
            context.push(self.node(Mention { name, is_handed: false })?);
            if self.nodes.len() == known {
                let help = "a context node is another than those in the parentheses";
                return error("the left-hand side has this node twice", name.span(), help);
            }
        }
        let (rhs, named) = self.items(0)?;
        let at = self.scanner.position();
        match self.scanner.skip_blanks() {
            None => {
                let Self { nodes, sequences, has_shorthand, has_handed, .. } = self;
                Ok(Tree { lhs, context, rhs, named, sequences, nodes, has_shorthand, has_handed })
            }
            Some(b'|') => {
                let help = "put the alternatives in parentheses, or write a rule for each";
                error("a rule has only one right-hand side", at..at + 1, help)
            }
            Some(_) => error("this `)` closes nothing", at..at + 1, "remove it"),
        }
    }

    fn lhs(&mut self) -> Parsed<Atom> {
        self.scanner.skip_separators();
        let Some(label) = self.scanner.name()? else {
            return error("the rule has no left-hand side", 0..self.text.text.len(), FORM);
        };
        let name = label.text(&self.text.text);
        if self.scanner.skip_blanks() != Some(b'(') {
            let help = format!("write `{name}()` if it has no nodes");
            return error("the left-hand side lacks its parentheses", label.span(), &help);
        }
        let arguments = arguments(&mut self.scanner)?;
        let span = label.start..self.scanner.position();
        if arguments.iter().any(|(given, node)| given.is_some() || node.is_handed) {
            let help = "a rule has the tentacles that are handed down without naming them";
            return error("a left-hand side has no `@`", span, help);
        }
        if self.alphabet.is_set(&name) {
            let message = format!("`{name}` is a set, so it can have no rule");
            return error(&message, label.span(), "give one of the two another name");
        }
        let lhs = self.atom(&name, &arguments, span.clone())?;
        if lhs.repeats_node() {
            let help = "if that is meant, give it two nodes and add `x = y`";
            return error("this left-hand side has one node twice", span, help);
        }
        self.alphabet.symbols[lhs.symbol.index()].is_terminal = false;
        Ok(lhs)
    }

    /// The items up to a `|`, a `)` or the end.
    fn items(&mut self, depth: usize) -> Parsed<Items> {
        let (mut items, mut named, mut pieces) = (Vec::new(), Vec::new(), Vec::new());
        while self.scanner.skip_separators().is_some_and(|next| !b"|)".contains(&next)) {
            let (named_start, first_atom) = (self.scanner.position(), self.atoms);
            let name = self.part_name();
            let (next, start) = (self.scanner.skip_blanks(), self.scanner.position());
            let unnamable = |name: Name| {
                let help = "only a literal or a group has a name, as in `left:Tree(x)`";
                error("this name is for nothing", name.span(), help)
            };
            let alternatives = match next {
                None | Some(b'|' | b')') if let Some(name) = name => return unnamable(name),
                Some(b'(') => self.group(depth + 1)?,
                Some(b'{') => {
                    let labels = self.set()?;
                    let arguments = arguments(&mut self.scanner)?;
                    self.literals(&labels, &arguments, start)?
                }
                _ => {
                    let first = self.first_name()?;
                    let Some(arguments) = self.arguments_after(first)? else {
                        if let Some(name) = name {
                            return unnamable(name);
                        }
                        items.push(self.node_or_equation(first)?);
                        continue;
                    };
                    self.literals(&[first.name], &arguments, start)?
                }
            };
            let (end, times) = self.times();
            pieces.push(Piece { span: named_start..end, literals: first_atom..self.atoms });
            let (mut alternatives, names): (Vec<_>, Vec<_>) = alternatives.into_iter().unzip();
            let (id, name) =
                (GroupId::new(self.groups), name.map(|it| it.text(&self.text.text).into()));
            match (times, &name, &names[..]) {
                (Times::Once, None, [_]) => named.extend(names.into_iter().flatten()),
                _ => {
                    self.groups += 1;
                    named.push(Named::Group { id, name, times, alternatives: names });
                }
            }
            if let (Times::Once, [only]) = (times, &mut alternatives[..]) {
                items.append(only);
            } else {
                self.has_shorthand = true;
                let text = self.text.text[start..end].to_owned();
                items.push(Item::Group(Group { id, alternatives, times, text }));
            }
        }
        self.sequences.extend((pieces.len() > 1).then_some(pieces));
        Ok((items, named))
    }

    /// The `name:` before a literal or a group, if there is one.
    fn part_name(&mut self) -> Option<Name> {
        let mut ahead = self.scanner.clone();
        let name = ahead.name().ok()?.filter(|_| ahead.eat(":"))?;
        self.scanner = ahead;
        Some(name)
    }

    /// The operator after a group or a literal, and where the two end.
    fn times(&mut self) -> (usize, Times) {
        let end = self.scanner.position();
        let operators = [("?", Times::Optional), ("*", Times::Any), ("+", Times::Some)];
        match operators.into_iter().find(|(operator, _)| self.scanner.eat(operator)) {
            Some((_, times)) => (self.scanner.position(), times),
            None => (end, Times::Once),
        }
    }

    fn first_name(&mut self) -> Parsed<Mention> {
        let at = self.scanner.position();
        if self.scanner.eat("->") {
            return error("a rule has only one `->`", at..at + 2, FORM);
        }
        if let Some(operator @ (b'?' | b'*' | b'+')) = self.scanner.skip_blanks() {
            let message = format!("`{}` must follow a group or a literal", char::from(operator));
            return error(&message, at..at + 1, "put what it applies to in parentheses");
        }
        let expected = "an edge such as `e(a, b)`, or a node";
        mention(&mut self.scanner)?.ok_or_else(|| self.scanner.unexpected(expected))
    }

    /// The nodes of a literal, if `label` starts one. After a blank, `(` may also open a group.
    fn arguments_after(&mut self, label: Mention) -> Parsed<Option<SmallVec<[Argument; 4]>>> {
        if label.is_handed || self.scanner.skip_blanks() != Some(b'(') {
            return Ok(None);
        }
        let mut ahead = self.scanner.clone();
        match arguments(&mut ahead) {
            Err(_) if self.scanner.position() > label.name.end => Ok(None),
            arguments => {
                self.scanner = ahead;
                arguments.map(Some)
            }
        }
    }

    fn node_or_equation(&mut self, first: Mention) -> Parsed<Item> {
        let node = self.node(first)?;
        if !self.scanner.eat("=") {
            let name = self.nodes[node.index()].name.clone();
            self.alphabet.bare_nodes.push((name, self.text.part(first.name.span())));
            return Ok(Item::Node(node));
        }
        self.has_shorthand = true;
        let second = mention(&mut self.scanner)?;
        let second = second.ok_or_else(|| self.scanner.unexpected("the name of a node"))?;
        Ok(Item::Equation([node, self.node(second)?]))
    }

    fn group(&mut self, depth: usize) -> Parsed<Vec<Items>> {
        let open = self.scanner.position();
        if depth > MAX_DEPTH {
            let message = format!("groups are nested more than {MAX_DEPTH} deep");
            return error(&message, open..open + 1, "move a part into a rule of its own");
        }
        self.scanner.eat("(");
        let mut alternatives = vec![self.items(depth)?];
        while self.scanner.eat("|") {
            alternatives.push(self.items(depth)?);
        }
        if !self.scanner.eat(")") {
            return error("this `(` is not closed", open..open + 1, "add `)`");
        }
        let span = open..self.scanner.position();
        let items = &alternatives[0].0;
        if alternatives.len() == 1
            && items.iter().all(|item| matches!(item, Item::Node(_)))
            && (items.len() > 1 && self.text.text[span.clone()].contains(',')
                || items.len() == 1 && self.text.text[..open].ends_with(')'))
        {
            let help = "an edge is written `a(x, y)`, and one with either label `{a, b}(x, y)`";
            return error("these nodes lack a label", span, help);
        }
        Ok(alternatives)
    }

    /// `{a, b}`, which its nodes must follow.
    fn set(&mut self) -> Parsed<Vec<Name>> {
        let (open, labels) = (self.scanner.position(), self.scanner.set()?);
        if labels.is_empty() || self.scanner.skip_blanks() != Some(b'(') {
            let help = "an edge with either label is written `{a, b}(x, y)`";
            return error("a set needs labels, and then nodes", open..open + 1, help);
        }
        Ok(labels)
    }

    /// An alternative for each symbol that the labels stand for.
    fn literals(
        &mut self,
        labels: &[Name],
        arguments: &[Argument],
        start: usize,
    ) -> Parsed<Vec<Items>> {
        self.literals += 1;
        if self.literals > Rule::MAX_SIZE {
            return too_many("literals", labels[0].span());
        }
        let (text, span) = (self.text, start..self.scanner.position());
        let names = labels.iter().map(|label| label.text(&text.text));
        let members = self.alphabet.members(names, self.name).map_err(|e| e.at(span.clone()))?;
        let set = Some(labels[0].text(&text.text)).filter(|it| self.alphabet.is_set(it));
        self.has_shorthand |= set.is_some();
        let set = set.filter(|_| labels.len() == 1).map(String::from);
        let alternative = |name: &Cow<'_, str>| {
            let (atom, id) =
                (self.atom(name, arguments, span.clone())?, LiteralId::new(self.atoms));
            self.atoms += 1;
            let named = Named::Literal { id, symbol: atom.symbol, set: set.clone() };
            Ok((vec![Item::Literal(atom)], vec![named]))
        };
        members.iter().map(alternative).collect()
    }

    fn atom(&mut self, name: &str, arguments: &[Argument], span: Span) -> Parsed<Atom> {
        let (mut nodes, mut given) = (SmallVec::new(), Vec::new());
        for &(tentacle, mention) in arguments {
            let node = self.node(mention)?;
            let Some(tentacle) = tentacle else {
                nodes.push(node);
                continue;
            };
            (self.has_shorthand, self.has_handed) = (true, true);
            let handed = self.alphabet.handed(tentacle, self.text, true)?;
            if given.iter().any(|&(other, _)| other == handed) {
                return error("this tentacle is given twice", tentacle.span(), "remove one");
            }
            given.push((handed, node));
        }
        let place = self.text.part(span);
        let symbol = self.alphabet.symbol(name, nodes.len(), self.name, &place);
        let stands = Stands::Literal(LiteralId::new(self.atoms));
        let atom = Atom { symbol, nodes, given, stands };
        self.alphabet.note(&atom, place);
        Ok(atom)
    }

    fn node(&mut self, Mention { name, is_handed }: Mention) -> Parsed<RuleNode> {
        let text = name.text(&self.text.text);
        let is_it = |known: &Node| known.name == text && known.handed.is_some() == is_handed;
        if let Some(known) = self.nodes.iter().position(is_it) {
            return Ok(RuleNode::new(known));
        }
        if self.nodes.len() == Rule::MAX_SIZE {
            return too_many("nodes", name.span());
        }
        self.has_shorthand |= is_handed;
        self.has_handed |= is_handed;
        let handed = is_handed.then(|| self.alphabet.handed(name, self.text, false)).transpose()?;
        self.nodes.push(Node { name: text.into_owned(), handed });
        Ok(RuleNode::new(self.nodes.len() - 1))
    }
}

fn mention(scanner: &mut Scanner<'_>) -> Parsed<Option<Mention>> {
    let is_handed = scanner.eat("@");
    Ok(scanner.name()?.map(|name| Mention { name, is_handed }))
}

/// From `(` to `)`.
fn arguments(scanner: &mut Scanner<'_>) -> Parsed<SmallVec<[Argument; 4]>> {
    let (open, mut arguments) = (scanner.position(), SmallVec::new());
    scanner.eat("(");
    let mut is_closed = scanner.eat(")");
    while !is_closed {
        if arguments.len() == Rule::MAX_SIZE {
            return too_many("nodes", open..open + 1);
        }
        let first = mention(scanner)?.ok_or_else(|| scanner.not_a_node(open))?;
        arguments.push(if first.is_handed && scanner.eat(":") {
            (Some(first.name), mention(scanner)?.ok_or_else(|| scanner.not_a_node(open))?)
        } else {
            (None, first)
        });
        is_closed = !scanner.eat(",") && scanner.eat(")");
    }
    Ok(arguments)
}
