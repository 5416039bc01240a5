// A worker's frame, paired with the data set whose points it shows.
#pragma once

#include "engine/dataset/dataset.h"
#include "engine/live/frame.h"

namespace driftmap {

struct Frame : RunFrame {
    std::shared_ptr<const Dataset> data;
};

} // namespace driftmap
