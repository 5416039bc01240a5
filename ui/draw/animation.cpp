#include "ui/draw/animation.h"

#include "engine/map/view/method_name.h"
#include "ui/draw/contact_sheet.h"
#include "ui/draw/curves.h"
#include "ui/draw/moves.h"

namespace driftmap {

std::vector<Scene> filmOf(const Past& history, const std::vector<Change>& log, const Scene& present,
                          const Progress& progress) {
    constexpr int mostFrames = 200;
    const int first = history.snapshots().front()->epoch;
    const int length = history.snapshots().back()->epoch - first;
    const int steps = std::clamp(length / 4, std::min(length, 1), mostFrames - 1);
    const std::map<int, QString> marks = changeMarks(log);
    std::vector<Scene> film;
    std::shared_ptr<const Snapshot> before;
    for (int step = 0; step <= steps; ++step) {
        progress.check();
        const std::shared_ptr<const Snapshot> snapshot =
            history.at(first + int(std::int64_t(length) * step / std::max(steps, 1)));
        Scene scene = present;
        scene.layout = snapshot->layout;
        scene.moving = step < steps;
        scene.atRest = present.atRest && step == steps;
        scene.edges = snapshot->model->edges;
        scene.arrival = scene.atRest ? 1 : arrivalAt(*snapshot, present.annotations.movement.get());
        scene.forces = scene.look.needsForces() && snapshot->measurable
                           ? std::make_shared<PointForces>(*snapshot, progress.quiet())
                           : nullptr;
        scene.camera = present.camera.framing(*snapshot->layout);
        if (before)
            scene.camera = film.back()
                               .camera.scaled(snapshot->rescaled / before->rescaled)
                               .toward(scene.camera, step == steps ? 1 : 0.6)
                               .holding(scene.camera);
        const auto next = marks.lower_bound(snapshot->epoch);
        scene.caption = {
            qtText(methodName(snapshot->settings)),
            QString("epoch %1").arg(snapshot->epoch) +
                (next == marks.begin()
                     ? ""
                     : QString(" · %1 at epoch %2").arg(std::prev(next)->second).arg(std::prev(next)->first))};
        film.push_back(std::move(scene));
        before = snapshot;
    }
    return film;
}

std::vector<Scene> filmOverTimes(const Scene& present) {
    constexpr std::size_t usualFrames = 150;
    constexpr std::size_t framesAtEnd = 15;
    const std::size_t last = present.times()->count() - 1;
    const std::size_t framesOfStep = std::clamp<std::size_t>(usualFrames / last, 1, 24);
    std::vector<Scene> film(last * framesOfStep + framesAtEnd, present);
    for (std::size_t frame = 0; frame < film.size(); ++frame) {
        film[frame].look.time = double(frame) / double(framesOfStep);
        film[frame].caption = {};
        film[frame].moving = true; // so that the names keep their manner
    }
    return film;
}

std::vector<Scene> filmOf(std::span<const Trial> trials, const std::shared_ptr<const Coloring>& coloring) {
    constexpr int glidingFrames = 4;
    constexpr std::size_t framesAtEnd = 15;
    std::vector<Scene> film;
    for (const Trial& trial : trials) {
        Scene scene = trialScene(trial, coloring);
        const std::optional<Scene> last = film.empty() ? std::nullopt : std::optional(film.back());
        for (int frame = 1; last && frame < glidingFrames; ++frame) {
            const double part = double(frame) / glidingFrames;
            film.push_back(*last);
            film.back().layout = between(*last->layout, *trial.layout, part);
            film.back().camera = last->camera.toward(scene.camera, part);
        }
        film.insert(film.end(), &trial == &trials.front() || &trial == &trials.back() ? framesAtEnd : 1, scene);
    }
    return film;
}

} // namespace driftmap
