#include "driftmap/data.h"

#include "engine/base/core/limits.h"
#include "engine/base/core/text.h"
#include "engine/embedding/api/arrays.h"
#include "engine/embedding/prepare/distances.h"
#include "engine/embedding/prepare/given_neighbors.h"
#include "engine/embedding/prepare/missing.h"
#include "engine/embedding/prepare/prepare.h"
#include "engine/embedding/prepare/undirected.h"
#include "engine/embedding/run/stages.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

std::shared_ptr<const PreparedData> prepared(NumericData values, const Preprocessing& preprocessing, Monitor* monitor) {
    const auto table = std::make_shared<Table>();
    static_cast<NumericData&>(*table) = std::move(values);
    table->rows = table->points();
    const Source source{
        .table = table, .rows = allIndices(table->rows), .preprocessing = preprocessing, .notes = table->notes};
    return std::make_shared<PreparedData>(prepare(source, {}, Progress(monitor).stage("Preparing")));
}

} // namespace

Data::Data(std::shared_ptr<const PreparedData> data)
    : data_(std::move(data)), guidance_(std::make_shared<Guidance>()) {}

Data Data::dense(std::span<const float> values, std::size_t columns, const Preprocessing& preprocessing,
                 Monitor* monitor) {
    return Data(prepared(denseRows(values, columns, true), preprocessing, monitor));
}

Data Data::borrowed(std::span<const float> values, std::size_t columns, std::shared_ptr<const void> owner,
                    const Preprocessing& preprocessing, Monitor* monitor) {
    NumericData rows = denseRows(values, columns, false);
    if (preprocessing.scale != Scale::None || (!preprocessing.refusesMissing && Gaps(rows.features).total() > 0))
        return dense(values, columns, preprocessing, monitor);
    const auto both = std::make_shared<std::array<std::shared_ptr<const void>, 2>>();
    const std::shared_ptr<const PreparedData> data = prepared(std::move(rows), preprocessing, monitor);
    *both = {std::move(owner), data};
    return Data({both, data.get()});
}

Data Data::sparse(std::span<const std::size_t> offsets, std::span<const std::uint32_t> indices,
                  std::span<const float> values, std::size_t columns, const Preprocessing& preprocessing,
                  Monitor* monitor) {
    return Data(prepared(sparseRows(offsets, indices, values, columns), preprocessing, monitor));
}

Data Data::neighbors(std::span<const std::uint32_t> indices, std::span<const float> distances, std::size_t k,
                     Monitor* monitor) {
    NumericData data;
    data.neighbors = givenNeighbors(indices, distances, k);
    return Data(prepared(std::move(data), {}, monitor));
}

Data Data::distances(std::span<const float> values, std::size_t points) {
    NumericData data = denseRows(values, points, false);
    takeAsDistances(data, {});
    return Data(prepared(std::move(data), {}, nullptr));
}

Data Data::graph(std::size_t nodes, std::span<const Edge> edges, Monitor* monitor) {
    requireShape(nodes, 0, {});
    for (std::size_t e = 0; e < edges.size(); ++e) {
        if (const std::size_t node = std::max(edges[e].from, edges[e].to); node >= nodes)
            throw InputError({.row = e + 1}, fmt::format("there is no node {} among {}.", node, grouped(nodes)));
        if (!(edges[e].weight >= 0 && std::isfinite(edges[e].weight)))
            throw InputError({.row = e + 1}, fmt::format("a weight cannot be {}.", edges[e].weight));
    }
    NumericData data;
    data.graph = undirectedGraph(nodes, {edges.begin(), edges.end()}, true, data.notes);
    return Data(prepared(std::move(data), {}, monitor));
}

Data Data::withStart(std::span<const float> coordinates, int dimensions) const {
    Guidance guidance = *guidance_;
    guidance.start = checkedLayout(coordinates, points(), dimensions);
    return guidedBy(std::move(guidance));
}

Data Data::withLabels(std::span<const std::int32_t> labels, double weight) const {
    if (labels.size() != points())
        throw InputError(
            fmt::format("There are {} for {}.", counted(labels.size(), "label"), counted(points(), "point")));
    return guidedBy({guidance_->start, {labels.begin(), labels.end()}, weight});
}

Data Data::withTargets(std::span<const float> values, std::size_t columns, double weight) const {
    NumericData targets = denseRows(values, columns, true);
    if (targets.points() != points())
        throw InputError(
            fmt::format("There are {} for {}.", counted(targets.points(), "target"), counted(points(), "point")));
    for (std::size_t v = 0; v < values.size(); ++v)
        if (!(std::abs(values[v]) < 1e15F))
            throw InputError({.row = v / columns + 1}, fmt::format("a target cannot be {}.", values[v]));
    return guidedBy({.start = guidance_->start,
                     .labelWeight = weight,
                     .targets = std::make_shared<Matrix>(std::move(targets.features))});
}

Data Data::guidedBy(Guidance guidance) const {
    if (!(guidance.labelWeight >= 0 && guidance.labelWeight <= 1))
        throw UsageError(fmt::format("The labels' weight must be from 0 to 1, not {}.", guidance.labelWeight));
    Data result = *this;
    result.guidance_ = std::make_shared<Guidance>(std::move(guidance));
    return result;
}

std::size_t Data::points() const {
    return data_->points();
}

} // namespace driftmap
