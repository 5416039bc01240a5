#include "ui/state/checks.h"

namespace driftmap {

Checks::Checks(Session& session) : session_(session) {
    connect(&session, &Session::opened, this, [this] {
        job_.cancel();
        task_ = Task::None;
        basis_.reset();
        wantsErrors_ = wantsSeeds_ = false;
    });
    connect(&session, &Session::ticked, this, &Checks::followRun);
}

void Checks::wantErrors() {
    if (!std::exchange(wantsErrors_, true) && !job_.busy())
        basis_.reset(); // so that work which was cancelled starts again
}

void Checks::wantSeeds() {
    wantsSeeds_ = true;
    if (!job_.busy()) {
        task_ = Task::None;
        basis_.reset();
    }
    emit changed();
}

void Checks::followRun() {
    const Map& map = session_.document().openMap();
    const Trust known = trust();
    const bool seedsFailed = task_ == Task::Seeds && wantsSeeds_ && !job_.busy();
    wantsSeeds_ = wantsSeeds_ && !seedsFailed && !known.seeds;
    if (const Trust before = std::exchange(announced_, known); before != known || seedsFailed)
        emit changed();
    if (!map.frame->run)
        return;
    const Run& run = map.frame->run.value();
    if (!known.grouping)
        return findGroupsOf(run);
    if (map.frame->activity == Activity::Running) {
        if (std::exchange(task_, Task::None) != Task::None)
            job_.cancel();
    } else if (wantsErrors_ && !known.errors) {
        checkLayoutOf(run, Task::Errors);
    } else if (wantsSeeds_) {
        checkLayoutOf(run, Task::Seeds);
    }
}

void Checks::findGroupsOf(const Run& run) {
    const double resolution = session_.document().openMap().resolution;
    if (task_ == Task::Groups && basis_ && basis_->isThatOf(run, resolution))
        return;
    task_ = Task::Groups;
    basis_ = {run.stages().neighbors(), resolution};
    job_.start([stages = run.stages(), resolution, seed = run.settings().seed](
                   const Progress& progress) { return findGroups(stages, resolution, seed, progress); },
               [this, basis = basis_](Grouping found) {
                   Map& map = session_.document().openMap();
                   map.trust = {std::make_shared<Grouping>(std::move(found))};
                   map.trustBasis = basis;
               });
}

void Checks::checkLayoutOf(const Run& run, Task task) {
    const std::shared_ptr<const Layout> layout = run.optimizerState().positions();
    if (task_ == task && layout_.lock() == layout)
        return;
    task_ = task;
    layout_ = layout;
    const auto work = [run, task, known = trust()](const Progress& progress) {
        Trust more = known;
        if (task == Task::Errors)
            more.errors = std::make_shared<MapErrors>(
                findMapErrors(run.stages(), *known.grouping, run.layout(), run.settings().seed, progress));
        else
            more.seeds = std::make_shared<OtherSeeds>(runOtherSeeds(run, *known.grouping, progress));
        return more;
    };
    job_.start(work, [this, layout](Trust found) {
        Map& map = session_.document().openMap();
        map.trust = std::move(found);
        map.checkedLayout = layout;
    });
}

} // namespace driftmap
