/* The calls that python_call.py times, from C. Prints the mean time of one in microseconds. */
#include "../c-tests/check.h"

#include <time.h>

static void eliminate(const eccad_formula *formula) {
    eccad_formula *answer;
    char *text;
    OK(eccad_eliminate(formula, NULL, &answer));
    OK(eccad_formula_to_text(answer, ECCAD_SYNTAX_INFIX, NULL, &text));
    eccad_text_free(text);
    eccad_formula_free(answer);
}

static void solve(const eccad_formula *formula) {
    eccad_witness *witness;
    int satisfiable;
    OK(eccad_solve(formula, NULL, &satisfiable, &witness));
    for (size_t variable = 0; variable < 2; variable++) {
        eccad_number *value;
        char *text;
        OK(eccad_witness_value(witness, variable, NULL, &value));
        OK(eccad_number_to_text(value, ECCAD_SYNTAX_INFIX, NULL, &text));
        eccad_text_free(text);
        eccad_number_free(value);
    }
    eccad_witness_free(witness);
}

static void decompose(const eccad_formula *formula) {
    eccad_cad *cad;
    OK(eccad_decompose(formula, NULL, &cad));
    eccad_cad_free(cad);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

/* Arguments: the job, the formula and the number of calls. */
int main(int count, char **arguments) {
    CHECK(count == 4);
    const char *name = arguments[1];
    void (*job)(const eccad_formula *) = !strcmp(name, "eliminate") ? eliminate
                                         : !strcmp(name, "solve")   ? solve
                                                                    : decompose;
    int calls = atoi(arguments[3]);
    double start = 0;
    /* The first half warms up. */
    for (int call = -calls; call < calls; call++) {
        if (call == 0) start = now();
        eccad_formula *formula = formula_of(NULL, arguments[2]);
        job(formula);
        eccad_formula_free(formula);
    }
    printf("%f\n", 1e6 * (now() - start) / calls);
    return 0;
}
