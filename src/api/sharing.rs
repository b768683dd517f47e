//! Sharing a decomposition out in parts.

use std::time::Instant;

use super::{Decomposition, Formula, Number, Options};
use crate::arith::Rational;
use crate::cad::Slice;
use crate::error::{Error, Result};
use crate::query::{self, Part};

/// The values of the lowest variable from `low` up to `high`, without `high`. The default is the whole line.
#[derive(Clone, Debug, Default)]
pub struct Interval {
    /// A rational, or `None` if there is no lower end.
    pub low: Option<Number>,
    /// A rational, or `None` if there is no upper end.
    pub high: Option<Number>,
}

fn interval(ends: [Option<&Rational>; 2]) -> Interval {
    let [low, high] = ends.map(|end| end.cloned().map(Number::of_rational));
    Interval { low, high }
}

impl Formula {
    /// Decomposes only over an interval of the lowest variable. The result is a *part*, which is false elsewhere.
    ///
    /// With an allowance of [work](Options::work_limit), the call uses one thread, and may stop once it has spent that. The
    /// part then covers the lower end of the interval, and [`Decomposition::rest`] lists what is left.
    /// When making parts of that, `reuse` this one, so that its projections are not done again.
    ///
    /// ```
    /// let options = eccad::Options::default();
    /// let formula = eccad::Formula::parse("x^2 + y^2 < 4 and x y > 1", &options)?;
    /// let (mut pending, mut parts) = (vec![(eccad::Interval::default(), None)], Vec::new());
    /// while let Some((interval, earlier)) = pending.pop() {
    ///     let part = formula.decompose_part(&interval, Some(100), earlier.as_ref(), &options)?;
    ///     pending.extend(part.rest().into_iter().map(|interval| (interval, Some(part.clone()))));
    ///     parts.push(part);
    /// }
    /// assert_eq!(eccad::Decomposition::join(&parts, &options)?.true_count(), 2);
    /// # Ok::<(), eccad::Error>(())
    /// ```
    pub fn decompose_part(
        &self,
        interval: &Interval,
        allowance: Option<u64>,
        reuse: Option<&Decomposition>,
        options: &Options,
    ) -> Result<Decomposition> {
        let rational = |end: &Option<Number>| end.as_ref().map(|end| end.rational().cloned()).transpose();
        let slice = Slice { low: rational(&interval.low)?, high: rational(&interval.high)?, allowance };
        let mut options = options.clone();
        if allowance.is_some() {
            options.threads(1);
        }
        self.decompose_by(
            |request, budget| query::decompose_part(request, &slice, budget),
            reuse.map(|part| &*part.cad),
            &options,
        )
    }
}

impl Decomposition {
    /// The interval that a part covers; `None` if this is not a part.
    pub fn interval(&self) -> Option<Interval> {
        self.cad.part.as_ref()?.intervals().next().map(interval)
    }

    /// What a part left undone of the interval that was asked for, cut into intervals that look about equally hard.
    pub fn rest(&self) -> Vec<Interval> {
        self.cad.part.iter().flat_map(Part::intervals).skip(1).map(interval).collect()
    }

    /// Makes one decomposition of parts, in any order. They must be of one problem, and cover the line exactly once.
    pub fn join<'a>(parts: impl IntoIterator<Item = &'a Self>, options: &Options) -> Result<Self> {
        let (start, parts) = (Instant::now(), Vec::from_iter(parts));
        let ring = &parts.first().ok_or_else(|| Error::input("expected at least one part"))?.ring;
        if let Some(other) = parts.iter().position(|part| part.ring.names != ring.names) {
            return Err(Error::input(format!("parts 1 and {} are of different problems", other + 1)));
        }
        let cads: Vec<_> = parts.iter().map(|part| &*part.cad).collect();
        options.run(|budget| Self::new(ring, query::join(&cads, budget)?, start, budget))
    }
}
