#include "engine/neighbors/inverted_index.h"

#include "engine/core/parallel.h"

namespace driftmap {

InvertedIndex::InvertedIndex(const Matrix& rows, std::span<const Index> points, std::size_t count, std::uint64_t seed,
                             const Progress& progress)
    : rows_(rows), members_(count), cellOf_(rows.rows()) {
    constexpr std::size_t samplesPerCell = 32;
    constexpr int rounds = 4;
    std::vector<Index> sample = Random(seed).permutation(points.size());
    sample.resize(std::min(points.size(), count * samplesPerCell));
    for (Index& i : sample)
        i = points[i];

    centers_ = rows.selectRows(std::span(sample).first(count));
    for (int round = 0; round < rounds; ++round) {
        assign(sample, progress.part(0.5 * round / rounds, 0.5 * (round + 1) / rounds));
        for (std::size_t cell = 0; cell < count; ++cell) {
            if (members_[cell].empty())
                continue;
            std::fill_n(centers_.row(cell), rows.columns(), 0.0F);
            const float share = 1 / float(members_[cell].size());
            for (const Index i : members_[cell])
                for (std::size_t j = 0; j < rows.columns(); ++j)
                    centers_(cell, j) += share * rows(i, j);
        }
    }
    assign(points, progress.part(0.5, 1));
    filled_ = true;
}

void InvertedIndex::assign(std::span<const Index> points, const Progress& progress) {
    // With many cells, a point first finds the nearest of a few, and then looks only around that one.
    constexpr std::size_t landmarks = 96;
    constexpr std::size_t nearby = 320;
    const bool many = size() > landmarks + nearby;
    assignAmong(points, allIndices(many ? landmarks : size()), progress);
    listMembers(points);
    if (!many)
        return;
    const auto refine = [&](std::size_t cell, std::size_t) {
        assignAmong(members_[cell], around(Index(cell), nearby), progress.quiet());
    };
    parallelFor(landmarks, 1, refine);
    listMembers(points);
}

void InvertedIndex::assignAmong(std::span<const Index> points, std::span<const Index> cells, const Progress& progress) {
    const Panels centers(centers_.selectRows(cells));
    const auto assignBlock = [&](std::size_t begin, std::size_t end) {
        const Matrix distances = distancesTo(points.subspan(begin, end - begin), centers);
        for (std::size_t q = 0; q < distances.rows(); ++q)
            cellOf_[points[begin + q]] = cells[std::size_t(
                std::min_element(distances.row(q), distances.row(q) + cells.size()) - distances.row(q))];
    };
    parallelFor(points.size(), 48, assignBlock, progress);
}

void InvertedIndex::listMembers(std::span<const Index> points) {
    for (std::vector<Index>& members : members_)
        members.clear();
    for (const Index i : points)
        members_[cellOf_[i]].push_back(i);
}

std::vector<Index> InvertedIndex::around(Index cell, std::size_t most) const {
    std::vector<Index> cells = allIndices(size());
    if (most >= size())
        return cells;
    std::vector<float> distances(size());
    squaredDistancesTo(centers_.row(cell), centers_, cells, distances.data());
    std::ranges::sort(cells, {}, [&](Index other) {
        return std::tuple(members_[other].empty() && filled_, distances[other], other);
    });
    cells.resize(most);
    return cells;
}

Matrix InvertedIndex::distancesToCenters(std::span<const Index> queries, std::span<const Index> cells) const {
    return distancesTo(queries, Panels(centers_.selectRows(cells)));
}

Matrix InvertedIndex::distancesTo(std::span<const Index> queries, const Panels& centers) const {
    Matrix distances(queries.size(), centers.padded());
    sumAgainstPanels(RowSum::SquaredDifference, rows_.selectRows(queries).row(0), queries.size(), centers,
                     distances.row(0));
    return distances;
}

} // namespace driftmap
