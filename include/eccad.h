/*
 * eccad: exact cylindrical algebraic decomposition.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * These rules hold for every function, and each one's comment adds only what is particular to it.
 *
 * Errors. A function that can fail returns an eccad_status, and eccad_last_error() then has the message. NULL where it
 *   is not allowed, an index or enumeration value out of range, and handles of different rings or of the wrong type
 *   give ECCAD_BAD_INPUT. A function that takes options can also give ECCAD_LIMIT and ECCAD_CANCELLED. Every handle
 *   stays usable after a failure.
 * Outputs. They come last. After a failure, handle and text outputs are NULL and the others are unchanged. An
 *   output may be stored over an input, but is never freed for the caller.
 * Ownership. The caller owns every handle and every `char *` that it gets, and frees it with the matching _free
 *   function, in any order. `const` pointers that it gets are borrowed. Arguments are only borrowed for the call.
 * Options. NULL options are the defaults. Every call that takes them obeys their limits, token and callback. A call
 *   that takes none passes over its input a few times and then works for at most about half a second; what needs more
 *   gives ECCAD_BAD_INPUT with ECCAD_LIMIT_SIZE.
 * Threads. Any number of threads may use a handle at once, but a session serves one call at a time, and options may
 *   be shared only while no setter runs on them.
 * Text. It is UTF-8 and ends with NUL, unless a length is given.
 */

#ifndef ECCAD_H
#define ECCAD_H

/* Generated from src/ffi by cbindgen. To update it: ECCAD_UPDATE=1 cargo test --test header */

#include <stddef.h>
#include <stdint.h>

/** The version of this header as one number, to compare with `eccad_version_number()`. */
#define ECCAD_VERSION_NUMBER ((ECCAD_VERSION_MAJOR * 1000 + ECCAD_VERSION_MINOR) * 1000 + ECCAD_VERSION_PATCH)

/**
 * The version of this header. A later library with the same soname runs every program built against it.
 */
#define ECCAD_VERSION_MAJOR 0

#define ECCAD_VERSION_MINOR 3

#define ECCAD_VERSION_PATCH 0

/**
 * How a call ended. Later versions may add failures.
 */
typedef enum {
  ECCAD_OK = 0,
  /**
   * Malformed or oversized input, NULL, an index out of range, or handles that do not belong together.
   */
  ECCAD_BAD_INPUT = 1,
  /**
   * Only from `ECCAD_METHOD_EC`. The message names the polynomial and the cell.
   */
  ECCAD_NOT_WELL_ORIENTED = 2,
  /**
   * A limit on time, memory, cells or work was reached.
   */
  ECCAD_LIMIT = 3,
  /**
   * A cancellation token or a callback stopped the call.
   */
  ECCAD_CANCELLED = 4,
  /**
   * A fault in the library. All handles are still usable.
   */
  ECCAD_INTERNAL = 5,
  /**
   * A file could not be read or written. The message has the system's reason.
   */
  ECCAD_FILE_ERROR = 6,
} eccad_status;

/**
 * How two polynomials compare.
 */
typedef enum {
  ECCAD_EQ = 0,
  ECCAD_NE = 1,
  ECCAD_LT = 2,
  ECCAD_LE = 3,
  ECCAD_GT = 4,
  ECCAD_GE = 5,
} eccad_relation;

/**
 * A notation to write in. A formula in any of them reads back.
 */
typedef enum {
  ECCAD_SYNTAX_INFIX = 0,
  ECCAD_SYNTAX_SMTLIB = 1,
  ECCAD_SYNTAX_QEPCAD = 2,
} eccad_syntax;

/**
 * The outermost part of a formula. Implication and equivalence are stored as NOT, AND and OR. No kind will be
 * added.
 */
typedef enum {
  ECCAD_KIND_FALSE = 0,
  ECCAD_KIND_TRUE = 1,
  /**
   * `eccad_formula_atom_kind` tells which.
   */
  ECCAD_KIND_ATOM = 2,
  ECCAD_KIND_NOT = 3,
  ECCAD_KIND_AND = 4,
  ECCAD_KIND_OR = 5,
  ECCAD_KIND_EXISTS = 6,
  ECCAD_KIND_FORALL = 7,
} eccad_kind;

/**
 * How to decompose. Later versions may add methods.
 */
typedef enum {
  /**
   * Truth-invariant on any input, by whichever method is best. The default.
   */
  ECCAD_METHOD_AUTO = 0,
  /**
   * Algorithm 1 of England, Bradford and Davenport (2015). It may end with `ECCAD_NOT_WELL_ORIENTED`.
   */
  ECCAD_METHOD_EC = 1,
  /**
   * Sign-invariant for every polynomial of the formula, on any input.
   */
  ECCAD_METHOD_SIGN = 2,
  /**
   * Truth-invariant by local projection, on any input.
   */
  ECCAD_METHOD_LOCAL = 3,
} eccad_method;

/**
 * What a call is busy with. Later versions may add phases.
 */
typedef enum {
  ECCAD_PHASE_PREPARING = 0,
  ECCAD_PHASE_PROJECTING = 1,
  ECCAD_PHASE_LIFTING = 2,
  ECCAD_PHASE_ANSWERING = 3,
} eccad_phase;

/**
 * What a projection factor is a factor of. Later versions may add origins.
 */
typedef enum {
  /**
   * An atom or a declared constraint.
   */
  ECCAD_ORIGIN_INPUT = 0,
  ECCAD_ORIGIN_COEFFICIENT = 1,
  ECCAD_ORIGIN_DISCRIMINANT = 2,
  ECCAD_ORIGIN_RESULTANT = 3,
  /**
   * A partial derivative of a polynomial that is nullified somewhere.
   */
  ECCAD_ORIGIN_DERIVATIVE = 4,
  /**
   * Any of these, of polynomials with a quantified variable.
   */
  ECCAD_ORIGIN_ELIMINATION = 5,
  /**
   * An eliminant of several equations, or the norm of a polynomial on their solutions.
   */
  ECCAD_ORIGIN_IDEAL = 6,
} eccad_origin;

/**
 * A figure about a decomposition.
 */
typedef enum {
  /**
   * Wall-clock time of the call that made it.
   */
  ECCAD_STATISTIC_MICROSECONDS = 0,
  /**
   * Cells of `R^1` to `R^n` together.
   */
  ECCAD_STATISTIC_CELLS = 1,
  /**
   * Projection factors of all levels together.
   */
  ECCAD_STATISTIC_FACTORS = 2,
  /**
   * The highest total degree of a projection factor.
   */
  ECCAD_STATISTIC_MAX_DEGREE = 3,
  /**
   * The bits of the longest coefficient of a projection factor.
   */
  ECCAD_STATISTIC_MAX_BITS = 4,
} eccad_statistic;

/**
 * What `eccad_cad_write` writes, as the command `eccad cells` does.
 */
typedef enum {
  ECCAD_REPORT_SUMMARY = 0,
  ECCAD_REPORT_SUMMARY_WITH_FACTORS = 1,
  ECCAD_REPORT_JSON = 2,
  ECCAD_REPORT_JSON_TRUE_CELLS = 3,
} eccad_report;

/**
 * The truth of the formula on the cylinder over a cell. It never varies on a cell of `R^n`.
 */
typedef enum {
  ECCAD_FALSE = 0,
  ECCAD_TRUE = 1,
  ECCAD_VARIES = 2,
} eccad_truth;

/**
 * An end of a cell in one variable.
 */
typedef enum {
  ECCAD_LOWER = 0,
  ECCAD_UPPER = 1,
} eccad_side;

/**
 * Which limit a failure is about. Later versions may add limits.
 */
typedef enum {
  ECCAD_LIMIT_NONE = 0,
  ECCAD_LIMIT_TIME = 1,
  ECCAD_LIMIT_MEMORY = 2,
  ECCAD_LIMIT_CELLS = 3,
  /**
   * A stated limit on size. With `ECCAD_BAD_INPUT`, the input may be well formed but is too large.
   */
  ECCAD_LIMIT_SIZE = 4,
  ECCAD_LIMIT_WORK = 5,
} eccad_limit;

/**
 * The outermost part of an expression, with its operands. Later versions may add operations.
 */
