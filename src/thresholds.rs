//! Every threshold by which one method is chosen over another. None of them can change a truth.
//!
//! Work is counted in about multiplications of words. Fuel is the work after which an attempt gives up.

// The scheduler

/// What a favourite that stays does before any rival starts. Small problems end within it.
pub const HEAD_START: u64 = 30_000_000;
/// The same for a favourite that leaves. It is also what each variable order gets in the first round after that.
pub const FIRST_TRY_FUEL: u64 = 3_000_000;
/// The share of one variable order in that round, against which the table gives the other engines theirs.
pub const ORDER_SHARE: u64 = 4;
/// Each round has this many times the work of the last.
pub const ROUND_GROWTH: u64 = 3;
/// The rivals that pool their shares get the favourite's work divided by this.
pub const POOL_DIVISOR: u64 = 3;
/// Most rivals leave before a round of more work than this, since a long decomposition gains more from threads.
pub const LAST_ROUND: u64 = 1_000_000_000;
/// The same for an elimination on behalf of another job.
pub const LAST_ELIMINATION_ROUND: u64 = 10_000_000_000;
/// Decomposition gives short formulas. When a rival has one, it may go on for this much work for each atom there.
pub const GRACE_PER_ATOM: u64 = 10_000_000;
/// With an answer in hand, the work so far grows by at most this factor in the hope of a better one.
pub const MAX_GRACE: u64 = 12;
/// Longer formulas count as equally long.
pub const MAX_COUNTED_ATOMS: usize = 1_000_000;
/// Independent problems, of which any may settle all, each get these amounts in turn before one runs to its end.
pub const INDEPENDENT_FUELS: [u64; 4] = [100_000_000, 1_000_000_000, 10_000_000_000, 100_000_000_000];

// Passes

/// Each round of simplifying a circuit can expose new outermost atoms. Later rounds rarely repay their cost.
pub const MAX_CIRCUIT_ROUNDS: usize = 50;
/// A substitution that may give an atom more terms than this is left to projection.
pub const MAX_SUBSTITUTED_TERMS: f64 = 2000.0;
/// With more linear equations than this, many are used at once. With fewer, the cheapest is chosen anew each time.
pub const FEW_EQUATIONS: usize = 64;
/// Weights that make a formula homogeneous are sought in at most so many variables.
pub const MAX_SCALED_VARIABLES: usize = 64;
/// A disjunction with fewer operands is not searched for ranges that lie apart, since it is described better as a whole.
pub const MANY_DISJUNCTS: usize = 32;
/// For finding the range of one of them.
pub const RANGE_FUEL: u64 = 1_000_000;
/// A product of radicals is optimised as its power only up to this degree.
pub const MAX_RAISED_DEGREE: u32 = 1000;

// Coverings

/// Past this, a heuristic that looks at every polynomial for every choice gives way to Brown's.
pub const MAX_SURVEY_WORK: usize = 20_000_000;
/// The most new random orders in one round.
pub const MAX_SHUFFLES: u64 = 4;
pub const PROPAGATION_FUEL: u64 = 20_000_000;
/// A box can shrink for ever, so interval propagation narrows it this many times at most.
pub const MAX_PROPAGATION_ROUNDS: usize = 8;
/// For each resultant that the local method takes of equations in advance.
pub const HINT_FUEL: u64 = 200_000_000;
/// In a search with fuel of its own, such a resultant gets that divided by this.
pub const HINT_DIVISOR: u64 = 16;
/// For one resultant of constraints that is computed on the chance of being useful.
pub const OPTIONAL_RESULTANT_FUEL: u64 = 20_000_000;
/// For showing that a polynomial's coefficients have no common real zero.
pub const NULLIFICATION_FUEL: u64 = 1_000_000;
/// A matrix with more operands than this keeps lists of those that each level can change, unless they share their parts
/// more than so many times over.
pub const MANY_OPERANDS: usize = 16;
pub const MAX_SHARING: usize = 50;

// Ideals

/// While resultants have not finished, the search for systems gets this many times their work, in rounds that grow by
/// this factor, and so many of them.
pub const IDEAL_SHARE: u64 = 8;
pub const IDEAL_GROWTH: u64 = 4;
pub const IDEAL_ROUNDS: u32 = 6;
/// As a rival, ideals get this many times their share if there are as many equations as variables.
pub const SQUARE_SYSTEM_BONUS: u64 = 12;
/// Past these sizes no Gröbner basis is tried.
pub const MAX_SYSTEM_VARIABLES: usize = 64;
pub const MAX_SYSTEM_DEGREE: u32 = 1000;
/// Characteristic polynomials are dense in the parameters, and resultants of the equations often are not.
pub const MAX_PARAMETERS: usize = 3;
/// The work that certifying finitely many solutions may take, as a multiple of the fuel for finding them.
pub const CERTIFICATION_SHARE: u64 = 64;
/// The same for the work that a parametric system leaves to the search.
pub const ELIMINANT_SHARE: f64 = 8.0;
/// Curves and surfaces often do as well with resultants, so the basis of one gets the fuel divided by this.
pub const PARAMETRIC_DIVISOR: u64 = 8;

// Virtual substitution

/// A variable of higher degree gives cases that nest too deeply, and is left to the decomposition.
pub const MAX_SUBSTITUTED_DEGREE: usize = 40;
/// Roots are counted for each conjunction on its own, and for so many at most.
pub const MAX_COUNTED_CASES: usize = 12;
/// Each round of simplifying a factored join can bring up new atoms. Later ones rarely repay their cost.
pub const MAX_FACTORED_ROUNDS: usize = 6;

// Other engines

/// The linear algebra of a numerical descent is dense.
pub const MAX_DESCENT_VARIABLES: usize = 400;
pub const MAX_DESCENT_STEPS: usize = 150;
/// A contradiction is sought among the conjuncts in at most so many variables, with this fuel for each such subset.
pub const MAX_SUBSET_VARIABLES: usize = 4;
pub const SUBSET_FUEL: u64 = 1_000_000;

// Answers

/// Past this much work, the check of a witness under quantifiers may simplify the input as the search did.
pub const CHECK_FUEL: u64 = 100_000_000;
/// For the truth of one formula of a core in a model. Under quantifiers that is a search of its own.
pub const EVALUATION_FUEL: u64 = 3_000_000;
/// An answer with this many atoms gets this fuel for showing that it is always true, or always false.
pub const LONG_ANSWER: usize = 20;
pub const CONSTANT_FUEL: u64 = 30_000_000;
/// For also refining a decomposition where the truth is settled. Knowing every sign there gives shorter answers.
pub const THOROUGH_REFINEMENT_FUEL: u64 = 1_000_000;
/// A thorough search for the shortest condition on a small table of signs ends within this.
pub const THOROUGH_TABLE_FUEL: u64 = 50_000_000;
/// A set is described as a whole for this long before slabs are tried too.
pub const WHOLE_DESCRIPTION_FUEL: u64 = 1_000_000_000;
/// For showing that a sector's solved form is right on a section too, and for all such proofs together.
pub const JOIN_FUEL: u64 = 10_000_000;
pub const ALL_JOINS_FUEL: u64 = 500_000_000;
