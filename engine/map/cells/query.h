// The language in which rows are asked for, as in: income > 60000 and (region = north, east or text: lost card).
#pragma once

#include "driftmap/message.h"

#include <optional>
#include <string_view>
#include <unordered_map>

namespace driftmap {

/// A stretch of a query's text, in bytes.
struct TextSpan {
    std::size_t begin = 0;
    std::size_t end = 0;
};

/// Its message starts with the query, and has »marks« around the mistake.
struct QueryError : UsageError {
    QueryError(std::string_view query, TextSpan mistake, const std::string& sentences,
               std::vector<Remedy> remedies = {});
};

struct Query {
    enum Kind { All, Any, Not, Words, Equal, Less, AtMost, Greater, AtLeast };
    struct Value {
        std::string text;
        bool quoted = false;
        TextSpan span{};
    };

    Kind kind = All;
    std::vector<Query> parts{};  ///< of All, Any and Not
    std::string column{};        ///< empty for words that may stand in any
    std::vector<Value> values{}; ///< the words, all of which must occur; or what to compare with, of which one must fit
    TextSpan span{};
};

/// The names that a query may use.
class QueryNames {
public:
    /// Of names that differ only in case, or in spaces and underscores, a spelling that is neither means the first.
    explicit QueryNames(std::vector<std::string> names);

    std::optional<std::string> find(std::string_view spelled) const;
    /// A sentence that names the likeliest one, or lists the first few.
    std::string adviceOn(std::string_view misspelled) const;

private:
    std::vector<std::string> names_;
    std::unordered_multimap<std::string, std::size_t> numbers_; // by their loose form
};

/// A blank text gives All of nothing. Throws QueryError.
Query parseQuery(std::string_view text, const QueryNames& names);

/// A column's name or a value as a query must spell it, which is in quotes only where it could be misread.
std::string spelledInQuery(const std::string& text, bool alwaysQuoted = false);

/// The query with `condition` in place of those of its conditions that are about that column alone. The others keep
/// their words. Throws QueryError.
std::string withCondition(std::string_view text, const QueryNames& names, const std::string& column,
                          const std::string& condition);

} // namespace driftmap
