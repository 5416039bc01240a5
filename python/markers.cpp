// What sets groups apart: the clusters' names, and markers.
#include "engine/map/findings/markers.h"
#include "python/binding.h"

namespace driftmap {
namespace {

/// An array's columns get the names that scikit-learn gives them. `genes` stand in for a map's components.
Map withVariables(Map map, const std::optional<Frame>& genes) {
    const auto data = std::make_shared<Dataset>(*map.data);
    if (data->kind() != DataKind::Table || (!genes && !data->table->columns.empty()))
        return map;
    const auto table = std::make_shared<Table>(sharingCopy(data->table));
    table->rows = table->points();
    for (std::size_t j = table->columns.size(); j < table->codings.size(); ++j)
        table->columns.push_back({"x" + std::to_string(j)});
    if (genes) {
        if (genes->table->rows != table->rows)
            throw InputError("The AnnData has other cells than when it was mapped.");
        table->otherGenes = genes->table->featureNames();
        data->readGenes = [all = genes->table](const Progress&) { return sharingCopy(all); };
    }
    data->table = table;
    map.data = data;
    return map;
}

/// Each variable's title, and for each marker its group and variable, and its numbers. `column` is the one that the
/// groups are from, or empty if they were found in the data or drawn on the map.
nb::tuple markersOfGroups(const Embedding& embedding, const std::optional<Frame>& genes,
                          const std::vector<std::string>& groups, const std::string& column) {
    if (groups.size() != Inner::runOf(embedding).data().points())
        throw UsageError("Each point needs a group.");
    const MarkerTable table = foundIn(embedding, [&](const Map& given, const Progress& progress) {
        const Map map = withVariables(given, genes);
        return findMarkers(map.cache->variables(*map.data, map.prepared(), progress), Classes(groups),
                           {column.empty() ? ValueKey::Clusters : ValueKey::Column, column}, progress);
    });
    std::vector<std::string> titles;
    for (std::size_t j = 0; j < table.variables->size(); ++j) {
        const Variable& variable = (*table.variables)[j];
        titles.push_back(variable.kind == Variable::Word ? variable.key.column : variable.title());
    }
    std::vector<Index> places;
    std::vector<double> numbers;
    for (Index group = 0; group < table.byGroup.size(); ++group) {
        for (const Marker& marker : table.byGroup[group]) {
            places.insert(places.end(), {group, marker.variable});
            std::ranges::copy(marker.numbers(), std::back_inserter(numbers));
        }
    }
    return nb::make_tuple(table.groups.names, titles, arrayOf(std::move(places), 2),
                          arrayOf(std::move(numbers), Marker().numbers().size()));
}

nb::tuple namedClusters(const Embedding& embedding, const std::optional<Frame>& genes, double resolution) {
    const NamedClusters clusters = foundIn(embedding, [&](const Map& given, const Progress& progress) {
        Map map = withVariables(given, genes);
        map.setResolution(resolution);
        map.find(Finding::Clusters, progress);
        return *map.findings.clusters;
    });
    return nb::make_tuple(arrayOf(clusters.found->of, 1), clusters.names, clusters.found->lastIsLone);
}

} // namespace

void bindMarkers(nb::class_<Embedding>& embedding) {
    embedding.def("markers", markersOfGroups, nb::arg().none(), nb::arg(), nb::arg())
        .def("named_clusters", namedClusters, nb::arg().none(), nb::arg());
}

} // namespace driftmap
