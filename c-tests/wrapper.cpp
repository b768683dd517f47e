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

template <class Body> static bool is_refused(const char *words, Body body) {
    try {
        body();
    } catch (const Error &error) {
        return error.status() == ECCAD_BAD_INPUT && strstr(error.what(), words);
    }
    return false;
}

static void results_outlive_temporaries() {
    auto cell = decompose(Formula::parse("x^2 < 2")).cells().begin();
    auto term = Poly::parse(Ring{"x"}, "3 x + 1").terms().begin();
    auto coefficient = Number(2, 3).minimal_polynomial().begin();
    CHECK((*cell++).str() == "x < -sqrt(2)" && (*++cell).is_true());
    CHECK((*term).coefficient.str() == "3" && (*coefficient).str() == "-2");

    Range<Cell> cells = (*cell).parent().children(), taken = std::move(cells);
    CHECK(cells[0].get() == taken[0].get());

    int calls = 0;
    const Options &options =
        Options().progress([&](eccad_phase, uint64_t, double) { return ++calls; }).order({"y", "x"});
    CHECK(decompose(Formula::parse("x > y"), options).variable(0) == 1 && calls > 0);
    Options kept = Options().blocks({{"y"}, {"x"}});
    CHECK(&kept.threads(1) == &kept && decompose(Formula::parse("x > y"), kept).variable(0) == 1);
}

static void null_and_nul() {
    const Ring ring{"x", "y"};
    const Formula formula = ring[0] > ring[1];
    const Witness witness = *solve(formula && ring["x"] == 3);
    CHECK(ring[0].str() == "x" && ring[size_t(1)].str() == "y" && witness[0].str() == "3");
    CHECK(is_refused("out of range", [&] { ring[2]; }) && is_refused("out of range", [&] { ring[-1]; }));

    std::ostringstream out;
    auto is_always_refused = [&](const char *words, auto text) {
        CHECK(is_refused(words, [&] { ring[text]; }));
        CHECK(is_refused(words, [&] { ring.find(text); }));
        CHECK(is_refused(words, [&] { witness[text]; }));
        CHECK(is_refused(words, [&] { Ring{"a", text}; }));
        CHECK(is_refused(words, [&] { Number::parse(text); }));
        CHECK(is_refused(words, [&] { Poly::parse(ring, text); }));
        CHECK(is_refused(words, [&] { exists({text}, formula); }));
        CHECK(is_refused(words, [&] { forall({text}, formula); }));
        CHECK(is_refused(words, [&] { Options().order({"y", text}); }));
        CHECK(is_refused(words, [&] { Options().blocks({{"y"}, {text}}); }));
    };
    const char *null = nullptr;
    const std::string cut("x\0y", 3);
    is_always_refused("found NULL", null);
    is_always_refused("NUL character at byte 2", cut);
    CHECK(is_refused("NUL", [&] { Ring(std::vector<std::string>{cut}); }));
    CHECK(is_refused("NUL", [&] { exists(std::vector<std::string>{cut}, formula); }));
    CHECK(is_refused("NUL", [&] { Options().blocks(std::vector<std::vector<std::string>>{{cut}}); }));
    CHECK(is_refused("column", [&] { Formula::parse(std::string("x + y > 100\0 and x < 0", 22)); }));
    CHECK(is_refused("found NULL", [&] { exists({0}, formula); }));
    CHECK(is_refused("found NULL", [&] { Formula::parse(null); }));
    CHECK(is_refused("found NULL", [&] { Formula::parse(ring, null); }));
    CHECK(is_refused("found NULL", [&] { run_script(null, out); }));
    CHECK(is_refused("found NULL", [&] { Session().feed(null, out); }));

    std::initializer_list<std::string> names{"x", "y"};
    Ring listed = names;
    CHECK(listed.size() == 2 && exists(names, formula).bound_variables().size() == 2 && Ring({"x", "y"}).size() == 2);
    CHECK(Formula::parse(std::string_view("x > 0 and", 5)).str() == "x > 0" && Options().order({}).get());
}

static void data() {
    const Limbs limbs = Number::parse("-2^64/6").limbs();
    CHECK(limbs.sign == -1 && limbs.numerator == std::vector<uint64_t>{uint64_t(1) << 63});
    CHECK(limbs.denominator == std::vector<uint64_t>{3} && Number::from_limbs(limbs).str() == "-9223372036854775808/3");
    CHECK(Number::from_limbs({1, {7}}).str() == "7" && Number::from_limbs(Number(0).limbs()).str() == "0");
    CHECK(is_refused("zero", [] { Number::from_limbs({1, {7}, {}}); }));

    const Formula root = Formula::parse("x^2 = 2 and x > 0");
    const auto [low, high] = solve(root)->value_interval(0, 10);
    CHECK(low.str() == "181/128" && high.str() == "1449/1024" && solve(root)->value_double(0) == 1.4142135623730951);
    CHECK(decompose(root).true_cells()[0].sample_interval(0, 1).second.str() == "3/2");
    CHECK(sum({root.ring()[0], root.ring()[0]}, Options()).str() == "2*x");
    try {
        Formula::parse("x > 0 and\n  x < )");
        CHECK(false);
    } catch (const Error &error) {
        CHECK(error.line() == 2 && error.column() == 7);
    }
}

