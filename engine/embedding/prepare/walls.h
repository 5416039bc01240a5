// Keeps single columns from walling rows off.
#pragma once

#include "engine/embedding/prepare/prepared_data.h"

namespace driftmap {

/// Cuts the step beside a value or a category that many rows share to a part of the usual distance between neighbors.
/// One column can then order the rows but not part them, while several together still do, and so does a real gap in a
/// measurement. `combined` gives the scaled and filled columns side by side, without their weights. For an encoded
/// column it only sets the treatment's narrowing.
void narrowSteps(PreparedData& data, std::span<const ColumnBlock> blocks, const std::function<Matrix()>& combined,
                 const Naming& naming, const Progress& progress = {});

} // namespace driftmap
