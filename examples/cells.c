#include <eccad.h>
#include <stdio.h>

int main(void) {
    eccad_formula *formula = NULL;
    eccad_cad *cad = NULL;
    size_t count = 0;
    int failed = eccad_formula_parse(NULL, "x^2 + y^2 = 1 and y > x", NULL, &formula) ||
                 eccad_decompose(formula, NULL, &cad) || eccad_cad_true_cell_count(cad, &count);
    for (size_t i = 0; i < count && !failed; i++) {
        eccad_cell cell;
        char *text = NULL;
        failed = eccad_cad_true_cell(cad, i, &cell) || eccad_cell_to_text(cad, cell, NULL, &text);
        if (!failed) puts(text);
        eccad_text_free(text);
    }
    if (failed) fprintf(stderr, "%s\n", eccad_last_error());
    eccad_cad_free(cad);
    eccad_formula_free(formula);
    return failed;
}
