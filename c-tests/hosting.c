/* Small stacks, many threads and fork. */
#include "check.h"

#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef UNDER_VALGRIND
enum { LONG = 2000, DEEP = 1000, THREADS = 3 };
#else
enum { LONG = 100000, DEEP = 9000, THREADS = 4 };
#endif
#define SURFACES "x^2 + y^2 + z^2 = 3 and x y z > 1/2 or z^3 - x z = y and x < 0"

/* A conjunction built one operand at a time, a long sum, and deep nesting. */
static void *large_input(void *unused) {
    eccad_ring *ring = ring_of("xy");
    eccad_formula *all = formula_of(ring, "y > 0");
    char *text = malloc(32 * LONG), *end = text, *printed;
    int satisfiable;
    for (int i = 0; i < LONG; i++) {
        sprintf(text, "x > %d", i);
        eccad_formula *parts[2] = {all, formula_of(ring, text)};
        OK(eccad_formula_and((const eccad_formula *const *)parts, 2, &all));
        eccad_formula_free(parts[0]);
        eccad_formula_free(parts[1]);
    }
    CHECK(count_cells(all, NULL) == 5);
    OK(eccad_formula_to_text(all, ECCAD_SYNTAX_SMTLIB, NULL, &printed));
    eccad_text_free(printed);
    eccad_formula_free(all);

    for (int i = 0; i < LONG; i++) end += sprintf(end, "x^%d y^%d + ", i % 400, i / 400);
    strcpy(end, "1 > 0");
    all = formula_of(ring, text);
    CHECK(eccad_solve(all, NULL, &satisfiable, NULL) == ECCAD_OK && satisfiable);
    eccad_formula_free(all);

    end = text;
    for (int i = 0; i < DEEP; i++) end += sprintf(end, i % 2 ? "x > %d and (" : "y < %d or (", i % 4);
    end += sprintf(end, "x = y");
    memset(end, ')', DEEP);
    end[DEEP] = 0;
    all = formula_of(ring, text);
    CHECK(count_cells(all, NULL) > 1);
    eccad_formula_free(all);
    eccad_ring_free(ring);
    free(text);
    return unused;
}

static double sum_of_samples(const eccad_cad *cad) {
    double sum = 0, z;
    for (size_t i = 0; i < top_count(cad); i++) {
        eccad_cell cell;
        OK(eccad_cad_cell(cad, 3, i, &cell));
        OK(eccad_cell_sample_double(cad, cell, 2, NULL, &z));
        sum += z;
    }
    return sum;
}

static eccad_cad *decompose_surfaces(size_t threads) {
    eccad_formula *formula = formula_of(NULL, SURFACES);
    eccad_options *options = options_for(ECCAD_METHOD_AUTO);
    eccad_cad *cad;
    OK(eccad_options_set_threads(options, threads));
    OK(eccad_decompose(formula, options, &cad));
    eccad_options_free(options);
    eccad_formula_free(formula);
    return cad;
}

static void *agrees_with(void *shared) {
    eccad_cad *own = decompose_surfaces(2);
    CHECK(top_count(own) == top_count(shared) && sum_of_samples(own) == sum_of_samples(shared));
    eccad_cad_free(own);
    return NULL;
}

int main(void) {
    pthread_t threads[THREADS];
    pthread_attr_t small;
    eccad_cad *shared = decompose_surfaces(1);
    int status;
    CHECK(pthread_attr_init(&small) == 0 && pthread_attr_setstacksize(&small, 512 << 10) == 0);
    for (int i = 0; i < THREADS; i++)
        CHECK(pthread_create(&threads[i], &small, i ? agrees_with : large_input, shared) == 0);
    for (int i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
    pthread_attr_destroy(&small);

    pid_t child = fork();
    agrees_with(shared);
    eccad_cad_free(shared);
    if (child != 0) CHECK(waitpid(child, &status, 0) == child && status == 0);
    return 0;
}
