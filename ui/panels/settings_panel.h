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
    /// `series` get buttons under the dial. `look` goes last, under a heading of its own.
    SettingsPanel(Session& session, const Diagnostics& diagnostics, const QList<QAction*>& series, QWidget* look);

    QAction* const flip;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QWidget* makeDial();
    QWidget* makePresetList();
    QWidget* makeGrid(Section section, const std::function<bool(const Setting&)>& wanted);
    QWidget* makeMain();
    /// Returns the row's two widgets.
    std::array<QWidget*, 2> addRow(QGridLayout& grid, const Setting& setting, Section section);
    /// What a setting will do while it is pointed at, and else what the last change did.
    void explain(const QString& help = {}, bool keepsOutcome = false);

    Session& session_;
    const Diagnostics& diagnostics_;
    QLabel* explanation_;
};

} // namespace driftmap
