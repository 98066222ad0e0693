// Typed views of a grammar's trees. `hrg convert --to rust` makes them anew.

/// The top of a tree.
#[allow(dead_code, nonstandard_style, clippy::all)]
#[derive(Clone, Copy, Debug)]
pub enum Root<'a> {
    /// `match`
    Match(MatchStep<'a>),
    /// `確認`
    確認(確認Step<'a>),
    /// `Match`
    Match2(MatchStep2<'a>),
    /// `2 "ways"`
    T2Ways(T2WaysStep<'a>),
}

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> ::hrg::tree::View<'a> for Root<'a> {
    fn of(part: ::hrg::tree::Part<'a>) -> ::core::option::Option<Self> {
        ::hrg::tree::View::of(part).map(Self::Match)
            .or_else(|| ::hrg::tree::View::of(part).map(Self::確認))
            .or_else(|| ::hrg::tree::View::of(part).map(Self::Match2))
            .or_else(|| ::hrg::tree::View::of(part).map(Self::T2Ways))
    }
}

/// A step of any rule.
#[allow(dead_code, nonstandard_style, clippy::all)]
#[derive(Clone, Copy, Debug)]
pub enum AnyStep<'a> {
    /// `match`
    Match(MatchStep<'a>),
    /// `確認`
    確認(確認Step<'a>),
    /// `Match`
    Match2(MatchStep2<'a>),
    /// `2 "ways"`
    T2Ways(T2WaysStep<'a>),
    /// `self`
    Self2(SelfStep<'a>),
    /// `leaf`
    Leaf(LeafStep<'a>),
}

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> ::hrg::tree::View<'a> for AnyStep<'a> {
    fn of(part: ::hrg::tree::Part<'a>) -> ::core::option::Option<Self> {
        ::hrg::tree::View::of(part).map(Self::Match)
            .or_else(|| ::hrg::tree::View::of(part).map(Self::確認))
            .or_else(|| ::hrg::tree::View::of(part).map(Self::Match2))
            .or_else(|| ::hrg::tree::View::of(part).map(Self::T2Ways))
            .or_else(|| ::hrg::tree::View::of(part).map(Self::Self2))
            .or_else(|| ::hrg::tree::View::of(part).map(Self::Leaf))
    }
}

/// What stands for the nonterminal `Root`.
#[allow(dead_code, nonstandard_style, clippy::all)]
#[derive(Clone, Copy, Debug)]
pub enum Root2<'a> {
    /// `match`
    Match(MatchStep<'a>),
    /// `確認`
    確認(確認Step<'a>),
    /// `Match`
    Match2(MatchStep2<'a>),
    /// `2 "ways"`
    T2Ways(T2WaysStep<'a>),
}

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> ::hrg::tree::View<'a> for Root2<'a> {
    fn of(part: ::hrg::tree::Part<'a>) -> ::core::option::Option<Self> {
        ::hrg::tree::View::of(part).map(Self::Match)
            .or_else(|| ::hrg::tree::View::of(part).map(Self::確認))
            .or_else(|| ::hrg::tree::View::of(part).map(Self::Match2))
            .or_else(|| ::hrg::tree::View::of(part).map(Self::T2Ways))
    }
}

/// What stands for the nonterminal `Option`.
#[allow(dead_code, nonstandard_style, clippy::all)]
#[derive(Clone, Copy, Debug)]
pub enum Option<'a> {
    /// `match`
    Match(MatchStep<'a>),
    /// `確認`
    確認(確認Step<'a>),
    /// `Match`
    Match2(MatchStep2<'a>),
    /// `2 "ways"`
    T2Ways(T2WaysStep<'a>),
}

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> ::hrg::tree::View<'a> for Option<'a> {
    fn of(part: ::hrg::tree::Part<'a>) -> ::core::option::Option<Self> {
        ::hrg::tree::View::of(part).map(Self::Match)
            .or_else(|| ::hrg::tree::View::of(part).map(Self::確認))
            .or_else(|| ::hrg::tree::View::of(part).map(Self::Match2))
            .or_else(|| ::hrg::tree::View::of(part).map(Self::T2Ways))
    }
}

/// What stands for the nonterminal `Self`.
#[allow(dead_code, nonstandard_style, clippy::all)]
#[derive(Clone, Copy, Debug)]
pub enum Self2<'a> {
    /// `self`
    Self2(SelfStep<'a>),
}

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> ::hrg::tree::View<'a> for Self2<'a> {
    fn of(part: ::hrg::tree::Part<'a>) -> ::core::option::Option<Self> {
        ::hrg::tree::View::of(part).map(Self::Self2)
    }
}

/// What stands for the nonterminal `Nothing`.
#[allow(dead_code, nonstandard_style, clippy::all)]
#[derive(Clone, Copy, Debug)]
pub enum Nothing<'a> {
    /// No tree has one.
    Never(::core::convert::Infallible, ::core::marker::PhantomData<&'a ()>),
}

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> ::hrg::tree::View<'a> for Nothing<'a> {
    fn of(part: ::hrg::tree::Part<'a>) -> ::core::option::Option<Self> {
        part.step().and(None)
    }
}

/// What stands for the nonterminal `Node`.
#[allow(dead_code, nonstandard_style, clippy::all)]
#[derive(Clone, Copy, Debug)]
pub enum Node<'a> {
    /// `leaf`
    Leaf(LeafStep<'a>),
    /// `pair`
    Pair(PairPairGroup<'a>),
}

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> ::hrg::tree::View<'a> for Node<'a> {
    fn of(part: ::hrg::tree::Part<'a>) -> ::core::option::Option<Self> {
        ::hrg::tree::View::of(part).map(Self::Leaf)
            .or_else(|| ::hrg::tree::View::of(part).map(Self::Pair))
    }
}

/// What `either */ or` can be in `MatchStep2`.
#[allow(dead_code, nonstandard_style, clippy::all)]
#[derive(Clone, Copy, Debug)]
pub enum MatchEitherOrPart<'a> {
    /// `edge`
    Edge(::hrg::tree::Edge<'a>),
    /// `Node`
    Node(Node<'a>),
}

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> ::hrg::tree::View<'a> for MatchEitherOrPart<'a> {
    fn of(part: ::hrg::tree::Part<'a>) -> ::core::option::Option<Self> {
        ::hrg::tree::View::of(part).map(Self::Edge)
            .or_else(|| ::hrg::tree::View::of(part).map(Self::Node))
    }
}

/// `Option(x) -> type:fn(x) else:{a, b}(x)? 'größe':(e(x, y) Self:Option(y))*`
#[allow(dead_code, nonstandard_style, clippy::all)]
#[derive(Clone, Copy, Debug)]
pub struct MatchStep<'a>(pub ::hrg::tree::Step<'a>);

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> ::hrg::tree::View<'a> for MatchStep<'a> {
    fn of(part: ::hrg::tree::Part<'a>) -> ::core::option::Option<Self> {
        part.step_of("match").map(Self)
    }
}

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> MatchStep<'a> {
    /// The part `type`.
    pub fn r#type(self) -> ::hrg::tree::Edge<'a> {
        ::hrg::tree::views(self.0.list("type")).next().expect(::hrg::tree::OUT_OF_DATE)
    }

    /// The part `else`.
    pub fn r#else(self) -> ::core::option::Option<::hrg::tree::Edge<'a>> {
        ::hrg::tree::views(self.0.list("else")).next()
    }

    /// The part `größe`.
    pub fn größe(self) -> impl ::core::iter::Iterator<Item = MatchGrößeGroup<'a>> {
        ::hrg::tree::views(self.0.list("größe"))
    }

    /// The node `x`.
    pub fn x(self) -> ::hrg::tree::Node<'a> {
        self.0.node("x").expect(::hrg::tree::OUT_OF_DATE)
    }
}

/// One use of `größe` in `Option(x) -> type:fn(x) else:{a, b}(x)? 'größe':(e(x, y) Self:Option(y))*`.
#[allow(dead_code, nonstandard_style, clippy::all)]
#[derive(Clone, Copy, Debug)]
pub struct MatchGrößeGroup<'a>(pub ::hrg::tree::Group<'a>);

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> ::hrg::tree::View<'a> for MatchGrößeGroup<'a> {
    fn of(part: ::hrg::tree::Part<'a>) -> ::core::option::Option<Self> {
        part.group_of("match", 3).map(Self)
    }
}

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> MatchGrößeGroup<'a> {
    /// The part `e`.
    pub fn e(self) -> ::hrg::tree::Edge<'a> {
        ::hrg::tree::views(self.0.list("e")).next().expect(::hrg::tree::OUT_OF_DATE)
    }

    /// The part `Self`.
    pub fn self_2(self) -> Option<'a> {
        ::hrg::tree::views(self.0.list("Self")).next().expect(::hrg::tree::OUT_OF_DATE)
    }
}

/// `Option(x) -> ask(x) (e(x, crate) 次:Node(crate))? x:note(x)?`
#[allow(dead_code, nonstandard_style, clippy::all)]
#[derive(Clone, Copy, Debug)]
pub struct 確認Step<'a>(pub ::hrg::tree::Step<'a>);

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> ::hrg::tree::View<'a> for 確認Step<'a> {
    fn of(part: ::hrg::tree::Part<'a>) -> ::core::option::Option<Self> {
        part.step_of("確認").map(Self)
    }
}

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> 確認Step<'a> {
    /// The part `ask`.
    pub fn ask(self) -> ::hrg::tree::Edge<'a> {
        ::hrg::tree::views(self.0.list("ask")).next().expect(::hrg::tree::OUT_OF_DATE)
    }

    /// The part `e`.
    pub fn e(self) -> ::core::option::Option<::hrg::tree::Edge<'a>> {
        ::hrg::tree::views(self.0.list("e")).next()
    }

    /// The part `次`.
    pub fn 次(self) -> ::core::option::Option<Node<'a>> {
        ::hrg::tree::views(self.0.list("次")).next()
    }

    /// The part `x`.
    pub fn x(self) -> ::core::option::Option<::hrg::tree::Edge<'a>> {
        ::hrg::tree::views(self.0.list("x")).next()
    }

    /// The node `x`.
    pub fn x_2(self) -> ::hrg::tree::Node<'a> {
        self.0.node("x").expect(::hrg::tree::OUT_OF_DATE)
    }

    /// The node `crate`.
    pub fn crate_2(self) -> ::core::option::Option<::hrg::tree::Node<'a>> {
        self.0.node("crate")
    }
}

