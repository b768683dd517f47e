/* Each way of stopping ends a run that would otherwise take hours. */
#include "check.h"

#include <pthread.h>
#include <signal.h>
#include <time.h>

static eccad_cancel *token;
static pthread_t caller;

static void cancel_on_signal(int signal) {
    (void)signal;
    eccad_cancel_request(token);
}

static void *cancel_soon(void *by_signal) {
    nanosleep(&(struct timespec){0, 50000000}, NULL);
    if (by_signal) {
        pthread_kill(caller, SIGUSR1);
    } else {
        eccad_cancel_request(token);
    }
    return NULL;
}

static int stop_at_third(void *calls, int phase, uint64_t cells, double seconds) {
    (void)cells;
    CHECK(pthread_equal(pthread_self(), caller) && phase >= ECCAD_PHASE_PREPARING && seconds >= 0);
    return ++*(int *)calls == 3;
}

static void stops(int method, size_t threads) {
    eccad_formula *endless = formula_of(NULL, ENDLESS), *easy = formula_of(NULL, "x^2 + y^2 < 1");
    eccad_options *options = options_for(method);
    eccad_cad *cad;
    int calls = 0;
    OK(eccad_options_set_threads(options, threads));
    OK(eccad_options_set_time_limit(options, 0.05));
    FAILS(eccad_decompose(endless, options, &cad), ECCAD_LIMIT, "time limit");
    OK(eccad_options_set_time_limit(options, 0));

    OK(eccad_options_set_memory_limit(options, 1 << 20));
    FAILS(eccad_decompose(endless, options, &cad), ECCAD_LIMIT, "memory limit");
    CHECK(eccad_last_error_limit() == ECCAD_LIMIT_MEMORY);
    OK(eccad_options_set_memory_limit(options, 0));

    OK(eccad_options_set_cell_limit(options, 4));
    FAILS(eccad_decompose(easy, options, &cad), ECCAD_LIMIT, "4 cells");
    OK(eccad_options_set_cell_limit(options, 0));

    OK(eccad_options_set_progress(options, stop_at_third, &calls));
    FAILS(eccad_decompose(endless, options, &cad), ECCAD_CANCELLED, "callback");
    CHECK(calls == 3);
    OK(eccad_options_set_progress(options, NULL, NULL));

    OK(eccad_options_set_cancel(options, token));
    for (int by_signal = 0; by_signal < 2; by_signal++) {
        pthread_t other;
        CHECK(pthread_create(&other, NULL, cancel_soon, by_signal ? &calls : NULL) == 0);
        FAILS(eccad_decompose(endless, options, &cad), ECCAD_CANCELLED, "cancelled");
        CHECK(pthread_join(other, NULL) == 0);
        eccad_cancel_reset(token);
    }
    CHECK(count_cells(easy, options) >= 5);
    eccad_options_free(options);
    eccad_formula_free(endless);
    eccad_formula_free(easy);
}

int main(void) {
    struct sigaction action = {.sa_handler = cancel_on_signal};
    caller = pthread_self();
    OK(eccad_cancel_new(&token));
    CHECK(sigaction(SIGUSR1, &action, NULL) == 0);
    stops(ECCAD_METHOD_AUTO, 1);
    stops(ECCAD_METHOD_SIGN, 1);
    stops(ECCAD_METHOD_EC, 3);
    eccad_cancel_free(token);
    return 0;
}
