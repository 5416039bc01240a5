// BERT's way to cut a text into tokens, as a tokenizer.json describes it.
#pragma once

#include "engine/map/json.h"

#include <string>
#include <unordered_map>
#include <vector>

namespace driftmap {

class WordPieces {
public:
    /// `longest` counts the special tokens too, and holds unless the description has a limit. Throws InputError, naming
    /// it, for a part of another kind.
    WordPieces(const Json& description, std::size_t longest);

    /// With the special tokens around them. The end of a long text is left out.
    std::vector<std::int64_t> tokensOf(std::string_view text) const;

private:
    std::u32string normalized(std::string_view text) const;
    void addWords(std::string_view text, std::vector<std::int64_t>& tokens) const;
    void addPieces(std::u32string_view word, std::vector<std::int64_t>& tokens) const;

    std::unordered_map<std::u32string, std::int64_t> vocabulary_;
    std::vector<std::pair<std::string, std::int64_t>> added_; // which are taken as they stand
    std::vector<std::int64_t> before_;
    std::vector<std::int64_t> after_;
    std::u32string continuation_;
    std::int64_t unknown_ = 0;
    std::size_t longestWord_ = 0;
    std::size_t longest_ = 0;
    bool cleans_ = false;
    bool partsIdeographs_ = false;
    bool lowers_ = false;
    bool stripsAccents_ = false;
};

} // namespace driftmap
