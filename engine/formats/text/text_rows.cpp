#include "engine/formats/text/text_rows.h"

#include "engine/base/core/limits.h"
#include "engine/formats/text/separator.h"

namespace driftmap {

TextRows::TextRows(const TextFile& file, std::string_view text, const ReadOptions& options, const Progress& progress)
    : file_(file) {
    for (std::size_t line = 0; line < options.skip && !text.empty(); ++line)
        takeLine(text);
    char named = separatorOf(options.separator);
    if (text.size() > 5 && text.starts_with("sep=") && separators.find(text[4]) != std::string_view::npos) {
        const char hinted = takeLine(text)[4]; // by Excel
        named = named != 0 ? named : hinted;
    }
    separator = separatorNamed(
        options.plan.decide("separator", [&] { return separatorName(named != 0 ? named : detectSeparator(text)); }));
    const char* badQuote = nullptr;
    records = splitRecords(text, separator, maxRows + 1000, &badQuote, progress);
    if (badQuote)
        file.fail(badQuote, "a quote opens here and is never closed.");
    if (records.empty())
        throw InputError(file.path() + " is empty.");
}

std::optional<CellRow> TextRows::commentedCells(std::size_t row) const {
    const std::string_view record = records[row];
    if (!looksCommented(record))
        return std::nullopt;
    return splitCells(record.substr(std::min(record.size(), record.find_first_not_of("#%/ "))), separator);
}

} // namespace driftmap
