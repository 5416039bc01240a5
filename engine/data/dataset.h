// A file, read and made ready for a run.
#pragma once

#include "engine/io/table.h"

namespace driftmap {

enum class Scale { Auto, None, Standard };

struct ImportOptions {
    ReadOptions read;
    Scale scale = Scale::Auto;

    bool operator==(const ImportOptions&) const = default;
};

/// Immutable once loaded, and shared between threads.
struct Dataset {
    std::string path;
    ImportOptions options;
    Table table; ///< its features are finite, and in one common unit
    std::optional<std::size_t> idColumn;
    std::optional<std::size_t> labelColumn;
    double secondsToLoad = 0;

    std::size_t points() const { return table.features.rows(); }
    /// The input's id for a row, or else its number from 1.
    std::string id(std::size_t row) const;
    /// "60,000 × 784".
    std::string describeSize() const;
};

/// Throws InputError if there is nothing to embed.
Dataset makeDataset(Table table, const std::string& path, const ImportOptions& options, const Progress& progress = {});

Dataset loadDataset(const std::string& path, const ImportOptions& options, const Progress& progress = {});

/// Throws InputError if writing `output` would replace the data or its labels.
void requireNotInput(const std::string& output, const std::string& path, const ImportOptions& options);

} // namespace driftmap
