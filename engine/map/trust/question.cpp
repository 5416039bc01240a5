#include "engine/map/trust/question.h"

#include "engine/base/core/text.h"
#include "engine/embedding/plan/tuning.h"
#include "engine/map/trust/map_errors.h"

#include <fmt/format.h>

namespace driftmap {
namespace {

/// Each cluster is divided into three parts, so that a long or bent choice is tested where it meets the other side.
enum Division : std::uint8_t { ChosenSide, OtherSide, NeitherSide, Divisions };

Division divisionOf(Index part) {
    return Division(part % Divisions);
}

/// The pairs of a chosen part and one of the other side that are large enough to test: those with most links, or else
/// the one with the nearest means.
std::vector<Parts::Contact> borders(const Parts& parts, const SeparationTest& test) {
    const auto isOn = [&](Index part, Division side) {
        return divisionOf(part) == side && parts.size(part) >= tuning::smallestBridge;
    };
    std::vector<Parts::Contact> found;
    for (Parts::Contact contact : parts.contacts()) {
        if (divisionOf(contact.first) != ChosenSide)
            std::swap(contact.first, contact.second);
        if (isOn(contact.first, ChosenSide) && isOn(contact.second, OtherSide))
            found.push_back(contact);
    }
    std::ranges::stable_sort(found, std::greater(), &Parts::Contact::links);
    found.resize(std::min<std::size_t>(found.size(), 8));
    if (!found.empty())
        return found;
    float least = INFINITY;
    for (Index part = 0; part < parts.count(); ++part) {
        for (Index other = 0; isOn(part, ChosenSide) && other < parts.count(); ++other) {
            if (isOn(other, OtherSide) && test.squaredDistance(part, other) < least) {
                least = test.squaredDistance(part, other);
                found = {{part, other, 0}};
            }
        }
    }
    return found;
}

} // namespace

Reply askAbout(const Stages& stages, const Grouping& grouping, const Layout& layout, const std::vector<bool>& chosen,
               const std::vector<bool>& others, std::uint64_t seed, const Progress& progress) {
    const std::shared_ptr<const Graph> links = linksOf(stages, progress);
    std::vector<Index> partOf(chosen.size());
    std::array<std::map<Index, std::size_t>, Divisions> groupSizes;
    for (std::size_t i = 0; i < partOf.size(); ++i) {
        const Division side = chosen[i] ? ChosenSide : others.empty() || others[i] ? OtherSide : NeitherSide;
        partOf[i] = grouping.leiden->of[i] * Divisions + side;
        ++groupSizes[side][grouping.groupOf[i]];
    }
    const Parts parts(std::move(partOf), *links, seed);
    Reply reply;
    for (const auto& [first, second, count] : parts.contacts())
        reply.links += divisionOf(first) + divisionOf(second) == ChosenSide + OtherSide ? count : 0;
    if (groupSizes[ChosenSide].empty() || groupSizes[OtherSide].empty())
        return reply;
    const auto isShared = [&](const auto& group) {
        return group.first != Grouping::none && std::min(group.second, groupSizes[OtherSide][group.first]) >=
                                                    (hasDensity(stages) ? tuning::smallestBridge : 1);
    };
    const bool inOneGroup = std::ranges::any_of(groupSizes[ChosenSide], isShared);
    if (!hasDensity(stages)) {
        reply.verdict = reply.links > 0 ? Reply::Linked : inOneGroup ? Reply::Indirect : Reply::Separate;
        return reply;
    }

    const SeparationTest test(stages, parts, progress);
    for (const auto& [first, second, count] : borders(parts, test)) {
        progress.check();
        const Separation separation = test.between(first, second);
        if (!inOneGroup || !separation.joins(parts.touch(first, second))) {
            if (!reply.evidence) {
                reply.verdict = inOneGroup ? Reply::Indirect : Reply::Separate;
                reply.evidence = separation;
            }
            continue;
        }
        std::vector<std::array<Index, 2>> across;
        for (const Index i : parts.members.targetsOf(first))
            for (const Index j : links->targetsOf(i))
                if (parts.of[j] == second)
                    across.push_back({i, j});
        const bool apartInMap = across.empty() || MapGaps(layout, progress).separate(across);
        // Where the map agrees that there is no gap, it takes more to raise a doubt.
        constexpr double strongHint = 2.5;
        const bool doubtful = separation.hasHintOfDip() && (apartInMap || separation.valley.evidence > strongHint);
        reply.verdict = doubtful ? Reply::Unclear : apartInMap ? Reply::Torn : Reply::Continuous;
        reply.evidence = separation;
        if (reply.verdict != Reply::Unclear)
            break;
    }
    return reply;
}

std::string Reply::headline() const {
    constexpr std::array headlines{"Separate in the data", "Part of a continuum",       "A continuum that the map tore",
                                   "Perhaps separate",     "Joined through other rows", "Linked in the data",
                                   "Too few rows to tell"};
    return headlines[verdict];
}

std::string Reply::grounds() const {
    if (verdict == TooFew)
        return fmt::format("Each side needs at least {} of one cluster.", counted(tuning::smallestBridge, "row"));
    const std::string crossing =
        links == 0 ? "No neighbors lie on both sides."
                   : counted(links, "pair") + " of neighbors " + (links == 1 ? "lies" : "lie") + " across.";
    if (!evidence)
        return crossing + " Without features there is no density to test.";
    const Valley& valley = evidence->valley;
    if (verdict == Unclear)
        return fmt::format("The density falls to {:.0f}%, but among so few rows that may be chance. ",
                           100 * valley.share) +
               crossing;
    if (verdict == Continuous || verdict == Torn)
        return (evidence->step >= tuning::bridgingStep ? "They are about one category or count apart. "
                                                       : "Where they meet, the density has no sure dip. ") +
               crossing;
    return (evidence->hasDip()
                ? fmt::format("Where they are closest, the density falls to {:.0f}%. ", 100 * valley.share)
                : "They hardly touch. ") +
           crossing + (verdict == Indirect ? " But both belong to one group." : "");
}

} // namespace driftmap
