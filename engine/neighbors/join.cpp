#include "engine/neighbors/join.h"

#include <bit>

namespace driftmap {

namespace {

/// One side of a join, with its limits close at hand.
struct Members {
    std::span<const Index> memberSlots;
    std::vector<Index> rows;
    std::vector<float> limits;
    std::vector<float> biases;
    float slack = 1; ///< for a bound, whose rounding may take it just past the true distance

    void take(const JoinInput& input, std::span<const Index> members, const Shortlists& lists) {
        memberSlots = members;
        slack = input.as == JoinInput::As::Bound ? 1.001F : 1;
        rows.resize(members.size());
        limits.assign(members.size() + Panels::width, 0);
        biases.assign(members.size() + Panels::width, 0);
        for (std::size_t m = 0; m < members.size(); ++m) {
            lists.prefetch(members[m]);
            rows[m] = input.order[members[m]];
            limits[m] = lists.limit(members[m]) * slack;
            biases[m] = input.bias(members[m]);
        }
    }

    PanelSide side(const JoinInput& input, std::size_t first) const {
        return {&limits[first], input.as == JoinInput::As::Estimate ? &biases[first] : nullptr};
    }

    void offer(std::size_t m, float distance, Index other, Shortlists& lists) {
        if (distance > limits[m])
            return;
        lists.offer(memberSlots[m], distance, other);
        limits[m] = lists.limit(memberSlots[m]) * slack;
    }
};

/// If the two are the same, each pair is taken once.
void join(const JoinInput& input, Members& down, Members& across, Shortlists& lists) {
    constexpr std::size_t width = Panels::width;
    constexpr std::size_t tall = 64;
    thread_local Matrix panel; // for its alignment
    if (panel.columns() < input.rows().columns())
        panel = Matrix(width, input.rows().columns());
    alignas(64) std::array<float, tall * width> sums;
    std::array<std::uint32_t, tall> marks;
    const bool same = &down == &across;
    for (std::size_t left = 0; left < across.rows.size(); left += width) {
        const std::size_t wide = std::min(width, across.rows.size() - left);
        Panels::pack(input.rows(), std::span(across.rows).subspan(left, wide), panel.row(0));
        const std::size_t bottom = same ? left + wide - 1 : down.rows.size();
        for (std::size_t top = 0; top < bottom; top += tall) {
            const std::size_t count = std::min(tall, bottom - top);
            sumAgainstPanel(input.space.rowSum(), input.rows(), std::span(down.rows).subspan(top, count), panel.row(0),
                            sums.data());
            markWithinLimits(sums.data(), count, down.side(input, top), across.side(input, left), marks.data());
            for (std::size_t i = top; i < top + count; ++i) {
                std::uint64_t bits = marks[i - top] & ((std::uint64_t{1} << wide) - 1);
                if (same && i >= left)
                    bits &= ~std::uint64_t{1} << (i - left);
                for (; bits != 0; bits &= bits - 1) {
                    const std::size_t j = left + std::size_t(std::countr_zero(bits));
                    const float distance = input.as == JoinInput::As::Bound
                                               ? input.space.rankingDistance(down.rows[i], across.rows[j])
                                               : sums[(i - top) * width + j - left];
                    down.offer(i, distance, across.memberSlots[j], lists);
                    across.offer(j, distance, down.memberSlots[i], lists);
                }
            }
        }
    }
}

} // namespace

void joinWithin(const JoinInput& input, std::span<const Index> members, Shortlists& lists) {
    thread_local Members both;
    both.take(input, members, lists);
    join(input, both, both, lists);
}

void joinBetween(const JoinInput& input, std::span<const Index> first, std::span<const Index> second,
                 Shortlists& lists) {
    thread_local Members down;
    thread_local Members across;
    down.take(input, first, lists);
    across.take(input, second, lists);
    join(input, down, across, lists);
}

} // namespace driftmap
