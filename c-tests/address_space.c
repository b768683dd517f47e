/* Under a 1 GB limit on the address space, runs that want far more end with a status. */
#include "check.h"

#include <sys/resource.h>

int main(void) {
    const char *hungry[] = {
        ENDLESS,
        "x^100000 y^100000 z^100000 + x^99999 + 2 y^99998 + 3 z^99997 + z > 5",
        "x^100000 - 3 x + 1 > 0",
        "(a^3-a) (b^3-b) (c^3-c) (d^3-d) (e^3-e) (f^3-f) (g^3-g) (h^3-h) (i^3-i) (j^3-j) (k^3-k) > 0",
    };
    /* 0 is the default limit, which follows the address space. */
    const size_t megabytes[] = {4, 0, 256, 256};
    eccad_options *options = options_for(ECCAD_METHOD_SIGN);
    CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){1 << 30, 1 << 30}) == 0);
    OK(eccad_options_set_threads(options, 2));
    for (size_t i = 0; i < 4; i++) {
        eccad_formula *formula = formula_of(NULL, hungry[i]);
        eccad_cad *cad;
        OK(eccad_options_set_memory_limit(options, megabytes[i] << 20));
        FAILS(eccad_decompose(formula, options, &cad), ECCAD_LIMIT, "memory limit");
        eccad_formula_free(formula);
    }
    eccad_options_free(options);
    return 0;
}
