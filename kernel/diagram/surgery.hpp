// Other links, which differ from a given one at one crossing.
#pragma once

#include "diagram/diagram.hpp"

namespace sknot {

// With the crossing smoothed along the orientation.
Diagram resolved(const Diagram& diagram, int crossing);

// With the other strand on top.
Diagram switched(const Diagram& diagram, int crossing);

} // namespace sknot
