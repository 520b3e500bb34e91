#include "diagram/surgery.hpp"

#include "diagram/sketch.hpp"

namespace sknot {

Diagram resolved(const Diagram& diagram, int crossing) {
    Sketch sketch(diagram);
    const int under = 4 * crossing, sign = diagram.sign[crossing];
    sketch.join(under, under + 2 - sign);
    sketch.join(under + 2 + sign, under + 2);
    sketch.remove(crossing);
    return std::move(sketch).finish();
}

Diagram switched(const Diagram& diagram, int crossing) {
    // The incoming over-strand becomes the incoming under-strand.
    auto moved = [&](int slot) {
        return slot / 4 == crossing ? turn(slot, 4 + diagram.sign[crossing]) : slot;
    };
    Sketch sketch(diagram);
    for (int slot = 4 * crossing; slot < 4 * crossing + 4; ++slot)
        sketch.connect(moved(slot), moved(diagram.across[slot]));
    sketch.sign[crossing] = -diagram.sign[crossing];
    return std::move(sketch).finish();
}

} // namespace sknot
