#include "engine/neighbors/cell_search.h"

#include "engine/core/parallel.h"
#include "engine/core/statistics.h"
#include "engine/neighbors/few_queries.h"
#include "engine/neighbors/inverted_index.h"
#include "engine/prepare/pca.h"

namespace driftmap {

namespace {

struct SearchEffort {
    std::size_t probes = 0;     // cells that each row visits
    std::size_t candidates = 0; // kept from a scan in the components and then measured in full; 0 to scan in full
    bool bounded = false;       // the components only rule rows out, and every other row is measured
};

bool isReducible(const Space& space) {
    return space.isReduced() && space.rowSum() == RowSum::SquaredDifference;
}

/// A distance in the components is never above the true one. Whether that rules out enough rows to be worth it.
bool boundsAreTight(const Space& space, std::span<const Index> points, std::size_t k, const Progress& progress) {
    const std::size_t affordable = points.size() / 16;
    if (!isReducible(space) || affordable <= k)
        return false;
    std::vector<Index> queries;
    for (const std::size_t place : spreadRows(points.size(), 32))
        queries.push_back(points[place]);
    const FewNeighbors found = scanForFew(space, queries, points, k, affordable, false, progress);
    std::size_t tight = 0;
    for (std::size_t q = 1; q <= queries.size(); ++q)
        tight += found.reduced.distances[q * affordable - 1] > found.exact.distances[q * k - 1] ? 1 : 0;
    return 2 * tight > queries.size();
}

/// The least effort with which a sample of rows finds about 97% of its true neighbors.
SearchEffort calibrate(const Space& space, const InvertedIndex& cells, std::span<const Index> points, std::size_t k,
                       std::uint64_t seed, const Progress& progress) {
    std::vector<Index> queries = Random(seed, 1).sample(points.size(), 256);
    for (Index& query : queries)
        query = points[query];
    const std::size_t mostCandidates = isReducible(space) ? std::min(points.size() - 1, 8 * k + 128) : 0;
    const FewNeighbors truth = scanForFew(space, queries, points, k, mostCandidates, true, progress);
    const Matrix distances = cells.distancesToCenters(queries, allIndices(cells.size()));

    std::vector<SearchEffort> needs; // of each true neighbor
    for (std::size_t q = 0; q < queries.size(); ++q) {
        for (const Index neighbor : truth.exact.of(q)) {
            const auto isNearer = [own = distances(q, cells.cellOf(neighbor))](float distance) {
                return distance <= own;
            };
            const std::span<const Index> ranked = truth.reduced.of(q);
            needs.push_back({std::size_t(std::count_if(distances.row(q), distances.row(q) + cells.size(), isNearer)),
                             std::size_t(std::ranges::find(ranked, neighbor) - ranked.begin()) + 1});
        }
    }
    const auto enough = [&](std::size_t SearchEffort::*effort, double share) {
        std::vector<std::size_t> values(needs.size());
        std::ranges::transform(needs, values.begin(), effort);
        return quantile(values, share);
    };
    const std::size_t candidates = std::max(k, enough(&SearchEffort::candidates, 0.985));

    if (candidates <= mostCandidates)
        return {enough(&SearchEffort::probes, 0.982), candidates};
    return {enough(&SearchEffort::probes, 0.98), 0};
}

/// A cell's rows, ready for products. They are taken from a point in their midst, since |a|² + |b|² − 2ab loses its
/// digits far from the origin.
struct PackedCell {
    std::vector<float> origin;
    Panels panels;
    std::vector<float> bias; // what a product lacks to be a ranking distance, for each member
};

class Scanner {
public:
    Scanner(const Space& space, const InvertedIndex& cells, SearchEffort effort, std::size_t k,
            const Progress& progress)
        : space_(space), cells_(cells), effort_(effort), k_(k),
          scanned_(effort.candidates > 0 || effort.bounded ? space.components() : space.rows()),
          byProducts_(space.rowSum() == RowSum::SquaredDifference), packed_(cells.size()), progress_(progress) {
        parallelFor(
            cells.size(), 1, [&](std::size_t cell, std::size_t) { pack(cell); }, progress);
    }