typedef enum {
  /**
   * None; see `eccad_expression_from_poly` and `eccad_expression_poly`.
   */
  ECCAD_OPERATION_POLY = 0,
  /**
   * One or more.
   */
  ECCAD_OPERATION_SUM = 1,
  /**
   * One or more.
   */
  ECCAD_OPERATION_PRODUCT = 2,
  /**
   * Two. Undefined where the second is zero.
   */
  ECCAD_OPERATION_QUOTIENT = 3,
  /**
   * The base and a rational constant. A power that is not whole is undefined for a negative base, and a negative one
   * for zero.
   */
  ECCAD_OPERATION_POWER = 4,
  /**
   * One. The real cube root.
   */
  ECCAD_OPERATION_CBRT = 5,
  /**
   * One.
   */
  ECCAD_OPERATION_ABS = 6,
  /**
   * One or more.
   */
  ECCAD_OPERATION_MIN = 7,
  /**
   * One or more.
   */
  ECCAD_OPERATION_MAX = 8,
  /**
   * The coefficients of a polynomial, constant term first; see `eccad_expression_root` and
   * `eccad_expression_root_index`.
   */
  ECCAD_OPERATION_ROOT = 9,
  /**
   * Two. It is stored as a sum.
   */
  ECCAD_OPERATION_DIFFERENCE = 10,
  /**
   * One. It is stored as a power.
   */
  ECCAD_OPERATION_SQRT = 11,
} eccad_operation;

/**
 * What a formula of `ECCAD_KIND_ATOM` is. Later versions may add more.
 */
typedef enum {
  /**
   * For `eccad_formula_atom` or `eccad_formula_sides`. The answers of `eccad_eliminate` have no others.
   */
  ECCAD_ATOM_POLY = 0,
  /**
   * For `eccad_formula_sides`.
   */
  ECCAD_ATOM_EXPRESSIONS = 1,
  /**
   * For `eccad_formula_counted`.
   */
  ECCAD_ATOM_COUNT = 2,
} eccad_atom;

/**
 * What a counting quantifier says of the values at which its body holds.
 */
typedef enum {
  ECCAD_EXACTLY = 0,
  ECCAD_INFINITE = 1,
  /**
   * All but finitely many.
   */
  ECCAD_COFINITE = 2,
  /**
   * The empty set is connected too.
   */
  ECCAD_CONNECTED = 3,
} eccad_quantity;

/**
 * How an objective behaves at its better end.
 */
typedef enum {
  /**
   * There is a value, and a point that has it.
   */
  ECCAD_ATTAINED = 0,
  /**
   * There is a value, but no point has it.
   */
  ECCAD_APPROACHED = 1,
  ECCAD_UNBOUNDED = 2,
  /**
   * The formula holds nowhere that the objective is defined.
   */
  ECCAD_INFEASIBLE = 3,
} eccad_optimum;

/**
 * A set that is made from the one on which a formula holds.
 */
typedef enum {
  ECCAD_CLOSURE = 0,
  /**
   * In the whole space.
   */
  ECCAD_INTERIOR = 1,
  ECCAD_BOUNDARY = 2,
} eccad_topology;

/**
 * Which true cells of a decomposition meet the closure of which. Of two cells, at most one meets that of the other.
 */
typedef struct eccad_adjacency eccad_adjacency;

/**
 * A decomposition of `R^n`, with those that it induces of each `R^k`. A level is a position in its variable order,
 * from 0 for the lowest variable.
 */
typedef struct eccad_cad eccad_cad;

/**
 * A flag that stops every call whose options hold it.
 */
typedef struct eccad_cancel eccad_cancel;

/**
 * The connected components of a decomposition's set, indexed from 0 in the order of their first cells. Its cells are those
 * of the decomposition.
 */
typedef struct eccad_components eccad_components;

/**
 * A list of equational constraints, each with its main variable.
 */
typedef struct eccad_constraints eccad_constraints;

/**
 * A real function of the variables of a ring, made with quotients, powers, absolute values, minima, maxima and roots.
 * It may be undefined in places.
 */
typedef struct eccad_expression eccad_expression;

/**
 * A Boolean combination of relations, with quantifiers anywhere.
 */
typedef struct eccad_formula eccad_formula;

/**
 * An integer, a rational or a real algebraic number.
 */
typedef struct eccad_number eccad_number;

/**
 * Choices and limits for calls. A call does not change its options, so threads may share them while no setter runs.
 */
typedef struct eccad_options eccad_options;

/**
 * A polynomial with rational coefficients in the variables of a ring.
 */
typedef struct eccad_poly eccad_poly;

/**
 * A list of variable names. A variable is its index in the list. Handles belong together if their rings
 * have the same list.
 */
typedef struct eccad_ring eccad_ring;

/**
 * An SMT-LIB 2 script that arrives in pieces, as from a driver that waits for each reply. It serves one call at a
 * time: another, from a callback or a second thread, gets `ECCAD_BAD_INPUT`.
 */
typedef struct eccad_session eccad_session;

/**
 * A record of the passes and engines that calls have run, which grows with every call whose options hold it.
 */
typedef struct eccad_statistics eccad_statistics;

/**
 * What statistics held at one moment: the passes and then the engines, each in the order of their first runs.
 */
typedef struct eccad_steps eccad_steps;

/**
 * Exact values at which a formula holds.
 */
typedef struct eccad_witness eccad_witness;

/**
 * Names a cell of some `R^k` within one decomposition. It is a plain value, with nothing to free, and differs from
 * run to run; 0 is no cell.
 */
typedef uint64_t eccad_cell;

/**
 * Gets the next bytes of some output, with no NUL at their end. Any result but 0 stops the call with `ECCAD_CANCELLED`.
 * It must return normally: no `longjmp` and no exception.
 */
typedef int (*eccad_write_callback)(void *data, const char *bytes, size_t length);

/**
 * Gets an `eccad_phase`, the cells built so far and the time taken. Any result but 0 stops the call with
 * `ECCAD_CANCELLED`. It must return normally: no `longjmp` and no exception.
 */
typedef int (*eccad_progress_callback)(void *data, int phase, uint64_t cells, double seconds);

/**
 * Gets a warning, which is borrowed for the call. It must return normally: no `longjmp` and no exception.
 */
typedef void (*eccad_warning_callback)(void *data, const char *warning);





#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Makes the atom that compares two expressions by an `eccad_relation`. It is false where either is undefined.
 */
eccad_status eccad_formula_compare_expressions(const eccad_expression *left,
                                               int relation,
                                               const eccad_expression *right,
                                               eccad_formula **formula);

/**
 * Makes "the values of this variable at which `body` holds have an `eccad_quantity`". Only `ECCAD_EXACTLY` reads
 * `number`.
 */
eccad_status eccad_formula_count(int quantity,
                                 uint64_t number,
                                 size_t variable,
                                 const eccad_formula *body,
                                 eccad_formula **formula);

/**
 * The `eccad_atom` of a formula. `ECCAD_BAD_INPUT` unless its kind is `ECCAD_KIND_ATOM`.
 */
eccad_status eccad_formula_atom_kind(const eccad_formula *formula, int *atom);

/**
 * A comparison as its `eccad_relation` and two new expressions. `relation` may be NULL.
 */
eccad_status eccad_formula_sides(const eccad_formula *formula,
                                 int *relation,
                                 eccad_expression **left,
                                 eccad_expression **right);

/**
 * A counting quantifier as the arguments of `eccad_formula_count`. All outputs but the new body may be NULL.
 */
eccad_status eccad_formula_counted(const eccad_formula *formula,
                                   int *quantity,
                                   uint64_t *number,
                                   size_t *variable,
                                   eccad_formula **body);

/**
 * Makes the same formula with one more assumption. `eccad_eliminate` and `eccad_reduce` then need be right only where
 * that holds, `eccad_evaluate` ignores it, and every other job conjoins it. Formulas made from this one keep it.
 * `ECCAD_BAD_INPUT` if it names a variable that only occurs bound.
 */
eccad_status eccad_formula_assume(const eccad_formula *formula,
                                  const eccad_formula *assumption,
                                  const eccad_options *options,
                                  eccad_formula **result);

/**
 * A new formula: all that is assumed, by that function or by QEPCAD input. The text of a formula does not show it.
 */
eccad_status eccad_formula_assumption(const eccad_formula *formula, eccad_formula **assumption);

/**
 * Frees a decomposition.
 */
