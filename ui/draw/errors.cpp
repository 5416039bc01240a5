#include "ui/draw/errors.h"

#include "ui/draw/overlay.h"

namespace driftmap {
namespace {

void paintCross(const Canvas& canvas, QPointF at) {
    for (const QPen& pen : {QPen(canvas.theme.halo(), 4), QPen(canvas.theme.ink, 1.6)}) {
        canvas.painter.setPen(pen);
        canvas.painter.drawLine(at + QPointF(-3.5, -3.5), at + QPointF(3.5, 3.5));
        canvas.painter.drawLine(at + QPointF(-3.5, 3.5), at + QPointF(3.5, -3.5));
    }
}

void paintErrorsKey(const Canvas& canvas, const Scene& scene, const MapErrors& errors) {
    QRectF key = fieldKeyRect(scene, canvas.size);
    if (scene.look.overlay && scene.forces) // whose key is there
        key.translate(0, (key.center().y() < canvas.size.height() / 2 ? 1 : -1) * (key.height() + 4));
    QColor backing = canvas.theme.background;
    backing.setAlphaF(0.88F * backing.alphaF());
    canvas.painter.setPen(Qt::NoPen);
    canvas.painter.setBrush(backing);
    canvas.painter.drawRoundedRect(key, 6, 6);
    const QRectF first(key.left() + 30, key.top() + 6, key.width() - 32, 19);
    const QRectF second = first.translated(0, first.height());
    canvas.painter.setPen(QPen(QColor(tearColor), 1.6));
    canvas.painter.drawLine(QPointF(key.left() + 8, first.center().y()), QPointF(key.left() + 24, first.center().y()));
    paintCross(canvas, {key.left() + 16, second.center().y()});
    canvas.text(first, Qt::AlignLeft, errors.tears.empty() ? "No tear" : "Tear: neighbors in the data",
                drawingFont(11));
    canvas.text(second, Qt::AlignLeft,
                errors.falseContacts.empty() ? "No false contact" : "False contact: apart in the data",
                drawingFont(11));
}

} // namespace

void paintErrors(const Canvas& canvas, const Scene& scene, const MapErrors& errors) {
    const Projection project(scene.camera, canvas.size);
    const auto placeOf = [&](Index point) { return project.point(scene.layout->at(point)); };
    QColor thread(tearColor);
    thread.setAlphaF(0.45F);
    canvas.painter.setPen(QPen(thread, 1));
    for (const Bundle& tear : errors.tears)
        for (const auto& [first, second] : tear.pairs)
            if (scene.shows(first) && scene.shows(second))
                canvas.painter.drawLine(placeOf(first), placeOf(second));
    std::vector<QPointF> crosses;
    for (const Bundle& contact : errors.falseContacts) {
        for (const auto& [first, second] : contact.pairs) {
            const QPointF at = (placeOf(first) + placeOf(second)) / 2;
            const auto covers = [at](QPointF other) { return (other - at).manhattanLength() < 14; };
            if (scene.shows(first) && scene.shows(second) && std::ranges::none_of(crosses, covers))
                paintCross(canvas, crosses.emplace_back(at));
        }
    }
    paintErrorsKey(canvas, scene, errors);
}

} // namespace driftmap
