// The run's curves, one under another.
#pragma once

#include "ui/files/exporter.h"
#include "ui/state/diagnostics.h"
#include "ui/widgets/curve_chart.h"

#include <QScrollArea>

namespace driftmap {

class CurvesPanel : public QScrollArea {
    Q_OBJECT
public:
    CurvesPanel(Session& session, Diagnostics& diagnostics, Exporter& exporter);

    std::vector<Curve> curves() const;

    QAction* const exportPicture;

protected:
    void changeEvent(QEvent* event) override;

private:
    void refreshOne();

    Session& session_;
    Diagnostics& diagnostics_;
    std::vector<CurveChart*> charts_;
    std::size_t next_ = 0;
    std::size_t stale_ = 0;
};

} // namespace driftmap
