// Cuts Graphviz's DOT language into tokens.
#pragma once

#include "engine/formats/stream/text_file.h"

namespace driftmap {

struct DotToken {
    enum class Kind { End, Symbol, Keyword, Id, Html };

    Kind kind = Kind::End;
    std::string text{}; ///< without quotes; a keyword in lower case; "--" for both edge operators
    const char* at = nullptr;

    bool isId() const { return kind == Kind::Id || kind == Kind::Html; }
    /// Whether it is this symbol or keyword.
    bool is(std::string_view word) const { return !isId() && text == word; }
};

/// Passes over comments, and joins strings with a plus between them. Throws InputError with the line.
class DotLexer {
public:
    explicit DotLexer(const TextFile& file) : file_(file), rest_(file.text()), next_(scan()) {}

    const DotToken& peek() const { return next_; }
    DotToken take();
    /// Takes the next token only if it is this symbol or keyword.
    bool accept(std::string_view word);

private:
    DotToken scan();
    void skipBlanks();
    std::string takeQuoted();
    std::string takeHtml();
    std::size_t wordLength() const;

    const TextFile& file_;
    std::string_view rest_;
    DotToken next_;
};

} // namespace driftmap
