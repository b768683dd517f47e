//! Which engine serves which job, and with what share of the work.

use crate::engines::ideals;
use crate::jobs::Kind;
use crate::scheduler::Share::{self, Percent, Pooled};
use crate::thresholds::{LAST_ELIMINATION_ROUND, LAST_ROUND, MAX_SHUFFLES, ORDER_SHARE};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Refutation,
    VirtualSubstitution,
    LinearSubstitution,
    /// The share is that of each order.
    OtherOrders,
    RandomOrders,
    Descent,
    Signs,
    LinearCases,
    QuadraticCases,
    Ideals,
    Image,
    Elimination,
    Coefficients,
}

const NO: Option<Share> = None;

const fn pool(share: u64) -> Option<Share> {
    Some(Pooled(share))
}

const fn percent(share: u64) -> Option<Share> {
    Some(Percent(share))
}

/// The rivals of the favourite, which is always a covering. Of those that finish in one round, the first wins. Where the
/// favourite stays, ideals take turns within each covering, and so are no rival.
#[rustfmt::skip]
const TABLE: [(Engine, [Option<Share>; 5]); 13] = [
    //                             Solve                             Optimise           Eliminate    Cells        Residue
    (Engine::Refutation,          [pool(1),                          pool(2),           percent(10), percent(10), NO]),
    (Engine::VirtualSubstitution, [pool(8),                          NO,                pool(6),     NO,          NO]),
    (Engine::LinearSubstitution,  [NO,                               NO,                pool(3),     NO,          NO]),
    (Engine::OtherOrders,         [pool(ORDER_SHARE),                pool(ORDER_SHARE), pool(1),     pool(1),     pool(1)]),
    (Engine::RandomOrders,        [pool(MAX_SHUFFLES * ORDER_SHARE), NO,                NO,          NO,          NO]),
    (Engine::Descent,             [pool(4),                          NO,                NO,          NO,          NO]),
    (Engine::Signs,               [pool(4),                          NO,                percent(20), NO,          NO]),
    (Engine::LinearCases,         [pool(2),                          NO,                NO,          NO,          NO]),
    (Engine::QuadraticCases,      [pool(2),                          NO,                NO,          NO,          NO]),
    (Engine::Ideals,              [pool(2),                          pool(1),           NO,          NO,          NO]),
    (Engine::Image,               [NO,                               pool(6),           NO,          NO,          NO]),
    (Engine::Elimination,         [NO,                               pool(3),           NO,          percent(33), NO]),
    (Engine::Coefficients,        [NO,                               NO,                percent(33), NO,          NO]),
];

pub fn engines_for(kind: Kind) -> impl Iterator<Item = (Engine, Share)> {
    TABLE.into_iter().filter_map(move |(engine, shares)| Some((engine, shares[kind as usize]?)))
}

impl Engine {
    pub fn name(self) -> &'static str {
        match self {
            Self::Refutation => "refutation",
            Self::VirtualSubstitution => "virtual-substitution",
            Self::LinearSubstitution => "linear-substitution",
            Self::OtherOrders => "other-orders",
            Self::RandomOrders => "random-orders",
            Self::Descent => "descent",
            Self::Signs => "signs",
            Self::LinearCases => "linear-cases",
            Self::QuadraticCases => "quadratic-cases",
            Self::Ideals => ideals::NAME,
            Self::Image => "image",
            Self::Elimination => "elimination",
            Self::Coefficients => "coefficients",
        }
    }

    /// Beside a favourite that stays, it leaves before a round of more work than this.
    pub fn last_round(self) -> u64 {
        match self {
            Self::OtherOrders | Self::Refutation => LAST_ROUND,
            Self::Elimination => LAST_ELIMINATION_ROUND,
            _ => u64::MAX,
        }
    }
}
