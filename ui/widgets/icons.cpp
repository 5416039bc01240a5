#include "ui/widgets/icons.h"

#include <QGuiApplication>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>
#include <QSvgRenderer>

namespace driftmap {

namespace {

/// As SVG in a square of 20 units: strokes, and then fills.
std::pair<const char*, const char*> pathsOf(Glyph glyph) {
    static constexpr std::pair<const char*, const char*> paths[] = {
        {"", "M6 4l10 6-10 6z"},
        {"", "M5.5 4.5h2v11h-2zM12.5 4.5h2v11h-2z"},
        {"M15 4.5v11", "M5 5l7 5-7 5z"},
        {"M4.2 11.5a6 6 0 1 0 1.2-5.4L3.6 8M3.5 3.8v4.3h4.3", ""},
        {"", "M11 3l-5.5 8h4L9 17l5.5-8h-4z"},
        {"M3 15.5v-11h4.5l2 2H16V9M3 15.5L5.5 9H18l-2.5 6.5z", ""},
        {"M10 2.5v15M2.5 10h15M8 4.5l2-2 2 2M8 15.5l2 2 2-2M4.5 8l-2 2 2 2M15.5 8l2 2-2 2", ""},
        {"M6 12C1 10 2 3.5 10 3.5s10 8.5 1 9.3c-2 .2-3.5 0-5-.8c-2 2 1 3 0 5.5", ""},
        {"M3.5 6V3.5H6M9 3.5h2M14 3.5h2.5V6M16.5 9v2M16.5 14v2.5H14M11 16.5H9M6 16.5H3.5V14M3.5 11V9", ""},
        {"M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4", "M10 8.5a1.5 1.5 0 1 0 .01 0z"},
        {"M2.5 4.5h6v11h-6zM11.5 4.5h6v11h-6z", ""},
        {"M7 3.5h6M8 3.5V8l-2.5 4h9L12 8V3.5M10 12v5.5", ""},
        {"M10 12.5V3M6.5 6.3L10 3l3.5 3.3M4 11v5.5h12V11", ""},
        {"M7 4L3.5 7.5 7 11M3.5 7.5H12a4.2 4.2 0 0 1 0 8.5H8", ""},
        {"M13 4l3.5 3.5L13 11M16.5 7.5H8a4.2 4.2 0 0 0 0 8.5h4", ""},
        {"M2.5 4h15v12h-15z", "M2.5 4h4v12h-4z"},
        {"M2.5 4h15v12h-15z", "M13.5 4h4v12h-4z"}};
    return paths[std::size_t(glyph)];
}

class GlyphEngine : public QIconEngine {
public:
    explicit GlyphEngine(Glyph glyph) : glyph_(glyph) {}

    QIconEngine* clone() const override { return new GlyphEngine(glyph_); }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State /*state*/) override {
        const QPalette::ColorGroup group = mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active;
        const auto [strokes, fills] = pathsOf(glyph_);
        const QString drawing =
            R"(<svg viewBox="0 0 20 20"><g stroke="%1" stroke-width="1.4" stroke-linecap="round" )"
            R"(stroke-linejoin="round"><path fill="none" d="%2"/><path fill="%1" d="%3"/></g></svg>)";
        QSvgRenderer(
            drawing.arg(QGuiApplication::palette().color(group, QPalette::ButtonText).name(), strokes, fills).toUtf8())
            .render(painter, rect);
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        QPixmap result(size);
        result.fill(Qt::transparent);
        QPainter painter(&result);
        paint(&painter, result.rect(), mode, state);
        return result;
    }

private:
    Glyph glyph_;
};

} // namespace

QIcon glyphIcon(Glyph glyph) {
    return QIcon(new GlyphEngine(glyph));
}

QIcon logoIcon() {
    QIcon icon;
    for (const int side : {16, 32, 44, 88, 256}) {
        QPixmap pixmap(side, side);
        pixmap.fill(Qt::transparent);
        if (QPainter painter(&pixmap); painter.isActive())
            QSvgRenderer(QString(":/resources/driftmap.svg")).render(&painter);
        icon.addPixmap(pixmap);
    }
    return icon;
}

} // namespace driftmap
