// One map, with all that decides how it looks. The screen and every export paint it with the same code.
#pragma once

#include "engine/embedding/live/readings.h"
#include "engine/embedding/run/run.h"
#include "engine/map/dataset/dataset.h"
#include "engine/map/view/coloring.h"
#include "ui/draw/camera.h"
#include "ui/draw/caption.h"
#include "ui/draw/look.h"

namespace driftmap {

class Thumbnails;
struct Name;

/// A value that shares its large parts, so it can be handed to any thread.
struct Scene {
    std::shared_ptr<const Layout> layout{};
    std::shared_ptr<const Coloring> coloring{};
    Camera camera{};
    Caption caption{};
    Look look{};
    std::shared_ptr<const Dataset> data{}; ///< needed for names
    std::shared_ptr<const Graph> edges{};
    std::shared_ptr<const PointForces> forces{}; ///< may be a few epochs older than the layout
    bool draft = false;                          ///< a frame in motion, which need not show every point of a large map

    bool moving = false; ///< what would jump about is left out, or placed more simply
    bool atRest = true;  ///< the run has settled
    float strongest = 0; ///< of the forces in the maps beside this one, whose overlays share its scale
    std::shared_ptr<const Layout> other{}; ///< a map that the points have gone `morph` of the way to
    double morph = 0;
    Annotations annotations{};
    std::shared_ptr<const Thumbnails> thumbnails{};
    bool scaleBar = false; ///< if the look allows it
    double zoom = 1;       ///< how much closer the camera is than one that frames the map
    static constexpr double usualKeyHeight = 32;
    double keyHeight = 0;                             ///< of a legend of its own, under the map
    bool repeatsKey = false;                          ///< of the map to its left, so the legend's room stays blank
    std::shared_ptr<const std::vector<Name>> names{}; ///< if they have been placed beforehand
    double arrival = 1; ///< how far the rows that a change of data has brought have faded in, and the missing ones out
    bool hurried = false; ///< a frame that waits for no picture to be read

    /// With the points where `morph` puts them, and without forces and errors if that is elsewhere.
    Scene morphed() const;

    /// Null unless there is a map for each time.
    const Times* times() const { return data ? data->times.get() : nullptr; }
    /// The look's, within those.
    double time() const { return std::clamp(look.time.value_or(0), 0.0, double(times()->count() - 1)); }
    /// Whether some points may be faded, or not there at all.
    bool fadesAny() const { return arrival < 1 || times(); }
    /// From 0 for a point that is not there, to 1.
    float presenceOf(Index i) const;
    /// About how many points are there at once.
    double crowd() const { return double(layout->size()) / double(times() ? times()->count() : 1); }
    bool shows(Index i) const { return look.shows(i, coloring->classes.of) && (!fadesAny() || presenceOf(i) > 0); }
    /// Whether the points leave the colors to a field.
    bool isInked() const {
        return look.overlay && forces && (coloring->isPlain() || (!look.colorsOverField && look.panelColors.empty()));
    }
    bool hasEmphasis() const { return look.selection != nullptr; }
    bool standsOut(Index i) const { return look.selection && look.selection->has[i]; }

    /// The part of a view of this size that the camera's picture fills.
    QRectF mapRect(QSizeF size) const {
        return QRectF({}, size).adjusted(0, caption.height(size.width()), 0, -keyHeight);
    }
};

/// The whole map, colored by the user's labels, or else the data's, or else by the clusters.
Scene sceneOf(const std::shared_ptr<const Dataset>& data, const std::shared_ptr<const Layout>& layout,
              const Annotations& annotations = {});
Scene sceneOf(const std::shared_ptr<const Dataset>& data, const Run& run, const Look& look = {},
              const Annotations& annotations = {});

/// `part` of the way from one to the other.
std::shared_ptr<const Layout> between(const Layout& from, const Layout& to, double part);

/// Marks one point.
void paintRing(QPainter& painter, QPointF at, const Theme& theme);

/// Paints over the canvas's background.
void paintScene(const Canvas& canvas, const Scene& given);

} // namespace driftmap
