#include "ui/panels/curves_panel.h"

#include "ui/widgets/controls.h"

#include <QPushButton>
#include <QVBoxLayout>

namespace driftmap {

#ifdef DRIFTMAP_WITHOUT_CHARTS

CurvesPanel::CurvesPanel(Session& session, Diagnostics& diagnostics, Exporter& /*exporter*/)
    : exportPicture(new QAction(this)), session_(session), diagnostics_(diagnostics) {
    exportPicture->setVisible(false);
    setWidget(hintLabel("This copy of Driftmap was built without Qt Charts, so it cannot draw the curves."));
    widget()->setContentsMargins(12, 12, 12, 12);
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
}

#else

CurvesPanel::CurvesPanel(Session& session, Diagnostics& diagnostics, Exporter& exporter)
    : exportPicture(makeAction(this, "C&urves…", {},
                               [this, &exporter] {
                                   const auto source = [curves = curves()](const FigureStyle& style,
                                                                           const Theme& screen) {
                                       return CurveChart::picture(curves, style, screen);
                                   };
                                   exporter.exportPicture("-curves", source, PictureKind::Plot);
                               })),
      session_(session), diagnostics_(diagnostics) {
    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->setContentsMargins(0, 4, 0, 6);
    column->setSpacing(2);
    for (const Curve& curve : curves()) {
        charts_.push_back(new CurveChart);
        charts_.back()->setAccessibleName(curve.title);
        charts_.back()->setMinimumHeight(128);
        column->addWidget(charts_.back(), 1);
    }
    charts_.back()->setMinimumHeight(170);
    column->addWidget(hintLabel("  Dotted: a change. Dashed: the second run."));
    setWidget(content);
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);

    diagnostics.serve(*content, Diagnostics::Curves);
    connect(&diagnostics, &Diagnostics::curvesChanged, this, [this] {
        stale_ = charts_.size();
        exportPicture->setEnabled(!diagnostics_.readings().empty());
    });
    exportPicture->setEnabled(false);
    auto* timer = new QTimer(this);
    connect(timer, &QTimer::timeout, this, &CurvesPanel::refreshOne);
    timer->start(80);
}

std::vector<Curve> CurvesPanel::curves() const {
    const Map& map = *session_.map();
    std::vector<Curve> all = curvesOf(map.run, diagnostics_.readings(), diagnostics_.scoreCurve());
    if (map.twin)
        addDashed(all, curvesOf(map.twin, diagnostics_.readings(Side::Twin), diagnostics_.scoreCurve(Side::Twin)));
    return all;
}

/// One chart at a time, since each takes the GUI thread a few milliseconds.
void CurvesPanel::refreshOne() {
    if (stale_ == 0 || !isVisible())
        return;
    const Curve curve = curves()[next_];
    charts_[next_]->setCurve(curve, Theme::of(palette()));
    charts_[next_]->setToolTip(plainTip(curve.help.trimmed()));
    next_ = (next_ + 1) % charts_.size();
    --stale_;
}

#endif

void CurvesPanel::changeEvent(QEvent* event) {
    stale_ = charts_.size();
    QScrollArea::changeEvent(event);
}

} // namespace driftmap
