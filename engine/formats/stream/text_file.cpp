#include "engine/formats/stream/text_file.h"

#include "engine/base/core/error.h"

#include "engine/formats/stream/encoding.h"

#include <algorithm>
#include <fmt/format.h>

namespace driftmap {

TextFile::TextFile(InputFile& file, const std::string& encoding, const Progress& progress) : path_(file.path()) {
    const std::string_view start = file.peek(4096);
    const auto isControl = [](unsigned char c) { return c < '\t'; };
    if (encoding.empty() && !isWideText(start) && std::ranges::count_if(start, isControl) > 1 + std::ssize(start) / 100)
        throw InputError(fmt::format("{} is binary data, not text or another format that Driftmap reads.", path_));
    Decoded decoded = decodeText(file.readAll(progress), encoding, path_);
    text_ = std::move(decoded.text);
    encoding_ = decoded.encoding;
    if (decoded.guessed)
        notes_.push_back({fmt::format("{} is not valid UTF-8, and was read as {}.", path_, encoding_),
                          {{"encoding", "", "names another, if its letters look wrong"}}});
    if (text_.ends_with('\x1A')) // DOS's end of file
        text_.pop_back();
    if (trimmed(text_).empty())
        throw InputError(fmt::format("{} is empty.", path_));
    if (const std::size_t zero = text_.find('\0'); zero != std::string::npos)
        fail(&text_[zero], "this is binary data, not text.");
}

std::size_t TextFile::lineOf(const char* at) const {
    std::size_t line = 1;
    for (const char* c = text_.data(); c < at; ++c)
        line += *c == '\n' || (*c == '\r' && c[1] != '\n') ? 1 : 0;
    return line;
}

void TextFile::fail(const char* at, std::string text, std::string column, std::vector<Remedy> remedies) const {
    throw InputError({path_, lineOf(at), 0, std::move(column)}, std::move(text), std::move(remedies));
}

std::string_view takeLine(std::string_view& text) {
    std::size_t length = 0;
    while (length < text.size() && text[length] != '\n' && text[length] != '\r')
        ++length;
    const std::string_view line = text.substr(0, length);
    text.remove_prefix(std::min(text.size(), length + (text.substr(length).starts_with("\r\n") ? 2 : 1)));
    return line;
}

} // namespace driftmap
