// The user's choices about how a map is shown.
#pragma once

#include "engine/base/core/layout.h"
#include "engine/embedding/plan/plan.h"
#include "engine/embedding/table/numeric_data.h"
#include "engine/map/view/color_style.h"
#include "engine/map/view/figure_style.h"

#include <set>

namespace driftmap {

enum class ForcePart { Attraction, Repulsion, Net };

struct Selection {
    std::vector<bool> has;
    std::vector<Index> points;
    ValueKey chosenBy{}; ///< if they are a class of it
    std::string query{}; ///< that asks for them, if they came from one
    /// The same points, each with its similarity and the nearest first, if they were sought by meaning.
    std::vector<std::pair<Index, float>> ranked{};

    /// Null if it has no point.
    static std::shared_ptr<const Selection> of(std::vector<bool> chosen, const ValueKey& key = {},
                                               std::string query = {}) {
        auto selection = std::make_shared<Selection>();
        for (Index i = 0; i < chosen.size(); ++i)
            if (chosen[i])
                selection->points.push_back(i);
        selection->has = std::move(chosen);
        selection->chosenBy = key;
        selection->query = std::move(query);
        return selection->points.empty() ? nullptr : selection;
    }
};

/// Which part of a layout is in view, after it has been turned about its origin.
struct Viewpoint {
    std::array<double, 2> center{};
    std::array<double, 2> extent{1, 1};
    double yaw = 0;
    double pitch = 0;
    bool following = true; ///< whether it keeps the whole map in view as that moves

    /// Head-on for a flat map, and else a little from above and aside.
    static Viewpoint atFirst(int dimensions) {
        return dimensions == 3 ? Viewpoint{.yaw = 0.45, .pitch = 0.3} : Viewpoint();
    }

    /// Takes a position to x toward the right, y downward, and its distance toward the viewer, each times `scale`.
    Rotation axes(double scale = 1) const;

    bool operator==(const Viewpoint&) const = default;
};

struct View {
    std::optional<ValueKey> color; ///< nothing until one has been chosen
    double pointSize = 1;          ///< these two multiply what suits the number of points
    double pointOpacity = 1;
    std::string sizeBy;                ///< a network's measure, "none", or empty for the weights of a node's edges
    std::vector<ValueKey> panelColors; ///< a panel for each, in place of one map in the chosen colors
    ValueKey splitBy;                  ///< a panel for each of its classes
    std::shared_ptr<const ColorStyles> styles = std::make_shared<ColorStyles>();
    double edgeOpacity = 1;
    double edgeThreshold = 0; ///< the share of the edges, from the lightest up, that is left out
    bool edges = false;
    bool names = false;
    bool classNames = true;
    bool thumbnails = true;
    std::optional<ForcePart> overlay;
    bool errors = false; ///< tears and false contacts
    double overlayOpacity = 0.85;
    bool arrows = true;           ///< streamlines
    bool colorsOverField = false; ///< the points keep their colors, and the field is gray
    bool scaleBar = true;
    bool moves = true; ///< arrows for the largest, after a change of data

    std::set<Index> hidden;                        ///< classes of the colors
    std::shared_ptr<const Selection> hiddenPoints; ///< besides those
    FigureStyle figure;                            ///< as the last export of a picture left it
    std::string addedRows;                         ///< the file of the rows that are placed on the map, if there is one

    // Where the user is looking and pointing. This is saved, but a change of it is no edit.
    std::optional<Viewpoint> camera;
    std::optional<double> time; ///< in a map over times: the number of one, or a place between two
    std::optional<Index> focus; ///< the point that was clicked
    std::shared_ptr<const Selection> selection;
    std::optional<Index> selectedClass; ///< if the selection is just that class of the colors

    /// What is left of it for a map of other points: the sizes, the switches and the figure's type. Edges and names of
    /// points start out on for a graph, and those of classes for a table.
    View forOtherData(const DataShape& shape) const;
    /// Whether it differs from another by more than where the user is looking and pointing.
    bool isEditOf(const View& other) const;
    /// In place of any panels, and with all classes shown.
    void colorBy(const ValueKey& key);
    /// For when the classes of the colors have other numbers.
    void forgetClasses();

    ColorStyle styleOf(const ValueKey& key) const { return styles->contains(key) ? styles->at(key) : ColorStyle(); }
    bool hidesAny() const { return !hidden.empty() || hiddenPoints; }
    /// `classOf` has each point's class in the colors, if they have classes.
    bool shows(Index point, std::span<const Index> classOf) const {
        return (!hiddenPoints || !hiddenPoints->has[point]) &&
               (hidden.empty() || classOf.empty() || !hidden.contains(classOf[point]));
    }
    bool needsForces() const { return overlay || focus; }

    bool operator==(const View&) const = default;
};

} // namespace driftmap
