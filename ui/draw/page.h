// A map as one web page, which needs no network. resources/page.* hold its viewer.
#pragma once

#include "ui/draw/scene.h"

namespace driftmap {

struct Page {
    Scene scene;
    std::shared_ptr<const Layout> second; ///< a map to morph into, or null
    QStringList titles;                   ///< of the two

    /// With only the named columns. Throws UsageError for a name that is none of `pageColumns`.
    std::string html(const std::vector<std::string>& columns, const Progress& progress = {}) const;
};

struct PageColumn {
    std::string name;
    bool usual = false; ///< it goes into a page unless it is left out
};

/// The findings', the data's own, and its features. Ignored columns and features are not usual.
std::vector<PageColumn> pageColumns(const Dataset& data, const Findings& findings);

} // namespace driftmap
