// Scrubs back through the run, with its phases named, its changes marked, and its loss as a curve.
#pragma once

#include "ui/state/diagnostics.h"

#include <QAbstractSlider>

namespace driftmap {

class Timeline : public QAbstractSlider {
    Q_OBJECT
public:
    Timeline(Session& session, Diagnostics& diagnostics);

    double xOf(int epoch) const;

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    /// A reopened map remembers nothing from before it was saved.
    int earliest() const;
    int reached() const;
    void refresh();

    void paintLoss(const Canvas& canvas) const;
    void paintPhases(const Canvas& canvas) const;

    Session& session_;
    const Diagnostics& diagnostics_;
};

} // namespace driftmap
