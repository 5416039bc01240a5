#include "engine/formats/text/json.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/formats/graph/node_link.h"
#include "engine/map/interpret/typed_column.h"

#include <charconv>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>
#include <unordered_map>

namespace driftmap {

namespace {

/// Collects the records that stand at one depth. They may be under several keys, each of which gets its own columns.
class JsonRecords final : public nlohmann::json_sax<nlohmann::json> {
public:
    struct Group {
        std::vector<TypedColumn> columns;
        std::unordered_map<std::string, std::size_t> places;
        std::size_t rows = 0;
        bool named = false;
    };

    JsonRecords(const TextFile& file, std::size_t recordDepth, const Progress& progress)
        : file_(file), recordDepth_(recordDepth), progress_(progress) {}

    void parse(std::string_view text) {
        text_ = text;
        nlohmann::json::sax_parse(text, this);
    }

    // NOLINTBEGIN(readability-identifier-naming): the library asks for these names.
    bool null() override { return number_float(NAN, {}); }
    bool boolean(bool value) override {
        return listDepth_ > 0 ? number_float(value ? 1 : 0, {}) : addText(value ? "True" : "False");
    }
    bool number_integer(std::int64_t value) override { return addWhole(value); }
    bool number_unsigned(std::uint64_t value) override { return addWhole(value); }
    bool number_float(double value, const std::string& /*spelled*/) override {
        if (listDepth_ > 0)
            list_.push_back(value);
        else if (TypedColumn* column = nextColumn(); column && !std::isnan(value))
            column->setNumber(group_->rows, value);
        return true;
    }
    bool string(std::string& value) override { return addText(std::move(value)); }
    bool binary(binary_t& /*value*/) override { return true; }
    bool key(std::string& name) override {
        if (listDepth_ == 0)
            levels_.back().key = std::move(name);
        return true;
    }
    bool start_object(std::size_t /*size*/) override {
        listHasObjects_ |= listDepth_ > 0;
        return open(false);
    }
    bool start_array(std::size_t /*size*/) override { return open(true); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }
    bool parse_error(std::size_t at, const std::string& /*token*/, const nlohmann::json::exception& error) override {
        const std::string_view what = error.what();
        const std::size_t cause = what.find(" - ");
        file_.fail(text_.data() + std::min(text_.size(), at - (at > 0 ? 1 : 0)),
                   fmt::format("this is not valid JSON: {}.",
                               cause == std::string_view::npos
                                   ? "a number is too large"
                                   : what.substr(cause + 3, what.find(';', cause) - cause - 3)));
    }
    // NOLINTEND(readability-identifier-naming)

    std::map<std::string, Group> groups;

private:
    struct Level {
        bool array = false;
        std::string key{};
        std::size_t count = 0;
    };

    bool open(bool array) {
        constexpr std::size_t deepest = 64;
        if (levels_.size() + listDepth_ >= deepest)
            file_.fail(text_.data(), fmt::format("the JSON is nested more than {} deep.", deepest));
        if (listDepth_ > 0 || (array && levels_.size() > recordDepth_)) {
            ++listDepth_;
            return true;
        }
        if (levels_.size() == recordDepth_) {
            group_ = &groups[recordDepth_ == 2 ? levels_[0].key : ""];
            group_->named |= !array;
        }
        levels_.push_back({array});
        return true;
    }

    bool close() {
        if (listDepth_ > 0) {
            if (--listDepth_ == 0)
                storeList();
            return true;
        }
        levels_.pop_back();
        if (levels_.size() == recordDepth_) {
            progress_.check();
            ++group_->rows;
            if (group_->rows * group_->columns.size() > 1'000'000 + 20 * file_.text().size())
                file_.fail(text_.data(), "the records have too few keys in common to be a table.");
        }
        return true;
    }

    void storeList() {
        TypedColumn* column = listHasObjects_ ? nullptr : nextColumn();
        if (column && !words_.empty())
            column->setText(group_->rows, words_);
        else if (column && !list_.empty())
            column->setList(group_->rows, list_);
        list_.clear();
        words_.clear();
        listHasObjects_ = false;
    }

    /// Null outside a record.
    TypedColumn* nextColumn() {
        if (levels_.size() <= recordDepth_)
            return nullptr;
        name_.clear();
        for (Level& level : std::span(levels_).subspan(recordDepth_))
            name_.append(name_.empty() ? "" : ".")
                .append(level.array ? 'f' + std::to_string(++level.count) : level.key);
        const auto [place, added] = group_->places.try_emplace(name_, group_->columns.size());
        if (added) {
            requireShape(group_->rows, group_->columns.size(), file_.path());
            group_->columns.push_back({name_});
        }
        return &group_->columns[place->second];
    }

    template <typename Whole>
    bool addWhole(Whole value) {
        constexpr double largestExact = 9e15;
        return listDepth_ > 0 || std::abs(double(value)) < largestExact ? number_float(double(value), {})
                                                                        : addText(std::to_string(value));
    }

    bool addText(std::string value) {
        if (listDepth_ > 0)
            words_ += (words_.empty() ? "" : "; ") + value;
        else if (TypedColumn* column = nextColumn())
            column->setText(group_->rows, std::move(value));
        return true;
    }

