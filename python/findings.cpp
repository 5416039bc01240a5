// A map's scores, clusters and checks.
#include "engine/embedding/api/inner.h"
#include "engine/embedding/quality/evaluator.h"
#include "engine/map/exports/report.h"
#include "python/binding.h"

namespace driftmap {
namespace {

Findings findingsOf(const Embedding& embedding, Finding wanted, double resolution) {
    return foundIn(embedding, [=](Map map, const Progress& progress) {
        map.setResolution(resolution);
        map.find(wanted, progress);
        return map.findings;
    });
}

nb::dict scoresByName(const Embedding& map, const Given<std::uint32_t, 1>& classes) {
    const Scores scores = foundIn(map, [&](const Map& scored, const Progress& progress) {
        const Run& run = scored.run.value();
        return scoresOf(run,
                        {run.data(), run.stages().space(), {classes.data(), classes.data() + classes.size()}, progress},
                        progress);
    });
    nb::dict named;
    for (const ScoreName& name : scoreNames())
        if (const std::optional<double>& value = scores.*name.score)
            named[nb::str(name.key.data(), name.key.size())] = *value;
    return named;
}

nb::dict checksByName(const Embedding& map, double resolution) {
    const Findings found = findingsOf(map, Finding::Errors, resolution);
    const Grouping& grouping = *found.grouping;
    const MapErrors& errors = *found.errors;
    std::vector<double> stabilities(grouping.clusters.size());
    std::ranges::transform(grouping.clusters, stabilities.begin(), &Grouping::Cluster::stability);
    nb::dict named;
    named["groups"] = grouping.sizes().size();
    named["summary"] = grouping.summary() + '.';
    named["group_sizes"] = grouping.sizes();
    nb::list islands;
    for (const Island& island : grouping.islands)
        islands.append(nb::make_tuple(island.size, island.column, island.value));
    named["islands"] = islands;
    named["tears"] = errors.tears.size();
    named["false_contacts"] = errors.falseContacts.size();
    named["stability"] = stabilities;
    named["group"] = arrayOf(grouping.groupOf, 1).cast();
    named["misplaced"] = arrayOf(errors.misplaced, 1).cast();
    return named;
}

} // namespace

void bindFindings(nb::class_<Embedding>& embedding) {
    embedding.def("scores", scoresByName)
        .def("trust", checksByName)
        .def("clusters",
             [](const Embedding& map, double resolution) {
                 const Clusters found = *findingsOf(map, Finding::Leiden, resolution).leiden;
                 return nb::make_tuple(arrayOf(found.of, 1), found.lastIsLone);
             })
        .def("degrees",
             [](const Embedding& map) { return arrayOf(Inner::runOf(map).stages().affinities()->degrees(), 1); })
        .def("log_radii", [](const Embedding& map) {
            const Stages& stages = Inner::runOf(map).stages();
            if (!stages.neighbors())
                throw UsageError("A graph has no distances, and so no radii.");
            return arrayOf(logRadii(*stages.connectedLists(), *stages.affinities()), 1);
        });
}

} // namespace driftmap
