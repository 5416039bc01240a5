#include "engine/map/exports/page.h"

#include "engine/base/platform/paths.h"
#include "engine/map/cells/words.h"
#include "engine/map/exports/viewer.h"
#include "engine/map/view/method_name.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

Coloring coloringOf(const Page& page, const Progress& progress) {
    const ValueRegistry registry(*page.map.data, page.map.annotations());
    Coloring coloring(*page.map.data, registry.values(page.color, {}, progress));
    if (!page.map.view.sizeBy.empty() && page.map.data->graph())
        coloring.sizeNodes(registry.values({ValueKey::Network, page.map.view.sizeBy}, {}, progress));
    return coloring;
}

/// Those that are not hidden, by themselves or by their class.
std::vector<Index> shownPoints(const Map& map, const Coloring& coloring) {
    const std::set<Index>& hidden = map.view.hidden;
    if (!hidden.empty() && coloring.isPlain())
        throw InputError("The view hides classes that cannot be told without the data, so no page was written.");
    std::vector<Index> points = allIndices(map.data->points());
    std::erase_if(points, [&](Index i) { return !map.view.shows(i, coloring.classes.of); });
    if (points.empty())
        throw InputError("All points are hidden, so the page would be empty.");
    return points;
}

std::string packedEdges(const Graph& graph, std::span<const Index> points) {
    constexpr std::size_t most = 200'000; // as in the window
    std::vector<Index> ends;
    const std::size_t stride = std::max<std::size_t>(1, divideUp(graph.targets.size() / 2, most));
    for (std::size_t from = 0, seen = 0; from < points.size(); ++from) {
        for (const Index target : graph.targetsOf(points[from])) {
            const auto to = std::ranges::lower_bound(points, target);
            if (target > points[from] && to != points.end() && *to == target && seen++ % stride == 0)
                ends.insert(ends.end(), {Index(from), Index(to - points.begin())});
        }
    }
    return inBase64(ends);
}

/// Null unless the key names a column of the input.
const Column* inputColumn(const Dataset& data, const ValueKey& key) {
    const auto found = std::ranges::find(data.table->columns, key.column, &Column::name);
    return key.kind == ValueKey::Column && found != data.table->columns.end() ? &*found : nullptr;
}

Json columnJson(const PageColumn& column, const Map& map, const ValueRegistry& registry,
                std::span<const Index> points) {
    const PointValues values = registry.values(column.key);
    std::vector<std::string> spelled;
    for (const double number : values.numbers)
        spelled.push_back(values.spelled(number));
    const Column* const own = inputColumn(*map.data, column.key);
    const bool isId = own && own->role == Role::Id;
    const auto coloring = isId || (own && (own->kind == ColumnKind::Text || own->pictures))
                              ? std::nullopt
                              : std::make_optional<Coloring>(*map.data, values, map.view.styleOf(column.key));
    Json json = viewerColumn(onOneLine(column.key.column.empty() ? values.title : column.name),
                             !spelled.empty() ? Classes(spelled)
                             : coloring       ? coloring->classes
                                              : values.classes,
                             coloring ? &*coloring : nullptr, points);
    json["id"] = isId;
    if (const auto& finer = map.findings.finerClusters; finer && column.key.kind == ValueKey::Clusters) {
        Classes classes;
        classes.names = finer->names;
        classes.of = finer->found->of;
        json["finer"] = viewerColumn({}, classes, nullptr, points);
    }
    return json;
}

/// A whole path would tell of its owner's folders.
void shortenPaths(Json& cells) {
    for (Json& cell : cells)
        if (const std::string path = cell; path.starts_with('/') || path.find(':') == 1)
            cell = path.substr(path.find_last_of("/\\") + 1);
}

