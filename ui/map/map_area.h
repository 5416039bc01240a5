// The middle of the window: the live map or its small multiples, and beside it a twin or a pinned map.
#pragma once

#include "ui/draw/figure.h"
#include "ui/map/map_input.h"
#include "ui/state/diagnostics.h"

#include <QActionGroup>
#include <QLabel>
#include <QSlider>

namespace driftmap {

class MapArea : public QWidget {
    Q_OBJECT
public:
    MapArea(Session& session, Appearance& appearance, const Diagnostics& diagnostics);
    ~MapArea() override;

    MapView& view(Side side = Side::Live) const { return *views_[std::size_t(side)].view; }
    /// From left to right, each with its camera. It has no scenes while there is nothing to see.
    Figure figure() const;
    ValueKey colorChoice() const { return appearance_.colorChoice(); }
    /// What tells a map from the one beside it. Empty if it is alone.
    QString titleOf(Side side) const;

    /// Lets the live map sway toward each of its other seeds in turn, for as long as it has any.
    void setSwaying(bool sways);

    QAction* const fit;
    QAction* const zoomIn;
    QAction* const zoomOut;
    /// Move, lasso and box.
    QActionGroup* const tools;

protected:
    void resizeEvent(QResizeEvent* /*event*/) override { arrangePanels(); }

private:
    struct Shown {
        MapView* view = nullptr;
        std::shared_ptr<const Snapshot> snapshot;
        int jumps = 0;
        bool detached = false;
    };

    /// With its input, and linked to all others.
    MapView* makeView();
    /// The live map is the first panel.
    void showPanels(const Scene& scene);
    void arrangePanels();
    void addTools();
    void zoom(double factor);
    void refresh(Side side);
    QWidget* makeMorphBar();

    Caption captionOf(Side side) const;

    Session& session_;
    Appearance& appearance_;
    const Diagnostics& diagnostics_;
    std::array<Shown, allSides.size()> views_;
    QWidget* panelArea_ = new QWidget;
    std::vector<MapView*> panels_; // those that are not needed are hidden
    std::size_t panelCount_ = 1;
    Tool tool_ = Tool::Move;
    QWidget* morphBar_ = new QWidget;
    QSlider* morph_ = new QSlider(Qt::Horizontal);
    std::array<QLabel*, 2> morphEnds_{};
    QTimer swaying_;
    QElapsedTimer swayClock_;
};

} // namespace driftmap
