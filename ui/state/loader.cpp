#include "ui/state/loader.h"

#include "engine/embedding/settings/rules.h"
#include "ui/state/wording.h"

#include <QStringList>
#include <variant>

namespace driftmap {

namespace {

SavedMap readSavedMapFor(const Recipe& recipe) {
    recipe.requireOnlyChanges();
    SavedMap map = readSavedMap(recipe.path);
    requireDrawable(map.run.settings);
    const auto applyDevice = [&](SavedMap& each) {
        recipe.applyDevice(each.run);
        if (each.twin)
            recipe.applyDevice(*each.twin);
    };
    applyDevice(map);
    std::ranges::for_each(map.wider, applyDevice);
    map.pending.insert(map.pending.end(), recipe.changes.begin(), recipe.changes.end());
    return map;
}

/// The points of `wider` whose rows `selection` has.
std::vector<Index> pointsTaken(const Dataset& wider, const Dataset& selection) {
    std::vector<Index> points;
    auto taken = selection.rows.begin();
    for (Index i = 0; i < wider.points() && taken != selection.rows.end(); ++i) {
        if (wider.rows[i] == *taken) {
            points.push_back(i);
            ++taken;
        }
    }
    return points;
}

} // namespace

Loader::Loader(Session& session) : session_(session), document_(session.document()) {
    connect(&reading_, &Job::failed, this, [this](const QString& message) {
        emit session_.failed(message);
        if (task_ == Task::Attaching)
            emit dataMissing();
        else if (task_ == Task::Opening)
            emit openingFailed();
    });
}

void Loader::begin(Task task) {
    task_ = task;
    ++tasksBegun_;
}

void Loader::open(const Recipe& recipe) {
    guard_(AtStake::Everything, [this, recipe] { read(recipe, false); });
}

void Loader::recover(const std::string& path) {
    guard_(AtStake::Everything, [this, path] { read({.path = path}, true); });
}

void Loader::read(const Recipe& recipe, bool recovering) {
    attempt_ = recipe;
    begin(Task::Opening);
    struct Read {
        std::shared_ptr<const Dataset> data;
        Settings settings;
    };
    using Opened = std::variant<Read, SavedMap>;
    const auto work = [recipe](const Progress& progress) -> Opened {
        if (isSavedMap(recipe.path))
            return readSavedMapFor(recipe);
        const auto data = std::make_shared<Dataset>(loadCheckedDataset(recipe.path, recipe.import, progress));
        const Settings settings = recipe.settings(data->shape());
        requireDrawable(settings);
        return Read{data, settings};
    };
    reading_.start(work, [this, recipe, recovering, agreed = document_.labels()](const Opened& opened) {
        if (const auto* map = std::get_if<SavedMap>(&opened))
            return whenLabelsMayGo(agreed, [=, this, saved = *map] { openSaved(saved, recipe.path, recovering); });
        const auto& file = std::get<Read>(opened);
        const auto openData = [this, recipe, file] {
            session_.stop();
            attached_.reset();
            document_.replace({.recipe = recipe, .preset = &recipe.presetFor(file.data->kind())}, *file.data);
            session_.begin(file.data, {stagesOf(*file.data), file.settings, Script(recipe.changes)});
        };
        if (document_.labelsFit(*file.data))
            return openData();
        whenLabelsMayGo(agreed, openData);
    });
}

void Loader::whenLabelsMayGo(const std::shared_ptr<const Labeling>& agreed, const std::function<void()>& proceed) {
    if (document_.labels() == agreed)
        return proceed();
    guard_(AtStake::Labels, [this, proceed, task = tasksBegun_] {
        if (task == tasksBegun_) // else the user has asked for something else while they were saved
            proceed();
    });
}

void Loader::openSaved(const SavedMap& map, const std::string& path, bool recovering) {
    session_.stop();
    attached_.reset();
    document_.replace(map, path, recovering);
    session_.takeUp();
    emit mapRestored();
    emit savedMapOpened(QString::fromStdString(path));
    attachData({});
}

void Loader::attachData(const std::string& path) {
    attach([path](const SavedMap& map, const Progress& progress) { return resume(map, path, progress); });
}

void Loader::attach(const std::function<Resumed(const SavedMap&, const Progress&)>& resumeMap) {
    const std::shared_ptr<const SavedMap> saved = document_.openMap().detached;
    if (!saved)
        return;
    begin(Task::Attaching);
    const auto goOn = [this, saved](Resumed resumed) {
        attached_ = document_.wider().empty() ? nullptr : resumed.data;
        Map& map = document_.openMap();
        map.recipe = {resumed.data->path, resumed.data->options};
        map.pin = resumed.pin;
        map.leftOut.insert(map.leftOut.end(), resumed.leftOut.begin(), resumed.leftOut.end());
        if (!map.leftOut.empty())
            map.path.clear();
        session_.begin(resumed.data, {.stages = resumed.run.stages(),
                                      .settings = resumed.run.settings(),
                                      .script = Script(saved->pending),
                                      .run = resumed.run,
                                      .twin = std::move(resumed.twin)});
        QStringList losses;
        for (const Message& note : map.leftOut)
            losses << inWindowWords(note);
        if (!losses.isEmpty())
            emit session_.failed(losses.join(' '));
    };
    reading_.start([saved, resumeMap](const Progress& progress) { return resumeMap(*saved, progress); }, goOn);
}

void Loader::narrow(std::span<const Index> points) {
    const std::shared_ptr<const Snapshot> shown = session_.snapshot(Side::Live);
    if (!shown)
        return;
    begin(Task::Narrowing);
    struct Selected {
        std::shared_ptr<const Dataset> data;
        std::shared_ptr<const Guidance> start;
        Recipe recipe;
        Settings settings;
    };
    const std::shared_ptr<const Dataset> wider = session_.frame()->data;
    const auto work = [wider, layout = shown->layout, taken = std::vector(points.begin(), points.end()),
                       recipe = recipeOf(*wider, session_.preset(), session_.settings())](const Progress& progress) {
        const auto data = std::make_shared<Dataset>(subsetOf(*wider, taken, progress));
        const Settings settings = recipe.settings(data->shape());
        Selected selected{data, selectionStart(layout->select(pointsTaken(*wider, *data)), settings.init), recipe,
                          settings};
        selected.recipe.import = data->options;
        return selected;
    };
    reading_.start(work, [this, preset = &session_.preset()](const Selected& selected) {
        emit aboutToNarrow();
        session_.stop();
        document_.narrow({.recipe = selected.recipe, .preset = preset, .start = selected.start});
        session_.begin(selected.data, {stagesOf(*selected.data, selected.start), selected.settings});
    });
}

void Loader::widen() {
    if (document_.wider().empty())
        return;
    guard_(AtStake::OpenMap, [this, asked = document_.openMap().id] {
        if (document_.openMap().id == asked) // else another has been opened while the user was asked
            goBack();
    });
}

void Loader::goBack() {
    reading_.cancel();
    ++tasksBegun_;
    const std::vector<Index> taken = pointsTaken(*document_.wider().back().frame->data, *session_.frame()->data);
    session_.stop();
    document_.widen();
    session_.takeUp();
    emit mapRestored();
    emit cameBack(taken);
    if (!attached_)
        return attachData({});
    attach([data = attached_](const SavedMap& map, const Progress& progress) { return resume(map, *data, progress); });
}

void Loader::cancel() {
    if (!reading_.busy())
        return session_.tell(&Worker::cancel);
    reading_.cancel();
    if (task_ == Task::Attaching) {
        emit session_.failed("The map's data was not read, so the run cannot go on.");
        emit dataMissing();
    }
}

} // namespace driftmap
