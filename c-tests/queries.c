/* Cells, samples, signs, solving, elimination and reports. */
#include "check.h"

static int append(void *buffer, const char *bytes, size_t length) {
    if (strlen(buffer) + length >= 1 << 16) return 1;
    strncat(buffer, bytes, length);
    return 0;
}

static eccad_cell locate(const eccad_cad *cad, const char *x, const char *y) {
    eccad_number *point[2];
    eccad_cell cell;
    OK(eccad_number_parse(x, &point[0]));
    OK(eccad_number_parse(y, &point[1]));
    OK(eccad_cad_locate(cad, (const eccad_number *const *)point, 2, NULL, &cell));
    eccad_number_free(point[0]);
    eccad_number_free(point[1]);
    return cell;
}

static void circle(const eccad_ring *ring) {
    static char report[1 << 16];
    eccad_poly *circle = poly_of(ring, "x^2 + y^2 - 2"), *other = poly_of(ring, "y - 7"), *poly, *parent;
    eccad_cad *cad;
    eccad_cell cell, base;
    eccad_formula *formula;
    eccad_number *y, *low, *high;
    size_t index[2], count;
    int value;
    OK(eccad_decompose_polys(ring, (const eccad_poly *[]){circle}, 1, NULL, &cad));
    CHECK(top_count(cad) == 13 && eccad_cad_method(cad, &value) == ECCAD_OK && value == ECCAD_METHOD_SIGN);
    cell = locate(cad, "1/5", "7/5");
    CHECK(eccad_cell_index(cad, cell, index, 2) == ECCAD_OK && index[0] == 3 && index[1] == 4);
    CHECK(eccad_cell_dimension(cad, cell, &count) == ECCAD_OK && count == 1);
    CHECK(eccad_cell_bound(cad, cell, 0, ECCAD_UPPER, &poly, &count) == ECCAD_OK && count == 2 &&
          is_poly(poly, "x^2 - 2"));
    CHECK(eccad_cell_bound(cad, locate(cad, "9", "0"), 1, ECCAD_LOWER, &poly, &count) == ECCAD_OK && !poly &&
          count == 0);
    CHECK(eccad_cell_sign(cad, locate(cad, "1", "0.999"), circle, NULL, &value) == ECCAD_OK && value == -1);
    REFUSED(eccad_cell_sign(cad, cell, other, NULL, &value), "need not have one sign");
    CHECK(eccad_cell_sample_sign(cad, cell, other, NULL, &value) == ECCAD_OK && value == -1);
    CHECK(eccad_cell_to_formula(cad, cell, NULL, &formula) == ECCAD_OK &&
          is_formula(formula, "y > 0 and y^2 + x^2 - 2 = 0"));
    CHECK(eccad_cell_parent(cad, cell, &base) == ECCAD_OK && eccad_cell_child_count(cad, base, &count) == ECCAD_OK &&
          count == 5);
    CHECK(eccad_cell_child(cad, base, 3, &base) == ECCAD_OK && base == cell);

    OK(eccad_cell_sample(cad, cell, 1, NULL, &y));
    OK(eccad_number_interval(y, 10, NULL, &low, &high));
    CHECK(is_number(low, "181/128") && is_number(high, "1449/1024") && is_number(y, "root(x^2 - 2, 2)"));
    OK(eccad_cad_factor(cad, 0, 0, &poly, &value, &parent, NULL));
    CHECK(value == ECCAD_ORIGIN_DISCRIMINANT && is_poly(poly, "x^2 - 2") && is_poly(parent, "y^2 + x^2 - 2"));
    CHECK(eccad_cad_write(cad, ECCAD_REPORT_JSON, NULL, append, report) == ECCAD_OK &&
          strstr(report, "\"index\":[3,4]"));
    CHECK(eccad_cad_plot(cad, NULL, NULL, append, report) == ECCAD_OK && strstr(report, "</svg>"));
    eccad_cad_free(cad);
    eccad_poly_free(circle);
    eccad_poly_free(other);
}

