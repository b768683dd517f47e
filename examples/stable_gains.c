// The gains p and q for which a PI controller keeps the plant 1/(s + 1)^3 stable.
#include <eccad.h>
#include <stdio.h>

// The closed loop has no pole x + i y with x >= 0. The two sides are the real and the imaginary part of
// s (s + 1)^3 + p s + q there.
static const char *const STABLE =
    "not exists x, y: x >= 0"
    " and x^4 - 6 x^2 y^2 + y^4 + 3 x^3 - 9 x y^2 + 3 x^2 - 3 y^2 + (1 + p) x + q = 0"
    " and 4 x^3 y - 4 x y^3 + 9 x^2 y - 3 y^3 + 6 x y + (1 + p) y = 0";

int main(void) {
    eccad_formula *stable = NULL, *gains = NULL;
    char *text = NULL;
    int failed = eccad_formula_parse(NULL, STABLE, NULL, &stable) || eccad_reduce(stable, 0, NULL, &gains) ||
                 eccad_formula_to_text(gains, ECCAD_SYNTAX_INFIX, NULL, &text);
    if (failed) fprintf(stderr, "%s\n", eccad_last_error());
    if (!failed) puts(text);
    eccad_text_free(text);
    eccad_formula_free(gains);
    eccad_formula_free(stable);
    return failed;
}
