// The look, the selection and the camera, as a saved map holds them.
#pragma once

#include "ui/map/map_area.h"

namespace driftmap {

QByteArray viewToJson(const Appearance& appearance, const MapView& view);

/// Whatever is absent or out of range stays as it is.
void applyViewJson(const QByteArray& text, std::size_t points, Appearance& appearance, MapView& view);

/// The file of the rows that were added to the map, if there is one.
std::string addedRowsIn(const QByteArray& text);

} // namespace driftmap
