// A worker's frame, paired with the data set whose points it shows.
#pragma once

#include "engine/embedding/live/frame.h"
#include "engine/map/dataset/dataset.h"

namespace driftmap {

struct Frame : RunFrame {
    std::shared_ptr<const Dataset> data;

    /// The data as the run has it now. Null for a saved map whose data has not been read.
    const std::shared_ptr<const PreparedData>& prepared() const { return run ? run->stages().data() : data->prepared; }
};

} // namespace driftmap
