// The input once more, in its own kind of file, with the map and the findings added.
#pragma once

#include "engine/dataset/dataset.h"
#include "engine/findings/labeling.h"

namespace driftmap {

enum class MapFormat { Csv, AnnData, GraphMl };

/// By the ending.
MapFormat mapFormatOf(const std::string& path);
/// CSV if it is neither AnnData nor a network.
MapFormat nativeFormatOf(const Dataset& data);
/// Throws UsageError unless the data can be written so.
void requireFormatFits(MapFormat format, const Dataset& data);

/// In the data's native format, which must not be CSV. Where the input has a column of the same name as a finding, that
/// gets "driftmap_" in front. Throws InputError if the input has changed.
void handBack(const Dataset& data, const Layout& layout, Findings findings,
              const std::function<void(std::string_view)>& write, const Progress& progress = {});

} // namespace driftmap
