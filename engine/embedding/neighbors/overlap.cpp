#include "engine/embedding/neighbors/overlap.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/neighbors/cell_tree.h"

namespace driftmap {

namespace {

/// Each row's `breadth` nearest, and as many of those that list it and that it does not, padded with the row itself.
Buffer<Index> bothDirections(const Shortlists& lists, std::size_t breadth) {
    const std::size_t width = 2 * breadth;
    Buffer<Index> near(lists.size() * width);
    Buffer<float> reach(lists.size());
    parallelFor(lists.size(), grainFor(lists.size(), 4096), [&](std::size_t begin, std::size_t end) {
        for (auto i = Index(begin); i < end; ++i)
            for (std::size_t rank = 0; rank < width; ++rank)
                near[i * width + rank] = rank < breadth ? lists.candidate(i, rank) : i;
        for (auto i = Index(begin); i < end; ++i)
            reach[i] = lists.distance(i, breadth - 1);
    });

    const Graph listedBy = collectListsFrom(lists.size(), lists.size(), [&](std::size_t i, const auto& add) {
        for (std::size_t rank = 0; rank < breadth; ++rank)
            if (const Index j = near[i * width + rank]; lists.distance(Index(i), rank) > reach[j])
                add(j, i, 0);
    });
    parallelEach(lists.size(), [&](std::size_t j) {
        std::copy_n(listedBy.targetsOf(j).begin(), std::min(breadth, listedBy.edgeCount(j)),
                    &near[j * width + breadth]);
    });
    return near;
}

} // namespace

Overlap::Overlap(std::vector<Index> cells, std::size_t fanOut, std::size_t cellCount, std::size_t listLength)
    : cells_(std::move(cells)), fanOut_(fanOut), blockSize_(divideUp(listLength + 1, Panels::width) * Panels::width),
      blocks_(std::max<std::size_t>(1, cells_.size() / fanOut / blockSize_)), starts_(cellCount + 1) {
    // In many dimensions some cells are near to nearly every row. So a cell has a capacity, and rows join their nearest
    // cell first, then their second nearest, and so on. A row's own cell, the nearest, takes it for much longer.
    const std::size_t sharedCellCapacity = 4 * cells_.size() / cellCount + blockSize_;
    const std::size_t ownCellCapacity = 8 * sharedCellCapacity;
    std::vector<std::size_t> sizes(cellCount);
    for (std::size_t rank = 0; rank < fanOut; ++rank) {
        const std::size_t capacity = rank == 0 ? ownCellCapacity : sharedCellCapacity;
        for (std::size_t at = rank; at < cells_.size(); at += fanOut) {
            Index& cell = cells_[at];
            if (cell == CellTree::noCell || sizes[cell] >= capacity)
                cell = Index(cellCount); // which stands for none
            else
                ++sizes[cell];
        }
    }
    std::partial_sum(sizes.begin(), sizes.end(), starts_.begin() + 1);
    members_.resize(starts_.back());
    std::vector<std::size_t> next = starts_;
    for (std::size_t rank = 0; rank < fanOut; ++rank)
        for (std::size_t slot = 0; slot < cells_.size() / fanOut; ++slot)
            if (const Index cell = cells_[slot * fanOut + rank]; cell < cellCount)
                members_[next[cell]++] = Index(slot);
}

void Overlap::joinCells(const JoinInput& input, Shortlists& lists, const Progress& progress) const {
    const std::vector<Index> allSlots = allIndices(lists.size());
    const auto joinBlocks = [&](std::size_t begin, std::size_t end) {
        for (std::size_t block = begin; block < end; ++block)
            joinWithin(
                input,
                std::span(allSlots).subspan(block * blockSize_, block + 1 < blocks_ ? blockSize_ : std::dynamic_extent),
                lists);
    };
    parallelFor(blocks_, grainFor(blocks_, 16), joinBlocks, progress.part(0, 0.1));
    const auto joinSome = [&](std::size_t begin, std::size_t end) {
        for (std::size_t cell = begin; cell < end; ++cell)
            joinWithin(input, std::span(members_).subspan(starts_[cell], starts_[cell + 1] - starts_[cell]), lists);
    };
    parallelFor(starts_.size() - 1, std::clamp<std::size_t>(starts_.size() / 64, 1, 32), joinSome,
                progress.part(0.1, 1));
}

void Overlap::joinNeighbors(const JoinInput& input, Shortlists& lists, std::size_t breadth,
                            const std::function<bool()>& isEnough, const Progress& progress) const {
    const std::size_t width = 2 * breadth;
    const Buffer<Index> near = bothDirections(lists, breadth);
    const std::size_t noCell = starts_.size() - 1;

    constexpr std::size_t parts = 4;
    std::size_t part = 0;
    const auto joinSome = [&](std::size_t begin, std::size_t end) {
        // For each cell and block, which of a row's neighbors are in it.
        std::vector<std::uint32_t> holds(starts_.size() + blocks_);
        std::array<std::uint32_t, Panels::width> known{};
        for (std::size_t between = begin + part; between < end; between += parts) {
            const Index* const first = &near[between * width];
            const std::span around(first, std::find(first + breadth, first + width, between));
            const auto forEachHome = [&](Index i, const auto& action) {
                for (const Index cell : std::span(cells_).subspan(i * fanOut_, fanOut_))
                    action(holds[cell]);
                action(holds[noCell + 1 + blockOf(i)]);
            };
            for (std::size_t a = 0; a < around.size(); ++a) {
                known[a] = 0;
                forEachHome(around[a], [&met = known[a], bit = 1U << a](std::uint32_t& members) {
                    met |= std::exchange(members, members | bit);
                });
                holds[noCell] = 0;
            }
            joinWithin(input, around, lists, known);
            for (const Index i : around)
                forEachHome(i, [](std::uint32_t& members) { members = 0; });
        }
    };
    for (; part < parts && !isEnough(); ++part)
        parallelFor(lists.size(),
                    parts * grainFor(lists.size() / parts, std::max<std::size_t>(128, lists.size() / 1024)), joinSome,
                    progress);
}

} // namespace driftmap
