#include "ui/session.h"

#include "engine/core/error.h"
#include "engine/core/ranges.h"
#include "engine/settings/rules.h"

#include <variant>

namespace driftmap {

Session::Session() {
    connect(&reading_, &Job::failed, this, &Session::failed);
    connect(&reading_, &Job::failed, this, [this] { attaching_ ? emit dataMissing() : emit openingFailed(); });
    connect(&timer_, &QTimer::timeout, this, &Session::poll);
    timer_.setTimerType(Qt::PreciseTimer);
    timer_.start(16);
}

void Session::open(const Recipe& recipe) {
    guard_([this, recipe] { read(recipe, {}); });
}

void Session::read(const Recipe& recipe, std::vector<Wider> wider) {
    attempt_ = recipe;
    attaching_ = false;
    using Opened = std::variant<Worker::Start, SavedMap>;
    const auto work = [recipe](const Progress& progress) -> Opened {
        if (isSavedMap(recipe.path)) {
            recipe.requireOnlyChanges();
            return readSavedMap(recipe.path);
        }
        auto data = std::make_shared<Dataset>(loadCheckedDataset(recipe.path, recipe.import, progress));
        return Worker::Start{data, recipe.settings(data->kind()), Script(recipe.changes)};
    };
    reading_.start(work, [this, recipe, wider = std::move(wider)](Opened opened) {
        wider_ = wider;
        if (const auto* map = std::get_if<SavedMap>(&opened))
            return openSaved(*map, recipe);
        recipe_ = recipe;
        preset_ = &recipe.presetFor(std::get<Worker::Start>(opened).data->kind());
        replace(std::get<Worker::Start>(std::move(opened)));
        announceOpened();
    });
}

void Session::replace(std::optional<Worker::Start> start, std::shared_ptr<const Frame> shown) {
    // Joining the old thread and freeing its memory both take time.
    auto old = std::make_shared<std::pair<decltype(worker_), decltype(frame_)>>(std::move(worker_), std::move(frame_));
    disposal_.queue([old](const Progress&) { return std::exchange(*old, {}).first != nullptr; }, [](bool) {});
    if (start) {
        start->pace = pace_;
        start->historyBudget = historyBudget_;
        worker_ = std::make_shared<Worker>(std::move(*start));
    }
    frame_ = worker_ ? worker_->latest() : std::move(shown);
    settings_ = frame_->settings;
    scrubbed_.reset();
    pin_.reset();
    detached_.reset();
}

void Session::announceOpened() {
    emit opened();
    emit settingsChanged();
    emit frameChanged();
}

void Session::openSaved(const SavedMap& map, const Recipe& recipe) {
    auto shown = std::make_shared<Frame>();
    shown->data = map.data;
    shown->layout = map.run.motion.positions;
    shown->settings = map.run.settings;
    shown->activity = Activity::Detached;
    replace({}, shown);
    detached_ = map;
    detached_->pending.insert(detached_->pending.end(), recipe.changes.begin(), recipe.changes.end());
    preset_ = &findPreset(map.preset);
    recipe_ = {map.data->path, map.data->options};
    announceOpened();
    emit savedMapOpened(QString::fromStdString(recipe.path), QByteArray::fromStdString(map.view));
    attachData({});
}

void Session::attachData(const std::string& path) {
    if (!detached_)
        return;
    attaching_ = true;
    reading_.start([map = *detached_, path](const Progress& progress) { return resume(map, path, progress); },
                   [this, pending = detached_->pending](Resumed resumed) {
                       const Run& run = resumed.run;
                       recipe_ = {run.data().path, run.data().options};
                       replace(Worker::Start{run.stages().data(), run.settings(), Script(pending), 0, 0, run,
                                             std::move(resumed.twin)});
                       pin_ = resumed.pin;
                       emit dataAttached();
                       emit settingsChanged();
                       emit frameChanged();
                   });
}

void Session::narrow(std::span<const Index> points) {
    const Dataset& data = *frame_->data;
    std::vector<Index> rows(points.size());
    std::ranges::transform(points, rows.begin(), [&](Index point) { return data.rows[point]; });
    Recipe recipe = recipeOf(data, *preset_, settings_);
    recipe.import.rows = formatRanges(rows);
    std::vector<Wider> wider = wider_;
    wider.push_back({recipe_, preset_, frame_, pin_});
    read(recipe, std::move(wider));
}

void Session::widen() {
    reading_.cancel();
    const Wider wider = wider_.back();
    wider_.pop_back();
    recipe_ = wider.recipe;
    preset_ = wider.preset;
    const Frame& frame = *wider.frame;
    replace(Worker::Start{frame.data, frame.settings, Script(frame.pending), 0, 0, frame.run, frame.twin, frame.history,
                          frame.twinHistory});
    pin_ = wider.pin;
    announceOpened();
}

SavedMap Session::savedMap() const {
    SavedMap map{frame_->data, std::string(preset_->name), frame_->run.value().state(), frame_->pending};
    if (frame_->twin)
        map.twin = frame_->twin->state();
    if (const Settings* pinned = pin_ ? &pin_->model->settings : nullptr)
        map.pin = {.firstSettings = *pinned,
                   .settings = *pinned,
                   .stepped = *pinned,
                   .motion = {pin_->layout, nullptr},
                   .epoch = pin_->epoch};
    return map;
}

void Session::change(const Settings& settings) {
    if (!worker_) { // so that the controls spring back
        emit settingsChanged();
        return;
    }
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
    if (!reading_.busy())
        return tell(&Worker::cancel);
    reading_.cancel();
    if (attaching_) {
        emit failed("The map's data was not read, so the run cannot go on.");
        emit dataMissing();
    }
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
