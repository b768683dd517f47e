/* The host's own arrangements: coroutines, floating-point traps and rounding modes. */
#define _GNU_SOURCE
#include "check.h"

#include <fenv.h>
#include <pthread.h>
#include <ucontext.h>

enum { DEPTH = 9000, VARIABLES = 3000 };
enum { STACK = 512 << 10, FENCE = 1 << 16 };

static ucontext_t scheduler, coroutines[2];
static int current, finished;

static int yield(void *data, int phase, uint64_t cells, double seconds) {
    (void)data, (void)phase, (void)cells, (void)seconds;
    CHECK(swapcontext(&coroutines[current], &scheduler) == 0);
    return 0;
}

static void is_satisfiable(const char *text, const eccad_options *options) {
    eccad_formula *formula;
    int satisfiable;
    OK(eccad_formula_parse(NULL, text, options, &formula));
    CHECK(eccad_solve(formula, options, &satisfiable, NULL) == ECCAD_OK && satisfiable);
    eccad_formula_free(formula);
}

/* Deep brackets, and a polynomial that nests once for each of its many variables. */
static void deep_input(void) {
    char *text = malloc(2 * DEPTH + 16 * VARIABLES), *end = text;
    eccad_options *options = options_for(ECCAD_METHOD_AUTO);
    OK(eccad_options_set_progress(options, yield, NULL));
    memset(text, '(', DEPTH);
    text[DEPTH] = 'x';
    memset(text + DEPTH + 1, ')', DEPTH);
    strcpy(text + 2 * DEPTH + 1, " > 0");
    is_satisfiable(text, options);
    for (int i = 0; i < VARIABLES; i++) end += sprintf(end, "x%d + ", i);
    strcpy(end, "1 > 0");
    is_satisfiable(text, options);
    eccad_options_free(options);
    free(text);
    finished |= 1 << current;
}

/* Two coroutines take turns inside the library. One stack lies within the thread's own, and one on the heap. */
static void *take_turns(void *unused) {
    char inner[FENCE + STACK];
    char *memory[2] = {inner, malloc(FENCE + STACK)};
    for (current = 0; current < 2; current++) {
        memset(memory[current], 7, FENCE);
        CHECK(getcontext(&coroutines[current]) == 0);
        coroutines[current].uc_stack = (stack_t){.ss_sp = memory[current] + FENCE, .ss_size = STACK};
        coroutines[current].uc_link = &scheduler;
        makecontext(&coroutines[current], deep_input, 0);
    }
    for (current = 0; finished != 3; current ^= 1)
        if (!(finished >> current & 1)) CHECK(swapcontext(&scheduler, &coroutines[current]) == 0);
    for (int i = 0; i < FENCE; i++) CHECK(memory[0][i] == 7 && memory[1][i] == 7);
    free(memory[1]);
    return unused;
}

static int rounding, traps;

/* x86-64 keeps a second rounding mode, which only arithmetic shows. */
static void check_state(void) {
    CHECK(fegetround() == rounding && fegetexcept() == traps && !fetestexcept(FE_ALL_EXCEPT));
    fenv_t state;
    volatile double one = 1, tiny = 1e-30;
    CHECK(feholdexcept(&state) == 0);
    volatile int rounds_up = one + tiny > 1;
    CHECK(fesetenv(&state) == 0 && rounds_up == (rounding == FE_UPWARD));
}

static int on_progress(void *calls, int phase, uint64_t cells, double seconds) {
    (void)phase, (void)cells, (void)seconds;
    check_state();
    eccad_formula_free(formula_of(NULL, "(x + 1/3)^9 > 0"));
    check_state();
    ++*(int *)calls;
    return 0;
}

static int on_write(void *hash, const char *bytes, size_t length) {
    check_state();
    for (size_t i = 0; i < length; i++) *(uint64_t *)hash = *(uint64_t *)hash * 31 + (unsigned char)bytes[i];
    return 0;
}

static int rounds_to(const char *text, double expected) {
    eccad_number *number;
    double value;
    OK(eccad_number_parse(text, &number));
    OK(eccad_number_to_double(number, &value));
    eccad_number_free(number);
    return memcmp(&value, &expected, sizeof value) == 0;
}

/* A digest of work in which doubles overflow and underflow. */
static uint64_t overflowing_work(void) {
    eccad_formula *formula = formula_of(NULL, "x^2 = 2e40 and y^2 = x^21 and y > x or 1e400 x^3 + y^2 < 1");
    eccad_options *options = options_for(ECCAD_METHOD_SIGN);
    eccad_cad *cad;
    uint64_t hash = 0;
    int calls = 0;
    OK(eccad_options_set_threads(options, 2));
    OK(eccad_options_set_progress(options, on_progress, &calls));
    OK(eccad_decompose(formula, options, &cad));
    OK(eccad_cad_write(cad, ECCAD_REPORT_JSON, options, on_write, &hash));
    OK(eccad_cad_plot(cad, NULL, options, on_write, &hash));
    CHECK(calls >= 3 && rounds_to("1e-400", 0) && rounds_to("1e400", __builtin_inf()) && rounds_to("1e-310", 1e-310));
    check_state();
    eccad_cad_free(cad);
    eccad_options_free(options);
    eccad_formula_free(formula);
    return hash;
}

int main(void) {
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, take_turns, NULL) == 0 && pthread_join(thread, NULL) == 0);

    const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    uint64_t hashes[4];
    for (int i = 0; i < 4; i++) {
        CHECK(feclearexcept(FE_ALL_EXCEPT) == 0 && fesetround(rounding = modes[i]) == 0);
        if (i > 0) feenableexcept(FE_ALL_EXCEPT);
        traps = fegetexcept();
        hashes[i] = overflowing_work();
        CHECK(hashes[i] == hashes[0]);
    }
    return 0;
}
