#include "engine/embedding/prepare/given_neighbors.h"

#include "engine/base/core/limits.h"
#include "engine/base/core/text.h"
#include "engine/embedding/table/numeric_data.h"

#include <fmt/format.h>

namespace driftmap {

Graph givenNeighbors(std::span<const Index> indices, std::span<const float> distances, std::size_t k) {
    if (k == 0 || indices.size() % k != 0 || indices.size() != distances.size())
        throw InputError(fmt::format("{} indices and {} distances do not fill lists of {}.", grouped(indices.size()),
                                     grouped(distances.size()), k));
    const std::size_t points = indices.size() / k;
    requireShape(points, 0, {});
    bool listsItself = false;
    for (std::size_t e = 0; e < indices.size(); ++e)
        listsItself |= indices[e] == e / k && distances[e] != INFINITY;
    const std::size_t kept = std::min(points - 1, k - (listsItself ? 1 : 0));
    if (kept == 0)
        throw InputError("The lists hold no neighbor but the points themselves.");

    Graph lists;
    std::vector<std::pair<float, Index>> list;
    const auto isListed = [&list](Index j) {
        return std::ranges::count(list, j, &std::pair<float, Index>::second) > 0;
    };
    for (std::size_t i = 0; i < points; ++i) {
        list.clear();
        for (std::size_t e = i * k; e < (i + 1) * k; ++e) {
            if (distances[e] == INFINITY)
                continue;
            if (indices[e] >= points)
                throw InputError({.row = i + 1},
                                 fmt::format("there is no point {} among {}.", indices[e], grouped(points)));
            if (!(distances[e] >= 0 && distances[e] < 1e15F))
                throw InputError({.row = i + 1}, fmt::format("a distance cannot be {}.", distances[e]));
            if (isListed(indices[e]))
                throw InputError({.row = i + 1}, fmt::format("point {} is listed twice.", indices[e]));
            if (indices[e] != i)
                list.emplace_back(distances[e], indices[e]);
        }
        std::ranges::stable_sort(list, {}, &std::pair<float, Index>::first);
        for (Index filling = 0; list.size() < kept; ++filling)
            if (filling != i && !isListed(filling))
                list.emplace_back(NumericData::noNeighbor, filling);
        for (const auto& [distance, index] : std::span(list).first(kept))
            lists.add(index, distance);
        lists.endPoint();
    }
    return lists;
}

} // namespace driftmap
