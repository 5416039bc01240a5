// A map's labels and findings in its saved file.
#pragma once

#include "engine/map/findings/findings.h"
#include "engine/map/json.h"

namespace driftmap {

Json labelsToJson(const Labeling& labels);
/// Null if there is no class.
std::shared_ptr<const Labeling> labelsFromJson(const Json& json, std::size_t rows);

Json clustersToJson(const NamedClusters& clusters, const Dataset& data);
std::shared_ptr<const NamedClusters> clustersFromJson(const Json& json, const Dataset& data);

/// The groups, which the findings must have, and any errors and other seeds. `layouts` is as for storeLayout.
Json trustToJson(const Findings& findings, std::string& layouts);
/// Returns `findings` with those. Throws if they are damaged. `map` is the layout that was checked.
Findings withTrustFromJson(Findings findings, const Json& json, std::string_view layouts, const Layout& map);

} // namespace driftmap
