#include "engine/formats/graph/dot_lexer.h"

#include "engine/base/core/limits.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <utility>

namespace driftmap {

DotToken DotLexer::take() {
    return std::exchange(next_, scan());
}

bool DotLexer::accept(std::string_view word) {
    if (!next_.is(word))
        return false;
    take();
    return true;
}

void DotLexer::skipBlanks() {
    for (;;) {
        rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t\r\n")));
        if (rest_.starts_with('#') || rest_.starts_with("//")) {
            takeLine(rest_);
        } else if (rest_.starts_with("/*")) {
            const std::size_t end = rest_.find("*/", 2);
            if (end == std::string_view::npos)
                file_.fail(rest_.data(), "a comment opens here and is never closed.");
            rest_.remove_prefix(end + 2);
        } else {
            return;
        }
    }
}

std::string DotLexer::takeQuoted() {
    const char* const start = rest_.data();
    std::string text;
    for (rest_.remove_prefix(1); !rest_.starts_with('"');) {
        if (rest_.empty())
            file_.fail(start, "a quote opens here and is never closed.");
        if (rest_.starts_with("\\\n") || rest_.starts_with("\\\r")) { // the string goes on in the next line
            takeLine(rest_);
            continue;
        }
        const std::size_t length = rest_.starts_with("\\\"") || rest_.starts_with("\\\\") ? 2 : 1;
        text += rest_.starts_with("\\\"") ? "\"" : rest_.substr(0, length);
        rest_.remove_prefix(length);
    }
    rest_.remove_prefix(1);
    return text;
}

std::string DotLexer::takeHtml() {
    std::ptrdiff_t depth = 0;
    for (std::size_t at = 0; at < rest_.size(); ++at) {
        depth += int(rest_[at] == '<') - int(rest_[at] == '>');
        if (depth == 0) {
            std::string text(rest_.substr(1, at - 1));
            rest_.remove_prefix(at + 1);
            return text;
        }
    }
    file_.fail(rest_.data(), "an HTML string opens here and is never closed.");
}

/// Of a name or a number, which may have an exponent. Zero if neither starts here.
std::size_t DotLexer::wordLength() const {
    const auto isDigitAt = [this](std::size_t at) { return at < rest_.size() && rest_[at] >= '0' && rest_[at] <= '9'; };
    const bool number = isDigitAt(0) || rest_[0] == '-' || rest_[0] == '.';
    std::size_t length = 0;
    for (; length < rest_.size(); ++length) {
        const char c = rest_[length];
        const bool letter = ((c | 32) >= 'a' && (c | 32) <= 'z') || (c & 0x80) != 0 || c == '_';
        const bool sign = number && (c == '-' || c == '+') && (length == 0 || (rest_[length - 1] | 32) == 'e') &&
                          (isDigitAt(length + 1) || rest_.substr(length + 1).starts_with('.'));
        if (!letter && !isDigitAt(length) && c != '.' && !sign)
            break;
    }
    return length;
}

DotToken DotLexer::scan() {
    using enum DotToken::Kind;
    constexpr std::array<std::string_view, 6> keywords{"strict", "graph", "digraph", "subgraph", "node", "edge"};
    skipBlanks();
    DotToken token{End, {}, rest_.data()};
    if (rest_.empty())
        return token;
    if (rest_.starts_with('"')) {
        token.kind = Id;
        token.text = takeQuoted();
        for (skipBlanks(); rest_.starts_with('+'); skipBlanks()) {
            rest_.remove_prefix(1);
            skipBlanks();
            if (!rest_.starts_with('"'))
                file_.fail(rest_.data(), "a quoted string should follow the plus.");
            token.text += takeQuoted();
        }
    } else if (rest_.starts_with('<')) {
        token.kind = Html;
        token.text = takeHtml();
    } else if (rest_.starts_with("--") || rest_.starts_with("->")) {
        token.kind = Symbol;
        token.text = "--";
        rest_.remove_prefix(2);
    } else {
        const std::size_t length = wordLength();
        token.kind = length > 0 ? Id : Symbol;
        token.text = rest_.substr(0, std::max<std::size_t>(length, 1));
        rest_.remove_prefix(token.text.size());
        if (std::string lower = lowered(token.text); std::ranges::find(keywords, lower) != keywords.end())
            token = {Keyword, std::move(lower), token.at};
    }
    if (token.text.size() > maxFieldBytes)
        file_.fail(token.at, fmt::format("this value is longer than the limit of {}.", describeBytes(maxFieldBytes)));
    return token;
}

} // namespace driftmap
