// The styles of a map's colors and of its figure, as JSON. What is absent or out of range reads as its default.
#pragma once

#include "ui/draw/color_style.h"
#include "ui/draw/figure_style.h"

#include <QJsonArray>
#include <QJsonObject>

namespace driftmap {

/// Its kind and its column.
QJsonArray keyToJson(const ValueKey& key);
std::optional<ValueKey> keyFromJson(const QJsonArray& json);

QJsonArray stylesToJson(const ColorStyles& styles);
ColorStyles stylesFromJson(const QJsonArray& json);

QJsonObject figureToJson(const FigureStyle& style);
FigureStyle figureFromJson(const QJsonObject& json);

} // namespace driftmap
