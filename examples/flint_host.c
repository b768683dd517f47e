/* A host that keeps FLINT polynomials and GMP integers. Numbers cross as limbs, never as text. */
#include <eccad.h>
#include <stdio.h>
#include <stdlib.h>

#include <gmp.h>

#include <flint/fmpz_mpoly.h>

enum { VARIABLES = 2 };

static void check(eccad_status status) {
    if (status != ECCAD_OK) {
        fprintf(stderr, "%s\n", eccad_last_error());
        exit(1);
    }
}

static eccad_number *from_mpz(const mpz_t value) {
    size_t count;
    uint64_t *limbs = malloc(8 * (mpz_sizeinbase(value, 2) / 64 + 1));
    eccad_number *number;
    mpz_export(limbs, &count, -1, 8, 0, 0, value);
    check(eccad_number_from_limbs(mpz_sgn(value), limbs, count, NULL, 0, &number));
    free(limbs);
    return number;
}

static void to_mpz(mpz_t value, const eccad_number *integer) {
    int sign;
    const uint64_t *limbs;
    size_t count;
    check(eccad_number_limbs(integer, &sign, &limbs, &count, NULL, NULL));
    mpz_import(value, count, -1, 8, 0, 0, limbs);
    if (sign < 0) mpz_neg(value, value);
}

static eccad_poly *from_flint(const eccad_ring *ring, const fmpz_mpoly_t poly, const fmpz_mpoly_ctx_t context) {
    slong count = fmpz_mpoly_length(poly, context);
    uint32_t *exponents = calloc(count + 1, VARIABLES * sizeof *exponents);
    eccad_number **coefficients = calloc(count + 1, sizeof *coefficients);
    eccad_poly *result;
    mpz_t value;
    mpz_init(value);
    for (slong i = 0; i < count; i++) {
        for (slong v = 0; v < VARIABLES; v++)
            exponents[i * VARIABLES + v] = fmpz_mpoly_get_term_var_exp_ui(poly, i, v, context);
        fmpz_get_mpz(value, poly->coeffs + i);
        coefficients[i] = from_mpz(value);
    }
    check(eccad_poly_from_terms(ring, exponents, (const eccad_number *const *)coefficients, count, &result));
    for (slong i = 0; i < count; i++) eccad_number_free(coefficients[i]);
    mpz_clear(value);
    free(coefficients);
    free(exponents);
    return result;
}

/* Prints the minimal polynomial of a number, constant term first. */
static void print_minimal_polynomial(const eccad_number *number) {
    size_t degree;
    mpz_t value;
    mpz_init(value);
    check(eccad_number_degree(number, &degree));
    for (size_t i = 0; i <= degree; i++) {
        eccad_number *coefficient;
        check(eccad_number_coefficient(number, i, &coefficient));
        to_mpz(value, coefficient);
        gmp_printf("%Zd%s", value, i < degree ? " " : "\n");
        eccad_number_free(coefficient);
    }
    mpz_clear(value);
}

int main(void) {
    const char *names[VARIABLES] = {"x", "y"};
    const char *equations[2] = {"x^2 + y^2 - 100000000000000000000000000000001", "y - 2*x"};
    eccad_ring *ring;
    eccad_formula *atoms[2], *both;
    eccad_cad *cad;
    size_t count;
    fmpz_mpoly_ctx_t context;
    fmpz_mpoly_t poly;

    fmpz_mpoly_ctx_init(context, VARIABLES, ORD_LEX);
    fmpz_mpoly_init(poly, context);
    check(eccad_ring_new(names, VARIABLES, &ring));
    for (int i = 0; i < 2; i++) {
        fmpz_mpoly_set_str_pretty(poly, equations[i], names, context);
        eccad_poly *converted = from_flint(ring, poly, context);
        check(eccad_formula_compare_zero(converted, ECCAD_EQ, &atoms[i]));
        eccad_poly_free(converted);
    }
    check(eccad_formula_and((const eccad_formula *const *)atoms, 2, &both));
    check(eccad_decompose(both, NULL, &cad));
    check(eccad_cad_true_cell_count(cad, &count));
    for (size_t i = 0; i < count; i++) {
        eccad_cell cell;
        eccad_number *y;
        check(eccad_cad_true_cell(cad, i, &cell));
        check(eccad_cell_sample(cad, cell, 1, NULL, &y));
        print_minimal_polynomial(y);
        eccad_number_free(y);
    }

    eccad_cad_free(cad);
    eccad_formula_free(both);
    eccad_formula_free(atoms[0]);
    eccad_formula_free(atoms[1]);
    eccad_ring_free(ring);
    fmpz_mpoly_clear(poly, context);
    fmpz_mpoly_ctx_clear(context);
    flint_cleanup();
    return 0;
}
