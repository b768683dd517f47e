/* Expressions, counting, assumptions, solved forms and optima, built and read as data. */
#include "check.h"

static eccad_ring *ring;

static eccad_expression *leaf(const char *text) {
    eccad_poly *poly = poly_of(ring, text);
    eccad_expression *expression;
    OK(eccad_expression_from_poly(poly, &expression));
    eccad_poly_free(poly);
    return expression;
}

/* These free their operands. The second may be NULL. */
static eccad_expression *apply(int operation, eccad_expression *first, eccad_expression *second) {
    const eccad_expression *operands[] = {first, second};
    eccad_expression *result;
    OK(eccad_expression_apply(operation, operands, second ? 2 : 1, NULL, &result));
    eccad_expression_free(first), eccad_expression_free(second);
    return result;
}

static eccad_formula *compare(eccad_expression *left, int relation, eccad_expression *right) {
    eccad_formula *formula;
    OK(eccad_formula_compare_expressions(left, relation, right, &formula));
    eccad_expression_free(left), eccad_expression_free(right);
    return formula;
}

static eccad_formula *reduced(eccad_formula *formula) {
    eccad_formula *result;
    OK(eccad_reduce(formula, 0, NULL, &result));
    eccad_formula_free(formula);
    return result;
}

static void a_solved_form_comes_back_as_data(void) {
    eccad_formula *solved = reduced(compare(apply(ECCAD_OPERATION_ABS, leaf("y"), NULL), ECCAD_LT,
                                            apply(ECCAD_OPERATION_SQRT, leaf("x"), NULL))),
                  *last;
    eccad_expression *left, *right, *exponent;
    eccad_poly *poly;
    int kind, relation;
    OK(eccad_formula_operand(solved, 2, &last));
    CHECK(is_formula(solved, "x > 0 and -sqrt(x) < y < sqrt(x)"));
    OK(eccad_formula_kind(last, &kind));
    CHECK(kind == ECCAD_KIND_ATOM && eccad_formula_atom_kind(last, &kind) == ECCAD_OK &&
          kind == ECCAD_ATOM_EXPRESSIONS);
    REFUSED(eccad_formula_atom(last, NULL, &poly), "eccad_formula_atom_kind");
    OK(eccad_formula_sides(last, &relation, &left, &right));
    OK(eccad_expression_operation(right, &kind));
    CHECK(relation == ECCAD_LT && kind == ECCAD_OPERATION_POWER);
    OK(eccad_expression_operand(right, 1, &exponent));
    OK(eccad_expression_poly(exponent, &poly));
    CHECK(is_poly(poly, "1/2"));
    REFUSED(eccad_expression_poly(right, &poly), "not a polynomial");
    eccad_expression_free(left), eccad_expression_free(right), eccad_expression_free(exponent),
        eccad_formula_free(last);
}

static void roots_are_counted(void) {
    eccad_poly *cubic = poly_of(ring, "y^3 - 3y - x");
    eccad_expression *root;
    eccad_formula *equation, *three, *body;
    uint64_t number;
    size_t variable;
    OK(eccad_expression_root(cubic, 1, 3, NULL, &root));
    CHECK(is_formula(reduced(compare(root, ECCAD_GT, leaf("0"))), "-2 < x < 2"));
    OK(eccad_formula_compare_zero(cubic, ECCAD_EQ, &equation));
    OK(eccad_formula_count(ECCAD_EXACTLY, 3, 1, equation, &three));
    OK(eccad_formula_counted(three, NULL, &number, &variable, &body));
    CHECK(number == 3 && variable == 1 && is_formula(body, "y^3 - 3*y - x = 0"));
    REFUSED(eccad_formula_assume(three, equation, NULL, &body), "bound variable `y`");
    CHECK(is_formula(reduced(three), "-2 < x < 2"));
    REFUSED(eccad_expression_root(cubic, 1, 0, NULL, &root), "from 1");
    REFUSED(eccad_formula_count(9, 0, 1, equation, &three), "eccad_quantity");
    eccad_poly_free(cubic), eccad_formula_free(equation);
}

static void an_assumption_is_kept_and_used(void) {
    eccad_formula *formula = compare(apply(ECCAD_OPERATION_QUOTIENT, leaf("y"), leaf("x")), ECCAD_GT, leaf("1"));
    eccad_formula *positive = formula_of(ring, "x > 0"), *assumed, *negated, *kept;
    OK(eccad_formula_assume(formula, positive, NULL, &assumed));
    OK(eccad_formula_not(assumed, &negated));
    OK(eccad_formula_assumption(negated, &kept));
    CHECK(is_formula(kept, "x > 0") && is_formula(reduced(assumed), "y > x") && is_formula(reduced(negated), "y <= x"));
    eccad_formula_free(formula), eccad_formula_free(positive);
}

