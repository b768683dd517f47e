/* The two examples of England, Bradford and Davenport (2015). */
#include "check.h"

static void expect_counts(const eccad_formula *formula, const eccad_options *options, const size_t *counts,
                          size_t true_cells) {
    eccad_cad *cad;
    size_t levels, count;
    OK(eccad_decompose(formula, options, &cad));
    OK(eccad_cad_level_count(cad, &levels));
    for (size_t k = 1; k <= levels; k++)
        CHECK(eccad_cad_cell_count(cad, k, &count) == ECCAD_OK && count == counts[k - 1]);
    CHECK(eccad_cad_true_cell_count(cad, &count) == ECCAD_OK && count == true_cells);
    eccad_cad_free(cad);
}

static void three_variables(void) {
    eccad_ring *ring = ring_of("xyz");
    eccad_formula *formula = formula_of(ring, "x + y^2 + z = 0 and x - y^2 + z = 0 and x^2 + y^2 + z^2 >= 1");
    eccad_options *options = options_for(ECCAD_METHOD_EC);
    expect_counts(formula, options, (size_t[]){5, 15, 25}, 4);
    declare(options, ring, "x + y^2 + z");
    declare(options, ring, "y^2");
    expect_counts(formula, options, (size_t[]){5, 15, 25}, 4);
    OK(eccad_options_set_lift_false_cells(options, 1));
    expect_counts(formula, options, (size_t[]){5, 15, 45}, 4);
    CHECK(count_cells(formula, NULL) < 25);
    eccad_ring_free(ring);
    eccad_options_free(options);
    eccad_formula_free(formula);
}

static void five_variables(void) {
    eccad_ring *ring = ring_of("vuxyz");
    eccad_formula *formula = formula_of(ring, "x - y + z^2 = 0 and z^2 - u^2 + v^2 = 1 and x + y + z^2 = 0 and "
                                              "z^2 + u^2 - v^2 = 1 and x^2 >= 1 and z >= 0");
    eccad_options *options = options_for(ECCAD_METHOD_EC);
    eccad_constraints *candidates;
    size_t count, first[5] = {0}, choices[5] = {0};
    OK(eccad_find_constraints(formula, NULL, &candidates));
    OK(eccad_constraints_count(candidates, &count));
    for (size_t i = count, variable; i-- > 0;) {
        eccad_poly *poly;
        OK(eccad_constraints_get(candidates, i, &variable, &poly));
        eccad_poly_free(poly);
        first[variable] = i, choices[variable]++;
    }
    CHECK(choices[0] == 0 && choices[1] == 1 && choices[2] == 3 && choices[3] == 5 && choices[4] == 4);
    for (size_t designation = 0; designation < 60; designation++) {
        OK(eccad_options_clear_constraints(options));
        for (size_t variable = 1, rest = designation; variable < 5; rest /= choices[variable++]) {
            eccad_poly *poly;
            OK(eccad_constraints_get(candidates, first[variable] + rest % choices[variable], NULL, &poly));
            OK(eccad_options_add_constraint(options, poly));
            eccad_poly_free(poly);
        }
        expect_counts(formula, options, (size_t[]){3, 13, 23, 33, 53}, 5);
    }
    CHECK(count_cells(formula, NULL) < 53);
    eccad_constraints_free(candidates);
    eccad_options_free(options);
    eccad_formula_free(formula);
    eccad_ring_free(ring);
}

int main(void) {
    three_variables();
    five_variables();
    return 0;
}
