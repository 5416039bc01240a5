// The map as CSV.
#pragma once

#include "engine/core/layout.h"
#include "engine/dataset/dataset.h"
#include "engine/findings/labeling.h"

namespace driftmap {

struct NamedLayout {
    std::string name;
    const Layout& layout;
};

/// `id,x,y,z,axis4` and so on as far as the map has axes, then the columns that were not features, then the findings',
/// with one line for each row of the input. A row that was not embedded has empty coordinates. Unless `keepFormulas` is
/// set, a text that a spreadsheet would run gets an apostrophe in front.
std::string coordinatesCsv(const Dataset& data, const Layout& layout, bool keepFormulas = false,
                           const Findings& findings = {});

/// The same for two maps, whose axes are named after them, as in `UMAP_x`.
std::string comparisonCsv(const Dataset& data, const std::array<NamedLayout, 2>& maps, bool keepFormulas,
                          const Findings& findings);

/// The first line of coordinatesCsv.
std::string coordinatesHeader(const Dataset& data, const Layout& layout, bool keepFormulas);

/// Like coordinatesCsv for some points alone, with the input's own values of their features too, unless those are wide
/// and sparse.
std::string selectionCsv(const Dataset& data, const Layout& layout, std::span<const Index> points,
                         bool keepFormulas = false, const Findings& findings = {});

/// A text cell, quoted if it has to be.
std::string csvCell(std::string_view text);

/// The same, with an apostrophe before a text that a spreadsheet would run, unless `keepFormulas` is set.
std::string textCell(const std::string& text, bool keepFormulas);

/// "x", "y", "z", "axis4" and so on.
std::string axisName(int axis);

} // namespace driftmap
