#include "engine/map/cells/query.h"

#include "engine/base/core/text.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/unicode_words.h"
#include "engine/map/cells/words.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <numeric>
#include <span>
#include <utility>

namespace driftmap {
namespace {

constexpr std::size_t longestName = 200;
constexpr int deepestNesting = 40;

struct QueryOperator {
    std::string_view text;
    Query::Kind kind;
    bool negates = false;
};

/// Each stands before those that it starts with.
constexpr std::array<QueryOperator, 12> queryOperators{{{"==", Query::Equal},
                                                        {"!=", Query::Equal, true},
                                                        {"<>", Query::Equal, true},
                                                        {"≠", Query::Equal, true},
                                                        {"<=", Query::AtMost},
                                                        {"≤", Query::AtMost},
                                                        {">=", Query::AtLeast},
                                                        {"≥", Query::AtLeast},
                                                        {"=", Query::Equal},
                                                        {"<", Query::Less},
                                                        {">", Query::Greater},
                                                        {":", Query::Words}}};

constexpr std::array<std::pair<std::string_view, std::string_view>, 4> quotationMarks{
    {{"\"", "\""}, {"'", "'"}, {"`", "`"}, {"“", "”"}}};

bool isQuerySpace(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

const QueryOperator* operatorAt(std::string_view rest) {
    const auto* const found =
        std::ranges::find_if(queryOperators, [rest](const QueryOperator& each) { return rest.starts_with(each.text); });
    return found == queryOperators.end() ? nullptr : found;
}

std::string looseName(std::string_view name) {
    std::string loose = foldedForm(name);
    std::ranges::replace(loose, '_', ' ');
    return onOneLine(loose);
}

/// Levenshtein's.
std::size_t editDistance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> costs(to.size() + 1);
    std::iota(costs.begin(), costs.end(), 0);
    for (const char c : from) {
        std::size_t diagonal = costs[0]++;
        for (std::size_t j = 1; j < costs.size(); ++j)
            diagonal = std::exchange(costs[j],
                                     std::min({costs[j] + 1, costs[j - 1] + 1, diagonal + (c == to[j - 1] ? 0 : 1)}));
    }
    return costs.back();
}

std::string pointingAt(std::string_view query, TextSpan mistake) {
    constexpr std::size_t context = 30;
    const auto startOfCharacter = [query](std::size_t at) {
        while (at > 0 && at < query.size() && (query[at] & 0xC0) == 0x80)
            --at;
        return std::min(at, query.size());
    };
    const std::size_t first = startOfCharacter(mistake.begin - std::min(mistake.begin, context));
    const std::size_t end = startOfCharacter(std::min(mistake.end, mistake.begin + 2 * context));
    const std::size_t last = startOfCharacter(end + context);
    return onOneLine(fmt::format("{}{}»{}«{}{}", first > 0 ? "…" : "", query.substr(first, mistake.begin - first),
                                 query.substr(mistake.begin, std::max(end, mistake.begin) - mistake.begin),
                                 query.substr(end, last - end), last < query.size() ? "…" : ""));
}

Query negationOf(Query query, std::size_t begin) {
    Query negation{.kind = Query::Not, .span = {begin, query.span.end}};
    negation.parts.push_back(std::move(query));
    return negation;
}

bool isOnlyAbout(const Query& query, const std::string& column) {
    return query.parts.empty()
               ? query.column == column
               : std::ranges::all_of(query.parts, [&](const Query& part) { return isOnlyAbout(part, column); });
}

class QueryParser {
public:
    QueryParser(std::string_view text, const QueryNames& names) : text_(text), names_(names) {}

    Query whole() {
        if (skipSpaces() == text_.size())
            return {};
        Query query = joined(Query::Any, {}, 0);
        if (at_ < text_.size())
            fail({at_, at_ + 1}, "This parenthesis was never opened.");
        return query;
    }

private:
    [[noreturn]] void fail(TextSpan span, const std::string& sentences) const {
        throw QueryError(text_, span, sentences);
    }

