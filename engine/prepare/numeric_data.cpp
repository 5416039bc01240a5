#include "engine/prepare/numeric_data.h"

namespace driftmap {

DataKind NumericData::kind() const {
    if (graph)
        return DataKind::Graph;
    if (neighbors)
        return DataKind::Neighbors;
    return distances ? DataKind::Distances : DataKind::Table;
}

std::size_t NumericData::points() const {
    for (const std::optional<Graph>* lists : {&graph, &neighbors, &sparse})
        if (lists->has_value())
            return (*lists)->size();
    return features.rows();
}

double NumericData::feature(std::size_t row, std::size_t number) const {
    if (!sparse)
        return codings[number].decode(features(row, number));
    double value = 0;
    for (std::size_t e = sparse->offsets[row]; e < sparse->offsets[row + 1]; ++e)
        value += sparse->targets[e] == number ? sparse->weights[e] : 0;
    return value;
}

} // namespace driftmap
