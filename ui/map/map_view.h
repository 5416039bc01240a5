// Shows one scene, painted off the GUI thread, through a camera that follows it until the user takes over.
#pragma once

#include "ui/draw/scene.h"
#include "ui/job.h"

#include <QElapsedTimer>
#include <QWidget>

namespace driftmap {

class MapView : public QWidget {
    Q_OBJECT
public:
    explicit MapView(QWidget* parent = nullptr);

    /// Keeps its own camera. A scene without a layout leaves the view blank.
    void setScene(const Scene& scene);
    const Scene& scene() const { return scene_; }
    /// The points will travel from where they are now to the scenes that follow, instead of jumping.
    void beginGlide();
    /// Makes up for a layout that was scaled all at once.
    void rescale(double factor);

    void follow();
    bool following() const { return following_; }
    void zoom(double factor, QPointF about);
    void pan(QPointF by);
    /// Whether what is on screen is up to date and at rest.
    bool settled() const { return !painting_.busy(); }

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    struct Painted {
        QImage image;
        Camera framing;
    };

    void takeOver(const Camera& camera);
    void repaintScene();
    void show(Painted painted);

    Scene scene_;
    std::optional<Camera> framing_; // of the layout that was last painted
    bool following_ = true;
    std::shared_ptr<const Layout> glideFrom_;
    QElapsedTimer glideClock_;
    QElapsedTimer frameClock_;
    bool stale_ = false;
    QImage image_;
    Job painting_;
};

} // namespace driftmap
