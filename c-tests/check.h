/* What the C tests share. A failed check ends the program with its place. */
#ifndef ECCAD_TEST_CHECK_H
#define ECCAD_TEST_CHECK_H

#define _POSIX_C_SOURCE 200809L
#include <eccad.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline void check_at(int holds, const char *text, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\nlatest error: %s\n", file, line, text, eccad_last_error());
        exit(1);
    }
}

#define CHECK(condition) check_at((condition), #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == ECCAD_OK)
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(eccad_last_error(), (words)))
#define REFUSED(call, words) FAILS(call, ECCAD_BAD_INPUT, words)

/* No method finishes this in hours. */
#define ENDLESS                                                                                                        \
    "(a + 2b + 3c + d + e + 1)^5 + a^7 b + e^6 > 3 c d^5 and (a - b + 2c - 3d + e)^6 < 5 + a e^7 + b^3 c^4 and "       \
    "(3a + b - c + d - 2e + 2)^5 != d^7 - a b c d e^3"

static inline eccad_formula *formula_of(const eccad_ring *ring, const char *text) {
    eccad_formula *formula;
    OK(eccad_formula_parse(ring, text, NULL, &formula));
    return formula;
}

static inline eccad_poly *poly_of(const eccad_ring *ring, const char *text) {
    eccad_poly *poly;
    OK(eccad_poly_parse(ring, text, NULL, &poly));
    return poly;
}

/* One variable for each letter. */
static inline eccad_ring *ring_of(const char *letters) {
    char storage[8][2] = {{0}};
    const char *names[8] = {0};
    eccad_ring *ring;
    for (size_t i = 0; letters[i]; i++) storage[i][0] = letters[i], names[i] = storage[i];
    OK(eccad_ring_new(names, strlen(letters), &ring));
    return ring;
}

static inline eccad_options *options_for(int method) {
    eccad_options *options;
    OK(eccad_options_new(&options));
    OK(eccad_options_set_method(options, method));
    return options;
}

static inline void declare(eccad_options *options, const eccad_ring *ring, const char *text) {
    eccad_poly *poly = poly_of(ring, text);
    OK(eccad_options_add_constraint(options, poly));
    eccad_poly_free(poly);
}

static inline size_t top_count(const eccad_cad *cad) {
    size_t levels, count;
    OK(eccad_cad_level_count(cad, &levels));
    OK(eccad_cad_cell_count(cad, levels, &count));
    return count;
}

static inline size_t count_cells(const eccad_formula *formula, const eccad_options *options) {
    eccad_cad *cad;
    OK(eccad_decompose(formula, options, &cad));
    size_t count = top_count(cad);
    eccad_cad_free(cad);
    return count;
}

/* These compare with the expected text, and free their first argument. */
static inline int is_text(char *text, const char *expected) {
    int same = strcmp(text, expected) == 0;
    if (!same) fprintf(stderr, "got: %s\n", text);
    eccad_text_free(text);
    return same;
}

static inline int is_number(eccad_number *number, const char *expected) {
    char *text;
    OK(eccad_number_to_text(number, ECCAD_SYNTAX_INFIX, NULL, &text));
    eccad_number_free(number);
    return is_text(text, expected);
}

static inline int is_poly(eccad_poly *poly, const char *expected) {
    char *text;
    OK(eccad_poly_to_text(poly, ECCAD_SYNTAX_INFIX, NULL, &text));
    eccad_poly_free(poly);
    return is_text(text, expected);
}

static inline int is_formula(eccad_formula *formula, const char *expected) {
    char *text;
    OK(eccad_formula_to_text(formula, ECCAD_SYNTAX_INFIX, NULL, &text));
    eccad_formula_free(formula);
    return is_text(text, expected);
}

#endif
