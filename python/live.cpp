// A run on a thread of its own, for the notebook's view.
#include "engine/embedding/api/inner.h"
#include "engine/embedding/live/worker.h"
#include "engine/embedding/settings/rules.h"
#include "engine/embedding/settings/table.h"
#include "python/binding.h"

#include <nanobind/stl/unique_ptr.h>

namespace driftmap {
namespace {

/// A view has no timeline, and so needs no past. The browser that paints it may be on the same machine.
std::unique_ptr<Worker> startWorker(Worker::Start start, int threads) {
    const ThreadScope scope(threads);
    start.pastBudget = 0;
    start.lowPriority = true;
    auto worker = std::make_unique<Worker>(std::move(start));
    worker->play();
    return worker;
}

nb::list differencesInWords() {
    nb::list all;
    for (const Setting& setting : settingsTable()) {
        if (setting.section != Section::Difference)
            continue;
        nb::dict entry;
        for (const auto& [key, text] : {std::pair{"name", setting.name},
                                        {"title", setting.title},
                                        {"help", setting.help},
                                        {"tsne", setting.tsne},
                                        {"umap", setting.umap}})
            entry[key] = text;
        all.append(entry);
    }
    return all;
}

} // namespace

void bindLive(nb::module_& module) {
    module.def("differences", differencesInWords);
    module.def("why_idle", [](std::string_view name, const Embedding& map) {
        const Setting& setting = findSetting(name);
        return whyUnused(setting, map.settings(), Inner::runOf(map).data().kind()) +
               whyOverridden(setting, map.settings());
    });
    nb::enum_<Activity>(module, "Activity")
        .value("preparing", Activity::Preparing)
        .value("running", Activity::Running)
        .value("paused", Activity::Paused)
        .value("settled", Activity::Finished);
    nb::class_<RunFrame>(module, "RunFrame")
        .def_ro("activity", &RunFrame::activity)
        .def_ro("commands_done", &RunFrame::commandsDone)
        .def("settings", [](const RunFrame& frame) { return frame.settings; })
        .def("coordinates",
             [](const RunFrame& frame) {
                 return frame.layout ? std::optional(coordinatesOf(*frame.layout)) : std::nullopt;
             })
        .def("embedding", [](const RunFrame& frame) {
            return frame.run ? std::optional(Inner::embeddingOf(*frame.run)) : std::nullopt;
        });
    nb::class_<Worker>(module, "Worker")
        .def_static("start",
                    [](const Data& data, const Settings& settings, int threads, double pace) {
                        Stages stages = Inner::stagesOf(data);
                        resolve(settings, stages.shape()); // so that a contradiction is the caller's error
                        return startWorker({RunFrame::first(std::move(stages), settings), pace}, threads);
                    })
        .def_static("resume",
                    [](const Embedding& map, double pace) {
                        const Run& run = Inner::runOf(map);
                        RunFrame frame;
                        frame.rest(run);
                        return startWorker({frame, pace}, run.threads());
                    })
        .def("change",
             [](Worker& worker, const Settings& settings) {
                 requireConsistent(settings);
                 worker.change(settings);
             })
        .def("turn",
             [](Worker& worker, const Settings& settings) {
                 requireConsistent(settings);
                 worker.turn(settings);
             })
        .def("play", &Worker::play)
        .def("pause", &Worker::pause)
        .def("cancel", &Worker::cancel)
        .def("restart", &Worker::restart)
        .def("set_pace", &Worker::setPace)
        .def("commands_sent", &Worker::commandsSent)
        .def("latest", [](const Worker& worker) { return *worker.latest(); })
        .def("stage", [](const Worker& worker) { return worker.status().stage; })
        .def("take_errors", [](Worker& worker) {
            std::vector<std::string> lines;
            for (const Message& error : worker.takeErrors())
                lines.push_back(inPythonWords(error));
            return lines;
        });
}

} // namespace driftmap
