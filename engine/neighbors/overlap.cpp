#include "engine/neighbors/overlap.h"

#include "engine/core/parallel.h"
#include "engine/neighbors/cell_tree.h"

namespace driftmap {

namespace {

/// Each row's `breadth` nearest, and as many of those that list it and that it does not, padded with the row itself.
Buffer<Index> bothDirections(const Shortlists& lists, std::size_t breadth) {
    const std::size_t width = 2 * breadth;
    Buffer<Index> near(lists.size() * width);
    Buffer<float> reach(lists.size());
    parallelFor(lists.size(), 4096, [&](std::size_t begin, std::size_t end) {
        for (auto i = Index(begin); i < end; ++i)
            for (std::size_t rank = 0; rank < width; ++rank)
                near[i * width + rank] = rank < breadth ? lists.candidate(i, rank) : i;
        for (auto i = Index(begin); i < end; ++i)
            reach[i] = lists.distance(i, breadth - 1);
    });

    std::vector<std::uint8_t> filled(lists.size());
    for (Index i = 0; i < lists.size(); ++i)
        for (std::size_t rank = 0; rank < breadth; ++rank)
            if (const Index j = near[i * width + rank]; lists.distance(i, rank) > reach[j] && filled[j] < breadth)
                near[j * width + breadth + filled[j]++] = i;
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
    parallelFor(blocks_, 16, joinBlocks, progress.part(0, 0.1));
    const auto joinSome = [&](std::size_t begin, std::size_t end) {
        for (std::size_t cell = begin; cell < end; ++cell)
            joinWithin(input, std::span(members_).subspan(starts_[cell], starts_[cell + 1] - starts_[cell]), lists);
    };
    parallelFor(starts_.size() - 1, std::clamp<std::size_t>(starts_.size() / 64, 1, 32), joinSome,
                progress.part(0.1, 1));
}

void Overlap::joinNeighbors(const JoinInput& input, Shortlists& lists, std::size_t breadth,
                            const Progress& progress) const {
    const std::size_t width = 2 * breadth;
    const Buffer<Index> near = bothDirections(lists, breadth);
    const std::size_t noCell = starts_.size() - 1;
    const auto joinSome = [&](std::size_t begin, std::size_t end) {
        std::vector<std::uint32_t> holds(starts_.size() +
                                         blocks_); // for each cell and block, which of a row's neighbors
        std::array<Index, 32> others{};
        std::array<Index, 32> rows{};
        std::array<float, 32> distances{};
        for (std::size_t between = begin; between < end; ++between) {
            const Index* const first = &near[between * width];
            const std::span around(first, std::find(first + breadth, first + width, between));
            const auto forEachHome = [&](Index i, const auto& action) {
                for (const Index cell : std::span(cells_).subspan(i * fanOut_, fanOut_))
                    action(holds[cell]);
                action(holds[noCell + 1 + blockOf(i)]);
            };
            for (std::size_t a = 0; a < around.size(); ++a) {
                const Index i = around[a];
                std::uint32_t compared = 0;
                forEachHome(i, [&compared, bit = 1U << a](std::uint32_t& members) {
                    compared |= std::exchange(members, members | bit);
                });
                holds[noCell] = 0;
                std::size_t fresh = 0;
                for (std::uint32_t bits = ~compared & ((1U << a) - 1); bits != 0; bits &= bits - 1, ++fresh) {
                    others[fresh] = around[std::size_t(std::countr_zero(bits))];
                    rows[fresh] = input.order[others[fresh]];
                }
                if (fresh == 0)
                    continue;

                sumAgainstRows(input.space.rowSum(), input.rows().row(input.order[i]), input.rows(),
                               std::span(rows).first(fresh), distances.data());
                for (std::size_t c = 0; c < fresh; ++c) {
                    const float distance = distances[c] + (input.bias(i) + input.bias(others[c]));
                    if (distance <= lists.limit(i))
                        lists.offer(i, distance, others[c]);
                    if (distance <= lists.limit(others[c]))
                        lists.offer(others[c], distance, i);
                }
            }
            for (const Index i : around)
                forEachHome(i, [](std::uint32_t& members) { members = 0; });
        }
    };
    parallelFor(lists.size(), std::max<std::size_t>(512, lists.size() / 1024), joinSome, progress);
}

} // namespace driftmap
