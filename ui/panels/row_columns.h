// The columns of the table of rows, and the order that one of them gives.
#pragma once

#include "engine/map/view/coloring.h"

#include <QString>

namespace driftmap {

struct RowColumn {
    QString heading;
    std::function<QString(Index point)> cell;
    /// What it sorts by. This may take time, and may be called on any thread.
    std::function<PointValues()> values;
    bool isComputed = false; ///< so the highest come first
};

/// The id or the row's number; the value that colors the map if no column has it, and for doubt the labels that it is
/// about; the user's label; and then all of the file's other columns, with its own values.
std::vector<RowColumn> rowColumns(const std::shared_ptr<const Dataset>& data,
                                  const std::shared_ptr<const Labeling>& labels, const ValueKey& color,
                                  const std::shared_ptr<const Coloring>& coloring);

/// All points. Gaps come last either way, and equals keep their order.
std::vector<Index> pointsSortedBy(const PointValues& values, bool descending);

} // namespace driftmap
