#include "engine/map/view/view.h"

#include <cmath>

namespace driftmap {

Rotation Viewpoint::axes(double scale) const {
    const auto row = [scale](double x, double y, double z) {
        return Vector3{float(scale * x), float(scale * y), float(scale * z)};
    };
    const double cosYaw = std::cos(yaw);
    const double sinYaw = std::sin(yaw);
    const double cosPitch = std::cos(pitch);
    const double sinPitch = std::sin(pitch);
    return {row(cosYaw, 0, sinYaw), row(-sinPitch * sinYaw, -cosPitch, sinPitch * cosYaw),
            row(-cosPitch * sinYaw, sinPitch, cosPitch * cosYaw)};
}

View View::forOtherData(const DataShape& shape) const {
    View view;
    for (double View::*factor : {&View::pointSize, &View::pointOpacity, &View::edgeOpacity, &View::overlayOpacity})
        view.*factor = this->*factor;
    for (bool View::*flag : {&View::thumbnails, &View::errors, &View::arrows, &View::colorsOverField, &View::scaleBar})
        view.*flag = this->*flag;
    view.overlay = shape.times == 0 ? overlay : std::nullopt;
    view.errors &= shape.times == 0;
    view.edges = view.names = shape.kind == DataKind::Graph;
    view.classNames = !view.names;
    view.figure = figure;
    view.figure.title.clear();
    view.figure.legendTitle.reset();
    return view;
}

bool View::isEditOf(const View& other) const {
    View pointingAlike = *this;
    pointingAlike.camera = other.camera;
    pointingAlike.time = other.time;
    pointingAlike.focus = other.focus;
    pointingAlike.selection = other.selection;
    pointingAlike.selectedClass = other.selectedClass;
    return pointingAlike != other;
}

void View::colorBy(const ValueKey& key) {
    color = key;
    panelColors.clear();
    forgetClasses();
}

void View::forgetClasses() {
    hidden.clear();
    selectedClass.reset();
}

} // namespace driftmap
