// The scan over one algebra.
#pragma once

#include <stdexcept>

#include "scan/flatten.hpp"
#include "scan/lift.hpp"
#include "scan/prune.hpp"
#include "scan/scan.hpp"
#include "scan/snapshot.hpp"
#include "scan/thin.hpp"
#include "scan/truncate.hpp"

namespace sknot {

template <class Algebra> class ScanOver final : public Scan {
    using Morphism = typename Algebra::Morphism;
    using Space = Workspace<Algebra>;

  public:
    // Step 1, from the empty tangle and the free circles.
    ScanOver(Plan plan, const Ring& ring, ScanOptions options)
        : plan_(std::move(plan)), options_(std::move(options)), space_(Space::borrow(ring)),
          complex_(std::move(space_->spare)) {
        complex_.reset(0, 0);
        for (unsigned labels = 0; labels < 1u << plan_.circles; ++labels)
            complex_[0].generators.push_back({0, 2 * std::popcount(labels) - plan_.circles});
        complex_[0].d.reset(complex_[0].size());
        complex_.cycle.push_back({0, single_term(space_->algebra(), 0, Ring::one)});
    }

    ~ScanOver() override {
        complex_.release();
        space_->spare = std::move(complex_);
        Space::give_back(std::move(space_));
    }

    void advance(Monitor& monitor, unsigned threads) override {
        if (is_finished()) throw std::logic_error("the scan is finished");
        monitor.poll(); // A small step never comes to its first pulse.
        try {
            collect_garbage(monitor);
            history_ = step(plan_.steps[position_], history_, monitor, threads);
        } catch (...) {
            space_->forget();
            throw;
        }
        std::swap(complex_, space_->next);
        space_->next.release();
        ++position_;
        monitor.done = position();
        monitor.total = plan_.steps.back().scanned;
    }

    int position() const override { return position_ ? plan_.steps[position_ - 1].scanned : 0; }
    bool is_finished() const override { return position_ == std::ssize(plan_.steps); }
    std::size_t generators() const override { return complex_.generators(); }
    std::size_t arrows() const override { return complex_.arrows(); }
    bool is_pruned() const override { return history_.is_pruned; }

    Snapshot snapshot(Monitor& monitor) const override {
        Pulse pulse(monitor);
        return take_snapshot(complex_, space_->algebra(), plan_.boundary(position_), pulse);
    }

    TangleComplex tangle(Monitor& monitor) const override {
        Pulse pulse(monitor);
        return flatten(complex_, space_->algebra(), plan_.boundary(position_), pulse);
    }

    ClosedComplex result(Monitor& monitor) const override {
        if (!is_finished()) throw std::logic_error("the scan is not finished");
        const Algebra& algebra = space_->algebra();
        Pulse pulse(monitor);
        ClosedComplex closed{algebra.ring(), {}};
        convert(complex_, closed.complex, [&](Morphism f) { return algebra.constant(f); }, pulse);
        return closed;
    }

  private:
    struct History {
        bool is_pruned = false;
        double density = 0; // Arrows for each generator, after the last thinning.
    };

    // Steps 2 to 4', into space_->next.
    History step(const Step& step, History history, Monitor& monitor, unsigned threads) {
        Space& space = *space_;
        Pulse pulse(monitor);
        const int unbounded = 2 * max_crossings;
        const int low = options_.window ? options_.window->low - step.positive_left : -unbounded;
        const int high = options_.window ? options_.window->high + step.negative_left : unbounded;
        const Crew<Algebra> crew(space, complex_, options_.share_from, threads, monitor);

        typename Space::Tables& tables = space.tables(step.attachment);
        if (tables.deloopers.size() < crew.threads()) tables.deloopers.resize(crew.threads());
        const std::size_t known = tables.deloopers[0].size();
        space.tensor.generators(complex_, tables.gluing, step.twist, low - 1, high + 1,
                                space.product, pulse);
        space.tensor.cycle(step.canonical, space.algebra(), pulse);
        space.largest = std::max(space.largest, space.product.generators());
        // Thinning pays only on a large complex, with some crossings still to come.
        const bool may_thin = step.attachment.after > 1 &&
                              step.positive_left + step.negative_left > 3 &&
                              space.product.generators() > options_.thin_from;
        const bool has_pivots =
            cancel(tables, {low, high}, may_thin ? options_.dear_pivot : any_cost, crew, pulse);
        space.end_step(tables, known);
        truncate(space.product, low, high);
        keep_living(pulse);

        // Packed arrows are so cheap that it takes many to make slides pay, except before pruning.
        const bool has_many =
            !Algebra::is_packed || options_.budget || space.next.arrows() > 16 * options_.thin_from;
        if (has_pivots || (may_thin && has_many && density() > 1.15 * history.density)) {
            std::swap(space.next, space.product);
            thin_out(space.product, step.attachment.after, has_pivots, space.web, crew);
            truncate(space.product, low, high);
            keep_living(pulse);
            history.density = density();
        }
        if (options_.budget && step.attachment.after > 1 &&
            space.next.generators() > options_.budget) {
            lift_cycle(space.algebra(), space.next, monitor);
            if (!Pruner(space.next, pulse).prune(options_.budget)) return history;
            std::swap(space.next, space.product);
            keep_living(pulse);
            history = {.is_pruned = true};
        }
        return history;
    }

    // True if it has left pivots.
    bool cancel(typename Space::Tables& tables, Window window, std::size_t dearest,
                const Crew<Algebra>& crew, Pulse& own_pulse) {
        Complex<Morphism>& product = space_->product;
        std::atomic<bool> has_pivots = false;
        auto cancel_from = [&](int h, unsigned worker, Pulse& pulse) {
            auto& [algebra, d, canceller, sparsifier] = space_->workers[worker];
            // A differential across the window's edge is cut off: only its pivots matter.
            const bool is_edge = h < window.low || h == window.high;
            space_->tensor.differential(h, is_edge, algebra, tables.deloopers[worker], d, pulse);
            if (canceller.cancel(algebra, d, product[h], product[h + 1],
                                 h == -1 ? &product.cycle : nullptr, is_edge ? any_cost : dearest,
                                 pulse))
                has_pivots = true;
        };
        for (int edge : {window.low - 1, window.high})
            if (product.has(edge) && product.has(edge + 1)) cancel_from(edge, 0, own_pulse);
        crew.for_each_degree(std::max(window.low, product.low()),
                             std::min(window.high, product.high()) - 1, cancel_from);
        return has_pivots;
    }

    // Moves the generators of the product that are alive to the next complex.
    void keep_living(Pulse& pulse) {
        compact(space_->product, space_->next, space_->numbers, pulse);
        space_->product.release();
    }

    double density() const {
        return static_cast<double>(space_->next.arrows()) /
               static_cast<double>(space_->next.generators() + 1);
    }

    // Moves the morphisms that are still in use to a new algebra, once the old one is large.
    void collect_garbage(Monitor& monitor) {
        if (space_->algebra().stored() < (1 << 20)) return;
        auto fresh = std::make_unique<Space>(space_->algebra().ring());
        Pulse pulse(monitor);
        Complex<Morphism> copy;
        convert(
            complex_, copy,
            [&](Morphism f) { return fresh->algebra().adopt(space_->algebra(), f); }, pulse);
        complex_ = std::move(copy);
        space_ = std::move(fresh);
    }

    Plan plan_;
    ScanOptions options_;
    std::unique_ptr<Space> space_;
    Complex<Morphism> complex_;
    int position_ = 0;
    History history_;
};

} // namespace sknot
