// What the viewer of a web page and of a notebook is given.
#pragma once

#include "engine/map/json.h"
#include "engine/map/view/coloring.h"
#include "engine/map/view/view.h"

namespace driftmap {

/// One of the files of resources/viewer.
std::string viewerPart(std::string_view name);

/// A column as the viewer takes it: the distinct cells that these points have, which of them each has, and unless
/// `coloring` is null the color of each.
Json viewerColumn(const std::string& name, const Classes& cells, const Coloring* coloring,
                  std::span<const Index> points);

/// As seen from a viewpoint, so a map in space becomes a flat view of it.
std::string viewerPlaces(const Layout& layout, const Viewpoint& viewpoint, std::span<const Index> points);

/// In one, two or four bytes each, as `bound` needs.
Json viewerIndices(const std::vector<Index>& values, std::size_t bound);

std::string inBase64(std::span<const std::byte> bytes);

template <typename Value>
std::string inBase64(const std::vector<Value>& values) {
    return inBase64(std::as_bytes(std::span(values)));
}

/// One file with the viewer and its data, which needs no network.
std::string pageWithViewer(const Json& data);

} // namespace driftmap
