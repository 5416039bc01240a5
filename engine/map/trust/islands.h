// The separate groups that would mix with other rows, but for one column.
#pragma once

#include "engine/embedding/prepare/prepared_data.h"

namespace driftmap {

struct Island {
    std::size_t size = 0;
    std::string column;
    std::string value; ///< that its rows have there: one, a range such as "12 to 30", or "missing"
};

/// By falling size. `groupOf` numbers the groups so, and has a higher number for a point that is in none. Only a table
/// of several columns that are measured as they are can have any.
std::vector<Island> findIslands(const PreparedData& data, std::span<const Index> groupOf,
                                const Progress& progress = {});
bool mayHaveIslands(const PreparedData& data);

/// About the column on which most rows rest, such as "a group of 226 rows rests on rating alone (4)".
std::optional<Caution> cautionAbout(std::span<const Island> islands);

} // namespace driftmap
