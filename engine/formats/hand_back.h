// The input once more, in its own kind of file, with the map and the findings added.
#pragma once

#include "engine/map/dataset/dataset.h"
#include "engine/map/findings/findings.h"

namespace driftmap {

enum class MapFormat { Csv, NumPy, AnnData, GraphMl };

/// By the ending. Tables with tabs count as CSV. Throws UsageError for the ending of another format.
MapFormat mapFormatOf(const std::string& path);
/// Whether it is a copy of the input.
constexpr bool isCopy(MapFormat format) {
    return format == MapFormat::AnnData || format == MapFormat::GraphMl;
}
/// CSV if it is neither AnnData nor a network.
MapFormat nativeFormatOf(const Dataset& data);
/// Throws UsageError unless the data can be written so.
void requireFormatFits(MapFormat format, const Dataset& data);

/// In the data's native format, which must not be CSV. The findings are named as CopyColumns says, and those of an
/// earlier map are left out. Throws InputError if the input has changed.
void handBack(const Dataset& data, const Layout& layout, Annotations annotations,
              const std::function<void(std::string_view)>& write, const Progress& progress = {});

} // namespace driftmap
