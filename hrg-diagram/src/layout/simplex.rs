//! The network simplex method, which finds both the ranks and the positions within them.

/// After this much work the values are left as they are: valid, and only less compact.
const MOST_WORK: usize = 150_000_000;

/// Asks for `value[head] - value[tail] >= length`, at a cost of `weight` for each unit.
#[derive(Clone, Copy)]
pub(super) struct Constraint {
    pub tail: usize,
    pub head: usize,
    pub length: i64,
    pub weight: i64,
}

/// The cheapest values under acyclic constraints, with a spanning tree of tight ones as the proof.
pub(super) struct Simplex {
    constraints: Vec<Constraint>,
    /// The last variable is the tree's root, and no other lies before it.
    values: Vec<i64>,
    /// For each variable, what it costs to raise it by one.
    gradients: Vec<i64>,
    /// For each variable but the root, the constraint that joins it to its parent.
    upward: Vec<usize>,
}

/// A numbering in which each subtree is a range.
struct Subtrees {
    first: Vec<usize>,
    size: Vec<usize>,
    gradient: Vec<i64>,
}

impl Subtrees {
    fn contains(&self, top: usize, variable: usize) -> bool {
        self.first[variable].wrapping_sub(self.first[top]) < self.size[top]
    }
}

impl Simplex {
    pub fn solve(count: usize, mut constraints: Vec<Constraint>) -> Self {
        constraints.extend((0..count).map(|head| Constraint {
            tail: count,
            head,
            length: 0,
            weight: 0,
        }));
        let (values, gradients) = (vec![0; count + 1], vec![0; count + 1]);
        let mut this = Self { constraints, values, gradients, upward: vec![0; count] };
        this.start_with_longest_paths();
        for _ in 0..MOST_WORK / (this.constraints.len() + 4 * count + 1) {
            let subtrees = this.subtrees();
            let cut = |&top: &usize| this.outward(top) * subtrees.gradient[top];
            let Some(top) = (0..count).min_by_key(cut).filter(|top| cut(top) < 0) else { break };
            let Some(entering) = this.first_to_tighten(top, &subtrees) else { break };
            this.loosen(top, this.slack(entering), &subtrees);
            this.exchange(top, entering, &subtrees);
        }
        this
    }

    /// Moves whatever can move for free to the middle of its room.
    pub fn centred(mut self) -> Self {
        let subtrees = self.subtrees();
        for top in (0..self.upward.len()).filter(|&top| subtrees.gradient[top] == 0) {
            let root = self.upward.len();
            if let Some(entering) = self.first_to_tighten(top, &subtrees)
                && [entering, self.upward[top]].iter().all(|&at| self.constraints[at].tail != root)
            {
                self.loosen(top, self.slack(entering) / 2, &subtrees);
            }
        }
        self
    }

    pub fn values(mut self) -> Vec<i64> {
        self.values.pop();
        self.values
    }

    fn start_with_longest_paths(&mut self) {
        let mut leaving = vec![Vec::new(); self.values.len()];
        let mut waiting = vec![0; self.values.len()];
        for (at, constraint) in self.constraints.iter().enumerate() {
            leaving[constraint.tail].push(at);
            waiting[constraint.head] += 1;
            self.gradients[constraint.head] += constraint.weight;
            self.gradients[constraint.tail] -= constraint.weight;
        }
        let mut ready = vec![self.upward.len()];
        while let Some(tail) = ready.pop() {
            for &at in &leaving[tail] {
                let Constraint { head, length, .. } = self.constraints[at];
                if self.values[tail] + length >= self.values[head] {
                    (self.values[head], self.upward[head]) = (self.values[tail] + length, at);
                }
                waiting[head] -= 1;
                ready.extend((waiting[head] == 0).then_some(head));
            }
        }
        debug_assert!(waiting.iter().all(|&count| count == 0), "the constraints have a cycle");
    }

    fn parent(&self, variable: usize) -> usize {
        let Constraint { tail, head, .. } = self.constraints[self.upward[variable]];
        tail + head - variable
    }

    /// The sign of the way in which a subtree can move off its parent.
    fn outward(&self, top: usize) -> i64 {
        if self.constraints[self.upward[top]].head == top { 1 } else { -1 }
    }

    fn slack(&self, at: usize) -> i64 {
        let Constraint { tail, head, length, .. } = self.constraints[at];
        self.values[head] - self.values[tail] - length
    }

    fn subtrees(&self) -> Subtrees {
        let root = self.upward.len();
        let parents: Vec<_> = (0..root).map(|variable| self.parent(variable)).collect();
        let mut waiting = vec![0; root + 1];
        parents.iter().for_each(|&parent| waiting[parent] += 1);
        let mut order: Vec<_> = (0..root).filter(|&variable| waiting[variable] == 0).collect();
        let (mut size, mut gradient) = (vec![1; root + 1], self.gradients.clone());
        // Each variable's number, first counted from that of its parent.
        let mut first = vec![0; root + 1];
        for at in 0..root {
            let (child, parent) = (order[at], parents[order[at]]);
            first[child] = size[parent];
            size[parent] += size[child];
            gradient[parent] += gradient[child];
            waiting[parent] -= 1;
            order.extend((waiting[parent] == 0).then_some(parent));
        }
        order[..root].iter().rev().for_each(|&child| first[child] += first[parents[child]]);
        Subtrees { first, size, gradient }
    }

    /// The constraint that stops a subtree as it moves off its parent.
    fn first_to_tighten(&self, top: usize, subtrees: &Subtrees) -> Option<usize> {
        let rises = self.outward(top) > 0;
        let is_in_the_way = |&at: &usize| {
            let Constraint { tail, head, .. } = self.constraints[at];
            subtrees.contains(top, tail) == rises && subtrees.contains(top, head) != rises
        };
        (0..self.constraints.len()).filter(is_in_the_way).min_by_key(|&at| self.slack(at))
    }

    fn loosen(&mut self, top: usize, amount: i64, subtrees: &Subtrees) {
        let step = amount * self.outward(top);
        for variable in (0..self.upward.len()).filter(|&variable| subtrees.contains(top, variable))
        {
            self.values[variable] += step;
        }
    }

    /// Hangs a subtree from `entering`, which turns the path from there to its top around.
    fn exchange(&mut self, top: usize, mut entering: usize, subtrees: &Subtrees) {
        let Constraint { tail, head, .. } = self.constraints[entering];
        let mut variable = if subtrees.contains(top, tail) { tail } else { head };
        loop {
            let parent = self.parent(variable);
            entering = std::mem::replace(&mut self.upward[variable], entering);
            if variable == top {
                return;
            }
            variable = parent;
        }
    }
}
