/* The record of passes and engines, and the lists that are taken from it. */
#include "check.h"

static size_t count_steps(const eccad_statistics *statistics) {
    eccad_steps *steps;
    size_t count;
    OK(eccad_statistics_steps(statistics, &steps));
    OK(eccad_steps_count(steps, &count));
    eccad_steps_free(steps);
    return count;
}

static void a_list_outlives_its_record(eccad_options *options) {
    const char *order[] = {"y", "x"}, *name;
    eccad_formula *disc = formula_of(NULL, "x^2 + y^2 < 1");
    eccad_statistics *statistics;
    eccad_steps *steps;
    char *table;
    size_t count, levels;
    uint64_t runs, successes, work;
    int is_engine;
    OK(eccad_statistics_new(&statistics));
    OK(eccad_options_set_statistics(options, statistics));
    OK(eccad_options_set_order(options, order, NULL, 2));
    CHECK(count_cells(disc, options) == count_cells(disc, options));
    OK(eccad_statistics_steps(statistics, &steps));
    OK(eccad_statistics_to_text(statistics, &table));
    eccad_statistics_clear(statistics);
    CHECK(count_steps(statistics) == 0);
    eccad_statistics_free(statistics);
    /* The options still hold the record. */
    CHECK(count_cells(disc, options) > 0);
    OK(eccad_options_set_order(options, NULL, NULL, 0));

    OK(eccad_steps_count(steps, &count));
    OK(eccad_step_is_engine(steps, count - 1, &is_engine));
    OK(eccad_step_runs(steps, count - 1, &runs));
    OK(eccad_step_successes(steps, count - 1, &successes));
    OK(eccad_step_work(steps, count - 1, &work));
    OK(eccad_step_level_count(steps, count - 1, &levels));
    CHECK(is_engine && runs == 2 && successes == 2 && work > 0 && levels == 2);
    OK(eccad_step_variable_name(steps, count - 1, 0, &name));
    CHECK(strcmp(name, "y") == 0);
    OK(eccad_step_name(steps, count - 1, &name));
    CHECK(strstr(table, name) && strstr(table, "  y, x\n"));
    REFUSED(eccad_step_variable_name(steps, count - 1, 2, &name), "out of range");
    REFUSED(eccad_step_name(steps, count, &name), "out of range");
    REFUSED(eccad_step_work(steps, 0, NULL), "output");
    REFUSED(eccad_options_set_statistics(options, (const eccad_statistics *)steps), "another type");
    eccad_text_free(table), eccad_steps_free(steps), eccad_formula_free(disc);
}

static void a_limit_leaves_the_record(eccad_options *options) {
    eccad_formula *endless = formula_of(NULL, ENDLESS);
    eccad_statistics *statistics;
    eccad_cad *cad;
    OK(eccad_statistics_new(&statistics));
    OK(eccad_options_set_statistics(options, statistics));
    OK(eccad_options_set_work_limit(options, 10000000));
    FAILS(eccad_decompose(endless, options, &cad), ECCAD_LIMIT, "work");
    CHECK(count_steps(statistics) > 0);

    eccad_statistics_clear(statistics);
    OK(eccad_options_set_statistics(options, NULL));
    FAILS(eccad_decompose(endless, options, &cad), ECCAD_LIMIT, "work");
    CHECK(count_steps(statistics) == 0);
    eccad_statistics_free(statistics), eccad_formula_free(endless);
}

int main(void) {
    eccad_options *options = options_for(ECCAD_METHOD_AUTO);
    eccad_steps *steps;
    a_list_outlives_its_record(options);
    a_limit_leaves_the_record(options);
    REFUSED(eccad_statistics_steps(NULL, &steps), "eccad_statistics");
    CHECK(steps == NULL);
    eccad_statistics_clear(NULL), eccad_statistics_free(NULL), eccad_steps_free(NULL), eccad_options_free(options);
    return 0;
}