static void points(const eccad_ring *ring) {
    eccad_formula *formula = formula_of(ring, "x^2 = 2 and y^2 = 3 + 2x and y > 2");
    eccad_cad *cad;
    eccad_witness *witness;
    eccad_cell cell;
    eccad_number *from_cell, *from_witness, *low, *high;
    int value;
    double y;
    OK(eccad_decompose(formula, NULL, &cad));
    CHECK(eccad_cad_solution_dimension(cad, &value) == ECCAD_OK && value == 0);
    OK(eccad_cad_true_cell(cad, 0, &cell));
    OK(eccad_cell_sample(cad, cell, 1, NULL, &from_cell));
    CHECK(eccad_cell_sample_double(cad, cell, 1, NULL, &y) == ECCAD_OK && y == 2.414213562373095);
    OK(eccad_cell_sample_interval(cad, cell, 1, 0, NULL, &low, &high));
    CHECK(is_number(low, "2") && is_number(high, "3"));
    CHECK(eccad_solve(formula, NULL, &value, &witness) == ECCAD_OK && value == 1);
    eccad_formula_free(formula);
    eccad_cad_free(cad);
    OK(eccad_witness_value(witness, 1, NULL, &from_witness));
    CHECK(eccad_witness_value_double(witness, 1, NULL, &y) == ECCAD_OK && y == 2.414213562373095);
    OK(eccad_witness_value_interval(witness, 1, 4, NULL, &low, &high));
    CHECK(is_number(low, "19/8") && is_number(high, "39/16"));
    REFUSED(eccad_witness_value_interval(witness, 1, (1 << 20) + 1, NULL, &low, &high), "bits");
    CHECK(!low && !high);
    eccad_witness_free(witness);
    CHECK(eccad_number_compare(from_cell, from_witness, NULL, &value) == ECCAD_OK && value == 0);
    CHECK(is_number(from_cell, "root(x^2 - 2*x - 1, 2)"));
    eccad_number_free(from_witness);
}

static void quantifiers(const eccad_ring *ring) {
    const char *script = "(declare-const a Real)(assert (= (* 2 a) 1))(check-sat)(get-value (a))";
    char output[1 << 16] = "";
    eccad_formula *shadow = formula_of(ring, "exists y: x y = 1"),
                  *closed = formula_of(ring, "forall x exists y: x y = 1"), *result;
    eccad_witness *witness;
    int truth;
    CHECK(eccad_eliminate(shadow, NULL, &result) == ECCAD_OK && is_formula(result, "x != 0"));
    CHECK(count_cells(shadow, NULL) == 3);
    CHECK(eccad_solve(closed, NULL, &truth, &witness) == ECCAD_OK && truth == 0 && !witness);
    OK(eccad_run_script(script, strlen(script), NULL, append, output));
    CHECK(strcmp(output, "sat\n((a (/ 1.0 2.0)))\n") == 0);
    eccad_formula_free(shadow);
    eccad_formula_free(closed);
}

static void cores(const eccad_ring *ring) {
    eccad_formula *owned[] = {formula_of(ring, "x^2 + y^2 < 1"), formula_of(ring, "x > 0"),
                              formula_of(NULL, "exists a: a^2 + 2 = y")};
    const eccad_formula *const *formulas = (const eccad_formula *const *)owned;
    eccad_options *options = options_for(ECCAD_METHOD_AUTO);
    eccad_cancel *cancel;
    size_t core[3], size;
    CHECK(eccad_unsat_core(formulas, 3, NULL, core, &size) == ECCAD_OK && size == 2 && core[0] == 0 && core[1] == 2);
    CHECK(eccad_unsat_core(formulas, 2, NULL, core, &size) == ECCAD_OK && size == 0);
    CHECK(eccad_unsat_core(NULL, 0, NULL, NULL, &size) == ECCAD_OK && size == 0);
    REFUSED(eccad_unsat_core(formulas, 2, NULL, NULL, &size), "NULL");
    REFUSED(eccad_unsat_core(formulas, 2, NULL, core, NULL), "NULL");
    REFUSED(eccad_unsat_core(NULL, 2, NULL, core, &size), "NULL");
    OK(eccad_cancel_new(&cancel));
    OK(eccad_options_set_cancel(options, cancel));
    eccad_cancel_request(cancel);
    CHECK(eccad_unsat_core(formulas, 3, options, core, &size) == ECCAD_CANCELLED);
    eccad_cancel_free(cancel);
    eccad_options_free(options);
    for (size_t i = 0; i < 3; i++) eccad_formula_free(owned[i]);
}

int main(void) {
    eccad_ring *ring = ring_of("xy");
    circle(ring);
    points(ring);
    quantifiers(ring);
    cores(ring);
    eccad_ring_free(ring);
    return 0;
}
