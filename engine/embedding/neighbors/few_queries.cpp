#include "engine/embedding/neighbors/few_queries.h"

#include "engine/base/core/parallel.h"

#include <atomic>
#include <bit>

namespace driftmap {

FewNeighbors scanForFew(const Space& space, const RoundedRows* rounded, std::span<const Index> queries,
                        std::span<const Index> points, std::size_t k, const Progress& progress) {
    constexpr std::size_t width = Panels::width;
    constexpr std::size_t block = 64;
    const Matrix& rows = rounded ? rounded->records : space.rows();
    const float slack = rounded ? RoundedRows::boundSlack : 1.001F; // floats differ with the order of their sums
    FewNeighbors result{{queries.size(), k}};
    std::atomic<std::size_t> measured = 0;

    const auto scan = [&](std::size_t begin, std::size_t end) {
        const std::span<const Index> own = queries.subspan(begin, end - begin);
        const Panels panels(rows.selectRows(own));
        std::vector<NearestCandidates> nearest;
        std::vector<float> limits(panels.padded(), -INFINITY);
        std::vector<float> biases(panels.padded());
        for (std::size_t q = 0; q < own.size(); ++q) {
            nearest.emplace_back(own[q], k);
            limits[q] = INFINITY;
            biases[q] = rounded ? rounded->boundBias(own[q]) : 0;
        }
        std::array<float, block * width> sums;
        const std::array<float, block> noLimits{};
        std::array<float, block> blockBiases{};
        std::array<PanelMarks, block> marks;
        std::size_t passed = 0;
        for (std::size_t first = 0; first < points.size(); first += block) {
            progress.check();
            const std::span<const Index> others = points.subspan(first, std::min(block, points.size() - first));
            for (std::size_t r = 0; rounded && r < others.size(); ++r)
                blockBiases[r] = rounded->boundBias(others[r]);
            for (std::size_t left = 0; left < own.size(); left += width) {
                sumAgainstPanel(rounded ? RowSum::Rounded : space.rowSum(), rows, others, panels.panel(left / width),
                                sums.data());
                markWithinLimits(sums.data(), others.size(), {noLimits.data(), blockBiases.data()},
                                 {&limits[left], &biases[left]}, marks.data());
                for (std::size_t r = 0; r < others.size(); ++r) {
                    for (std::uint32_t bits = marks[r].byColumn; bits != 0; bits &= bits - 1, ++passed) {
                        const std::size_t q = left + std::size_t(std::countr_zero(bits));
                        if (q >= own.size() || others[r] == own[q])
                            continue;
                        nearest[q].offer(space.rankingDistance(own[q], others[r]), others[r]);
                        limits[q] = nearest[q].limit() * slack;
                    }
                }
            }
        }
        for (std::size_t q = 0; q < own.size(); ++q)
            result.lists.set(begin + q, nearest[q]);
        measured += passed;
    };
    parallelFor(queries.size(), 2 * width, scan, progress);
    result.measuredShare = double(measured) / double(queries.size() * points.size());
    return result;
}

} // namespace driftmap
