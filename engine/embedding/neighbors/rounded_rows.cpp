#include "engine/embedding/neighbors/rounded_rows.h"

#include "engine/base/core/parallel.h"
#include "engine/base/kernels/bytes.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

RoundedRows::RoundedRows(const Matrix& rows, std::span<const float> center, const Progress& progress)
    : records(rows.rows(), roundedWidth(rows.columns())), errors(rows.rows()) {
    const auto round = [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            errors[i] = roundRow({rows.row(i), rows.columns()}, center.data(), records.row(i));
    };
    parallelFor(rows.rows(), grainFor(rows.rows(), 1024), round, progress);
}

bool RoundedRows::resolves(Index row, float squaredDistance) const {
    return squaredDistance >= tuning::leastResolvedOverError * errors[row];
}

} // namespace driftmap