void eccad_cad_free(eccad_cad *cad);

/**
 * A new handle to the ring of its polynomials.
 */
eccad_status eccad_cad_ring(const eccad_cad *cad, eccad_ring **ring);

/**
 * The `eccad_method` that was used, which is never `ECCAD_METHOD_AUTO`.
 */
eccad_status eccad_cad_method(const eccad_cad *cad, int *method);

/**
 * The number of levels, `n`.
 */
eccad_status eccad_cad_level_count(const eccad_cad *cad, size_t *count);

/**
 * The ring's variable at a level.
 */
eccad_status eccad_cad_variable(const eccad_cad *cad, size_t level, size_t *variable);

/**
 * The number of cells of `R^k`, for `k` from 0 to `n`.
 */
eccad_status eccad_cad_cell_count(const eccad_cad *cad, size_t k, size_t *count);

/**
 * A cell of `R^k` by its position, from 0, in the order of the indices.
 */
eccad_status eccad_cad_cell(const eccad_cad *cad, size_t k, size_t position, eccad_cell *cell);

/**
 * The number of cells of `R^n` on which the formula holds.
 */
eccad_status eccad_cad_true_cell_count(const eccad_cad *cad, size_t *count);

/**
 * One of those cells by its position among them, from 0.
 */
eccad_status eccad_cad_true_cell(const eccad_cad *cad, size_t position, eccad_cell *cell);

/**
 * The dimension of the set on which the formula holds, or -1 if it is empty. If it is 0, the solutions are finitely
 * many, and are the samples of the true cells.
 */
eccad_status eccad_cad_solution_dimension(const eccad_cad *cad, int *dimension);

/**
 * The cell of `R^count` that holds a point, whose coordinates are given by level. `ECCAD_BAD_INPUT` if there are
 * more than `n`.
 */
eccad_status eccad_cad_locate(const eccad_cad *cad,
                              const eccad_number *const *coordinates,
                              size_t count,
                              const eccad_options *options,
                              eccad_cell *cell);

/**
 * Makes a formula of plain sign conditions that holds exactly on the true cells. If the decomposition's own formula has
 * quantifiers, this eliminates them.
 */
eccad_status eccad_cad_to_formula(const eccad_cad *cad, const eccad_options *options, eccad_formula **formula);

/**
 * The number of projection factors whose main variable is at a level.
 */
eccad_status eccad_cad_factor_count(const eccad_cad *cad, size_t level, size_t *count);

/**
 * One projection factor as a new polynomial, its `eccad_origin`, and as new polynomials the factors that it came from:
 * none for the input, an elimination or an ideal, two for a resultant, and otherwise one. A parent that there is not becomes
 * NULL. `origin`, `parent` and `other_parent` may be NULL.
 */
eccad_status eccad_cad_factor(const eccad_cad *cad,
                              size_t level,
                              size_t index,
                              eccad_poly **factor,
                              int *origin,
                              eccad_poly **parent,
                              eccad_poly **other_parent);

/**
 * A new list of the constraints that were declared, or that `ECCAD_METHOD_EC` designated.
 */
eccad_status eccad_cad_constraints(const eccad_cad *cad, eccad_constraints **constraints);

/**
 * The value of an `eccad_statistic`.
 */
eccad_status eccad_cad_statistic(const eccad_cad *cad, int statistic, uint64_t *value);

/**
 * Writes an `eccad_report` piece by piece.
 */
eccad_status eccad_cad_write(const eccad_cad *cad,
                             int report,
                             const eccad_options *options,
                             eccad_write_callback write,
                             void *data);

/**
 * Writes an SVG picture, with level 0 across. `window` is NULL to fit one, or four numbers: left, right, bottom and top.
 * `ECCAD_BAD_INPUT` unless there are one or two levels.
 */
eccad_status eccad_cad_plot(const eccad_cad *cad,
                            const double *window,
                            const eccad_options *options,
                            eccad_write_callback write,
                            void *data);

/**
 * The number of the cell's levels: the `k` of the `R^k` that it is a cell of.
 */
eccad_status eccad_cell_level_count(const eccad_cad *cad, eccad_cell cell, size_t *count);

/**
 * The cell's index: for each level its place in its stack, from 1. Odd entries are sectors and even ones sections.
 * `ECCAD_BAD_INPUT` if `capacity` is below the number of its levels.
 */
eccad_status eccad_cell_index(const eccad_cad *cad, eccad_cell cell, size_t *index, size_t capacity);

/**
 * The cell's dimension as a set.
 */
eccad_status eccad_cell_dimension(const eccad_cad *cad, eccad_cell cell, size_t *dimension);

/**
 * The `eccad_truth` of the formula on the cell.
 */
eccad_status eccad_cell_truth(const eccad_cad *cad, eccad_cell cell, int *truth);

/**
 * The cell that this one lies over. `ECCAD_BAD_INPUT` for the cell of `R^0`.
 */
eccad_status eccad_cell_parent(const eccad_cad *cad, eccad_cell cell, eccad_cell *parent);

/**
 * The number of cells in the stack over this one; 0 for a cell of `R^n`.
 */
eccad_status eccad_cell_child_count(const eccad_cad *cad, eccad_cell cell, size_t *count);

/**
 * A cell of the stack over this one by its position, from 0 upwards.
 */
eccad_status eccad_cell_child(const eccad_cad *cad, eccad_cell cell, size_t position, eccad_cell *child);

/**
 * The cell's bound at a level, on an `eccad_side`: a new polynomial, and which of its distinct real roots in that
 * level's variable, from 1 upwards. A section has the same bound on both sides; a sector lies strictly between its
 * bounds. An unbounded side gives NULL and 0.
 */
eccad_status eccad_cell_bound(const eccad_cad *cad,
                              eccad_cell cell,
                              size_t level,
                              int side,
                              eccad_poly **poly,
                              size_t *root);

/**
 * A new number: the coordinate at a level of the cell's sample. It is rational in a sector. Samples are computed on
 * demand, fastest for cells in their order.
 */
eccad_status eccad_cell_sample(const eccad_cad *cad,
                               eccad_cell cell,
                               size_t level,
                               const eccad_options *options,
                               eccad_number **coordinate);

/**
 * The same coordinate as the nearest double, without the cost of its minimal polynomial.
 */
eccad_status eccad_cell_sample_double(const eccad_cad *cad,
                                      eccad_cell cell,
                                      size_t level,
                                      const eccad_options *options,
                                      double *coordinate);

/**
 * Two new rationals: the nearest multiples of `2^-bits` below and above the same coordinate, also without the cost of
 * its minimal polynomial. Both are the coordinate if it is such a multiple. `ECCAD_BAD_INPUT` for more than 2^20 bits.
 */
eccad_status eccad_cell_sample_interval(const eccad_cad *cad,
                                        eccad_cell cell,
                                        size_t level,
                                        uint32_t bits,
                                        const eccad_options *options,
                                        eccad_number **low,
                                        eccad_number **high);

/**
 * The exact sign (-1, 0 or 1) of any polynomial at the cell's sample. `ECCAD_BAD_INPUT` if it has a variable that is not
 * at one of the cell's levels.
 */
eccad_status eccad_cell_sample_sign(const eccad_cad *cad,
                                    eccad_cell cell,
                                    const eccad_poly *poly,
                                    const eccad_options *options,
                                    int *sign);

/**
 * The sign of a polynomial on the whole cell. `ECCAD_BAD_INPUT` unless it is certain to have one: the cell is a point,
 * or the method was `ECCAD_METHOD_SIGN` and the polynomial is a product of factors of the input or its projection.
 */
eccad_status eccad_cell_sign(const eccad_cad *cad,
                             eccad_cell cell,
                             const eccad_poly *poly,
                             const eccad_options *options,
                             int *sign);

/**
 * A new formula of plain sign conditions that holds exactly on the cell.
 */
eccad_status eccad_cell_to_formula(const eccad_cad *cad,
                                   eccad_cell cell,
                                   const eccad_options *options,
                                   eccad_formula **formula);

/**
 * New infix text that reads back, such as "-1 < x < 1, y = sqrt(1 - x^2)". Free it with `eccad_text_free`.
 */
eccad_status eccad_cell_to_text(const eccad_cad *cad, eccad_cell cell, const eccad_options *options, char **text);

