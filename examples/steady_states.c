// The rates a and b at which Schlögl's reaction network has three steady states, and one such pair.
#include <eccad.h>
#include <stdio.h>

static const char *const BISTABLE = "a > 0 and b > 0 and exists[3] x: x > 0 and a x^2 - x^3 + b - x = 0";

int main(void) {
    eccad_formula *bistable = NULL, *condition = NULL;
    eccad_witness *rates = NULL;
    eccad_ring *ring = NULL;
    char *text = NULL;
    int is_possible = 0;
    size_t index_a = 0, index_b = 0;
    double a = 0, b = 0;
    int failed = eccad_formula_parse(NULL, BISTABLE, NULL, &bistable) || eccad_eliminate(bistable, NULL, &condition) ||
                 eccad_formula_to_text(condition, ECCAD_SYNTAX_INFIX, NULL, &text) ||
                 eccad_solve(condition, NULL, &is_possible, &rates);
    if (!failed) puts(text);
    if (!failed && is_possible) {
        failed = eccad_formula_ring(condition, &ring) || eccad_ring_find(ring, "a", &index_a) ||
                 eccad_ring_find(ring, "b", &index_b) || eccad_witness_value_double(rates, index_a, NULL, &a) ||
                 eccad_witness_value_double(rates, index_b, NULL, &b);
        if (!failed) printf("for example a = %g and b = %g\n", a, b);
    }
    if (failed) fprintf(stderr, "%s\n", eccad_last_error());
    eccad_text_free(text);
    eccad_ring_free(ring);
    eccad_witness_free(rates);
    eccad_formula_free(condition);
    eccad_formula_free(bistable);
    return failed;
}
