#include "ui/state/session.h"

#include "engine/base/core/error.h"
#include "engine/embedding/settings/rules.h"
#include "ui/state/wording.h"

namespace driftmap {

namespace {

/// So that a later choice of color is known as one.
Map withColorChosen(Map map) {
    map.view.color = map.color();
    return map;
}

} // namespace

Session::Session() {
    connect(&timer_, &QTimer::timeout, this, &Session::poll);
    timer_.setTimerType(Qt::PreciseTimer);
    timer_.start(16);
}

void Session::open(Map first, const std::string& file, bool recovered) {
    History before = history_;
    files_ = {{first.depth(), file}};
    history_.begin(withColorChosen(std::move(first)), recovered);
    takeUp(std::move(before));
}

void Session::replace(const std::function<Map(const Map&)>& make) {
    emit aboutToLeave();
    History before = history_;
    history_.edit(withColorChosen(make(*map())), Reach::Run);
    if (map()->depth() > before.present()->depth())
        files_.erase(map()->depth());
    takeUp(std::move(before));
}

void Session::attach(Map resumed) {
    History before = history_;
    if (!resumed.leftOut.empty()) // Save would silently destroy what could not be read
        files_.erase(resumed.depth());
    resumed.labels = map()->labels;
    resumed.view = map()->view;
    history_.advance(std::move(resumed));
    takeUp(std::move(before), true);
}

void Session::edit(const Edit& change, const void* control) {
    const Map& now = *map();
    if (!now.data)
        return;
    Map next = now;
    change(next);
    if (next.labels == now.labels && next.pin == now.pin && !next.view.isEditOf(now.view) &&
        next.findings.basis.resolution == now.findings.basis.resolution)
        history_.advance(std::move(next));
    else
        history_.edit(std::move(next), Reach::Work, std::exchange(lastControl_, control) == control && control);
    emit edited();
}

void Session::advance(const Edit& change) {
    Map next = *map();
    change(next);
    history_.advance(std::move(next));
    emit edited();
}

void Session::takeStep(bool possible, Reach (History::*step)()) {
    if (!possible)
        return;
    emit aboutToLeave();
    lastControl_ = nullptr;
    History before = history_;
    if ((history_.*step)() == Reach::Run)
        return takeUp(std::move(before));
    emit edited();
    emit mapChanged();
}

void Session::takeUp(History before, bool attaches) {
    const std::shared_ptr<const Map> former = before.present();
    const bool sameData = map()->data == former->data;
    // Joining a thread and freeing its memory both take time, so they are done off the GUI thread.
    auto retired = std::make_shared<std::pair<std::shared_ptr<Worker>, History>>(std::move(worker_), std::move(before));
    scrubbed_.reset();
    lastControl_ = nullptr;
    if (!map()->isDetached()) {
        RunFrame frame = *map();
        if (sameData && !attaches) { // so that the points glide to their places
            frame.runs = former->runs + 1;
            frame.jumps = former->jumps + 1;
        }
        worker_ = std::make_shared<Worker>(Worker::Start{frame, pace_, pastBudget_});
        fetchFrame();
    }
    if (attaches) {
        emit dataAttached();
    } else if (sameData) {
        emit restored();
    } else {
        emit opened();
    }
    emit edited();
    emit settingsChanged();
    emit mapChanged();
    if (!attaches && !sameData)
        emit shown();
    disposal_.queue([old = std::move(retired)](const Progress&) { return std::exchange(*old, {}).first != nullptr; },
                    [](bool) {});
}

void Session::markSaved(const History::Mark& mark, std::size_t depth, const std::string& path) {
    if (history_.markSaved(mark))
        files_[depth] = path;
    lastControl_ = nullptr;
    emit edited();
}

bool Session::fetchFrame() {
    const std::shared_ptr<const RunFrame> latest = worker_->latest();
    if (std::exchange(fetched_, latest) == latest)
        return false;
    Map next = *map();
    next.follow(*latest);
    if (latest->commandsDone != worker_->commandsSent())
        next.settings = settings();
    history_.advance(std::move(next));
    return true;
}

bool Session::editRun(const Settings& settings, bool continues) {
    if (!worker_)
        return false;
    Map next = *map();
    next.settings = settings;
    history_.edit(std::move(next), Reach::Run, continues);
    lastControl_ = nullptr;
    scrub({});
    return true;
}

void Session::restart() {
    if (editRun(settings()))
        worker_->restart();
    emit edited();
}

void Session::fork(const Settings& settings) {
    if (editRun(map()->settings))
        worker_->fork(settings);
    emit edited();
}

void Session::dropTwin() {
    if (editRun(settings()))
        worker_->dropTwin();
    emit edited();
}

void Session::change(const Settings& settings) {
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): they may be those of a map that is about to go
    const Settings wanted = settings;
    if (worker_ && wanted != map()->settings) {
        emit aboutToChange(wanted);
        editRun(wanted);
        worker_->change(wanted);
        emit edited();
    }
    emit settingsChanged(); // also so that controls spring back
}

void Session::change(std::string_view name, std::string_view value) {
    Settings settings = map()->settings;
    try {
        findSetting(name).parse(settings, value);
        requireConsistent(settings);
        requireDrawable(settings);
    } catch (const UsageError& error) {
        settings = map()->settings;
        emit failed(inWindowWords(error.message()));
    }
    change(settings);
}

void Session::turn(double position, bool continues) {
    Settings settings = map()->settings;
    findSetting("normalize").field.set(settings, position);
    if (!continues || !worker_)
        return change(settings);
    editRun(settings, true);
    worker_->turn(settings);
    emit edited();
    emit settingsChanged();
}

void Session::choosePreset(const Preset& preset) {
    change(preset.appliedTo(settings()));
    advance([&preset](Map& map) { map.preset = &preset; });
    emit settingsChanged();
}

void Session::setPace(double seconds) {
    pace_ = seconds;
    tell(&Worker::setPace, seconds);
}

void Session::scrub(std::optional<int> epoch) {
    if (epoch && !scrubbed_ && map()->activity != Activity::Finished)
        tell(&Worker::pause);
    if (std::exchange(scrubbed_, epoch) != epoch)
        emit mapChanged();
}

void Session::pin(std::shared_ptr<const Snapshot> snapshot) {
    edit([&snapshot](Map& map) { map.pin = std::move(snapshot); });
    emit mapChanged();
}

std::shared_ptr<const Snapshot> Session::snapshot(Side side) const {
    if (side == Side::Pin)
        return map()->isDetached() ? nullptr : map()->pin;
    return (side == Side::Live ? map()->past : map()->twinPast).at(scrubbed_.value_or(INT_MAX));
}

Monitor::Status Session::status() const {
    return worker_ ? worker_->status() : Monitor::Status();
}

bool Session::caughtUp() const {
    return !worker_ || map()->commandsDone == worker_->commandsSent();
}

void Session::poll() {
    if (worker_) {
        for (const Message& error : worker_->takeErrors())
            emit failed(inWindowWords(error));
        if (const std::shared_ptr<const Map> before = map(); fetchFrame()) {
            if (map()->activity == Activity::Preparing || !map()->run)
                scrubbed_.reset();
            if (before->settings != settings())
                emit settingsChanged();
            emit mapChanged();
        }
    }
    emit ticked();
}

} // namespace driftmap
