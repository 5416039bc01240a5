#include "engine/embedding/backends/cpu/sweep.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

namespace {

constexpr std::size_t blockSize = 256;

/// The forces on the other ends of edges that have attracted.
struct Reactions {
    std::vector<Index> points;
    std::vector<float> forces; ///< point after point
};

/// Points that go through their active edges in step, so that the law is evaluated for many of them at once. They are
/// sorted by their number of edges, so those with a turn left are always the first few.
class Block {
public:
    Block(const ForceModel& model, const PackedPoints& others, const SweepRule& rule)
        : model_(model), others_(others), rule_(rule),
          // UMAP clips each component of a pair's gradient, not of their sum.
          clip_(model.update.clip ? tuning::umapLargestComponent / tuning::umapGradientFactor : 1e6F),
          axes_(others.dimensions), at_(axes_), partner_(axes_), forces_(axes_) {}

    void run(const Epoch& epoch, std::size_t begin, std::size_t end, Layout& moved, Reactions& reactions) {
        thread_local Graph active;
        thread_local Graph samples;
        listActiveEdges(model_, epoch, begin, end, active);
        const std::size_t each = rule_.repulsion ? 0 : model_.estimator.samplesPerEdge;
        if (each > 0)
            listSamples(model_, epoch, begin, active, samples);
        std::vector<Index> lists = allIndices(end - begin);
        std::ranges::stable_sort(lists, std::greater(), [](Index list) { return active.edgeCount(list); });
        for (std::size_t slot = 0; slot < lists.size(); ++slot) {
            steps_[slot] = rule_.steps[begin + lists[slot]];
            firstEdge_[slot] = active.offsets[lists[slot]];
            for (int d = 0; d < axes_; ++d)
                at_[d][slot] = moved.axis(d)[begin + lists[slot]];
        }
        active_ = lists.size();
        for (std::size_t turn = 0; turn < active.edgeCount(lists[0]); ++turn) {
            while (active.edgeCount(lists[active_ - 1]) <= turn)
                --active_;
            fetch(active, 1, turn, -1);
            move(model_.objective.attraction);
            for (std::size_t slot = 0; slot < active_ && model_.objective.attractionFactor > 1; ++slot) {
                reactions.points.push_back(active.targets[firstEdge_[slot] + turn]);
                for (const Lanes& force : forces_)
                    reactions.forces.push_back(-force[slot]);
            }
            for (std::size_t sample = 0; sample < each; ++sample) {
                fetch(samples, each, turn * each + sample, rule_.weight);
                move(model_.objective.repulsion);
            }
        }
        for (std::size_t slot = 0; slot < lists.size(); ++slot) {
            const std::size_t i = begin + lists[slot];
            for (int d = 0; d < axes_; ++d)
                moved.axis(d)[i] =
                    at_[d][slot] + (rule_.repulsion ? steps_[slot] * rule_.weight * rule_.repulsion->axis(d)[i] : 0);
        }
    }

private:
    using Lanes = std::array<float, blockSize>;

    /// Each active point's partner: entry `offset` of its list, in lists that are `stretch` times as long as those of
    /// the edges.
    void fetch(const Graph& lists, std::size_t stretch, std::size_t offset, float factor) {
        for (std::size_t slot = 0; slot < active_; ++slot) {
            const std::size_t e = firstEdge_[slot] * stretch + offset;
            weights_[slot] = factor * lists.weights[e];
            for (int d = 0; d < axes_; ++d)
                partner_[d][slot] = others_.values[std::size_t(lists.targets[e]) * others_.stride + d];
        }
    }

    void move(const PairLaw& law) {
        std::fill_n(squares_.begin(), active_, 0.0F);
        for (int d = 0; d < axes_; ++d)
            for (std::size_t slot = 0; slot < active_; ++slot)
                squares_[slot] += (at_[d][slot] - partner_[d][slot]) * (at_[d][slot] - partner_[d][slot]);
        evaluatePairs(law, std::span(squares_).first(active_), values_.data(), strengths_.data());
        for (int d = 0; d < axes_; ++d) {
            for (std::size_t slot = 0; slot < active_; ++slot) {
                const float force = weights_[slot] * strengths_[slot] * (at_[d][slot] - partner_[d][slot]);
                const float above = force > -clip_ ? force : -clip_;
                forces_[d][slot] = above < clip_ ? above : clip_;
                at_[d][slot] += steps_[slot] * forces_[d][slot];
            }
        }
    }

    const ForceModel& model_;
    const PackedPoints& others_;
    const SweepRule& rule_;
    float clip_;
    std::size_t active_ = 0;
    std::array<std::size_t, blockSize> firstEdge_{};
    int axes_;
    std::vector<Lanes> at_, partner_, forces_;
    Lanes steps_{}, weights_{}, squares_{}, values_{}, strengths_{};
};

} // namespace

Layout sweep(const ForceModel& model, const Layout& layout, const Epoch& epoch, const SweepRule& rule,
             const Progress& progress) {
    constexpr std::size_t waves = 12;
    const std::size_t waveSize = divideUp(layout.size(), waves);
    Layout moved = layout;
    std::vector<Reactions> reactions(divideUp(waveSize, blockSize));
    for (std::size_t first = 0; first < layout.size(); first += waveSize) {
        const PackedPoints others(moved);
        const auto runBlock = [&](std::size_t begin, std::size_t end) {
            Block(model, others, rule).run(epoch, first + begin, first + end, moved, reactions[begin / blockSize]);
        };
        parallelFor(std::min(waveSize, layout.size() - first), blockSize, runBlock, progress);
        for (Reactions& block : reactions) {
            const float* force = block.forces.data();
            for (const Index i : block.points)
                for (int d = 0; d < layout.dimensions(); ++d)
                    moved.axis(d)[i] += rule.steps[i] * *force++;
            block.points.clear();
            block.forces.clear();
        }
    }
    return moved;
}

} // namespace driftmap
