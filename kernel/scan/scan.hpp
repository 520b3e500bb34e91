// Steps 1 to 5: a scan in progress, over any ring.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "scan/closed.hpp"

namespace sknot {

struct ScanOptions {
    std::vector<int> order{};
    bool reduced = false;
    int base = -1; // A slot on the component that a reduced complex marks; -1 for any.
    std::optional<Window> window{}; // It must hold -1 and 0.
    // If not 0, and the ring is a field, only a subcomplex of about this size around the canonical
    // cycle is kept.
    std::size_t budget = 0;
    bool twists = true; // Whether twist regions that come in one run are added at once.
    // For scan/thin.hpp: the generators from which it is used, and the fill-in of its pivots.
    std::size_t thin_from = 1500, dear_pivot = 5000;
    std::size_t share_from = 20000; // The arrows from which a step is shared among threads.
};

// A complex written out for a reader. Edges are named by their slots inside the tangle.
struct Snapshot {
    struct Object {
        int h, q;
        std::vector<int> arcs; // Pairs of slots.
    };
    // A morphism at H = 1, with x = 0 on the discs that hold the slots `zeros` and x = 1 on the
    // others. Points that are left out have the value 0.
    struct Value {
        std::size_t source, target;
        std::vector<int> zeros;
        std::string value;
    };
    std::vector<Object> objects;
    std::vector<Value> values;
};

// The complex of a tangle, with the objects of all degrees numbered in one run.
struct TangleComplex {
    struct Object {
        int h, q;
        Index matching; // Its place in `matchings`.
    };
    struct Morphism {
        Index begin = 0, end = 0; // A range of `terms`.
    };
    Ring ring;
    Boundary boundary;
    std::vector<Object> objects{};
    std::vector<Matching> matchings{};
    Matrix<Morphism> d{};
    std::vector<Arrow<Morphism>> cycle{};
    std::vector<Term> terms{};
};

class Scan {
  public:
    virtual ~Scan() = default;

    // Adds the next crossing or twist region. If this throws, the scan stays as it was.
    virtual void advance(Monitor& monitor, unsigned threads) = 0;

    virtual int position() const = 0; // The number of crossings scanned.
    virtual bool is_finished() const = 0;
    virtual std::size_t generators() const = 0;
    virtual std::size_t arrows() const = 0;
    virtual bool is_pruned() const = 0; // Whether the budget has dropped anything.
    virtual Snapshot snapshot(Monitor& monitor) const = 0;

    virtual TangleComplex tangle(Monitor& monitor) const = 0;

    // After the last crossing.
    virtual ClosedComplex result(Monitor& monitor) const = 0;
};

// Chooses the fastest algebra for the ring and the girth.
std::unique_ptr<Scan> start_scan(const Diagram& diagram, const Ring& ring, ScanOptions options);

} // namespace sknot
