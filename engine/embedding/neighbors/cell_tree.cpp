#include "engine/embedding/neighbors/cell_tree.h"

#include "engine/base/core/graph.h"
#include "engine/base/core/parallel.h"
#include "engine/base/kernels/bytes.h"
#include "engine/embedding/neighbors/shortlists.h"

#include <cmath>

namespace driftmap {

namespace {

constexpr std::size_t widestBranching = 128;
constexpr std::size_t rowsAtOnce = 96;

RowSum squaresOf(ComparedRows rows) {
    return rows.sum == RowSum::Rounded ? rows.sum : RowSum::SquaredDifference;
}

std::vector<Index> nearestCenters(ComparedRows rows, std::span<const Index> points, const Panels& centers,
                                  const Progress& progress) {
    std::vector<Index> nearest(points.size());
    const auto assign = [&](std::size_t begin, std::size_t end) {
        std::array<float, rowsAtOnce * Panels::width> sums;
        std::array<float, rowsAtOnce> least;
        least.fill(INFINITY);
        for (std::size_t first = 0; first < centers.count(); first += Panels::width) {
            sumAgainstPanel(squaresOf(rows), rows.rows, points.subspan(begin, end - begin),
                            centers.panel(first / Panels::width), sums.data());
            for (std::size_t r = 0; r < end - begin; ++r) {
                const float* const row = &sums[r * Panels::width];
                float best = least[r];
#pragma omp simd reduction(min : best)
                for (std::size_t c = 0; c < Panels::width; ++c)
                    best = row[c] < best ? row[c] : best;
                if (best < least[r])
                    nearest[begin + r] = Index(first + std::size_t(std::find(row, row + Panels::width, best) - row));
                least[r] = best;
            }
        }
    };
    parallelFor(points.size(), rowsAtOnce, assign, progress);
    return nearest;
}

/// Moves each center that has points to their mean.
void recenter(ComparedRows compared, std::span<const Index> points, std::span<const Index> owners, Matrix& centers) {
    const Matrix& rows = compared.rows;
    const bool rounded = compared.sum == RowSum::Rounded;
    Matrix sums(centers.rows(), rounded ? roundedColumns(rows.row(0)) : rows.columns());
    const Graph members = collectLists(centers.rows(), [&](const auto& add) {
        for (std::size_t p = 0; p < points.size(); ++p)
            add(owners[p], points[p], 0);
    });
    const std::vector<float> origin(sums.columns());
    parallelFor(centers.rows(), 1, [&](std::size_t c, std::size_t) {
        if (members.edgeCount(c) == 0)
            return;
        const std::span<float> mean(sums.row(c), sums.columns());
        for (const Index i : members.targetsOf(c))
            if (rounded)
                addRoundedRow(rows.row(i), mean.data());
            else
                std::transform(rows.row(i), rows.row(i + 1), mean.begin(), mean.begin(), std::plus());
        std::ranges::transform(mean, mean.begin(),
                               [share = 1 / float(members.edgeCount(c))](float sum) { return sum * share; });
        if (rounded)
            roundRow(mean, origin.data(), centers.row(c));
        else
            std::ranges::copy(mean, centers.row(c));
    });
}

/// Sorts `points` into at most `count` parts, and returns the parts' centers and sizes.
std::pair<Panels, std::vector<std::size_t>> splitByMeans(ComparedRows rows, std::span<Index> points, std::size_t count,
                                                         Random random, const Progress& progress) {
    constexpr std::size_t samplesPerCenter = 64;
    std::vector<Index> sample(std::min(points.size(), count * samplesPerCenter));
    for (std::size_t s = 0; s < sample.size(); ++s) {
        std::swap(points[s], points[s + random.below(points.size() - s)]);
        sample[s] = points[s];
    }
    Matrix centers = rows.rows.selectRows(std::span(sample).first(count));
    for (int round = 0; round < (sample.size() < points.size() ? 4 : 1); ++round)
        recenter(rows, sample, nearestCenters(rows, sample, Panels(centers), progress), centers);
    const std::vector<Index> owners = nearestCenters(rows, points, Panels(centers), progress);
    if (sample.size() == points.size())
        recenter(rows, points, owners, centers);

    const Graph parts =
        collectListsFrom(points.size(), count, [&](std::size_t p, const auto& add) { add(owners[p], points[p], 0); });
    std::ranges::copy(parts.targets, points.begin());
    std::vector<Index> filled;
    std::vector<std::size_t> sizes;
    for (Index c = 0; c < count; ++c) {
        if (parts.edgeCount(c) > 0) {
            filled.push_back(c);
            sizes.push_back(parts.edgeCount(c));
        }
    }
    return {Panels(centers.selectRows(filled)), std::move(sizes)};
}

} // namespace

CellTree::CellTree(ComparedRows rows, std::span<const Index> points, std::size_t cellSize, std::uint64_t seed,
                   const Progress& progress)
    : order_(points.begin(), points.end()), starts_{0, points.size()} {
    const double wanted = double(points.size()) / double(cellSize);
    for (int left = std::max(1, int(std::ceil(std::log(wanted) / std::log(widestBranching)))); left > 0; --left) {
        std::vector<Node>& level = levels_.emplace_back(cells());
        std::vector<std::vector<std::size_t>> sizes(cells());
        const auto split = [&](std::size_t node) {
            const std::span<Index> own = std::span(order_).subspan(starts_[node], members(Index(node)).size());
            auto count = std::size_t(std::ceil(std::pow(double(own.size()) / double(cellSize), 1.0 / left)));
            if (left > 1 && count > Panels::width / 2)
                count = divideUp(count, Panels::width) * Panels::width; // which cost no more
            std::tie(level[node].centers, sizes[node]) =
                splitByMeans(rows, own, std::min(count, 4 * widestBranching),
                             Random(seed, hashed(node, std::uint64_t(left))), progress.quiet());
        };
        // Few nodes are large, and each has loops of its own for the threads.
        const auto splitSome = [&](std::size_t begin, std::size_t end) {
            for (std::size_t node = begin; node < end; ++node)
                split(node);
        };
        parallelFor(cells(), cells() < 64 && points.size() > 8192 * cells() ? cells() : 1, splitSome, progress.quiet());
        starts_.assign(1, 0);
        for (std::size_t node = 0; node < level.size(); ++node) {
            level[node].firstChild = Index(cells());
            for (const std::size_t size : sizes[node])
                starts_.push_back(starts_.back() + size);
        }
    }
}

std::vector<Index> CellTree::nearestCells(ComparedRows rows, std::span<const Index> listed, std::size_t count,
                                          std::size_t beam, const Progress& progress) const {
    std::vector<Index> result(listed.size() * count, noCell);
    const auto search = [&](std::size_t begin, std::size_t end) {
        const auto size = Index(end - begin);
        std::vector<std::uint64_t> visits(size); // whether it is not the row's nearest node; the node; the row
        std::iota(visits.begin(), visits.end(), 0);
        std::array<float, rowsAtOnce * Panels::width> sums;
        std::array<float, rowsAtOnce> limits;
        std::array<PanelMarks, rowsAtOnce> marks;
        const std::array<float, Panels::width> noLimits{};
        std::vector<Index> visitors;
        for (const std::vector<Node>& level : levels_) {
            const bool last = &level == &levels_.back();
            const std::size_t length = last ? count : beam;
            const std::size_t room = divideUp(length, keysAtOnce) * keysAtOnce;
            std::vector<std::uint64_t> found(size * room, INT64_MAX);
            std::ranges::sort(visits);
            for (std::size_t next = 0; next < visits.size(); next += visitors.size()) {
                visitors.clear();
                for (std::size_t v = next;
                     v < visits.size() && v < next + rowsAtOnce && visits[v] >> 16 == visits[next] >> 16; ++v)
                    visitors.push_back(listed[begin + (visits[v] & 0xFFFF)]);
                const Node& node = level[Index(visits[next] >> 16)];
                const auto listOf = [&](std::size_t r) { return &found[(visits[next + r] & 0xFFFF) * room]; };
                for (std::size_t first = 0; first < node.centers.count(); first += Panels::width) {
                    sumAgainstPanel(squaresOf(rows), rows.rows, visitors, node.centers.panel(first / Panels::width),
                                    sums.data());
                    for (std::size_t r = 0; r < visitors.size(); ++r)
                        limits[r] = std::fmin(CandidateCoder::distance(listOf(r)[length - 1]), INFINITY);
                    markWithinLimits(sums.data(), visitors.size(), {limits.data(), nullptr}, {noLimits.data(), nullptr},
                                     marks.data());
                    const auto real =
                        std::uint32_t((std::uint64_t{1} << std::min(Panels::width, node.centers.count() - first)) - 1);
                    for (std::size_t r = 0; r < visitors.size(); ++r) {
                        for (std::uint32_t bits = marks[r].byRow & real; bits != 0; bits &= bits - 1) {
                            const auto c = std::size_t(std::countr_zero(bits));
                            insertKey(
                                listOf(r), room,
                                std::uint64_t{std::bit_cast<std::uint32_t>(std::max(0.0F, sums[r * Panels::width + c]))}
                                        << 32 |
                                    (node.firstChild + first + c));
                        }
                    }
                }
            }
            visits.clear();
            for (std::size_t row = 0; row < size; ++row) {
                for (std::size_t rank = 0; rank < length; ++rank) {
                    const auto node = Index(found[row * room + rank]);
                    if (last)
                        result[(begin + row) * count + rank] = node;
                    else if (node != noCell)
                        visits.push_back(std::uint64_t{rank > 0} << 48 | std::uint64_t{node} << 16 | row);
                }
            }
        }
    };
    parallelFor(listed.size(), std::clamp<std::size_t>(listed.size() / 64, rowsAtOnce, 512), search, progress);
    return result;
}

} // namespace driftmap
