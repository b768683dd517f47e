//! What atoms and counting quantifiers can say.

use crate::formula::{self, Signs};

/// How two values compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// `=`
    Equal,
    /// `!=`
    Unequal,
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `>`
    Greater,
    /// `>=`
    AtLeast,
}

impl Relation {
    pub(super) fn signs(self) -> Signs {
        match self {
            Self::Equal => Signs::EQUAL,
            Self::Unequal => Signs::UNEQUAL,
            Self::Less => Signs::LESS,
            Self::AtMost => Signs::AT_MOST,
            Self::Greater => Signs::GREATER,
            Self::AtLeast => Signs::AT_LEAST,
        }
    }

    /// An atom with no sign or with all of them is a constant, so these six are all that occur.
    pub(super) fn of(signs: Signs) -> Self {
        match signs {
            Signs::EQUAL => Self::Equal,
            Signs::LESS => Self::Less,
            Signs::AT_MOST => Self::AtMost,
            Signs::GREATER => Self::Greater,
            Signs::AT_LEAST => Self::AtLeast,
            _ => Self::Unequal,
        }
    }
}

/// What a counting quantifier says of the values at which its body holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quantity {
    /// There are exactly this many.
    Exactly(u64),
    /// There are infinitely many.
    Infinite,
    /// They are all but finitely many.
    Cofinite,
    /// They form a connected set, which may be empty.
    Connected,
}

impl Quantity {
    pub(super) fn inner(self) -> formula::Quantity {
        match self {
            Self::Exactly(count) => formula::Quantity::Exactly(count),
            Self::Infinite => formula::Quantity::Infinite,
            Self::Cofinite => formula::Quantity::Cofinite,
            Self::Connected => formula::Quantity::Connected,
        }
    }

    pub(super) fn of(quantity: formula::Quantity) -> Self {
        match quantity {
            formula::Quantity::Exactly(count) => Self::Exactly(count),
            formula::Quantity::Infinite => Self::Infinite,
            formula::Quantity::Cofinite => Self::Cofinite,
            formula::Quantity::Connected => Self::Connected,
        }
    }
}