/**
 * A new formula: the bounds of `eccad_cell_to_text`, in the form that `eccad_reduce` gives.
 */
eccad_status eccad_cell_to_solved_form(const eccad_cad *cad,
                                       eccad_cell cell,
                                       const eccad_options *options,
                                       eccad_formula **formula);

/**
 * A new formula for an `eccad_topology`, in the form that `eccad_reduce` gives.
 */
eccad_status eccad_cad_topology(const eccad_cad *cad,
                                int topology,
                                const eccad_options *options,
                                eccad_formula **formula);

/**
 * A new integer: the number of connected components of the set on which the formula holds. That can be far quicker than
 * `eccad_cad_components`, since it needs no decomposition of the whole space. The method and the constraints of the options
 * are not used. Free it with `eccad_number_free`.
 */
eccad_status eccad_count_components(const eccad_formula *formula,
                                    const eccad_options *options,
                                    eccad_number **count);

/**
 * Finds the connected components of the set on which the formula holds. Free them with `eccad_components_free`.
 */
eccad_status eccad_cad_components(const eccad_cad *cad, const eccad_options *options, eccad_components **components);

/**
 * Frees a list of components.
 */
void eccad_components_free(eccad_components *components);

/**
 * Their number.
 */
eccad_status eccad_components_count(const eccad_components *components, size_t *count);

/**
 * The index of the component that holds a cell of `R^n`, or `SIZE_MAX` if the cell is false. For a point, get its cell from
 * `eccad_cad_locate`.
 */
eccad_status eccad_components_find(const eccad_components *components,
                                   eccad_cell cell,
                                   size_t *index);

/**
 * The greatest dimension of one of a component's cells.
 */
eccad_status eccad_component_dimension(const eccad_components *components, size_t index, size_t *dimension);

/**
 * The first of its cells of that dimension. The sample is an exact point of the component.
 */
eccad_status eccad_component_representative(const eccad_components *components, size_t index, eccad_cell *cell);

/**
 * The number of its cells.
 */
eccad_status eccad_component_cell_count(const eccad_components *components, size_t index, size_t *count);

/**
 * One of its cells, in the order of their indices.
 */
eccad_status eccad_component_cell(const eccad_components *components, size_t index, size_t position, eccad_cell *cell);

/**
 * Sets `bounded` to 1 if the component lies within some ball, and to 0 if not.
 */
eccad_status eccad_component_is_bounded(const eccad_components *components,
                                        size_t index,
                                        const eccad_options *options,
                                        int *bounded);

/**
 * A new formula that holds exactly on the component, in the form that `eccad_reduce` gives.
 */
eccad_status eccad_component_to_solved_form(const eccad_components *components,
                                            size_t index,
                                            const eccad_options *options,
                                            eccad_formula **formula);

/**
 * Writes what the command `eccad components` does: a summary, or JSON if `json` is not 0.
 */
eccad_status eccad_components_write(const eccad_components *components,
                                    int json,
                                    const eccad_options *options,
                                    eccad_write_callback write,
                                    void *data);

/**
 * Like `eccad_cad_plot`, with a colour for each component.
 */
eccad_status eccad_components_plot(const eccad_components *components,
                                   const double *window,
                                   const eccad_options *options,
                                   eccad_write_callback write,
                                   void *data);

/**
 * Finds every pair of adjacent true cells, which takes longer than the components do. Free the graph with
 * `eccad_adjacency_free`.
 */
eccad_status eccad_cad_adjacency(const eccad_cad *cad, const eccad_options *options, eccad_adjacency **adjacency);

/**
 * Frees a graph.
 */
void eccad_adjacency_free(eccad_adjacency *adjacency);

/**
 * The other true cells that meet the closure of a true cell, in the order of their indices. As many as fit go to `cells`,
 * which may be NULL if `capacity` is 0, and `count` gets the number of all.
 */
eccad_status eccad_adjacency_faces(const eccad_adjacency *adjacency,
                                   eccad_cell cell,
                                   eccad_cell *cells,
                                   size_t capacity,
                                   size_t *count);

/**
 * Likewise, those whose closure the cell meets.
 */
eccad_status eccad_adjacency_cofaces(const eccad_adjacency *adjacency,
                                     eccad_cell cell,
                                     eccad_cell *cells,
                                     size_t capacity,
                                     size_t *count);

/**
 * Likewise, a shortest chain of adjacent true cells from one cell of `R^n` to another, with both. `count` is 0 unless they
 * are in one component.
 */
eccad_status eccad_adjacency_chain(const eccad_adjacency *adjacency,
                                   eccad_cell from,
                                   eccad_cell to,
                                   const eccad_options *options,
                                   eccad_cell *cells,
                                   size_t capacity,
                                   size_t *count);

/**
 * Reads infix text such as "sqrt(x)/(1 + abs(y))". Free the expression with `eccad_expression_free`.
 */
eccad_status eccad_expression_parse(const eccad_ring *ring,
                                    const char *text,
                                    const eccad_options *options,
                                    eccad_expression **expression);

/**
 * Like `eccad_expression_parse`, but the text's variables form a new ring, as they do for `eccad_formula_parse` without
 * one. `eccad_expression_ring` gives it.
 */
eccad_status eccad_expression_parse_new_ring(const char *text,
                                             const eccad_options *options,
                                             eccad_expression **expression);

/**
 * Makes the expression that is a polynomial.
 */
eccad_status eccad_expression_from_poly(const eccad_poly *poly, eccad_expression **expression);

/**
 * Makes a constant, which may be irrational: a radical for degree 2, and a root beyond that.
 */
eccad_status eccad_expression_from_number(const eccad_ring *ring,
                                          const eccad_number *value,
                                          const eccad_options *options,
                                          eccad_expression **expression);

/**
 * Applies an `eccad_operation`. The operands are shared, and polynomials among them may be combined. The result is
 * undefined wherever an operand is.
 */
eccad_status eccad_expression_apply(int operation,
                                    const eccad_expression *const *operands,
                                    size_t count,
                                    const eccad_options *options,
                                    eccad_expression **expression);

/**
 * Makes a real root in one variable, by its number among the distinct ones, from 1 upwards. It is a function of the
 * other variables, and undefined where the polynomial vanishes identically or has fewer roots.
 */
eccad_status eccad_expression_root(const eccad_poly *poly,
                                   size_t variable,
                                   size_t index,
                                   const eccad_options *options,
                                   eccad_expression **expression);

/**
 * Frees an expression.
 */
void eccad_expression_free(eccad_expression *expression);

/**
 * A new handle to the expression's ring.
 */
eccad_status eccad_expression_ring(const eccad_expression *expression, eccad_ring **ring);

/**
 * Sets an entry for each variable of the ring: 1 if it occurs in the expression, and otherwise 0. `ECCAD_BAD_INPUT` if
 * `capacity` is below the number of variables.
 */
eccad_status eccad_expression_free_variables(const eccad_expression *expression,
                                             const eccad_options *options,
                                             int *is_free,
                                             size_t capacity);

/**
 * The outermost `eccad_operation`.
 */
eccad_status eccad_expression_operation(const eccad_expression *expression, int *operation);

/**
 * The number of operands.
 */
eccad_status eccad_expression_operand_count(const eccad_expression *expression, size_t *count);

/**
 * A new handle to one operand.
 */
eccad_status eccad_expression_operand(const eccad_expression *expression, size_t index, eccad_expression **operand);

/**
 * A new polynomial. `ECCAD_BAD_INPUT` unless the operation is `ECCAD_OPERATION_POLY`.
 */
eccad_status eccad_expression_poly(const eccad_expression *expression, eccad_poly **poly);

/**
 * The number of a root. `ECCAD_BAD_INPUT` unless the operation is `ECCAD_OPERATION_ROOT`.
 */
eccad_status eccad_expression_root_index(const eccad_expression *expression, size_t *index);

/**
 * New infix text. Free it with `eccad_text_free`.
 */
eccad_status eccad_expression_to_text(const eccad_expression *expression, const eccad_options *options, char **text);

/**
 * Reads infix, QEPCAD or SMT-LIB text; the format is told from the content. With a NULL ring, the text's variables
 * form a new one, whose order only QEPCAD input fixes; SMT-LIB may add bound variables to it. A given ring must hold
 * every variable, and overrides the text's order. Free the formula with `eccad_formula_free`. `ECCAD_BAD_INPUT` names
 * the line, column and cause of a fault.
 */
