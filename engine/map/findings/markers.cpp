#include "engine/map/findings/markers.h"

#include "engine/base/core/limits.h"
#include "engine/base/core/text.h"
#include "engine/map/findings/summary.h"
#include "engine/map/interpret/names.h"

namespace driftmap {
namespace {

struct RankSums {
    std::vector<double> byGroup;
    double ties = 0; ///< Σ t³ − t over the runs of t equal values
};

/// The zeros, which are not among `values`, are one run.
RankSums sumRanks(std::vector<std::pair<double, Index>>& values, std::span<const Summary> groups, const Summary& all) {
    std::ranges::sort(values, {}, &std::pair<double, Index>::first);
    const double zeros = all.count - all.nonzero;
    RankSums sums{std::vector<double>(groups.size()), zeros * zeros * zeros - zeros};
    double negatives = 0;
    for (std::size_t first = 0, last = 0; first < values.size(); first = last) {
        while (last < values.size() && values[last].first == values[first].first)
            ++last;
        const auto tied = double(last - first);
        const bool negative = values[first].first < 0;
        negatives += negative ? tied : 0;
        sums.ties += tied * tied * tied - tied;
        for (std::size_t at = first; at < last; ++at)
            sums.byGroup[values[at].second] += double(first) + (tied + 1) / 2 + (negative ? 0 : zeros);
    }
    for (std::size_t g = 0; g < groups.size(); ++g)
        sums.byGroup[g] += (groups[g].count - groups[g].nonzero) * (negatives + (zeros + 1) / 2);
    return sums;
}

double log2FoldChange(const Summary& inside, const Summary& outside, const ExpressionScale& scale) {
    constexpr double least = 1e-9; // scanpy's
    if (scale.kind == ExpressionScale::Logarithmic)
        return std::log2((std::expm1(inside.mean() * scale.lnBase) + least) /
                         (std::expm1(outside.mean() * scale.lnBase) + least));
    if (scale.kind == ExpressionScale::PlainLog2)
        return inside.mean() - outside.mean();
    return scale.kind == ExpressionScale::Linear ? std::log2(inside.ownMean() / outside.ownMean()) : NAN;
}

/// Sets the marker at `slot` of each group.
void testVariable(MarkerTable& table, Index variable, std::size_t slot, std::span<const Observation> observed) {
    Summary all{.count = double(table.groups.of.size()), .origin = Summary::originFor(observed)};
    std::vector<Summary> groups;
    for (const std::size_t count : table.groups.counts)
        groups.push_back({.count = double(count), .origin = all.origin});
    std::vector<std::pair<double, Index>> values;
    values.reserve(observed.size());
    for (const Observation& seen : observed) {
        all.add(seen);
        groups[table.groups.of[seen.point]].add(seen);
        if (!std::isnan(seen.compared))
            values.emplace_back(seen.compared, table.groups.of[seen.point]);
    }
    const RankSums ranks = sumRanks(values, groups, all);
    const bool hasSigns = !values.empty() && values.front().first < 0;
    const ExpressionScale scale = (*table.variables)[variable].kind == Variable::Gene
                                      ? table.variables->geneScale()
                                      : ExpressionScale{ExpressionScale::Linear};

    for (std::size_t g = 0; g < groups.size(); ++g) {
        if (table.byGroup[g].empty())
            continue;
        const Summary& inside = groups[g];
        const Summary outside = all.without(inside);
        const double pairs = inside.count * outside.count;
        const double wins = ranks.byGroup[g] - inside.count * (inside.count + 1) / 2; // Mann and Whitney's U
        const double variance = pairs / 12 * (all.count + 1 - ranks.ties / (all.count * (all.count - 1)));
        table.byGroup[g][slot] = {
            .variable = variable,
            .effect = float(cohensD(inside, outside)),
            .auc = float(pairs > 0 ? wins / pairs : 0.5),
            .log2FoldChange = hasSigns ? NAN : float(log2FoldChange(inside, outside, scale)),
            .shareIn = float(inside.nonzero / inside.count),
            .shareOut = float(outside.nonzero / outside.count),
            .meanIn = float(inside.mean()),
            .pAdjusted = variance > 1e-9 * pairs ? std::erfc(std::abs(wins - pairs / 2) / std::sqrt(2 * variance)) : 1};
    }
}

void adjustAndRank(std::vector<Marker>& markers, bool hasPValues) {
    std::ranges::sort(markers, {}, &Marker::pAdjusted);
    double least = 1;
    for (std::size_t rank = markers.size(); rank > 0; --rank)
        markers[rank - 1].pAdjusted = least =
            std::min(least, markers[rank - 1].pAdjusted * double(markers.size()) / double(rank));
    for (Marker& marker : markers)
        marker.pAdjusted = hasPValues ? marker.pAdjusted : NAN;
    std::ranges::sort(markers, {},
                      [](const Marker& marker) { return std::tuple(-marker.auc, -marker.effect, marker.variable); });
}

} // namespace

std::vector<Index> MarkerTable::topVariables(std::span<const Index> ofGroups, std::size_t each) const {
    std::vector<Index> top;
    for (const Index group : ofGroups) {
        const std::vector<Marker>& markers = byGroup[group];
        const std::size_t wanted = top.size() + each;
        for (auto marker = markers.begin(); marker != markers.end() && marker->auc > 0.5F && top.size() < wanted;
             ++marker)
            if (std::ranges::count(top, marker->variable) == 0)
                top.push_back(marker->variable);
    }
    return top;
}

bool areFoundGroups(const ValueKey& key) {
    return key.kind != ValueKey::Column || isClusteringName(key.column);
}

MarkerTable findMarkers(std::shared_ptr<const Variables> variables, Classes groups, const ValueKey& from,
                        const Progress& progress) {
    MarkerTable table{std::move(variables), std::move(groups)};
    const Variables& all = *table.variables;
    std::vector<Index> tested = allIndices(all.size());
    const bool hasGenes = all.size() > 0 && all[0].kind == Variable::Gene;
    std::erase_if(tested, [&](Index j) { return all[j].key == from || (hasGenes && all[j].kind != Variable::Gene); });
    if (tested.empty())
        throw InputError("The data has no other column, gene or word that could mark the groups.");
    requireMemory(double(tested.size()) * double(table.groups.names.size()) * sizeof(Marker),
                  "A table of markers for " + counted(table.groups.names.size(), "group"));
    for (std::size_t g = 0; g < table.groups.names.size(); ++g)
        table.byGroup.emplace_back(table.groups.names[g].empty() || table.groups.counts[g] == 0 ? 0 : tested.size());

    const auto test = [&](std::size_t begin, std::size_t end) {
        std::vector<Observation> observed;
        for (std::size_t slot = begin; slot < end; ++slot) {
            all.observe(tested[slot], observed);
            testVariable(table, tested[slot], slot, observed);
        }
    };
    parallelFor(tested.size(), 16, test, progress.stage("Finding markers"));
    parallelFor(
        table.byGroup.size(), 1,
        [&](std::size_t g, std::size_t) { adjustAndRank(table.byGroup[g], !areFoundGroups(from)); }, progress.quiet());
    return table;
}

} // namespace driftmap
