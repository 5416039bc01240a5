#include "ui/map/map_input.h"

namespace driftmap {

MapInput::MapInput(MapView& view, Appearance& appearance, const Tool& tool)
    : QObject(&view), view_(view), appearance_(appearance), tool_(tool) {
    view.setMouseTracking(true);
    view.installEventFilter(this);
    connect(&appearance, &Appearance::hovered, &view, &MapView::mark);
}

bool MapInput::eventFilter(QObject* /*watched*/, QEvent* event) {
    const auto* mouse = dynamic_cast<QSinglePointEvent*>(event);
    switch (event->type()) {
    case QEvent::MouseButtonPress:
        first_ = last_ = mouse->position();
        dragged_ = false;
        dragging_ = mouse->button() != Qt::LeftButton           ? Tool::Move
                    : tool_ == Tool::Move && mouse->modifiers() ? Tool::Lasso
                                                                : tool_;
        shape_ = {first_};
        return true;
    case QEvent::MouseMove:
        if (mouse->buttons() == Qt::NoButton)
            hover(mouse->position());
        else if (dragged_ || (mouse->position() - first_).manhattanLength() > 4)
            drag(*mouse);
        return true;
    case QEvent::MouseButtonRelease:
        release(*mouse);
        return true;
    case QEvent::Leave:
        appearance_.hover({});
        return true;
    case QEvent::MouseButtonDblClick:
        view_.follow();
        return true;
    case QEvent::Wheel:
        view_.zoom(std::pow(1.25, static_cast<QWheelEvent*>(event)->angleDelta().y() / 120.0), mouse->position());
        return true;
    case QEvent::FocusOut:
        holdDistances(false);
        return false;
    case QEvent::KeyRelease:
        if (const auto* key = static_cast<QKeyEvent*>(event); key->key() == Qt::Key_D && !key->isAutoRepeat())
            holdDistances(false);
        return false;
    case QEvent::KeyPress:
        return pressKey(*static_cast<QKeyEvent*>(event));
    default:
        return false;
    }
}

void MapInput::holdDistances(bool held) {
    if (std::exchange(showsDistances_, held) == held)
        return;
    if (held)
        hover(pointer_);
    else
        appearance_.showDistancesFrom({});
}

void MapInput::hover(QPointF place) {
    pointer_ = place;
    if (showsDistances_) {
        const std::optional<Index> nearest = view_.pointAt(place, 1e5);
        appearance_.showDistancesFrom(nearest);
        appearance_.hover({});
        return view_.mark(nearest);
    }
    const std::optional<Index> added = view_.addedAt(place);
    appearance_.hover(added ? std::nullopt : view_.pointAt(place));
    if (added)
        emit appearance_.hoveredAdded(*added, view_.mapToParent(place.toPoint()));
}

void MapInput::drag(const QSinglePointEvent& mouse) {
    const QPointF by = mouse.position() - std::exchange(last_, mouse.position());
    appearance_.hover({});
    if (!std::exchange(dragged_, true))
        name_ = dragging_ == Tool::Move && mouse.buttons() == Qt::LeftButton && view_.scene().keyHeight == 0
                    ? view_.nameAt(first_)
                    : std::nullopt;
    if (name_)
        return view_.outline(name_->box.translated(view_.scene().mapRect(view_.size()).topLeft() + last_ - first_));
    if (dragging_ == Tool::Move)
        return view_.solid() && mouse.buttons() == Qt::LeftButton ? view_.orbit(by) : view_.pan(by);
    shape_ = dragging_ == Tool::Box ? QPolygonF(QRectF(first_, last_)) : shape_ << last_;
    view_.outline(shape_);
}

void MapInput::release(const QSinglePointEvent& mouse) {
    view_.outline({});
    if (!view_.scene().layout || mouse.button() != Qt::LeftButton)
        return;
    if (!dragged_) {
        Look look = appearance_.look();
        look.focus = view_.pointAt(mouse.position());
        if (!look.focus && !mouse.modifiers())
            look.selection.reset();
        appearance_.setLook(look);
    } else if (name_) {
        dropName(mouse.position() - first_);
    } else if (dragging_ != Tool::Move) {
        const auto select = [find = view_.pointsWithin(shape_), before = appearance_.look().selection,
                             keys = mouse.modifiers()](const Progress& progress) {
            std::vector<bool> chosen = find(progress);
            const bool subtract = keys.testAnyFlags(Qt::ControlModifier | Qt::AltModifier);
            for (std::size_t i = 0; i < chosen.size() && keys; ++i)
                chosen[i] = subtract ? before && before->has[i] && !chosen[i] : chosen[i] || (before && before->has[i]);
            return Selection::of(std::move(chosen));
        };
        selecting_.start(select, [this, data = view_.scene().data](std::shared_ptr<const Selection> selection) {
            if (data == view_.scene().data)
                appearance_.set(&Look::selection, std::move(selection));
        });
    }
}

void MapInput::dropName(QPointF moved) {
    const Name name = std::exchange(name_, {}).value();
    if (const std::vector<std::string>& names = view_.scene().coloring->ownNames; name.ofClass < names.size())
        appearance_.restyle([&](ColorStyle& style) {
            const QPointF offset = view_.offsetOf(name, moved);
            style.classes[names[name.ofClass.value()]].nameOffset = {offset.x(), offset.y()};
        });
}

bool MapInput::pressKey(const QKeyEvent& event) {
    static const std::map<int, QPointF> arrows{
        {Qt::Key_Left, {40, 0}}, {Qt::Key_Right, {-40, 0}}, {Qt::Key_Up, {0, 40}}, {Qt::Key_Down, {0, -40}}};
    if (event.key() == Qt::Key_D && !event.modifiers()) {
        holdDistances(true);
        return true;
    }
    if (!arrows.contains(event.key()))
        return false;
    if (view_.solid() && !event.modifiers().testFlag(Qt::ShiftModifier))
        view_.orbit(-arrows.at(event.key()) / 2);
    else
        view_.pan(arrows.at(event.key()));
    return true;
}

} // namespace driftmap
