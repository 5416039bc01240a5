#include "engine/media/word_pieces.h"

#include "driftmap/message.h"

#include <QString>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace driftmap {

namespace {

std::u32string codePointsOf(const std::string& text) {
    return QString::fromStdString(text).toStdU32String();
}

bool isIdeograph(char32_t c) {
    constexpr std::array<std::array<char32_t, 2>, 7> blocks{{{0x3400, 0x4DBF},
                                                             {0x4E00, 0x9FFF},
                                                             {0xF900, 0xFAFF},
                                                             {0x20000, 0x2A6DF},
                                                             {0x2A700, 0x2B81F},
                                                             {0x2B920, 0x2CEAF},
                                                             {0x2F800, 0x2FA1F}}};
    return std::ranges::any_of(blocks, [c](const auto& block) { return c >= block[0] && c <= block[1]; });
}

bool isUnprintable(char32_t c) {
    const QChar::Category category = QChar::category(c);
    return c == 0xFFFD || category == QChar::Other_Format || category == QChar::Other_PrivateUse ||
           (category == QChar::Other_Control && c != '\t' && c != '\n' && c != '\r');
}

bool isWordByItself(char32_t c) {
    return QChar::isPunct(c) || (c < 128 && QChar::isSymbol(c));
}

} // namespace

WordPieces::WordPieces(const Json& description, std::size_t longest) : longest_(longest) {
    const auto partOfKind = [&](const char* part, std::initializer_list<std::string_view> kinds) -> const Json& {
        const Json& own = description.at(part);
        const std::string kind = !own.is_object()       ? "none"
                                 : own.contains("type") ? own["type"].get<std::string>()
                                 : own.contains("continuing_subword_prefix") && !own.contains("merges") ? "WordPiece"
                                 : own.contains("merges")                                               ? "BPE"
                                                                                                        : "Unigram";
        if (std::ranges::find(kinds, kind) == kinds.end())
            throw InputError(fmt::format(
                "its tokenizer's {} is {}, and only BERT's kind, with WordPiece, is supported.", part, kind));
        return own;
    };
    const Json& model = partOfKind("model", {"WordPiece"});
    for (const auto& entry : model.at("vocab").items())
        vocabulary_.emplace(codePointsOf(entry.key()), entry.value());
    unknown_ = model.at("vocab").at(model.at("unk_token").get<std::string>());
    continuation_ = codePointsOf(model.at("continuing_subword_prefix"));
    longestWord_ = model.at("max_input_chars_per_word");

    const Json& normalizer = partOfKind("normalizer", {"BertNormalizer"});
    cleans_ = normalizer.at("clean_text");
    partsIdeographs_ = normalizer.at("handle_chinese_chars");
    lowers_ = normalizer.at("lowercase");
    stripsAccents_ = normalizer.at("strip_accents").is_null() ? lowers_ : normalizer["strip_accents"].get<bool>();
    partOfKind("pre_tokenizer", {"BertPreTokenizer"});
    for (const Json& token : description.at("added_tokens"))
        if (!token.at("content").get<std::string>().empty())
            added_.emplace_back(token["content"], token.at("id"));

    const Json& frame = partOfKind("post_processor", {"TemplateProcessing", "BertProcessing", "RobertaProcessing"});
    if (frame.contains("cls")) {
        before_ = {frame["cls"].at(1).get<std::int64_t>()};
        after_ = {frame.at("sep").at(1).get<std::int64_t>()};
    }
    for (const Json& item : frame.value("single", Json::array())) {
        if (item.contains("Sequence"))
            before_ = std::exchange(after_, {});
        else
            for (const Json& id :
                 frame.at("special_tokens").at(item.at("SpecialToken").at("id").get<std::string>()).at("ids"))
                after_.push_back(id);
    }
    if (const Json truncation = description.value("truncation", Json()); truncation.is_object())
        longest_ = truncation.at("max_length");
    longest_ = std::max(longest_, before_.size() + after_.size() + 1);
}

std::u32string WordPieces::normalized(std::string_view text) const {
    std::u32string kept;
    for (const char32_t c : codePointsOf(std::string(text))) {
        if (partsIdeographs_ && isIdeograph(c))
            kept += {U' ', c, U' '};
        else if (!cleans_ || !isUnprintable(c))
            kept += c;
    }
    if (stripsAccents_) {
        kept = QString::fromStdU32String(kept).normalized(QString::NormalizationForm_D).toStdU32String();
        std::erase_if(kept, [](char32_t c) { return QChar::category(c) == QChar::Mark_NonSpacing; });
    }
    if (lowers_)
        std::ranges::transform(kept, kept.begin(), [](char32_t c) { return QChar::toLower(c); });
    return kept;
}

/// The longest piece first. A word with a part that is in no piece is unknown as a whole.
void WordPieces::addPieces(std::u32string_view word, std::vector<std::int64_t>& tokens) const {
    const std::size_t first = tokens.size();
    for (std::size_t start = 0, end = 0; start < word.size(); start = end) {
        std::u32string piece = (start > 0 ? continuation_ : U"") + std::u32string(word.substr(start));
        for (end = word.size() > longestWord_ ? start : word.size(); end > start && !vocabulary_.contains(piece); --end)
            piece.pop_back();
        if (end == start) {
            tokens.resize(first);
            return tokens.push_back(unknown_);
        }
        tokens.push_back(vocabulary_.at(piece));
    }
}

void WordPieces::addWords(std::string_view text, std::vector<std::int64_t>& tokens) const {
    const std::u32string all = normalized(text) + U' ';
    for (std::size_t start = 0, at = 0; at < all.size() && tokens.size() < longest_; ++at) {
        if (!QChar::isSpace(all[at]) && !isWordByItself(all[at]))
            continue;
        addPieces({all.data() + start, at - start}, tokens);
        if (isWordByItself(all[at]))
            addPieces({all.data() + at, 1}, tokens);
        start = at + 1;
    }
}

std::vector<std::int64_t> WordPieces::tokensOf(std::string_view text) const {
    std::vector<std::int64_t> tokens = before_;
    while (!text.empty() && tokens.size() < longest_) {
        const auto place = [text](const auto& added) {
            return std::pair(text.find(added.first), -std::ssize(added.first));
        };
        const auto next = std::ranges::min_element(added_, {}, place);
        const std::size_t at = next == added_.end() ? std::string_view::npos : text.find(next->first);
        addWords(text.substr(0, at), tokens);
        if (at == std::string_view::npos)
            break;
        tokens.push_back(next->second);
        text.remove_prefix(at + next->first.size());
    }
    tokens.resize(std::min(tokens.size(), longest_ - after_.size()));
    tokens.insert(tokens.end(), after_.begin(), after_.end());
    return tokens;
}

} // namespace driftmap
