// Matrix Market files, read as a stream so that their text is never held whole.
#pragma once

#include "engine/formats/stream/input_file.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

struct MatrixMarket {
    struct Entry {
        Index row;
        Index column;
        double value;
    };
    std::size_t rows = 0;
    std::size_t columns = 0;
    bool symmetric = false; ///< and only one half is listed
    std::vector<Entry> entries;
    std::size_t firstNegativeLine = 0; ///< or 0 if no value is negative

    /// With `transposed`, each column becomes a row.
    SparseRows sparseRows(bool transposed) const;
    /// Dense if no entry is zero, so that a large offset costs no digits.
    Table table(const Progress& progress) const;
};

bool isMatrixMarket(std::string_view start);
MatrixMarket readMatrixMarket(InputFile& file, const Progress& progress = {});

/// The network whose adjacency matrix this is.
Table graphOfMatrix(const MatrixMarket& matrix, const std::string& path);

} // namespace driftmap
