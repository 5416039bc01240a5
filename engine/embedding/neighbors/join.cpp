#include "engine/embedding/neighbors/join.h"

#include <bit>

namespace driftmap {

namespace {

/// One side of a join, with its limits close at hand.
struct Members {
    std::span<const Index> memberSlots;
    std::vector<Index> rows;
    std::vector<float> limits;
    std::vector<float> biases;
    float slack = 1;

    void take(const JoinInput& input, std::span<const Index> members, const Shortlists& lists) {
        memberSlots = members;
        slack = input.onlyRulesOut ? RoundedRows::boundSlack : 1;
        constexpr std::size_t floatsInLine = 16;
        const Matrix& compared = input.compared().rows;
        const std::size_t fetched = std::min<std::size_t>(compared.columns(), 256);
        rows.resize(members.size());
        limits.assign(members.size() + Panels::width, 0);
        biases.assign(members.size() + Panels::width, 0);
        for (std::size_t m = 0; m < members.size(); ++m) {
            lists.prefetch(members[m]);
            rows[m] = input.order[members[m]];
            for (std::size_t column = 0; column < fetched; column += floatsInLine)
                prefetchForReading(compared.row(rows[m]) + column);
            limits[m] = lists.limit(members[m]) * slack;
            biases[m] = input.onlyRulesOut ? input.rounded->boundBias(rows[m]) : 0;
        }
    }

    PanelSide side(const JoinInput& input, std::size_t first) const {
        return {&limits[first], input.onlyRulesOut ? &biases[first] : nullptr};
    }

    void refresh(std::size_t first, std::size_t count, const Shortlists& lists) {
        for (std::size_t m = first; m < first + count; ++m)
            limits[m] = lists.limit(memberSlots[m]) * slack;
    }
};

/// Lists the set bits, as `base` plus their positions. The first few are written whether or not they are set, since a
/// loop whose length the processor cannot foresee would take longer.
std::uint16_t* listBits(std::uint32_t bits, std::size_t base, std::uint16_t* out) {
    constexpr int unconditional = 2;
    for (int turn = 0; turn < unconditional; ++turn, bits &= bits - 1) {
        *out = std::uint16_t(base + std::size_t(std::countr_zero(bits)));
        out += bits != 0 ? 1 : 0;
    }
    for (; bits != 0; bits &= bits - 1)
        *out++ = std::uint16_t(base + std::size_t(std::countr_zero(bits)));
    return out;
}

/// If the two are the same, each pair is taken once.
void join(const JoinInput& input, Members& down, Members& across, Shortlists& lists,
          std::span<const std::uint32_t> known = {}) {
    constexpr std::size_t width = Panels::width;
    constexpr std::size_t tall = 64;
    const auto [rows, sum] = input.compared();
    thread_local Matrix panel; // for its alignment
    if (panel.columns() < rows.columns())
        panel = Matrix(width, rows.columns());
    alignas(64) std::array<float, tall * width> sums;
    std::array<PanelMarks, tall> marks;
    std::array<std::uint16_t, tall * width + 1> forDown;
    std::array<std::uint16_t, tall * width + 1> forAcross;
    const bool same = &down == &across;
    for (std::size_t left = 0; left < across.rows.size(); left += width) {
        const std::size_t wide = std::min(width, across.rows.size() - left);
        Panels::pack(rows, std::span(across.rows).subspan(left, wide), panel.row(0));
        const std::size_t bottom = down.rows.size();
        for (std::size_t top = same ? left + 1 : 0; top < bottom; top += tall) {
            const std::size_t count = std::min(tall, bottom - top);
            sumAgainstPanel(sum, rows, std::span(down.rows).subspan(top, count), panel.row(0), sums.data());
            markWithinLimits(sums.data(), count, down.side(input, top), across.side(input, left), marks.data());
            std::uint16_t* downEnd = forDown.data();
            std::uint16_t* acrossEnd = forAcross.data();
            for (std::size_t r = 0; r < count; ++r) {
                const std::size_t partners = same ? std::min(wide, top + r - left) : wide;
                const auto fresh =
                    std::uint32_t((std::uint64_t{1} << partners) - 1) & ~(known.empty() ? 0 : known[top + r]);
                downEnd = listBits(marks[r].byRow & fresh, r * width, downEnd);
                acrossEnd = listBits(marks[r].byColumn & fresh, r * width, acrossEnd);
            }
            const auto distanceAt = [&](std::size_t at) {
                return input.onlyRulesOut
                           ? input.space.rankingDistance(down.rows[top + at / width], across.rows[left + at % width])
                           : sums[at];
            };
            for (const std::size_t at : std::span(forDown.data(), downEnd))
                lists.offer(down.memberSlots[top + at / width], distanceAt(at), across.memberSlots[left + at % width]);
            for (const std::size_t at : std::span(forAcross.data(), acrossEnd))
                lists.offer(across.memberSlots[left + at % width], distanceAt(at), down.memberSlots[top + at / width]);
            down.refresh(top, count, lists);
            across.refresh(left, wide, lists);
        }
    }
}

} // namespace

void joinWithin(const JoinInput& input, std::span<const Index> members, Shortlists& lists,
                std::span<const std::uint32_t> known) {
    thread_local Members both;
    both.take(input, members, lists);
    join(input, both, both, lists, known);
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
