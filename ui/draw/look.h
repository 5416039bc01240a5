// The user's choices about how maps are drawn.
#pragma once

#include "engine/core/random.h"
#include "engine/findings/value_key.h"
#include "engine/settings/setting.h"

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
    std::string sizeBy; ///< a network's measure, "none", or empty for the weights of a node's edges
    bool edges = false;
    bool names = false;
    bool classNames = true;
    bool thumbnails = true;
    std::optional<ForcePart> overlay;
    bool errors = false; ///< tears and false contacts
    double overlayOpacity = 0.85;
    bool arrows = true; ///< streamlines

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
    }
    bool needsForces() const { return overlay || focus; }
};

} // namespace driftmap
