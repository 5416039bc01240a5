#include "engine/formats/text/record_sample.h"

#include "engine/base/core/limits.h"
#include "engine/map/cells/numbers.h"

#include <algorithm>
#include <map>

namespace driftmap {

bool looksCommented(std::string_view record) {
    return record.starts_with('#') || record.starts_with('%') || record.starts_with("//");
}

bool holdsNumber(const Cell& cell) {
    return parseSpelledNumber(cell.raw, '.') || parseSpelledNumber(cell.raw, ',');
}

std::vector<CellRow> sampleCells(std::span<const std::string_view> records, char separator) {
    std::vector<CellRow> sample;
    std::size_t bytes = 0;
    const bool allCommented =
        std::ranges::all_of(records.subspan(std::min<std::size_t>(1, records.size())), looksCommented);
    for (const std::string_view record : records) {
        if (sample.size() == sampledRecords || (sample.size() >= 8 && bytes > 200'000))
            break;
        if (!allCommented && looksCommented(record))
            continue;
        sample.push_back(splitCells(record.substr(0, 64 * maxColumns), separator));
        bytes += record.size();
    }
    return sample;
}

std::pair<std::size_t, std::size_t> usualWidth(const std::vector<CellRow>& sample) {
    std::map<std::size_t, std::size_t> counts;
    std::map<std::size_t, std::size_t> votes;
    for (const CellRow& cells : sample) {
        ++counts[cells.size()];
        votes[cells.size()] += std::ranges::any_of(cells, holdsNumber) ? 4 : 1;
    }
    std::size_t best = 0;
    for (const CellRow& cells : sample)
        best = votes[cells.size()] > votes[best] ? cells.size() : best;
    return {best, counts[best]};
}

} // namespace driftmap
