/* The library, whose path is the argument, is opened, used and closed repeatedly, on a thread that then ends. */
#include <dlfcn.h>
#include <eccad.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#define LOAD(name, result, parameters)                                                                                 \
    result(*name) parameters;                                                                                          \
    symbol = dlsym(library, "eccad_" #name);                                                                           \
    if (!symbol) return dlerror();                                                                                     \
    memcpy(&name, &symbol, sizeof name)

/* Returns NULL, or what went wrong. */
static void *use(void *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL), *symbol;
    if (!library) return dlerror();
    LOAD(formula_parse, eccad_status, (const eccad_ring *, const char *, const eccad_options *, eccad_formula **));
    LOAD(solve, eccad_status, (const eccad_formula *, const eccad_options *, int *, eccad_witness **));
    LOAD(formula_free, void, (eccad_formula *));
    eccad_formula *formula;
    int satisfiable = 0;
    if (formula_parse(NULL, "x >", NULL, &formula) != ECCAD_BAD_INPUT) return "bad input was accepted";
    if (formula_parse(NULL, "x^2 = 2", NULL, &formula) || solve(formula, NULL, &satisfiable, NULL))
        return "a call failed";
    formula_free(formula);
    return dlclose(library) || !satisfiable ? "wrong result" : NULL;
}

int main(int count, char **arguments) {
    for (int round = 0; round < 20; round++) {
        pthread_t thread;
        void *failure = "no thread";
        if (count != 2 || pthread_create(&thread, NULL, use, arguments[1]) || pthread_join(thread, &failure) ||
            failure) {
            fprintf(stderr, "round %d failed\n", round);
            return 1;
        }
    }
    return 0;
}
