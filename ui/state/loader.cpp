#include "ui/state/loader.h"

#include "engine/embedding/settings/rules.h"
#include "engine/formats/load.h"
#include "engine/formats/other_data.h"
#include "engine/formats/reload.h"
#include "engine/formats/saved_file.h"
#include "engine/map/refresh.h"
#include "engine/map/resume.h"
#include "ui/state/wording.h"

#include <variant>

namespace driftmap {

Loader::Loader(Session& session) : session_(session) {
    connect(&reading_, &Job::failed, this, [this](const QString& message) {
        emit session_.failed(message);
        if (opensFile_)
            emit openingFailed();
        else if (!switchingTo_.empty())
            emit switchEnded(QString::fromStdString(switchingTo_), {});
        else if (session_.map()->isDetached())
            emit dataMissing();
    });
    for (const auto signal : {&Session::shown, &Session::restored})
        connect(&session, signal, this, [this] { attachData({}); });
    connect(&session, &Session::ticked, this, [this] {
        const Map& map = *session_.map();
        if (!map.run || busy() || !session_.caughtUp())
            return;
        if (const std::optional<PlannedChange> due = Script(map.pending).dueData(*map.run)) {
            session_.tell(&Worker::passDueData);
            switchData(due->value);
        }
    });
}

template <typename Work, typename Done>
void Loader::workOnMap(Work work, Done done) {
    opensFile_ = false;
    switchingTo_.clear();
    ++tasksBegun_;
    const std::shared_ptr<const Map> map = session_.map();
    reading_.start([map, work](const Progress& progress) { return work(*map, progress); },
                   [this, data = map->data, done](const auto& result) {
                       if (session_.map()->data == data)
                           done(result);
                   });
}

void Loader::open(const Recipe& recipe) {
    guard_([this, recipe] { read(recipe, false); });
}

void Loader::recover(const std::string& path) {
    guard_([this, path] { read({.path = path}, true); });
}

void Loader::read(const Recipe& recipe, bool recovering) {
    attempt_ = recipe;
    opensFile_ = true;
    ++tasksBegun_;
    const auto work = [recipe](const Progress& progress) {
        Map map = isSavedMap(recipe.path)
                      ? savedMapOf(recipe)
                      : mapOf(loadCheckedDataset(recipe.path, recipe.import, progress), recipe, progress);
        requireDrawable(map.settings);
        return map;
    };
    reading_.start(work, [this, path = recipe.path, recovering, agreed = session_.history().mark()](const Map& map) {
        const auto show = [this, path, recovering, map, task = tasksBegun_] {
            if (task != tasksBegun_) // the user has asked for something else while being asked
                return;
            Map first = map;
            if (!first.isDetached())
                first.view = session_.map()->view.forOtherData(first.data->shape());
            dataPath_.clear();
            lastRead_.reset();
            session_.open(first, first.isDetached() && !recovering && first.leftOut.empty() ? path : "", recovering);
            emit fileOpened(QString::fromStdString(path));
        };
        session_.history().isEditedSince(agreed) ? guard_(show) : show();
    });
}

void Loader::attachData(const std::string& path) {
    if (!session_.map()->isDetached())
        return;
    dataPath_ = path.empty() ? dataPath_ : path;
    const auto work = [path = dataPath_, known = lastRead_](const Map& map,
                                                            const Progress& progress) -> std::variant<Map, Message> {
        const Dataset& saved = *map.data;
        if (saved.source) // the history has only let go of its run
            return resumed(map, saved, progress);
        try {
            const bool isKnown =
                known && map.data->table->rows == known->table->rows && saved.checksum == known->checksum;
            if (std::optional<Dataset> data =
                    asSaved(saved, isKnown ? *known : reloadData(saved, path, false, progress).read))
                return resumed(map, std::move(*data), progress);
        } catch (const DataChanged& error) {
            return error.message();
        }
        return Message("This release reads the data in another way than the one that saved the map.");
    };
    workOnMap(work, [this, stored = session_.map()->stored](const std::variant<Map, Message>& result) {
        if (session_.map()->stored != stored)
            return;
        if (const Message* const change = std::get_if<Message>(&result)) {
            emit session_.failed(inWindowWords(*change));
            return emit dataChanged();
        }
        const Map& map = std::get<Map>(result);
        lastRead_ = map.wider ? map.data : lastRead_;
        session_.attach(map);
        QStringList losses;
        for (const Message& note : map.leftOut)
            losses << inWindowWords(note);
        if (!losses.isEmpty())
            emit session_.failed(losses.join(' '));
    });
}

void Loader::reread(const ImportOptions& options) {
    const auto work = [options](const Map& map, const Progress& progress) {
        return driftmap::reread(map, loadCheckedDataset(map.data->path, options, progress), progress);
    };
    workOnMap(work, [this](const Successor& next) {
        session_.replace([&next](const Map& present) { return next.after(present); });
    });
}

void Loader::chooseDates(DateOrder order) {
    session_.replace([order](Map map) {
        const auto data = std::make_shared<Dataset>(*map.data);
        data->options.dates = data->decided.dates = order;
        map.data = data;
        if (std::ranges::count(data->ambiguousDates, map.color().column) > 0)
            map.view.forgetClasses();
        return map;
    });
}

void Loader::refresh() {
    const auto work = [path = dataPath_](const Map& map, const Progress& progress) -> std::optional<Successor> {
        const Reloaded data = reloadData(*map.data, path, true, progress);
        if (data.sameBytes && !map.isDetached())
            return std::nullopt;
        return driftmap::refreshed(map, data.read, data.keepsNumbers, progress);
    };
    workOnMap(work, [this](const std::optional<Successor>& next) {
        if (next)
            session_.replace([&next](const Map& present) { return next->after(present); });
        emit refreshed(next ? QString::fromStdString(next->summary) : "The data has not changed.");
    });
}

void Loader::switchData(const std::string& where) {
    workOnMap([where](const Map& map, const Progress& progress) { return switchedTo(map, where, progress); },
              [this, where](const Successor& next) {
                  session_.replace([&next](const Map& present) { return next.after(present); });
                  dataPath_.clear();
                  lastRead_.reset();
                  emit switchEnded(QString::fromStdString(where), QString::fromStdString(next.summary));
              });
    switchingTo_ = where;
}

void Loader::narrow(std::span<const Index> points) {
    const std::shared_ptr<const Snapshot> shown = session_.snapshot(Side::Live);
    if (!shown)
        return;
    const auto work = [shown, taken = std::vector(points.begin(), points.end())](const Map& map,
                                                                                 const Progress& progress) {
        return mapOfSelection(map, *shown->layout, taken, progress);
    };
    workOnMap(work, [this](const Map& selection) {
        session_.replace([&selection](const Map& present) { return narrowed(present, selection); });
    });
}

void Loader::widen() {
    if (session_.map()->wider)
        session_.replace(widened);
}

void Loader::cancel() {
    if (!reading_.busy())
        return session_.tell(&Worker::cancel);
    reading_.cancel();
    if (!opensFile_ && session_.map()->isDetached()) {
        emit session_.failed("The map's data was not read, so the run cannot go on.");
        emit dataMissing();
    }
}

} // namespace driftmap
