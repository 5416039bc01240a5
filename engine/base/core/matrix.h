// A dense row-major matrix of floats.
#pragma once

#include "engine/base/core/random.h"

#include <cstddef>
#include <memory>
#include <span>

namespace driftmap {

/// Move-only, since a copy can cost gigabytes. Starts as zeros, and takes up memory only as it is written.
class Matrix {
public:
    Matrix() = default;
    Matrix(std::size_t rows, std::size_t columns);
    /// Over values that belong to someone else, who keeps them alive, or else is kept as their `owner`. It must not be
    /// written to.
    static Matrix borrowing(std::span<const float> values, std::size_t columns, std::shared_ptr<const void> owner = {});

    std::size_t rows() const { return rows_; }
    std::size_t columns() const { return columns_; }
    float* row(std::size_t i) { return data_.get() + i * columns_; }
    const float* row(std::size_t i) const { return data_.get() + i * columns_; }
    float& operator()(std::size_t i, std::size_t j) { return row(i)[j]; }
    float operator()(std::size_t i, std::size_t j) const { return row(i)[j]; }
    std::span<float> values() { return {data_.get(), rows_ * columns_}; }
    std::span<const float> values() const { return {data_.get(), rows_ * columns_}; }

    /// Borrows this matrix's values.
    Matrix view() const;
    /// Copies the values if they are borrowed, so that they can be written to.
    void own();
    Matrix selectRows(std::span<const Index> chosen) const;
    Matrix transposed() const;

private:
    struct Release {
        std::size_t bytes;
        bool owns;
        void operator()(float* data) const;
    };
    std::shared_ptr<const void> owner_;
    std::size_t rows_ = 0;
    std::size_t columns_ = 0;
    std::unique_ptr<float, Release> data_{nullptr, Release{0, false}};
};

} // namespace driftmap
