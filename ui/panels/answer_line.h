// One line under the search box: how many rows are selected and how the outcome differs, or what is wrong with the
// query.
#pragma once

#include "ui/state/asking.h"
#include "ui/state/histograms.h"

#include <QLabel>

namespace driftmap {

/// The outcome is the column that colors the map, or else the data's label. It is hidden while it has nothing to say.
class AnswerLine : public QLabel {
    Q_OBJECT
public:
    AnswerLine(Session& session, Appearance& appearance, Asking& asking, Histograms& histograms);

signals:
    void speaks(bool speaking);

private:
    std::shared_ptr<const PointValues> outcome() const;
    void refresh();

    Session& session_;
    Appearance& appearance_;
    Asking& asking_;
    Histograms& histograms_;
    std::pair<std::shared_ptr<const Selection>, std::shared_ptr<const PointValues>> described_;
    QString description_;
};

} // namespace driftmap
