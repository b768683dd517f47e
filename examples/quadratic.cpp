// Cells, elimination and solving from C++.
#include <eccad.hpp>
#include <iostream>

int main() try {
    eccad::Ring plane{"x", "y"};
    eccad::Poly x = plane["x"], y = plane["y"];
    for (const eccad::Cell &cell : eccad::decompose(x * x + y * y == 1 && y > x).true_cells()) {
        std::cout << cell << "  (dimension " << cell.dimension() << ")\n";
    }

    eccad::Ring ring{"c", "b", "t"};
    eccad::Poly b = ring["b"], c = ring["c"], t = ring["t"];
    std::cout << "t^2 + b t + c has a root if " << eccad::eliminate(eccad::exists({"t"}, t * t + b * t + c == 0))
              << "\n";

    if (auto witness = eccad::solve(x * x == 2 && y == pow(x, 3), eccad::Options().time_limit(10))) {
        std::cout << "y = " << (*witness)["y"] << " = " << (*witness)["y"].to_double() << "\n";
    }
} catch (const eccad::Error &error) {
    std::cerr << error.what() << "\n";
    return 1;
}
