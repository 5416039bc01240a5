#include "engine/neighbors/space.h"

#include "engine/core/random.h"
#include "engine/core/statistics.h"
#include "engine/prepare/pca.h"

namespace driftmap {

Space::Space(const std::shared_ptr<const PreparedData>& data, Metric metric, const Progress& progress)
    : sparse_(data->measuredRows ? std::make_shared<SparseSpace>(data, metric, progress.quiet()) : nullptr),
      metric_(fitMetric(*data, sparse_ && metric == Metric::Jaccard ? Metric::Cosine : metric)) {
    const Matrix& features = data->matrix();
    if (metric_->isArranged(features, progress.part(0, 0.3)))
        rows_ = {data, &features};
    else
        rows_ = std::make_shared<Matrix>(metric_->arrange(features, progress.part(0, 0.3)));

    constexpr std::size_t searchWidth = 96; // in which the 35 nearest images hold about 98% of the true 14
    const bool reduce = metric_->ranking() != Ranking::None && rows_->columns() >= 256 && rows_->rows() > 2000;
    pca_ = fitPca(*rows_, reduce ? searchWidth : 3, 2, progress.part(0.3, 0.65));
    components_ = pca_.apply(*rows_, progress.part(0.65, 1), &residuals_);
    constexpr float share = 0.45F; // less than all, since near rows are somewhat alike beyond the components too
    for (float& residual : residuals_)
        residual *= share;
}

double Space::leadingShare() const {
    double leading = 0;
    double whole = 1e-30;
    for (const std::size_t i : spreadRows(rows_->rows(), 1000)) {
        leading += sumRows(RowSum::Product, components_.row(i), components_.row(i),
                           std::min<std::size_t>(3, components_.columns()));
        whole += sumRows(RowSum::SquaredDifference, rows_->row(i), pca_.center.data(), rows_->columns());
    }
    return leading / whole;
}

} // namespace driftmap
