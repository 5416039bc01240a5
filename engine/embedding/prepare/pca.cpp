#include "engine/embedding/prepare/pca.h"

#include "engine/base/core/buffer.h"
#include "engine/base/core/parallel.h"
#include "engine/base/core/statistics.h"
#include "engine/base/kernels/dense.h"

#include <Eigen/Eigenvalues>
#include <Eigen/QR>

namespace driftmap {

namespace {

/// A matrix's rows as the columns of an Eigen matrix.
Eigen::Map<const Eigen::MatrixXf> asColumns(const Matrix& rows) {
    return {rows.row(0), Eigen::Index(rows.columns()), Eigen::Index(rows.rows())};
}

Matrix asRows(const Eigen::MatrixXf& columns) {
    Matrix rows(static_cast<std::size_t>(columns.cols()), static_cast<std::size_t>(columns.rows()));
    std::copy_n(columns.data(), columns.size(), rows.row(0));
    return rows;
}

/// Centers the sample and scales it to lengths near 1. Rows far outside the rest are pulled in, so that one outlier
/// cannot claim an axis. Returns the center.
std::vector<float> condition(Matrix& sample) {
    std::vector<float> center = medianRow(sample, allIndices(sample.rows()));
    std::vector<float> lengths(sample.rows());
    parallelFor(sample.rows(), 64, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            lengths[i] = std::sqrt(sumRows(RowSum::SquaredDifference, sample.row(i), center.data(), center.size()));
    });
    std::vector<float> positive = lengths;
    std::erase(positive, 0.0F);
    const float reach = positive.empty() ? 1 : 10 * quantile(positive, 0.75);

    Eigen::Map<Eigen::MatrixXf> rows(sample.row(0), Eigen::Index(sample.columns()), Eigen::Index(sample.rows()));
    Eigen::Map<Eigen::VectorXf> middle(center.data(), rows.rows());
    constexpr std::size_t grain = 64;
    Eigen::MatrixXf sums(rows.rows(), Eigen::Index(divideUp(sample.rows(), grain)));
    parallelFor(sample.rows(), grain, [&](std::size_t begin, std::size_t end) {
        auto sum = sums.col(Eigen::Index(begin / grain));
        sum.setZero();
        for (std::size_t i = begin; i < end; ++i)
            sum += rows.col(Eigen::Index(i)) = (rows.col(Eigen::Index(i)) - middle) / std::max(reach, lengths[i]);
    });
    const Eigen::VectorXf mean = sums.rowwise().sum() / float(rows.cols());
    parallelFor(sample.rows(), grain, [&](std::size_t begin, std::size_t end) {
        rows.middleCols(Eigen::Index(begin), Eigen::Index(end - begin)).colwise() -= mean;
    });
    middle += reach * mean;
    return center;
}

} // namespace

std::vector<float> medianRow(const Matrix& rows, std::span<const Index> chosen) {
    const std::size_t stride = divideUp(chosen.size(), 255);
    std::vector<float> median(rows.columns());
    parallelFor(rows.columns(), grainFor(rows.columns(), 64), [&](std::size_t begin, std::size_t end) {
        std::vector<float> values;
        for (std::size_t j = begin; j < end; ++j) {
            values.clear();
            for (std::size_t i = 0; i < chosen.size(); i += stride)
                values.push_back(rows(chosen[i], j));
            median[j] = quantile(values, 0.5);
        }
    });
    return median;
}

Matrix multiply(const Matrix& rows, const Matrix& columns, const float* center, const Progress& progress) {
    const Panels panels(columns);
    const std::size_t depth = rows.columns();
    Matrix result(rows.rows(), columns.rows());
    const auto multiplyRows = [&](std::size_t begin, std::size_t end) {
        Buffer<float> centered(center ? (end - begin) * depth : 0);
        for (std::size_t i = begin; center && i < end; ++i)
            subtractRows(rows.row(i), center, depth, &centered[(i - begin) * depth]);
        Buffer<float> sums((end - begin) * panels.padded());
        sumAgainstPanels(RowSum::Product, center ? centered.data() : rows.row(begin), end - begin, panels, sums.data());
        for (std::size_t i = begin; i < end; ++i)
            std::copy_n(&sums[(i - begin) * panels.padded()], panels.count(), result.row(i));
    };
    parallelFor(rows.rows(), depth < 2000 || (depth < 20'000 && rows.rows() > 3000) ? 48 : 12, multiplyRows, progress);
    return result;
}

Matrix orthonormalRows(const Matrix& rows) {
    const Eigen::HouseholderQR<Eigen::MatrixXf> qr(asColumns(rows));
    return asRows(qr.householderQ() * Eigen::MatrixXf::Identity(qr.rows(), qr.cols()));
}

Matrix principalAxes(const Matrix& axes, const Matrix& scores, std::size_t width) {
    const Matrix byAxis = scores.transposed();
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXf> solver(asColumns(multiply(byAxis, byAxis)));
    Eigen::MatrixXf turned = asColumns(axes) * solver.eigenvectors().rowwise().reverse().leftCols(Eigen::Index(width));
    for (auto axis : turned.colwise()) // an axis's sign is arbitrary, so fix one
        if (axis.maxCoeff() < -axis.minCoeff())
            axis = -axis;
    return asRows(turned);
}

namespace {

/// Follows `tracked` axes through a sample of `mostRows`.
Pca fitOnSample(const Matrix& rows, std::size_t width, std::size_t tracked, std::size_t mostRows, int iterations,
                const Progress& progress) {
    width = std::min(width, rows.columns());
    tracked = std::min(tracked, rows.columns());
    Matrix sample = rows.selectRows(Random(0).sample(rows.rows(), mostRows));
    std::vector<float> center = condition(sample);
    const Matrix byColumn = sample.transposed();

    Matrix axes(tracked, rows.columns());
    std::ranges::generate(axes.values(), [random = Random(1)]() mutable { return float(random.uniform() - 0.5); });
    for (int iteration = 0; iteration < iterations; ++iteration) {
        progress.report(double(iteration) / iterations);
        const Matrix scores = multiply(sample, axes, nullptr, progress.quiet());
        axes = orthonormalRows(multiply(byColumn, scores.transposed(), nullptr, progress.quiet()).transposed());
    }
    return {std::move(center), principalAxes(axes, multiply(sample, axes), width)};
}

constexpr std::size_t usualSample = 4096;

} // namespace

Pca fitPca(const Matrix& rows, std::size_t width, int iterations, const Progress& progress) {
    return fitOnSample(rows, width, divideUp(width, Panels::width) * Panels::width, usualSample, iterations, progress);
}

Pca fitRoughPca(const Matrix& rows, const Progress& progress) {
    constexpr std::size_t veryWide = 10'000; // from where making the axes orthogonal takes most of the time
    return fitOnSample(rows, 3, rows.columns() < veryWide ? Panels::width : 8,
                       rowsToSample(usualSample, rows.columns()), 2, progress);
}

Matrix Pca::apply(const Matrix& rows, const Progress& progress) const {
    return multiply(rows, axes, center.data(), progress);
}

} // namespace driftmap
