/* Seeded sequences of calls, with NULLs, bad indices and foreign handles. None may crash, leak or report a fault. */
#include "check.h"

enum { RING, NUMBER, POLY, FORMULA, OPTIONS, CAD, WITNESS, CONSTRAINTS, KINDS, SLOTS = 4 };
static void *pool[KINDS][SLOTS];
static uint64_t state;

static size_t below(size_t bound) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (state >> 33) % bound;
}

/* Mostly a handle of the kind asked for. */
static void *any(int kind) { return below(40) ? pool[below(40) ? (size_t)kind : below(KINDS)][below(SLOTS)] : NULL; }
static size_t index_(void) { return below(20) ? below(3) : below(2) ? SIZE_MAX : below(1000); }
static int choice(void) { return below(20) ? (int)below(4) : (int)below(40) - 20; }
static int discard(void *data, const char *bytes, size_t length) {
    return (void)data, bytes[length - 1] == 0 || !below(10);
}

static const char *text(void) {
    static const char *const texts[] = {
        "x^2 + y^2 < 2",
        "x y = 1 or y > x^3",
        "exists y: y^2 = x",
        "x^2 = 2 and y^2 = x",
        "x^2 - 2",
        "x y - 1/3",
        "y",
        "0",
        "-7/2",
        "x >",
        "",
        NULL,
        "(assert (> 1 0))(check-sat)(get-model)",
        "[a](x,y)1(A y)[y^2 > x].",
    };
    return texts[below(sizeof texts / sizeof *texts)];
}

static eccad_cell cell_of(const eccad_cad *cad) {
    eccad_cell cell = below(2) ? state : 0;
    eccad_cad_cell(below(10) ? cad : any(CAD), below(3), below(5), &cell);
    return cell;
}

static void release(int kind, void *handle) {
    if (kind == RING) eccad_ring_free(handle);
    if (kind == NUMBER) eccad_number_free(handle);
    if (kind == POLY) eccad_poly_free(handle);
    if (kind == FORMULA) eccad_formula_free(handle);
    if (kind == OPTIONS) eccad_options_free(handle);
    if (kind == CAD) eccad_cad_free(handle);
    if (kind == WITNESS) eccad_witness_free(handle);
    if (kind == CONSTRAINTS) eccad_constraints_free(handle);
}

static void keep(int kind, void *handle) {
    void **slot = &pool[kind][below(SLOTS)];
    if (handle) release(kind, *slot), *slot = handle;
}

#define OUT(variable) (below(40) ? &(variable) : NULL)