eccad_status eccad_formula_parse(const eccad_ring *ring,
                                 const char *text,
                                 const eccad_options *options,
                                 eccad_formula **formula);

/**
 * Like `eccad_formula_parse`, for the contents of a file in UTF-8, UTF-16 or UTF-32.
 */
eccad_status eccad_formula_parse_bytes(const eccad_ring *ring,
                                       const char *bytes,
                                       size_t length,
                                       const eccad_options *options,
                                       eccad_formula **formula);

/**
 * Makes false if `truth` is 0, and true otherwise.
 */
eccad_status eccad_formula_constant(const eccad_ring *ring, int truth, eccad_formula **formula);

/**
 * Makes the atom that compares two polynomials by an `eccad_relation`.
 */
eccad_status eccad_formula_compare(const eccad_poly *left,
                                   int relation,
                                   const eccad_poly *right,
                                   eccad_formula **formula);

/**
 * Makes the atom that compares a polynomial with zero.
 */
eccad_status eccad_formula_compare_zero(const eccad_poly *poly, int relation, eccad_formula **formula);

/**
 * Makes the negation. This and the next six share their operands, in constant time for each, and give
 * `ECCAD_BAD_INPUT` past the limit on nesting.
 */
eccad_status eccad_formula_not(const eccad_formula *operand, eccad_formula **formula);

/**
 * Makes the conjunction of one or more formulas.
 */
eccad_status eccad_formula_and(const eccad_formula *const *operands, size_t count, eccad_formula **formula);

/**
 * Makes the disjunction of one or more formulas.
 */
eccad_status eccad_formula_or(const eccad_formula *const *operands, size_t count, eccad_formula **formula);

/**
 * Makes "if `a` then `b`".
 */
eccad_status eccad_formula_implies(const eccad_formula *a, const eccad_formula *b, eccad_formula **formula);

/**
 * Makes "`a` exactly if `b`".
 */
eccad_status eccad_formula_iff(const eccad_formula *a, const eccad_formula *b, eccad_formula **formula);

/**
 * Makes "there exist values of these variables for which `body` holds".
 */
eccad_status eccad_formula_exists(const size_t *variables,
                                  size_t count,
                                  const eccad_formula *body,
                                  eccad_formula **formula);

/**
 * Makes "for all values of these variables `body` holds".
 */
eccad_status eccad_formula_forall(const size_t *variables,
                                  size_t count,
                                  const eccad_formula *body,
                                  eccad_formula **formula);

/**
 * Makes the same formula in another ring, matching variables by name. `ECCAD_BAD_INPUT` if one that occurs is missing.
 */
eccad_status eccad_formula_to_ring(const eccad_formula *formula,
                                   const eccad_ring *ring,
                                   const eccad_options *options,
                                   eccad_formula **result);

/**
 * Sets an entry for each variable of the ring: 0 if it only occurs bound, and otherwise 1. Those with 1 span the space
 * that is decomposed. `ECCAD_BAD_INPUT` if `capacity` is below the number of variables.
 */
eccad_status eccad_formula_free_variables(const eccad_formula *formula,
                                          const eccad_options *options,
                                          int *is_free,
                                          size_t capacity);

/**
 * Frees a formula.
 */
void eccad_formula_free(eccad_formula *formula);

/**
 * A new handle to the formula's ring.
 */
eccad_status eccad_formula_ring(const eccad_formula *formula, eccad_ring **ring);

/**
 * The `eccad_kind` of the formula.
 */
eccad_status eccad_formula_kind(const eccad_formula *formula, int *kind);

/**
 * An atom as the `eccad_relation` in which a new polynomial stands to zero. `relation` may be NULL. `ECCAD_BAD_INPUT`
 * for any other kind, and for an atom that is not `ECCAD_ATOM_POLY`.
 */
eccad_status eccad_formula_atom(const eccad_formula *formula, int *relation, eccad_poly **poly);

/**
 * The number of operands: 0 for a constant or an atom, 1 for a negation or a quantifier.
 */
eccad_status eccad_formula_operand_count(const eccad_formula *formula, size_t *count);

/**
 * A new handle to one operand.
 */
eccad_status eccad_formula_operand(const eccad_formula *formula, size_t index, eccad_formula **operand);

/**
 * The number of variables that a quantifier binds; 0 for any other kind.
 */
eccad_status eccad_formula_bound_count(const eccad_formula *formula, size_t *count);

/**
 * One of the variables that a quantifier binds.
 */
eccad_status eccad_formula_bound(const eccad_formula *formula, size_t index, size_t *variable);

/**
 * New text in an `eccad_syntax`. Free it with `eccad_text_free`. `ECCAD_BAD_INPUT` if a name cannot be written in it,
 * or for a quantifier in QEPCAD syntax. Only infix has expressions and counting quantifiers, so the other syntaxes get an
 * equivalent formula without them.
 */
eccad_status eccad_formula_to_text(const eccad_formula *formula,
                                   int syntax,
                                   const eccad_options *options,
                                   char **text);

/**
 * Decomposes the space of the ring's variables, leaving out those that only occur bound. Free the result with
 * `eccad_cad_free`. `ECCAD_BAD_INPUT` for a faulty order or constraint; `ECCAD_NOT_WELL_ORIENTED` under
 * `ECCAD_METHOD_EC`.
 */
eccad_status eccad_decompose(const eccad_formula *formula, const eccad_options *options, eccad_cad **cad);

/**
 * Makes a decomposition on whose cells each polynomial has one sign, whatever method and constraints the options have.
 * Every cell is true. Free it with `eccad_cad_free`.
 */
eccad_status eccad_decompose_polys(const eccad_ring *ring,
                                   const eccad_poly *const *polys,
                                   size_t count,
                                   const eccad_options *options,
                                   eccad_cad **cad);

/**
 * Makes an equivalent formula of plain sign conditions, in the same ring, where the eliminated variables are now
 * unused; `eccad_formula_to_ring` can drop them. One without quantifiers is simplified.
 */
eccad_status eccad_eliminate(const eccad_formula *formula, const eccad_options *options, eccad_formula **result);

/**
 * Makes an equivalent formula in solved form, such as `-1 <= x <= 1 and -sqrt(1 - x^2) <= y <= sqrt(1 - x^2)`. It has only
 * AND, OR, and atoms with a variable on one side and an expression in the lower variables on the other. The order is the
 * ring's unless the options set one. If `open` is not 0, only the cells of full dimension are found: the result is right
 * up to a set of lower dimension, and gives the limits of a multiple integral.
 */
eccad_status eccad_reduce(const eccad_formula *formula,
                          int open,
                          const eccad_options *options,
                          eccad_formula **result);

/**
 * Finds the infimum of an objective over the points where it is defined and the formula holds, and sets `optimum` to an
 * `eccad_optimum`. Unless they are NULL, `value` and `point` get new handles, or NULL if there is no such thing.
 */
eccad_status eccad_minimize(const eccad_formula *formula,
                            const eccad_expression *objective,
                            const eccad_options *options,
                            int *optimum,
                            eccad_number **value,
                            eccad_witness **point);

/**
 * Like `eccad_minimize`, for the supremum.
 */
eccad_status eccad_maximize(const eccad_formula *formula,
                            const eccad_expression *objective,
                            const eccad_options *options,
                            int *optimum,
                            eccad_number **value,
                            eccad_witness **point);

/**
 * Sets `satisfiable` to 1 if the formula holds for some values of its free variables, and to 0 if not; for a closed
 * formula that is its truth. Unless `witness` is NULL it gets such values, or NULL. Free them with `eccad_witness_free`.
 */
eccad_status eccad_solve(const eccad_formula *formula,
                         const eccad_options *options,
                         int *satisfiable,
                         eccad_witness **witness);

/**
 * Finds formulas that cannot hold together, but can once any of them is left out. Writes their indices, ascending, to
 * `core`, which must have room for `count`, and their number to `size`. That is 0 exactly if all the formulas can hold
 * together. Variables are matched by name, so the rings may differ. The limits cover the whole call.
 */
eccad_status eccad_unsat_core(const eccad_formula *const *formulas,
                              size_t count,
                              const eccad_options *options,
                              size_t *core,
                              size_t *size);

