// The extension module driftmap._engine: the library's public classes, over NumPy's arrays.
#include "engine/embedding/api/inner.h"
#include "engine/embedding/plan/tuning.h"
#include "engine/embedding/run/carry.h"
#include "python/binding.h"

namespace driftmap {
namespace {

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
        .def("copy", [](const Settings& settings) { return settings; })
        .def("set", &Settings::set)
        .def("get", &Settings::get);
    nb::enum_<Scale>(module, "Scale")
        .value("auto", Scale::Auto)
        .value("none", Scale::None)
        .value("standard", Scale::Standard)
        .value("log1p", Scale::Log1p)
        .value("arcsinh", Scale::Arcsinh)
        .value("robust", Scale::Robust);
    nb::class_<Preprocessing>(module, "Preprocessing")
        .def("__init__",
             [](Preprocessing* self, Scale scale, bool counts, std::size_t components, double cofactor,
                bool fillsGaps) { new (self) Preprocessing{scale, counts, components, cofactor, !fillsGaps, 0}; });
    module.attr("USUAL_THETA") = tuning::autoTheta;
}

/// `settings` suit the later data, and are no change of their own.
Embedding withOtherData(const Embedding& self, const Stages& later, const Settings& settings,
                        const Given<std::uint32_t, 1>& predecessors, nb::handle watcher) {
    const std::size_t points = Inner::runOf(self).data().points();
    if (predecessors.size() != later.data()->points() ||
        std::ranges::any_of(spanOf(predecessors), [points](Index i) { return i != noPoint && i >= points; }))
        throw UsageError("Each row needs one of the map's points, or none.");
    return watched(watcher, [&, map = self](Monitor* monitor) {
        const Run& run = Inner::runOf(map);
        const ThreadScope scope(run.threads());
        RunState state = run.state();
        for (const Setting* setting : differences(state.settings, settings)) {
            if (setting->stage == Stage::Run)
                throw UsageError(std::string(setting->name) + " cannot change during a run.");
            setting->copy(settings, state.stepped);
        }
        state.settings = settings;
        return Inner::embeddingOf(
            carryOver(std::move(state), run.stages(), later, spanOf(predecessors), Progress(monitor)).run);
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
        .def("carried_to",
             [](const Embedding& self, const Data& data, const Settings& settings,
                const Given<std::uint32_t, 1>& predecessors, nb::handle watcher) {
                 return withOtherData(self, Inner::stagesOf(data), settings, predecessors, watcher);
             })
        .def("carried_to",
             [](const Embedding& self, const Embedding& other, const Settings& settings,
                const Given<std::uint32_t, 1>& predecessors, nb::handle watcher) {
                 return withOtherData(self, Inner::runOf(other).stages(), settings, predecessors, watcher);
             })
        .def("moved",
             [](const Embedding& map) {
                 const auto& moved = Inner::runOf(map).state().moved;
                 return moved ? std::optional(arrayOf(*moved, 1)) : std::nullopt;
             })
        .def("epoch", &Embedding::epoch)
        .def("last_epoch", &Embedding::lastEpoch)
        .def("settings", &Embedding::settings)
        .def("threads", &Embedding::threads)
        .def("coordinates", [](const Embedding& map) { return coordinatesOf(Inner::runOf(map).layout()); })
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
    bindPlacing(module, embedding);
    bindFindings(embedding);
    bindMarkers(embedding);
    bindSaved(module, embedding);
}

void translateErrors(const std::exception_ptr& thrown, void* /*payload*/) {
    try {
        std::rethrow_exception(thrown);
    } catch (const Error& error) {
        PyErr_SetString(PyExc_ValueError, inPythonWords(error.message()).c_str());
    }
}

} // namespace

std::string inPythonWords(Message message) {
    const Place place = std::exchange(message.place, {});
    std::string where = place.row > 0 ? "Row " + std::to_string(place.row - 1) : "";
    if (place.row > 0 && !place.column.empty())
        where +=
            ", column " + (place.column.size() < 10 && place.column.find_first_not_of("0123456789") == std::string::npos
                               ? std::to_string(std::stol(place.column) - 1)
                               : place.column);
    return (where.empty() ? where : where + " (counting from 0): ") + message.worded([](const Remedy& remedy) {
        return "settings={'" + remedy.option + "': " + (remedy.value.empty() ? "..." : "'" + remedy.value + "'") + "}";
    });
}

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
    driftmap::bindFrames(module);
    driftmap::bindData(module);
    driftmap::bindEmbedding(module);
    driftmap::bindLive(module);
    driftmap::bindViewer(module);
}
