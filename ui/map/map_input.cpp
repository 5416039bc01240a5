#include "ui/map/map_input.h"

#include <QMouseEvent>

namespace driftmap {

MapInput::MapInput(MapView& view, Appearance& appearance) : QObject(&view), view_(view), appearance_(appearance) {
    view.setMouseTracking(true);
    connect(&appearance, &Appearance::hovered, &view, &MapView::mark);
    view.installEventFilter(this);
}

bool MapInput::eventFilter(QObject* /*watched*/, QEvent* event) {
    const auto* mouse = dynamic_cast<QSinglePointEvent*>(event);
    switch (event->type()) {
    case QEvent::MouseButtonPress:
        last_ = mouse->position();
        dragged_ = false;
        return true;
    case QEvent::MouseMove:
        if (mouse->buttons() == Qt::NoButton)
            appearance_.hover(view_.pointAt(mouse->position()));
        else if ((dragged_ |= (mouse->position() - last_).manhattanLength() > 4))
            view_.pan(mouse->position() - std::exchange(last_, mouse->position()));
        return true;
    case QEvent::MouseButtonRelease:
        if (!dragged_)
            appearance_.set(&Look::focus, view_.pointAt(mouse->position()));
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
    case QEvent::KeyPress:
        return pressKey(*static_cast<QKeyEvent*>(event));
    default:
        return false;
    }
}

bool MapInput::pressKey(const QKeyEvent& event) {
    static const std::map<int, QPointF> arrows{
        {Qt::Key_Left, {40, 0}}, {Qt::Key_Right, {-40, 0}}, {Qt::Key_Up, {0, 40}}, {Qt::Key_Down, {0, -40}}};
    if (!arrows.contains(event.key()))
        return false;
    view_.pan(arrows.at(event.key()));
    return true;
}

} // namespace driftmap
