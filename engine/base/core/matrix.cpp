#include "engine/base/core/matrix.h"

#include "engine/base/core/parallel.h"
#include "engine/base/platform/memory.h"

namespace driftmap {

namespace {
constexpr std::align_val_t cacheLine{64}; // a vector that straddles two takes two loads
constexpr std::size_t mappedBytes = 2 * hugePageBytes;
} // namespace

Matrix::Matrix(std::size_t rows, std::size_t columns) : rows_(rows), columns_(columns) {
    const std::size_t bytes = rows * columns * sizeof(float);
    void* memory = nullptr;
    if (bytes >= mappedBytes) {
        memory = allocateZeroPages(bytes);
    } else {
        memory = new (cacheLine) float[rows * columns]();
    }
    data_ = {static_cast<float*>(memory), Release{bytes, true}};
}

Matrix Matrix::borrowing(std::span<const float> values, std::size_t columns, std::shared_ptr<const void> owner) {
    Matrix result;
    result.owner_ = std::move(owner);
    result.rows_ = values.size() / columns;
    result.columns_ = columns;
    result.data_.reset(const_cast<float*>(values.data()));
    return result;
}

Matrix Matrix::view() const {
    return columns_ == 0 ? Matrix(rows_, 0) : borrowing(values(), columns_);
}

void Matrix::own() {
    if (!data_.get_deleter().owns)
        *this = selectRows(allIndices(rows_));
}

void Matrix::Release::operator()(float* data) const {
    if (!owns)
        return;
    if (bytes >= mappedBytes)
        releasePages(data, bytes);
    else
        operator delete[](data, cacheLine);
}

Matrix Matrix::selectRows(std::span<const Index> chosen) const {
    Matrix result(chosen.size(), columns_);
    parallelFor(chosen.size(), std::max<std::size_t>(1, 32'768 / (columns_ + 1)),
                [&](std::size_t begin, std::size_t end) {
                    for (std::size_t i = begin; i < end; ++i)
                        std::copy_n(row(chosen[i]), columns_, result.row(i));
                });
    return result;
}

Matrix Matrix::transposed() const {
    Matrix result(columns_, rows_);
    constexpr std::size_t wide = 16;
    constexpr std::size_t tall = 1024;
    const std::size_t bands = divideUp(rows_, tall);
    parallelFor(divideUp(columns_, wide) * bands, 1, [&](std::size_t tile, std::size_t) {
        const std::size_t left = tile / bands * wide;
        const std::size_t bottom = std::min(rows_, (tile % bands + 1) * tall);
        for (std::size_t top = tile % bands * tall; top < bottom; top += wide) // a cache line each way
            for (std::size_t j = left; j < std::min(columns_, left + wide); ++j)
                for (std::size_t i = top; i < std::min(bottom, top + wide); ++i)
                    result(j, i) = (*this)(i, j);
    });
    return result;
}

} // namespace driftmap
