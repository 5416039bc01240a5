#include "ui/state/session.h"

#include "engine/core/error.h"
#include "engine/settings/rules.h"
#include "ui/state/wording.h"

namespace driftmap {

Session::Session() {
    connect(&timer_, &QTimer::timeout, this, &Session::poll);
    timer_.setTimerType(Qt::PreciseTimer);
    timer_.start(16);
}

void Session::clear() {
    // Joining the old thread and freeing its memory both take time.
    auto old = std::make_shared<std::pair<decltype(worker_), decltype(frame_)>>(std::move(worker_), std::move(frame_));
    disposal_.queue([old](const Progress&) { return std::exchange(*old, {}).first != nullptr; }, [](bool) {});
    scrubbed_.reset();
    pin_.reset();
}

void Session::announce(bool sameMap) {
    settings_ = frame_->settings;
    if (sameMap)
        emit dataAttached();
    else
        emit opened();
    emit settingsChanged();
    emit frameChanged();
}

void Session::begin(Worker::Start start, const Preset& preset, std::shared_ptr<const Snapshot> pin, bool sameMap) {
    clear();
    start.pace = pace_;
    start.historyBudget = historyBudget_;
    worker_ = std::make_shared<Worker>(std::move(start));
    frame_ = worker_->latest();
    preset_ = &preset;
    pin_ = std::move(pin);
    announce(sameMap);
}

void Session::showDetached(const SavedMap& map) {
    auto shown = std::make_shared<Frame>();
    shown->data = map.data;
    shown->layout = map.run.optimizerState.positions();
    shown->settings = map.run.settings;
    shown->activity = Activity::Detached;
    clear();
    frame_ = std::move(shown);
    preset_ = &findPreset(map.preset);
    announce(false);
}

SavedMap Session::savedMap() const {
    SavedMap map{frame_->data, std::string(preset_->name), frame_->run.value().state(), frame_->pending};
    if (frame_->twin)
        map.twin = frame_->twin->state();
    if (const Settings* pinned = pin_ ? &pin_->settings : nullptr)
        map.pin = {.firstSettings = *pinned,
                   .settings = *pinned,
                   .stepped = *pinned,
                   .optimizerState = OptimizerState(Motion{pin_->layout, nullptr}),
                   .epoch = pin_->epoch};
    map.pinSource = pin_ ? pin_->source : "";
    return map;
}

void Session::change(const Settings& settings) {
    if (!worker_) { // so that the controls spring back
        emit settingsChanged();
        return;
    }
    if (settings != settings_)
        emit aboutToChange(settings);
    settings_ = settings;
    tell(&Worker::change, settings);
    scrub({});
    emit settingsChanged();
}

void Session::change(std::string_view name, std::string_view value) {
    Settings settings = settings_;
    try {
        findSetting(name).parse(settings, value);
        requireConsistent(settings);
        requireDrawable(settings);
    } catch (const UsageError& error) {
        settings = settings_;
        emit failed(inWindowWords(error.message()));
    }
    change(settings);
}

void Session::choosePreset(const Preset& preset) {
    preset_ = &preset;
    change(preset.appliedTo(settings_));
}

void Session::setPace(double seconds) {
    pace_ = seconds;
    tell(&Worker::setPace, seconds);
}

void Session::restore(const std::shared_ptr<const Frame>& frame) {
    settings_ = frame->settings;
    tell(&Worker::restore, frame);
    scrub({});
    emit restored();
    emit settingsChanged();
}

void Session::scrub(std::optional<int> epoch) {
    if (epoch && !scrubbed_ && frame_->activity != Activity::Finished)
        tell(&Worker::pause);
    if (std::exchange(scrubbed_, epoch) != epoch)
        emit frameChanged();
}

void Session::pin(std::shared_ptr<const Snapshot> snapshot) {
    pin_ = std::move(snapshot);
    emit frameChanged();
}

std::shared_ptr<const Snapshot> Session::snapshot(Side side) const {
    if (side == Side::Pin)
        return pin_;
    return (side == Side::Live ? frame_->history : frame_->twinHistory).at(scrubbed_.value_or(INT_MAX));
}

Monitor::Status Session::status() const {
    return worker_ ? worker_->status() : Monitor::Status();
}

bool Session::caughtUp() const {
    return !worker_ || frame_->commandsDone == worker_->commandsSent();
}

void Session::poll() {
    if (worker_) {
        for (const Message& error : worker_->takeErrors())
            emit failed(inWindowWords(error));
        if (std::shared_ptr<const Frame> latest = worker_->latest(); latest != frame_) {
            frame_ = std::move(latest);
            if (frame_->activity == Activity::Preparing || !frame_->run)
                scrubbed_.reset();
            if (caughtUp() && std::exchange(settings_, frame_->settings) != frame_->settings)
                emit settingsChanged();
            emit frameChanged();
        }
    }
    emit ticked();
}

} // namespace driftmap
