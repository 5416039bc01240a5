// Delimited text, cut into its records.
#pragma once

#include "engine/formats/stream/text_file.h"
#include "engine/formats/text/outline.h"

namespace driftmap {

class TextRows final : public RawRows {
public:
    /// `text` is a part of the file. Decides the separator in the options' plan. Throws InputError.
    TextRows(const TextFile& file, std::string_view text, const ReadOptions& options, const Progress& progress);

    std::size_t size() const override { return records.size(); }
    CellRow cells(std::size_t row) const override { return splitCells(records[row], separator); }
    Place placeOf(std::size_t row) const override { return {file_.path(), file_.lineOf(records[row].data())}; }
    bool areEqual(std::size_t one, std::size_t other) const override { return records[one] == records[other]; }
    std::optional<CellRow> commentedCells(std::size_t row) const override;

    std::vector<std::string_view> records;

private:
    const TextFile& file_;
};

} // namespace driftmap
