#include "engine/embedding/neighbors/few_queries.h"

#include "engine/base/core/parallel.h"

#include <atomic>
#include <bit>
#include <mutex>

namespace driftmap {

namespace {

/// Some queries that go through the other rows together.
class QueryBlock {
public:
    static constexpr std::size_t capacity = 2 * Panels::width;

    QueryBlock(const Space& space, const RoundedRows* rounded, std::span<const Index> queries, std::size_t k)
        : space_(space), rounded_(rounded), queries_(queries), k_(k), panels_(rows().selectRows(queries)),
          limits_(panels_.padded(), -INFINITY), biases_(panels_.padded()), nearest_(emptyLists()) {
        for (std::size_t q = 0; q < queries.size(); ++q) {
            limits_[q] = INFINITY;
            biases_[q] = rounded ? rounded->boundBias(queries[q]) : 0;
        }
    }

    /// Several threads may scan at once. Returns how many pairs had to be measured.
    std::size_t scan(std::span<const Index> points, const Progress& progress) {
        constexpr std::size_t width = Panels::width;
        constexpr std::size_t block = 64;
        std::vector<NearestCandidates> found = emptyLists();
        std::vector<float> limits = limits_;
        std::array<float, block * width> sums;
        const std::array<float, block> noLimits{};
        std::array<float, block> blockBiases{};
        std::array<PanelMarks, block> marks;
        std::size_t passed = 0;
        for (std::size_t first = 0; first < points.size(); first += block) {
            progress.check();
            const std::span<const Index> others = points.subspan(first, std::min(block, points.size() - first));
            for (std::size_t r = 0; rounded_ && r < others.size(); ++r)
                blockBiases[r] = rounded_->boundBias(others[r]);
            for (std::size_t left = 0; left < queries_.size(); left += width) {
                sumAgainstPanel(rounded_ ? RowSum::Rounded : space_.rowSum(), rows(), others,
                                panels_.panel(left / width), sums.data());
                markWithinLimits(sums.data(), others.size(), {noLimits.data(), blockBiases.data()},
                                 {&limits[left], &biases_[left]}, marks.data());
                for (std::size_t r = 0; r < others.size(); ++r) {
                    for (std::uint32_t bits = marks[r].byColumn; bits != 0; bits &= bits - 1, ++passed) {
                        const std::size_t q = left + std::size_t(std::countr_zero(bits));
                        if (q >= queries_.size() || others[r] == queries_[q])
                            continue;
                        found[q].offer(space_.rankingDistance(queries_[q], others[r]), others[r]);
                        limits[q] = std::min(limits[q], found[q].limit() * slack());
                    }
                }
            }
        }
        const std::scoped_lock lock(mutex_);
        for (std::size_t q = 0; q < found.size(); ++q)
            for (std::size_t rank = 0; rank < found[q].size(); ++rank)
                nearest_[q].offer(found[q].rankingDistance(rank), found[q].index(rank));
        return passed;
    }

    /// Lets the coming scans rule out what those so far have beaten.
    void tighten() {
        for (std::size_t q = 0; q < nearest_.size(); ++q) {
            nearest_[q].trim();
            limits_[q] = nearest_[q].limit() * slack();
        }
    }

    void store(NeighborLists& lists, std::size_t first) {
        for (std::size_t q = 0; q < nearest_.size(); ++q)
            lists.set(first + q, nearest_[q]);
    }

private:
    const Matrix& rows() const { return rounded_ ? rounded_->records : space_.rows(); }
    /// Floats differ with the order of their sums.
    float slack() const { return rounded_ ? RoundedRows::boundSlack : 1.001F; }
    std::vector<NearestCandidates> emptyLists() const {
        std::vector<NearestCandidates> lists;
        for (const Index query : queries_)
            lists.emplace_back(query, k_);
        return lists;
    }

    const Space& space_;
    const RoundedRows* rounded_;
    std::span<const Index> queries_;
    std::size_t k_;
    Panels panels_;
    std::vector<float> limits_;
    std::vector<float> biases_;
    std::mutex mutex_;
    std::vector<NearestCandidates> nearest_;
};

} // namespace

FewNeighbors scanForFew(const Space& space, const RoundedRows* rounded, std::span<const Index> queries,
                        std::span<const Index> points, std::size_t k, const Progress& progress) {
    constexpr std::size_t fewestBlocksForThreads = 64;
    FewNeighbors result{{queries.size(), k}};
    std::atomic<std::size_t> measured = 0;
    const auto search = [&](std::size_t begin, std::size_t end) {
        QueryBlock block(space, rounded, queries.subspan(begin, end - begin), k);
        // With few blocks, the threads share the rows, in rounds that double, each under the limits of those before it.
        for (std::size_t first = 0, count = 0; first < points.size(); first += count) {
            count = std::min(points.size() - first, std::max<std::size_t>(first, 64));
            parallelFor(count, std::max<std::size_t>(64, count / 4096 * 64), [&](std::size_t from, std::size_t to) {
                measured += block.scan(points.subspan(first + from, to - from), progress);
            });
            block.tighten();
        }
        block.store(result.lists, begin);
    };
    if (queries.size() >= fewestBlocksForThreads * QueryBlock::capacity) {
        parallelFor(queries.size(), QueryBlock::capacity, search, progress);
    } else {
        for (std::size_t begin = 0; begin < queries.size(); begin += QueryBlock::capacity) {
            progress.report(double(begin) / double(queries.size()));
            search(begin, std::min(queries.size(), begin + QueryBlock::capacity));
        }
    }
    result.measuredShare = double(measured) / double(queries.size() * points.size());
    return result;
}

} // namespace driftmap
