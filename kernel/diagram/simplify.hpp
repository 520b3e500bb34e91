// Other diagrams of the same oriented link.
#pragma once

#include "diagram/diagram.hpp"
#include "support/monitor.hpp"

namespace sknot {

// Makes random pass moves, none of which adds a crossing: an arc that only passes over, or only
// under, is lifted off and laid down again along a shortest route. Reidemeister's second and third
// moves are among these, and kinks are undone too. It ends when this many overpasses and as many
// underpasses in a row, on average, have removed nothing.
Diagram simplify(const Diagram& diagram, int moves, std::uint64_t seed, Monitor& monitor);

} // namespace sknot
