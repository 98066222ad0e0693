//! Dense indices, each with a type of its own.

/// Declares a dense index type. For the hrg crates only.
#[doc(hidden)]
#[macro_export]
macro_rules! id {
    ($(#[$attribute:meta])* $visibility:vis $name:ident($width:ty)) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name($width);

        #[allow(dead_code)]
        impl $name {
            /// The id at this position.
            #[inline]
            pub const fn new(index: usize) -> Self {
                debug_assert!(index <= <$width>::MAX as usize);
                Self(index as $width)
            }

            /// Its position, counted from 0.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count` ids, in order.
            #[inline]
            pub fn first(
                count: usize,
            ) -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone + use<> {
                (0..count).map(Self::new)
            }
        }
    };
}

id! {
    /// A node of a [`Graph`](crate::Graph).
    #[derive(serde::Serialize, serde::Deserialize)]
    pub NodeId(u32)
}
id! {
    /// An edge of a [`Graph`](crate::Graph), numbered in the order of the file.
    #[derive(serde::Serialize, serde::Deserialize)]
    pub EdgeId(u32)
}
id! {
    /// A label of a [`Graph`](crate::Graph): a name together with a number of nodes.
    pub LabelId(u32)
}
id! {
    /// A terminal or nonterminal of a [`Grammar`](crate::Grammar).
    #[derive(serde::Serialize, serde::Deserialize)]
    pub SymbolId(u32)
}
id! {
    /// A rule of a [`Grammar`](crate::Grammar).
    pub RuleId(u32)
}
id! {
    /// A node of a [`Rule`](crate::Rule). The left-hand side's nodes come first.
    pub RuleNode(u8)
}
id! {
    /// A step of a [`Derivation`](crate::Derivation).
    #[derive(serde::Serialize, serde::Deserialize)]
    pub StepId(u32)
}
