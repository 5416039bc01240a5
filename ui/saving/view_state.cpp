#include "ui/saving/view_state.h"

#include "engine/base/core/error.h"
#include "engine/base/core/ranges.h"
#include "ui/draw/theme.h"
#include "ui/saving/saved_styles.h"

#include <QFileInfo>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace driftmap {

namespace {

constexpr std::array<std::pair<const char*, bool Look::*>, 8> savedSwitches{
    {{"errors", &Look::errors},
     {"edges", &Look::edges},
     {"names", &Look::names},
     {"class_names", &Look::classNames},
     {"arrows", &Look::arrows},
     {"colors_over_field", &Look::colorsOverField},
     {"scale_bar", &Look::scaleBar},
     {"thumbnails", &Look::thumbnails}}};
constexpr std::array<std::pair<const char*, double Look::*>, 4> savedFactors{
    {{"point_size", &Look::pointSize},
     {"point_opacity", &Look::pointOpacity},
     {"edge_opacity", &Look::edgeOpacity},
     {"overlay_opacity", &Look::overlayOpacity}}};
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

std::string ViewState::json() const {
    const Camera seen = camera.value_or(Camera());
    const auto ranges = [](const std::vector<Index>& indices) { return qtText(formatRanges(indices)); };
    const auto single = [&](std::optional<Index> index) { return index ? ranges({*index}) : QString(); };
    QJsonObject json{{"camera", QJsonArray{seen.center.x(), seen.center.y(), seen.extent.width(), seen.extent.height(),
                                           seen.yaw, seen.pitch}},
                     {"following", following},
                     {"color_by", keyToJson(color.value_or(ValueKey()))[0]},
                     {"color_column", keyToJson(color.value_or(ValueKey()))[1]},
                     {"split_by", keyToJson(look.splitBy)},
                     {"edge_threshold", look.edgeThreshold},
                     {"styles", stylesToJson(*look.styles)},
                     {"figure", figureToJson(figure)},
                     {"overlay", look.overlay ? overlayNames[int(*look.overlay)] : ""},
                     {"size_by", qtText(look.sizeBy)},
                     {"focus", single(look.focus)},
                     {"selection", look.selection ? ranges(look.selection->points) : ""},
                     {"highlighted", single(look.selectedClass)},
                     {"hidden", ranges({look.hidden.begin(), look.hidden.end()})}};
    QJsonArray panels;
    for (const ValueKey& key : look.panelColors)
        panels.append(keyToJson(key));
    json["panel_colors"] = panels;
    if (!addedRows.empty())
        json["added_rows"] = QFileInfo(qtText(addedRows)).absoluteFilePath();
    for (const auto& [name, field] : savedSwitches)
        json[name] = look.*field;
    for (const auto& [name, field] : savedFactors)
        json[name] = look.*field;
    return QJsonDocument(json).toJson(QJsonDocument::Compact).toStdString();
}

void ViewState::read(const std::string& text, std::size_t points) {
    const QJsonObject json = QJsonDocument::fromJson(QByteArray::fromStdString(text)).object();
    color = keyFromJson(QJsonArray{json["color_by"], json["color_column"]});
    figure = figureFromJson(json["figure"].toObject());
    addedRows = json["added_rows"].toString().toStdString();
    look.styles = std::make_shared<ColorStyles>(stylesFromJson(json["styles"].toArray()));
    look.splitBy = keyFromJson(json["split_by"].toArray()).value_or(ValueKey());
    look.panelColors.clear();
    for (const auto& key : json["panel_colors"].toArray())
        look.panelColors.push_back(keyFromJson(key.toArray()).value_or(ValueKey()));
    look.edgeThreshold = std::clamp(json["edge_threshold"].toDouble(), 0.0, 1.0);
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
    const auto number = [numbers = json["camera"].toArray()](int place) { return numbers.at(place).toDouble(); };
    if (number(2) > 1e-12 && number(3) > 1e-12)
        camera = {{number(0), number(1)}, {number(2), number(3)}, number(4), number(5)};
    following = json["following"].toBool(true);
}

} // namespace driftmap
