// Shows a drawing that can be clicked, and scrolls if there is too little room for it.
#pragma once

#include "ui/draw/picture.h"

#include <QScrollArea>

namespace driftmap {

class PlotView : public QScrollArea {
public:
    struct Plot {
        QSizeF naturalSize{};
        std::function<void(const Canvas&)> paint{};
        std::function<void(QPointF, QSizeF)> click{};
    };

    explicit PlotView(const QString& name);

    void setPlot(Plot plot);
    const Plot& plot() const { return plot_; }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    Plot plot_;
};

} // namespace driftmap
