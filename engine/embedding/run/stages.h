// What a run computes before it can step, kept so that a change redoes only what it must.
#pragma once

#include "engine/base/core/graph.h"
#include "engine/base/core/layout.h"
#include "engine/embedding/init/broad_shape.h"
#include "engine/embedding/neighbors/search.h"
#include "engine/embedding/settings/table.h"

namespace driftmap {

class OpenClDevice;

/// Seconds by stage, in the order in which the stages first ran.
struct Timings {
    std::vector<std::pair<std::string, double>> seconds;

    void add(const std::string& stage, double more);
};

/// What a caller knows about the points besides their numbers.
struct Guidance {
    std::optional<Layout> start{};      ///< used while `init` is `startStandsFor`
    std::vector<std::int32_t> labels{}; ///< as for guideByLabels, or none
    double labelWeight = 0.5;
    Init startStandsFor = Init::Auto;
    bool startIsRequired = true;             ///< else a map of other dimensions starts as if none were given
    std::shared_ptr<const Matrix> targets{}; ///< as for guideByTargets, with `labelWeight`

    bool isSupervised() const { return !labels.empty() || targets; }
};

/// Each part depends on the data and the plan alone, never on what was computed before. Copies share the parts.
class Stages {
public:
    explicit Stages(std::shared_ptr<const PreparedData> data,
                    std::shared_ptr<const Guidance> guidance = std::make_shared<Guidance>())
        : given_(data), data_(std::move(data)), guidance_(std::move(guidance)) {}

    /// Brings the stages up to and including `last` in line with `plan`.
    void update(const Plan& plan, Stage last, const Progress& progress = {});

    const std::shared_ptr<const PreparedData>& data() const { return data_; }
    /// The data as it was prepared before any setting of the run changed that.
    const std::shared_ptr<const PreparedData>& given() const { return given_; }
    DataShape shape() const;
    /// Null unless there is a map for each time. The other parts are of all times together.
    const Times* times() const { return data_->source.times.get(); }
    /// Throws UsageError if there are times. `what` is the subject of its message.
    void requireOneMap(std::string_view what) const;
    const std::shared_ptr<const Space>& space() const { return space_; }
    const std::shared_ptr<const Neighbors>& neighbors() const { return neighbors_; }
    /// In the unit of the neighbors' distances.
    double disconnectionDistance() const;
    /// The neighbors that are nearer than that. Null for a graph.
    std::shared_ptr<const NeighborLists> connectedLists() const;
    const std::shared_ptr<const Graph>& affinities() const { return affinities_; }
    const Layout& start() const { return *start_; }
    /// What `Init::Auto` stands for, in words.
    std::string_view automaticStart() const;
    /// Null unless the plan finds one.
    const BroadShape* broadShape() const { return plan_.findsBroadShape ? broadShape_.get() : nullptr; }
    /// The leading principal components, as a layout.
    Layout preview() const;
    /// The points in an order in which neighbors tend to be close.
    std::vector<Index> nearOrder() const;

    /// Of the parts as they are now. A part that is redone takes its notes with it.
    Notes notes() const;

    Timings timings;

private:
    void invalidate(Stage stage);
    bool isWorthAShape() const;
    /// Whether `Init::Auto` takes the principal components, where there is no broad shape.
    bool projectsWell() const;
    void redoPreparation(const PreparationPlan& plan, const Progress& progress);
    /// What `work(device)` returns. Nothing if the plan has no device, or if that fails, which is noted.
    template <typename Work>
    auto onDevice(Stage stage, const Work& work);
    Neighbors makeNeighbors(const Progress& progress);
    void noteOddRows(std::size_t duplicates);
    void noteLoneRows(const NeighborLists& lists);
    void noteLikelyBatch(const NeighborLists& lists);
    Graph makeAffinities(const Progress& progress);
    Layout makeStart(const Progress& progress);

    std::shared_ptr<const PreparedData> given_;
    std::shared_ptr<const PreparedData> data_;
    std::shared_ptr<const Guidance> guidance_;
    Plan plan_;
    std::shared_ptr<const Space> space_;
    std::shared_ptr<const Neighbors> neighbors_;
    std::shared_ptr<const Graph> affinities_;
    std::shared_ptr<const BroadShape> broadShape_;
    std::shared_ptr<const Layout> start_;
    std::map<Stage, Notes> notes_;
    std::shared_ptr<OpenClDevice> device_; // kept open from one stage to the next
};

} // namespace driftmap
