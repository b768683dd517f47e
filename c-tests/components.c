/* Components, adjacency and closures, which outlive the handle of their decomposition. */
#include "check.h"

static eccad_cell cell_at(const eccad_cad *cad, const char *x, const char *y) {
    eccad_number *values[2];
    eccad_cell cell;
    OK(eccad_number_parse(x, &values[0]));
    OK(eccad_number_parse(y, &values[1]));
    OK(eccad_cad_locate(cad, (const eccad_number *const *)values, 2, NULL, &cell));
    eccad_number_free(values[0]), eccad_number_free(values[1]);
    return cell;
}

static int count_bytes(void *total, const char *bytes, size_t length) {
    (void)bytes;
    *(size_t *)total += length;
    return 0;
}

static void counting_needs_no_cells(void) {
    char text[2000] = "true";
    for (int i = 0; i < 70; i++) sprintf(text + strlen(text), " and x%d^2 > 1", i);
    eccad_formula *orthants = formula_of(NULL, text), *endless = formula_of(NULL, ENDLESS);
    eccad_options *options = options_for(ECCAD_METHOD_EC);
    eccad_number *count;
    OK(eccad_count_components(orthants, options, &count));
    CHECK(is_number(count, "1180591620717411303424"));
    OK(eccad_options_set_work_limit(options, 1000000));
    FAILS(eccad_count_components(endless, options, &count), ECCAD_LIMIT, "work");
    CHECK(count == NULL);
    REFUSED(eccad_count_components(NULL, NULL, &count), "eccad_formula");
    REFUSED(eccad_count_components(orthants, NULL, NULL), "output");
    eccad_formula_free(orthants), eccad_formula_free(endless), eccad_options_free(options);
}

int main(void) {
    counting_needs_no_cells();
    eccad_ring *ring = ring_of("xy");
    eccad_formula *set = formula_of(ring, "x^2 + y^2 < 2 or y = 1 and x >= 1 or x y = 9 and x < 0"), *formula;
    eccad_cad *cad;
    eccad_components *components;
    eccad_adjacency *graph;
    eccad_cell found[4], base;
    size_t count, index, dimension, bytes = 0;
    int bounded;
    OK(eccad_decompose(set, NULL, &cad));
    OK(eccad_cad_components(cad, NULL, &components));
    OK(eccad_cad_adjacency(cad, NULL, &graph));
    eccad_cell centre = cell_at(cad, "0", "0"), joint = cell_at(cad, "1", "1"), ray = cell_at(cad, "sqrt(3/2)", "1");
    eccad_cell branch = cell_at(cad, "-3", "-3"), outside = cell_at(cad, "5", "5");
    OK(eccad_cell_parent(cad, centre, &base));
    OK(eccad_cad_topology(cad, ECCAD_INTERIOR, NULL, &formula));
    CHECK(is_formula(formula, "-sqrt(2) < x < sqrt(2) and -sqrt(2 - x^2) < y < sqrt(2 - x^2)"));
    REFUSED(eccad_cad_topology(cad, 3, NULL, &formula), "eccad_topology");
    eccad_cad_free(cad);

    OK(eccad_components_count(components, &count));
    OK(eccad_components_find(components, branch, &index));
    OK(eccad_component_dimension(components, index, &dimension));
    OK(eccad_component_is_bounded(components, index, NULL, &bounded));
    CHECK(count == 2 && index == 0 && dimension == 1 && !bounded);
    OK(eccad_component_to_solved_form(components, 0, NULL, &formula));
    CHECK(is_formula(formula, "x < 0 and y = 9/x"));
    OK(eccad_component_representative(components, 1, &found[0]));
    OK(eccad_components_find(components, found[0], &index));
    OK(eccad_component_cell_count(components, 1, &count));
    CHECK(index == 1 && eccad_component_cell(components, 1, count - 1, &found[0]) == ECCAD_OK);
    REFUSED(eccad_component_cell(components, 1, count, &found[0]), "out of range");
    CHECK(eccad_components_find(components, outside, &index) == ECCAD_OK && index == SIZE_MAX);
    REFUSED(eccad_components_find(components, base, &index), "whole space");
    REFUSED(eccad_component_dimension(components, 2, &dimension), "out of range");
    OK(eccad_components_write(components, 1, NULL, count_bytes, &bytes));
    OK(eccad_components_plot(components, NULL, NULL, count_bytes, &bytes));
    CHECK(bytes > 1000);

    OK(eccad_adjacency_faces(graph, ray, found, 4, &count));
    CHECK(count == 2 && found[0] == joint);
    OK(eccad_adjacency_cofaces(graph, joint, NULL, 0, &count));
    CHECK(count == 4);
    OK(eccad_adjacency_chain(graph, ray, centre, NULL, found, 4, &count));
    CHECK(count >= 3 && found[0] == ray && found[1] == joint);
    CHECK(eccad_adjacency_chain(graph, ray, branch, NULL, found, 4, &count) == ECCAD_OK && count == 0);
    REFUSED(eccad_adjacency_faces(graph, outside, found, 4, &count), "false");
    eccad_components_free(components), eccad_adjacency_free(graph), eccad_formula_free(set), eccad_ring_free(ring);
    return 0;
}
