#include "ui/widgets/icons.h"

#include <QGuiApplication>
#include <QIconEngine>
#include <QPainter>
#include <QPainterPath>
#include <QPalette>

namespace driftmap {

namespace {

/// In a square of 16 units.
QPainterPath shapeOf(Glyph glyph) {
    QPainterPath path;
    switch (glyph) {
    case Glyph::Play:
        path.addPolygon(QList<QPointF>{{4, 2}, {14, 8}, {4, 14}});
        break;
    case Glyph::Pause:
        path.addRect(3, 2, 4, 12);
        path.addRect(9, 2, 4, 12);
        break;
    case Glyph::Step:
        path.addPolygon(QList<QPointF>{{3, 3}, {11, 8}, {3, 13}});
        path.addRect(11, 3, 2, 10);
        break;
    case Glyph::Restart:
        path.arcMoveTo(3, 3, 11, 11, 190);
        path.arcTo(3, 3, 11, 11, 190, 300);
        path = QPainterPathStroker(QPen(Qt::black, 1.8)).createStroke(path);
        path.addPolygon(QList<QPointF>{{1.8, 1.5}, {7.2, 6.6}, {1.8, 6.6}});
        path.setFillRule(Qt::WindingFill);
        break;
    }
    return path;
}

class GlyphEngine : public QIconEngine {
public:
    explicit GlyphEngine(Glyph glyph) : glyph_(glyph) {}

    QIconEngine* clone() const override { return new GlyphEngine(glyph_); }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State /*state*/) override {
        const QPalette::ColorGroup group = mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active;
        const QTransform place =
            QTransform::fromTranslate(rect.x(), rect.y()).scale(rect.width() / 16.0, rect.height() / 16.0);
        painter->setRenderHint(QPainter::Antialiasing);
        painter->fillPath(place.map(shapeOf(glyph_)), QGuiApplication::palette().brush(group, QPalette::ButtonText));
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

} // namespace driftmap
