// The extension module driftmap._engine: the library's public classes, over NumPy's arrays.
#include "driftmap/embedding.h"
#include "engine/core/per_thread.h"
#include "engine/plan/tuning.h"
#include "python/background_thread.h"

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <future>
#include <optional>

namespace driftmap {
namespace {

namespace nb = nanobind;

template <typename Value, int Axes>
using Given = nb::ndarray<const Value, nb::ndim<Axes>, nb::c_contig, nb::device::cpu>;
using Floats = Given<float, 2>;
using Indices = Given<std::uint32_t, 2>;

template <typename Array>
auto spanOf(const Array& array) {
    return std::span(array.data(), array.size());
}

template <typename Value>
nb::ndarray<nb::numpy, Value> arrayOf(std::vector<Value> values, std::size_t columns) {
    auto kept = std::make_unique<std::vector<Value>>(std::move(values));
    const nb::capsule owner(kept.get(), [](void* vector) noexcept { delete static_cast<std::vector<Value>*>(vector); });
    std::vector<Value>& owned = *kept.release();
    return {owned.data(), {owned.size() / columns, columns}, owner};
}

nb::ndarray<nb::numpy, float> coordinatesOn(const Embedding& map, std::vector<float> values) {
    return arrayOf(std::move(values), std::size_t(map.settings().dimensions));
}

/// Rows and columns count from 0, and options are keys of `settings`.
std::string inPythonWords(Message message) {
    const Place place = std::exchange(message.place, {});
    std::string where = place.row > 0 ? "Row " + std::to_string(place.row - 1) : "";
    if (place.row > 0 && !place.column.empty())
        where += ", column " + std::to_string(std::stoul(place.column) - 1);
    return (where.empty() ? where : where + " (counting from 0): ") + message.worded([](const Remedy& remedy) {
        return "settings={'" + remedy.option + "': " + (remedy.value.empty() ? "..." : "'" + remedy.value + "'") + "}";
    });
}

/// Does `work` on another thread, while this one looks for Ctrl+C and tells `watcher` how far it has come.
template <typename Work>
auto watched(nb::handle watcher, const Work& work) {
    Monitor monitor;
    std::packaged_task<decltype(work(&monitor))()> task([&] { return work(&monitor); });
    auto result = task.get_future();
    const std::function<void()> call = std::ref(task);
    std::optional<BackgroundThread> spare; // for a call from a signal handler or a watcher
    auto& usual = ofThisThread<BackgroundThread>();
    BackgroundThread& thread = usual.isIdleWithin({}) ? usual : spare.emplace();
    thread.begin(call);
    const auto isDone = [&thread] {
        const nb::gil_scoped_release released;
        return thread.isIdleWithin(std::chrono::milliseconds(50));
    };
    try {
        while (!isDone()) {
            if (PyErr_CheckSignals() != 0)
                throw nb::python_error();
            if (const Monitor::Status status = monitor.status(); watcher.is_valid())
                watcher(status.stage, status.fraction);
        }
    } catch (...) {
        monitor.cancel();
        while (!isDone()) {
        }
        throw;
    }
    return result.get();
}

/// Works on a copy, so that other threads may read the map meanwhile. The epochs before an interruption are kept.
template <typename Work>
void advance(Embedding& map, nb::handle watcher, const Work& work) {
    Embedding next = map;
    try {
        watched(watcher, [&](Monitor* monitor) { work(next, monitor); });
    } catch (...) {
        map = next;
        throw;
    }
    map = next;
}

void bindSettings(nb::module_& module) {
    nb::class_<Settings>(module, "Settings")
        .def_static("preset", &Settings::preset)
        .def_static("names", &Settings::names)
        .def("set", &Settings::set)
        .def("get", &Settings::get);
    nb::enum_<Scale>(module, "Scale")
        .value("auto", Scale::Auto)
        .value("none", Scale::None)
        .value("standard", Scale::Standard)
        .value("log1p", Scale::Log1p)
        .value("arcsinh", Scale::Arcsinh);
    nb::class_<Preprocessing>(module, "Preprocessing")
        .def("__init__", [](Preprocessing* self, Scale scale, bool counts, std::size_t components, double cofactor) {
            new (self) Preprocessing{scale, counts, components, cofactor, true};
        });
    module.attr("USUAL_REPULSION") = tuning::softCauchyRepulsion;
    module.attr("USUAL_THETA") = tuning::autoTheta;
}

void bindData(nb::module_& module) {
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
        .def("points", &Data::points);
}

void bindPlacing(nb::class_<Embedding>& embedding) {
    const auto placed = [](const Embedding& map, nb::handle watcher, const auto& place) {
        return coordinatesOn(map,
                             watched(watcher, [place, copy = map](Monitor* monitor) { return place(copy, monitor); }));
    };
    embedding
        .def("place",
             [placed](const Embedding& self, const Floats& rows, nb::handle watcher) {
                 return placed(self, watcher, [&](const Embedding& map, Monitor* monitor) {
                     return map.place(spanOf(rows), rows.shape(1), monitor);
                 });
             })
        .def("place_sparse",
             [placed](const Embedding& self, const Given<std::size_t, 1>& offsets,
                      const Given<std::uint32_t, 1>& indices, const Given<float, 1>& values, std::size_t columns,
                      nb::handle watcher) {
                 return placed(self, watcher, [&](const Embedding& map, Monitor* monitor) {
                     return map.place(spanOf(offsets), spanOf(indices), spanOf(values), columns, monitor);
                 });
             })
        .def("place_by_neighbors",
             [placed](const Embedding& self, const Indices& indices, const Floats& distances, nb::handle watcher) {
                 return placed(self, watcher, [&](const Embedding& map, Monitor* monitor) {
                     return map.placeByNeighbors(spanOf(indices), spanOf(distances), indices.shape(1), monitor);
                 });
             });
}

void bindEmbedding(nb::module_& module) {
    nb::class_<Embedding> embedding(module, "Embedding");
    embedding
        .def_static("start",
                    [](const Data& data, const Settings& settings, int threads, nb::handle watcher) {
                        return watched(watcher,
                                       [&](Monitor* monitor) { return Embedding(data, settings, threads, monitor); });
                    })
        .def_static(
            "restored",
            [](const Data& data, const Settings& settings, const Floats& coordinates, int threads, nb::handle watcher) {
                return watched(watcher, [&](Monitor* monitor) {
                    return Embedding::restored(data, settings, spanOf(coordinates), threads, monitor);
                });
            })
        .def("copy", [](const Embedding& map) { return map; })
        .def("step",
             [](Embedding& self, int epochs) {
                 advance(self, {}, [epochs](Embedding& map, Monitor* monitor) {
                     for (int done = 0; done < epochs; ++done)
                         map.step(monitor);
                 });
             })
        .def("finish",
             [](Embedding& self, nb::handle watcher) {
                 advance(self, watcher, [](Embedding& map, Monitor* monitor) { map.finish(monitor); });
             })
        .def("change",
             [](Embedding& self, const Settings& settings, nb::handle watcher) {
                 advance(self, watcher, [&](Embedding& map, Monitor* monitor) { map.change(settings, monitor); });
             })
        .def("epoch", &Embedding::epoch)
        .def("last_epoch", &Embedding::lastEpoch)
        .def("settings", &Embedding::settings)
        .def("threads", &Embedding::threads)
        .def("coordinates", [](const Embedding& map) { return coordinatesOn(map, map.coordinates()); })
        .def("loss",
             [](const Embedding& self) {
                 return watched({}, [map = self](Monitor* monitor) { return map.loss(monitor); });
             })
        .def("graph",
             [](const Embedding& map) {
                 std::vector<std::uint32_t> ends;
                 std::vector<float> weights;
                 for (const Edge& edge : map.graph()) {
                     ends.insert(ends.end(), {edge.from, edge.to});
                     weights.push_back(float(edge.weight));
                 }
                 return nb::make_tuple(arrayOf(std::move(ends), 2), arrayOf(std::move(weights), 1));
             })
        .def("notes", [](const Embedding& map, bool withRemarks) {
            std::vector<std::string> lines;
            for (const Message& note : map.notes())
                if (withRemarks || !note.isRemark)
                    lines.push_back(inPythonWords(note));
            return lines;
        });
    bindPlacing(embedding);
}

void translateErrors(const std::exception_ptr& thrown, void* /*payload*/) {
    try {
        std::rethrow_exception(thrown);
    } catch (const Error& error) {
        PyErr_SetString(PyExc_ValueError, inPythonWords(error.message()).c_str());
    }
}

} // namespace
} // namespace driftmap

NB_MODULE(_engine, module) {            // NOLINT: the names are Python's
    nanobind::set_leak_warnings(false); // maps that are alive at exit are no fault
    nanobind::register_exception_translator(driftmap::translateErrors);
    module.attr("VERSION") = DRIFTMAP_VERSION;
    module.def(
        "devices",
        [] {
            nanobind::dict all;
            for (const driftmap::DeviceInfo& device : driftmap::devices())
                all[device.name.c_str()] = device.description;
            return all;
        },
        "The names that `device` takes, with what each is.");
    driftmap::bindSettings(module);
    driftmap::bindData(module);
    driftmap::bindEmbedding(module);
}
