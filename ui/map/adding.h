// Adds rows from another file to the open map, and places them again whenever it has settled anew.
#pragma once

#include "ui/files/exporter.h"
#include "ui/state/appearance.h"

#include <QAction>

namespace driftmap {

class Adding : public QObject {
    Q_OBJECT

public:
    Adding(QWidget& parent, Session& session, Appearance& appearance, Exporter& exporter);

    Job& job() { return placing_; }

    QAction* const add;
    QAction* const remove;
    QAction* const exportRows;

signals:
    /// A sentence or two on what was added.
    void added(const QString& summary);

private:
    void exportAdded();
    void follow();
    /// Places the rows of a file. If they are `fresh`, adding them is an edit.
    void place(const std::string& path, bool fresh);

    Session& session_;
    Appearance& appearance_;
    Exporter& exporter_;
    std::string placed_; // the file that was last placed, or that failed
    bool failed_ = false;
    std::weak_ptr<const Layout> placedOn_;
    Job placing_;
};

} // namespace driftmap
