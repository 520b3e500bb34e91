// Memos and scratch memory. Small scans are alike, so each leaves these to the next on its thread.
#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "scan/cancel.hpp"
#include "scan/sparsify.hpp"
#include "scan/tensor.hpp"

namespace sknot {

template <class Algebra> class Workspace {
    using Morphism = typename Algebra::Morphism;

  public:
    // What one thread needs.
    struct Worker {
        explicit Worker(const Algebra& shared) : algebra(shared) {}
        Algebra algebra;
        Matrix<Morphism> d;
        Canceller<Algebra> canceller;
        Sparsifier<Algebra> sparsifier;
    };

    struct Tables {
        Gluing gluing;
        std::vector<Delooper<Algebra>> deloopers; // One for each worker.
    };

    explicit Workspace(const Ring& ring) { workers.emplace_back(Algebra(ring)); }

    static std::unique_ptr<Workspace> borrow(const Ring& ring) {
        for (auto& spare : spares())
            if (spare && spare->algebra().ring() == ring) return std::move(spare);
        return std::make_unique<Workspace>(ring);
    }

    static void give_back(std::unique_ptr<Workspace> workspace) noexcept {
        if (!workspace || workspace->is_large()) return;
        const auto place = std::find(spares().begin(), spares().end(), nullptr);
        (place == spares().end() ? spares().back() : *place) = std::move(workspace);
    }

    Algebra& algebra() { return workers[0].algebra; }

    Tables& tables(const Attachment& attachment) {
        if (attachment.before > most_inlets_kept)
            return last_.emplace(Tables{Gluing(attachment), {}});
        std::uint64_t hash = 0;
        for (int k = 0; k < attachment.before + 2; ++k) hash = 17 * hash + attachment.joined[k] + 1;
        hash = mix(hash);
        Index found =
            index_.find(hash, [&](Index i) { return kept_[i].gluing.attachment == attachment; });
        if (found == none) {
            kept_.push_back({Gluing(attachment), {}});
            index_.insert(hash, found = static_cast<Index>(kept_.size() - 1));
        }
        return kept_[found];
    }

    void end_step(const Tables& tables, std::size_t known_before) {
        if (!last_) remembered_ += tables.deloopers[0].size() - known_before;
        last_.reset();
    }

    // Frees everything but the morphisms. Scratch memory may be in any state after an exception.
    void forget() noexcept {
        last_.reset();
        kept_.clear();
        index_.clear();
        while (workers.size() > 1) workers.pop_back();
        workers[0].d = {};
        workers[0].canceller = {};
        workers[0].sparsifier = {};
        tensor = {};
        web = {};
        product = {};
        next = {};
    }

    std::deque<Worker> workers;
    Tensor<Algebra> tensor;
    Web<Morphism> web;
    Complex<Morphism> product, next;
    Complex<Morphism> spare; // Memory for the complex of the next scan.
    std::array<std::vector<Index>, 2> numbers;
    std::size_t largest = 0; // The most generators that it has held.

  private:
    static constexpr int most_inlets_kept = 4;

    bool is_large() {
        return largest > (1 << 13) || remembered_ > (1 << 18) || algebra().stored() > (1 << 19) ||
               algebra().ring().large_numbers() > (1 << 10);
    }

    static auto& spares() {
        static thread_local std::array<std::unique_ptr<Workspace>, 4> list;
        return list;
    }

    std::optional<Tables> last_;
    std::deque<Tables> kept_;
    HashIndex index_;
    std::size_t remembered_ = 0; // Entries in the kept deloopers.
};

} // namespace sknot
