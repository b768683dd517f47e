#include <eccad.h>
#include <stdio.h>

int main(void) {
    eccad_options *options = NULL;
    eccad_formula *box = NULL;
    eccad_ring *variables = NULL;
    eccad_expression *height = NULL;
    eccad_number *best = NULL;
    char *text = NULL;
    int optimum = 0;
    double value = 0;
    int failed = eccad_options_new(&options) || eccad_options_set_time_limit(options, 10) ||
                 eccad_options_set_strict(options, 1) ||
                 eccad_formula_parse(NULL, "a > 0, a^2 h = 1, 2 a^2 + 4 a h <= 7", options, &box) ||
                 eccad_formula_ring(box, &variables) || eccad_expression_parse(variables, "h", options, &height) ||
                 eccad_maximize(box, height, options, &optimum, &best, NULL);
    if (!failed && optimum == ECCAD_ATTAINED) {
        failed = eccad_number_to_text(best, ECCAD_SYNTAX_INFIX, options, &text) || eccad_number_to_double(best, &value);
        if (!failed) printf("%s, about %.4f\n", text, value);
    } else if (!failed) {
        puts("no point has the best value");
    }
    if (failed) fprintf(stderr, "%s\n", eccad_last_error());
    eccad_text_free(text);
    eccad_number_free(best);
    eccad_expression_free(height);
    eccad_ring_free(variables);
    eccad_formula_free(box);
    eccad_options_free(options);
    return failed;
}
