// Sets of rows as text, such as "1-5,9". The text counts from 1.
#pragma once

#include "engine/base/core/random.h"

#include <span>
#include <string>

namespace driftmap {

/// `indices` must be ascending.
std::string formatRanges(std::span<const Index> indices);

/// Ascending. Throws InputError unless all lie below `count`, which has no bearing on the time that it takes.
std::vector<Index> parseRanges(std::string_view text, std::size_t count);

} // namespace driftmap
