#include "ui/state/loader.h"

#include "engine/core/ranges.h"
#include "engine/settings/rules.h"

#include <variant>

namespace driftmap {

Loader::Loader(Session& session) : session_(session) {
    connect(&reading_, &Job::failed, this, [this](const QString& message) {
        emit session_.failed(message);
        if (attaching_)
            emit dataMissing();
        else
            emit openingFailed();
    });
}

void Loader::open(const Recipe& recipe) {
    guard_(0, [this, recipe] { read(recipe, {}); });
}

void Loader::read(const Recipe& recipe, std::vector<Wider> wider) {
    attempt_ = recipe;
    attaching_ = false;
    using Opened = std::variant<Worker::Start, SavedMap>;
    const auto work = [recipe](const Progress& progress) -> Opened {
        if (isSavedMap(recipe.path)) {
            recipe.requireOnlyChanges();
            SavedMap map = readSavedMap(recipe.path);
            requireDrawable(map.run.settings);
            recipe.applyDevice(map.run);
            if (map.twin)
                recipe.applyDevice(*map.twin);
            return map;
        }
        auto data = std::make_shared<Dataset>(loadCheckedDataset(recipe.path, recipe.import, progress));
        requireDrawable(recipe.settings(data->shape()));
        return Worker::Start{data, recipe.settings(data->shape()), Script(recipe.changes)};
    };
    reading_.start(work, [this, recipe, wider = std::move(wider)](Opened opened) {
        wider_ = wider;
        detached_.reset();
        if (const auto* map = std::get_if<SavedMap>(&opened))
            return openSaved(*map, recipe);
        recipe_ = recipe;
        const Preset& preset = recipe.presetFor(std::get<Worker::Start>(opened).data->kind());
        session_.begin(std::get<Worker::Start>(std::move(opened)), preset, nullptr);
    });
}

void Loader::openSaved(const SavedMap& map, const Recipe& recipe) {
    detached_ = map;
    detached_->pending.insert(detached_->pending.end(), recipe.changes.begin(), recipe.changes.end());
    recipe_ = {map.data->path, map.data->options};
    session_.showDetached(map);
    emit savedMapOpened(QString::fromStdString(recipe.path), QByteArray::fromStdString(map.view));
    attachData({});
}

void Loader::attachData(const std::string& path) {
    if (!detached_)
        return;
    attaching_ = true;
    const auto attach = [this, pending = detached_->pending](Resumed resumed) {
        detached_.reset();
        recipe_ = {resumed.data->path, resumed.data->options};
        session_.begin({.data = resumed.data,
                        .settings = resumed.run.settings(),
                        .script = Script(pending),
                        .run = resumed.run,
                        .twin = std::move(resumed.twin)},
                       session_.preset(), resumed.pin, true);
    };
    reading_.start([map = *detached_, path](const Progress& progress) { return resume(map, path, progress); }, attach);
}

void Loader::narrow(std::span<const Index> points) {
    const Dataset& data = *session_.frame()->data;
    std::vector<Index> rows(points.size());
    std::ranges::transform(points, rows.begin(), [&](Index point) { return data.rows[point]; });
    Recipe recipe = recipeOf(data, session_.preset(), session_.settings());
    recipe.import.rows = formatRanges(rows);
    std::vector<Wider> wider = wider_;
    wider.push_back(
        {recipe_, &session_.preset(), session_.frame(), session_.snapshot(Side::Pin), {points.begin(), points.end()}});
    read(recipe, std::move(wider));
}

void Loader::widen() {
    if (!wider_.empty())
        guard_(wider_.size(), [this, level = wider_.size() - 1] { returnTo(level); });
}

void Loader::returnTo(std::size_t level) {
    if (level >= wider_.size()) // another file has been opened while the user was asked
        return;
    reading_.cancel();
    const Wider wider = wider_[level];
    wider_.resize(level);
    recipe_ = wider.recipe;
    const Frame& frame = *wider.frame;
    session_.begin({.data = frame.data,
                    .settings = frame.settings,
                    .script = Script(frame.pending),
                    .run = frame.run,
                    .twin = frame.twin,
                    .history = frame.history,
                    .twinHistory = frame.twinHistory},
                   *wider.preset, wider.pin);
    emit cameBack(wider.taken);
}

void Loader::cancel() {
    if (!reading_.busy())
        return session_.tell(&Worker::cancel);
    reading_.cancel();
    if (attaching_) {
        emit session_.failed("The map's data was not read, so the run cannot go on.");
        emit dataMissing();
    }
}

} // namespace driftmap