Json columnsJson(const std::vector<PageColumn>& columns, const Page& page, std::span<const Index> points,
                 const Progress& progress) {
    const Map& map = page.map;
    Annotations annotations = map.annotations();
    // Labels that are left out must not show through the clusters' titles.
    if (std::ranges::count(columns, ValueKey{ValueKey::Labels}, &PageColumn::key) == 0)
        annotations.labels.reset();
    const ValueRegistry registry(*map.data, annotations);
    Json described = Json::array();
    for (const PageColumn& column : columns) {
        progress.check();
        described.push_back(columnJson(column, map, registry, points));
        if (column.key == ValueKey{ValueKey::Column, page.picturesColumn})
            shortenPaths(described.back()["cells"]);
    }
    return described;
}

Json placesAmong(std::span<const Index> points, const std::vector<bool>& chosen) {
    std::vector<Index> places = allIndices(points.size());
    std::erase_if(places, [&](Index at) { return !chosen[points[at]]; });
    return viewerIndices(places, points.size());
}

Json picturesJson(const Page& page, std::span<const Index> points, const Progress& progress) {
    const std::vector<Index> sample = Random(0).sample(points.size(), Page::mostPictures);
    std::vector<std::string> files(sample.size());
    const auto encode = [&](std::size_t at, std::size_t) {
        const std::string jpeg = page.jpegOf(page.map.data->rows[points[sample[at]]]);
        files[at] = inBase64(std::as_bytes(std::span(jpeg)));
    };
    parallelFor(sample.size(), 1, encode, progress);
    return {{"points", viewerIndices(sample, points.size())}, {"files", files}};
}

Json timesJson(const Times& times, std::span<const Index> points, double shown) {
    return {{"names", times.names},
            {"shown", std::round(shown)},
            {"timeOf", viewerIndices(valuesAt(times.timeOf, points), times.count())},
            {"thingOf", viewerIndices(valuesAt(times.thingOf, points), times.things)}};
}

} // namespace

std::vector<PageColumn> pageColumns(const Dataset& data, bool clusters, bool labels, bool checked, bool moved) {
    Annotations placeholders;
    placeholders.clusters = clusters ? std::make_shared<NamedClusters>() : nullptr;
    placeholders.labels = labels ? std::make_shared<Labeling>(0) : nullptr;
    placeholders.errors = checked ? std::make_shared<MapErrors>() : nullptr;
    placeholders.moved = moved ? std::make_shared<std::vector<float>>() : nullptr;
    std::vector<PageColumn> all;
    for (const ValueRegistry::Entry& entry : ValueRegistry(data, placeholders).entries())
        if (entry.available && !entry.name.empty())
            all.insert(entry.key.kind == ValueKey::Labels ? all.begin() : all.end(), {entry.name, entry.key});
    return all;
}

std::vector<PageColumn> pageColumnsNamed(const std::vector<PageColumn>& all, const std::vector<std::string>& names) {
    std::vector<PageColumn> chosen;
    for (const std::string& name : names) {
        const auto found = std::ranges::find(all, name, &PageColumn::name);
        if (found == all.end()) {
            std::vector<std::string> known(all.size());
            std::ranges::transform(all, known.begin(), &PageColumn::name);
            throw UsageError(fmt::format("There is no column {} to put into the page. There are {}.", excerpt(name),
                                         known.empty() ? "none" : listed(known, 12)));
        }
        chosen.push_back(*found);
    }
    return chosen;
}

Page::Page(Map shown)
    : map(std::move(shown)), color(map.view.color.value_or(ValueRegistry(*map.data, map.annotations()).usualKey())),
      layout(map.layout) {
    const std::optional<RunState> twin = map.canBeSaved() ? map.storedRuns().twin : std::nullopt;
    if (const std::shared_ptr<const Movement> movement = map.movement();
        movement && !twin && (!map.pin || map.pin->isOfEarlierData())) {
        other = map.pin ? map.pin->layout : movement->before;
        titles = {movement->laterName, map.pin ? map.pin->source : movement->earlierName};
    }
    if (other || (!twin && !map.pin))
        return;
    other = twin ? twin->optimizerState.positions() : map.pin->layout;
    titles = {methodName(map.settings), twin                      ? methodName(twin->settings)
                                        : map.pin->source.empty() ? methodName(map.pin->settings)
                                                                  : map.pin->source};
    if (titles[0] == titles[1])
        titles[1] = twin ? "Compared" : "Pinned";
}