    std::size_t skipSpaces() {
        while (at_ < text_.size() && isQuerySpace(text_[at_]))
            ++at_;
        return at_;
    }

    bool isKeyword(std::string_view word, std::size_t at) const {
        const std::size_t end = at + word.size();
        return lowered(text_.substr(at, word.size())) == word &&
               (end == text_.size() || isQuerySpace(text_[end]) || text_[end] == '(');
    }

    /// Whether the words or the value that are being read stop here.
    bool endsPart(std::size_t at) const {
        return at == text_.size() || text_[at] == ')' || isKeyword("and", at) || isKeyword("or", at);
    }

    /// Parts with "or" between them, or for All with "and" or nothing. Plain words are `heldTo` a column, if any.
    Query joined(Query::Kind kind, const std::string& heldTo, int depth) {
        const std::string_view keyword = kind == Query::Any ? "or" : "and";
        Query all{.kind = kind};
        for (bool more = true; more;) {
            all.parts.push_back(kind == Query::Any ? joined(Query::All, heldTo, depth) : part(heldTo, depth));
            more = isKeyword(keyword, skipSpaces());
            at_ += more ? keyword.size() : 0;
            more = more || (kind == Query::All && !endsPart(at_));
        }
        all.span = {all.parts.front().span.begin, all.parts.back().span.end};
        return all.parts.size() == 1 ? std::move(all.parts[0]) : std::move(all);
    }

    Query part(const std::string& heldTo, int depth) {
        const std::size_t begin = skipSpaces();
        if (depth > deepestNesting)
            fail({begin, begin}, "The query is nested too deeply.");
        if (const auto head = conditionAt(begin))
            return condition(*head, depth);
        if (isKeyword("not", begin)) {
            at_ += 3;
            return negationOf(part(heldTo, depth + 1), begin);
        }
        if (endsPart(begin))
            fail({begin, begin}, "A word or a condition is missing here.");
        return text_[begin] == '(' ? inParentheses(heldTo, depth) : words(heldTo);
    }

    Query inParentheses(const std::string& heldTo, int depth) {
        const std::size_t begin = at_++;
        Query inner = joined(Query::Any, heldTo, depth + 1);
        if (at_ == text_.size())
            fail({begin, begin + 1}, "This parenthesis is never closed.");
        inner.span = {begin, ++at_};
        return inner;
    }

    /// The text in the quotes that open here. A doubled mark stands for itself. An apostrophe opens none unless it is
    /// closed.
    std::optional<Query::Value> quotedAt(std::size_t begin) const {
        for (const auto& [open, close] : quotationMarks) {
            if (!text_.substr(begin).starts_with(open))
                continue;
            std::string text;
            for (std::size_t at = begin + open.size(), end = 0;
                 (end = text_.find(close, at)) != std::string_view::npos;) {
                text += text_.substr(at, end - at);
                at = end + close.size();
                if (!text_.substr(at).starts_with(close))
                    return Query::Value{text, true, {begin, at}};
                text += close;
                at += close.size();
            }
            if (open != "'")
                fail({begin, begin + open.size()}, "This quotation mark is never closed.");
        }
        return std::nullopt;
    }

    struct Head {
        std::string column;
        const QueryOperator* relation;
        TextSpan span;
    };

    /// The longest name of a column that starts here and is followed by an operator.
    std::optional<Head> conditionAt(std::size_t begin) const {
        const std::optional<Query::Value> quoted = quotedAt(begin);
        std::optional<Head> found;
        for (std::size_t at = quoted ? quoted->span.end : begin + 1;
             at < text_.size() && (quoted || at <= begin + longestName); ++at) {
            if (const QueryOperator* const relation = operatorAt(text_.substr(at))) {
                if (const auto name = names_.find(quoted ? quoted->text : trimmed(text_.substr(begin, at - begin))))
                    found = {*name, relation, {begin, at + relation->text.size()}};
                at += relation->text.size() - 1;
                if (quoted)
                    break;
            } else if (quoted && !isQuerySpace(text_[at])) {
                break;
            }
        }
        return found;
    }