    /// Finds the neighbors of some rows of one cell.
    void answer(std::span<const Index> queries, NeighborLists& lists) const {
        std::vector<NearestCandidates> found;
        for (const Index query : queries)
            found.emplace_back(query, effort_.candidates > 0 ? effort_.candidates : k_);
        for (const auto& [cell, visitors] : planVisits(queries)) {
            progress_.check();
            scan(cell, queries, visitors, found);
        }
        std::vector<Index> candidates;
        std::vector<float> distances;
        for (std::size_t q = 0; q < queries.size(); ++q) {
            if (effort_.candidates == 0) {
                lists.set(queries[q], found[q]);
                continue;
            }
            found[q].trim();
            candidates.resize(found[q].size());
            distances.resize(candidates.size());
            for (std::size_t rank = 0; rank < candidates.size(); ++rank)
                candidates[rank] = found[q].index(rank);
            squaredDistancesTo(space_.rows().row(queries[q]), space_.rows(), candidates, distances.data());
            NearestCandidates measured(queries[q], k_);
            for (std::size_t rank = 0; rank < candidates.size(); ++rank)
                measured.offer(distances[rank], candidates[rank]);
            lists.set(queries[q], measured);
        }
    }

private:
    using Visit = std::pair<std::size_t, std::vector<Index>>; // a cell, and which of the queries look into it

    /// Products are shrunk by more than their rounding error, so that they never rule out a true neighbor.
    static constexpr float shrink = 1 - 2e-5F;

    void pack(std::size_t cell) {
        const std::span<const Index> members = cells_.members(cell);
        PackedCell& packed = packed_[cell];
        packed.origin = medianRow(scanned_, members.first(std::min<std::size_t>(members.size(), 5)));
        Matrix rows = scanned_.selectRows(members);
        for (std::size_t i = 0; i < rows.rows(); ++i)
            packed.bias.push_back(recenter(packed, rows.row(i), rows.row(i)) +
                                  (effort_.candidates > 0 ? space_.residual(members[i]) : 0));
        packed.panels = Panels(rows);
    }

    /// Moves a row to a cell's origin, and returns its share of a ranking distance.
    float recenter(const PackedCell& cell, const float* row, float* out) const {
        subtractRows(row, cell.origin.data(), scanned_.columns(), out);
        return byProducts_ ? shrink * sumRows(RowSum::Product, out, out, scanned_.columns()) : 0;
    }

    /// Nearest cells first, since the sooner the limits tighten, the fewer candidates pass them.
    std::vector<Visit> planVisits(std::span<const Index> queries) const {
        // Enough cells to hold k rows even if each has only one.
        const std::vector<Index> around =
            cells_.around(cells_.cellOf(queries[0]), std::max({std::size_t{320}, 10 * effort_.probes, 4 * k_}));
        const Matrix distances = cells_.distancesToCenters(queries, around);
        std::vector<Visit> visits(cells_.size());
        std::vector<double> remoteness(cells_.size());
        for (Index q = 0; q < queries.size(); ++q) {
            // Beyond the plan if its cells are too small to hold enough neighbors.
            for (std::size_t probes = effort_.probes;; probes = std::min(around.size(), 2 * probes)) {
                NearestCandidates nearest(queries[q], probes);
                for (std::size_t place = 0; place < around.size(); ++place)
                    nearest.offer(distances(q, place), around[place]);
                nearest.trim();
                std::size_t rows = 0;
                for (std::size_t rank = 0; rank < nearest.size(); ++rank)
                    rows += cells_.members(nearest.index(rank)).size();
                if (rows <= k_ && probes < around.size())
                    continue;
                for (std::size_t rank = 0; rank < nearest.size(); ++rank) {
                    const Index cell = nearest.index(rank);
                    visits[cell].first = cell;
                    visits[cell].second.push_back(q);
                    remoteness[cell] += nearest.rankingDistance(rank);
                }
                break;
            }
        }
        std::erase_if(visits, [](const Visit& visit) { return visit.second.empty(); });
        std::ranges::sort(visits, {}, [&](const Visit& visit) {
            return std::tuple(-std::ssize(visit.second), remoteness[visit.first], visit.first);
        });
        return visits;
    }

