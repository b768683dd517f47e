/* Long numbers, many fractions and many variables: what is accepted, and what is refused as too much work. */
#include "check.h"

#ifdef UNDER_VALGRIND
enum { BITS = 1 << 14, VARIABLES = 300, FRACTIONS = 100, AT_THE_LIMITS = 0 };
#else
enum { BITS = 1 << 20, VARIABLES = 16384, FRACTIONS = 1500, AT_THE_LIMITS = 1 };
#endif

static uint64_t random_word(void) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return state ^ state >> 32;
}

static int are_equal(const eccad_number *a, const eccad_number *b) {
    int order;
    OK(eccad_number_compare(a, b, NULL, &order));
    return order == 0;
}

/* Frees the number. */
static void reads_back(eccad_number *number) {
    const uint64_t *above, *below;
    size_t above_count, below_count;
    eccad_number *from_limbs, *from_text;
    char *text;
    int sign;
    OK(eccad_number_limbs(number, &sign, &above, &above_count, &below, &below_count));
    OK(eccad_number_from_limbs(sign, above, above_count, below, below_count, &from_limbs));
    OK(eccad_number_to_text(number, ECCAD_SYNTAX_INFIX, NULL, &text));
    OK(eccad_number_parse(text, &from_text));
    CHECK(are_equal(number, from_limbs) && are_equal(number, from_text));
    eccad_text_free(text);
    eccad_number_free(from_text);
    eccad_number_free(from_limbs);
    eccad_number_free(number);
}

static eccad_status random_fraction(size_t above_count, size_t below_count, eccad_number **number) {
    uint64_t *limbs = malloc(8 * (above_count + below_count));
    for (size_t i = 0; i < above_count + below_count; i++) limbs[i] = random_word();
    int sign = limbs[0] & 2 ? -1 : 1;
    eccad_status status = eccad_number_from_limbs(sign, limbs, above_count, limbs + above_count, below_count, number);
    free(limbs);
    return status;
}

static void numbers(const eccad_ring *ring) {
    eccad_poly *poly = poly_of(ring, "x^2 - 3^999");
    eccad_number *number, *low, *high;
    OK(eccad_number_from_root(poly, 1, NULL, &number));
    OK(eccad_number_interval(number, BITS, NULL, &low, &high));
    reads_back(low);
    eccad_number_free(high);
    eccad_number_free(number);
    eccad_poly_free(poly);
    for (int round = 0; round < 40; round++) {
        size_t above_count = 1 + random_word() % (1 + 10 * round);
        OK(random_fraction(above_count, 1 + random_word() % (1 + 10 * round), &number));
        reads_back(number);
    }
    OK(random_fraction(BITS / 64, BITS / 64, &number));
    reads_back(number);
    REFUSED(random_fraction((1 << 16) + 1, 1, &number), "limit of 4194304 bits");
    if (AT_THE_LIMITS) {
        REFUSED(random_fraction(1 << 16, 1 << 16, &number), "without options");
        CHECK(eccad_last_error_limit() == ECCAD_LIMIT_SIZE);
    }
}

static void fractions(const eccad_ring *ring) {
    static eccad_number *coefficients[FRACTIONS];
    static uint32_t exponents[FRACTIONS];
    eccad_poly *poly, *twice, *again;
    eccad_number *coefficient;
    uint32_t exponent;
    for (uint32_t i = 0; i < FRACTIONS; i++) {
        exponents[i] = FRACTIONS - i;
        OK(random_fraction(1, 1, &coefficients[i]));
    }
    OK(eccad_poly_from_terms(ring, exponents, (const eccad_number *const *)coefficients, FRACTIONS, &poly));
    OK(eccad_poly_add(poly, poly, &twice));
    OK(eccad_poly_sub(twice, poly, &again));
    for (size_t i = 0; i < FRACTIONS; i++) {
        OK(eccad_poly_term(again, i, &exponent, 1, &coefficient));
        CHECK(exponent == exponents[i] && are_equal(coefficient, coefficients[i]));
        eccad_number_free(coefficient);
        eccad_number_free(coefficients[i]);
    }
    if (AT_THE_LIMITS) {
        const eccad_poly *copies[100];
        for (int i = 0; i < 100; i++) copies[i] = poly;
        eccad_poly *sum;
        REFUSED(eccad_poly_sum(copies, 100, &sum), "eccad_poly_sum_within");
        eccad_options *options = options_for(ECCAD_METHOD_AUTO);
        OK(eccad_options_set_memory_limit(options, 1 << 20));
        FAILS(eccad_poly_sum_within(copies, 100, options, &sum), ECCAD_LIMIT, "memory");
        eccad_options_free(options);
    }
    eccad_poly_free(again);
    eccad_poly_free(twice);
    eccad_poly_free(poly);
}

static void variables(void) {
    static char storage[VARIABLES][8];
    static const char *names[VARIABLES];
    static eccad_poly *parts[VARIABLES];
    eccad_ring *ring;
    eccad_poly *sum, *bound;
    eccad_formula *formula;
    eccad_cad *cad;
    eccad_cell cell;
    size_t count;
    int sign;
    for (int i = 0; i < VARIABLES; i++) snprintf(storage[i], 8, "x%d", i), names[i] = storage[i];
    OK(eccad_ring_new(names, VARIABLES, &ring));
    for (size_t i = 0; i < VARIABLES; i++) {
        CHECK(eccad_ring_find(ring, names[i], &count) == ECCAD_OK && count == i);
        OK(eccad_poly_variable(ring, i, &parts[i]));
    }
    OK(eccad_poly_sum_within((const eccad_poly *const *)parts, VARIABLES, NULL, &sum));
    OK(eccad_formula_compare_zero(sum, ECCAD_EQ, &formula));
    OK(eccad_decompose(formula, NULL, &cad));
    OK(eccad_cad_true_cell(cad, 0, &cell));
    CHECK(eccad_cell_level_count(cad, cell, &count) == ECCAD_OK && count == VARIABLES);
    OK(eccad_cell_bound(cad, cell, VARIABLES - 1, ECCAD_LOWER, &bound, &count));
    CHECK(eccad_poly_term_count(bound, &count) == ECCAD_OK && count == VARIABLES);
    CHECK(eccad_cell_sample_sign(cad, cell, bound, NULL, &sign) == ECCAD_OK && sign == 0);
    for (int i = 0; i < VARIABLES; i++) eccad_poly_free(parts[i]);
    eccad_poly_free(bound);
    eccad_poly_free(sum);
    eccad_cad_free(cad);
    eccad_formula_free(formula);
    eccad_ring_free(ring);
}

int main(void) {
    eccad_ring *ring = ring_of("x");
    numbers(ring);
    fractions(ring);
    variables();
    eccad_ring_free(ring);
    return 0;
}
