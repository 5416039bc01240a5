// JSON Lines, and JSON arrays of records or of rows.
#pragma once

#include "engine/formats/stream/text_file.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// By its first characters.
bool looksLikeJson(std::string_view start);

/// Nested objects give columns such as "meta.topic". In a file that is one object, the longest array is the table,
/// unless `matrix` names another or the file is a network of nodes and links.
Table readJson(const TextFile& file, const ReadOptions& options, const Progress& progress = {});

} // namespace driftmap
