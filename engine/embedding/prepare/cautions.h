// Finds the columns that decide more of a map than they seem to.
#pragma once

#include "engine/embedding/prepare/prepared_data.h"

namespace driftmap {

/// Adds a caution and a note if one column of many holds most of the distances, if there is only one, or if a feature
/// merely repeats a label, as a model's score does. The data must have its shares.
void findCautions(PreparedData& data);

/// The change of settings that takes these columns out.
Remedy removalOf(const std::vector<std::string>& columns);

} // namespace driftmap
