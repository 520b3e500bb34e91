// Keeping a large complex sparse: the dear pivots in order of cost, and slides in between.
#pragma once

#include "scan/crew.hpp"
#include "scan/markowitz.hpp"

namespace sknot {

// The generators that it cancels are marked dead.
template <class Algebra, class Morphism = typename Algebra::Morphism>
void thin_out(Complex<Morphism>& complex, int inlets, bool has_pivots, Web<Morphism>& web,
              const Crew<Algebra>& crew) {
    std::size_t arrows = complex.arrows();
    auto sparsify = [&] {
        // Rounds go on while they remove enough.
        for (std::size_t removed = arrows; 15 * removed > arrows; arrows -= removed)
            removed = crew.sum(complex, [&](int h, auto& worker, Pulse& pulse) {
                return worker.sparsifier.sparsify(worker.algebra, complex, inlets, web, h, pulse);
            });
    };

    web.reset(complex);
    crew.for_each_degree(complex.low(), complex.high(),
                         [&](int h, unsigned, Pulse& pulse) { web.load(complex, h, pulse); });
    for (std::size_t dearest = 256, fewest = arrows; has_pivots;) {
        has_pivots = crew.sum(complex, [&](int h, auto& worker, Pulse& pulse) {
            return cancel_cheapest(worker.algebra, complex, web, h, dearest, pulse);
        });
        arrows = crew.sum(complex, [&](int h, auto&, Pulse& pulse) {
            return remove_dead(complex, web, h, pulse);
        });
        dearest = std::max(dearest, 2 * dearest);
        fewest = std::min(fewest, arrows);
        if (5 * arrows <= 6 * fewest) continue;
        sparsify();
        fewest = arrows;
    }
    sparsify();
    crew.for_each_degree(complex.low(), complex.high(),
                         [&](int h, unsigned, Pulse& pulse) { web.store(complex, h, pulse); });
}

} // namespace sknot
