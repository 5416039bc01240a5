// Explains all groups at once: by a table of markers, a dot plot, and their make-up. It stays open beside the map.
#pragma once

#include "ui/files/exporter.h"
#include "ui/panels/marker_list.h"
#include "ui/state/appearance.h"
#include "ui/widgets/plot_view.h"

#include <QDialog>
#include <QSpinBox>
#include <QTabWidget>

namespace driftmap {

class MarkersDialog : public QDialog {
    Q_OBJECT

public:
    /// The session's data must have been read.
    MarkersDialog(QWidget* parent, Session& session, Appearance& appearance, Exporter& exporter);

private:
    void listChoices();
    const ValueKey& keyIn(const QComboBox* list) const { return keys_[list->currentData().toUInt()]; }
    void testGroups();
    void plotDots();
    void plotMakeUp();
    void exportShown();

    Session& session_;
    Appearance& appearance_;
    Exporter& exporter_;
    std::vector<ValueKey> keys_;
    std::shared_ptr<const MarkerTable> table_;
    QComboBox* groups_ = new QComboBox;
    QComboBox* parts_ = new QComboBox;
    QSpinBox* markersOfEach_ = new QSpinBox;
    QTabWidget* tabs_ = new QTabWidget;
    MarkerList* list_ = new MarkerList;
    PlotView* dots_ = new PlotView("Dot plot");
    PlotView* makeUp_ = new PlotView("Make-up");
    QLabel* hint_;
    Job testing_;
    Job counting_;
};

} // namespace driftmap
