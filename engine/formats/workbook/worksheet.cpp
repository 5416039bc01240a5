#include "engine/formats/workbook/worksheet.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/core/text.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/words.h"

#include <algorithm>
#include <fmt/format.h>

namespace driftmap {

namespace {

/// From 1, for a reference such as "AB12". 0 if there is none.
std::size_t columnOf(std::string_view reference) {
    std::size_t column = 0;
    for (const char letter : reference.substr(0, 4))
        if (letter >= 'A' && letter <= 'Z')
            column = column * 26 + std::size_t(letter - 'A' + 1);
    return column;
}

std::size_t rowOfReference(std::string_view reference) {
    return parseCount(reference.substr(std::min(reference.size(), reference.find_first_of("0123456789")))).value_or(0);
}

class WorksheetReader : public XmlHandler {
public:
    WorksheetReader(const CellDecoder& decoder, std::size_t mostBytes, bool doubtZeros, bool skipsHidden)
        : decoder_(decoder), mostBytes_(mostBytes), doubtZeros_(doubtZeros), skipsHidden_(skipsHidden) {}

    void open(std::string_view element, const XmlAttributes& attributes) override {
        if (inCell_) {
            inValue_ = element == "v";
            hasValue_ |= inValue_;
            hasFormula_ |= element == "f";
            inline_.open(element);
        } else if (inRow_ && element == "c") {
            column_ = std::max(column_ + 1, columnOf(attributes["r"]));
            type_ = attributes["t"];
            style_ = parseCount(attributes["s"]).value_or(0);
            value_.clear();
            inCell_ = true;
            hasValue_ = hasFormula_ = false;
        } else if (inData_ && !inRow_ && element == "row") {
            number_ = std::max(number_ + 1, std::min(parseCount(attributes["r"]).value_or(0), sheetRows + 1));
            column_ = 0;
            inRow_ = true;
            rowIsHidden_ = isHidden(attributes);
            hidesCells_ = false;
        } else if (element == "col" && isHidden(attributes)) {
            const auto end = [&](const char* name) {
                return std::ptrdiff_t(std::min(parseCount(attributes[name]).value_or(0), sheetColumns));
            };
            spend(sheetColumns / 8);
            if (end("min") <= end("max"))
                std::fill(hidden_.begin() + end("min"), hidden_.begin() + end("max") + 1, true);
        } else if (element == "sheetData") {
            inData_ = true;
        } else if (element == "mergeCell") {
            addMerge(attributes["ref"]);
        }
    }

    void close(std::string_view element) override {
        if (inCell_ && element != "c") {
            inValue_ = false;
            inline_.close(element);
        } else if (inCell_) {
            inCell_ = inValue_ = false;
            addCell();
        } else if (inRow_ && element == "row") {
            inRow_ = false;
            if (!cells_.empty())
                grid_.rows.emplace_back(number_, cells_);
            cells_.clear();
        } else if (element == "sheetData") {
            inData_ = false;
        }
    }

    void text(std::string_view piece) override {
        if (inValue_)
            appendCellText(value_, piece);
        else if (inCell_)
            inline_.text(piece);
    }

    SheetGrid finish() {
        if (anyZeroResult_)
            dropPlaceholderZeros();
        if (grid_.uncomputed > 0)
            grid_.firstUncomputed = columnLetters(firstUncomputed_.second) + std::to_string(firstUncomputed_.first);
        return std::move(grid_);
    }

private:
    bool isHidden(const XmlAttributes& attributes) const {
        return skipsHidden_ && (attributes["hidden"] == "1" || attributes["hidden"] == "true");
    }

    void spend(std::size_t bytes) {
        constexpr std::size_t step = 1 << 24;
        if (bytes_ / step != (bytes_ + bytes) / step)
            requireMemory(2 * double(bytes_ + bytes), "the sheet");
        bytes_ += bytes;
        if (number_ > sheetRows || column_ > sheetColumns)
            throw InputError(
                fmt::format("a sheet has more than the {} that Excel allows. Save the table as CSV or Parquet.",
                            number_ > sheetRows ? counted(sheetRows, "row") : counted(sheetColumns, "column")));
        if (bytes_ > mostBytes_)
            throw InputError("a sheet is larger than a workbook of this size can hold, so it is damaged.");
    }

