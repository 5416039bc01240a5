#include "engine/embedding/prepare/spherical_k_means.h"

#include "engine/base/kernels/dense.h"
#include "engine/embedding/prepare/pca.h"

namespace driftmap {
namespace {

std::vector<Index> spreadSeeds(const Matrix& rows, std::size_t count) {
    Random random(0);
    std::vector<Index> seeds{random.below(rows.rows())};
    std::vector<double> squares(rows.rows(), INFINITY); // of the distance to the nearest seed
    std::vector<double> cumulated(rows.rows());
    while (seeds.size() < count) {
        for (std::size_t i = 0; i < rows.rows(); ++i)
            squares[i] = std::min<double>(
                squares[i], sumRows(RowSum::SquaredDifference, rows.row(i), rows.row(seeds.back()), rows.columns()));
        std::partial_sum(squares.begin(), squares.end(), cumulated.begin());
        seeds.push_back(
            Index(std::ranges::lower_bound(cumulated, random.uniform() * cumulated.back()) - cumulated.begin()));
    }
    return seeds;
}

} // namespace

Matrix atUnitLength(Matrix rows) {
    for (std::size_t i = 0; i < rows.rows(); ++i) {
        const std::span row(rows.row(i), rows.columns());
        const float length = std::sqrt(sumRows(RowSum::Product, row.data(), row.data(), row.size()));
        const float factor = length > 0 ? 1 / length : 0;
        for (float& value : row)
            value *= factor;
    }
    return rows;
}

Matrix sphericalKMeans(const Matrix& rows, std::size_t clusters, const Progress& progress) {
    constexpr std::size_t mostRows = 20'000;
    constexpr int iterations = 10;
    const Matrix sample = atUnitLength(rows.selectRows(Random(0).sample(rows.rows(), mostRows)));
    Matrix centers = sample.selectRows(spreadSeeds(sample, clusters));
    for (int iteration = 0; iteration < iterations; ++iteration) {
        const Matrix cosines = multiply(sample, centers, nullptr, progress.quiet());
        for (std::size_t i = 0; i < sample.rows();
             ++i) { // onto the old centers, so that an empty cluster keeps its own
            float* const nearest =
                centers.row(std::size_t(std::max_element(cosines.row(i), cosines.row(i + 1)) - cosines.row(i)));
            std::transform(sample.row(i), sample.row(i + 1), nearest, nearest, std::plus());
        }
        centers = atUnitLength(std::move(centers));
    }
    return centers;
}

} // namespace driftmap
