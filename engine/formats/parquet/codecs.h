// The compressions of Parquet's pages.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace driftmap {

/// Returns `size` bytes, which lie in `packed` or in `buffer`. Throws InputError.
std::string_view unpackPage(std::int64_t codec, std::string_view packed, std::size_t size, std::string& buffer);

} // namespace driftmap