static void session() {
    Session session;
    std::ostringstream out;
    session.feed("(declare-const x Real) (assert (< (* x x) 0)) (check-", out);
    CHECK(out.str().empty());
    session.feed("sat)", out);
    CHECK(out.str() == "unsat\n" && is_refused("`y`", [&] { session.feed("(assert (> y 0))", out); }));
    Session moved = std::move(session);
    moved.feed("(exit)", out);
    moved.finish(out);
    CHECK(moved.has_exited() && is_refused("found NULL", [&] { session.has_exited(); }));
}

static void rings_may_leave_the_order_open() {
    Ring open = Ring::unordered({"y", "x"});
    CHECK(!open.fixes_order() && open.name(0) == "y" && Ring{"x"}.fixes_order());
    CHECK((Expression::parse(open, "sqrt(x)").free_variables() == std::vector<int>{0, 1}));
    CHECK(Expression::parse("b/a").ring().name(0) == "a");
    CHECK(is_refused("listed twice", [] { Ring::unordered({"x", "x"}); }));
}

static void statistics_are_shared_by_copies() {
    Statistics record, copy = record;
    decompose(Formula::parse("x^2 + y^2 < 1"), Options().order({"y", "x"}).statistics(record));
    Step last = copy.steps().back();
    CHECK(last.is_engine && last.runs == 1 && last.successes == 1 && last.work > 0);
    CHECK(last.order == std::vector<std::string>({"y", "x"}));
    std::ostringstream table;
    table << record;
    CHECK(table.str().find(last.name) != std::string::npos);
    copy.clear();
    CHECK(record.steps().empty());
}

int main() {
    rings_may_leave_the_order_open();
    results_outlive_temporaries();
    statistics_are_shared_by_copies();
    null_and_nul();
    data();
    session();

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
    CHECK(eccad::unsat_core({x > 0, arc, y < 5, y < 0}) == std::vector<size_t>({0, 1, 3}));
    CHECK(!eccad::unsat_core({arc, x > 0}) && !eccad::unsat_core({}));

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

    CHECK(reduce(sqrt(x) > y && y >= 0).str() == "x > 0 and 0 <= y < sqrt(x)");
    CHECK(reduce((y / x > 1).assume(x > 0)).sides().right.poly().str() == "x");
    CHECK(reduce_open(abs(x) <= 1 && y == y).str() == "-1 < x < 1");
    CHECK(eliminate(exists_exactly(2, "y", y * y == x)).str() == "x > 0");
    CHECK(exists_as(ECCAD_INFINITE, "y", y < x).counted().variable == 1);
    CHECK((x / 2 - power(x + 1, Number(-1, 3)) * eccad::root(y * y - x, "y", 2)).str() ==
          "x/2 - (x + 1)^(-1/3)*root(t^2 - x, t, 2)");
    Optimum best = maximize(x * x + y * y == 2, min_of({x, y}));
    CHECK(best.status == ECCAD_ATTAINED && best.value->str() == "1" && (*best.point)["y"].str() == "1");
    CHECK(!minimize(x > 0, 1 / x).point &&
          crossing.true_cells()[1].solved_form().str() == "x = sqrt(2) and y = -sqrt(2)");
    Cad curve = decompose(y * y == x * x * x - x);
    Components pieces = curve.components();
    CHECK(pieces.size() == 2 && pieces[0].is_bounded() && pieces[1].dimension() == 1 &&
          !pieces.find(curve.locate({0, 1})));
    CHECK(pieces.find(curve.locate({1, 0}))->index() == 1 && pieces[0].cells().size() == 4);
    CHECK(curve.adjacency().chain(curve.locate({-1, 0}), curve.locate({0, 0})).size() == 3);
    CHECK(curve.adjacency().faces(pieces[1].representative()).at(0).str() == "x = 1, y = 0");
    CHECK(count_components(y * y == x * x * x - x).str() == "2");
    CHECK(curve.topology(ECCAD_INTERIOR).str() == "false");
    int warned = 0;
    Formula::parse("[] (x) 1 [x > 0].\nrem-pf 1,1", Options().warnings([&](const char *) { ++warned; }));
    CHECK(warned == 1);

    std::ostringstream out;
    run_script("(assert false)(check-sat)", out);
    crossing.plot(out);
    CHECK(out.str().rfind("unsat\n<svg", 0) == 0);

    Cad left = decompose_part(arc, {std::nullopt, Number(1, 3)}), right = decompose_part(arc, {Number(1, 3), {}});
    std::ostringstream saved;
    right.save(saved);
    CHECK(left.interval().high->str() == "1/3" && !left.interval().low && right.rest().size() == 0);
    CHECK(join({Cad::load(saved.str()), left}).cells().size() == decompose(arc).cells().size());
    CHECK(!solve(!iff(join({left, right}).to_formula(), arc)));
    CHECK(is_refused("gap", [&] { join({left}); }) && throws<Error>([&] { Cad::load_file("no/such/file"); }));
    CHECK(throws<Error>([&] { left.save_file("no/such/file"); }));
    CHECK(throws<Error>([&] { eliminate(Formula::parse(ENDLESS), Options().work_limit(100000)); }));

    Cancel cancel;
    cancel.request();
    CHECK(throws<Error>([&] { decompose(arc, Options().cancel(cancel)); }));
    CHECK(throws<Error>([&] { x + Ring{"z"}["z"]; }));
    CHECK(throws<std::logic_error>([&] {
        decompose(arc,
                  Options().progress([](eccad_phase, uint64_t, double) -> bool { throw std::logic_error("stop"); }));
    }));
}