/**
 * Sets `truth` to 1 if the formula holds at a point, and to 0 if not. `ECCAD_BAD_INPUT` unless there is a value for each
 * variable of the ring.
 */
eccad_status eccad_evaluate(const eccad_formula *formula,
                            const eccad_number *const *values,
                            size_t count,
                            const eccad_options *options,
                            int *truth);

/**
 * Lists the primitive constraints that the formula states or that resultants imply, from the lowest main variable up
 * and cheapest first. Any choice of one for each variable can be declared. Free the list with `eccad_constraints_free`.
 * `ECCAD_BAD_INPUT` if the formula has quantifiers.
 */
eccad_status eccad_find_constraints(const eccad_formula *formula,
                                    const eccad_options *options,
                                    eccad_constraints **constraints);

/**
 * The length of the list.
 */
eccad_status eccad_constraints_count(const eccad_constraints *constraints, size_t *count);

/**
 * One entry: its main variable, unless `variable` is NULL, and a new polynomial.
 */
eccad_status eccad_constraints_get(const eccad_constraints *constraints,
                                   size_t index,
                                   size_t *variable,
                                   eccad_poly **poly);

/**
 * Frees a list of constraints.
 */
void eccad_constraints_free(eccad_constraints *constraints);

/**
 * Makes `numerator / denominator`. Free it with `eccad_number_free`. `ECCAD_BAD_INPUT` if the denominator is zero.
 */
eccad_status eccad_number_from_int64(int64_t numerator, int64_t denominator, eccad_number **number);

/**
 * Makes a rational, negated if `sign` is negative, from limbs as `mpz_export(limbs, &count, -1, 8, 0, 0, z)` writes
 * them. They are copied. A NULL denominator is 1; a zero one gives `ECCAD_BAD_INPUT`. Each may have 2^22 bits, but past
 * 2^20 bits putting them in lowest terms may be refused as too much work, unless one is short or a power of two.
 */
eccad_status eccad_number_from_limbs(int sign,
                                     const uint64_t *numerator,
                                     size_t numerator_count,
                                     const uint64_t *denominator,
                                     size_t denominator_count,
                                     eccad_number **number);

/**
 * Makes a number from an infix or SMT-LIB term without variables, such as "-12", "3/4", "1.5e-3", "sqrt(2)" or
 * "root(x^3 - 2, 1)". `ECCAD_BAD_INPUT` names the place of a fault.
 */
eccad_status eccad_number_parse(const char *text, eccad_number **number);

/**
 * Makes a real root of a polynomial in one variable, by its number among the distinct ones, from 1 upwards.
 * `ECCAD_BAD_INPUT` if there is no such root.
 */
eccad_status eccad_number_from_root(const eccad_poly *poly,
                                    size_t index,
                                    const eccad_options *options,
                                    eccad_number **number);

/**
 * Frees a number.
 */
void eccad_number_free(eccad_number *number);

/**
 * The degree of the minimal polynomial over the rationals, which is 1 exactly for a rational.
 */
eccad_status eccad_number_degree(const eccad_number *number, size_t *degree);

/**
 * A new integer: the coefficient of `x^exponent` in the minimal polynomial, which has no content and a positive
 * leading coefficient. `ECCAD_BAD_INPUT` above the degree.
 */
eccad_status eccad_number_coefficient(const eccad_number *number, size_t exponent, eccad_number **coefficient);

/**
 * Which real root of its minimal polynomial the number is, from 1 upwards.
 */
eccad_status eccad_number_root_index(const eccad_number *number, const eccad_options *options, size_t *index);

/**
 * The sign (-1, 0 or 1) of a rational, and the limbs of its numerator and denominator in lowest terms, for
 * `mpz_import(z, count, -1, 8, 0, 0, limbs)`. The limbs are borrowed until the number is freed. Any output may be
 * NULL. `ECCAD_BAD_INPUT` if the number is irrational.
 */
eccad_status eccad_number_limbs(const eccad_number *number,
                                int *sign,
                                const uint64_t **numerator,
                                size_t *numerator_count,
                                const uint64_t **denominator,
                                size_t *denominator_count);

/**
 * Two new rationals, at most `2^-bits` apart, between which the number is the only root of its minimal polynomial.
 * For a rational both are the number itself. `ECCAD_BAD_INPUT` for more than 2^20 bits.
 */
eccad_status eccad_number_interval(const eccad_number *number,
                                   uint32_t bits,
                                   const eccad_options *options,
                                   eccad_number **low,
                                   eccad_number **high);

/**
 * Sets `order` to -1, 0 or 1 as `a` is below, equal to or above `b`. The comparison is exact.
 */
eccad_status eccad_number_compare(const eccad_number *a,
                                  const eccad_number *b,
                                  const eccad_options *options,
                                  int *order);

/**
 * The nearest double, or an infinity. A tie goes to the even one.
 */
eccad_status eccad_number_to_double(const eccad_number *number, double *value);

/**
 * New text in an `eccad_syntax`: "-12", "3/4" or "root(x^2 - 2, 2)", or their SMT-LIB forms. Free it with
 * `eccad_text_free`.
 */
eccad_status eccad_number_to_text(const eccad_number *number, int syntax, const eccad_options *options, char **text);

/**
 * Makes the default options, which NULL also stands for. Free them with `eccad_options_free`.
 */
eccad_status eccad_options_new(eccad_options **options);

/**
 * Makes a copy, which shares the token, the statistics and the callbacks.
 */
eccad_status eccad_options_copy(const eccad_options *options, eccad_options **copy);

/**
 * Frees options.
 */
void eccad_options_free(eccad_options *options);

/**
 * Sets the `eccad_method`.
 */
eccad_status eccad_options_set_method(eccad_options *options, int method);

/**
 * Sets the variable order by names, which are copied. With NULL `blocks` they are the order, lowest first. Otherwise
 * each name has a block number: lower blocks come first, and a heuristic orders each block. A count of 0 leaves the
 * whole order to the heuristic. A call on a formula gives `ECCAD_BAD_INPUT` if a name is not in its ring, or if a
 * variable is missing that does not only occur bound.
 */
eccad_status eccad_options_set_order(eccad_options *options,
                                     const char *const *names,
                                     const size_t *blocks,
                                     size_t count);

/**
 * Declares that a polynomial, which is copied, is zero wherever the formula holds. Only `eccad_decompose` reads
 * constraints, and gives `ECCAD_BAD_INPUT` with a counterexample if it is not. `ECCAD_METHOD_EC` uses exactly the
 * declared constraints if there are any, and also refuses one that is not primitive and two with the same main variable.
 */
eccad_status eccad_options_add_constraint(eccad_options *options,
                                          const eccad_poly *poly);

/**
 * Forgets the declared constraints.
 */
eccad_status eccad_options_clear_constraints(eccad_options *options);

/**
 * If not 0, `eccad_decompose` conjoins the declared constraints to the formula instead of checking them.
 */
eccad_status eccad_options_set_assume_constraints(eccad_options *options, int assume);

/**
 * If not 0, text that would get a warning is `ECCAD_BAD_INPUT`, with the warning as its message.
 */
eccad_status eccad_options_set_strict(eccad_options *options, int strict);

/**
 * If not 0, `ECCAD_METHOD_EC` also lifts over cells on which a constraint fails.
 */
eccad_status eccad_options_set_lift_false_cells(eccad_options *options, int lift);

/**
 * Sets the number of threads, the caller's included; 0 is one for each core, and the default is 1. The others start
 * and end within a call. Results do not depend on the number.
 */
eccad_status eccad_options_set_threads(eccad_options *options, size_t count);

/**
 * Limits the wall-clock time of each call; 0 is no limit. `ECCAD_BAD_INPUT` if negative or NaN.
 */
eccad_status eccad_options_set_time_limit(eccad_options *options, double seconds);

/**
 * Limits the memory that each call holds. 0 is the default: half of the machine's, or a third of any `ulimit`.
 */
eccad_status eccad_options_set_memory_limit(eccad_options *options, size_t bytes);

/**
 * Limits the cells that each call builds, over all levels and including any that are merged later; 0 is no limit.
 */
eccad_status eccad_options_set_cell_limit(eccad_options *options, uint64_t cells);

/**
 * Limits the work of each call, counted in about multiplications of words; 0 is no limit. Unlike time, it stops a call at
 * the same point on every run. The call then uses one thread.
 */
