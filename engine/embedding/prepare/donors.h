// Fills gaps from similar rows.
#pragma once

#include "engine/embedding/prepare/prepared_data.h"

namespace driftmap {

/// Fills them from donors among the data's own rows, says so in a note, and keeps the step. The features must be in one
/// unit.
void fillGapsFromDonors(PreparedData& data, const Naming& naming, const Progress& progress = {});

} // namespace driftmap
