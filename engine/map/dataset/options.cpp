#include "engine/map/dataset/options.h"

#include "engine/base/core/error.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/records.h"
#include "engine/map/cells/words.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

namespace {

using Values = std::vector<std::string>;

template <typename Value>
Value& reach(ImportOptions& options, Value ImportOptions::*field) {
    return options.*field;
}

template <typename Value>
Value& reach(ImportOptions& options, Value ReadOptions::*field) {
    return options.read.*field;
}

/// A choice if `choices` are given, in the order of its enumeration. Else a text or a count.
template <typename Value, typename Owner>
ImportOption option(Value Owner::*field, std::string_view name, std::string_view title, std::string_view type,
                    std::string_view help, const std::vector<std::string_view>& choices = {}) {
    const auto get = [=](ImportOptions options) -> Values {
        const Value& value = reach(options, field);
        if constexpr (std::is_enum_v<Value>)
            return value == Value() ? Values() : Values{std::string(choices[std::size_t(value)])};
        else
            return value == Value() ? Values() : Values{fmt::format("{}", value)};
    };
    const auto set = [=](ImportOptions& options, const std::string& text) {
        if constexpr (std::is_enum_v<Value>) {
            const auto found = text.empty() ? choices.begin() : std::ranges::find(choices, text);
            if (found == choices.end())
                throw UsageError(
                    fmt::format("{} must be one of {}, not {}.", name, fmt::join(choices, ", "), excerpt(text)));
            reach(options, field) = static_cast<Value>(found - choices.begin());
        } else if constexpr (std::is_integral_v<Value>) {
            if (!text.empty() && !parseCount(text))
                throw UsageError(fmt::format("{} must be a whole number, not {}.", name, excerpt(text)));
            reach(options, field) = parseCount(text).value_or(0);
        } else if constexpr (std::is_floating_point_v<Value>) {
            const double number = parseNumber(text).value_or(0);
            if (!text.empty() && !(number > 0 && std::isfinite(number)))
                throw UsageError(fmt::format("{} must be a number above 0, not {}.", name, excerpt(text)));
            reach(options, field) = number;
        } else {
            reach(options, field) = text;
        }
    };
    return {name, title, type, help, choices, get, set};
}

ImportOption roleOption(Role role, std::string_view name, std::string_view help) {
    const auto get = [role](const ImportOptions& options) {
        Values names;
        for (const auto& [column, given] : options.read.roles)
            if (given == role)
                names.push_back(column);
        return names;
    };
    return {name, {}, "A,B", help, {}, get, [role](ImportOptions& options, const std::string& column) {
                options.read.roles[column] = role;
            }};
}

} // namespace

