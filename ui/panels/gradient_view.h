// The gradient heatmap with its switches.
#pragma once

#include "ui/draw/gradient_plot.h"
#include "ui/files/exporter.h"
#include "ui/state/diagnostics.h"
#include "ui/widgets/segmented.h"

namespace driftmap {

class GradientView : public QWidget {
    Q_OBJECT
public:
    /// A `large` one can also show the published methods side by side.
    GradientView(Session& session, Appearance& appearance, Diagnostics& diagnostics, Exporter& exporter, bool large);

    /// Empty until the run's weight is known.
    std::optional<GradientPlot> plot() const;

    QAction* const exportPicture;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void redraw();
    /// Lights up the pairs on the map that lie at a point of the heatmap, or none.
    void light(std::optional<QPointF> point);

    Session& session_;
    Appearance& appearance_;
    Diagnostics& diagnostics_;
    Segmented* subject_ = nullptr;
    Segmented* part_ = new Segmented("Force", {"Attraction", "Repulsion", "Net"});
    Segmented* scale_ = new Segmented("Scale", {"Linear", "Log"});
    QCheckBox* pairs_ = new QCheckBox("Real pairs");
    QWidget* surface_ = new QWidget;
    QImage image_;
    bool stale_ = true;
    QDeadlineTimer rest_;
    Job job_;
    Job lighting_;
};

} // namespace driftmap
