// Finds the rows whose texts mean about the same as a phrase.
#pragma once

#include "engine/embedding/prepare/prepared_data.h"

namespace driftmap {

/// Whether some texts have gone through a model.
bool knowsMeanings(const PreparedData& prepared);

/// The points that stand out as near, the nearest first, each with its cosine similarity. Requires knowsMeanings.
std::vector<std::pair<Index, float>> nearestInMeaning(const PreparedData& prepared, const std::string& phrase,
                                                      const Progress& progress = {});

} // namespace driftmap
