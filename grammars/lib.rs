//! The grammars that ship with hrg, as text.
//!
//! ```
//! assert_eq!(hrg_grammars::Shipped::find("trees").unwrap().file, "trees.ron");
//! ```

/// A grammar that is built in.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Shipped {
    /// The name of its file.
    pub file: &'static str,
    /// That file.
    pub text: &'static str,
}

/// The graph grammars come first, so a name that both kinds have means the graph grammar.
const SHIPPED: &[Shipped] = include!(concat!(env!("OUT_DIR"), "/shipped.rs"));

impl Shipped {
    /// All of them.
    pub fn all() -> &'static [Self] {
        SHIPPED
    }

    /// The one with this name, with or without its extension.
    pub fn find(name: &str) -> Option<&'static Self> {
        SHIPPED.iter().find(|shipped| shipped.file == name || shipped.stem() == name)
    }

    fn stem(&self) -> &'static str {
        self.file.rsplit_once('.').map_or(self.file, |(stem, _)| stem)
    }

    /// The shortest name that finds it.
    pub fn name(&self) -> &'static str {
        if Self::find(self.stem()).is_some_and(|found| found.file == self.file) {
            self.stem()
        } else {
            self.file
        }
    }

    /// The first sentence of its opening comment.
    pub fn summary(&self) -> String {
        let comment =
            |line: &'static str| ["//", "#", "/*"].iter().find_map(|mark| line.strip_prefix(mark));
        let text =
            self.text.lines().map_while(comment).map(str::trim).collect::<Vec<_>>().join(" ");
        let sentence = text.split(". ").next().unwrap_or_default();
        sentence.trim_end_matches(['.', '*', '/', ' ']).to_owned()
    }

    /// The one whose name was probably meant.
    pub fn closest(name: &str) -> Option<&'static Self> {
        let distance = |shipped: &&Self| strsim::levenshtein(shipped.name(), name);
        SHIPPED.iter().min_by_key(distance).filter(|shipped| distance(shipped) <= 2)
    }
}
