// Lower bounds on s from simpler links. docs/bounds.rst has the proof.
//
// Resolving a negative crossing raises s by at most 1, and switching it by at most 2. Often it
// raises s by just that, and lets the diagram collapse.
#pragma once

#include <limits>

#include "strategy/subcomplexes.hpp"

namespace sknot {

// Is told of a bound, and answers whether to go on.
using Report = std::function<bool(LowerBound)>;

struct DescentOptions {
    int known = std::numeric_limits<int>::min(); // Only better bounds are looked for.
    bool shortcuts = true; // Without them, all bounds come from subcomplexes of this very diagram.
    std::uint64_t seed = 0;
    double budget = 24; // Of the first pruned scan.
};

// Reports ever better bounds on the link's s, until one is exact.
void raise_lower_bound(const Diagram& diagram, const Ring& ring, DescentOptions options,
                       const Report& report, Monitor& monitor);

} // namespace sknot
