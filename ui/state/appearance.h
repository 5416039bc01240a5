// How the open map is to look, shared by the panels that set it and the views that show it.
#pragma once

#include "ui/draw/multiples.h"
#include "ui/draw/scene.h"
#include "ui/draw/thumbnails.h"
#include "ui/state/session.h"

#include "ui/state/finder.h"
#include <QDeadlineTimer>
#include <QPoint>

namespace driftmap {

class Appearance : public QObject {
    Q_OBJECT
public:
    explicit Appearance(Session& session);

    Finder& finder() { return finder_; }
    /// The present map's, as the views have last been told of them.
    const Annotations& annotations() const { return annotations_; }
    /// Null if the data has no pictures.
    const std::shared_ptr<const Thumbnails>& thumbnails() const { return thumbnails_; }
    /// Of the present colors. With `adding`, the points that are selected stay so.
    void selectClass(Index c, bool adding = false);

    void colorBy(const ValueKey& choice);
    ValueKey colorChoice() const { return look_.color.value_or(ValueKey()); }
    /// Null until it has been worked out for the open data.
    const std::shared_ptr<const Coloring>& coloring() const { return distances_ ? distances_ : coloring_; }
    /// Null until they have been worked out.
    const std::shared_ptr<const Multiples>& multiples() const { return multiples_; }
    /// Changes the style of a coloring, which is the chosen one unless another is named.
    void restyle(const std::function<void(ColorStyle&)>& change, const std::optional<ValueKey>& key = {});
    /// For a moment, the colors show the data's distances from a point. Without one, they go back to the choice.
    void showDistancesFrom(std::optional<Index> point);
    bool showsDistances() const { return distances_ != nullptr; }

    const Look& look() const { return look_; }
    /// Edits the map's view. `control` is as for Session::edit.
    void setLook(const Look& look, const void* control = nullptr);

    /// Numbers come from sliders, so a run of changes to one is a single edit.
    template <typename Value, typename Owner, typename Given>
    void set(Value Owner::*field, Given&& value) {
        Look look = look_;
        look.*field = std::forward<Given>(value);
        setLook(look, std::is_floating_point_v<Value> ? &(look_.*field) : nullptr);
    }

    /// The focused point's, with their distances. They arrive a snapshot after the focus.
    const std::vector<std::pair<Index, float>>& neighbors() const { return neighbors_; }

    /// The point under the mouse, in whichever map.
    void hover(std::optional<Index> point) { emit hovered(point); }

signals:
    void changed();
    /// The labels or the clusters are others.
    void classesChanged();
    /// The run has scaled or weighed the data in another way.
    void preparationChanged();
    void hovered(std::optional<Index> point);
    void hoveredAdded(Index row, QPoint place);

private:
    void openMap();
    void wantFindings();
    /// Takes the view and the annotations of the present map. Returns whether they differ from the last.
    bool followMap();
    void recolor();
    void measureDistances();
    void findNeighbors();
    void followRun();

    Session& session_;
    Finder finder_{session_};
    Annotations annotations_;
    std::shared_ptr<const Thumbnails> thumbnails_;
    std::shared_ptr<const Coloring> coloring_;
    std::shared_ptr<const Multiples> multiples_;
    std::optional<Index> origin_; // of the distances
    std::shared_ptr<const Coloring> distances_;
    Look look_; // whose view is the present map's
    std::vector<std::pair<Index, float>> neighbors_;
    std::weak_ptr<const Layout> recalled_;
    std::weak_ptr<const Layout> compared_;
    std::weak_ptr<const Space> searched_;
    std::weak_ptr<const PreparedData> prepared_;
    QDeadlineTimer rest_;
    Job coloringJob_;
    Job neighborsJob_;
    Job distancesJob_;
};

} // namespace driftmap
