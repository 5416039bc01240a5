#include "engine/map/trust/separation.h"

#include "engine/base/core/parallel.h"
#include "engine/base/core/statistics.h"
#include "engine/embedding/plan/tuning.h"

#include <Eigen/Cholesky>
#include <Eigen/QR>

namespace driftmap {
namespace {

using Columns = Eigen::MatrixXf; // with a row of the data in each column

Eigen::Map<const Columns> columnsOf(const Matrix& rows) {
    return {rows.row(0), Eigen::Index(rows.columns()), Eigen::Index(rows.rows())};
}

/// Orthonormal rows that span the differences of the listed means from the first.
Matrix axesThrough(const Matrix& means, std::span<const Index> listed) {
    Columns differences = columnsOf(means.selectRows(listed.subspan(1)));
    differences.colwise() -= columnsOf(means).col(listed[0]);
    Eigen::ColPivHouseholderQR<Columns> qr(differences);
    qr.setThreshold(1e-4F);
    Matrix axes(std::size_t(std::max<Eigen::Index>(1, qr.rank())), means.columns());
    Eigen::Map<Columns>(axes.row(0), differences.rows(), Eigen::Index(axes.rows())) =
        qr.householderQ() * Columns::Identity(differences.rows(), Eigen::Index(axes.rows()));
    return axes;
}

/// The listed rows, less `origin`, on the axes. They go in small blocks, which stay in the cache.
Columns projected(const Matrix& rows, std::span<const Index> listed, const float* origin, const Panels& axes) {
    constexpr std::size_t block = 16;
    Matrix centered(block, rows.columns());
    Columns all(axes.padded(), listed.size());
    for (std::size_t first = 0; first < listed.size(); first += block) {
        const std::size_t count = std::min(block, listed.size() - first);
        for (std::size_t r = 0; r < count; ++r)
            subtractRows(rows.row(listed[first + r]), origin, rows.columns(), centered.row(r));
        sumAgainstPanels(RowSum::Product, centered.row(0), count, axes, all.col(Eigen::Index(first)).data());
    }
    return all.topRows(Eigen::Index(axes.count()));
}

/// One half of the rows that take part in a test, by their source.
using Half = std::array<std::vector<Index>, 3>;

/// Takes coordinates on the axes to ones in which the two parts are nearly round.
Columns whitening(const Columns& first, const Columns& second) {
    Columns covariance = Columns::Zero(first.rows(), first.rows());
    for (const Columns* part : {&first, &second}) {
        const Columns centered = part->colwise() - part->rowwise().mean();
        covariance += centered.lazyProduct(centered.transpose()) / float(part->cols());
    }
    const float apart = (first.rowwise().mean() - second.rowwise().mean()).squaredNorm();
    covariance.diagonal().array() += float(tuning::discriminantShrinkage) * covariance.trace() + 1e-4F * apart + 1e-30F;
    return covariance.llt().matrixL().solve(Columns::Identity(first.rows(), first.rows()));
}

/// Finds the line with one half, and adds the other to the profile. Returns the step along it.
double addHalf(const Matrix& rows, const Matrix& axes, const float* origin, const ValueSteps& steps, const Half& fitted,
               const Half& tested, Profile& profile) {
    const Panels panels(axes);
    const auto onAxes = [&](std::span<const Index> listed) { return projected(rows, listed, origin, panels); };
    const Columns first = onAxes(fitted[Profile::First]);
    const Columns second = onAxes(fitted[Profile::Second]);
    const Columns round = whitening(first, second);
    const Eigen::VectorXf start = round * first.rowwise().mean();
    const Eigen::VectorXf direction = (round * second.rowwise().mean() - start).normalized();

    std::array<std::vector<float>, 3> along;
    std::array<std::vector<float>, 3> across;
    for (std::size_t source = 0; source < tested.size(); ++source) {
        const Columns seen = round.lazyProduct(onAxes(tested[source])).colwise() - start;
        for (const auto row : seen.colwise()) {
            along[source].push_back(row.dot(direction));
            across[source].push_back((row - along[source].back() * direction).norm());
        }
    }
    const auto quantileOf = [](std::vector<float> values, double share) { return quantile(values, share); };
    const double begin = quantileOf(along[Profile::First], 0.5);
    const double length = quantileOf(along[Profile::Second], 0.5) - begin;
    if (!(length > 0))
        return 0;
    const float radius = 1e-3F * float(length) + std::min(quantileOf(across[Profile::First], tuning::tubeShare),
                                                          quantileOf(across[Profile::Second], tuning::tubeShare));
    const Eigen::VectorXf line = columnsOf(axes) * (round.transpose() * direction);
    const double step = steps.along({line.data(), std::size_t(line.size())}) / length;
    for (const Profile::Source source : {Profile::First, Profile::Second, Profile::Others})
        for (std::size_t r = 0; r < along[source].size(); ++r)
            if (source != Profile::Others || across[source][r] <= radius)
                profile.add(source,
                            (along[source][r] - begin) / length + step * (Random(tested[source][r]).uniform() - 0.5));
    return step;
}

} // namespace

bool Separation::hasDip() const {
    return valley.evidence >=
           (links >= tuning::broadContactLinks ? tuning::leastBroadValleyEvidence : tuning::leastValleyEvidence);
}

bool Separation::hasHintOfDip() const {
    return valley.evidence > 1.5 && valley.share < 0.5;
}

bool Separation::joins(bool touching) const {
    return !hasDip() && (touching || step >= tuning::bridgingStep);
}

bool hasDensity(const Stages& stages) {
    return stages.data()->kind() == DataKind::Table;
}

SeparationTest::SeparationTest(const Stages& stages, const Parts& parts, const Progress& progress)
    : space_(stages.space()), parts_(parts), steps_(stages) {
    const Matrix& rows = space_->rows();
    for (Matrix& means : means_)
        means = Matrix(parts.count(), rows.columns());
    const auto average = [&](std::size_t part, std::size_t) {
        const std::span<const Index> members = parts.members.targetsOf(part);
        for (std::size_t half = 0; half < 2 && !members.empty(); ++half) {
            float* const mean = means_[half].row(part);
            float count = 0;
            for (std::size_t m = half % members.size(); m < std::min(members.size(), tuning::mostRowsInTest); m += 2)
                std::transform(
                    mean, mean + rows.columns(), rows.row(members[m]), mean,
                    [share = 1 / ++count](float sofar, float value) { return sofar + share * (value - sofar); });
        }
    };
    parallelFor(parts.count(), 1, average, progress);
}

std::vector<Index> SeparationTest::nearestParts(Index part, std::size_t count) const {
    std::vector<Index> others = allIndices(parts_.count());
    std::vector<float> distances(others.size());
    sumAgainstRows(RowSum::SquaredDifference, means_[0].row(part), means_[0], others, distances.data());
    std::erase_if(others, [&](Index other) { return other == part || parts_.size(other) == 0; });
    const auto end = others.begin() + std::ptrdiff_t(std::min(count, others.size()));
    std::ranges::partial_sort(others, end, {}, [&](Index other) { return std::pair(distances[other], other); });
    return {others.begin(), end};
}

/// The two, then those with most links to them, and then the nearest.
std::vector<Index> SeparationTest::partsAround(Index first, Index second) const {
    std::map<Index, double> scores;
    for (const Index part : {first, second}) {
        for (const auto& [other, links] : parts_.links[part])
            scores[other] += std::sqrt(double(links));
        for (double rank = 2; const Index other : nearestParts(part, tuning::partsAroundTest))
            scores[other] += 1 / rank++;
    }
    scores[first] = scores[second] = 0;
    std::vector<Index> around;
    for (const auto& [part, score] : scores)
        if (score > 0)
            around.push_back(part);
    std::ranges::stable_sort(around, std::greater(), [&](Index part) { return scores[part]; });
    around.resize(std::min(around.size(), tuning::partsAroundTest));
    around.insert(around.begin(), {first, second});
    return around;
}

Separation SeparationTest::between(Index first, Index second) const {
    Separation result;
    if (const auto shared = parts_.links[first].find(second); shared != parts_.links[first].end())
        result.links = shared->second;
    const std::vector<Index> around = partsAround(first, second);
    double all = 0;
    for (const Index part : around)
        all += double(parts_.size(part));
    const auto smaller = double(std::min(parts_.size(first), parts_.size(second)));
    if (smaller < 2)
        return result;
    // All parts are thinned alike, so that their densities can be compared.
    const double share = std::min({1.0, tuning::amplePartInTest / smaller,
                                   std::max(double(tuning::mostRowsInTest) / all, tuning::leastPartInTest / smaller)});
    std::array<Half, 2> halves;
    for (std::size_t rank = 0; rank < around.size(); ++rank) {
        const std::span<const Index> members = parts_.members.targetsOf(around[rank]);
        for (std::size_t m = 0; double(m) < share * double(members.size()); ++m)
            halves[m % 2][std::min<std::size_t>(rank, Profile::Others)].push_back(members[m]);
    }
    for (std::size_t half = 0; half < 2; ++half)
        result.step += addHalf(space_->rows(), axesThrough(means_[half], around), means_[half].row(first), steps_,
                               halves[half], halves[1 - half], result.profile) /
                       2;
    result.valley = deepestValley(result.profile);
    return result;
}

} // namespace driftmap