    const TextFile& file_;
    std::size_t recordDepth_;
    Progress progress_;
    std::string_view text_;
    std::vector<Level> levels_;
    Group* group_ = nullptr;
    std::string name_;
    std::size_t listDepth_ = 0;
    std::vector<double> list_;
    std::string words_;
    bool listHasObjects_ = false;
};

/// Python writes NaN and Infinity, which JSON lacks. Empty if the text has neither outside its strings.
std::string withNullsForNonFinite(std::string_view text) {
    if (text.find("NaN") == std::string_view::npos && text.find("Infinity") == std::string_view::npos)
        return {};
    std::string result;
    bool quoted = false;
    while (!text.empty()) {
        std::size_t length = quoted && text[0] == '\\' ? 2 : 1;
        quoted ^= text[0] == '"';
        std::string_view written = text.substr(0, length);
        for (const std::string_view word : {"NaN", "-Infinity", "Infinity"}) {
            if (!quoted && text.starts_with(word)) {
                written = "null";
                length = word.size();
            }
        }
        result += written;
        text.remove_prefix(std::min(length, text.size()));
    }
    return result;
}

/// Text that was cut inside an emoji has half of a surrogate pair, which becomes U+FFFD. Empty if there is none.
std::string withoutLoneSurrogates(std::string_view text) {
    constexpr std::size_t escapeLength = 6;
    const auto halfAt = [text](std::size_t at) { // 0xD800 for a pair's first half, and 0xDC00 for its second
        unsigned unit = 0;
        if (at + escapeLength <= text.size() && text.substr(at).starts_with("\\u"))
            std::from_chars(&text[at + 2], &text[at] + escapeLength, unit, 16);
        return unit & 0xFC00U;
    };
    std::string result;
    for (std::size_t at = text.find('\\'); at != std::string_view::npos; at = text.find('\\', at + 2)) {
        const unsigned half = halfAt(at);
        if (half == 0xD800 && halfAt(at + escapeLength) == 0xDC00) {
            at += escapeLength;
        } else if (half == 0xD800 || half == 0xDC00) {
            if (result.empty())
                result = text;
            result.replace(at, escapeLength, "\\uFFFD");
        }
    }
    return result;
}

Table readValidJson(const TextFile& file, const ReadOptions& options, const Progress& progress) {
    const std::string_view text = trimmed(file.text());
    std::string_view rest = text;
    const std::string_view first = takeLine(rest);
    const bool byLine = !rest.empty() && nlohmann::json::accept(first);
    if (!byLine)
        if (std::optional<Table> network = inFile(file.path(), [&] { return readNodeLink(text, options, progress); }))
            return std::move(*network);
    JsonRecords records(file, byLine ? 0 : text.starts_with('[') ? 1 : 2, progress);
    for (rest = text; !rest.empty();) {
        progress.report(1 - double(rest.size()) / double(text.size()));
        if (const std::string_view part = byLine ? trimmed(takeLine(rest)) : std::exchange(rest, {}); !part.empty())
            records.parse(part);
    }
    const auto longest = std::ranges::max_element(records.groups, {}, [&](const auto& group) {
        return std::tuple(group.first == options.matrix, group.first == "links" || group.first == "edges",
                          group.second.rows);
    });
    if (longest == records.groups.end())
        throw InputError(file.path() + " is JSON, but holds no list of records.");
    std::vector<std::string> keys;
    for (const auto& [key, each] : records.groups)
        if (!key.empty())
            keys.push_back(key);
    if (!options.matrix.empty() && longest->first != options.matrix)
        throw InputError({file.path()}, fmt::format("it has no records under {}. It has {}.", excerpt(options.matrix),
                                                    keys.empty() ? "only one list" : listed(keys, 20)));
    JsonRecords::Group& group = longest->second;
    for (TypedColumn& column : group.columns)
        column.padTo(group.rows);
    Table table;
    table.detected = {{"format", byLine ? "JSON Lines" : "JSON"}};
    if (!keys.empty()) {
        table.detected.emplace_back("matrix", longest->first);
        table.detected.emplace_back("matrices", fmt::format("{}", fmt::join(keys, ", ")));
    }
    table.choices["matrix"].assign(keys.begin(), keys.end());
    if (records.groups.size() > 1 && options.matrix.empty())
        table.notes.push_back({fmt::format("Read the records under {}.", excerpt(longest->first)),
                               {{"matrix", "", "names another key"}}});
    return inFile(file.path(), [&] {
        return tableOfColumns(std::move(table), std::move(group.columns), options, progress.quiet(), group.named);
    });
}

} // namespace

bool looksLikeJson(std::string_view start) {
    std::string head(start.substr(start.starts_with("\xEF\xBB\xBF") ? 3 : 0, 400));
    std::erase_if(head, [](char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; });
    const std::string_view line = trimmed(takeLine(start));
    const bool row = line.starts_with('[') && line.find(',') != std::string_view::npos &&
                     (start.empty() || nlohmann::json::accept(line));
    return head.starts_with("{\"") || head.starts_with("[{") || head.starts_with("[[") || row;
}

Table readJson(const TextFile& file, const ReadOptions& options, const Progress& progress) {
    std::string valid = withNullsForNonFinite(file.text());
    if (std::string mended = withoutLoneSurrogates(valid.empty() ? file.text() : valid); !mended.empty())
        valid = std::move(mended);
    if (valid.empty())
        return readValidJson(file, options, progress);
    InputFile copy(file.path(), std::move(valid));
    return readValidJson(TextFile(copy), options, progress);
}

} // namespace driftmap
