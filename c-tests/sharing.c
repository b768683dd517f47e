/* A host's own queue of parts, which travel as bytes and as files. */
#include "check.h"

#include <unistd.h>

enum { MOST_PARTS = 200 };

typedef struct {
    char *bytes;
    size_t length;
} buffer;

static int append(void *data, const char *bytes, size_t length) {
    buffer *to = data;
    CHECK((to->bytes = realloc(to->bytes, to->length + length)) != NULL);
    memcpy(to->bytes + to->length, bytes, length);
    to->length += length;
    return 0;
}

/* Frees the original. */
static eccad_cad *sent(eccad_cad *cad) {
    buffer saved = {NULL, 0};
    OK(eccad_cad_save(cad, NULL, append, &saved));
    eccad_cad_free(cad);
    REFUSED(eccad_cad_load(saved.bytes, saved.length - 1, NULL, &cad), "cut short");
    CHECK(cad == NULL);
    OK(eccad_cad_load(saved.bytes, saved.length, NULL, &cad));
    free(saved.bytes);
    return cad;
}

int main(void) {
    eccad_ring *ring = ring_of("xyz");
    eccad_formula *formula = formula_of(ring, "x^2 + y^2 + z^2 < 4 and x y z > 1 and z < x + y"), *endless, *described;
    eccad_options *options = options_for(ECCAD_METHOD_SIGN);
    eccad_number *lows[MOST_PARTS] = {NULL}, *highs[MOST_PARTS] = {NULL}, *low, *high;
    eccad_cad *parts[MOST_PARTS], *joined, *loaded;
    const eccad_cad *const *list = (const eccad_cad *const *)parts, *earlier[MOST_PARTS] = {NULL};
    size_t count = 1, rest;
    for (size_t i = 0; i < count; i++) {
        OK(eccad_decompose_part(formula, lows[i], highs[i], 1000, earlier[i], options, &parts[i]));
        parts[i] = sent(parts[i]);
        OK(eccad_cad_rest_count(parts[i], &rest));
        CHECK(count + rest <= MOST_PARTS);
        for (size_t j = 0; j < rest; j++, count++) {
            OK(eccad_cad_rest(parts[i], j, &lows[count], &highs[count]));
            earlier[count] = parts[i];
        }
        REFUSED(eccad_cad_rest(parts[i], rest, &low, &high), "out of range");
    }
    CHECK(count > 1);
    OK(eccad_cad_interval(parts[0], &low, &high));
    CHECK(low == NULL && high != NULL);
    REFUSED(eccad_decompose_part(formula, high, high, 0, NULL, NULL, &joined), "empty");
    eccad_number_free(high);
    REFUSED(eccad_cad_join(list, count - 1, NULL, &joined), "gap");
    OK(eccad_cad_join(list, count, NULL, &joined));
    CHECK(top_count(joined) == count_cells(formula, options));
    REFUSED(eccad_cad_interval(joined, &low, &high), "not a part");
    for (size_t i = 0; i < count; i++)
        eccad_cad_free(parts[i]), eccad_number_free(lows[i]), eccad_number_free(highs[i]);

    char path[] = "/tmp/eccad-sharing-XXXXXX";
    CHECK(close(mkstemp(path)) == 0);
    OK(eccad_cad_save_file(joined, path, NULL));
    OK(eccad_cad_load_file(path, NULL, &loaded));
    CHECK(top_count(loaded) == top_count(joined) && unlink(path) == 0);
    eccad_cad_free(loaded);
    FAILS(eccad_cad_load_file(path, NULL, &loaded), ECCAD_FILE_ERROR, path);
    FAILS(eccad_cad_save_file(joined, "no/such/folder", NULL), ECCAD_FILE_ERROR, "cannot write no/such/folder");
    REFUSED(eccad_cad_save_file(joined, NULL, NULL), "NULL");
    eccad_cad_free(joined), eccad_formula_free(formula);

    formula = formula_of(ring, "exists y, z: y^2 + z^2 = x");
    OK(eccad_decompose(formula, NULL, &joined));
    OK(eccad_cad_to_formula(joined, NULL, &described));
    CHECK(is_formula(described, "x >= 0"));
    eccad_cad_free(joined);

    endless = formula_of(NULL, ENDLESS);
    OK(eccad_options_set_work_limit(options, 1000000));
    FAILS(eccad_decompose(endless, options, &joined), ECCAD_LIMIT, "work");
    CHECK(eccad_last_error_limit() == ECCAD_LIMIT_WORK);
    eccad_formula_free(endless), eccad_formula_free(formula), eccad_options_free(options), eccad_ring_free(ring);
    return 0;
}
