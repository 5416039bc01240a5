#include "engine/map/exports/report.h"

#include "engine/base/core/error.h"
#include "engine/base/core/stopwatch.h"
#include "engine/base/kernels/instruction_set.h"
#include "engine/embedding/quality/loss.h"
#include "engine/embedding/run/over_time.h"
#include "engine/map/exports/methods.h"
#include "engine/map/json.h"

#include <nlohmann/json.hpp>
#include <unordered_map>

namespace driftmap {

namespace {

Json valueJson(const Setting& setting, const std::string& text) {
    const bool isWord = setting.list || text == "auto" || std::ranges::count(setting.choices, text) > 0;
    return isWord ? Json(text) : Json::parse(text);
}

/// Of the features, and of the other columns that have a weight. A vector is one column.
Json sharesJson(const PreparedData& data) {
    Json::object_t shares; // appended to, since looking a name up in it takes a pass over all
    std::unordered_map<std::string, std::size_t> positions;
    for (std::size_t j = 0; j < data.shares.size(); ++j) {
        const Column& column = data.source.table->columns[j];
        if (!column.entersByDefault() && data.weights[j] == 0)
            continue;
        const auto [entry, isNew] =
            positions.emplace(column.vector.empty() ? column.name : column.vector, shares.size());
        if (isNew)
            shares.emplace_back(entry->first, 0.0);
        Json& share = (shares.begin() + std::ptrdiff_t(entry->second))->second;
        share = share.get<double>() + data.shares[j];
    }
    return shares;
}

Json trustReport(const Grouping& grouping, const MapErrors& errors) {
    std::vector<std::size_t> sizes(grouping.clusters.size());
    std::vector<double> misplaced(sizes.size());
    for (std::size_t i = 0; i < grouping.leiden->of.size(); ++i) {
        ++sizes[grouping.leiden->of[i]];
        misplaced[grouping.leiden->of[i]] += errors.misplaced[i];
    }
    Json json{{"groups", grouping.sizes().size()},
              {"summary", grouping.summary() + '.'},
              {"group_sizes", grouping.sizes()},
              {"tears", errors.tears.size()},
              {"false_contacts", errors.falseContacts.size()},
              {"misplaced", std::reduce(misplaced.begin(), misplaced.end()) / double(errors.misplaced.size())}};
    for (std::size_t c = 0; c < sizes.size(); ++c) {
        const auto [group, stability] = grouping.clusters[c];
        json["clusters"].push_back({{"cluster", c + 1},
                                    {"size", sizes[c]},
                                    {"group", group == Grouping::none ? Json() : Json(group + 1)},
                                    {"stability", stability},
                                    {"misplaced", misplaced[c] / double(sizes[c])}});
    }
    return json;
}

/// For each column to which more was done than scaling.
Json treatmentsJson(const PreparedData& data) {
    Json json = Json::object();
    for (std::size_t j = 0; j < data.treatments.size(); ++j)
        if (const std::vector<std::string> phrases = data.treatments[j].phrases();
            data.weights[j] > 0 && !phrases.empty() && json.size() < 1000)
            json[data.columnName(j)] = phrases;
    return json;
}

Json islandsJson(Map map, const Progress& progress) {
    Json json = Json::array();
    if (!mayHaveIslands(map.run.value().data()))
        return json;
    map.find(Finding::Groups, progress);
    for (const Island& island : map.findings.grouping->islands) {
        const std::optional<double> number = parseDouble(island.value);
        json.push_back(
            {{"size", island.size}, {"column", island.column}, {"value", number ? Json(*number) : Json(island.value)}});
    }
    return json;
}

/// The means over the times.
Scores scoresOverTimes(const Map& map, const Progress& progress) {
    const Run& run = map.run.value();
    const Times& times = *map.data->times;
    const std::vector<Index> classes = map.data->classes().of;
    std::vector<Scores> all;
    for (std::size_t time = 0; time < times.count(); ++time) {
        const Stages own = stagesOfTime(run.stages(), time, run.settings(), Stage::Space, progress);
        const std::vector<Index>& points = times.points[time];
        all.push_back(
            QualityEvaluator(*own.data(), own.space(), classes.empty() ? classes : valuesAt(classes, points), progress)
                .score(run.layout().select(points), progress));
    }
    Scores means;
    for (const ScoreName& name : scoreNames()) {
        std::optional<double>& mean = means.*name.score;
        for (double count = 0; const Scores& scores : all)
            if (const std::optional<double>& score = scores.*name.score)
                mean = std::lerp(mean.value_or(0), *score, 1 / ++count);
    }
    return means;
}

Json movesJson(const Movement& movement) {
    Json json{{"summary", movement.summary}, {"groups", Json::array()}};
    for (const GroupFate& group : movement.groups)
        json["groups"].push_back(
            {{"name", group.name}, {"rows", group.rows}, {"moved", group.moved}, {"fate", group.fate}});
    return json;
}

Json settingsJson(const Settings& settings) {
    Json json;
    for (const Setting& setting : settingsTable())
        json[std::string(setting.name)] = valueJson(setting, setting.text(settings));
    return json;
}

} // namespace

Scores scoresOf(const Run& run, const QualityEvaluator& evaluator, const Progress& progress) {
    Scores scores = evaluator.score(run.layout(), progress);
    scores.loss = lossOf(run.model(), run.layout(), progress);
    return scores;
}

std::string reportJson(const Map& map, const Wording& wording, const Progress& progress) {
    const Dataset& data = *map.data;
    const Run& run = map.run.value();
    const Stopwatch clock;
    progress.stage("Scoring");
    const Scores scores =
        data.times ? scoresOverTimes(map, progress.quiet())
                   : scoresOf(run, QualityEvaluator(run.data(), run.stages().space(), data.classes().of, progress),
                              progress.quiet());
    Json json{{"rows", data.table->rows - data.table->summaryRows.size()},
              {"features", run.data().featureCount()},
              {"column_shares", sharesJson(run.data())},
              {"column_treatments", treatmentsJson(run.data())},
              {"islands", islandsJson(map, progress.quiet())},
              {"epochs", run.epoch()},
              {"settings", settingsJson(run.firstSettings())},
              {"changes", Json::array()},
              {"final_settings", settingsJson(run.settings())},
              {"notes", worded(run.notes(), wording)},
              {"seconds", {{"read", data.secondsToLoad}}},
              {"quality", Json::object()},
              {"threads", run.threads()},
              {"instruction_set", instructionSet()},
              {"device", run.backend().description()},
              {"device_work", {{"launches", run.backend().work().launches}, {"bytes", run.backend().work().bytes}}}};
    for (const Change& change : run.log())
        json["changes"].push_back({{"epoch", change.epoch},
                                   {"name", change.name},
                                   {"value", change.isOfData() ? Json(change.briefValue())
                                                               : valueJson(findSetting(change.name), change.value)}});
    for (const auto& [stage, seconds] : run.stages().timings.seconds)
        json["seconds"][stage] = seconds;
    json["seconds"]["quality"] = clock.seconds();
    for (const ScoreName& name : scoreNames())
        if (const std::optional<double>& value = scores.*name.score)
            json["quality"][std::string(name.key)] = *value;
    json["methods"] = methodsParagraph(map);
    if (map.movement())
        json["moves"] = movesJson(*map.movement());
    if (map.findings.errors)
        json["trust"] = trustReport(*map.findings.grouping, *map.findings.errors);
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

} // namespace driftmap