    Query condition(const Head& head, int depth) {
        at_ = head.span.end;
        if (endsPart(skipSpaces()))
            fail({at_, at_}, "A value is missing here.");
        Query query{.kind = head.relation->kind, .column = head.column};
        if (query.kind == Query::Words) {
            query = text_[at_] == '(' ? inParentheses(head.column, depth) : words(head.column);
        } else {
            query.values.push_back(value(query.kind == Query::Equal));
            while (query.kind == Query::Equal && skipSpaces() < text_.size() && text_[at_] == ',') {
                ++at_;
                query.values.push_back(value(true));
            }
            query.span.end = query.values.back().span.end;
        }
        query.span.begin = head.span.begin;
        return head.relation->negates ? negationOf(std::move(query), head.span.begin) : query;
    }

    /// As the one in 60,000 does.
    bool groupsDigits(std::size_t comma) const {
        const std::size_t end = std::min(text_.find_first_not_of("0123456789", comma + 1), text_.size());
        return end == comma + 4 && text_[comma - 1] >= '0' && text_[comma - 1] <= '9';
    }

    /// Without quotes it goes on to the next "and" or "or", and in a list to the next comma.
    Query::Value value(bool inList) {
        const std::size_t begin = skipSpaces();
        if (const std::optional<Query::Value> quoted = quotedAt(begin)) {
            at_ = quoted->span.end;
            return *quoted;
        }
        std::size_t end = begin;
        for (int open = 0; at_ < text_.size(); ++at_) {
            const char c = text_[at_];
            if (open == 0 && (c == ')' || (inList && c == ',' && !groupsDigits(at_)) ||
                              ((at_ == begin || isQuerySpace(text_[at_ - 1])) && endsPart(at_))))
                break;
            open += int(c == '(') - int(c == ')');
            end = isQuerySpace(c) ? end : at_ + 1;
        }
        if (end == begin)
            fail({begin, begin}, "A value is missing here.");
        return {std::string(text_.substr(begin, end - begin)), false, {begin, end}};
    }

    bool comparesAt(std::size_t at) const {
        const QueryOperator* const relation = operatorAt(text_.substr(at));
        return relation && relation->kind != Query::Words;
    }

    /// Amid them, "not" is a word like any other.
    Query words(const std::string& heldTo) {
        Query query{.kind = Query::Words, .column = heldTo};
        do {
            const std::size_t begin = at_;
            const std::optional<Query::Value> quoted = quotedAt(begin);
            while (!quoted && at_ < text_.size() && !isQuerySpace(text_[at_]) && text_[at_] != '(' &&
                   text_[at_] != ')' && !comparesAt(at_))
                ++at_;
            const Query::Value& word = query.values.emplace_back(
                quoted.value_or(Query::Value{std::string(text_.substr(begin, at_ - begin)), false, {begin, at_}}));
            at_ = word.span.end;
            if (at_ == begin)
                fail({begin, begin + operatorAt(text_.substr(begin))->text.size()},
                     "A column's name must stand before this.");
            if (comparesAt(skipSpaces()))
                fail(word.span, parseNumber(word.text) ? "The column comes first, as in age > 20 and age < 30."
                                                       : "There is no such column. " + names_.adviceOn(word.text));
        } while (!endsPart(at_) && text_[at_] != '(' && !conditionAt(at_) && !negatesCondition());
        query.span = {query.values.front().span.begin, query.values.back().span.end};
        return query;
    }

