// Turns text in another encoding into UTF-8: with the system's iconv, or with ICU where there is none.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace driftmap {

struct Converted {
    std::string text;
    bool isComplete = true; ///< if not, `text` ends before the first bytes that could not be decoded
};

/// Nothing if the encoding is unknown. With `lenient`, what cannot be decoded becomes U+FFFD.
std::optional<Converted> convertToUtf8(std::string_view bytes, const std::string& encoding, bool lenient);

} // namespace driftmap
