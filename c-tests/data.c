/* Numbers, names, polynomials and formulas go in and come back as data. */
#include "check.h"

static void numbers(void) {
    const uint64_t big[] = {0, 6}, four[] = {4}, *numerator, *denominator;
    eccad_number *number, *other;
    size_t count, denominator_count;
    int sign;
    double value;
    OK(eccad_number_from_limbs(-1, big, 2, four, 1, &number));
    OK(eccad_number_limbs(number, &sign, &numerator, &count, &denominator, &denominator_count));
    CHECK(sign == -1 && count == 2 && numerator[0] == (uint64_t)1 << 63 && numerator[1] == 1);
    CHECK(denominator_count == 1 && denominator[0] == 1);
    OK(eccad_number_parse("1.25e-1", &other));
    CHECK(eccad_number_compare(number, other, NULL, &sign) == ECCAD_OK && sign == -1);
    CHECK(eccad_number_to_double(other, &value) == ECCAD_OK && value == 0.125);
    CHECK(is_number(number, "-27670116110564327424") && is_number(other, "1/8"));
    CHECK(eccad_number_from_int64(INT64_MIN, -6, &number) == ECCAD_OK && is_number(number, "4611686018427387904/3"));
}

static void names(void) {
    const char *given[] = {"α₁", "a b", "x|\\y", "", "and", "x-1", "😀"}, *name;
    eccad_ring *ring;
    OK(eccad_ring_new(given, 7, &ring));
    for (size_t i = 0, found; i < 7; i++) {
        eccad_poly *variable, *again;
        char *text;
        CHECK(eccad_ring_name(ring, i, &name) == ECCAD_OK && strcmp(name, given[i]) == 0);
        CHECK(eccad_ring_find(ring, name, &found) == ECCAD_OK && found == i);
        OK(eccad_poly_variable(ring, i, &variable));
        OK(eccad_poly_to_text(variable, ECCAD_SYNTAX_INFIX, NULL, &text));
        again = poly_of(ring, text);
        CHECK(is_poly(again, text));
        eccad_text_free(text);
        eccad_poly_free(variable);
    }
    eccad_ring_free(ring);
}

static void polynomials(const eccad_ring *ring) {
    const uint32_t exponents[] = {1, 0, 0, 2, 1, 0};
    eccad_poly *p, *half, *product, *result;
    eccad_number *number;
    uint32_t row[2];
    size_t count;
    OK(eccad_poly_from_int64_terms(ring, exponents, (int64_t[]){1, 3, -4}, 3, &p));
    OK(eccad_number_from_int64(1, 2, &number));
    OK(eccad_poly_constant(ring, number, &half));
    OK(eccad_poly_from_terms(ring, exponents, (const eccad_number *[]){number, number}, 2, &result));
    CHECK(is_poly(result, "(y^2 + x)/2") && is_number(number, "1/2"));
    OK(eccad_poly_mul(p, half, NULL, &product));
    CHECK(eccad_poly_term_count(product, &count) == ECCAD_OK && count == 2);
    CHECK(eccad_poly_term(product, 1, row, 2, &number) == ECCAD_OK && row[0] == 1 && row[1] == 0 &&
          is_number(number, "-3/2"));
    CHECK(eccad_poly_add(product, product, &result) == ECCAD_OK && is_poly(result, "3*y^2 - 3*x"));
    CHECK(eccad_poly_sub(p, p, &result) == ECCAD_OK && is_poly(result, "0"));
    CHECK(eccad_poly_pow(p, 2, NULL, &result) == ECCAD_OK && is_poly(result, "9*y^4 - 18*x*y^2 + 9*x^2"));
    eccad_poly_free(p);
    eccad_poly_free(half);
    eccad_poly_free(product);
}

static void formulas(const eccad_ring *ring) {
    eccad_poly *x = poly_of(ring, "x"), *y = poly_of(ring, "y"), *poly;
    eccad_formula *atom, *negation, *either, *all, *part;
    size_t variable = 1, count;
    int kind, relation;
    OK(eccad_formula_compare(y, ECCAD_GE, x, &atom));
    OK(eccad_formula_not(atom, &negation));
    OK(eccad_formula_or((const eccad_formula *[]){atom, negation}, 2, &either));
    OK(eccad_formula_forall(&variable, 1, either, &all));
    CHECK(eccad_formula_kind(all, &kind) == ECCAD_OK && kind == ECCAD_KIND_FORALL);
    CHECK(eccad_formula_bound_count(all, &count) == ECCAD_OK && count == 1);
    CHECK(eccad_formula_bound(all, 0, &count) == ECCAD_OK && count == 1);
    CHECK(eccad_formula_operand_count(either, &count) == ECCAD_OK && count == 2);
    CHECK(eccad_formula_operand(either, 1, &part) == ECCAD_OK && is_formula(part, "not (y - x >= 0)"));
    CHECK(eccad_formula_atom(atom, &relation, &poly) == ECCAD_OK && relation == ECCAD_GE && is_poly(poly, "y - x"));
    eccad_formula_free(atom);
    eccad_formula_free(either);
    eccad_formula_free(negation);
    CHECK(is_formula(all, "forall y: y - x >= 0 or not (y - x >= 0)"));
    eccad_poly_free(x);
    eccad_poly_free(y);
}

int main(void) {
    eccad_ring *ring = ring_of("xy");
    CHECK(eccad_version_number() == ECCAD_VERSION_NUMBER && atoi(eccad_version()) == ECCAD_VERSION_MAJOR);
    numbers();
    names();
    polynomials(ring);
    formulas(ring);
    eccad_ring_free(ring);
    return 0;
}
