// Chooses what the colors show, and lists the classes with their counts.
#pragma once

#include "ui/appearance.h"

#include <QComboBox>
#include <QTreeWidget>

namespace driftmap {

class LegendPanel : public QWidget {
    Q_OBJECT
public:
    LegendPanel(Session& session, Appearance& appearance);

private:
    void listColumns(const Dataset& dataset);
    void listClasses();

    Appearance& appearance_;
    QComboBox* chooser_;
    QTreeWidget* list_;
    std::shared_ptr<const Coloring> listed_;
};

} // namespace driftmap
