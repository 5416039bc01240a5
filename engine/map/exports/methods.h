// A paragraph for a paper's Methods, on how a map was made.
#pragma once

#include "engine/embedding/run/run.h"
#include "engine/map/dataset/dataset.h"
#include "engine/map/findings/labeling.h"

namespace driftmap {

/// The data, its preparation, the settings in force, the changes, the seed, the version, and last the papers to cite.
std::string methodsParagraph(const Dataset& data, const Run& run, const Findings& findings = {});

} // namespace driftmap