    bool negatesCondition() const {
        const std::size_t next = std::min(text_.find_first_not_of(' ', at_ + 3), text_.size());
        return isKeyword("not", at_) && (text_.substr(next).starts_with('(') || conditionAt(next));
    }

    std::string_view text_;
    const QueryNames& names_;
    std::size_t at_ = 0;
};

} // namespace

QueryError::QueryError(std::string_view query, TextSpan mistake, const std::string& sentences,
                       std::vector<Remedy> remedies)
    : UsageError(pointingAt(query, mistake) + " — " + sentences, std::move(remedies)) {}

QueryNames::QueryNames(std::vector<std::string> names) : names_(std::move(names)) {
    for (std::size_t number = 0; number < names_.size(); ++number)
        numbers_.emplace(looseName(names_[number]), number);
}

std::optional<std::string> QueryNames::find(std::string_view spelled) const {
    std::size_t first = names_.size();
    for (auto [each, end] = numbers_.equal_range(looseName(spelled)); each != end; ++each) {
        if (names_[each->second] == spelled)
            return names_[each->second];
        first = std::min(first, each->second);
    }
    return first < names_.size() ? std::optional(names_[first]) : std::nullopt;
}

std::string QueryNames::adviceOn(std::string_view misspelled) const {
    const std::string wanted = looseName(misspelled.substr(0, longestName));
    std::pair<std::size_t, std::size_t> best{2 * (wanted.size() / 3 + 1), 0}; // twice the distance, and the number
    const auto none = best;
    for (const auto& [name, number] : numbers_) {
        best = std::min(best, {2 * editDistance(wanted, std::string_view(name).substr(0, longestName)), number});
        for (const std::string_view word : splitWords(std::string_view(name).substr(0, longestName)))
            best = std::min(best, {2 * editDistance(wanted, word) + 1, number});
    }
    return best != none ? fmt::format("Did you mean “{}”?", briefName(names_[best.second]))
                        : fmt::format("There {} {}.", names_.size() == 1 ? "is" : "are",
                                      names_.empty() ? "none" : listed(names_, 6));
}

Query parseQuery(std::string_view text, const QueryNames& names) {
    return QueryParser(text, names).whole();
}

std::string spelledInQuery(const std::string& text, bool alwaysQuoted) {
    const auto isReserved = [](std::string_view word) {
        return word == "and" || word == "or" || word == "not" || word == "missing";
    };
    const auto isSpecial = [&text](std::string_view mark) { return text.find(mark) != std::string::npos; };
    if (!alwaysQuoted && !text.empty() && text.size() < longestName && text == onOneLine(text) &&
        text.find_first_of("\"'`(),") == std::string::npos && !isSpecial("“") &&
        std::ranges::none_of(queryOperators, isSpecial, &QueryOperator::text) &&
        std::ranges::none_of(splitWords(lowered(text)), isReserved))
        return text;
    std::string quoted = "\"";
    for (const char c : text)
        quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
}

std::string withCondition(std::string_view text, const QueryNames& names, const std::string& column,
                          const std::string& condition) {
    std::string result;
    const auto add = [&result](const std::string& part) {
        result += (result.empty() || part.empty() ? "" : " and ") + part;
    };
    const Query whole = parseQuery(text, names);
    // Words that are held to a column by parentheses cannot be taken out of them.
    const bool isOnePiece = !whole.parts.empty() && whole.span.begin < whole.parts[0].span.begin;
    bool placed = false;
    for (const Query& part : whole.kind != Query::All || isOnePiece ? std::span(&whole, 1) : std::span(whole.parts)) {
        const std::string words(text.substr(part.span.begin, part.span.end - part.span.begin));
        if (!isOnlyAbout(part, column))
            add(part.kind == Query::Any && part.span.begin == part.parts[0].span.begin ? '(' + words + ')' : words);
        else if (!std::exchange(placed, true))
            add(condition);
    }
    add(placed ? "" : condition);
    return result;
}

} // namespace driftmap
