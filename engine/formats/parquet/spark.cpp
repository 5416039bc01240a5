#include "engine/formats/parquet/spark.h"

#include "engine/base/core/error.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

/// The struct's name, if these columns start with a vector's fields.
std::optional<std::string> sparkVectorName(std::span<const TypedColumn> columns) {
    constexpr std::array fields{".type", ".size", ".indices", ".values"};
    if (columns.size() < fields.size() || !columns[0].name.ends_with(fields[0]))
        return std::nullopt;
    std::string name = columns[0].name.substr(0, columns[0].name.rfind('.'));
    for (std::size_t k = 0; k < fields.size(); ++k) {
        const bool kindFits = columns[k].rows() == 0 || columns[k].listEnds.empty() == (k < 2);
        if (columns[k].name != name + fields[k] || !columns[k].texts.empty() || !kindFits)
            return std::nullopt;
    }
    return name;
}

TypedColumn sparkVectorsOf(const std::string& name, std::span<const TypedColumn> fields) {
    const TypedColumn& indices = fields[2];
    const TypedColumn& values = fields[3];
    TypedColumn vectors{name};
    for (std::size_t i = 0; i < values.rows(); vectors.listEnds.push_back(vectors.positions.size()), ++i) {
        const double type = fields[0].numbers[i];
        if (std::isnan(type))
            continue;
        const auto require = [&](bool sound) {
            if (!sound)
                throw InputError({.row = i + 1, .column = name},
                                 "this vector's indices do not fit its size and values.");
        };
        const bool sparse = type == 0;
        const std::size_t count = values.listEnds[i] - values.listStart(i);
        const double size = sparse ? fields[1].numbers[i] : double(count);
        require(size >= 0 && size < 0x1p31 && (!sparse || indices.listEnds[i] - indices.listStart(i) == count));
        if (size < 1 && count == 0)
            continue;
        if (vectors.sparseLength > 0 && std::size_t(size) != vectors.sparseLength)
            throw InputError({.row = i + 1, .column = name},
                             fmt::format("this vector has {}, and the first has {}.",
                                         counted(std::size_t(size), "number"), grouped(vectors.sparseLength)));
        vectors.sparseLength = std::size_t(size);
        for (std::size_t k = 0; k < count; ++k) {
            const double position = sparse ? indices.numbers[indices.listStart(i) + k] : double(k);
            require(position >= (k == 0 ? 0 : double(vectors.positions.back()) + 1) && position + 1 <= size);
            vectors.positions.push_back(Index(position));
            vectors.numbers.append(values.numbers[values.listStart(i) + k]);
        }
        if (count == 0) {
            vectors.positions.push_back(0);
            vectors.numbers.append(0.0);
        }
    }
    return vectors;
}

} // namespace

void joinSparkVectors(std::vector<TypedColumn>& columns) {
    for (std::size_t j = 0; j < columns.size(); ++j) {
        if (const std::optional<std::string> name = sparkVectorName(std::span(columns).subspan(j))) {
            columns[j] = sparkVectorsOf(*name, std::span(columns).subspan(j));
            columns.erase(columns.begin() + std::ptrdiff_t(j + 1), columns.begin() + std::ptrdiff_t(j + 4));
        }
    }
}

} // namespace driftmap
