#include "ui/map/map_area.h"

#include "ui/map/hover_card.h"
#include "ui/widgets/controls.h"

#include <QHBoxLayout>

namespace driftmap {

MapArea::MapArea(Session& session, Appearance& appearance, const Diagnostics& diagnostics)
    : fit(makeAction(this, "&Fit and Follow", {"F"},
                     [this] {
                         for (const Side side : allSides)
                             view(side).follow();
                     })),
      zoomIn(makeAction(this, "Zoom &In", {"Ctrl++", "+", "="}, [this] { zoom(1.4); })),
      zoomOut(makeAction(this, "Zoom &Out", {"Ctrl+-", "-"}, [this] { zoom(1 / 1.4); })), tools(new QActionGroup(this)),
      session_(session), appearance_(appearance), diagnostics_(diagnostics) {
    fit->setIconText("Fit");
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->setSpacing(3);
    for (const Side side : allSides) {
        row->addWidget(views_[std::size_t(side)].view = new MapView, 1);
        new MapInput(view(side), appearance, tool_);
        const auto refreshSide = [this, side] { refresh(side); };
        connect(&session, &Session::frameChanged, this, refreshSide);
        connect(&appearance, &Appearance::changed, this, refreshSide);
        connect(&diagnostics, &Diagnostics::sideMeasured, this, refreshSide);
    }
    view(Side::Twin).setAccessibleName("Compared map");
    view(Side::Pin).setAccessibleName("Pinned map");
    addTools();
    auto* card = new HoverCard(this);
    connect(&appearance, &Appearance::hovered, card, [this, card](std::optional<Index> point) {
        const auto* under = std::ranges::find_if(allSides, [this](Side side) { return view(side).underMouse(); });
        const MapView& shown = view(under == allSides.end() ? Side::Live : *under);
        if (point && shown.scene().layout)
            card->describe(shown, *point);
        else
            card->hide();
    });
}

void MapArea::addTools() {
    const auto add = [this](Tool tool, const char* text, const char* key, const char* tip) {
        QAction* action = tools->addAction(makeAction(this, text, {key}, [this, tool] {
            tool_ = tool;
            setCursor(tool == Tool::Move ? Qt::ArrowCursor : Qt::CrossCursor);
        }));
        action->setToolTip(QString("%1 (%2)").arg(tip, key));
        action->setCheckable(true);
        action->setChecked(tool == tool_);
    };
    add(Tool::Move, "&Move", "V", "Drag to move the map, or to turn one in space");
    add(Tool::Lasso, "&Lasso", "L", "Draw around points to select them. Shift adds, and Ctrl takes away");
    add(Tool::Box, "&Box", "B", "Drag a box to select points. Shift adds, and Ctrl takes away");
}

std::vector<Scene> MapArea::scenes() const {
    std::vector<Scene> found;
    for (const Side side : allSides)
        if (view(side).scene().layout)
            found.push_back(view(side).sceneForExport());
    return found;
}

void MapArea::zoom(double factor) {
    for (const Side side : allSides)
        view(side).zoom(factor, view(side).rect().center());
}

Caption MapArea::captionOf(Side side) const {
    const auto own = session_.snapshot(side);
    const auto beside = session_.snapshot(session_.snapshot(Side::Twin) ? Side::Twin : Side::Pin);
    const auto other = side == Side::Live ? beside : session_.snapshot(Side::Live);
    if (!own || !other)
        return {};
    if (!own->source.empty() || !other->source.empty())
        return {own->source.empty() ? "Driftmap" : qtText(own->source) + ", from the file",
                scoresText(diagnostics_.scores(side))};
    QStringList parts;
    const auto differing = differences(own->settings, other->settings);
    for (const Setting* setting : std::span(differing).first(differing.size() > 2 ? 1 : differing.size()))
        parts << qtText(setting->name) + " = " + qtText(setting->text(own->settings));
    if (differing.size() > 2)
        parts << QString("%1 more").arg(differing.size() - 1);
    parts << QString(side == Side::Pin ? "pinned at %1" : "epoch %1").arg(own->epoch);
    return {parts.join(", "), scoresText(diagnostics_.scores(side))};
}

void MapArea::refresh(Side side) {
    const Frame& frame = *session_.frame();
    const std::shared_ptr<const Snapshot> snapshot = session_.snapshot(side);
    const std::shared_ptr<const Layout> layout = snapshot             ? snapshot->layout
                                                 : side == Side::Live ? frame.layout
                                                                      : nullptr;
    Shown& shown = views_[std::size_t(side)];
    const std::shared_ptr<const Snapshot> before = std::exchange(shown.snapshot, snapshot);
    const bool jumped = std::exchange(shown.jumps, frame.jumps) != frame.jumps && side != Side::Pin;
    shown.view->setVisible(side == Side::Live || snapshot);
    if (!layout || !appearance_.coloring()) {
        shown.view->setScene({});
        return;
    }
    if (jumped && frame.runs > 0 && !(shown.detached && frame.run))
        shown.view->beginGlide();
    else if (before && snapshot && before->rescaled != snapshot->rescaled)
        shown.view->rescale(snapshot->rescaled / before->rescaled);
    shown.detached = frame.activity == Activity::Detached;
    const Scene scene{.layout = layout,
                      .coloring = appearance_.coloring(),
                      .caption = captionOf(side),
                      .look = appearance_.look(),
                      .data = frame.data,
                      .edges = snapshot ? snapshot->model->edges : nullptr,
                      .forces = snapshot && !snapshot->source.empty() ? nullptr : diagnostics_.forces(side),
                      .draft = frame.activity == Activity::Running};
    shown.view->setScene(scene, side == Side::Live ? nullptr : view().scene().layout);
}

} // namespace driftmap
