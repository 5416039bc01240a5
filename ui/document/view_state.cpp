#include "ui/document/view_state.h"

#include "engine/core/error.h"
#include "engine/core/ranges.h"
#include "ui/draw/added.h"

#include <QFileInfo>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace driftmap {

namespace {

constexpr std::array<std::pair<const char*, bool Look::*>, 6> savedSwitches{{{"errors", &Look::errors},
                                                                             {"edges", &Look::edges},
                                                                             {"names", &Look::names},
                                                                             {"class_names", &Look::classNames},
                                                                             {"arrows", &Look::arrows},
                                                                             {"thumbnails", &Look::thumbnails}}};
constexpr std::array<std::pair<const char*, double Look::*>, 3> savedFactors{
    {{"point_size", &Look::pointSize},
     {"point_opacity", &Look::pointOpacity},
     {"overlay_opacity", &Look::overlayOpacity}}};
const QStringList colorKinds{"nothing", "recall", "column",    "changed", "gene",  "clusters",
                             "labels",  "groups", "misplaced", "network", "score", "word"};
const QStringList overlayNames{"attraction", "repulsion", "net"};

std::vector<Index> rangesIn(const QJsonValue& value, std::size_t count) {
    try {
        return parseRanges(value.toString().toStdString(), count);
    } catch (const InputError&) {
        return {};
    }
}

std::optional<Index> firstIn(const QJsonValue& value, std::size_t count) {
    const std::vector<Index> found = rangesIn(value, count);
    return found.empty() ? std::nullopt : std::optional(found[0]);
}

} // namespace

QByteArray viewToJson(const Appearance& appearance, const MapView& view) {
    const Look& look = appearance.look();
    const Camera& camera = view.scene().camera;
    const auto ranges = [](const std::vector<Index>& indices) { return qtText(formatRanges(indices)); };
    const auto single = [&](std::optional<Index> index) { return index ? ranges({*index}) : QString(); };
    QJsonObject json{{"camera", QJsonArray{camera.center.x(), camera.center.y(), camera.extent.width(),
                                           camera.extent.height(), camera.yaw, camera.pitch}},
                     {"following", view.following()},
                     {"color_by", colorKinds[appearance.colorChoice().kind]},
                     {"color_column", qtText(appearance.colorChoice().column)},
                     {"overlay", look.overlay ? overlayNames[int(*look.overlay)] : ""},
                     {"size_by", qtText(look.sizeBy)},
                     {"focus", single(look.focus)},
                     {"selection", look.selection ? ranges(look.selection->points) : ""},
                     {"highlighted", single(look.selectedClass)},
                     {"hidden", ranges({look.hidden.begin(), look.hidden.end()})}};
    if (look.added)
        json["added_rows"] = QFileInfo(qtText(look.added->rows.data.path)).absoluteFilePath();
    for (const auto& [name, field] : savedSwitches)
        json[name] = look.*field;
    for (const auto& [name, field] : savedFactors)
        json[name] = look.*field;
    return QJsonDocument(json).toJson(QJsonDocument::Compact);
}

void applyViewJson(const QByteArray& text, std::size_t points, Appearance& appearance, MapView& view) {
    const QJsonObject json = QJsonDocument::fromJson(text).object();
    if (const auto kind = colorKinds.indexOf(json["color_by"].toString()); kind >= 0)
        appearance.colorBy({static_cast<ColorChoice::Kind>(kind), json["color_column"].toString().toStdString()});
    Look look = appearance.look();
    for (const auto& [name, field] : savedSwitches)
        look.*field = json[name].toBool(look.*field);
    for (const auto& [name, field] : savedFactors)
        look.*field = std::clamp(json[name].toDouble(look.*field), 0.1, field == &Look::overlayOpacity ? 1.0 : 4.0);
    const auto overlay = overlayNames.indexOf(json["overlay"].toString());
    look.overlay = overlay < 0 ? std::nullopt : std::optional(static_cast<ForcePart>(overlay));
    look.sizeBy = json["size_by"].toString().toStdString();
    look.focus = firstIn(json["focus"], points);
    look.selectedClass = firstIn(json["highlighted"], points);
    for (const Index c : rangesIn(json["hidden"], points))
        look.hidden.insert(c);
    std::vector<bool> selected(points);
    for (const Index i : rangesIn(json["selection"], points))
        selected[i] = true;
    look.selection = Selection::of(std::move(selected));
    appearance.setLook(look);

    const auto number = [camera = json["camera"].toArray()](int place) { return camera.at(place).toDouble(); };
    if (number(2) > 1e-12 && number(3) > 1e-12)
        view.setCamera({{number(0), number(1)}, {number(2), number(3)}, number(4), number(5)},
                       json["following"].toBool(true));
}

std::string addedRowsIn(const QByteArray& text) {
    return QJsonDocument::fromJson(text)["added_rows"].toString().toStdString();
}

} // namespace driftmap
