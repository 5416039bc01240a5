// The instrument panel: the dial, and every other difference and setting under it.
#pragma once

#include "ui/state/diagnostics.h"

#include <QGridLayout>
#include <QLabel>
#include <QScrollArea>

namespace driftmap {

class SettingsPanel : public QScrollArea {
    Q_OBJECT

public:
    /// `look` goes last, under a heading of its own.
    SettingsPanel(Session& session, const Diagnostics& diagnostics, QWidget* look);

    QAction* const flip;

    /// As wide as what is unfolded needs.
    QSize sizeHint() const override;

signals:
    void widthChanged();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QWidget* makeDial();
    QWidget* makePresetList();
    QWidget* makeDifferences();
    QWidget* makeNumbers();
    QWidget* makeAdvanced();
    void addRow(QGridLayout& grid, const Setting& setting, Section section);
    /// Lets the parts of a row explain it, and disables them while it has no effect.
    void explainRow(const Setting& setting, const QList<QWidget*>& row);
    /// What a setting will do while it is pointed at, and else what the last change did.
    void explain(const QString& help = {}, bool keepsOutcome = false);

    Session& session_;
    const Diagnostics& diagnostics_;
    QLabel* explanation_;
    QList<QWidget*> folded_;
};

} // namespace driftmap
