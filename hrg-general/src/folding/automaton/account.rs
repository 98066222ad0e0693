//! Charges for a remembered result what it took to find, so that remembering changes no answer.
//!
//! Folding gives way to other methods once it has done some amount of work, and they find other
//! derivations. If an earlier parse could make a proof free, it could change a later one's output.
//! So each result has a *receipt*, with its own cost and the receipts of the results that it used.
//! An account pays each receipt once. Its sums are then those of an automaton that began with nothing.

use hrg_core::id;

id! {
    pub Receipt(u32)
}

#[derive(Debug)]
struct Cost {
    work: usize,
    bytes: usize,
    uses: Box<[Receipt]>,
    /// The last account that has paid it.
    payer: u64,
}

/// A result that is being found.
#[derive(Debug)]
struct Pending {
    /// The prover's work when it began, plus the prover's work for the results that it has used.
    others: usize,
    began: usize,
    uses: Vec<Receipt>,
}

/// `now` is always all the work that the prover has ever done.
#[derive(Debug, Default)]
pub struct Account {
    costs: Vec<Cost>,
    pending: Vec<Pending>,
    payer: u64,
    /// The prover's work when this account was opened, and what it has paid besides the prover's.
    opened: usize,
    paid: usize,
    pub bytes: usize,
}

impl Account {
    /// Starts anew, with nothing paid.
    pub fn open(&mut self, now: usize) {
        (self.payer, self.opened, self.paid, self.bytes) = (self.payer + 1, now, 0, 0);
    }

    #[inline]
    pub fn work(&self, now: usize) -> usize {
        now - self.opened + self.paid
    }

    /// Says that the work from now until the matching [`Self::end`] is for one result.
    pub fn begin(&mut self, now: usize) {
        self.pending.push(Pending { others: now, began: now, uses: Vec::new() });
    }

    /// The result has taken this much `work` besides the prover's, and holds so many `bytes`.
    pub fn end(&mut self, now: usize, work: usize, bytes: usize) -> Receipt {
        let Pending { others, began, uses } = self.pending.pop().expect("it has begun");
        let receipt = Receipt::new(self.costs.len());
        self.costs.push(Cost {
            work: now - others + work,
            bytes,
            uses: uses.into(),
            payer: self.payer,
        });
        (self.paid, self.bytes) = (self.paid + work, self.bytes + bytes);
        if let Some(outer) = self.pending.last_mut() {
            outer.others += now - began;
            outer.uses.push(receipt);
        }
        receipt
    }

    /// Adds to the bytes of a result that has just been found.
    pub fn keep(&mut self, receipt: Receipt, bytes: usize) {
        self.costs[receipt.index()].bytes += bytes;
        self.bytes += bytes;
    }

    /// The work for a result, without that for the results that it used.
    pub fn cost(&self, receipt: Receipt) -> usize {
        self.costs[receipt.index()].work
    }

    #[inline]
    pub fn has_paid(&self, receipt: Receipt) -> bool {
        self.costs[receipt.index()].payer == self.payer
    }

    /// Says that a remembered result is used.
    #[inline]
    pub fn charge(&mut self, receipt: Receipt) {
        if let Some(outer) = self.pending.last_mut() {
            outer.uses.push(receipt);
        }
        if !self.has_paid(receipt) {
            self.pay(receipt);
        }
    }

    #[cold]
    fn pay(&mut self, receipt: Receipt) {
        let mut due = vec![receipt];
        while let Some(receipt) = due.pop() {
            let cost = &mut self.costs[receipt.index()];
            if std::mem::replace(&mut cost.payer, self.payer) != self.payer {
                (self.paid, self.bytes) = (self.paid + cost.work, self.bytes + cost.bytes);
                due.extend(&cost.uses);
            }
        }
    }
}
