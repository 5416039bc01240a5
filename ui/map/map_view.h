// Shows one scene, painted off the GUI thread, through a camera that follows it until the user takes over.
#pragma once

#include "ui/draw/names.h"
#include "ui/draw/scene.h"
#include "ui/state/job.h"

#include <QElapsedTimer>
#include <QTimer>
#include <QWidget>

namespace driftmap {

class MapView : public QWidget {
    Q_OBJECT
public:
    explicit MapView(QWidget* parent = nullptr);

    /// Keeps its own camera. A scene without a layout leaves the view blank.
    /// With a `reference`, the camera turns the layout so that it matches that one.
    /// A large map is drafted at each change, and painted in full once it rests, unless the scene itself is a draft.
    void setScene(const Scene& scene, std::shared_ptr<const Layout> reference = nullptr);
    const Scene& scene() const { return scene_; }
    /// The points will travel from where they are now to the scenes that follow, instead of jumping.
    void beginGlide();
    /// Makes up for a layout that was scaled all at once.
    void rescale(double factor);

    /// Where a point is in this widget.
    QPointF placeOf(Index point) const;
    /// The nearest point within so many pixels.
    std::optional<Index> pointAt(QPointF place, double reach = 9) const;
    /// The same among the rows that were added.
    std::optional<Index> addedAt(QPointF place) const;
    /// The name of a class that stands there.
    std::optional<Name> nameAt(QPointF place) const;
    /// As ColorStyle::Class::nameOffset, for that name moved by so many pixels.
    QPointF offsetOf(const Name& name, QPointF moved) const;

    /// Rings a point, without painting the scene again.
    void mark(std::optional<Index> point);
    std::optional<Index> marked() const { return marked_; }

    /// Outlines a lasso or box, or nothing.
    void outline(const QPolygonF& shape);
    /// Which of the points on show lie within a shape.
    std::function<std::vector<bool>(const Progress&)> pointsWithin(const QPolygonF& shape) const;

    void follow();
    /// With `following` the camera only starts there.
    void setCamera(const Camera& camera, bool following);
    /// Turns a map in space, by a drag of this many pixels.
    void orbit(QPointF by);
    bool solid() const { return scene_.layout && scene_.layout->dimensions() == 3; }
    /// With a camera that frames exactly what is in view once the user has taken it over.
    Scene sceneForExport() const;
    bool following() const { return following_; }
    void zoom(double factor, QPointF about);
    void pan(QPointF by);
    /// Pans, zooms and turns as another view does, in proportion to their maps' sizes.
    void mirror(const MapView& leader);
    /// The one in the picture that is on screen, which may be behind the scene.
    const std::shared_ptr<const Selection>& paintedSelection() const { return paintedSelection_; }
    /// Whether what is on screen is up to date and at rest.
    bool settled() const { return !painting_.busy() && !rest_.isActive() && !finishing_.busy(); }

signals:
    /// The user has moved the camera, or has let it follow again.
    void steered();

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    struct Painted {
        QImage image{};
        Camera framing{};
        std::optional<Camera> followed{};
        std::shared_ptr<const Layout> layout;
        std::shared_ptr<const Selection> selection;
    };

    QRectF mapRect() const { return scene_.mapRect(size()); }
    Projection projection() const { return {scene_.camera, mapRect().size()}; }
    /// With the zoom that its camera has.
    Scene zoomedScene() const;
    void takeOver(const Camera& camera);
    void repaintScene();
    void show(Painted painted);
    void finishDraft();

    Scene scene_;
    std::shared_ptr<const Layout> reference_;
    std::optional<Index> marked_;
    QPolygonF outline_;
    int dimensions_ = 0;            // that the camera's angles were set for
    std::optional<Camera> framing_; // of the layout that was last painted
    bool following_ = true;
    std::shared_ptr<const Layout> glideFrom_;
    double glideLength_ = 0; // in milliseconds
    bool leaping_ = false;   // as opposed to going from one epoch to the next
    std::shared_ptr<const Layout> shown_;
    QElapsedTimer glideClock_;
    QElapsedTimer epochClock_;
    QElapsedTimer frameClock_;
    bool stale_ = false;
    double rescaledSincePainting_ = 1; // of the frame that is under way
    QImage image_;
    std::shared_ptr<const Selection> paintedSelection_;
    Job painting_;
    QTimer rest_;
    Job finishing_; // on a thread of its own, so that the next draft never waits for it
};

} // namespace driftmap