static eccad_status one_call(void) {
    const char *names[] = {"x", below(8) ? "y" : "z", "x"};
    const eccad_formula *formulas[] = {any(FORMULA), any(FORMULA)};
    const eccad_number *numbers[] = {any(NUMBER), any(NUMBER)};
    const eccad_poly *polys[] = {any(POLY), any(POLY)};
    const eccad_cad *old = any(CAD);
    eccad_options *settings = any(OPTIONS), *options = NULL;
    eccad_cell cell = cell_of(old);
    eccad_ring *ring = NULL;
    eccad_number *number = NULL, *other = NULL;
    eccad_poly *poly = NULL, *parent = NULL;
    eccad_formula *formula = NULL;
    eccad_cad *cad = NULL;
    eccad_witness *witness = NULL;
    eccad_constraints *constraints = NULL;
    char *printed = NULL;
    size_t size = index_(), sizes[4];
    uint32_t exponents[4] = {1, 2, 0, below(20) ? 1 : UINT32_MAX};
    uint64_t figure;
    double real;
    int flag;
    eccad_status status;
    switch (below(68)) {
    case 0: status = eccad_ring_new(names, below(4) ? 2 : below(4), OUT(ring)); break;
    case 1: status = eccad_ring_name(any(RING), size, OUT(names[0])); break;
    case 2: status = eccad_formula_ring(formulas[0], OUT(ring)); break;
    case 3: status = eccad_number_from_int64(choice(), choice(), OUT(number)); break;
    case 4: status = eccad_number_parse(text(), OUT(number)); break;
    case 5: status = eccad_number_coefficient(numbers[0], size, OUT(number)); break;
    case 6: status = eccad_number_interval(numbers[0], size, settings, OUT(number), OUT(other)); break;
    case 7: status = eccad_number_compare(numbers[0], numbers[1], settings, OUT(flag)); break;
    case 8: status = eccad_number_to_text(numbers[0], choice(), settings, OUT(printed)); break;
    case 9: status = eccad_number_limbs(numbers[0], OUT(flag), NULL, OUT(size), NULL, NULL); break;
    case 10: status = eccad_poly_parse(any(RING), text(), settings, OUT(poly)); break;
    case 11: status = eccad_poly_variable(any(RING), size, OUT(poly)); break;
    case 12: status = eccad_poly_from_terms(any(RING), exponents, numbers, below(3), OUT(poly)); break;
    case 13: status = eccad_poly_sum(polys, below(3), OUT(poly)); break;
    case 14: status = eccad_poly_sub(polys[0], polys[1], OUT(poly)); break;
    case 15: status = eccad_poly_term(polys[0], size, exponents, below(4), OUT(number)); break;
    case 16: status = eccad_poly_to_text(polys[0], choice(), settings, OUT(printed)); break;
    case 17: status = eccad_formula_parse(any(RING), text(), settings, OUT(formula)); break;
    case 18: status = eccad_formula_compare(polys[0], choice(), polys[1], OUT(formula)); break;
    case 19: status = eccad_formula_and(formulas, below(3), OUT(formula)); break;
    case 20: status = eccad_formula_iff(formulas[0], formulas[1], OUT(formula)); break;
    case 21: status = eccad_formula_not(formulas[0], OUT(formula)); break;
    case 22: status = eccad_formula_exists(OUT(size), 1, formulas[0], OUT(formula)); break;
    case 23: status = eccad_formula_operand(formulas[0], size, OUT(formula)); break;
    case 24: status = eccad_formula_atom(formulas[0], OUT(flag), OUT(poly)); break;
    case 25: status = eccad_formula_to_text(formulas[0], choice(), settings, OUT(printed)); break;
    case 26: status = eccad_options_new(OUT(options)); break;
    case 27: status = eccad_options_set_method(settings, choice()); break;
    case 28: status = eccad_options_set_order(settings, names, NULL, below(4)); break;
    case 29: status = eccad_options_add_constraint(settings, polys[0]); break;
    case 30: status = eccad_options_set_assume_constraints(settings, choice()); break;
    case 31: status = eccad_options_set_lift_false_cells(settings, choice()); break;
    case 32: status = eccad_options_set_cell_limit(settings, below(100)); break;
    case 33: status = eccad_options_set_threads(settings, size); break;
    case 34: status = eccad_decompose(formulas[0], settings, OUT(cad)); break;
    case 35: status = eccad_decompose_polys(any(RING), polys, below(3), settings, OUT(cad)); break;
    case 36: status = eccad_eliminate(formulas[0], settings, OUT(formula)); break;
    case 37: status = eccad_solve(formulas[0], settings, OUT(flag), OUT(witness)); break;
    case 38: status = eccad_witness_value(any(WITNESS), size, settings, OUT(number)); break;
    case 39: status = eccad_find_constraints(formulas[0], settings, OUT(constraints)); break;
    case 40: status = eccad_constraints_get(any(CONSTRAINTS), size, OUT(size), OUT(poly)); break;
    case 41: status = eccad_cad_constraints(old, OUT(constraints)); break;
    case 42: status = eccad_cad_true_cell(old, size, OUT(cell)); break;
    case 43: status = eccad_cad_locate(old, numbers, below(3), settings, OUT(cell)); break;
    case 44: status = eccad_cad_factor(old, size, index_(), OUT(poly), OUT(flag), OUT(parent), NULL); break;
    case 45: status = eccad_cad_statistic(old, choice(), OUT(figure)); break;
    case 46: status = eccad_cad_write(old, choice(), settings, discard, NULL); break;
    case 47:
        status = eccad_cad_plot(old, below(2) ? NULL : (double[]){-1, choice(), -2, 2}, settings, discard, NULL);
        break;
    case 48: status = eccad_cell_index(old, cell, sizes, below(4)); break;
    case 49: status = eccad_cell_child(old, cell, size, OUT(cell)); break;
    case 50: status = eccad_cell_bound(old, cell, size, choice(), OUT(poly), OUT(size)); break;
    case 51: status = eccad_cell_sample(old, cell, size, settings, OUT(number)); break;
    case 52: status = eccad_cell_sample_double(old, cell, size, settings, OUT(real)); break;
    case 53:
        status = (below(2) ? eccad_cell_sign : eccad_cell_sample_sign)(old, cell, polys[0], settings, OUT(flag));
        break;
    case 54: status = eccad_cell_to_formula(old, cell, settings, OUT(formula)); break;
    case 55: status = eccad_formula_to_ring(formulas[0], any(RING), settings, OUT(formula)); break;
    case 56: status = eccad_poly_to_ring(polys[0], any(RING), OUT(poly)); break;
    case 57: status = eccad_number_from_root(polys[0], size, settings, OUT(number)); break;
    case 58: status = eccad_evaluate(formulas[0], numbers, below(3), settings, OUT(flag)); break;
    case 59: status = eccad_formula_free_variables(formulas[0], settings, (int[4]){0}, below(4)); break;
    case 60: status = eccad_options_copy(settings, OUT(options)); break;
    case 61: status = eccad_formula_compare_zero(polys[0], choice(), OUT(formula)); break;
    case 62: status = eccad_poly_sum_within(polys, below(3), settings, OUT(poly)); break;
    case 63: status = eccad_cell_sample_interval(old, cell, below(3), size, settings, OUT(number), OUT(other)); break;
    case 64:
        status = eccad_witness_value_interval(any(WITNESS), below(3), size, settings, OUT(number), OUT(other));
        break;
    case 65: status = eccad_witness_value_double(any(WITNESS), size, settings, OUT(real)); break;
    case 66: status = eccad_unsat_core(formulas, below(3), settings, below(9) ? sizes : NULL, OUT(size)); break;
    default: status = eccad_cell_to_text(old, cell, settings, OUT(printed)); break;
    }
    CHECK(status == ECCAD_OK ||
          !(ring || number || other || poly || parent || formula || cad || witness || constraints || printed));
    keep(RING, ring), keep(NUMBER, number), keep(NUMBER, other), keep(POLY, poly), keep(POLY, parent),
        keep(FORMULA, formula);
    keep(OPTIONS, options), keep(CAD, cad), keep(WITNESS, witness), keep(CONSTRAINTS, constraints);
    eccad_text_free(printed);
    return status;
}

int main(void) {
    const char *scale = getenv("ECCAD_TEST_SCALE");
    long answered = 0, refused = 0;
    for (int seed = 0; seed < 10 * (scale ? atoi(scale) : 1); seed++) {
        state = seed;
        for (int call = 0; call < 2000; call++) {
            eccad_status status = one_call();
            CHECK(status != ECCAD_INTERNAL);
            *(status == ECCAD_OK ? &answered : &refused) += 1;
        }
        for (int i = 0; i < KINDS * SLOTS; i++) release(i % KINDS, pool[i % KINDS][i / KINDS]);
        memset(pool, 0, sizeof pool);
    }
    CHECK(4 * answered > refused && 4 * refused > answered);
    return 0;
}