/// `Option(x) -> both(x) 'either */ or':(left(x) | Node(x))`
#[allow(dead_code, nonstandard_style, clippy::all)]
#[derive(Clone, Copy, Debug)]
pub struct MatchStep2<'a>(pub ::hrg::tree::Step<'a>);

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> ::hrg::tree::View<'a> for MatchStep2<'a> {
    fn of(part: ::hrg::tree::Part<'a>) -> ::core::option::Option<Self> {
        part.step_of("Match").map(Self)
    }
}

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> MatchStep2<'a> {
    /// The part `both`.
    pub fn both(self) -> ::hrg::tree::Edge<'a> {
        ::hrg::tree::views(self.0.list("both")).next().expect(::hrg::tree::OUT_OF_DATE)
    }

    /// The part `either */ or`.
    pub fn either_or(self) -> MatchEitherOrPart<'a> {
        ::hrg::tree::views(self.0.list("either */ or")).next().expect(::hrg::tree::OUT_OF_DATE)
    }

    /// The node `x`.
    pub fn x(self) -> ::hrg::tree::Node<'a> {
        self.0.node("x").expect(::hrg::tree::OUT_OF_DATE)
    }
}

/// `Option(x) -> Self(x)`
#[allow(dead_code, nonstandard_style, clippy::all)]
#[derive(Clone, Copy, Debug)]
pub struct T2WaysStep<'a>(pub ::hrg::tree::Step<'a>);

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> ::hrg::tree::View<'a> for T2WaysStep<'a> {
    fn of(part: ::hrg::tree::Part<'a>) -> ::core::option::Option<Self> {
        part.step_of("2 \"ways\"").map(Self)
    }
}

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> T2WaysStep<'a> {
    /// The part `Self`.
    pub fn self_2(self) -> Self2<'a> {
        ::hrg::tree::views(self.0.list("Self")).next().expect(::hrg::tree::OUT_OF_DATE)
    }

    /// The node `x`.
    pub fn x(self) -> ::hrg::tree::Node<'a> {
        self.0.node("x").expect(::hrg::tree::OUT_OF_DATE)
    }
}

