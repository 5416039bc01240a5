#include "engine/embedding/prepare/preparation.h"

#include "engine/base/core/text.h"
#include "engine/embedding/prepare/prepared_data.h"

#include <fmt/format.h>

namespace driftmap {

PreparedData Preparation::takeSteps(NumericData rows, const Naming& naming, const Progress& progress,
                                    const Source& cells) const {
    if (rows.codings.size() != features)
        throw InputError(fmt::format("The new rows have {}, and the map's have {}.",
                                     counted(rows.codings.size(), "feature"), grouped(features)));
    PreparedData data{std::move(rows), cells};
    const auto count = double(steps.size());
    for (std::size_t s = 0; s < steps.size(); ++s) {
        const StepInput input{data, naming, progress.part(double(s) / count, double(s + 1) / count)};
        std::visit([&](const auto& step) { step.apply(input); }, steps[s]);
    }
    return data;
}

SparseRows Preparation::applySparse(NumericData rows, const Naming& naming, const Progress& progress,
                                    const Source& cells) const {
    return takeSteps(std::move(rows), naming, progress, cells).measuredRows.value().rows;
}

Matrix Preparation::apply(NumericData rows, const Naming& naming, const Progress& progress, const Source& cells) const {
    PreparedData data = takeSteps(std::move(rows), naming, progress, cells);
    data.features.own();
    return data.reduced ? std::move(*data.reduced) : std::move(data.features);
}

void Project::apply(const StepInput& rows) const {
    rows.data.reduced = pca.apply(rows.data.matrix(), rows.progress);
}

void ProjectSparse::apply(const StepInput& rows) const {
    rows.data.reduced = pca.apply(rows.data.sparse.value(), rows.progress);
}

} // namespace driftmap
