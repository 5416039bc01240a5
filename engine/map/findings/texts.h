// Which of a table's texts its map is about.
#pragma once

#include "engine/map/dataset/dataset.h"

namespace driftmap {

/// Whether a column enters the distances, as the data has been prepared.
bool isMapped(const PreparedData& prepared, std::size_t column);

/// Whether the features are one vector that a model might have made of a text, as opposed to measurements or answers.
bool holdsEmbedding(const PreparedData& prepared);

/// The text whose words are mapped, or else the one that stands beside its embedding, or null.
const Column* subjectText(const Dataset& data, const PreparedData& prepared);

} // namespace driftmap
