#include "engine/embedding/neighbors/space.h"

#include "engine/base/core/random.h"
#include "engine/base/core/statistics.h"
#include "engine/embedding/plan/tuning.h"
#include "engine/embedding/prepare/pca.h"

namespace driftmap {

Space::Space(const std::shared_ptr<const PreparedData>& data, Metric metric, const Progress& progress)
    : sparse_(data->measuredRows ? std::make_shared<SparseSpace>(data, metric, progress.quiet()) : nullptr),
      metric_(fitMetric(*data, sparse_ && (metric == Metric::Jaccard || metric == Metric::Hellinger) ? Metric::Cosine
                                                                                                     : metric)) {
    const Matrix& features = data->matrix();
    if (metric_->isArranged(features, progress.part(0, 0.3)))
        rows_ = {data, &features};
    else
        rows_ = std::make_shared<Matrix>(metric_->arrange(features, progress.part(0, 0.3)));

    const Pca pca = fitRoughPca(*rows_, progress.part(0.3, 0.5));
    components_ = pca.apply(*rows_, progress.part(0.5, 0.75));
    center_ = pca.center;
    if (!sparse_ && rows_->values().size() <= tuning::largestKeptInBytes)
        rounded_ = rounded(progress.part(0.75, 1));
}

std::shared_ptr<const RoundedRows> Space::rounded(const Progress& progress) const {
    const bool pays = rowSum() == RowSum::SquaredDifference && metric_->ranking() != Ranking::None &&
                      rows_->columns() >= tuning::fewestRoundedColumns && rows_->rows() >= tuning::fewestRoundedRows;
    return rounded_ || !pays ? rounded_ : std::make_shared<RoundedRows>(*rows_, center_, progress);
}

double Space::leadingShare() const {
    double leading = 0;
    double whole = 1e-30;
    for (const std::size_t i : spreadRows(rows_->rows(), 1000)) {
        leading += sumRows(RowSum::Product, components_.row(i), components_.row(i), components_.columns());
        whole += sumRows(RowSum::SquaredDifference, rows_->row(i), center_.data(), rows_->columns());
    }
    return leading / whole;
}

} // namespace driftmap
