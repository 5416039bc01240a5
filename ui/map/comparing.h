// The actions that put a second map beside the live one.
#pragma once

#include "ui/state/session.h"

#include <QMenu>

namespace driftmap {

class Comparing : public QObject {
    Q_OBJECT
public:
    Comparing(QWidget& parent, Session& session);

    QAction* const pin;
    /// Pins the map of the data before a switch, or else forks with normalization flipped; or ends the comparison.
    QAction* const compare;
    /// Forks with any other setting changed.
    QMenu* const choices;
    /// Pins a map that came with the data, such as X_umap.
    QMenu* const fileLayouts;

private:
    void askForValue(const Setting& setting);
    void listFileLayouts();
    void refresh();

    Session& session_;
};

} // namespace driftmap
