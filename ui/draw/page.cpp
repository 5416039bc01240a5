#include "ui/draw/page.h"

#include "engine/core/error.h"
#include "engine/core/parallel.h"
#include "engine/core/text.h"
#include "engine/live/nearness.h"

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

/// As the camera sees them, so a map in space becomes a flat view of it.
QString packedPlaces(const Layout& layout, const Camera& camera) {
    const Projection project(camera, {1000, 1000});
    std::vector<float> places;
    for (std::size_t i = 0; i < layout.size(); ++i) {
        const Vector3 seen = project(layout.at(i));
        places.insert(places.end(), {seen[0], seen[1]});
    }
    return inBase64(places);
}

QString packedEdges(const Graph& graph) {
    constexpr std::size_t most = 200'000; // as in the window
    std::vector<Index> ends;
    const std::size_t stride = std::max<std::size_t>(1, divideUp(graph.targets.size() / 2, most));
    for (std::size_t i = 0, seen = 0; i < graph.size(); ++i)
        for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
            if (graph.targets[e] > i && seen++ % stride == 0)
                ends.insert(ends.end(), {Index(i), graph.targets[e]});
    return inBase64(ends);
}

/// Its distinct cells, which of them each point has, and unless there is no coloring the color of each.
QJsonObject classesJson(const QString& name, const Classes& classes, const Coloring* coloring) {
    QJsonArray cells;
    for (const std::string& cell : classes.names)
        cells << qtText(cell);
    QJsonObject json{{"name", name}, {"cells", cells}, {"of", packedIndices(classes.of, classes.names.size())}};
    if (!coloring)
        return json;
    std::vector<QRgb> colors(classes.names.size());
    for (std::size_t i = 0; i < classes.of.size(); ++i)
        colors[classes.of[i]] = coloring->colors[i];
    json["colors"] = inBase64(colors);
    json["listed"] = inBase64(coloring->listed);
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

QJsonObject columnJson(const PageColumn& column, const Dataset& data, const ValueRegistry& registry, const Look& look) {
    const PointValues values = registry.values(column.key);
    std::vector<std::string> spelled;
    for (const double number : values.numbers)
        spelled.push_back(std::isnan(number) ? "" : fmt::format("{:.10g}", number));
    const auto isThis = [&](const Column* other) {
        return other && column.key == ValueKey{ValueKey::Column, other->name};
    };
    const bool isId = isThis(data.idColumn ? &data.table->columns[*data.idColumn] : nullptr);
    const auto coloring = isId || isThis(data.textColumn())
                              ? std::nullopt
                              : std::make_optional<Coloring>(data, values, look.styleOf(column.key));
    QJsonObject json = classesJson(qtText(column.key.column.empty() ? values.title : column.name).simplified(),
                                   !spelled.empty() ? Classes(spelled)
                                   : coloring       ? coloring->classes
                                                    : values.classes,
                                   coloring ? &*coloring : nullptr);
    json["id"] = isId;
    if (const auto& finer = registry.findings().finerClusters; finer && column.key.kind == ValueKey::Clusters) {
        Classes classes;
        for (const Labeling::Class& each : finer->classes)
            classes.names.push_back(each.name);
        for (const Index row : data.rows)
            classes.of.push_back(finer->of[row]);
        json["finer"] = classesJson({}, classes, nullptr);
    }
    return json;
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
            all.insert(
                entry.key.kind == ValueKey::Labels ? all.begin() : all.end(),
                {entry.name,
                 entry.role != Role::Ignored && entry.role != Role::Feature && entry.key.kind != ValueKey::Network,
                 entry.key});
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

std::string Page::html(const std::vector<PageColumn>& columns, const Progress& progress) const {
    const Dataset& data = *scene.data;
    Findings findings = scene.findings;
    // Labels that are left out must not show through the clusters' titles.
    if (std::ranges::count(columns, Findings::labelsTitle, &PageColumn::name) == 0)
        findings.labels.reset();
    const ValueRegistry registry(data, findings);
    QJsonArray described;
    for (const PageColumn& column : columns) {
        progress.check();
        described << columnJson(column, data, registry, scene.look);
    }
    QJsonArray maps{packedPlaces(*scene.layout, scene.camera)};
    if (scene.other)
        maps << packedPlaces(laidOver(*scene.other, *scene.layout), scene.camera);
    QJsonObject json{{"title", QFileInfo(QDir::cleanPath(qtText(data.path))).baseName()},
                     {"maps", maps},
                     {"titles", QJsonArray::fromStringList(titles)},
                     {"columns", described},
                     {"colorBy", scene.coloring->title}};
    if (data.points() < data.table->rows)
        json["rows"] = packedIndices(data.rows, data.table->rows);
    if (const Graph* graph = data.graph()) {
        json["edges"] = packedEdges(*graph);
        json["sizes"] = inBase64(scene.coloring->sizes);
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
