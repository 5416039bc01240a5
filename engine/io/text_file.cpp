#include "engine/io/text_file.h"

#include "engine/core/error.h"

#include <fmt/core.h>

namespace driftmap {

TextFile::TextFile(InputFile& file, const Progress& progress) : path_(file.path()), text_(file.readAll(progress)) {
    if (text_.starts_with("\xEF\xBB\xBF"))
        text_.erase(0, 3);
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

void TextFile::fail(const char* at, std::string_view message, std::string_view where) const {
    throw InputError(fmt::format("{}, line {}{}{}: {}", path_, lineOf(at), where.empty() ? "" : ", ", where, message));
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
