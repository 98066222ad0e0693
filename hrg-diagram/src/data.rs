//! The keys and values that a file gives a box or an arrow besides its looks.

use std::sync::Arc;

pub(crate) type Entry = (Arc<str>, Arc<str>);

/// Sorted by key. It is shared, since one default can apply to millions of elements.
///
/// An empty value stands for none, so that it can undo a default.
#[derive(Clone, Debug, Default)]
pub(crate) struct Data(Option<Arc<[Entry]>>);

impl Data {
    fn entries(&self) -> &[Entry] {
        self.0.as_deref().unwrap_or_default()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.entries().iter().map(|(key, value)| (&**key, &**value)).filter(|it| !it.1.is_empty())
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        let at = self.entries().binary_search_by(|(own, _)| (**own).cmp(key)).ok()?;
        Some(&*self.entries()[at].1).filter(|value| !value.is_empty())
    }

    /// These entries, and those of `defaults` for the other keys.
    pub fn or(&self, defaults: &Self) -> Self {
        match (&self.0, &defaults.0) {
            (Some(own), Some(defaults)) => defaults.iter().chain(&**own).cloned().collect(),
            (own, defaults) => Self(own.as_ref().or(defaults.as_ref()).cloned()),
        }
    }

    /// The bytes of its list, unless another element has paid for that already.
    pub fn own_size(&self) -> usize {
        self.0.as_ref().filter(|it| Arc::strong_count(it) == 1).map_or(0, |it| size_of_val(&**it))
    }

    /// How many entries it has.
    pub fn len(&self) -> usize {
        self.entries().len()
    }
}

/// Of two entries with one key, the later counts.
impl<K: Into<Arc<str>>, V: Into<Arc<str>>> FromIterator<(K, V)> for Data {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        let mut entries: Vec<Entry> =
            pairs.into_iter().map(|(key, value)| (key.into(), value.into())).collect();
        entries.reverse();
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        entries.dedup_by(|a, b| a.0 == b.0);
        Self((!entries.is_empty()).then(|| entries.into()))
    }
}
