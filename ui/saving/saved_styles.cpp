#include "ui/saving/saved_styles.h"

#include "engine/base/core/error.h"

namespace driftmap {
namespace {

/// In the order of ValueKey::Kind.
const QStringList keyKinds{"nothing", "recall", "column",    "changed", "gene",  "clusters",
                           "labels",  "groups", "misplaced", "network", "score", "word"};
const QStringList backgroundNames{"white", "transparent", "screen"};

template <typename Value>
QJsonValue valueOrNull(const std::optional<Value>& value) {
    return value ? QJsonValue(*value) : QJsonValue();
}

std::optional<double> numberIn(const QJsonValue& json) {
    return json.isDouble() ? std::optional(json.toDouble()) : std::nullopt;
}

std::optional<QString> textIn(const QJsonValue& json) {
    return json.isString() ? std::optional(json.toString()) : std::nullopt;
}

} // namespace

QJsonArray keyToJson(const ValueKey& key) {
    return {keyKinds[key.kind], qtText(key.column)};
}

std::optional<ValueKey> keyFromJson(const QJsonArray& json) {
    const qsizetype kind = keyKinds.indexOf(json[0].toString());
    return kind < 0 ? std::nullopt : std::optional(ValueKey{ValueKey::Kind(kind), json[1].toString().toStdString()});
}

QJsonArray stylesToJson(const ColorStyles& styles) {
    QJsonArray json;
    for (const auto& [key, style] : styles) {
        QJsonObject classes;
        for (const auto& [own, each] : style.classes) {
            const auto& [name, color, offset] = each;
            classes[qtText(own)] =
                QJsonObject{{"name", qtText(name)},
                            {"color", double(color)},
                            {"offset", offset ? QJsonArray{offset->x(), offset->y()} : QJsonArray()}};
        }
        QJsonArray order;
        for (const std::string& name : style.order)
            order << qtText(name);
        json << QJsonObject{{"of", keyToJson(key)},
                            {"classes", classes},
                            {"order", order},
                            {"low", valueOrNull(style.low)},
                            {"high", valueOrNull(style.high)}};
    }
    return json;
}

ColorStyles stylesFromJson(const QJsonArray& json) {
    ColorStyles styles;
    for (const QJsonValue entry : json) {
        ColorStyle& style = styles[keyFromJson(entry["of"].toArray()).value_or(ValueKey())];
        const QJsonObject classes = entry["classes"].toObject();
        for (const QString& own : classes.keys()) {
            const QJsonValue each = classes[own];
            const QJsonArray offset = each["offset"].toArray();
            style.classes[own.toStdString()] = {
                each["name"].toString().toStdString(), QRgb(each["color"].toInteger()),
                offset.size() == 2 ? std::optional(QPointF(offset[0].toDouble(), offset[1].toDouble())) : std::nullopt};
        }
        for (const auto& name : entry["order"].toArray())
            style.order.push_back(name.toString().toStdString());
        style.low = numberIn(entry["low"]);
        style.high = numberIn(entry["high"]);
    }
    return styles;
}

QJsonObject figureToJson(const FigureStyle& style) {
    return {{"size", style.size.text()},
            {"dpi", style.dotsPerInch},
            {"font", style.font},
            {"points", style.points},
            {"background", backgroundNames[style.background]},
            {"title", style.title},
            {"legend", style.legend},
            {"legend_title", valueOrNull(style.legendTitle)},
            {"letters", style.letters},
            {"scores", valueOrNull(style.scores)}};
}

FigureStyle figureFromJson(const QJsonObject& json) {
    FigureStyle style;
    try {
        style.size = ImageSize::parse(json["size"].toString().toStdString());
    } catch (const UsageError&) {
        style.size = {};
    }
    style.dotsPerInch =
        std::clamp(json["dpi"].toInt(style.dotsPerInch), FigureStyle::fewestDots, FigureStyle::mostDots);
    style.font = json["font"].toString();
    style.points =
        std::clamp(json["points"].toDouble(style.points), FigureStyle::fewestPoints, FigureStyle::mostPoints);
    style.background =
        FigureStyle::Background(std::max<qsizetype>(0, backgroundNames.indexOf(json["background"].toString())));
    style.title = json["title"].toString();
    style.legend = json["legend"].toBool(true);
    style.legendTitle = textIn(json["legend_title"]);
    style.letters = json["letters"].toString(style.letters);
    style.scores = textIn(json["scores"]);
    return style;
}

} // namespace driftmap
