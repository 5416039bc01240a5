// A map's scores, clusters and checks.
#include "engine/embedding/api/inner.h"
#include "engine/embedding/quality/evaluator.h"
#include "engine/embedding/quality/loss.h"
#include "engine/map/trust/clusters.h"
#include "engine/map/trust/map_errors.h"
#include "python/binding.h"

namespace driftmap {
namespace {

/// `find` gets a copy of the run, and its threads.
template <typename Find>
auto foundIn(const Embedding& map, const Find& find) {
    return watched({}, [&find, run = Inner::runOf(map)](Monitor* monitor) {
        const ThreadScope scope(run.threads());
        return find(run, Progress(monitor));
    });
}

nb::dict scoresByName(const Embedding& map, const Given<std::uint32_t, 1>& classes) {
    const Scores scores = foundIn(map, [&](const Run& run, const Progress& progress) {
        const QualityEvaluator evaluator(run.data(), run.stages().space(),
                                         {classes.data(), classes.data() + classes.size()}, progress);
        Scores all = evaluator.score(run.layout(), progress);
        all.loss = lossOf(run.model(), run.layout(), progress);
        return all;
    });
    nb::dict named;
    for (const ScoreName& name : scoreNames())
        if (const std::optional<double>& value = scores.*name.score)
            named[nb::str(name.key.data(), name.key.size())] = *value;
    return named;
}

nb::dict checksByName(const Embedding& map, double resolution) {
    const auto [grouping, errors] = foundIn(map, [resolution](const Run& run, const Progress& progress) {
        const Grouping groups = findGroups(run.stages(), resolution, run.settings().seed, progress);
        return std::pair(groups, findMapErrors(run.stages(), groups, run.layout(), run.settings().seed, progress));
    });
    std::vector<double> stabilities(grouping.clusters.size());
    std::ranges::transform(grouping.clusters, stabilities.begin(), &Grouping::Cluster::stability);
    nb::dict named;
    named["groups"] = grouping.sizes().size();
    named["summary"] = grouping.summary() + '.';
    named["group_sizes"] = grouping.sizes();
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
                 const Clusters found = foundIn(map, [resolution](const Run& run, const Progress& progress) {
                     return clustersOf(*linksOf(run.stages(), progress), resolution, run.settings().seed, progress);
                 });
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
