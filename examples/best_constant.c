// The best constant in a sharper form of the inequality between the arithmetic and the geometric mean.
#include <eccad.h>
#include <stdio.h>

static const char *const HOLDS = "forall x > 0, y > 0, z > 0: x^3 + y^3 + z^3 - 3 x y z >= k (x - y) (y - z) (z - x)";

int main(void) {
    eccad_formula *holds = NULL;
    eccad_ring *variables = NULL;
    eccad_expression *k = NULL;
    eccad_number *best = NULL;
    char *text = NULL;
    int optimum = 0;
    double value = 0;
    int failed = eccad_formula_parse(NULL, HOLDS, NULL, &holds) || eccad_formula_ring(holds, &variables) ||
                 eccad_expression_parse(variables, "k", NULL, &k) ||
                 eccad_maximize(holds, k, NULL, &optimum, &best, NULL);
    if (!failed && optimum == ECCAD_ATTAINED) {
        failed = eccad_number_to_text(best, ECCAD_SYNTAX_INFIX, NULL, &text) || eccad_number_to_double(best, &value);
        if (!failed) printf("%s, about %.6f\n", text, value);
    } else if (!failed) {
        puts("no point has the best value");
    }
    if (failed) fprintf(stderr, "%s\n", eccad_last_error());
    eccad_text_free(text);
    eccad_number_free(best);
    eccad_expression_free(k);
    eccad_ring_free(variables);
    eccad_formula_free(holds);
    return failed;
}
