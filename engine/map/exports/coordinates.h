// The map as a table or an array.
#pragma once

#include "engine/base/core/layout.h"
#include "engine/map/dataset/dataset.h"
#include "engine/map/exports/table_style.h"
#include "engine/map/findings/findings.h"

namespace driftmap {

struct NamedLayout {
    std::string name;
    const Layout& layout;
};

/// `id,x,y,z,axis4` and so on as far as the map has axes, then the columns that were not features, then the findings',
/// with one line for each row of the input. A row that was not embedded has empty coordinates.
std::string coordinatesCsv(const Dataset& data, const Layout& layout, const TableStyle& style = {},
                           const Annotations& annotations = {});

/// The same for two maps, whose axes are named after them, as in `UMAP_x`. A point that one lacks is NaN there.
std::string comparisonCsv(const Dataset& data, const std::array<NamedLayout, 2>& maps, const TableStyle& style,
                          const Annotations& annotations);

/// The first line of coordinatesCsv.
std::string coordinatesHeader(const Dataset& data, const Layout& layout, const TableStyle& style);

/// Like coordinatesCsv for some points alone, with the input's own values of their features too, unless those are wide
/// and sparse.
std::string selectionCsv(const Dataset& data, const Layout& layout, std::span<const Index> points,
                         const TableStyle& style = {}, const Annotations& annotations = {});

/// The coordinates alone, row after row, with NaN for a row that was not embedded.
std::vector<float> coordinatesByRow(const Dataset& data, const Layout& layout);

/// Those as a NumPy file of 32-bit floats.
std::string coordinatesNpy(std::span<const float> byRow, int dimensions);
inline std::string coordinatesNpy(const Dataset& data, const Layout& layout) {
    return coordinatesNpy(coordinatesByRow(data, layout), layout.dimensions());
}

/// "x", "y", "z", "axis4" and so on.
std::string axisName(int axis);

} // namespace driftmap
