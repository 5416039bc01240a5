// Encodes frames as a GIF that loops, through giflib.
#pragma once

#include "engine/base/core/progress.h"

#include <QImage>

namespace driftmap {

/// `frame(i)` must be opaque, and of one size. The last one stays for a moment.
std::string encodeGif(std::size_t count, const std::function<QImage(std::size_t)>& frame,
                      const Progress& progress = {});

} // namespace driftmap
