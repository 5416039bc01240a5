// New rows on a map.
#include "engine/embedding/affinity/affinities.h"
#include "engine/embedding/api/arrays.h"
#include "engine/embedding/api/inner.h"
#include "engine/embedding/place/placement.h"
#include "python/binding.h"

namespace driftmap {
namespace {

struct Placed {
    Placement placement;
    AffinityPlan affinity;
};

template <typename Place>
Placed placedBy(const Embedding& map, nb::handle watcher, const Place& place) {
    return watched(watcher, [&place, run = Inner::runOf(map)](Monitor* monitor) {
        const Progress progress = Progress(monitor).stage("Placing");
        return Placed{place(Placer(run, progress), progress), run.model().objective.affinity};
    });
}

} // namespace

void bindPlacing(nb::module_& module, nb::class_<Embedding>& embedding) {
    nb::class_<Placed>(module, "Placed")
        .def("coordinates", [](const Placed& rows) { return coordinatesOf(rows.placement.layout); })
        .def("novelties", [](const Placed& rows) { return arrayOf(rows.placement.novelties, 1); })
        .def("neighbors", [](const Placed& rows) {
            const NeighborLists& lists = rows.placement.neighbors;
            return nb::make_tuple(arrayOf(lists.indices, lists.k),
                                  arrayOf(conditionalAffinities(lists, rows.affinity), lists.k));
        });
    embedding
        .def("place",
             [](const Embedding& map, const Floats& rows, nb::handle watcher) {
                 return placedBy(map, watcher, [&](const Placer& placer, const Progress& progress) {
                     return placer.place(denseRows(spanOf(rows), rows.shape(1), true), {}, progress);
                 });
             })
        .def("place_frame",
             [](const Embedding& map, const Frame& frame, nb::handle watcher) {
                 const Source cells{frame.table, allIndices(frame.table->rows)};
                 return placedBy(map, watcher, [&](const Placer& placer, const Progress& progress) {
                     return placer.place(frame.table->selectRows(cells.rows), {frame.table->featureNames()}, progress,
                                         cells);
                 });
             })
        .def("place_sparse",
             [](const Embedding& map, const Given<std::size_t, 1>& offsets, const Given<std::uint32_t, 1>& indices,
                const Given<float, 1>& values, std::size_t columns, nb::handle watcher) {
                 return placedBy(map, watcher, [&](const Placer& placer, const Progress& progress) {
                     return placer.place(sparseRows(spanOf(offsets), spanOf(indices), spanOf(values), columns), {},
                                         progress);
                 });
             })
        .def("place_by_neighbors",
             [](const Embedding& map, const Indices& indices, const Floats& distances, nb::handle watcher) {
                 const std::size_t points = Inner::runOf(map).data().points();
                 return placedBy(map, watcher, [&](const Placer& placer, const Progress& progress) {
                     return placer.placeByNeighbors(
                         checkedLists(spanOf(indices), spanOf(distances), indices.shape(1), points), progress);
                 });
             });
}

} // namespace driftmap