std::vector<PageColumn> Page::columns() const {
    return pageColumns(*map.data, map.findings.clusters != nullptr, map.labels != nullptr,
                       map.findings.errors != nullptr, map.annotations().moved != nullptr);
}

bool Page::holdsUnasked(const PageColumn& column) const {
    const Column* const own = inputColumn(*map.data, column.key);
    const std::map<std::string, double>& columnWeights = map.settings.columnWeights;
    if (own && own->role == Role::Id && map.data->mapsIds())
        return true;
    if (own && own->kind == ColumnKind::Text)
        return columnWeights.contains(own->name) ? columnWeights.at(own->name) > 0 : own->entersByDefault();
    if (own && own->role == Role::Id)
        return false;
    return column.key == color || column.key.kind == ValueKey::Clusters || column.key.kind == ValueKey::Labels ||
           column.key.kind == ValueKey::Moved;
}

std::vector<std::string> Page::sampleCard(const std::vector<PageColumn>& chosen, const Progress& progress) const {
    const Index point = shownPoints(map, coloringOf(*this, progress)).front();
    std::vector<std::string> lines{"Row " + std::to_string(map.data->rows[point] + 1)};
    for (const Json& column : columnsJson(chosen, *this, {&point, 1}, progress)) {
        const std::string cell = onOneLine(column["cells"][0].get<std::string>());
        if (column["id"].get<bool>())
            lines[0] = cell;
        else
            lines.push_back(column["name"].get<std::string>() + ": " + cell);
    }
    return lines;
}

std::string Page::html(const std::vector<PageColumn>& chosen, const Progress& progress) const {
    if (map.run && map.findings.clusters && !map.findings.finerClusters) {
        Page refined = *this;
        refined.map.find(Finding::FinerClusters, progress);
        return refined.html(chosen, progress);
    }
    const Dataset& data = *map.data;
    const Coloring coloring = coloringOf(*this, progress);
    const std::vector<Index> points = shownPoints(map, coloring);
    const Viewpoint viewpoint = map.view.camera.value_or(Viewpoint::atFirst(layout->dimensions()));
    std::vector<std::string> maps{viewerPlaces(*layout, viewpoint, points)};
    if (other && !data.times)
        maps.push_back(viewerPlaces(laidOver(*other, *layout), viewpoint, points));
    const std::string file = pathOf(data.path + '/').parent_path().filename().string();
    Json json{{"title", file.substr(0, file.find('.'))},
              {"maps", maps},
              {"titles", titles},
              {"columns", columnsJson(chosen, *this, points, progress)}};
    if (std::ranges::count(chosen, color, &PageColumn::key) > 0)
        json["colorBy"] = coloring.title;
    if (points.size() < data.table->rows)
        json["rows"] = viewerIndices(valuesAt(data.rows, points), data.table->rows);
    if (const auto movement = map.movement(); movement && other && titles.back() == movement->earlierName)
        json["absentInSecond"] = placesAmong(points, movement->isNew);
    if (jpegOf && std::ranges::count(chosen, ValueKey{ValueKey::Column, picturesColumn}, &PageColumn::key) > 0)
        json["pictures"] = picturesJson(*this, points, progress);
    if (data.times) {
        json["times"] = timesJson(*data.times, points, map.view.time.value_or(0));
        if (map.view.selection)
            json["selected"] = placesAmong(points, map.view.selection->has);
    }
    if (const Graph* graph = data.graph()) {
        json["edges"] = packedEdges(*graph, points);
        json["sizes"] = inBase64(valuesAt(coloring.sizes, points));
    }
    return pageWithViewer(json);
}

} // namespace driftmap
