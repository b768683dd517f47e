/* Questions do not make a finished decomposition or witness grow. Only glibc tells the size of the heap. */
#include "check.h"

#include <malloc.h>

#ifdef UNDER_VALGRIND
enum { ROUNDS = 50 };
#else
enum { ROUNDS = 15000 };
#endif

static size_t heap(void) {
#if defined(__GLIBC__) && __GLIBC__ * 100 + __GLIBC_MINOR__ >= 233
    return mallinfo2().uordblks + mallinfo2().hblkhd;
#else
    return 0;
#endif
}

static eccad_ring *ring;
static eccad_cad *cad;
static eccad_cell point, arc;
static eccad_witness *witness;

static eccad_poly *numbered(const char *format, int number) {
    char text[64];
    snprintf(text, sizeof text, format, number);
    return poly_of(ring, text);
}

/* It is zero at the sample, which only factoring shows. */
static void sample_sign(int round) {
    eccad_poly *poly = numbered("(x^2 + y^2 - 1) (x + %d y)", round);
    int sign;
    CHECK(eccad_cell_sample_sign(cad, point, poly, NULL, &sign) == ECCAD_OK && sign == 0);
    eccad_poly_free(poly);
}

static void cell_sign(int round) {
    eccad_poly *poly = numbered("x^2 + %d y - 3", round);
    int sign;
    REFUSED(eccad_cell_sign(cad, arc, poly, NULL, &sign), "need not have one sign");
    eccad_poly_free(poly);
}

static void locate(int round) {
    eccad_poly *poly = numbered("x^3 - x - 1/%d", round);
    eccad_number *root;
    eccad_cell cell;
    OK(eccad_number_from_root(poly, 1, NULL, &root));
    OK(eccad_cad_locate(cad, (const eccad_number *[]){root, root}, 2, NULL, &cell));
    eccad_number_free(root);
    eccad_poly_free(poly);
}

static void intervals(int round) {
    eccad_number *ends[4];
    OK(eccad_cell_sample_interval(cad, point, 1, (uint32_t)round % 500, NULL, &ends[0], &ends[1]));
    OK(eccad_witness_value_interval(witness, 1, (uint32_t)round % 500, NULL, &ends[2], &ends[3]));
    for (int i = 0; i < 4; i++) eccad_number_free(ends[i]);
}

static int keeps_little(void (*ask)(int)) {
    size_t before = heap();
    for (int round = 1; round <= ROUNDS; round++) ask(round);
    return heap() < before + (2 << 20);
}

int main(void) {
    int satisfiable;
    size_t dimension;
    ring = ring_of("xy");
    eccad_formula *formula = formula_of(ring, "x^2 + y^2 = 1 and y >= x and x^2 <= 1/2");
    OK(eccad_decompose(formula, NULL, &cad));
    OK(eccad_solve(formula, NULL, &satisfiable, &witness));
    OK(eccad_cad_true_cell(cad, 0, &point));
    OK(eccad_cad_true_cell(cad, 2, &arc));
    CHECK(eccad_cell_dimension(cad, arc, &dimension) == ECCAD_OK && dimension == 1);
    CHECK(keeps_little(sample_sign));
    CHECK(keeps_little(cell_sign));
    CHECK(keeps_little(locate));
    CHECK(keeps_little(intervals));
    eccad_witness_free(witness);
    eccad_cad_free(cad);
    eccad_formula_free(formula);
    eccad_ring_free(ring);
    return 0;
}
