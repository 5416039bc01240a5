#include "ui/session.h"

#include "engine/core/error.h"
#include "engine/settings/rules.h"

namespace driftmap {

Session::Session() {
    connect(&reading_, &Job::failed, this, &Session::failed);
    connect(&reading_, &Job::failed, this, &Session::openingFailed);
    connect(&timer_, &QTimer::timeout, this, &Session::poll);
    timer_.setTimerType(Qt::PreciseTimer);
    timer_.start(16);
}

void Session::open(const Recipe& recipe) {
    attempt_ = recipe;
    const auto read = [recipe](const Progress& progress) {
        auto data = std::make_shared<Dataset>(loadDataset(recipe.path, recipe.import, progress));
        return Worker::Start{data, recipe.settings(data->kind()), Script(recipe.changes)};
    };
    reading_.start(read, [this, recipe](Worker::Start start) {
        preset_ = &recipe.presetFor(start.data->kind());
        recipe_ = recipe;
        adopt(std::move(start));
    });
}

void Session::adopt(Worker::Start start) {
    start.pace = pace_;
    start.historyBudget = historyBudget_;
    scrubbed_.reset();
    pin_.reset();
    settings_ = start.settings;
    // Joining the old thread and freeing its memory both take time.
    auto old = std::make_shared<std::pair<decltype(worker_), decltype(frame_)>>(std::move(worker_), std::move(frame_));
    disposal_.queue([old](const Progress&) { return std::exchange(*old, {}).first != nullptr; }, [](bool) {});
    worker_ = std::make_shared<Worker>(std::move(start));
    frame_ = worker_->latest();
    emit opened();
    emit settingsChanged();
    emit frameChanged();
}

void Session::change(const Settings& settings) {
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
    } catch (const UsageError& error) {
        settings = settings_;
        emit failed(error.what());
    }
    change(settings);
}

void Session::choosePreset(const Preset& preset) {
    preset_ = &preset;
    change(preset.appliedTo(settings_));
}

void Session::setPace(double epochsPerSecond) {
    pace_ = epochsPerSecond;
    tell(&Worker::setPace, epochsPerSecond);
}

void Session::scrub(std::optional<int> epoch) {
    if (epoch && !scrubbed_ && frame_->activity != Activity::Finished)
        tell(&Worker::pause);
    if (std::exchange(scrubbed_, epoch) != epoch)
        emit frameChanged();
}

void Session::pin(std::shared_ptr<const Moment> moment) {
    pin_ = std::move(moment);
    emit frameChanged();
}

std::shared_ptr<const Moment> Session::moment(Side side) const {
    if (side == Side::Pin)
        return pin_;
    return (side == Side::Live ? frame_->history : frame_->twinHistory).at(scrubbed_.value_or(INT_MAX));
}

void Session::cancel() {
    if (reading_.busy())
        reading_.cancel();
    else
        tell(&Worker::cancel);
}

Monitor::Status Session::status() const {
    return reading_.busy() || !worker_ ? reading_.status() : worker_->status();
}

bool Session::caughtUp() const {
    return !reading_.busy() && (!worker_ || frame_->commandsDone == worker_->commandsSent());
}

void Session::poll() {
    if (worker_) {
        for (const std::string& error : worker_->takeErrors())
            emit failed(QString::fromStdString(error));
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
