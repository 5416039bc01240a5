#include "engine/neighbors/cells.h"

#include "engine/core/parallel.h"

namespace driftmap {

Cells::Cells(const Matrix& rows, std::span<const Index> points, std::size_t count, std::uint64_t seed,
             const Progress& progress)
    : rows_(rows), members_(count), cellOf_(rows.rows()) {
    constexpr std::size_t samplesPerCell = 40;
    constexpr int rounds = 5;
    std::vector<Index> sample = Random(seed).permutation(points.size());
    sample.resize(std::min(points.size(), count * samplesPerCell));
    for (Index& i : sample)
        i = points[i];

    Matrix centers = rows.selectRows(std::span(sample).first(count));
    for (int round = 0; round < rounds; ++round) {
        centers_ = Panels(centers);
        assign(sample, progress.part(0.5 * round / rounds, 0.5 * (round + 1) / rounds));
        for (std::size_t cell = 0; cell < count; ++cell) {
            if (members_[cell].empty())
                continue;
            std::fill_n(centers.row(cell), rows.columns(), 0.0F);
            const float share = 1 / float(members_[cell].size());
            for (const Index i : members_[cell])
                for (std::size_t j = 0; j < rows.columns(); ++j)
                    centers(cell, j) += share * rows(i, j);
        }
    }
    centers_ = Panels(centers);
    assign(points, progress.part(0.5, 1));
}

void Cells::assign(std::span<const Index> points, const Progress& progress) {
    const auto assignBlock = [&](std::size_t begin, std::size_t end) {
        const Matrix gaps = gapsToCenters(points.subspan(begin, end - begin));
        for (std::size_t q = 0; q < gaps.rows(); ++q)
            cellOf_[points[begin + q]] = Index(std::min_element(gaps.row(q), gaps.row(q) + size()) - gaps.row(q));
    };
    parallelFor(points.size(), 64, assignBlock, progress);
    for (std::vector<Index>& members : members_)
        members.clear();
    for (const Index i : points)
        members_[cellOf_[i]].push_back(i);
}

Matrix Cells::gapsToCenters(std::span<const Index> queries) const {
    Matrix gaps(queries.size(), centers_.padded());
    sumAgainstPanels(RowSum::SquaredDifference, rows_.selectRows(queries).row(0), queries.size(), centers_, gaps.row(0));
    return gaps;
}

} // namespace driftmap
