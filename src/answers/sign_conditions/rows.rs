//! Sets of a table's rows, as bits.

use crate::arith::vectorised;

#[derive(Clone, PartialEq)]
pub struct Rows(Vec<u64>);

impl Rows {
    pub fn of(members: impl ExactSizeIterator<Item = bool>) -> Self {
        let mut words = vec![0; members.len().div_ceil(64)];
        members.enumerate().for_each(|(row, is_member)| words[row / 64] |= u64::from(is_member) << (row % 64));
        Self(words)
    }

    fn combine(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(&a, &b)| operation(a, b)).collect())
    }

    pub fn and(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a & b)
    }

    pub fn or(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a | b)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a & !b)
    }

    pub fn common(&self, other: &Self) -> usize {
        vectorised(|| self.0.iter().zip(&other.0).map(|(a, b)| (a & b).count_ones() as usize).sum())
    }

    pub fn word_count(&self) -> usize {
        self.0.len()
    }

    /// At most `count` of those that are not empty, evenly spread, with their positions.
    pub fn some_words(&self, count: usize) -> Vec<(usize, u64)> {
        let all: Vec<(usize, u64)> = self.0.iter().copied().enumerate().filter(|&(_, word)| word != 0).collect();
        all.iter().copied().step_by(all.len().div_ceil(count).max(1)).collect()
    }

    /// The number of its rows in these words.
    pub fn among(&self, words: &[(usize, u64)]) -> usize {
        vectorised(|| words.iter().map(|&(position, word)| (self.0[position] & word).count_ones() as usize).sum())
    }

    pub fn len(&self) -> usize {
        self.common(self)
    }

    pub fn has(&self, row: usize) -> bool {
        self.0[row / 64] >> (row % 64) & 1 == 1
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        (0..64 * self.0.len()).filter(|&row| self.has(row))
    }
}
