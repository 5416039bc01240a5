#include "engine/embedding/prepare/soft_clusters.h"

#include "engine/base/kernels/dense.h"
#include "engine/embedding/prepare/pca.h"

namespace driftmap {
namespace {

// The authors' defaults: σ, θ, and a twentieth of the points at a time.
constexpr float kernelWidth = 0.1F;
constexpr double diversityPower = 2;
constexpr std::size_t updateBlocks = 20;
constexpr int updateRounds = 4;

/// The product over the columns, which stays far enough from zero to be multiplied by a kernel.
std::vector<float> jointPenalties(const Matrix& penalties, std::span<const Index> levels) {
    std::vector<float> product(penalties.columns(), 1);
    for (const Index level : levels)
        for (std::size_t k = 0; k < product.size(); ++k)
            product[k] = std::max(product[k] * penalties(level, k), 1e-15F);
    return product;
}

/// What the assignments of some points add up to.
struct ClusterMasses {
    std::vector<double> ofLevels; ///< levels × clusters
    std::vector<double> ofAll;
    double freeEnergy = 0; ///< the assignments' squared distances from the centers, less σ times their entropy

    ClusterMasses(std::size_t levels, std::size_t clusters) : ofLevels(levels * clusters), ofAll(clusters) {}

    void add(const ClusterMasses& other, double sign) {
        const auto plus = [sign](double own, double more) { return own + sign * more; };
        std::ranges::transform(ofLevels, other.ofLevels, ofLevels.begin(), plus);
        std::ranges::transform(ofAll, other.ofAll, ofAll.begin(), plus);
        freeEnergy += sign * other.freeEnergy;
    }

    /// (2E + 1) / (O + E + 1), by its place in `ofLevels`.
    double lack(std::size_t at, std::span<const double> shares) const {
        const double expected = shares[at / ofAll.size()] * ofAll[at % ofAll.size()];
        return (2 * expected + 1) / (ofLevels[at] + expected + 1);
    }

    double objective(std::span<const double> shares) const {
        double sum = freeEnergy;
        for (std::size_t at = 0; at < ofLevels.size(); ++at)
            sum -= kernelWidth * diversityPower * ofLevels[at] * std::log(lack(at, shares));
        return sum;
    }
};

/// The chunks' points are shuffled, so every twentieth of them is a random block.
ClusterMasses massesOfBlock(const std::vector<BatchChunk>& chunks, std::size_t block, const Matrix& penalties) {
    const std::size_t clusters = penalties.columns();
    ClusterMasses masses(penalties.rows(), clusters);
    std::vector<float> sums(clusters);
    std::size_t next = block;
    for (const BatchChunk& chunk : chunks) {
        const std::vector<float> penalty =
            next < chunk.points.size() ? jointPenalties(penalties, chunk.levels) : std::vector<float>();
        std::ranges::fill(sums, 0);
        for (; next < chunk.points.size(); next += updateBlocks) {
            const float* const kernels = chunk.weights.row(next);
            const float scale = 1 / sumRows(RowSum::Product, kernels, penalty.data(), clusters);
            for (std::size_t k = 0; k < clusters; ++k)
                sums[k] += scale * kernels[k];
            masses.freeEnergy += kernelWidth * std::log(scale);
        }
        next -= chunk.points.size();
        for (std::size_t k = 0; k < penalty.size(); ++k) {
            const double mass = sums[k] * penalty[k];
            masses.freeEnergy += kernelWidth * mass * std::log(penalty[k]);
            masses.ofAll[k] += mass;
            for (const Index level : chunk.levels)
                masses.ofLevels[level * clusters + k] += mass;
        }
    }
    return masses;
}

} // namespace

void BatchChunk::measureKernels(const Matrix& directions, const Matrix& centers) {
    weights = multiply(directions, centers);
    for (float& value : weights.values())
        value = std::exp(-2 * (1 - value) / kernelWidth);
}

void BatchChunk::assign(const Matrix& penalties) {
    const std::vector<float> penalty = jointPenalties(penalties, levels);
    for (std::size_t p = 0; p < points.size(); ++p) {
        float* const row = weights.row(p);
        const float scale = 1 / sumRows(RowSum::Product, row, penalty.data(), penalty.size());
        for (std::size_t k = 0; k < penalty.size(); ++k)
            row[k] *= scale * penalty[k];
    }
}

std::vector<BatchChunk> chunksOf(const Batches& batches) {
    constexpr std::size_t mostPoints = 256;
    std::vector<Index> order = Random(0).permutation(batches.points());
    for (const std::vector<Index>& column : batches.byColumn)
        std::ranges::stable_sort(order, {}, [&](Index point) { return column[point]; });
    std::vector<BatchChunk> chunks;
    for (const Index point : order) {
        std::vector<Index> levels = batches.levelsOf(point);
        if (chunks.empty() || chunks.back().points.size() == mostPoints || chunks.back().levels != levels)
            chunks.push_back({std::move(levels), {}});
        chunks.back().points.push_back(point);
    }
    return chunks;
}

Balance balanceClusters(const std::vector<BatchChunk>& chunks, const std::vector<double>& shares,
                        const Progress& progress) {
    const std::size_t clusters = chunks.front().weights.columns();
    Matrix penalties(shares.size(), clusters);
    std::ranges::fill(penalties.values(), 1.0F);
    ClusterMasses total(shares.size(), clusters);
    std::vector<ClusterMasses> blocks;
    for (std::size_t block = 0; block < updateBlocks; ++block)
        total.add(blocks.emplace_back(massesOfBlock(chunks, block, penalties)), 1);

    // Each block answers to the others. The result is the mean of the penalties that they had in the last round.
    Balance balance{Matrix(shares.size(), clusters), total.objective(shares)};
    for (int round = 1; round <= updateRounds; ++round) {
        for (std::size_t block = 0; block < updateBlocks; ++block) {
            progress.check();
            total.add(blocks[block], -1);
            for (std::size_t at = 0; at < total.ofLevels.size(); ++at) {
                penalties.values()[at] = float(std::pow(total.lack(at, shares), diversityPower));
                balance.penalties.values()[at] += round == updateRounds ? penalties.values()[at] / updateBlocks : 0;
            }
            blocks[block] = massesOfBlock(chunks, block, penalties);
            total.add(blocks[block], 1);
        }
    }
    balance.objective = total.objective(shares);
    return balance;
}

} // namespace driftmap
