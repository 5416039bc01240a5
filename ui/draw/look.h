// The user's choices about how maps are drawn.
#pragma once

#include "engine/base/core/random.h"
#include "engine/embedding/settings/setting.h"
#include "ui/draw/color_style.h"

#include <array>
#include <memory>
#include <optional>
#include <set>

namespace driftmap {

enum class ForcePart { Attraction, Repulsion, Net };

struct Selection {
    std::vector<bool> has;
    std::vector<Index> points;
    ValueKey chosenBy{}; ///< if they are a class of it

    /// Null if it has no point.
    static std::shared_ptr<const Selection> of(std::vector<bool> chosen, const ValueKey& key = {}) {
        auto selection = std::make_shared<Selection>();
        for (Index i = 0; i < chosen.size(); ++i)
            if (chosen[i])
                selection->points.push_back(i);
        selection->has = std::move(chosen);
        selection->chosenBy = key;
        return selection->points.empty() ? nullptr : selection;
    }
};

struct AddedPoints;

struct Look {
    double pointSize = 1; ///< these two multiply what suits the number of points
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

    std::optional<Index> focus;   ///< the point that was clicked
    std::vector<Index> neighbors; ///< its true ones
    std::shared_ptr<const Selection> selection;
    std::shared_ptr<const Selection> reference; ///< what a selection is compared with, in place of all other points
    std::shared_ptr<const std::vector<std::array<Index, 2>>>
        litPairs; ///< those under the pointer in the gradient heatmap
    std::shared_ptr<const AddedPoints> added;
    std::optional<Index> selectedClass; ///< if the selection is just that class of the colors
    std::set<Index> hidden;             ///< classes

    /// Lets go of the old data's points and classes. Edges and names of points start out on for a graph, and those of
    /// classes for a table.
    void suit(DataKind kind) {
        edges = names = kind == DataKind::Graph;
        classNames = !names;
        focus = selectedClass = std::nullopt;
        neighbors.clear();
        selection.reset();
        reference.reset();
        litPairs.reset();
        added.reset();
        hidden.clear();
        sizeBy.clear();
        panelColors.clear();
        splitBy = {};
        edgeThreshold = 0;
    }
    ColorStyle styleOf(const ValueKey& key) const { return styles->contains(key) ? styles->at(key) : ColorStyle(); }
    bool needsForces() const { return overlay || focus; }
};

} // namespace driftmap
