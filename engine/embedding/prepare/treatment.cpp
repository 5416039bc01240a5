#include "engine/embedding/prepare/treatment.h"

#include "engine/base/core/text.h"
#include "engine/embedding/settings/per_column.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

std::vector<std::string> Treatment::phrases() const {
    std::vector<std::string> all;
    if (chosen || scale != ColumnScale::Linear)
        all.emplace_back(columnScaleNames.at(std::size_t(scale)));
    if (!gapCodes.empty())
        all.push_back(fmt::format("{} {}", fmt::join(gapCodes, ", "), gapCodes.size() == 1 ? "is a gap" : "are gaps"));
    if (filled > 0)
        all.push_back(counted(filled, "gap") + " filled");
    if (strayPoint)
        all.push_back(fmt::format("outlier {} capped", stray));
    if (isNarrowed())
        all.emplace_back("steps narrowed");
    return all;
}

} // namespace driftmap
