#include "strategy/subcomplexes.hpp"

#include <stdexcept>

#include "diagram/simplify.hpp"
#include "invariants/rasmussen.hpp"
#include "support/hash.hpp"

namespace sknot {
namespace {

Route another_route(const Route& route, bool may_simplify, std::size_t budget, std::uint64_t seed,
                    Monitor& monitor) {
    const auto effort = static_cast<int>(std::min<std::size_t>(budget, 4096));
    Diagram diagram = route.diagram;
    if (may_simplify) diagram = simplify(diagram, std::min(effort / 2, 100), seed, monitor);
    try {
        Order order = search_order(diagram, effort / 4, seed, monitor);
        return {std::move(diagram), std::move(order)};
    } catch (const std::length_error&) {
        return route;
    }
}

} // namespace

std::optional<LowerBound> subcomplex_bound(const Diagram& diagram, const std::vector<int>& order,
                                           const Ring& ring, std::size_t budget, Monitor& monitor) {
    const auto scan =
        start_scan(diagram, ring,
                   {.order = order, .reduced = true, .window = Window{-1, 0}, .budget = budget});
    while (!scan->is_finished()) {
        if (scan->generators() > 16 * budget + 256) return std::nullopt;
        scan->advance(monitor, 1);
    }
    return LowerBound{canonical_level(scan->result(monitor), monitor), !scan->is_pruned()};
}

// Another diagram and order help as much as a larger budget, so each attempt changes all three.
void raise_lower_bound(const Diagram& diagram, const Ring& ring, bool may_simplify,
                       std::uint64_t seed, const std::function<bool(LowerBound)>& report,
                       Monitor& monitor) {
    Random random(seed);
    Route route = quick_route(diagram, monitor);
    for (double budget = 16;; budget *= 1.4) {
        const auto size = static_cast<std::size_t>(budget);
        const auto bound =
            subcomplex_bound(route.diagram, route.order.crossings, ring, size, monitor);
        if (bound && (!report(*bound) || bound->is_exact)) return;
        route = another_route(route, may_simplify, size, random.next() | 1, monitor);
    }
}

} // namespace sknot
