#include "engine/formats/workbook/sheet_table.h"

#include "engine/base/core/limits.h"
#include "engine/formats/text/outline.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/interpret/typed_column.h"

namespace driftmap {

namespace {

class SheetRows final : public RawRows {
public:
    explicit SheetRows(std::span<const SheetRow> rows) : rows_(rows) {
        std::size_t cells = 0;
        for (const SheetRow& row : rows) {
            cells += row.size();
            row.forEachCell([this](std::size_t column, std::string_view, SheetCell::Kind) { slots_[column] = 1; });
        }
        for (std::size_t& slot : slots_)
            width_ += std::exchange(slot, width_);
        if (rows.size() * width_ > 1'000'000 + 1000 * cells)
            throw InputError("the sheet's cells are scattered, and form no table.");
        requireMemory(double(rows.size() * width_) * sizeof(std::string), "the sheet");
    }

    std::size_t size() const override { return rows_.size(); }
    Place placeOf(std::size_t row) const override { return {.line = rows_[row].number()}; }
    bool areEqual(std::size_t one, std::size_t other) const override { return rows_[one].hasCellsOf(rows_[other]); }

    CellRow cells(std::size_t row) const override {
        CellRow all(width_);
        rows_[row].forEachCell([&](std::size_t column, std::string_view text, SheetCell::Kind) {
            all[slots_[column]].raw = trimmed(text);
        });
        return all;
    }

    /// Makes the cells of `row` those of the columns' row `place`.
    void copy(std::size_t row, std::span<TypedColumn> columns, std::size_t place) const {
        rows_[row].forEachCell([&](std::size_t column, std::string_view text, SheetCell::Kind kind) {
            if (slots_[column] >= columns.size())
                throw InputError(placeOf(row), "this row has a cell beyond the table's last column.");
            if (const std::optional<double> number = kind == SheetCell::Kind::Text ? std::nullopt : parseNumber(text))
                columns[slots_[column]].setNumber(place, *number);
            else
                columns[slots_[column]].setText(place, std::string(trimmed(text)));
        });
    }

private:
    std::span<const SheetRow> rows_;
    std::vector<std::size_t> slots_ = std::vector<std::size_t>(sheetColumns + 1); // each column's place among the used
    std::size_t width_ = 0;
};

} // namespace

Table tableOfSheet(Table table, std::span<const SheetRow> rows, const ReadOptions& options, const Progress& progress) {
    if (rows.empty())
        throw InputError("it has no rows.");
    const SheetRows raw(rows);
    std::vector<CellRow> sample;
    for (std::size_t row = 0; row < std::min(rows.size(), sampledRecords); ++row)
        sample.push_back(raw.cells(row));
    const Outline outline(raw, sample, options, table.notes);

    std::vector<TypedColumn> columns;
    for (const Column& column : outline.columns(table.notes))
        columns.push_back({column.name});
    std::vector<std::size_t> lines;
    for (const Index row : outline.dataRows) {
        progress.report(0.5 * double(row) / double(rows.size()));
        raw.copy(row, columns, lines.size());
        lines.push_back(rows[row].number());
    }
    for (TypedColumn& column : columns)
        column.padTo(lines.size());
    const bool named = !outline.names.empty();
    table = tableOfColumns(std::move(table), std::move(columns), options, progress.part(0.5, 1), named, lines);
    table.detected.emplace_back("header", named ? "yes" : "no");
    return table;
}

} // namespace driftmap
