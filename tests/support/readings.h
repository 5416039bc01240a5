// Short ways to see how a file was read.
#pragma once

#include "engine/formats/read.h"
#include "tests/support/fixtures.h"

#include <fmt/ranges.h>

namespace driftmap {

/// From "name=value name=value".
inline ImportOptions importOf(const std::string& text) {
    ImportOptions options;
    for (const QString& pair : QString::fromStdString(text).split(' ', Qt::SkipEmptyParts)) {
        const std::string name = pair.section('=', 0, 0).toStdString();
        std::ranges::find(importOptions(), name, &ImportOption::name)->set(options, pair.section('=', 1).toStdString());
    }
    return options;
}

/// With its roles settled, and its values as they are.
inline Dataset readingOf(const std::string& path, const std::string& options = {}) {
    return describeTable(readTable(path, importOf(options).read), path, importOf(options));
}

inline QString joined(const std::vector<std::string>& words) {
    return QString::fromStdString(fmt::format("{}", fmt::join(words, "|")));
}

inline QString featuresOf(const Dataset& data) {
    return joined(data.table->featureNames());
}

inline QString cellsOf(const Dataset& data, const std::string& name) {
    const auto found = std::ranges::find(data.table->columns, name, &Column::name);
    return found == data.table->columns.end() ? "no such column" : joined(found->cells);
}

inline QString labelOf(const Dataset& data) {
    return data.labelColumn ? QString::fromStdString(data.table->columns[*data.labelColumn].name) : "";
}

/// Whether it has the six rows that tests/samples/generate.py describes.
inline bool hasSampleValues(const Dataset& data, double offset = 0) {
    bool same = data.table->rows == 6 && data.table->codings.size() >= 5;
    for (std::size_t at = 0; same && at < 30; ++at)
        same = data.table->feature(at / 5, at % 5) == offset + double(std::size_t(at / 5)) + double(at % 5) / 4;
    return same;
}

} // namespace driftmap
