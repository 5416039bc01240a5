#include "engine/prepare/preparation.h"

#include "engine/core/parallel.h"
#include "engine/core/text.h"
#include "engine/prepare/missing.h"
#include "engine/prepare/scaling.h"
#include "engine/prepare/sparse.h"

#include <fmt/format.h>

namespace driftmap {

Matrix Preparation::apply(NumericData rows, const Naming& naming, const Progress& progress) const {
    if (rows.codings.size() != codings.size())
        throw InputError(fmt::format("The new rows have {}, and the map's have {}.",
                                     counted(rows.codings.size(), "feature"), grouped(codings.size())));
    if (refusesMissing)
        refuseGaps(rows, naming);
    if (rows.sparse && !sparsePca)
        densify(rows);
    for (std::size_t i = 0; i < rows.features.rows(); ++i)
        for (std::size_t j = 0; j < medians.size(); ++j)
            if (!std::isfinite(rows.features(i, j)))
                rows.features(i, j) = rows.codings[j].encode(medians[j]);
    if (sparsePca) {
        SparseRows& sparse = checkedSparse(rows, logarithms, naming);
        if (countTotal > 0)
            scaleToTotal(sparse, countTotal);
        if (logarithms)
            takeLogarithms(sparse, progress.part(0, 0.5));
        return sparsePca->apply(sparse, progress.part(0.5, 1));
    }
    if (logarithms)
        takeLogarithms(rows, naming, progress.part(0, 0.3));
    if (cofactor > 0)
        takeArcsinh(rows, cofactor, progress.part(0, 0.3));
    recode(rows, codings, progress.part(0.3, 0.6));
    return pca ? pca->apply(rows.features, progress.part(0.6, 1)) : std::move(rows.features);
}

} // namespace driftmap
