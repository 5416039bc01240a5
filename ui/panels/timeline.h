// Scrubs back through the run, with its changes marked.
#pragma once

#include "ui/state/session.h"

#include <QAbstractSlider>

namespace driftmap {

class Timeline : public QAbstractSlider {
    Q_OBJECT
public:
    explicit Timeline(Session& session);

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

    Session& session_;
};

} // namespace driftmap
