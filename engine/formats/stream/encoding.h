// Turns bytes into UTF-8 text, with ICU.
#pragma once

#include <string>

namespace driftmap {

struct Decoded {
    std::string text;
    std::string encoding;
    bool guessed = false; ///< nothing in the file says that this is its encoding
};

bool isUtf8(std::string_view text);
void appendUtf8(std::string& text, char32_t character);

/// Whether a file that starts so is in UTF-16 or UTF-32.
bool isWideText(std::string_view start);

/// Detects the encoding if none is given, and drops a byte-order mark. Throws InputError, naming `path`.
Decoded decodeText(std::string bytes, const std::string& encoding, const std::string& path);

} // namespace driftmap
