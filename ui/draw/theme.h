// The few colors that drawings need besides those of their data.
#pragma once

#include <QColor>
#include <QFont>

#include <QPalette>
#include <string_view>

namespace driftmap {

/// The two sides, wherever the window shows which one a setting is on.
constexpr QRgb tsneColor = 0xFF7456C8;
constexpr QRgb umapColor = 0xFF0F8A78;

struct Theme {
    QColor background = Qt::white;
    QColor ink{0x20, 0x24, 0x2A};

    static Theme of(const QPalette& palette) { return {palette.color(QPalette::Base), palette.color(QPalette::Text)}; }
    bool dark() const { return ink.lightness() > 128; }
    /// Sets a mark off from the points behind it.
    QColor halo() const { return dark() ? QColor(0, 0, 0, 190) : QColor(255, 255, 255, 215); }
    /// The ink at an opacity.
    QColor faint(float opacity) const { return QColor::fromRgbF(ink.redF(), ink.greenF(), ink.blueF(), opacity); }

    bool operator==(const Theme&) const = default;
};

/// Sized in a drawing's own units, so that text takes up the same share of it on any device.
inline QFont drawingFont(int size = 13, bool bold = false) {
    QFont font;
    font.setPixelSize(size);
    font.setBold(bold);
    font.setHintingPreference(QFont::PreferNoHinting);
    return font;
}

inline QString qtText(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

} // namespace driftmap
