//! A priority queue for small priorities.

/// The least priority comes first, and of equals the latest: its memory is still in the cache.
#[derive(Debug)]
pub struct Agenda<T> {
    buckets: Vec<Vec<T>>,
    /// A bit for each bucket that is not empty.
    filled: Vec<u64>,
}

impl<T> Agenda<T> {
    pub fn new() -> Self {
        Self { buckets: Vec::new(), filled: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, priority: usize, job: T) {
        if self.buckets.len() <= priority {
            self.buckets.resize_with(priority + 1, Vec::new);
            self.filled.resize(priority / 64 + 1, 0);
        }
        self.buckets[priority].push(job);
        self.filled[priority / 64] |= 1 << (priority % 64);
    }

    /// The next job of priority 0.
    #[inline]
    pub fn pop_first(&mut self) -> Option<T> {
        let bucket = self.buckets.first_mut()?;
        let job = bucket.pop()?;
        self.filled[0] &= !u64::from(bucket.is_empty());
        Some(job)
    }

    /// The next job with its priority, if that is below `end`.
    #[inline]
    pub fn pop_below(&mut self, end: usize) -> Option<(usize, T)> {
        let word = self.filled.iter().position(|&bits| bits != 0)?;
        let priority = 64 * word + self.filled[word].trailing_zeros() as usize;
        let job = self.buckets[priority].pop_if(|_| priority < end)?;
        if self.buckets[priority].is_empty() {
            self.filled[word] &= !(1 << (priority % 64));
        }
        Some((priority, job))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_priority_and_then_the_latest_job_comes_first() {
        let mut agenda = Agenda::new();
        for (priority, job) in [(70, 'a'), (3, 'b'), (70, 'c'), (200, 'd')] {
            agenda.push(priority, job);
        }
        let jobs: String = std::iter::from_fn(|| Some(agenda.pop_below(200)?.1)).collect();
        assert_eq!((&*jobs, agenda.pop_below(201)), ("bca", Some((200, 'd'))));
    }
}
