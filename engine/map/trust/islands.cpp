#include "engine/map/trust/islands.h"

#include "engine/base/kernels/dense.h"
#include "engine/embedding/neighbors/lists.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

constexpr std::size_t mostGroupsExamined = 40;
constexpr std::size_t neighborsCompared = 10;

/// Some members of a group, each measured against a pool of rows that has the group in its true proportion.
class IslandTest {
public:
    IslandTest(const PreparedData& data, std::span<const Index> groupOf, Index group, std::span<const Index> members)
        : data_(data), rows_(data.matrix()), groupOf_(groupOf), group_(group) {
        constexpr std::size_t mostQueries = 24;
        constexpr std::size_t largestPool = 20'000;
        for (const std::size_t at : spreadRows(members.size(), mostQueries))
            queries_.push_back(members[at]);
        pool_ = Random(0).sample(rows_.rows(), largestPool);
        if (pool_.size() * members.size() < 2 * neighborsCompared * rows_.rows()) // too few of them would be in it
            pool_ = allIndices(rows_.rows());
        std::ranges::sort(pool_);
    }

    /// The column that parts the members most from their nearest outsiders, if without it many of their neighbors are
    /// such.
    const ColumnBlock* decisiveColumn() const {
        std::vector<double> shares(data_.blocks.size());
        for (const Index i : queries_) {
            std::vector<float> squares = squaresFrom(i);
            for (std::size_t p = 0; p < pool_.size(); ++p)
                squares[p] = groupOf_[pool_[p]] == group_ ? INFINITY : squares[p];
            const auto nearest = std::ranges::min_element(squares);
            for (std::size_t b = 0; b < shares.size() && *nearest > 0; ++b)
                shares[b] += squareIn(data_.blocks[b], i, pool_[std::size_t(nearest - squares.begin())]) / *nearest;
        }
        const ColumnBlock& block = data_.blocks[std::size_t(std::ranges::max_element(shares) - shares.begin())];
        const double without = shareOfOutsiders(&block);
        return without >= 0.3 && without > 3 * shareOfOutsiders(nullptr) ? &block : nullptr;
    }

private:
    std::vector<float> squaresFrom(Index i) const {
        std::vector<float> squares(pool_.size());
        sumAgainstRows(RowSum::SquaredDifference, rows_.row(i), rows_, pool_, squares.data());
        return squares;
    }

    float squareIn(const ColumnBlock& block, Index i, Index j) const {
        float sum = 0;
        for (std::size_t c = block.first; c < block.first + block.width; ++c)
            sum += (rows_(i, c) - rows_(j, c)) * (rows_(i, c) - rows_(j, c));
        return sum;
    }

    /// Among the members' nearest. A group too small to fill those is asked only about as many as it could fill.
    double shareOfOutsiders(const ColumnBlock* leftOut) const {
        const std::size_t k = std::min(neighborsCompared, queries_.size() - 1);
        double outsiders = 0;
        for (const Index i : queries_) {
            const std::vector<float> squares = squaresFrom(i);
            NearestCandidates nearest(i, k);
            for (std::size_t p = 0; p < pool_.size(); ++p)
                if (pool_[p] != i)
                    nearest.offer(std::max(0.0F, squares[p] - (leftOut ? squareIn(*leftOut, i, pool_[p]) : 0)),
                                  pool_[p]);
            NeighborLists list(1, k);
            list.set(0, nearest);
            outsiders += double(std::ranges::count_if(list.of(0), [&](Index j) { return groupOf_[j] != group_; }));
        }
        return outsiders / double(k * queries_.size());
    }

    const PreparedData& data_;
    const Matrix& rows_;
    std::span<const Index> groupOf_;
    Index group_;
    std::vector<Index> queries_;
    std::vector<Index> pool_;
};

std::string valueAmong(const PreparedData& data, const ColumnBlock& block, std::span<const Index> members) {
    const Table& table = *data.source.table;
    std::map<std::string, std::size_t> counts;
    std::vector<double> numbers;
    const std::vector<std::size_t> sampled = spreadRows(members.size(), 2000);
    for (const std::size_t at : sampled) {
        const Index row = data.source.rows[members[at]];
        const std::optional<Index> feature = block.feature;
        ++counts[feature ? table.valueText(row, *feature) : table.columns[block.column].cells[row]];
        if (feature && std::isfinite(table.value(row, *feature)))
            numbers.push_back(table.value(row, *feature));
    }
    const auto& [commonest, count] =
        *std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
    if (10 * count >= 9 * sampled.size() || numbers.empty())
        return (commonest.empty() ? "missing" : briefName(commonest)) +
               (10 * count >= 9 * sampled.size() ? "" : " and others");
    const auto [least, most] = std::ranges::minmax(numbers);
    const int decimals = std::clamp(2 - int(std::log10(most - least + 1e-9)), 0, 9);
    return fmt::format("{:.{}f} to {:.{}f}", least, decimals, most, decimals);
}

} // namespace

bool mayHaveIslands(const PreparedData& data) {
    return data.blocks.size() >= 4 && data.blocks.size() <= 300 && !data.oneUnit && !data.measuredRows &&
           !data.source.table->columns.empty() && !data.preparation.find<Project>();
}

std::vector<Island> findIslands(const PreparedData& data, std::span<const Index> groupOf, const Progress& progress) {
    if (!mayHaveIslands(data))
        return {};
    std::vector<std::vector<Index>> members(mostGroupsExamined);
    for (Index i = 0; i < groupOf.size(); ++i)
        if (groupOf[i] < members.size())
            members[groupOf[i]].push_back(i);
    std::vector<Island> islands(members.size());
    const auto examine = [&](std::size_t group, std::size_t) {
        if (members[1].empty() || members[group].size() < 5)
            return;
        if (const ColumnBlock* block = IslandTest(data, groupOf, Index(group), members[group]).decisiveColumn())
            islands[group] = {members[group].size(), data.columnName(block->column),
                              valueAmong(data, *block, members[group])};
    };
    parallelFor(members.size(), 1, examine, progress);
    std::erase_if(islands, [](const Island& island) { return island.size == 0; });
    return islands;
}

std::optional<Caution> cautionAbout(std::span<const Island> islands) {
    std::map<std::string, std::size_t> rows;
    for (const Island& island : islands)
        rows[island.column] += island.size;
    if (rows.empty())
        return std::nullopt;
    const std::string column =
        std::ranges::max_element(rows, {}, [](const auto& entry) { return entry.second; })->first;
    std::vector<std::string> values;
    for (const Island& island : islands)
        if (island.column == column && std::ranges::count(values, island.value) == 0)
            values.push_back(island.value);
    const auto count = std::size_t(std::ranges::count(islands, column, &Island::column));
    return Caution{fmt::format("{} on {} alone ({})",
                               count == 1 ? "a group of " + counted(rows[column], "row") + " rests"
                                          : grouped(count) + " groups rest",
                               briefName(column), listed(values, 3)),
                   {column}};
}

} // namespace driftmap