/// `Self(x) -> end(x) Nothing(x)`
#[allow(dead_code, nonstandard_style, clippy::all)]
#[derive(Clone, Copy, Debug)]
pub struct SelfStep<'a>(pub ::hrg::tree::Step<'a>);

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> ::hrg::tree::View<'a> for SelfStep<'a> {
    fn of(part: ::hrg::tree::Part<'a>) -> ::core::option::Option<Self> {
        part.step_of("self").map(Self)
    }
}

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> SelfStep<'a> {
    /// The part `end`.
    pub fn end(self) -> ::hrg::tree::Edge<'a> {
        ::hrg::tree::views(self.0.list("end")).next().expect(::hrg::tree::OUT_OF_DATE)
    }

    /// The part `Nothing`.
    pub fn nothing(self) -> ::core::option::Option<Nothing<'a>> {
        ::hrg::tree::views(self.0.list("Nothing")).next()
    }

    /// The node `x`.
    pub fn x(self) -> ::hrg::tree::Node<'a> {
        self.0.node("x").expect(::hrg::tree::OUT_OF_DATE)
    }
}

/// `Node(x) -> leaf(x)`
#[allow(dead_code, nonstandard_style, clippy::all)]
#[derive(Clone, Copy, Debug)]
pub struct LeafStep<'a>(pub ::hrg::tree::Step<'a>);

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> ::hrg::tree::View<'a> for LeafStep<'a> {
    fn of(part: ::hrg::tree::Part<'a>) -> ::core::option::Option<Self> {
        part.step_of("leaf").map(Self)
    }
}

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> LeafStep<'a> {
    /// The part `leaf`.
    pub fn leaf(self) -> ::hrg::tree::Edge<'a> {
        ::hrg::tree::views(self.0.list("leaf")).next().expect(::hrg::tree::OUT_OF_DATE)
    }

    /// The node `x`.
    pub fn x(self) -> ::hrg::tree::Node<'a> {
        self.0.node("x").expect(::hrg::tree::OUT_OF_DATE)
    }
}

/// One use of `pair` in `Node(x) -> one(x) two(x)`.
#[allow(dead_code, nonstandard_style, clippy::all)]
#[derive(Clone, Copy, Debug)]
pub struct PairPairGroup<'a>(pub ::hrg::tree::Group<'a>);

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> ::hrg::tree::View<'a> for PairPairGroup<'a> {
    fn of(part: ::hrg::tree::Part<'a>) -> ::core::option::Option<Self> {
        part.group_of("pair", 1).map(Self)
    }
}

#[allow(dead_code, nonstandard_style, clippy::all)]
impl<'a> PairPairGroup<'a> {
    /// The part `one`.
    pub fn one(self) -> ::hrg::tree::Edge<'a> {
        ::hrg::tree::views(self.0.list("one")).next().expect(::hrg::tree::OUT_OF_DATE)
    }

    /// The part `two`.
    pub fn two(self) -> ::hrg::tree::Edge<'a> {
        ::hrg::tree::views(self.0.list("two")).next().expect(::hrg::tree::OUT_OF_DATE)
    }
}