    void scan(std::size_t cell, std::span<const Index> queries, std::span<const Index> visitors,
              std::vector<NearestCandidates>& found) const {
        constexpr std::size_t block = 24;
        const PackedCell& packed = packed_[cell];
        const std::span<const Index> members = cells_.members(cell);
        thread_local std::vector<float> rows;
        thread_local std::vector<float> sums;
        thread_local std::vector<Index> hits;
        rows.resize(block * scanned_.columns());
        sums.resize(std::max(sums.size(), block * packed.panels.padded()));
        hits.resize(std::max(hits.size(), members.size()));
        for (std::size_t first = 0; first < visitors.size(); first += block) {
            const std::size_t count = std::min(block, visitors.size() - first);
            std::array<float, block> own{};
            for (std::size_t r = 0; r < count; ++r)
                own[r] = recenter(packed, scanned_.row(queries[visitors[first + r]]), &rows[r * scanned_.columns()]);
            sumAgainstPanels(byProducts_ ? RowSum::Product : space_.rowSum(), rows.data(), count, packed.panels,
                             sums.data());
            for (std::size_t r = 0; r < count; ++r) {
                const Index query = queries[visitors[first + r]];
                NearestCandidates& list = found[visitors[first + r]];
                const std::span values(sums.data() + r * packed.panels.padded(), members.size());
                const std::size_t passed = findAtMost(values, packed.bias.data(), byProducts_ ? -2 : 1,
                                                      list.limit() / shrink - own[r], hits.data());
                for (const Index j : std::span(hits).first(passed)) {
                    const float estimate = values[j] + own[r];
                    if (members[j] != query && estimate * shrink <= list.limit())
                        list.offer(effort_.candidates > 0 ? estimate : space_.rankingDistance(query, members[j]),
                                   members[j]);
                }
            }
        }
    }

    const Space& space_;
    const InvertedIndex& cells_;
    SearchEffort effort_;
    std::size_t k_;
    const Matrix& scanned_;
    bool byProducts_;
    std::vector<PackedCell> packed_;
    Progress progress_;
};

} // namespace

NeighborLists searchCells(const Space& space, std::span<const Index> points, std::size_t k, bool exact,
                          std::uint64_t seed, NeighborIndex& index, const Progress& progress) {
    const auto cellSize = static_cast<std::size_t>(exact ? 256 : std::clamp(std::sqrt(points.size()), 16.0, 320.0));
    // The leading components alone cut the rows nearly as well.
    Matrix leading(space.isReduced() ? space.rows().rows() : 0, 32);
    for (std::size_t i = 0; i < leading.rows(); ++i)
        std::copy_n(space.components().row(i), leading.columns(), leading.row(i));
    const InvertedIndex cells(space.isReduced() ? leading : space.rows(), points, divideUp(points.size(), cellSize),
                              seed, progress.part(0, 0.1));
    const SearchEffort effort =
        exact ? SearchEffort{cells.size(), 0, boundsAreTight(space, points, k, progress.part(0.1, 0.18))}
              : calibrate(space, cells, points, k, seed, progress.part(0.1, 0.18));
    const Scanner scanner(space, cells, effort, k, progress.part(0.18, 0.2));

    constexpr std::size_t largestBatch = 384;
    std::vector<std::span<const Index>> batches;
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        const std::span<const Index> members = cells.members(cell);
        for (std::size_t first = 0; first < members.size(); first += largestBatch)
            batches.push_back(members.subspan(first, std::min(largestBatch, members.size() - first)));
    }
    NeighborLists lists(space.rows().rows(), k);
    const auto answer = [&](std::size_t batch, std::size_t) { scanner.answer(batches[batch], lists); };
    parallelFor(batches.size(), 1, answer, progress.part(0.2, 1));

    index = {cells.centers().selectRows(allIndices(cells.size())), {}, effort.probes};
    for (std::size_t cell = 0; cell < cells.size(); ++cell)
        index.members.emplace_back(cells.members(cell).begin(), cells.members(cell).end());
    return lists;
}

} // namespace driftmap
