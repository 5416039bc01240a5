#include "ui/map/map_view.h"

#include "engine/base/core/stopwatch.h"
#include "ui/draw/added.h"
#include "ui/draw/draft.h"
#include "ui/draw/thumbnails.h"

#include <QEvent>
#include <thread>

namespace driftmap {

namespace {

constexpr double glideMilliseconds = 800;
constexpr double cameraLagMilliseconds = 220;

bool isLarge(const Scene& scene) {
    return scene.layout->size() > Draft::mostPoints;
}

QImage renderScene(const Scene& scene, QSize size, double ratio, const Theme& theme) {
    QImage image =
        renderPicture({size * ratio, ratio, theme, [&](const Canvas& canvas) { paintScene(canvas, scene); }});
    image.reinterpretAsFormat(QImage::Format_RGB32);
    return image;
}

bool closeTo(const Camera& a, const Camera& b) {
    const QSizeF gap = a.extent - b.extent;
    return (a.center - b.center).manhattanLength() + std::abs(gap.width()) + std::abs(gap.height()) <
           1e-3 * b.extent.width();
}

} // namespace

MapView::MapView(QWidget* parent) : QWidget(parent) {
    setAccessibleName("Map");
    setAttribute(Qt::WA_OpaquePaintEvent);
    setFocusPolicy(Qt::StrongFocus);
    setMinimumSize(60, 80);
    frameClock_.start();
    epochClock_.start();
    rest_.setSingleShot(true);
    rest_.setInterval(150);
    connect(&rest_, &QTimer::timeout, this, &MapView::finishDraft);
}

void MapView::setScene(const Scene& scene, std::shared_ptr<const Layout> reference) {
    reference_ = std::move(reference);
    const bool had = scene_.layout != nullptr;
    if (scene.layout != scene_.layout) {
        const auto sinceLast = double(epochClock_.restart());
        if (!leaping_) { // the points take until the next epoch to reach this one
            const bool smooth = scene.moving && shown_ && scene.layout && shown_->size() == scene.layout->size() &&
                                !isLarge(scene) && sinceLast > 20;
            glideFrom_ = smooth ? shown_ : nullptr;
            glideLength_ = std::min(sinceLast, 400.0);
            glideClock_.start();
        }
    }
    const Camera camera = scene_.camera;
    scene_ = scene;
    scene_.camera = camera;
    if (scene.layout && std::exchange(dimensions_, scene.layout->dimensions()) != scene.layout->dimensions() &&
        following_) {
        scene_.camera.yaw = Camera::atFirst(dimensions_).yaw;
        scene_.camera.pitch = Camera::atFirst(dimensions_).pitch;
    }
    if (dimensions_ == 2)
        scene_.camera.yaw = scene_.camera.pitch = 0;
    if (!scene.layout && had) {
        dimensions_ = 0;
        painting_.cancel();
        scene_.camera = {};
        framing_.reset();
        glideFrom_ = shown_ = nullptr;
        leaping_ = false;
        following_ = true;
        image_ = {};
        update();
    }
    repaintScene();
}

void MapView::beginGlide() {
    glideFrom_ = scene_.layout;
    glideLength_ = glideMilliseconds;
    leaping_ = glideFrom_ != nullptr;
    glideClock_.start();
}

void MapView::rescale(double factor) {
    rescaledSincePainting_ *= factor;
    glideFrom_ = shown_ = nullptr;
    leaping_ = false;
    scene_.camera = scene_.camera.scaled(factor);
    if (framing_)
        framing_ = framing_->scaled(factor);
}

QPointF MapView::placeOf(Index point) const {
    return mapRect().topLeft() + projection().point(scene_.layout->at(point));
}

std::optional<Index> MapView::pointAt(QPointF place, double reach) const {
    const Projection project = projection();
    place -= mapRect().topLeft();
    std::optional<Index> found;
    double nearest = reach * reach;
    for (Index i = 0; scene_.layout && scene_.morph == 0 && i < scene_.layout->size(); ++i) {
        const QPointF gap = project.point(scene_.layout->at(i)) - place;
        if (const double square = QPointF::dotProduct(gap, gap);
            square < nearest && scene_.shows(i) && !scene_.coloring->isBackdrop(i)) {
            nearest = square;
            found = i;
        }
    }
    return found;
}

std::optional<Index> MapView::addedAt(QPointF place) const {
    const Projection project = projection();
    std::optional<Index> found;
    double nearest = 7;
    for (Index i = 0; scene_.layout && scene_.look.added && i < scene_.look.added->size(); ++i) {
        if (const double gap = (mapRect().topLeft() + project.point(scene_.look.added->at(i, *scene_.layout)) - place)
                                   .manhattanLength();
            gap < nearest) {
            nearest = gap;
            found = i;
        }
    }
    return found;
}

std::optional<Name> MapView::nameAt(QPointF place) const {
    for (const Name& name : scene_.layout ? placeNames(zoomedScene(), mapRect().size()) : std::vector<Name>())
        if (name.ofClass && name.box.contains(place - mapRect().topLeft()))
            return name;
    return std::nullopt;
}

QPointF MapView::offsetOf(const Name& name, QPointF moved) const {
    return (name.box.center() + moved - name.anchor) / mapRadiusIn(scene_, mapRect().size());
}

Scene MapView::zoomedScene() const {
    Scene scene = scene_;
    scene.zoom = framing_ && !following_ ? projection().scale() / Projection(*framing_, mapRect().size()).scale() : 1;
    return scene;
}

void MapView::mark(std::optional<Index> point) {
    if (std::exchange(marked_, point) != point)
        update();
}

void MapView::outline(const QPolygonF& shape) {
    outline_ = shape;
    update();
}

std::function<std::vector<bool>(const Progress&)> MapView::pointsWithin(const QPolygonF& shape) const {
    return [scene = scene_.morphed(), project = projection(),
            within = shape.translated(-mapRect().topLeft())](const Progress& progress) {
        std::vector<bool> inside(scene.layout->size());
        const QRectF bounds = within.boundingRect();
        for (Index i = 0; i < inside.size(); ++i) {
            progress.check();
            const QPointF at = project.point(scene.layout->at(i));
            inside[i] = bounds.contains(at) && scene.shows(i) && !scene.coloring->isBackdrop(i) &&
                        within.containsPoint(at, Qt::WindingFill);
        }
        return inside;
    };
}

void MapView::setCamera(const Camera& camera, bool following) {
    takeOver(camera);
    following_ = following;
    dimensions_ = camera.yaw != 0 || camera.pitch != 0 ? 3 : dimensions_;
}

void MapView::orbit(QPointF by) {
    scene_.camera.yaw += by.x() / 150;
    scene_.camera.pitch = std::clamp(scene_.camera.pitch + by.y() / 150, -std::numbers::pi / 2, std::numbers::pi / 2);
    repaintScene();
    emit steered();
}

Scene MapView::sceneForExport() const {
    Scene scene = zoomedScene().morphed();
    scene.draft = scene.moving = scene.scaleBar = false;
    if (!following_)
        scene.camera.extent = mapRect().size() / projection().scale();
    else if (framing_)
        scene.camera = *framing_;
    else
        scene.camera = scene.camera.framing(*scene.layout);
    return scene;
}

void MapView::follow() {
    following_ = true;
    repaintScene();
    emit steered();
}

void MapView::mirror(const MapView& leader) {
    if (!framing_ || !leader.framing_)
        return;
    following_ = leader.following_;
    scene_.camera.yaw = leader.scene_.camera.yaw;
    scene_.camera.pitch = leader.scene_.camera.pitch;
    if (!following_)
        scene_.camera = leader.scene_.camera.transferred(*leader.framing_, *framing_);
    repaintScene();
}

void MapView::zoom(double factor, QPointF about) {
    if (!framing_)
        return;
    Camera camera = scene_.camera;
    const double magnification = framing_->extent.width() / camera.extent.width();
    factor = std::clamp(factor, std::min(1.0, 0.05 / magnification), std::max(1.0, 1e4 / magnification));
    const QPointF fixed = projection().onPlane(about - mapRect().topLeft());
    camera.center = fixed + (camera.center - fixed) / factor;
    camera.extent /= factor;
    takeOver(camera);
}

void MapView::pan(QPointF by) {
    Camera camera = scene_.camera;
    camera.center = projection().onPlane(mapRect().center() - mapRect().topLeft() - by);
    takeOver(camera);
}

void MapView::takeOver(const Camera& camera) {
    following_ = false;
    scene_.camera = camera;
    repaintScene();
    emit steered();
}

void MapView::repaintScene() {
    stale_ = true;
    rest_.stop();
    finishing_.cancel();
    if (painting_.busy() || !scene_.layout)
        return;
    stale_ = false;
    rescaledSincePainting_ = 1;
    const double approach =
        framing_ ? 1 - std::exp(-std::min(double(frameClock_.restart()), 100.0) / cameraLagMilliseconds) : 1;
    const double time = glideFrom_ ? double(glideClock_.elapsed()) / glideLength_ : 1;
    if (time >= 1) {
        glideFrom_.reset();
        leaping_ = false;
    }

    const auto paint = [scene = zoomedScene(), reference = reference_, from = glideFrom_,
                        share = leaping_ ? time * time * (3 - 2 * time) : time, following = following_, approach,
                        ratio = devicePixelRatioF(), size = size(), theme = Theme::of(palette())](const Progress&) {
        const Stopwatch clock;
        Scene shown = scene;
        shown.draft = isLarge(scene);
        shown.hurried = true;
        shown.moving |= from != nullptr;
        if (from)
            shown.layout = between(*from, *scene.layout, share);
        Painted painted{.layout = shown.layout, .selection = shown.look.selection};
        shown = shown.morphed();
        if (reference)
            shown.camera.rotation = bestRotation(*shown.layout, *reference);
        painted.framing = shown.camera.framing(*shown.layout);
        if (following)
            painted.followed = shown.camera = shown.camera.toward(painted.framing, approach).holding(painted.framing);
        painted.image = renderScene(shown, size, ratio, theme);
        // No faster than a screen, and slow frames leave the engine most of the core unless they would fall below 33 a
        // second.
        const double spent = clock.seconds();
        std::this_thread::sleep_for(std::chrono::duration<double>(std::clamp(2.5 * spent, 0.013, 0.027) - spent));
        return painted;
    };
    painting_.start(paint, [this](Painted painted) { show(std::move(painted)); });
}

void MapView::show(Painted painted) {
    if (following_ && painted.followed)
        scene_.camera = scene_.camera.toward(painted.followed->scaled(rescaledSincePainting_), 1);
    framing_ = painted.framing.scaled(rescaledSincePainting_);
    scene_.camera.rotation = painted.framing.rotation;
    shown_ = rescaledSincePainting_ == 1 ? std::move(painted.layout) : nullptr;
    image_ = std::move(painted.image);
    paintedSelection_ = std::move(painted.selection);
    update();
    if (stale_ || glideFrom_ || (following_ && !closeTo(scene_.camera, *framing_)))
        repaintScene();
    else if ((isLarge(scene_) || (scene_.thumbnails && scene_.thumbnails->areFiles())) && !scene_.draft)
        rest_.start();
}

void MapView::finishDraft() {
    finishing_.start([scene = zoomedScene(), size = size(), ratio = devicePixelRatioF(), theme = Theme::of(palette())](
                         const Progress&) { return renderScene(scene.morphed(), size, ratio, theme); },
                     [this](QImage image) {
                         image_ = std::move(image);
                         update();
                     });
}

void MapView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    if (image_.isNull())
        painter.fillRect(rect(), palette().base());
    else
        painter.drawImage(rect(), image_);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(palette().text(), 1, Qt::DashLine));
    painter.setBrush(Theme::of(palette()).faint(0.08F));
    painter.drawPolygon(outline_, Qt::WindingFill);
    if (marked_ && scene_.layout && *marked_ < scene_.layout->size())
        paintRing(painter, placeOf(*marked_), Theme::of(palette()));
}

void MapView::resizeEvent(QResizeEvent* /*event*/) {
    repaintScene();
}

void MapView::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange)
        repaintScene();
}

} // namespace driftmap
