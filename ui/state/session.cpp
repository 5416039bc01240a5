#include "ui/state/session.h"

#include "engine/base/core/error.h"
#include "engine/embedding/settings/rules.h"
#include "ui/state/wording.h"

namespace driftmap {

Session::Session(Document& document) : document_(document) {
    connect(&timer_, &QTimer::timeout, this, &Session::poll);
    timer_.setTimerType(Qt::PreciseTimer);
    timer_.start(16);
}

void Session::stop() {
    retired_ = std::make_shared<Retired>(Retired{std::move(worker_), document_.openMap(), document_.wider()});
    fetched_.reset();
    scrubbed_.reset();
}

void Session::announce(bool sameMap) {
    settings_ = frame()->settings;
    if (sameMap)
        emit dataAttached();
    else
        emit opened();
    emit settingsChanged();
    emit frameChanged();
    if (retired_)
        disposal_.queue(
            [old = std::move(retired_)](const Progress&) { return std::exchange(*old, {}).worker != nullptr; },
            [](bool) {});
}

void Session::begin(const std::shared_ptr<const Dataset>& data, Worker::Start start) {
    const bool sameMap = document_.openMap().detached != nullptr;
    start.pace = pace_;
    start.pastBudget = pastBudget_;
    worker_ = std::make_shared<Worker>(std::move(start));
    fetchFrame(data);
    announce(sameMap);
}

void Session::takeUp() {
    const std::shared_ptr<const Frame> left = frame();
    if (!left->run)
        return announce(false);
    begin(left->data, {.stages = left->run->stages(),
                       .settings = left->settings,
                       .script = Script(left->pending),
                       .run = left->run,
                       .twin = left->twin,
                       .past = left->past,
                       .twinPast = left->twinPast});
}

bool Session::fetchFrame(const std::shared_ptr<const Dataset>& data) {
    const std::shared_ptr<const RunFrame> latest = worker_->latest();
    if (std::exchange(fetched_, latest) == latest)
        return false;
    document_.show(std::make_shared<Frame>(Frame{*latest, data}));
    return true;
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

void Session::turn(double position, bool continues) {
    Settings settings = settings_;
    findSetting("normalize").field.set(settings, position);
    if (!continues || !worker_)
        return change(settings);
    settings_ = settings;
    tell(&Worker::turn, settings);
    emit settingsChanged();
}

void Session::choosePreset(const Preset& preset) {
    document_.openMap().preset = &preset;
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
    if (epoch && !scrubbed_ && frame()->activity != Activity::Finished)
        tell(&Worker::pause);
    if (std::exchange(scrubbed_, epoch) != epoch)
        emit frameChanged();
}

void Session::pin(std::shared_ptr<const Snapshot> snapshot) {
    document_.openMap().pin = std::move(snapshot);
    emit frameChanged();
}

std::shared_ptr<const Snapshot> Session::snapshot(Side side) const {
    if (side == Side::Pin)
        return document_.openMap().pin;
    return (side == Side::Live ? frame()->past : frame()->twinPast).at(scrubbed_.value_or(INT_MAX));
}

Monitor::Status Session::status() const {
    return worker_ ? worker_->status() : Monitor::Status();
}

bool Session::caughtUp() const {
    return !worker_ || frame()->commandsDone == worker_->commandsSent();
}

void Session::poll() {
    if (worker_) {
        for (const Message& error : worker_->takeErrors())
            emit failed(inWindowWords(error));
        if (fetchFrame(frame()->data)) {
            if (frame()->activity == Activity::Preparing || !frame()->run)
                scrubbed_.reset();
            if (caughtUp() && std::exchange(settings_, frame()->settings) != frame()->settings)
                emit settingsChanged();
            emit frameChanged();
        }
    }
    emit ticked();
}

} // namespace driftmap