std::span<const ImportOption> importOptions() {
    static const std::vector<ImportOption> table{
        option(&ReadOptions::input, "input", "Read as", {},
               "A table of features, a graph, or distances: a matrix, half of one, or one pair to a line.",
               {"auto", "table", "graph", "distances"}),
        option(&ReadOptions::transpose, "transpose", "Transpose", {},
               "Whether the columns are the points, as the samples of an expression table are.", {"auto", "yes", "no"}),
        option(&ReadOptions::pivot, "pivot", "Pivot", "POINTS,FEATURES,VALUES|none",
               "The three columns of a long table, which has one value to a line. A+B joins two columns."),
        option(&ReadOptions::totals, "totals", "Rows of totals", {},
               "Auto leaves out rows that hold the totals or means of the others.", {"auto", "keep"}),
        option(&ReadOptions::separator, "separator", "Separator", {},
               "What stands between cells. Space means any run of spaces and tabs.",
               {"auto", "comma", "semicolon", "tab", "pipe", "space"}),
        option(&ReadOptions::decimal, "decimal", "Decimal mark", {},
               "The other mark is then read as a thousands separator.", {"auto", "point", "comma"}),
        option(&ReadOptions::header, "header", "Header", {}, "Whether the first row names the columns.",
               {"auto", "yes", "no"}),
        option(&ReadOptions::skip, "skip", "Skip lines", "N", "Lines to pass over at the top."),
        option(&ReadOptions::encoding, "encoding", "Encoding", "NAME",
               "The text's encoding, such as windows-1250 or shift_jis."),
        option(&ReadOptions::matrix, "matrix", "Matrix", "NAME",
               "X, raw, a layer, or an entry of obsm such as X_pca; an array of an .npz file; a key in JSON; or raw "
               "for an FCS file "
               "without its compensation."),
        option(&ReadOptions::sheet, "sheet", "Sheet", "NAME",
               "A workbook's sheet. By default, the one with most numbers."),
        option(&ReadOptions::weight, "weight", "Edge weight", "COLUMN|none",
               "The column of an edge list that weighs its edges, by name or number."),
        option(&ReadOptions::labelsFile, "labels", "Labels file", "FILE",
               "Labels in a file of their own. They are joined by id if one of its columns has the ids, and else by "
               "order."),
        option(&ReadOptions::label, "label", "Color by", "COLUMN",
               "The column to color by. It stays out of the distances."),
        roleOption(Role::Ignored, "ignore",
                   "Columns to leave out of the distances, the markers, the names of clusters and a saved map."),
        roleOption(Role::Feature, "features", "Columns to use for the distances, whatever their names suggest."),
        roleOption(Role::Label, "as-labels", "Columns to treat as labels."),
        roleOption(Role::Id, "id", "The column that names the rows."),
        {"rows",
         {},
         "1-5,9",
         "Embeds only these rows. The others get empty coordinates.",
         {},
         [](const ImportOptions& options) {
             Values parts;
             for (CellCursor cursor(options.rows, ','); !options.rows.empty() && !cursor.atEnd();)
                 parts.push_back(cursor.next().text());
             return parts;
         },
         [](ImportOptions& options, const std::string& part) {
             options.rows += (options.rows.empty() ? "" : ",") + part;
         }},
        option(&ImportOptions::where, "where", "Only rows where", "QUERY",
               "Embeds only the rows that fit, as in 'income > 60000 and region = north'. Plain words match whole "
               "words. The others get empty coordinates."),
        option(&ReadOptions::over, "over", "A map for each", "COLUMN",
               "For a table with a row for each thing and time: the column of times. Each gets a map, tied to the one "
               "before."),
        option(&ImportOptions::dates, "dates", "Dates", {},
               "Which comes first in dates such as 03/04/2021, if none of them shows it.",
               {"auto", "day-first", "month-first"}),
        {"missing-values",
         "Signs for a gap",
         "A,B",
         "More words or numbers that stand for a gap, such as unknown,-999. NAME=0 holds for one column.",
         {},
         [](const ImportOptions& options) {
             Values cells;
             for (const std::string& sign : options.read.missingValues)
                 cells.push_back(csvCell(sign));
             return cells.empty() ? cells : Values{fmt::format("{}", fmt::join(cells, ","))};
         },
         [](ImportOptions& options, const std::string& list) {
             options.read.missingValues.clear();
             for (const Cell& cell : splitCells(list, ','))
                 if (!cell.raw.empty())
                     options.read.missingValues.push_back(cell.text());
         }},
        option(&ImportOptions::missing, "missing", "Missing cells", {},
               "Impute fills missing and infinite cells from similar rows.", {"impute", "drop-rows", "drop-columns"}),
        option(
            &ImportOptions::scale, "scale", "Scale", {},
            "Robust keeps codes for gaps, stray cells, skew, units and the steps of one column from deciding the map. "
            "Auto is that, except for pixels, genes, components and vectors. Standard gives every column mean 0 and "
            "variance 1. "
            "Log1p takes ln(1 + value). Arcsinh is for cytometry.",
            {"auto", "none", "standard", "log1p", "arcsinh", "robust"}),
        option(&ImportOptions::cofactor, "cofactor", "Cofactor", "N",
               "Values are divided by it before arcsinh. By default 5 for mass cytometry, and else 150."),
        option(&ImportOptions::counts, "counts", "Raw counts", {},
               "Whether to normalize as is usual for single cells: equal totals, log1p, the 2,000 most variable genes "
               "and PCA. "
               "Auto does so in AnnData and 10x files, and in tables of genes that were turned, unless the values look "
               "like logarithms or are negative.",
               {"auto", "yes", "no"}),
        option(&ImportOptions::pca, "pca", "PCA width", "N", "Measures distances in this many principal components."),
    };
    return table;
}

} // namespace driftmap
