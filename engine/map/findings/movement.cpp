#include "engine/map/findings/movement.h"

#include "engine/base/core/text.h"

#include <fmt/format.h>
#include <map>

namespace driftmap {

namespace {

/// Links between two sets of points, before and after.
using Contacts = std::map<std::pair<Index, Index>, std::array<double, 2>>;

/// Fewer links come and go by chance.
constexpr double fewestTellingLinks = 10;

template <typename SetOf>
Contacts contactsBetween(const Graph& before, const Graph& after, std::span<const Index> points, const SetOf& setOf) {
    Contacts contacts;
    for (const std::size_t side : {0U, 1U})
        for (const Index i : points)
            for (const Index j : (side == 0 ? before : after).targetsOf(i))
                if (setOf(j) != noPoint)
                    ++contacts[{setOf(i), setOf(j)}][side];
    return contacts;
}

/// The parts that a group has fallen into, of those that have a fair share of it and were linked to the rest before.
std::size_t partsTornOff(const Classes& groups, std::span<const Index> members, const Graph& before, const Graph& after,
                         std::span<const Index> pieces) {
    constexpr double tornShare = 0.15;
    const Index group = groups.of[members[0]];
    const auto pieceOf = [&](Index j) { return groups.of[j] == group ? pieces[j] : noPoint; };
    const Contacts contacts = contactsBetween(before, after, members, pieceOf);
    std::map<Index, std::size_t> sizes;
    for (const Index i : members)
        ++sizes[pieces[i]];
    const std::vector<Index> roots =
        collectLists(sizes.rbegin()->first + 1, [&](const auto& add) {
            for (const auto& [pair, links] : contacts)
                if (links[1] > tornShare * links[0] &&
                    10 * links[1] > double(std::min(sizes[pair.first], sizes[pair.second])))
                    add(pair.first, pair.second, 1);
        }).roots();
    std::map<Index, std::array<double, 3>> parts; // links to the rest before and after, and rows
    for (const auto& [pair, links] : contacts)
        for (const std::size_t side : {0U, 1U})
            parts[roots[pair.first]][side] += roots[pair.first] != roots[pair.second] ? links[side] : 0;
    for (const auto& [piece, size] : sizes)
        parts[roots[piece]][2] += double(size);
    return std::size_t(std::ranges::count_if(parts, [&](const auto& part) {
        const auto [had, has, rows] = part.second;
        return rows >= std::max(5.0, 0.1 * double(members.size())) && had >= std::max(fewestTellingLinks, rows / 2) &&
               has <= tornShare * had;
    }));
}

} // namespace

std::vector<GroupFate> fatesOf(const Classes& groups, const Graph& before, const Graph& after,
                               std::span<const Index> pieces, std::span<const float> moved) {
    std::vector<std::vector<Index>> members(groups.names.size());
    for (Index i = 0; i < groups.of.size(); ++i)
        if (groups.of[i] != noPoint)
            members[groups.of[i]].push_back(i);
    std::vector<GroupFate> fates;
    for (Index group = 0; group < members.size(); ++group) {
        const std::vector<Index>& own = members[group];
        GroupFate& found = fates.emplace_back(GroupFate{groups.names[group], own.size(), 0, {}});
        for (double known = 0; const Index i : own)
            found.moved += std::isnan(moved[i]) ? 0 : (moved[i] - found.moved) / ++known;
        const Contacts contacts = contactsBetween(before, after, own, [&](Index j) { return groups.of[j]; });
        const auto within = contacts.contains({group, group}) ? contacts.at({group, group}) : std::array<double, 2>{};
        std::array<std::vector<std::string>, 2> mixed; // with those only before, and with those only after
        for (const auto& [pair, links] : contacts) {
            // 1 if the two are mixed at random, and 0 if they are apart.
            const auto others = double(members[pair.second].size());
            const auto mixing = [&, &across = links](std::size_t side) {
                return across[side] / std::max(1.0, across[side] + within[side]) * (double(own.size()) + others) /
                       others;
            };
            for (const std::size_t side : {0U, 1U})
                if (pair.second != group && links[side] >= fewestTellingLinks && mixing(side) > 0.4 &&
                    mixing(1 - side) < mixing(side) / 2.5)
                    mixed[side].push_back(briefName(groups.names[pair.second]));
        }
        std::vector<std::string> clauses;
        if (const std::size_t parts = own.empty() ? 0 : partsTornOff(groups, own, before, after, pieces); parts > 1)
            clauses.push_back(fmt::format("split in {}", parts));
        if (!mixed[0].empty())
            clauses.push_back("split from " + listed(mixed[0], 2));
        if (!mixed[1].empty())
            clauses.push_back("merged with " + listed(mixed[1], 2));
        found.fate = !clauses.empty()            ? listed(clauses)
                     : own.empty()               ? "gone"
                     : 2 * within[1] < within[0] ? "scattered"
                                                 : "held";
    }
    return fates;
}

std::vector<Index> largestMoves(const Layout& before, const Layout& now, std::span<const float> moved,
                                std::size_t most) {
    const auto shortest = float(0.15 * now.radius());
    std::vector<std::pair<float, Index>> moves;
    for (Index i = 0; i < moved.size(); ++i)
        if (const float length = std::sqrt(squaredDistance(before.at(i), now.at(i)));
            moved[i] > 0.5F && length > shortest)
            moves.emplace_back(-length * moved[i], i);
    most = std::min(most, moves.size());
    std::ranges::partial_sort(moves, moves.begin() + std::ptrdiff_t(most));
    std::vector<Index> points(most);
    std::ranges::transform(std::span(moves).first(most), points.begin(), &std::pair<float, Index>::second);
    return points;
}

} // namespace driftmap
