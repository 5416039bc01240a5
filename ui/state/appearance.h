// How the open map is to look, shared by the panels that set it and the views that show it.
#pragma once

#include "engine/formats/genes.h"
#include "ui/draw/multiples.h"
#include "ui/draw/scene.h"
#include "ui/draw/thumbnails.h"
#include "ui/state/annotations.h"
#include "ui/state/session.h"

#include <QDeadlineTimer>
#include <QPoint>

namespace driftmap {

using ColorChoice = ValueKey;

class Appearance : public QObject {
    Q_OBJECT
public:
    Appearance(Session& session, Annotations& annotations);

    Annotations& annotations() const { return annotations_; }
    /// The map's, with the cache of its values.
    Findings findings() const;
    /// Null if the data has no pictures.
    const std::shared_ptr<const Thumbnails>& thumbnails() const { return thumbnails_; }
    /// Of the present colors. With `adding`, the points that are selected stay so.
    void selectClass(Index c, bool adding = false);

    void colorBy(const ColorChoice& choice);
    const ColorChoice& colorChoice() const { return choice_; }
    /// Null until it has been worked out for the open data.
    const std::shared_ptr<const Coloring>& coloring() const { return distances_ ? distances_ : coloring_; }
    /// Null until they have been worked out.
    const std::shared_ptr<const Multiples>& multiples() const { return multiples_; }
    /// Changes the style of a coloring, which is the chosen one unless another is named.
    void restyle(const std::function<void(ColorStyle&)>& change, const std::optional<ColorChoice>& key = {});
    /// As an edit of the map, which is then unsaved.
    void setStyles(std::shared_ptr<const ColorStyles> styles);

    /// For a moment, the colors show the data's distances from a point. Without one, they go back to the choice.
    void showDistancesFrom(std::optional<Index> point);
    bool showsDistances() const { return distances_ != nullptr; }

    const Look& look() const { return look_; }
    void setLook(const Look& look);
    template <typename Value, typename Given>
    void set(Value Look::*field, Given&& value) {
        Look look = look_;
        look.*field = std::forward<Given>(value);
        setLook(look);
    }
    /// The focused point's, with their distances. They arrive a snapshot after the focus.
    const std::vector<std::pair<Index, float>>& neighbors() const { return neighbors_; }

    /// The point under the mouse, in whichever map.
    void hover(std::optional<Index> point) { emit hovered(point); }

signals:
    void changed();
    void aboutToRestyle();
    /// The run has scaled or weighed the data in another way.
    void preparationChanged();
    void hovered(std::optional<Index> point);
    void hoveredAdded(Index row, QPoint place);

private:
    void recolor();
    void measureDistances();
    void findNeighbors();
    void followRun();

    Session& session_;
    Annotations& annotations_;
    std::shared_ptr<const Thumbnails> thumbnails_;
    ColorChoice choice_;
    bool labeled_ = false; // the data has a label, so clusters were the user's choice
    std::shared_ptr<const Coloring> coloring_;
    std::shared_ptr<const Multiples> multiples_;
    std::optional<Index> origin_; // of the distances
    std::shared_ptr<const Coloring> distances_;
    Look look_;
    std::vector<std::pair<Index, float>> neighbors_;
    std::weak_ptr<const Layout> recalled_;
    std::weak_ptr<const Layout> compared_;
    std::shared_ptr<ValueCache> cache_;
    std::weak_ptr<const Space> searched_;
    std::weak_ptr<const PreparedData> prepared_;
    QDeadlineTimer rest_;
    Job coloringJob_;
    Job neighborsJob_;
    Job distancesJob_;
};

} // namespace driftmap
