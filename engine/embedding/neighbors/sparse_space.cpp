#include "engine/embedding/neighbors/sparse_space.h"

#include "engine/base/core/error.h"
#include "engine/base/core/parallel.h"
#include "engine/embedding/neighbors/metric.h"

#include <set>
#include <string_view>

namespace driftmap {

namespace {

template <typename Value>
std::string_view bytesOfRow(const SparseRows& rows, const Buffer<Value>& values, std::size_t i) {
    return {reinterpret_cast<const char*>(values.data() + rows.offsets[i]), rows.edgeCount(i) * sizeof(Value)};
}

void requireSets(const PreparedData& data, const SparseRows& rows) {
    if (std::ranges::any_of(data.weights, [](double weight) { return weight != 0 && weight != 1; }))
        throw UsageError("jaccard takes only columns with a weight of 0 or 1.", {{"metric", "cosine", "takes any"}});
    const auto isLikeFirst = [&](Index i) {
        return bytesOfRow(rows, rows.targets, i) == bytesOfRow(rows, rows.targets, 0);
    };
    if (std::ranges::all_of(allIndices(rows.size()), isLikeFirst))
        throw UsageError("jaccard compares which features are not zero, and that is the same in every row.");
}

Graph invertedIndex(const SparseRows& rows, std::size_t columns, bool ofSets, const Progress& progress) {
    std::vector<double> lengths(rows.size());
    parallelEach(rows.size(), [&](std::size_t i) {
        for (std::size_t e = rows.offsets[i]; e < rows.offsets[i + 1]; ++e)
            lengths[i] += ofSets ? 1 : double(rows.weights[e]) * rows.weights[e];
        lengths[i] = std::sqrt(lengths[i]);
    });
    Graph postings = collectListsFrom(rows.size(), columns, [&](std::size_t i, const auto& add) {
        for (std::size_t e = rows.offsets[i]; e < rows.offsets[i + 1]; ++e)
            add(rows.targets[e], i, rows.weights[e]);
    });
    const auto sortSome = [&](std::size_t begin, std::size_t end) {
        struct Posting {
            std::pair<double, std::uint64_t> key; // ties fall at random, so that the order of the rows does not count
            Index row;
            float value;
        };
        std::vector<Posting> list;
        for (std::size_t column = begin; column < end; ++column) {
            list.clear();
            for (std::size_t e = postings.offsets[column]; e < postings.offsets[column + 1]; ++e) {
                const Index i = postings.targets[e];
                const double part = (ofSets ? 1 : std::abs(postings.weights[e])) / lengths[i];
                list.push_back({{part, hashed(column, i)}, i, postings.weights[e]});
            }
            std::ranges::sort(list, std::greater(), &Posting::key);
            for (std::size_t e = postings.offsets[column]; const Posting& posting : list) {
                postings.targets[e] = posting.row;
                postings.weights[e++] = posting.value;
            }
        }
    };
    parallelFor(columns, grainFor(columns, 256), sortSome, progress);
    return postings;
}

} // namespace

SparseSpace::SparseSpace(std::shared_ptr<const PreparedData> data, Metric metric, const Progress& progress)
    : data_(std::move(data)), metric_(metric),
      linksDisjointRows_(metric != Metric::Jaccard && metric != Metric::Cosine && metric != Metric::Hellinger &&
                         !data_->measuredRows.value().words),
      bySummary_(Random(0).permutation(rows().size())) {
    if (metric == Metric::Jaccard)
        requireSets(*data_, rows());
    for (std::size_t i = 0; i < rows().size(); ++i)
        summaries_.push_back(summarize(rows(), i));
    std::ranges::stable_sort(bySummary_, {}, [this](Index i) {
        return metric_ == Metric::Correlation ? summaries_[i].level * summaries_[i].size : summaries_[i].size;
    });
    postings_ = invertedIndex(rows(), data_->measuredRows.value().columns, metric == Metric::Jaccard, progress);
}

SparseSpace::Summary SparseSpace::summarize(const SparseRows& rows, std::size_t i) const {
    double own = 0;
    double sum = 0;
    for (std::size_t e = rows.offsets[i]; e < rows.offsets[i + 1]; ++e) {
        if (metric_ == Metric::Hellinger && rows.weights[e] < 0)
            throw negativeShareError(i);
        own += overlapOf(rows.weights[e], rows.weights[e]);
        sum += rows.weights[e];
    }
    if (metric_ != Metric::Cosine && metric_ != Metric::Correlation && metric_ != Metric::Hellinger)
        return {own};
    const double level =
        metric_ != Metric::Correlation ? 0 : sum / std::sqrt(double(data_->measuredRows.value().columns));
    const double squares = own - level * level;
    return {squares > 1e-12 * own ? 1 / std::sqrt(squares) : 0, level};
}

float SparseSpace::distance(const Summary& a, const Summary& b, double overlap) const {
    switch (metric_) {
    case Metric::Euclidean:
        return float(std::sqrt(std::max(0.0, a.size + b.size - 2 * overlap)));
    case Metric::Manhattan:
        return float(std::max(0.0, a.size + b.size - 2 * overlap));
    case Metric::Jaccard:
        return overlap > 0 ? float(1 - overlap / (a.size + b.size - overlap)) : 1;
    case Metric::Cosine:
    case Metric::Correlation:
    case Metric::Hellinger:
        break;
    }
    if (a.size == 0 && b.size == 0 && linksDisjointRows_)
        return 0;
    constexpr double rounding = 1e-12; // so that copies are at 0
    const double apart = 1 - (overlap - a.level * b.level) * (a.size * b.size);
    return apart < rounding ? 0 : float(metric_ == Metric::Hellinger ? std::sqrt(apart) : apart);
}

float SparseSpace::distance(std::size_t i, std::size_t j) const {
    const SparseRows& all = rows();
    double overlap = 0;
    for (std::size_t a = all.offsets[i], b = all.offsets[j]; a < all.offsets[i + 1] && b < all.offsets[j + 1];) {
        const Index first = all.targets[a];
        const Index second = all.targets[b];
        if (first == second)
            overlap += overlapOf(all.weights[a], all.weights[b]);
        a += first <= second ? 1 : 0;
        b += second <= first ? 1 : 0;
    }
    return distance(summaries_[i], summaries_[j], overlap);
}

std::vector<Index> SparseSpace::rowsWithoutDirection() const {
    std::vector<Index> found;
    for (Index i = 0; metric_ == Metric::Correlation && linksDisjointRows_ && i < summaries_.size(); ++i)
        if (summaries_[i].size == 0)
            found.push_back(i);
    return found;
}

std::size_t SparseSpace::duplicates() const {
    const SparseRows& all = rows();
    std::set<std::pair<std::string_view, std::string_view>> seen;
    std::size_t count = 0;
    for (std::size_t i = 0; i < all.size(); ++i) {
        const std::string_view values = metric_ == Metric::Jaccard ? "" : bytesOfRow(all, all.weights, i);
        if (all.edgeCount(i) > 0 || linksDisjointRows_)
            count += seen.emplace(bytesOfRow(all, all.targets, i), values).second ? 0 : 1;
    }
    return count;
}

} // namespace driftmap
