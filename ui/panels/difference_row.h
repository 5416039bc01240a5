// One difference between the two methods as a quiet row: its name, the choice in force, and whose choice that is.
#pragma once

#include "ui/state/session.h"

#include <QComboBox>

namespace driftmap {

/// A click drops the list of choices. It follows the session, and changes it.
class DifferenceRow : public QComboBox {
    Q_OBJECT
public:
    DifferenceRow(const Setting& setting, Session& session);

    /// In force, which may not be the one that was chosen, if another setting overrides it.
    const QString& choice() const { return inForce_; }
    /// "UMAP", "t-SNE", "Driftmap" for its own default, or nothing.
    QString owner() const { return ownerOf(inForce_); }

    QSize sizeHint() const override;
    QSize minimumSizeHint() const override { return sizeHint(); }

protected:
    void paintEvent(QPaintEvent* event) override;
    /// Scrolling past it chooses nothing.
    void wheelEvent(QWheelEvent* event) override;

private:
    QString ownerOf(const QString& value) const;
    void refresh();

    const Setting& setting_;
    Session& session_;
    QString inForce_;
};

} // namespace driftmap
