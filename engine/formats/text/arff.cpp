#include "engine/formats/text/arff.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/words.h"
#include "engine/map/interpret/names.h"
#include "engine/map/interpret/typed_column.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

/// Takes a value off `rest`, with the comma after it. It may be in either kind of quotes, with backslashes.
std::string takeArffValue(std::string_view& rest, std::string_view ends) {
    rest = trimmed(rest);
    std::string value;
    if (rest.starts_with('\'') || rest.starts_with('"')) {
        std::size_t at = 1;
        for (; at < rest.size() && rest[at] != rest[0]; ++at) {
            at += rest[at] == '\\' && at + 1 < rest.size() ? 1 : 0;
            value += rest[at];
        }
        rest.remove_prefix(std::min(rest.size(), at + 1));
    } else {
        const std::size_t length = std::min(rest.size(), rest.find_first_of(ends));
        value = trimmed(rest.substr(0, length));
        rest.remove_prefix(length);
    }
    rest = trimmed(rest);
    rest.remove_prefix(rest.starts_with(',') ? 1 : 0);
    return value;
}

class ArffReader {
public:
    explicit ArffReader(const TextFile& file) : file_(file) {}

    Table read(const ReadOptions& options, const Progress& progress) {
        bool inData = false;
        for (std::string_view rest = file_.text(); !rest.empty();) {
            progress.report(1 - double(rest.size()) / double(file_.text().size()));
            line_ = trimmed(takeLine(rest));
            std::string_view words = line_;
            if (line_.empty() || line_[0] == '%')
                continue;
            if (inData)
                readRow();
            else if (const std::string keyword = lowered(takeWord(words)); keyword == "@attribute")
                declare(words);
            else
                inData = keyword == "@data";
        }
        Table table;
        table.detected = {{"format", "ARFF"}};
        // Weka takes the last attribute as the class, unless one is called so.
        for (const TypedColumn& column : columns_)
            if (column.declared == Role::Label && lowered(table.declaredLabel) != "class")
                table.declaredLabel = column.name;
        return inFile(file_.path(),
                      [&] { return tableOfColumns(std::move(table), std::move(columns_), options, progress.quiet()); });
    }

private:
    void declare(std::string_view rest) {
        TypedColumn& column = columns_.emplace_back(TypedColumn{takeArffValue(rest, " \t{")});
        const std::string type = lowered(rest);
        const bool nominal = rest.starts_with('{');
        numeric_.push_back(type.starts_with("numeric") || type.starts_with("real") || type.starts_with("integer"));
        if (!nominal && !numeric_.back() && !type.starts_with("string") && !type.starts_with("date"))
            file_.fail(line_.data(), fmt::format("Driftmap reads numeric, nominal, string and date attributes, not {}.",
                                                 excerpt(rest)));
        rest.remove_prefix(nominal ? 1 : 0);
        firstValues_.push_back(nominal ? takeArffValue(rest, ",}") : numeric_.back() ? "0" : "");
        if (nominal)
            column.declared = Role::Label;
        else if (numeric_.back() && !isKnownName(column.name) && !isLongerIdName(column.name))
            column.declared = Role::Feature;
    }

    void readRow() {
        std::string_view rest = line_;
        std::vector<std::string> values;
        if (rest.starts_with('{')) {
            values = firstValues_;
            for (rest.remove_prefix(1); !(rest = trimmed(rest)).empty() && rest[0] != '}';) {
                const std::size_t j = parseCount(takeWord(rest)).value_or(SIZE_MAX);
                if (j >= values.size())
                    file_.fail(line_.data(), "a value's index is not that of an attribute.");
                values[j] = takeArffValue(rest, ",}");
            }
        } else {
            const bool commas = rest.find(',') != std::string_view::npos;
            while (!rest.empty() &&
                   !(values.size() == columns_.size() &&
                     (trimmed(rest).starts_with('{') || trimmed(rest).starts_with('%')))) // a weight or a comment
                values.push_back(takeArffValue(rest, commas ? "," : " \t"));
        }
        if (values.size() != columns_.size())
            file_.fail(line_.data(), fmt::format("this row has {}, and {} are declared.",
                                                 counted(values.size(), "value"), columns_.size()));
        if (rows_ % 1024 == 0)
            requireDense(2 * (rows_ + 1), columns_.size(), file_.path());
        for (std::size_t j = 0; j < values.size(); ++j) {
            const std::optional<double> number = values[j] == "?" ? NAN : parseNumber(values[j]);
            if (numeric_[j] && !number)
                file_.fail(line_.data(), excerpt(values[j]) + " is not a number.", columns_[j].name);
            if (numeric_[j] && !(std::abs(*number) > 9e15 && parseCount(values[j])))
                columns_[j].setNumber(rows_, *number);
            else
                columns_[j].setText(rows_, values[j] == "?" ? "" : values[j]);
        }
        ++rows_;
    }

    const TextFile& file_;
    std::string_view line_;
    std::vector<TypedColumn> columns_;
    std::vector<bool> numeric_;
    std::vector<std::string> firstValues_; // what a sparse row leaves out
    std::size_t rows_ = 0;
};

} // namespace

Table readArff(const TextFile& file, const ReadOptions& options, const Progress& progress) {
    return ArffReader(file).read(options, progress);
}

} // namespace driftmap
