// What was fitted to the features, as a list of steps that applies to other rows.
#pragma once

#include "engine/embedding/prepare/steps.h"

namespace driftmap {

struct Preparation {
    std::size_t features = 0;
    std::vector<PreparationStep> steps;

    /// Null if there is no such step.
    template <typename Step>
    const Step* find() const {
        for (const PreparationStep& step : steps)
            if (const Step* found = std::get_if<Step>(&step))
                return found;
        return nullptr;
    }

    /// Other rows with the same features, dense or sparse, as `PreparedData::matrix()` has the data's own. Throws
    /// InputError if they do not fit. `cells` has their categories and texts, if the map rests on any.
    Matrix apply(NumericData rows, const Naming& naming, const Progress& progress = {}, const Source& cells = {}) const;
    /// The same, as `PreparedData::measuredRows` has the data's own. The data must have such rows.
    SparseRows applySparse(NumericData rows, const Naming& naming, const Progress& progress = {},
                           const Source& cells = {}) const;

private:
    PreparedData takeSteps(NumericData rows, const Naming& naming, const Progress& progress, const Source& cells) const;
};

} // namespace driftmap
