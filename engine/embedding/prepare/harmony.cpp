#include "engine/embedding/prepare/harmony.h"

#include "engine/base/core/limits.h"
#include "engine/base/core/parallel.h"
#include "engine/base/kernels/dense.h"
#include "engine/embedding/prepare/batch_regression.h"
#include "engine/embedding/prepare/pca.h"
#include "engine/embedding/prepare/soft_clusters.h"
#include "engine/embedding/prepare/spherical_k_means.h"

#include <optional>

namespace driftmap {
namespace {

// The authors' defaults.
constexpr std::size_t rowsPerHarmonyCluster = 30;
constexpr std::size_t mostHarmonyClusters = 100;
constexpr std::size_t mostHarmonyPasses = 10;
constexpr double leastHarmonyGain = 0.01;

std::vector<float> meanRow(const Matrix& rows) {
    std::vector<double> sums(rows.columns());
    for (std::size_t i = 0; i < rows.rows(); ++i)
        std::transform(sums.begin(), sums.end(), rows.row(i), sums.begin(), std::plus());
    std::vector<float> mean(sums.size());
    std::ranges::transform(sums, mean.begin(), [&](double sum) { return float(sum / double(rows.rows())); });
    return mean;
}

/// The rows on their way through the passes, in chunks of equal levels.
class Correction {
public:
    Correction(const Matrix& rows, std::span<const float> mean, const Batches& batches, const Progress& progress)
        : chunks(chunksOf(batches)), rows_(rows), mean_(mean), corrected_(rows.rows(), rows.columns()),
          progress_(progress) {
        for (std::size_t i = 0; i < rows.rows(); ++i)
            subtractRows(rows.row(i), mean.data(), mean.size(), corrected_.row(i));
    }

    Matrix& corrected() { return corrected_; }

    void measureKernels(const Matrix& centers) {
        forEachChunk([&](BatchChunk& chunk) {
            chunk.measureKernels(atUnitLength(corrected_.selectRows(chunk.points)), centers);
        });
    }

    void assign(const Matrix& penalties) {
        forEachChunk([&](BatchChunk& chunk) { chunk.assign(penalties); });
    }

    BatchRegression::Solution regress(const std::vector<double>& shares) const {
        constexpr std::size_t chunksAtOnce = 64;
        const std::size_t width = rows_.columns();
        BatchRegression regression(shares, chunks.front().weights.columns(), width);
        for (std::size_t first = 0; first < chunks.size(); first += chunksAtOnce) {
            std::vector<Matrix> sums(std::min(chunksAtOnce, chunks.size() - first));
            const auto sumChunk = [&](std::size_t c, std::size_t) {
                const BatchChunk& chunk = chunks[first + c];
                Matrix byComponent(width + 1, chunk.points.size());
                for (std::size_t p = 0; p < chunk.points.size(); ++p) {
                    for (std::size_t j = 0; j < width; ++j)
                        byComponent(j, p) = rows_(chunk.points[p], j) - mean_[j];
                    byComponent(width, p) = 1;
                }
                sums[c] = multiply(chunk.weights.transposed(), byComponent);
            };
            parallelFor(sums.size(), 1, sumChunk, progress_);
            for (std::size_t c = 0; c < sums.size(); ++c)
                regression.add(chunks[first + c].levels, sums[c]);
        }
        return regression.solve();
    }

    void takeOff(const Matrix& terms) {
        const std::size_t width = rows_.columns();
        forEachChunk([&](const BatchChunk& chunk) {
            Matrix own(width, chunk.weights.columns());
            for (const Index level : chunk.levels)
                std::transform(terms.row(level), terms.row(level + 1), own.row(0), own.row(0), std::plus());
            const Matrix shifts = multiply(chunk.weights, own);
            for (std::size_t p = 0; p < chunk.points.size(); ++p) {
                float* const row = corrected_.row(chunk.points[p]);
                subtractRows(rows_.row(chunk.points[p]), mean_.data(), width, row);
                std::transform(row, row + width, shifts.row(p), row, std::minus());
            }
        });
    }

    std::vector<BatchChunk> chunks;

private:
    void forEachChunk(const std::function<void(BatchChunk&)>& work) {
        parallelFor(
            chunks.size(), 1, [&](std::size_t c, std::size_t) { work(chunks[c]); }, progress_);
    }

    const Matrix& rows_;
    std::span<const float> mean_;
    Matrix corrected_;
    Progress progress_;
};

} // namespace

Matrix Harmony::apply(const Matrix& rows, const Batches& batches, const Progress& progress) const {
    Correction correction(rows, mean, batches, progress.quiet());
    for (const Pass& pass : passes) {
        correction.measureKernels(pass.centers);
        correction.assign(pass.penalties);
        correction.takeOff(pass.terms);
    }
    return std::move(correction.corrected());
}

std::pair<Harmony, Matrix> fitHarmony(const Matrix& rows, const Batches& batches, const Progress& progress) {
    const std::size_t clusters = std::clamp<std::size_t>(
        (rows.rows() + rowsPerHarmonyCluster / 2) / rowsPerHarmonyCluster, 1, mostHarmonyClusters);
    requireMemory(double(rows.rows()) * double(clusters + rows.columns()) * sizeof(float), "Removing the batch");
    Harmony harmony{meanRow(rows), {}};
    Correction correction(rows, harmony.mean, batches, progress.quiet());
    std::vector<double> shares(batches.levels);
    for (const BatchChunk& chunk : correction.chunks)
        for (const Index level : chunk.levels)
            shares[level] += double(chunk.points.size()) / double(rows.rows());

    Matrix centers = sphericalKMeans(correction.corrected(), clusters, progress);
    std::optional<double> lastObjective;
    while (harmony.passes.size() < mostHarmonyPasses) {
        progress.report(double(harmony.passes.size()) / mostHarmonyPasses);
        correction.measureKernels(centers);
        Balance balance = balanceClusters(correction.chunks, shares, progress.quiet());
        correction.assign(balance.penalties);
        auto [intercepts, terms] = correction.regress(shares);
        correction.takeOff(terms);
        harmony.passes.push_back({std::exchange(centers, atUnitLength(std::move(intercepts))),
                                  std::move(balance.penalties), std::move(terms)});

        const double before = lastObjective.value_or(balance.objectiveBefore);
        if (before - balance.objective < leastHarmonyGain * std::abs(before))
            break;
        lastObjective = balance.objective;
    }
    return {std::move(harmony), std::move(correction.corrected())};
}

} // namespace driftmap