eccad_status eccad_options_set_work_limit(eccad_options *options,
                                          uint64_t work);

/**
 * Makes calls answer to a token, or to none if it is NULL. The options keep the flag alive.
 */
eccad_status eccad_options_set_cancel(eccad_options *options, const eccad_cancel *cancel);

/**
 * Makes calls add to a record, or to none if it is NULL. A call that a limit or the token stops adds what it has done.
 * The options keep the record alive.
 */
eccad_status eccad_options_set_statistics(eccad_options *options, const eccad_statistics *statistics);

/**
 * Sets a callback, or none if it is NULL. The calling thread runs it as a call starts and then about every 20 ms. It
 * may call the library, but must not change or free a handle that the running call uses.
 */
eccad_status eccad_options_set_progress(eccad_options *options, eccad_progress_callback callback, void *data);

/**
 * Sets a callback, or none if it is NULL. The calling thread tells it of text that is read, but perhaps not as its writer
 * meant, such as a QEPCAD command that is not followed. Each warning begins with its line and column.
 */
eccad_status eccad_options_set_warnings(eccad_options *options,
                                        eccad_warning_callback callback,
                                        void *data);

/**
 * Makes a token that is not yet cancelled. Free it with `eccad_cancel_free`.
 */
eccad_status eccad_cancel_new(eccad_cancel **cancel);

/**
 * Stops the calls that hold the token, now and until it is reset. Safe from any thread and in a signal handler. NULL is
 * ignored.
 */
void eccad_cancel_request(const eccad_cancel *cancel);

/**
 * Lets calls that hold the token run again. NULL is ignored.
 */
void eccad_cancel_reset(const eccad_cancel *cancel);

/**
 * Frees a token.
 */
void eccad_cancel_free(eccad_cancel *cancel);

/**
 * Reads a polynomial from infix text such as "x^2 - 3/4*y". Free it with `eccad_poly_free`. `ECCAD_BAD_INPUT` names
 * the line, column and cause of a fault.
 */
eccad_status eccad_poly_parse(const eccad_ring *ring,
                              const char *text,
                              const eccad_options *options,
                              eccad_poly **poly);

/**
 * Makes the polynomial that is one variable.
 */
eccad_status eccad_poly_variable(const eccad_ring *ring, size_t variable, eccad_poly **poly);

/**
 * Makes a constant. `ECCAD_BAD_INPUT` if the value is irrational.
 */
eccad_status eccad_poly_constant(const eccad_ring *ring, const eccad_number *value, eccad_poly **poly);

/**
 * Makes a sum of `count` terms. `exponents` has a row for each term, with an entry for each variable of the ring. Terms
 * may come in any order and repeat a monomial. `ECCAD_BAD_INPUT` if a coefficient is irrational.
 */
eccad_status eccad_poly_from_terms(const eccad_ring *ring,
                                   const uint32_t *exponents,
                                   const eccad_number *const *coefficients,
                                   size_t count,
                                   eccad_poly **poly);

/**
 * Like `eccad_poly_from_terms`, for small integer coefficients.
 */
eccad_status eccad_poly_from_int64_terms(const eccad_ring *ring,
                                         const uint32_t *exponents,
                                         const int64_t *coefficients,
                                         size_t count,
                                         eccad_poly **poly);

/**
 * Makes the sum of one or more polynomials. Its terms share one denominator, so many different denominators make it
 * far larger than its parts, and may be refused as too much work.
 */
eccad_status eccad_poly_sum(const eccad_poly *const *parts, size_t count, eccad_poly **sum);

/**
 * Like `eccad_poly_sum`, within the limits of the options instead of a fixed limit on work. Any sum, difference or list
 * of terms that is refused as too much work can be added up by this.
 */
eccad_status eccad_poly_sum_within(const eccad_poly *const *parts,
                                   size_t count,
                                   const eccad_options *options,
                                   eccad_poly **sum);

/**
 * Makes `a + b`. For many terms, `eccad_poly_sum` is faster.
 */
eccad_status eccad_poly_add(const eccad_poly *a, const eccad_poly *b, eccad_poly **sum);

/**
 * Makes `a - b`.
 */
eccad_status eccad_poly_sub(const eccad_poly *a, const eccad_poly *b, eccad_poly **difference);

/**
 * Makes `a * b`. `ECCAD_BAD_INPUT` if the product is past a limit on size.
 */
eccad_status eccad_poly_mul(const eccad_poly *a,
                            const eccad_poly *b,
                            const eccad_options *options,
                            eccad_poly **product);

/**
 * Makes `base ^ exponent`. `ECCAD_BAD_INPUT` if the power is past a limit on size.
 */
eccad_status eccad_poly_pow(const eccad_poly *base,
                            uint32_t exponent,
                            const eccad_options *options,
                            eccad_poly **power);

/**
 * Makes the same polynomial in another ring, matching variables by name. `ECCAD_BAD_INPUT` if one that occurs is missing.
 */
eccad_status eccad_poly_to_ring(const eccad_poly *poly,
                                const eccad_ring *ring,
                                eccad_poly **result);

/**
 * Frees a polynomial.
 */
void eccad_poly_free(eccad_poly *poly);

/**
 * A new handle to the polynomial's ring.
 */
eccad_status eccad_poly_ring(const eccad_poly *poly, eccad_ring **ring);

/**
 * The number of terms; 0 for the zero polynomial.
 */
eccad_status eccad_poly_term_count(const eccad_poly *poly, size_t *count);

/**
 * One term: an exponent for each variable of the ring, and a new number. Terms descend lexicographically, with the
 * ring's last variable most significant. `ECCAD_BAD_INPUT` if `capacity` is below the number of variables.
 */
eccad_status eccad_poly_term(const eccad_poly *poly,
                             size_t index,
                             uint32_t *exponents,
                             size_t capacity,
                             eccad_number **coefficient);

/**
 * New text in an `eccad_syntax`. Free it with `eccad_text_free`. `ECCAD_BAD_INPUT` if a name cannot be written in it.
 */
eccad_status eccad_poly_to_text(const eccad_poly *poly, int syntax, const eccad_options *options, char **text);

/**
 * Makes a ring from distinct UTF-8 names, which are copied. Their order, lowest first, is the variable order unless
 * options say otherwise. Free it with `eccad_ring_free`.
 */
eccad_status eccad_ring_new(const char *const *names, size_t count, eccad_ring **ring);

/**
 * Like `eccad_ring_new`, but the variable order is left to the heuristic, as it is for infix text without a ring.
 */
eccad_status eccad_ring_new_unordered(const char *const *names, size_t count, eccad_ring **ring);

/**
 * Frees a ring. NULL is ignored, here and in every `_free` function.
 */
void eccad_ring_free(eccad_ring *ring);

/**
 * The number of variables.
 */
eccad_status eccad_ring_variable_count(const eccad_ring *ring, size_t *count);

/**
 * A variable's name, exactly as it was given. Borrowed until this handle is freed.
 */
eccad_status eccad_ring_name(const eccad_ring *ring, size_t variable, const char **name);

/**
 * The variable with a name. `ECCAD_BAD_INPUT` if there is none.
 */
eccad_status eccad_ring_find(const eccad_ring *ring, const char *name, size_t *variable);

/**
 * Sets `fixes` to 1 if the ring's list is the default variable order, and to 0 if that is left to the heuristic. A result
 * fixes the order if any operand's ring does.
 */
eccad_status eccad_ring_fixes_order(const eccad_ring *ring,
                                    int *fixes);

/**
 * Writes a decomposition piece by piece, in a binary format that is the same on every platform and that every later
 * release reads.
 */
eccad_status eccad_cad_save(const eccad_cad *cad, const eccad_options *options, eccad_write_callback write, void *data);

/**
 * Saves it to a file, which is replaced all at once or not at all. `ECCAD_FILE_ERROR` if the system refuses.
 */
eccad_status eccad_cad_save_file(const eccad_cad *cad, const char *path, const eccad_options *options);

/**
 * Makes a decomposition from saved bytes. `ECCAD_BAD_INPUT` if they are cut, damaged or of a later format.
 */
eccad_status eccad_cad_load(const char *bytes, size_t length, const eccad_options *options, eccad_cad **cad);

/**
 * The same from a file. `ECCAD_FILE_ERROR` if that cannot be read.
 */
