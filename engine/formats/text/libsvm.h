// The sparse format of LIBSVM and SVMlight: `label qid:3 index:value index:value # comment`.
#pragma once

#include "engine/formats/stream/text_file.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// By its first lines.
bool looksLikeLibsvm(std::string_view text);

/// Indices count from 1 unless one is 0. Several labels, as in `2,5`, are one class.
Table readLibsvm(const TextFile& file, const Progress& progress = {});

} // namespace driftmap
