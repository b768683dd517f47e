// The regions in which a robot arm with three joints can move without passing a singular posture.
#include <eccad.h>
#include <stdint.h>
#include <stdio.h>

// The cosine and the sine of two joints' angles. Their ring fixes the order of a point's coordinates.
static const char *const NAMES[4] = {"c3", "s3", "c2", "s2"};
static const char *const REGULAR = "c2^2 + s2^2 = 1 and c3^2 + s3^2 = 1 and (4 + 3 c3) (s3 + c2 (2 s3 - c3)) != 0";
static const char *const POSTURES[4][4] = {
    {"0", "1", "1", "0"}, {"1", "0", "-3/5", "4/5"}, {"1", "0", "1", "0"}, {"1", "0", "0", "1"}};

static int print_region(const eccad_cad *cad, const eccad_components *regions, const char *const posture[4]) {
    eccad_number *point[4] = {NULL};
    eccad_cell cell;
    size_t region = 0;
    int failed = 0;
    for (int i = 0; i < 4 && !failed; i++) failed = eccad_number_parse(posture[i], &point[i]);
    failed = failed || eccad_cad_locate(cad, (const eccad_number *const *)point, 4, NULL, &cell) ||
             eccad_components_find(regions, cell, &region);
    if (!failed) {
        printf("(%s, %s, %s, %s) is ", posture[0], posture[1], posture[2], posture[3]);
        if (region == SIZE_MAX) puts("singular, or off the circles");
        if (region != SIZE_MAX) printf("in region %zu\n", region);
    }
    for (int i = 0; i < 4; i++) eccad_number_free(point[i]);
    return failed;
}

int main(void) {
    eccad_ring *ring = NULL;
    eccad_formula *regular = NULL;
    eccad_cad *cad = NULL;
    eccad_components *regions = NULL;
    size_t count = 0;
    int failed = eccad_ring_new(NAMES, 4, &ring) || eccad_formula_parse(ring, REGULAR, NULL, &regular) ||
                 eccad_decompose(regular, NULL, &cad) || eccad_cad_components(cad, NULL, &regions) ||
                 eccad_components_count(regions, &count);
    if (!failed) printf("%zu regions\n", count);
    for (int i = 0; i < 4 && !failed; i++) failed = print_region(cad, regions, POSTURES[i]);
    if (failed) fprintf(stderr, "%s\n", eccad_last_error());
    eccad_components_free(regions);
    eccad_cad_free(cad);
    eccad_formula_free(regular);
    eccad_ring_free(ring);
    return failed;
}
