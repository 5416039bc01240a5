// The tabs under the legend, which come forward when one of them has something to say.
#pragma once

#include "ui/state/appearance.h"

#include <QTabWidget>

namespace driftmap {

/// The forces open with their field, the rows with a selection or with doubt, trust with the map's errors, and the
/// moves with a change of data. What opened by itself closes when those are gone. What the user opened stays until the
/// user closes it.
class DetailsPanel : public QTabWidget {
    Q_OBJECT
public:
    struct Pages {
        QWidget* forces;
        QWidget* curves;
        QWidget* rows;
        QWidget* trust;
        QWidget* moves; ///< is there only after a change of data
    };

    DetailsPanel(Session& session, const Appearance& appearance, Pages pages);

    /// Checked while the rows are on show.
    QAction* const toggleRows;

    void open(QWidget* page);
    /// While the rows are somewhere else, the tabs are closed and stay so.
    void setRowsAway(bool away);

signals:
    void toggled(bool open);
    /// The user wants to see a page.
    void asked();

private:
    void follow();
    void setOpen(bool open);

    const Appearance& appearance_;
    Pages pages_;
    Look seen_;
    std::weak_ptr<const Movement> seenMovement_;
    bool staysOpen_ = false;
    bool dismissed_ = false; // since the last selection began
};

} // namespace driftmap
