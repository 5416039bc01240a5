// One curve over the epochs. This is the only user of Qt Charts, which is deprecated from Qt 6.10.
#pragma once

#include "ui/draw/curves.h"
#include "ui/draw/picture.h"
#include "ui/draw/sheet.h"

#include <QGraphicsView>

class QChart;

namespace driftmap {

class CurveChart : public QGraphicsView {
public:
    CurveChart();

    void setCurve(const Curve& curve, const Theme& theme);
    /// Call it on the GUI thread. The result can be painted on any.
    static Picture picture(const std::vector<Curve>& curves, const FigureStyle& style, const Theme& screen);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void fit(QSizeF size);
    void paintKey(QPainter& painter) const;
    void drawForeground(QPainter* painter, const QRectF& /*rect*/) override { paintKey(*painter); }
    double keyHeight() const;

    QChart* chart_;
    Curve curve_;
    Theme theme_;
};

} // namespace driftmap
