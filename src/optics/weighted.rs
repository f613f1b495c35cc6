//! Choosing by weight.

/// A choice among things, in proportion to their weights.
#[derive(Clone, Debug)]
pub(crate) struct Weighted {
    /// The sum of the weights before each thing, and of all.
    sums: Vec<f64>,
}

impl Weighted {
    pub fn new(weights: impl IntoIterator<Item = f64>) -> Self {
        let mut sums = vec![0.0];
        weights.into_iter().for_each(|weight| sums.push(sums[sums.len() - 1] + weight));
        Self { sums }
    }

    pub fn total(&self) -> f64 {
        self.sums[self.sums.len() - 1]
    }

    /// The choice, and what is left of `u`: again from 0 to 1, and as evenly spread.
    #[inline]
    pub fn pick(&self, u: f64) -> (usize, f64) {
        let target = u * self.total();
        let index = self.sums[1..self.sums.len() - 1].partition_point(|&sum| sum <= target);
        let (low, high) = (self.sums[index], self.sums[index + 1]);
        (index, ((target - low) / (high - low)).min(1.0 - f64::EPSILON))
    }
}

#[cfg(test)]
mod tests {
    use super::super::chi_square::assert_follows;
    use super::*;

    #[test]
    fn weighted_choices_follow_their_weights() {
        let weights = [1.0, 0.0, 5.0, 2.0];
        let choice = Weighted::new(weights);
        let pick = |[u, ..]: [f64; 3]| Some(choice.pick(u)).map(|(i, rest)| i as f64 + rest);
        assert_follows("weights", 0.0..4.0, pick, |x| weights[x as usize] / 8.0);
    }
}
