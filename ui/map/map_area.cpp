#include "ui/map/map_area.h"

#include "ui/map/map_input.h"
#include "ui/widgets/controls.h"

#include <QHBoxLayout>

namespace driftmap {

MapArea::MapArea(Session& session, Appearance& appearance)
    : fit(makeAction(this, "&Fit and Follow", {"F"}, [this] { view_->follow(); })),
      zoomIn(makeAction(this, "Zoom &In", {"Ctrl++", "+", "="}, [this] { view_->zoom(1.4, view_->rect().center()); })),
      zoomOut(makeAction(this, "Zoom &Out", {"Ctrl+-", "-"}, [this] { view_->zoom(1 / 1.4, view_->rect().center()); })),
      session_(session), appearance_(appearance), view_(new MapView) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(view_);
    new MapInput(*view_);
    fit->setIconText("Fit");
    connect(&session, &Session::frameChanged, this, &MapArea::refresh);
    connect(&appearance, &Appearance::changed, this, &MapArea::refresh);
}

std::vector<Scene> MapArea::scenes() const {
    return view_->scene().layout ? std::vector{view_->scene()} : std::vector<Scene>();
}

void MapArea::refresh() {
    const std::shared_ptr<const Frame> frame = session_.frame();
    if (!frame->layout || !appearance_.coloring()) {
        view_->setScene({});
        shown_.reset();
        return;
    }
    if (shown_ && shown_->take != frame->take)
        view_->beginGlide();
    else if (shown_ && shown_->run && frame->run && shown_->run->rescaled() != frame->run->rescaled())
        view_->rescale(frame->run->rescaled() / shown_->run->rescaled());
    view_->setScene({frame->layout, appearance_.coloring()});
    shown_ = frame;
}

} // namespace driftmap