eccad_status eccad_cad_load_file(const char *path, const eccad_options *options, eccad_cad **cad);

/**
 * Runs an SMT-LIB 2 script and writes each response as it comes. Input in another format is one check.
 * A faulty command is answered by `(error "...")` and ends the script, with `ECCAD_BAD_INPUT`. The limits cover the
 * whole script: once one is reached each check answers `unknown`, and the call ends with `ECCAD_LIMIT`.
 */
eccad_status eccad_run_script(const char *bytes,
                              size_t length,
                              const eccad_options *options,
                              eccad_write_callback write,
                              void *data);

/**
 * Makes a session in which nothing is declared. Free it with `eccad_session_free`.
 */
eccad_status eccad_session_new(eccad_session **session);

/**
 * Takes more UTF-8, cut anywhere, and writes the response to each command that it completes. Each command has the
 * limits to itself, and a check that reaches one answers `unknown`. Any other command that fails answers
 * `(error "...")` and changes nothing. Either way the commands after it are run, and the status is that of the first
 * failure. `ECCAD_CANCELLED` comes at once, and leaves the remaining commands for the next call. They include the one
 * that was cancelled, unless that is a check, which answers `unknown`.
 */
eccad_status eccad_session_feed(eccad_session *session,
                                const char *bytes,
                                size_t length,
                                const eccad_options *options,
                                eccad_write_callback write,
                                void *data);

/**
 * Marks the end of the input. `ECCAD_BAD_INPUT` if a command is unfinished, which drops it, or if there are assertions
 * and there has never been a check or `(exit)`.
 */
eccad_status eccad_session_finish(eccad_session *session,
                                  const eccad_options *options,
                                  eccad_write_callback write,
                                  void *data);

/**
 * Sets `exited` to 1 if `(exit)` has been run, after which input is ignored, and to 0 if not.
 */
eccad_status eccad_session_has_exited(const eccad_session *session, int *exited);

/**
 * Frees a session.
 */
void eccad_session_free(eccad_session *session);

/**
 * Like `eccad_decompose`, but only where the lowest variable is at least `low` and below `high`. The ends are rationals, or
 * NULL for none. The result is a part: a decomposition that is false elsewhere. `ECCAD_BAD_INPUT` for an empty interval, or a
 * formula with no free variable.
 *
 * `allowance` is 0, or an amount of work as in `eccad_options_set_work_limit`. The call then uses one thread, and may stop
 * once it has spent that. The part then covers the lower end of the interval, and `eccad_cad_rest` lists what
 * is left. `reuse` is NULL, or the part that left this interval undone, whose projections are then not done again.
 */
eccad_status eccad_decompose_part(const eccad_formula *formula,
                                  const eccad_number *low,
                                  const eccad_number *high,
                                  uint64_t allowance,
                                  const eccad_cad *reuse,
                                  const eccad_options *options,
                                  eccad_cad **part);

/**
 * The ends of the interval that a part covers, as new numbers or NULL for none. `ECCAD_BAD_INPUT` if it is not a part.
 */
eccad_status eccad_cad_interval(const eccad_cad *part, eccad_number **low, eccad_number **high);

/**
 * The number of intervals that a part left undone. They look about equally hard.
 */
eccad_status eccad_cad_rest_count(const eccad_cad *part, size_t *count);

/**
 * The ends of one of them, counted upwards from 0, as new numbers or NULL for none.
 */
eccad_status eccad_cad_rest(const eccad_cad *part, size_t index, eccad_number **low, eccad_number **high);

/**
 * Makes one decomposition of parts, in any order. `ECCAD_BAD_INPUT` if they differ in formula, variable order, method or
 * constraints, or leave a gap, or overlap.
 */
eccad_status eccad_cad_join(const eccad_cad *const *parts,
                            size_t count,
                            const eccad_options *options,
                            eccad_cad **cad);

/**
 * Makes an empty record, for `eccad_options_set_statistics`. Free it with `eccad_statistics_free`.
 */
eccad_status eccad_statistics_new(eccad_statistics **statistics);

/**
 * Forgets all steps so far. NULL is ignored.
 */
void eccad_statistics_clear(const eccad_statistics *statistics);

/**
 * Frees a record.
 */
void eccad_statistics_free(eccad_statistics *statistics);

/**
 * New text: the table that the command prints for `--stats`. It is for people, and later versions may lay it out
 * otherwise. Free it with `eccad_text_free`.
 */
eccad_status eccad_statistics_to_text(const eccad_statistics *statistics, char **text);

/**
 * Lists the steps so far. A step is one pass or engine, summed over its runs. Later calls do not change the list. Free it
 * with `eccad_steps_free`.
 */
eccad_status eccad_statistics_steps(const eccad_statistics *statistics,
                                    eccad_steps **steps);

/**
 * Frees a list of steps.
 */
void eccad_steps_free(eccad_steps *steps);

/**
 * The length of the list.
 */
eccad_status eccad_steps_count(const eccad_steps *steps, size_t *count);

/**
 * A step's name, such as "covering", which is borrowed until the list is freed. Later versions may have other names.
 */
eccad_status eccad_step_name(const eccad_steps *steps, size_t index, const char **name);

/**
 * Sets `is_engine` to 1 for an engine, which answers a problem, and to 0 for a pass, which turns it into simpler ones.
 */
eccad_status eccad_step_is_engine(const eccad_steps *steps, size_t index, int *is_engine);

/**
 * How often it ran.
 */
eccad_status eccad_step_runs(const eccad_steps *steps, size_t index, uint64_t *runs);

/**
 * How often the engine gave the answer, or the pass changed the problem.
 */
eccad_status eccad_step_successes(const eccad_steps *steps, size_t index, uint64_t *successes);

/**
 * Its work, as in `eccad_options_set_work_limit`. With several threads that can differ a little from run to run.
 */
eccad_status eccad_step_work(const eccad_steps *steps, size_t index, uint64_t *work);

/**
 * The length of its variable order, which is 0 unless it is an engine that decomposes. The order is that of its dearest
 * success, or else of its dearest run, without the variables that the library has added.
 */
eccad_status eccad_step_level_count(const eccad_steps *steps, size_t index, size_t *count);

/**
 * The name of the variable at a level of that order, from 0 for the lowest. It is borrowed until the list is freed.
 */
eccad_status eccad_step_variable_name(const eccad_steps *steps, size_t index, size_t level, const char **name);

/**
 * The message of the latest call that failed on this thread, or "". Borrowed until another call fails there.
 */
const char *eccad_last_error(void);

/**
 * The `eccad_limit` that the same failure was about.
 */
int eccad_last_error_limit(void);

/**
 * The line and column, in characters from 1, at which the same failure found a fault in text; otherwise 0. Either
 * output may be NULL.
 */
void eccad_last_error_place(size_t *line, size_t *column);

/**
 * The version of the library as "MAJOR.MINOR.PATCH". Borrowed for ever.
 */
const char *eccad_version(void);

/**
 * The version of the library, to compare with `ECCAD_VERSION_NUMBER`.
 */
uint32_t eccad_version_number(void);

/**
 * Frees text that the library returned as `char *`, whose length must be unchanged. NULL is ignored.
 */
void eccad_text_free(char *text);

/**
 * A new number: the value of a variable of the ring. `ECCAD_BAD_INPUT` if it only occurs bound.
 */
eccad_status eccad_witness_value(const eccad_witness *witness,
                                 size_t variable,
                                 const eccad_options *options,
                                 eccad_number **value);

/**
 * The same value as the nearest double, without the cost of its minimal polynomial.
 */
eccad_status eccad_witness_value_double(const eccad_witness *witness,
                                        size_t variable,
                                        const eccad_options *options,
                                        double *value);

/**
 * Two new rationals: the nearest multiples of `2^-bits` below and above the same value, also without the cost of its
 * minimal polynomial. Both are the value if it is such a multiple. `ECCAD_BAD_INPUT` for more than 2^20 bits.
 */
eccad_status eccad_witness_value_interval(const eccad_witness *witness,
                                          size_t variable,
                                          uint32_t bits,
                                          const eccad_options *options,
                                          eccad_number **low,
                                          eccad_number **high);

/**
 * Frees a witness.
 */
void eccad_witness_free(eccad_witness *witness);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* ECCAD_H */