    void countUncomputed(std::size_t row, std::size_t column) {
        if (grid_.uncomputed++ == 0 || std::pair(row, column) < firstUncomputed_)
            firstUncomputed_ = {row, column};
    }

    void addCell() {
        std::string inlineText = inline_.take();
        SheetCell cell = type_ == "inlineStr" ? SheetCell{column_, std::move(inlineText)}
                                              : decoder_.decode({number_, column_, type_, style_, value_});
        spend(cell.text.size() + 4);
        if (rowIsHidden_ || hidden_[column_]) {
            if (!cell.text.empty() && rowIsHidden_)
                grid_.hiddenRows += std::exchange(hidesCells_, true) ? 0 : 1;
            else if (!cell.text.empty())
                grid_.hiddenColumns.insert(column_);
            return;
        }
        if (hasFormula_ && value_.empty() && cell.text.empty() && !(type_ == "str" && hasValue_))
            countUncomputed(number_, column_);
        if (trimmed(cell.text).empty())
            return;
        if (cell.kind == SheetCell::Kind::Number)
            ++grid_.numbers;
        else if (parseSpelledNumber(cell.text, ',') || parseNumber(cell.text))
            ++grid_.numbersAsText;
        if (hasFormula_ && doubtZeros_ && value_ == "0" && (type_.empty() || type_ == "n")) {
            grid_.numbers += cell.kind == SheetCell::Kind::Number ? 0 : 1; // formatted as a date
            cell.kind = SheetCell::Kind::ZeroResult;
            anyZeroResult_ = true;
        } else if (hasFormula_) {
            computed_[column_] = true;
        }
        grid_.usedColumns[column_] = true;
        cells_.push_back(std::move(cell));
    }

    void addMerge(std::string_view reference) {
        const std::string_view first = reference.substr(0, reference.find(':'));
        const std::string_view last = reference.substr(reference.find(':') + 1);
        const CellRange range{rowOfReference(first), columnOf(first), std::min(rowOfReference(last), sheetRows),
                              std::min(columnOf(last), sheetColumns)};
        spend(sizeof range);
        if (range.top > 0 && range.left > 0 && range.top <= range.bottom && range.left <= range.right)
            grid_.merges.push_back(range);
    }

    void dropPlaceholderZeros() {
        for (SheetRow& row : grid_.rows) {
            std::vector<SheetCell> kept;
            for (SheetCell& cell : row.cells()) {
                if (cell.kind == SheetCell::Kind::ZeroResult && !computed_[cell.column]) {
                    countUncomputed(row.number(), cell.column);
                    --grid_.numbers;
                } else {
                    kept.push_back(std::move(cell));
                }
            }
            row.assign(kept);
        }
        std::erase_if(grid_.rows, [](const SheetRow& row) { return row.size() == 0; });
    }

    const CellDecoder& decoder_;
    std::size_t mostBytes_;
    bool doubtZeros_;
    bool skipsHidden_;
    std::vector<bool> hidden_ = std::vector<bool>(sheetColumns + 1);
    SheetGrid grid_;
    std::size_t bytes_ = 0;
    std::vector<bool> computed_ = std::vector<bool>(sheetColumns + 1); // some formula of the column has a result
    bool anyZeroResult_ = false;
    std::pair<std::size_t, std::size_t> firstUncomputed_; // its row and column

    bool inData_ = false;
    bool inRow_ = false;
    bool rowIsHidden_ = false;
    bool hidesCells_ = false;
    std::size_t number_ = 0;
    std::vector<SheetCell> cells_;

    bool inCell_ = false;
    bool inValue_ = false;
    bool hasValue_ = false;
    bool hasFormula_ = false;
    std::size_t column_ = 0;
    std::size_t style_ = 0;
    std::string type_;
    std::string value_;
    RichText inline_;
};

} // namespace

SheetGrid readWorksheet(const Zip& archive, const std::string& part, const CellDecoder& decoder, bool doubtZeros,
                        bool skipsHidden, const Progress& progress) {
    WorksheetReader reader(decoder, 10'000'000 + 2000 * archive.size(), doubtZeros, skipsHidden);
    streamPart(archive, part, reader, progress);
    return reader.finish();
}

} // namespace driftmap