static void an_optimum_has_a_value_and_a_point(void) {
    eccad_formula *circle = formula_of(ring, "x^2 + y^2 = 2 and x > -1");
    eccad_expression *objective = apply(ECCAD_OPERATION_MIN, leaf("x"), leaf("y")), *across = leaf("x");
    eccad_number *value;
    eccad_witness *point;
    int optimum;
    OK(eccad_maximize(circle, objective, NULL, &optimum, &value, &point));
    CHECK(optimum == ECCAD_ATTAINED && is_number(value, "1"));
    OK(eccad_witness_value(point, 1, NULL, &value));
    CHECK(is_number(value, "1"));
    REFUSED(eccad_witness_value(point, 2, NULL, &value), "out of range");
    eccad_witness_free(point);
    OK(eccad_minimize(circle, across, NULL, &optimum, &value, &point));
    CHECK(optimum == ECCAD_APPROACHED && is_number(value, "-1") && !point);
    eccad_formula_free(circle), eccad_expression_free(objective), eccad_expression_free(across);
}

static void every_form_of_a_number_reads_back(void) {
    const char *forms[] = {"root(x^2 - 2, 2)", "sqrt(8)/2 ~ 1.41", "(root-obj (+ (^ x 2) (- 2)) 2)"};
    eccad_number *number;
    for (size_t i = 0; i < 3; i++) {
        OK(eccad_number_parse(forms[i], &number));
        CHECK(is_number(number, forms[0]));
    }
    OK(eccad_number_parse("(- (/ 1.0 3.0))", &number));
    CHECK(is_number(number, "-1/3"));
    REFUSED(eccad_number_parse("sqrt(-1)", &number), "undefined");
    REFUSED(eccad_number_parse("(/ 1 0)", &number), "division by zero");
}

static void count_warning(void *count, const char *warning) { *(int *)count += strstr(warning, "rem-pf") != NULL; }

static void warnings_reach_the_host(void) {
    eccad_options *options = options_for(ECCAD_METHOD_AUTO);
    eccad_formula *formula;
    int count = 0;
    OK(eccad_options_set_warnings(options, count_warning, &count));
    OK(eccad_formula_parse(NULL, "[] (x) 1 [x > 0].\ngo\nrem-pf 1,1\nfinish", options, &formula));
    CHECK(count == 1);
    eccad_formula_free(formula), eccad_options_free(options);
}

static void an_expression_brings_its_own_ring(void) {
    eccad_expression *expression;
    eccad_ring *own;
    size_t count, variable, line, column;
    int fixes, is_free[3];
    OK(eccad_expression_parse_new_ring("sqrt(x10) / (x2 + a - a)", NULL, &expression));
    OK(eccad_expression_ring(expression, &own));
    OK(eccad_ring_variable_count(own, &count));
    OK(eccad_ring_find(own, "x10", &variable));
    OK(eccad_ring_fixes_order(own, &fixes));
    CHECK(count == 3 && variable == 2 && !fixes);
    OK(eccad_expression_free_variables(expression, NULL, is_free, 3));
    CHECK(!is_free[0] && is_free[1] && is_free[2]);
    CHECK(eccad_expression_free_variables(expression, NULL, is_free, 2) == ECCAD_BAD_INPUT);
    eccad_ring_free(own), eccad_expression_free(expression);

    REFUSED(eccad_expression_parse_new_ring("y +", NULL, &expression), "the end of the input");
    eccad_last_error_place(&line, &column);
    CHECK(!expression && line == 1 && column == 4);
    CHECK(eccad_expression_parse_new_ring("y > 0", NULL, &expression) == ECCAD_BAD_INPUT);
    CHECK(eccad_expression_parse_new_ring(NULL, NULL, &expression) == ECCAD_BAD_INPUT);
}

static size_t lowest_variable(const eccad_ring *within) {
    eccad_formula *formula = formula_of(within, "x^5 + x y + y = 1");
    eccad_cad *cad;
    size_t variable;
    OK(eccad_decompose(formula, NULL, &cad));
    OK(eccad_cad_variable(cad, 0, &variable));
    eccad_cad_free(cad), eccad_formula_free(formula);
    return variable;
}

static void an_unordered_ring_leaves_the_order_to_the_heuristic(void) {
    const char *names[] = {"y", "x", "y"};
    eccad_ring *fixed, *open;
    OK(eccad_ring_new(names, 2, &fixed));
    OK(eccad_ring_new_unordered(names, 2, &open));
    CHECK(lowest_variable(fixed) == 0 && lowest_variable(open) == 1);
    eccad_ring_free(fixed), eccad_ring_free(open);
    REFUSED(eccad_ring_new_unordered(names, 3, &open), "listed twice");
    CHECK(!open && eccad_ring_new_unordered(NULL, 1, &open) == ECCAD_BAD_INPUT);
}

int main(void) {
    ring = ring_of("xy");
    a_solved_form_comes_back_as_data();
    roots_are_counted();
    an_assumption_is_kept_and_used();
    an_optimum_has_a_value_and_a_point();
    every_form_of_a_number_reads_back();
    warnings_reach_the_host();
    an_expression_brings_its_own_ring();
    an_unordered_ring_leaves_the_order_to_the_heuristic();
    eccad_ring_free(ring);
    return 0;
}
