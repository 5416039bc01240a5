// Arrays and data frames on their way into the engine.
#include "engine/embedding/api/arrays.h"
#include "engine/embedding/api/inner.h"
#include "engine/embedding/prepare/integration.h"
#include "engine/embedding/prepare/prepare.h"
#include "engine/embedding/table/column_groups.h"
#include "engine/map/cells/unicode_words.h"
#include "python/binding.h"
#include "python/lent_vectors.h"

namespace driftmap {
namespace {

/// The columns that have no weight under `settings`, and are no batch either.
std::vector<Index> unusedColumns(const Data& data, const Settings& settings) {
    const std::shared_ptr<const Table> table = Inner::stagesOf(data).data()->source.table;
    std::vector<double> weights = columnWeights(*table, settings.columnWeights);
    for (const std::string& name : settings.batch)
        weights[findBatchColumn(*table, name)] = 1;
    std::vector<Index> unused = allIndices(weights.size());
    std::erase_if(unused, [&weights](Index j) { return weights[j] > 0; });
    return unused;
}

} // namespace

void bindData(nb::module_& module) {
    nb::class_<LentVectors>(module, "Vectors")
        .def(nb::init<>())
        .def("lacking", [](LentVectors& self, const std::string& model,
                           const Frame& frame) { return self.lacking(model, *frame.table); })
        .def("add", [](LentVectors& self, const std::string& model, const std::vector<std::string>& texts,
                       const Floats& vectors) { self.add(model, texts, spanOf(vectors)); });
    nb::class_<Data>(module, "Data")
        .def_static("dense",
                    [](const Floats& rows, const Preprocessing& preprocessing) {
                        const auto owner = std::make_shared<Floats>(rows);
                        return watched({}, [&](Monitor* monitor) {
                            return Data::borrowed(spanOf(rows), rows.shape(1), owner, preprocessing, monitor);
                        });
                    })
        .def_static("sparse",
                    [](const Given<std::size_t, 1>& offsets, const Given<std::uint32_t, 1>& indices,
                       const Given<float, 1>& values, std::size_t columns, const Preprocessing& preprocessing) {
                        return watched({}, [&](Monitor* monitor) {
                            return Data::sparse(spanOf(offsets), spanOf(indices), spanOf(values), columns,
                                                preprocessing, monitor);
                        });
                    })
        .def_static("neighbors",
                    [](const Indices& indices, const Floats& distances) {
                        return watched({}, [&](Monitor* monitor) {
                            return Data::neighbors(spanOf(indices), spanOf(distances), indices.shape(1), monitor);
                        });
                    })
        .def_static("distances",
                    [](const Floats& matrix) {
                        return watched({}, [&](Monitor*) { return Data::distances(spanOf(matrix), matrix.shape(1)); });
                    })
        .def_static("graph",
                    [](std::size_t nodes, const Indices& ends, const Given<double, 1>& weights) {
                        std::vector<Edge> edges(std::min(ends.size() / 2, weights.size()));
                        for (std::size_t e = 0; e < edges.size(); ++e)
                            edges[e] = {ends.data()[2 * e], ends.data()[2 * e + 1], weights(e)};
                        return watched({}, [&](Monitor* monitor) { return Data::graph(nodes, edges, monitor); });
                    })
        .def("with_start",
             [](const Data& data, const Floats& start) { return data.withStart(spanOf(start), int(start.shape(1))); })
        .def("with_labels", [](const Data& data, const Given<std::int32_t, 1>& labels,
                               double weight) { return data.withLabels(spanOf(labels), weight); })
        .def("with_targets", [](const Data& data, const Floats& targets,
                                double weight) { return data.withTargets(spanOf(targets), targets.shape(1), weight); })
        .def_static("frame",
                    [](const Frame& frame, const Preprocessing& preprocessing, const LentVectors& vectors) {
                        const Source source{.table = frame.table,
                                            .rows = allIndices(frame.table->rows),
                                            .preprocessing = preprocessing,
                                            .splitter = unicodeWords,
                                            .findModel = vectors.finder()};
                        return watched({}, [&](Monitor* monitor) {
                            return Inner::dataOf(
                                std::make_shared<PreparedData>(prepare(source, {}, Progress(monitor))));
                        });
                    })
        .def("unused_columns", unusedColumns)
        .def("scale", // that `auto` has come to, if the metric does or does not need the columns' proportions
             [](const Data& data, bool keepsProportions) {
                 std::shared_ptr<const PreparedData> prepared = Inner::stagesOf(data).data();
                 if (keepsProportions && prepared->robust)
                     prepared = std::make_shared<PreparedData>(prepare(prepared->source, {.keepsProportions = true}));
                 return prepared->robust ? "robust" : prepared->standardized ? "standard" : "none";
             })
        .def("points", &Data::points);
}

} // namespace driftmap
