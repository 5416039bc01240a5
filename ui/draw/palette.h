// Colors for classes.
#pragma once

#include <QRgb>
#include <vector>

namespace driftmap {

/// As distinct as possible, also to people who confuse red and green. A longer list starts with the shorter one.
std::vector<QRgb> classColors(std::size_t count);

} // namespace driftmap
