// A map as one web page, which needs no network.
#pragma once

#include "engine/map/map.h"

namespace driftmap {

struct PageColumn {
    std::string name; ///< as in an exported CSV
    ValueKey key{};
};

/// The registry's entries, with those of the findings that there are to be.
std::vector<PageColumn> pageColumns(const Dataset& data, bool clusters, bool labels, bool checked = false,
                                    bool moved = false);
/// Throws UsageError for a name that none of `all` has.
std::vector<PageColumn> pageColumnsNamed(const std::vector<PageColumn>& all, const std::vector<std::string>& names);

/// A page is made to be sent, so it holds only the columns that it is given, and nothing of the classes that are
/// hidden.
struct Page {
    Map map;
    ValueKey color;
    std::shared_ptr<const Layout> layout;
    std::shared_ptr<const Layout> other; ///< a second map, into which the page morphs
    std::vector<std::string> titles;     ///< of the two
    /// If this column is chosen, the page also has a sample of the pictures that it names.
    std::string picturesColumn;
    /// A row's as a small JPEG file, or nothing. Several threads call it at once.
    std::function<std::string(Index row)> jpegOf;
    static constexpr std::size_t mostPictures = 4000;

    /// With the map's latest positions, its twin, its pin or its map of earlier data, and its view's colors or else the
    /// usual ones.
    explicit Page(Map shown);

    /// All that it could hold.
    std::vector<PageColumn> columns() const;
    /// True for the coloring, the clusters, the user's labels and `moved`, and for ids and texts only if they are what
    /// is mapped.
    bool holdsUnasked(const PageColumn& column) const;

    /// The lines that a reader sees over the first point.
    std::vector<std::string> sampleCard(const std::vector<PageColumn>& chosen, const Progress& progress = {}) const;
    std::string html(const std::vector<PageColumn>& chosen, const Progress& progress = {}) const;
};

} // namespace driftmap
