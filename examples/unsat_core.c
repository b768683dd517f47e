// Which of three literals contradict each other, and which engines found that out.
#include <eccad.h>
#include <stdio.h>

int main(void) {
    const char *texts[3] = {"x^2 + y^2 < 1", "z > x", "x y > 1"};
    eccad_formula *literals[3] = {NULL};
    eccad_options *options = NULL;
    eccad_statistics *statistics = NULL;
    char *table = NULL;
    size_t core[3], size = 0;
    int failed = eccad_options_new(&options) || eccad_statistics_new(&statistics) ||
                 eccad_options_set_statistics(options, statistics);
    for (size_t i = 0; i < 3 && !failed; i++) failed = eccad_formula_parse(NULL, texts[i], options, &literals[i]);
    failed = failed || eccad_unsat_core((const eccad_formula *const *)literals, 3, options, core, &size) ||
             eccad_statistics_to_text(statistics, &table);
    for (size_t i = 0; i < size; i++) puts(texts[core[i]]);
    fprintf(stderr, "%s\n", failed ? eccad_last_error() : table);
    eccad_text_free(table);
    for (size_t i = 0; i < 3; i++) eccad_formula_free(literals[i]);
    eccad_statistics_free(statistics);
    eccad_options_free(options);
    return failed;
}
