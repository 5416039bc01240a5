#include "engine/base/core/ranges.h"

#include "engine/base/core/error.h"
#include "engine/base/core/text.h"

#include <algorithm>
#include <charconv>
#include <fmt/format.h>

namespace driftmap {

std::string formatRanges(std::span<const Index> indices) {
    std::string text;
    for (std::size_t first = 0, last = 0; first < indices.size(); first = ++last) {
        while (last + 1 < indices.size() && indices[last + 1] == indices[last] + 1)
            ++last;
        text += (first == 0 ? "" : ",") + std::to_string(indices[first] + 1) +
                (last > first ? '-' + std::to_string(indices[last] + 1) : "");
    }
    return text;
}

std::vector<Index> parseRanges(std::string_view text, std::size_t count) {
    std::vector<std::pair<std::size_t, std::size_t>> ranges; // from 0, without their ends
    while (!text.empty()) {
        const std::string_view part = text.substr(0, text.find(','));
        const char* const end = part.data() + part.size();
        std::size_t first = 0;
        const char* stop = std::from_chars(part.data(), end, first).ptr;
        std::size_t last = first;
        if (stop + 1 < end && *stop == '-')
            stop = std::from_chars(stop + 1, end, last = 0).ptr;
        if (stop != end || first < 1 || last < first || last > count)
            throw InputError(
                fmt::format("{} is not a row, or a range of rows, from 1 to {}.", excerpt(part), grouped(count)));
        ranges.emplace_back(first - 1, last);
        text.remove_prefix(std::min(text.size(), part.size() + 1));
    }
    std::ranges::sort(ranges);
    std::vector<Index> indices;
    std::size_t next = 0; // ranges may overlap, and each index is listed once
    for (const auto& [begin, end] : ranges)
        for (next = std::max(next, begin); next < end; ++next)
            indices.push_back(Index(next));
    return indices;
}

} // namespace driftmap
