/* Every fault gets a status and a message, and leaves the handles usable. */
#include "check.h"

static void arguments(const eccad_ring *ring, const eccad_formula *formula) {
    eccad_ring *other = ring_of("ab"), *twice;
    eccad_poly *x = poly_of(ring, "x"), *a = poly_of(other, "a"), *result = x;
    eccad_formula *atom;
    eccad_number *number;
    eccad_cad *cad, *twin;
    eccad_cell cell;
    size_t count;
    REFUSED(eccad_poly_add(x, a, &result), "different rings");
    CHECK(result == NULL);
    REFUSED(eccad_poly_add(x, NULL, &result), "found NULL");
    REFUSED(eccad_poly_add(x, x, NULL), "place for the output");
    REFUSED(eccad_poly_add(x, (const eccad_poly *)formula, &result), "another type");
    REFUSED(eccad_poly_variable(ring, 3, &result), "out of range");
    REFUSED(eccad_formula_compare_zero(x, 6, &atom), "eccad_relation");
    REFUSED(eccad_formula_compare(x, ECCAD_GT, NULL, &atom), "found NULL");
    REFUSED(eccad_poly_to_ring(x, other, &result), "no variable `x`");
    REFUSED(eccad_ring_new((const char *[]){"x", "x"}, 2, &twice), "twice");
    REFUSED(eccad_ring_new((const char *[]){"\xff"}, 1, &twice), "UTF-8");
    REFUSED(eccad_number_from_int64(1, 0, &number), "zero");
    OK(eccad_decompose(formula, NULL, &cad));
    REFUSED(eccad_cad_cell(cad, 3, top_count(cad), &cell), "out of range");
    REFUSED(eccad_cad_cell_count(cad, 4, &count), "out of range");
    REFUSED(eccad_cell_dimension(cad, 0, &count), "no cell");
    OK(eccad_cad_cell(cad, 3, 0, &cell));
    REFUSED(eccad_cell_index(cad, cell, &count, 1), "3 are needed");
    REFUSED(eccad_cad_write(cad, ECCAD_REPORT_JSON, NULL, NULL, NULL), "callback");
    OK(eccad_decompose(formula, NULL, &twin));
    REFUSED(eccad_cell_dimension(twin, cell, &count), "no cell");
    eccad_cad_free(twin);
    eccad_cad_free(cad);
    eccad_poly_free(x);
    eccad_poly_free(a);
    eccad_ring_free(other);
}

static void text(const eccad_ring *ring) {
    enum { BRACKETS = 1000000 };
    char *nested = calloc(BRACKETS + 1, 1);
    eccad_formula *formula;
    REFUSED(eccad_formula_parse(ring, "x > 0 and\n  w < 1", NULL, &formula), "line 2, column 3: unknown variable `w`");
    size_t line, column;
    eccad_last_error_place(&line, &column);
    CHECK(line == 2 && column == 3 && eccad_last_error_limit() == ECCAD_LIMIT_NONE);
    REFUSED(eccad_formula_parse(NULL, "x^4000000000 > 0", NULL, &formula), "limit");
    CHECK(eccad_last_error_limit() == ECCAD_LIMIT_SIZE);
    REFUSED(eccad_formula_parse(NULL, "(a+b+c+d+e)^100000 > 0", NULL, &formula), "limit");
    REFUSED(eccad_formula_parse(NULL, memset(nested, '(', BRACKETS), NULL, &formula), "nesting");
    free(nested);
}

static void constraints(const eccad_ring *ring, const eccad_formula *formula) {
    eccad_options *options = options_for(ECCAD_METHOD_EC);
    eccad_cad *cad;
    declare(options, ring, "z y");
    REFUSED(eccad_decompose(formula, options, &cad), "not primitive");
    OK(eccad_options_clear_constraints(options));
    declare(options, ring, "z - 1");
    REFUSED(eccad_decompose(formula, options, &cad), "not implied");
    OK(eccad_options_set_assume_constraints(options, 1));
    CHECK(count_cells(formula, options) > 1);
    declare(options, ring, "x z + y");
    REFUSED(eccad_decompose(formula, options, &cad), "same main variable");
    OK(eccad_options_clear_constraints(options));
    FAILS(eccad_decompose(formula, options, &cad), ECCAD_NOT_WELL_ORIENTED,
          "x*z + y vanishes identically over cell (4, ");
    OK(eccad_options_set_order(options, (const char *[]){"x", "y"}, NULL, 2));
    REFUSED(eccad_decompose(formula, options, &cad), "leaves out the variable `z`");
    REFUSED(eccad_options_set_method(options, -1), "eccad_method");
    REFUSED(eccad_options_set_time_limit(options, -1), "time limit");
    eccad_options_free(options);
}

static void strictness(void) {
    eccad_options *options = options_for(ECCAD_METHOD_AUTO);
    eccad_formula *formula;
    size_t column;
    OK(eccad_options_set_strict(options, 1));
    REFUSED(eccad_formula_parse(NULL, "x^2 + 2xy + y^2 < 0", options, &formula), "`xy` is one variable");
    eccad_last_error_place(NULL, &column);
    CHECK(column == 8);
    eccad_options_free(options);
}

int main(void) {
    eccad_ring *ring = ring_of("xyz");
    eccad_formula *formula = formula_of(ring, "x z + y = 0 and z^2 + x^2 < 1");
    arguments(ring, formula);
    text(ring);
    strictness();
    constraints(ring, formula);
    eccad_formula_free(formula);
    eccad_ring_free(ring);
    return 0;
}
