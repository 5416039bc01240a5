// What the parts of the extension module share.
#pragma once

#include "driftmap/embedding.h"
#include "engine/base/core/per_thread.h"
#include "engine/embedding/api/inner.h"
#include "engine/map/map.h"
#include "python/background_thread.h"

#include <future>
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

namespace driftmap {

namespace nb = nanobind;

template <typename Value, int Axes>
using Given = nb::ndarray<const Value, nb::ndim<Axes>, nb::c_contig, nb::device::cpu>;
using Floats = Given<float, 2>;
using Indices = Given<std::uint32_t, 2>;

template <typename Array>
auto spanOf(const Array& array) {
    return std::span(array.data(), array.size());
}

template <typename Values>
nb::ndarray<nb::numpy, typename Values::value_type> arrayOf(Values values, std::size_t columns) {
    auto kept = std::make_unique<Values>(std::move(values));
    const nb::capsule owner(kept.get(), [](void* vector) noexcept { delete static_cast<Values*>(vector); });
    Values& owned = *kept.release();
    return {owned.data(), {owned.size() / columns, columns}, owner};
}

inline nb::ndarray<nb::numpy, float> coordinatesOf(const Layout& layout) {
    return arrayOf(layout.rows(), std::size_t(layout.dimensions()));
}

/// Rows and unnamed columns count from 0, and options are keys of `settings`.
std::string inPythonWords(Message message);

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

/// `find` gets the map of a copy of the run, and its threads.
template <typename Find>
auto foundIn(const Embedding& embedding, const Find& find) {
    return watched({}, [&find, map = mapOf(Inner::runOf(embedding))](Monitor* monitor) {
        const ThreadScope scope(map.run.value().threads());
        return find(map, Progress(monitor));
    });
}

/// The columns of a data frame or of an AnnData.
struct Frame {
    std::shared_ptr<const Table> table;
};

void bindFrames(nb::module_& module);
void bindData(nb::module_& module);
void bindPlacing(nb::module_& module, nb::class_<Embedding>& embedding);
void bindFindings(nb::class_<Embedding>& embedding);
void bindMarkers(nb::class_<Embedding>& embedding);
void bindSaved(nb::module_& module, nb::class_<Embedding>& embedding);
void bindLive(nb::module_& module);
void bindViewer(nb::module_& module);

} // namespace driftmap
