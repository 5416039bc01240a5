// Word vectors as text, as GloVe, word2vec and fastText write them.
#pragma once

#include "engine/formats/stream/text_file.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// The length of the vectors, or 0 if the text is something else.
std::size_t wordVectorLength(std::string_view text);

/// A line is a word, taken as it is, and then its numbers. The first line may give the counts of both.
Table readWordVectors(const TextFile& file, std::size_t length, const Progress& progress = {});

} // namespace driftmap
