#include "engine/embedding/run/stages.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/core/stopwatch.h"
#include "engine/embedding/affinity/affinities.h"
#include "engine/embedding/affinity/labels.h"
#include "engine/embedding/affinity/near_duplicates.h"
#include "engine/embedding/backends/opencl/device_affinities.h"
#include "engine/embedding/backends/opencl/device_search.h"
#include "engine/embedding/forces/tree.h"
#include "engine/embedding/init/start.h"
#include "engine/embedding/plan/tuning.h"
#include "engine/embedding/prepare/batch_mixing.h"
#include "engine/embedding/prepare/prepare.h"

#include <fmt/format.h>

namespace driftmap {

void Timings::add(const std::string& stage, double more) {
    const auto found = std::ranges::find(seconds, stage, &std::pair<std::string, double>::first);
    if (found == seconds.end())
        seconds.emplace_back(stage, more);
    else
        found->second += more;
}

void Stages::invalidate(Stage stage) {
    notes_.erase(notes_.lower_bound(stage), notes_.end());
    if (stage <= Stage::Space)
        space_.reset();
    if (stage <= Stage::Neighbors)
        neighbors_.reset();
    if (stage <= Stage::BroadShape)
        broadShape_.reset();
    if (stage <= Stage::Affinities)
        affinities_.reset();
    if (stage <= Stage::Start)
        start_.reset();
}

void Stages::redoPreparation(const PreparationPlan& plan, const Progress& progress) {
    const Stopwatch clock;
    data_ =
        plan == PreparationPlan{.keepsProportions = plan.keepsProportions && !given_->reshaped}
            ? given_
            : std::make_shared<PreparedData>(prepare(given_->source, plan, progress.stage("Preparing"), data_.get()));
    timings.add("preparation", clock.seconds());
    invalidate(Stage::Preparation);
}

Notes Stages::notes() const {
    Notes all = data_->notes;
    for (const auto& [stage, own] : notes_)
        all.insert(all.end(), own.begin(), own.end());
    return all;
}

bool Stages::isWorthAShape() const {
    if (guidance_->isSupervised() && guidance_->labelWeight > 0)
        return false; // a shape that knows nothing of the labels would hold their classes apart
    return double(data_->points()) <= tuning::largestWidened || space_->leadingShare() >= tuning::leastShareOfSheet;
}

bool Stages::projectsWell() const {
    return data_->kind() == DataKind::Table && space_->leadingShare() < tuning::leastShareOfSheet;
}

std::string_view Stages::automaticStart() const {
    if (guidance_->start && guidance_->startStandsFor == Init::Auto)
        return "given coordinates";
    return broadShape() ? "multidimensional scaling from landmarks" : projectsWell() ? "pca" : "spectral";
}

Layout Stages::preview() const {
    const auto startFrom = [this](const Matrix& components) {
        return componentStart(components, plan_.dimensions, plan_.seed, data_->kind() != DataKind::Table);
    };
    const Matrix& rows = space_->rows();
    if (const auto width = std::size_t(plan_.dimensions);
        space_->components().columns() < std::min(width, rows.columns()))
        return startFrom(fitPca(rows, width, 2).apply(rows));
    return startFrom(space_->components());
}

std::vector<Index> Stages::nearOrder() const {
    if (!neighbors_ || !neighbors_->index.cells)
        return Tree(preview()).order();
    std::vector<Index> order = neighbors_->index.cells->order();
    std::vector<bool> listed(data_->points());
    for (const Index i : order)
        listed[i] = true;
    for (Index copy = 0; copy < listed.size(); ++copy)
        if (!listed[copy])
            order.push_back(copy);
    return order;
}

double Stages::disconnectionDistance() const {
    const bool isRescaled = !data_->neighbors && !space_->sparse();
    return plan_.objective.affinity.disconnectionDistance / (isRescaled ? space_->metric().unit() : 1);
}

std::shared_ptr<const NeighborLists> Stages::connectedLists() const {
    const double limit = disconnectionDistance();
    if (!neighbors_ || std::isinf(limit))
        return {neighbors_, neighbors_ ? &neighbors_->lists : nullptr};
    auto lists = std::make_shared<NeighborLists>(neighbors_->lists);
    lists->disconnectFrom(limit);
    return lists;
}

DataShape Stages::shape() const {
    return {data_->kind(),
            data_->points(),
            data_->neighbors ? data_->neighbors->edgeCount(0) : 0,
            data_->graph ? data_->graph->targets.size() : 0,
            Metric::Euclidean,
            times() ? times()->count() : 0};
}

void Stages::requireOneMap(std::string_view what) const {
    if (times())
        throw UsageError(fmt::format("{} needs a single map, and this is one for each {}.", what, times()->column));
}

void Stages::update(const Plan& plan, Stage last, const Progress& progress) {
    if (plan.preparation != plan_.preparation)
        redoPreparation(plan.preparation, progress);
    else if (plan.metric != plan_.metric)
        invalidate(Stage::Space);
    else if (!data_->graph && (plan.neighbors != plan_.neighbors || plan.seed != plan_.seed))
        invalidate(Stage::Neighbors);
    else if (!data_->graph && plan.objective.affinity != plan_.objective.affinity)
        invalidate(Stage::Affinities);
    else if (plan.init != plan_.init || plan.findsBroadShape != plan_.findsBroadShape ||
             plan.dimensions != plan_.dimensions || plan.seed != plan_.seed)
        invalidate(Stage::Start);
    if (plan.dimensions != plan_.dimensions)
        broadShape_.reset();
    plan_ = plan;
    if (plan.device == Device::Cpu)
        device_.reset();

    const auto build = [&]<typename Part>(std::shared_ptr<const Part>& part, Stage stage, const char* key,
                                          const char* title, const auto& make) {
        if (part || stage > last)
            return;
        const Stopwatch clock;
        progress.stage(title);
        notes_[stage].clear(); // of an attempt that was cancelled
        auto made = std::make_shared<const Part>(make());
        requireMappedFilesUnchanged();
        part = std::move(made);
        timings.add(key, clock.seconds());
    };
    build(space_, Stage::Space, "pca", "Finding principal components",
          [&] { return Space(data_, plan.metric, progress); });
    if (data_->graph && !guidance_->isSupervised())
        affinities_ = {data_, &*data_->graph};
    if (!data_->graph)
        build(neighbors_, Stage::Neighbors, "neighbors", "Finding neighbors", [&] { return makeNeighbors(progress); });
    if (plan.findsBroadShape && last >= Stage::BroadShape && !broadShape_ && isWorthAShape())
        build(broadShape_, Stage::BroadShape, "start", "Finding the broad shape",
              [&] { return findBroadShape(*space_, neighbors_->lists, plan.dimensions, plan.seed, progress); });
    build(affinities_, Stage::Affinities, "affinities", "Weighing neighbors", [&] { return makeAffinities(progress); });
    build(start_, Stage::Start, "start", "Finding a start", [&] { return makeStart(progress); });
}

template <typename Work>
auto Stages::onDevice(Stage stage, const Work& work) {
    std::optional<decltype(work(*device_))> result;
    try {
        if (plan_.device != Device::Cpu)
            result = work(*(device_ = OpenClDevice::open(plan_.device)));
    } catch (const DeviceError& error) {
        notes_[stage].push_back(std::string(error.what()) + " The CPU takes over.");
    }
    return result;
}

Neighbors Stages::makeNeighbors(const Progress& progress) {
    Notes& notes = notes_[Stage::Neighbors];
    const std::size_t points = data_->points();
    const std::size_t k = plan_.neighbors.count;
    constexpr double bytesPerNeighbor = 60; // the lists, and the graph while it is built
    requireMemory(double(points) * double(k) * bytesPerNeighbor,
                  fmt::format("Keeping {} for each of {}", counted(k, "neighbor"), counted(points, "row")));
    if (const AffinityPlan& affinity = plan_.objective.affinity; affinity.lowered) {
        const bool gaussian = affinity.shape == Affinity::Gaussian;
        notes.push_back(fmt::format("With only {}, {} is lowered to {:.3g}.",
                                    data_->neighbors ? counted(k, "given neighbor") : counted(points, "row"),
                                    gaussian ? "perplexity" : "neighbors",
                                    gaussian ? affinity.perplexity : double(k + 1)));
    }
    if (!data_->neighbors) {
        const OtherSearch elsewhere = [this](const SearchTask& task, const Progress& own) {
            return onDevice(Stage::Neighbors, [&](OpenClDevice& device) { return searchOnDevice(device, task, own); });
        };
        Neighbors found = findNeighbors(*space_, plan_.neighbors, plan_.seed, progress, elsewhere);
        noteOddRows(found.duplicates);
        noteLoneRows(found.lists);
        noteLikelyBatch(found.lists);
        return found;
    }
    const Graph& given = *data_->neighbors;
    NeighborLists lists(points, k);
    for (std::size_t i = 0; i < points; ++i) {
        std::copy_n(&given.targets[given.offsets[i]], k, &lists.indices[i * k]);
        std::copy_n(&given.weights[given.offsets[i]], k, &lists.distances[i * k]);
    }
    return {std::move(lists)};
}

void Stages::noteOddRows(std::size_t duplicates) {
    Notes& notes = notes_[Stage::Neighbors];
    if (duplicates > 0)
        notes.push_back(
            remark(fmt::format("{} of an earlier one{}.",
                               grouped(duplicates) + (duplicates == 1 ? " row is a duplicate" : " rows are duplicates"),
                               plan_.metric == Metric::Euclidean ? "" : " under this metric")));
    const std::size_t firstRow = data_->source.preprocessing.firstRow;
    std::vector<std::string> rows;
    for (const Index i : space_->rowsWithoutDirection())
        rows.push_back(std::to_string(data_->source.rows[i] + firstRow));
    if (!rows.empty())
        notes.push_back(
            {fmt::format(
                 "{} {} and so without a direction, which makes them each other's neighbors. Counting from {}: {}.",
                 grouped(rows.size()) + (rows.size() == 1 ? " row is" : " rows are"),
                 plan_.metric == Metric::Correlation ? "constant" : "all zero", firstRow, listed(rows)),
             {{"metric", "euclidean", "can measure them"}}});
}

void Stages::noteLoneRows(const NeighborLists& lists) {
    const std::size_t lone = lists.loneCount();
    const bool words = data_->measuredRows && data_->measuredRows->words;
    const char* const thing = words ? "word" : "feature";
    if (lone == lists.size())
        throw InputError(fmt::format("No two rows share a {}, so none has a neighbor.", thing));
    if (lone == 0)
        return;
    const std::size_t firstRow = data_->source.preprocessing.firstRow;
    std::vector<std::string> rows;
    for (std::size_t i = 0; i < lists.size(); ++i)
        if (lists.related(i).empty())
            rows.push_back(std::to_string(data_->source.rows[i] + firstRow));
    notes_[Stage::Neighbors].push_back(
        remark(fmt::format("{} no {} with any other, and {} left alone. Where {} means nothing. Counting from {}: {}.",
                           counted(lone, "row") + (lone == 1 ? " shares" : " share"), thing, lone == 1 ? "is" : "are",
                           lone == 1 ? "it lies" : "they lie", firstRow, listed(rows))));
}

void Stages::noteLikelyBatch(const NeighborLists& lists) {
    constexpr std::size_t mostRows = 2000;
    constexpr std::size_t mostNeighbors = 15;
    PointPairs pairs;
    for (const std::size_t i : spreadRows(lists.size(), mostRows))
        for (const Index j : lists.related(i, mostNeighbors))
            pairs.emplace_back(i, j);
    if (const std::optional<Message> offer = offerBatch(data_->source, pairs, plan_.preparation.batch))
        notes_[Stage::Neighbors].push_back(*offer);
}

Graph Stages::makeAffinities(const Progress& progress) {
    Notes& notes = notes_[Stage::Affinities];
    const std::shared_ptr<const NeighborLists> lists = connectedLists();
    const auto weigh = [&](OpenClDevice& device) {
        return affinitiesOnDevice(device, *lists, plan_.objective.affinity);
    };
    std::optional<Graph> given = data_->graph ? data_->graph : onDevice(Stage::Affinities, weigh);
    Graph graph = given ? std::move(*given) : buildAffinities(*lists, plan_.objective.affinity, progress);
    if (graph.targets.empty())
        throw UsageError("No two rows are left with an edge between them.",
                         {{"disconnection-distance", "auto", "keeps all neighbors"}});
    if (plan_.objective.affinity.linksNearDuplicates && data_->kind() == DataKind::Table)
        graph = linkNearDuplicates(std::move(graph), *space_, neighbors_->index, plan_, notes, progress);
    if (!guidance_->labels.empty())
        guideByLabels(graph, guidance_->labels, guidance_->labelWeight);
    if (guidance_->targets)
        guideByTargets(graph, *guidance_->targets, guidance_->labelWeight, progress);
    if (const std::size_t parts =
            data_->graph ? 1 : graph.componentCount() - std::size_t(std::ranges::count(graph.degrees(), 0.0F));
        parts > 1)
        notes.push_back(
            remark(fmt::format("With {} for each row, the graph falls into {}. How far apart they lie means little.",
                               counted(neighbors_->lists.k, "neighbor"), counted(parts, "component"))));
    return graph;
}

Layout Stages::makeStart(const Progress& progress) {
    if (const std::optional<Layout>& given = guidance_->start; given && plan_.init == guidance_->startStandsFor) {
        if (given->dimensions() == plan_.dimensions)
            return givenStart(*given, plan_.seed);
        if (guidance_->startIsRequired)
            throw UsageError(fmt::format("The given start has {}, and the map is to have {}.",
                                         counted(std::size_t(given->dimensions()), "dimension"), plan_.dimensions));
    }
    if (plan_.init == Init::Random)
        return randomStart(data_->points(), plan_.dimensions, plan_.seed);
    if (plan_.init == Init::Auto && broadShape())
        return broadShape()->layout;

    return plan_.init == Init::Pca || (plan_.init == Init::Auto && projectsWell())
               ? preview()
               : spectralStart(*affinities_, preview(), plan_.seed, notes_[Stage::Start], progress);
}

} // namespace driftmap
