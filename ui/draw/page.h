// A map as one web page, which needs no network. resources/viewer holds its viewer.
#pragma once

#include "ui/draw/scene.h"

namespace driftmap {

struct PageColumn {
    std::string name;   ///< as in an exported CSV
    bool usual = false; ///< it goes into a page unless it is left out
    ValueKey key{};
};

/// The registry's entries, with the clusters and the labels if there are to be any. Ignored columns, features and genes
/// are not usual.
std::vector<PageColumn> pageColumns(const Dataset& data, bool clusters, bool labels, bool checked = false);
/// Throws UsageError for a name that none of `all` has.
std::vector<PageColumn> pageColumnsNamed(const std::vector<PageColumn>& all, const std::vector<std::string>& names);

struct Page {
    Scene scene;        ///< if it has another map, the page morphs into that
    QStringList titles; ///< of the two

    std::string html(const std::vector<PageColumn>& columns, const Progress& progress = {}) const;
};

} // namespace driftmap
