#include "ui/draw/page.h"

#include "engine/base/core/error.h"
#include "engine/base/core/parallel.h"
#include "engine/base/core/text.h"
#include "engine/embedding/live/nearness.h"

#include <QDir>
#include <QFile>
#include <QFileInfo>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <fmt/format.h>

namespace driftmap {
namespace {

template <typename Value>
QString inBase64(const std::vector<Value>& values) {
    return QByteArray::fromRawData(reinterpret_cast<const char*>(values.data()),
                                   qsizetype(std::span(values).size_bytes()))
        .toBase64();
}

/// In one, two or four bytes each.
QJsonObject packedIndices(const std::vector<Index>& values, std::size_t bound) {
    if (bound <= 256)
        return {{"bytes", 1}, {"data", inBase64(std::vector<std::uint8_t>(values.begin(), values.end()))}};
    if (bound <= 65536)
        return {{"bytes", 2}, {"data", inBase64(std::vector<std::uint16_t>(values.begin(), values.end()))}};
    return {{"bytes", 4}, {"data", inBase64(values)}};
}

template <typename Value>
std::vector<Value> valuesAt(const std::vector<Value>& all, std::span<const Index> points) {
    std::vector<Value> values(points.size());
    std::ranges::transform(points, values.begin(), [&](Index i) { return all[i]; });
    return values;
}

/// Those whose class is not hidden.
std::vector<Index> shownPoints(const Scene& scene) {
    std::vector<Index> points = allIndices(scene.data->points());
    std::erase_if(points, [&](Index i) { return !scene.shows(i); });
    if (points.empty())
        throw InputError("All classes are hidden, so the page would be empty.");
    return points;
}

/// As the camera sees them, so a map in space becomes a flat view of it.
QString packedPlaces(const Layout& layout, const Camera& camera, std::span<const Index> points) {
    const Projection project(camera, {1000, 1000});
    std::vector<float> places;
    for (const Index i : points) {
        const Vector3 seen = project(layout.at(i));
        places.insert(places.end(), {seen[0], seen[1]});
    }
    return inBase64(places);
}

QString packedEdges(const Graph& graph, std::span<const Index> points) {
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

/// The distinct cells that these points have, which of them each has, and unless there is no coloring the color of
/// each.
QJsonObject classesJson(const QString& name, const Classes& classes, const Coloring* coloring,
                        std::span<const Index> points) {
    std::vector<Index> of = valuesAt(classes.of, points);
    std::vector<Index> numbers(classes.names.size(), Labeling::none);
    for (const Index c : of)
        numbers[c] = 0;
    QJsonArray cells;
    for (std::size_t c = 0; c < numbers.size(); ++c) {
        if (numbers[c] != Labeling::none) {
            numbers[c] = Index(cells.size());
            cells << qtText(classes.names[c]);
        }
    }
    of = valuesAt(numbers, of);
    QJsonObject json{{"name", name}, {"cells", cells}, {"of", packedIndices(of, std::size_t(cells.size()))}};
    if (!coloring)
        return json;
    std::vector<QRgb> colors(std::size_t(cells.size()));
    for (std::size_t at = 0; at < points.size(); ++at)
        colors[of[at]] = coloring->colors[points[at]];
    std::vector<Index> listed = valuesAt(numbers, coloring->listed);
    std::erase(listed, Labeling::none);
    json["colors"] = inBase64(colors);
    json["listed"] = inBase64(listed);
    json["caveat"] = coloring->caveat();
    if (const std::optional<ColorScale>& scale = coloring->scale) {
        QJsonArray ramp;
        for (int stop = 0; stop <= 8; ++stop)
            ramp << QColor(scale->color(std::lerp(scale->low, scale->high, stop / 8.0))).name();
        json["scale"] = QJsonObject{{"low", scale->lowText()},
                                    {"high", scale->highText()},
                                    {"highOnTop", !coloring->layers.empty()},
                                    {"ramp", ramp}};
    }
    return json;
}

/// Null unless the key names a column of the input.
const Column* inputColumn(const Dataset& data, const ValueKey& key) {
    const auto found = std::ranges::find(data.table->columns, key.column, &Column::name);
    return key.kind == ValueKey::Column && found != data.table->columns.end() ? &*found : nullptr;
}

QJsonObject columnJson(const PageColumn& column, const Scene& scene, const ValueRegistry& registry,
                       std::span<const Index> points) {
    const Dataset& data = *scene.data;
    const PointValues values = registry.values(column.key);
    std::vector<std::string> spelled;
    for (const double number : values.numbers)
        spelled.push_back(std::isnan(number) ? "" : fmt::format("{:.10g}", number));
    const Column* const own = inputColumn(data, column.key);
    const bool isId = own && own->role == Role::Id;
    const auto coloring = isId || (own && own->kind == ColumnKind::Text)
                              ? std::nullopt
                              : std::make_optional<Coloring>(data, values, scene.look.styleOf(column.key));
    QJsonObject json = classesJson(qtText(column.key.column.empty() ? values.title : column.name).simplified(),
                                   !spelled.empty() ? Classes(spelled)
                                   : coloring       ? coloring->classes
                                                    : values.classes,
                                   coloring ? &*coloring : nullptr, points);
    json["id"] = isId;
    if (const auto& finer = registry.findings().finerClusters; finer && column.key.kind == ValueKey::Clusters) {
        Classes classes;
        for (const Labeling::Class& each : finer->classes)
            classes.names.push_back(each.name);
        classes.of = valuesAt(finer->of, data.rows);
        json["finer"] = classesJson({}, classes, nullptr, points);
    }
    return json;
}

QJsonArray columnsJson(const std::vector<PageColumn>& columns, const Scene& scene, std::span<const Index> points,
                       const Progress& progress) {
    Findings findings = scene.findings;
    // Labels that are left out must not show through the clusters' titles.
    if (std::ranges::count(columns, ValueKey{ValueKey::Labels}, &PageColumn::key) == 0)
        findings.labels.reset();
    const ValueRegistry registry(*scene.data, findings);
    QJsonArray described;
    for (const PageColumn& column : columns) {
        progress.check();
        described << columnJson(column, scene, registry, points);
    }
    return described;
}

QByteArray pagePart(const char* name) {
    QFile file(QString(":/resources/viewer/") + name);
    if (!file.open(QIODevice::ReadOnly))
        throw std::logic_error("The page's viewer is missing from this build.");
    return file.readAll();
}

} // namespace

std::vector<PageColumn> pageColumns(const Dataset& data, bool clusters, bool labels, bool checked) {
    const auto placeholder = [](bool wanted) { return wanted ? std::make_shared<Labeling>(0) : nullptr; };
    std::vector<PageColumn> all;
    for (const ValueRegistry::Entry& entry :
         ValueRegistry(data, {placeholder(clusters),
                              1,
                              placeholder(labels),
                              {nullptr, checked ? std::make_shared<MapErrors>() : nullptr}})
             .entries())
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

std::vector<PageColumn> Page::columns() const {
    const Findings& found = scene.findings;
    return pageColumns(*scene.data, found.clusters != nullptr, found.labels != nullptr, found.trust.errors != nullptr);
}

bool Page::holdsUnasked(const PageColumn& column) const {
    const Column* const own = inputColumn(*scene.data, column.key);
    if (own && own->role == Role::Id && scene.data->mapsIds())
        return true;
    if (own && own->kind == ColumnKind::Text)
        return columnWeights.contains(own->name) ? columnWeights.at(own->name) > 0 : own->entersByDefault();
    if (own && own->role == Role::Id)
        return false;
    return column.key == color || column.key.kind == ValueKey::Clusters || column.key.kind == ValueKey::Labels;
}

QStringList Page::sampleCard(const std::vector<PageColumn>& chosen, const Progress& progress) const {
    const Index point = shownPoints(scene).front();
    QStringList lines{QString("Row %1").arg(scene.data->rows[point] + 1)};
    for (const QJsonValue column : columnsJson(chosen, scene, {&point, 1}, progress)) {
        const QString cell = column["cells"][0].toString().simplified();
        if (column["id"].toBool())
            lines[0] = cell;
        else
            lines << column["name"].toString() + ": " + cell;
    }
    return lines;
}

std::string Page::html(const std::vector<PageColumn>& chosen, const Progress& progress) const {
    const Dataset& data = *scene.data;
    const std::vector<Index> points = shownPoints(scene);
    QJsonArray maps{packedPlaces(*scene.layout, scene.camera, points)};
    if (scene.other)
        maps << packedPlaces(laidOver(*scene.other, *scene.layout), scene.camera, points);
    QJsonObject json{{"title", QFileInfo(QDir::cleanPath(qtText(data.path))).baseName()},
                     {"maps", maps},
                     {"titles", QJsonArray::fromStringList(titles)},
                     {"columns", columnsJson(chosen, scene, points, progress)}};
    if (std::ranges::count(chosen, color, &PageColumn::key) > 0)
        json["colorBy"] = scene.coloring->title;
    if (points.size() < data.table->rows)
        json["rows"] = packedIndices(valuesAt(data.rows, points), data.table->rows);
    if (const Graph* graph = data.graph()) {
        json["edges"] = packedEdges(*graph, points);
        json["sizes"] = inBase64(valuesAt(scene.coloring->sizes, points));
    }
    // Without a "<", no text of the user's can end the element that holds it.
    const QByteArray text = QJsonDocument(json).toJson(QJsonDocument::Compact).replace('<', "\\u003c");
    return pagePart("page.html")
        .replace("/*STYLE*/", pagePart("viewer.css"))
        .replace("<!--VIEWER-->", pagePart("viewer.html"))
        .replace("/*SCRIPT*/", pagePart("names.js") + pagePart("painter.js") + pagePart("viewer.js"))
        .replace("/*DATA*/", text)
        .toStdString();
}

} // namespace driftmap
