#include "engine/embedding/prepare/prepared_data.h"

#include <algorithm>

namespace driftmap {

std::vector<double> PreparedData::featureWeights() const {
    if (weights.empty() || source.table->columns.empty())
        return weights.empty() ? std::vector<double>(codings.size(), 1) : weights;
    std::vector<double> own;
    for (std::size_t j = 0; j < weights.size(); ++j)
        if (source.table->columns[j].role == Role::Feature)
            own.push_back(weights[j]);
    return own;
}

std::vector<Index> PreparedData::featureColumns() const {
    const std::vector<Column>& columns = source.table->columns;
    std::vector<Index> numbers = allIndices(weights.size());
    std::erase_if(numbers, [&](Index j) { return !columns.empty() && columns[j].role != Role::Feature; });
    return numbers;
}

std::string PreparedData::columnName(std::size_t column) const {
    return source.table->columns.empty() ? Naming().column(column) : source.table->columns[column].name;
}

const EncodedColumn* PreparedData::modeledColumn() const {
    if (const auto* const combination = preparation.find<Combine>())
        for (const auto& [column, factor] : combination->encoded)
            if (column->model())
                return column.get();
    return nullptr;
}

std::size_t PreparedData::featureCount() const {
    return weights.empty() ? codings.size() : weights.size() - std::size_t(std::ranges::count(weights, 0.0));
}

} // namespace driftmap
