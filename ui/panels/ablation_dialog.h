// Flips each difference in turn on the open data, or turns the dial, and shows the maps as they are finished.
#pragma once

#include "engine/map/exports/ablation.h"
#include "ui/files/exporter.h"
#include "ui/state/appearance.h"

#include <QProgressBar>
#include <QToolButton>

namespace driftmap {

class AblationDialog : public QDialog {
    Q_OBJECT
public:
    enum class Series { Differences, Dial };

    /// The session must have a run. Clicking a map adopts its settings.
    AblationDialog(QWidget* parent, Session& session, const Appearance& appearance, Exporter& exporter, Series series);

private:
    QToolButton* makeCell(const Trial& trial);
    QLayout* makeFooter(Exporter& exporter);
    void exportAnimation(Exporter& exporter) const;
    void runTrial(const std::shared_ptr<Ablation>& ablation, std::size_t index);

    Session& session_;
    bool onDial_;
    std::shared_ptr<const Coloring> coloring_;
    std::vector<QToolButton*> cells_;
    std::vector<Trial> trials_;
    Job job_;
};

} // namespace driftmap
