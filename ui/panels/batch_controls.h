// Chooses the columns whose effect is removed, and switches that on and off.
#pragma once

#include "ui/state/session.h"
#include "ui/widgets/segmented.h"

#include <QMenu>
#include <QPushButton>

namespace driftmap {

class BatchControls : public QWidget {
    Q_OBJECT

public:
    explicit BatchControls(Session& session);

    QAction* const flip;

private:
    Settings flippedSettings() const;
    void listColumns();
    void refresh();

    Session& session_;
    QAction* compare_;
    QPushButton* chooser_ = new QPushButton;
    QMenu* columns_ = new QMenu(this);
    Segmented* switch_ = new Segmented("Integrate", {"as measured", "removed"});
    QWidget* switches_ = new QWidget;
};

} // namespace driftmap
