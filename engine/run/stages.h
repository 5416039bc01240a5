// What a run computes before it can step, kept so that a change redoes only what it must.
#pragma once

#include "engine/core/graph.h"
#include "engine/core/layout.h"
#include "engine/neighbors/search.h"
#include "engine/settings/table.h"

namespace driftmap {

/// Seconds by stage, in the order in which the stages first ran.
struct Timings {
    std::vector<std::pair<std::string, double>> seconds;

    void add(const std::string& stage, double more);
};

/// Each part depends on the data and the settings alone, never on what was computed before. Copies share the parts.
class Stages {
public:
    explicit Stages(std::shared_ptr<const Dataset> data) : data_(std::move(data)) {}

    /// Brings the stages up to and including `last` in line with `settings`.
    void update(const Settings& settings, Stage last, const Progress& progress = {});

    const std::shared_ptr<const Dataset>& data() const { return data_; }
    const std::shared_ptr<const Space>& space() const { return space_; }
    const std::shared_ptr<const NeighborLists>& neighbors() const { return neighbors_; }
    const std::shared_ptr<const Graph>& affinities() const { return affinities_; }
    const Layout& start() const { return *start_; }
    /// The leading principal components, as a layout.
    Layout preview() const;

    Notes notes;
    Timings timings;

private:
    void invalidate(Stage stage);
    NeighborLists makeNeighbors(const Progress& progress);
    Layout makeStart(const Progress& progress);

    std::shared_ptr<const Dataset> data_;
    Settings settings_;
    std::shared_ptr<const Space> space_;
    std::shared_ptr<const NeighborLists> neighbors_;
    std::shared_ptr<const Graph> affinities_;
    std::shared_ptr<const Layout> start_;
};

} // namespace driftmap
