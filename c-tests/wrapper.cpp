// The C++ header.
#include "check.h"

#include <eccad.hpp>
#include <sstream>

using namespace eccad;

template <class Exception, class Body> static bool throws(Body body) {
    try {
        body();
    } catch (const Exception &) {
        return true;
    }
    return false;
}

int main() {
    Ring ring{"x", "y"};
    Poly x = ring["x"], y = ring["y"];
    CHECK((Number(1, 2) * pow(x, 2) - 3 * y + 1).str() == "(-6*y + x^2 + 2)/2");
    std::vector<Term> terms;
    for (Term term : (x * y - 2).terms()) terms.push_back(term);
    CHECK(Poly::from_terms(ring, terms).str() == "x*y - 2");

    Formula arc = x * x + y * y == 1 && y > x;
    size_t curves = 0;
    for (const Cell &cell : decompose(arc).cells()) curves += cell.is_true() && cell.dimension() == 1;
    CHECK(curves == 3);
    Cell top = decompose(arc).locate({0, 1});
    CHECK(top.is_true() && top.bound(1, ECCAD_LOWER)->root == 2 && top.sample_sign(y) == 1);
    CHECK(top.parent().children().size() == 3 && top.parent().truth() == ECCAD_VARIES);
    CHECK(!solve(top.formula() && !arc));

    Cad crossing =
        decompose(x * x == 2 && y == -x, Options().method(ECCAD_METHOD_EC).constraint(x + y).order({"x", "y"}));
    CHECK(crossing.constraints().at(0).variable == 1 && crossing.factors(0)[0].origin == ECCAD_ORIGIN_INPUT);
    CHECK(crossing.points()->size() == 2 && crossing.points()->at(0).at(1).str() == "root(x^2 - 2, 2)");
    CHECK(find_constraints(arc).size() == 1 && decompose(ring, {x, y}).cells().size() == 9);
    CHECK(eliminate(forall({"y"}, implies(y > 0, y > x))).atom().second == ECCAD_LE);
    CHECK((*solve(iff(x > 1, y > 1) && 2 * x == 5))["x"].compare(Number(5, 2)) == 0);

    Number root = (pow(x, 3) - 2 * x).root(3);
    CHECK(crossing.locate(crossing.points()->at(1)).is_true() && !crossing.locate({root, root}).is_true());
    CHECK((x * y == 2).holds_at({root, root}) && !(x * y < 2).holds_at({root, root}));
    Formula shadow = exists({"y"}, x * x == 2 && y > 0);
    CHECK(shadow.free_variables() == std::vector<int>({1, 0}));
    CHECK(decompose(eliminate(shadow).to_ring(Ring{"x"})).solution_dimension() == 0);

    std::ostringstream out;
    run_script("(assert false)(check-sat)", out);
    crossing.plot(out);
    CHECK(out.str().rfind("unsat\n<svg", 0) == 0);

    Cancel cancel;
    cancel.request();
    CHECK(throws<Error>([&] { decompose(arc, Options().cancel(cancel)); }));
    CHECK(throws<Error>([&] { x + Ring{"z"}["z"]; }));
    CHECK(throws<std::logic_error>([&] {
        decompose(arc,
                  Options().progress([](eccad_phase, uint64_t, double) -> bool { throw std::logic_error("stop"); }));
    }));
}
