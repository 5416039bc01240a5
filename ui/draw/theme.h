// The few colors that drawings need besides those of their data.
#pragma once

#include <QColor>
#include <QFont>
#include <QPalette>
#include <algorithm>
#include <string_view>
#include <utility>

namespace driftmap {

/// The two sides, wherever the window shows which one a setting is on.
constexpr QRgb tsneColor = 0xFF7456C8;
constexpr QRgb umapColor = 0xFF0F8A78;

/// Of a selection in a chart, and of the points that lie outside one.
constexpr QRgb selectedColor = 0xFFE06C00;
constexpr QRgb unselectedColor = 0xFF9AA0A6;

/// From UMAP's at 0 to t-SNE's at 1.
inline QColor dialColor(double position) {
    const auto mixed = [position](int (*channel)(QRgb)) {
        return qRound(channel(umapColor) + position * (channel(tsneColor) - channel(umapColor)));
    };
    return {mixed(qRed), mixed(qGreen), mixed(qBlue)};
}

struct Theme {
    QColor background = Qt::white;
    QColor ink{0x20, 0x24, 0x2A};

    static Theme of(const QPalette& palette) { return {palette.color(QPalette::Base), palette.color(QPalette::Text)}; }
    bool dark() const { return ink.lightness() > 128; }
    /// Sets a mark off from the points behind it.
    QColor halo() const { return dark() ? QColor(0, 0, 0, 190) : QColor(255, 255, 255, 232); }
    /// A color of the data. On a dark ground it is lightened, and the more the darker it is. The gray of what has no
    /// value stays behind.
    QRgb visible(QRgb color) const { return dark() ? lightened(color) : color; }
    static QRgb lightened(QRgb color) {
        if (color == unselectedColor)
            return 0xFF6B7076;
        constexpr int brightEnough = 170;
        const int share = std::max(0, brightEnough - qGray(color)) / 2; // of white, in 256ths
        const auto mixed = [share](int channel) { return channel + (255 - channel) * share / 256; };
        return qRgba(mixed(qRed(color)), mixed(qGreen(color)), mixed(qBlue(color)), qAlpha(color));
    }
    /// The ink at an opacity.
    QColor faint(float opacity) const { return QColor::fromRgbF(ink.redF(), ink.greenF(), ink.blueF(), opacity); }

    bool operator==(const Theme&) const = default;
};

/// Sets the font of what the calling thread draws, for as long as it lives. An empty name means the window's own.
class FontScope {
public:
    explicit FontScope(QString name) : outer_(std::exchange(family(), std::move(name))) {}
    FontScope(const FontScope&) = delete;
    FontScope& operator=(const FontScope&) = delete;
    ~FontScope() { family() = outer_; }

    static QString& family() {
        thread_local QString ofThisThread; // not as a member, which MinGW cannot link
        return ofThisThread;
    }

private:
    QString outer_;
};

/// Sized in a drawing's own units, so that text takes up the same share of it on any device.
inline QFont drawingFont(int size = 13, bool bold = false) {
    QFont font;
    if (!FontScope::family().isEmpty())
        font.setFamily(FontScope::family());
    font.setPixelSize(size);
    font.setBold(bold);
    font.setHintingPreference(QFont::PreferNoHinting);
    return font;
}

inline QString qtText(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

} // namespace driftmap
