// Makes data ready for distances to be measured in it.
#pragma once

#include "engine/embedding/plan/plan.h"
#include "engine/embedding/prepare/prepared_data.h"

namespace driftmap {

/// Fits the steps that fill gaps, scale and reduce, and takes the source's points through them. `plan` overrules the
/// source's own choices. An `earlier` preparation of the same source saves encoding its columns again. Throws
/// InputError if there is nothing to map.
PreparedData prepare(Source source, const PreparationPlan& plan = {}, const Progress& progress = {},
                     const PreparedData* earlier = nullptr);

} // namespace driftmap
