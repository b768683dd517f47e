/* What a host sees: the time of a small call with its set-up, and how late a time limit can fire. */
#include "../c-tests/check.h"

#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

static double paper_example(void) {
    double start = now();
    eccad_ring *ring = ring_of("vuxyz");
    eccad_formula *formula = formula_of(ring, "x - y + z^2 = 0 and z^2 - u^2 + v^2 = 1 and x + y + z^2 = 0 and "
                                              "z^2 + u^2 - v^2 = 1 and x^2 >= 1 and z >= 0");
    eccad_options *options = options_for(ECCAD_METHOD_EC);
    CHECK(count_cells(formula, options) == 53);
    eccad_options_free(options);
    eccad_formula_free(formula);
    eccad_ring_free(ring);
    return now() - start;
}

/* The worst overrun of many limits, freeing included. */
static double lateness(const char *text, int method) {
    eccad_formula *formula = formula_of(NULL, text);
    eccad_options *options = options_for(method);
    double worst = 0;
    for (double limit = 0.01; limit < 3; limit *= 1.7) {
        eccad_cad *cad;
        OK(eccad_options_set_time_limit(options, limit));
        double start = now();
        int stopped = eccad_decompose(formula, options, &cad) == ECCAD_LIMIT;
        double late = now() - start - limit;
        if (stopped && late > worst) worst = late;
        eccad_cad_free(cad);
    }
    eccad_options_free(options);
    eccad_formula_free(formula);
    return worst;
}

int main(void) {
    const char *stopped[][2] = {
        {"resultants in five variables", ENDLESS},
        {"factoring degree 3,000", "x^3000 - 7 x^1234 + 3 x - 11 > 0"},
        {"coefficients of 500,000 bits", "(3^300000 + 1) x^3 y^4 - 7^170000 x y + 5^200000 y^3 > x^5 - 11^140000"},
        {"lifting millions of cells",
         "(a^3-a) (b^3-b) (c^3-c) (d^3-d) (e^3-e) (f^3-f) (g^3-g) (h^3-h) (i^3-i) (j^3-j) > 0"},
    };
    double first = paper_example(), total = 0;
    for (int run = 0; run < 1000; run++) total += paper_example();
    printf("The 53-cell example: %.2f ms on the first call, %.2f ms on average.\n\n", 1000 * first, total);
    puts("| Stopped during | `auto`: ms late | `sign`: ms late |\n| --- | ---: | ---: |");
    for (size_t i = 0; i < 4; i++) {
        double local = lateness(stopped[i][1], ECCAD_METHOD_AUTO), sign = lateness(stopped[i][1], ECCAD_METHOD_SIGN);
        printf("| %s | %.0f | %.0f |\n", stopped[i][0], 1000 * local, 1000 * sign);
    }
    return 0;
}
