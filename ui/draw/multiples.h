// Small multiples: one map in several colorings, split by the classes of a column, or at several times.
#pragma once

#include "ui/draw/scene.h"

namespace driftmap {

struct Panel {
    QString title;
    std::shared_ptr<const Coloring> coloring;
    std::optional<double> time{}; ///< in place of the look's
};

/// The panels that a look asks for, or else the single map.
struct Multiples {
    static constexpr std::size_t mostPanels = 36;

    std::shared_ptr<const Coloring> whole; ///< of the chosen colors, for the legend
    std::vector<Panel> panels{};           ///< none for a single map
    bool ownKeys = false;                  ///< the panels have different colors
    std::size_t columns = 0;               ///< if the panels form a table, and else 0

    /// Throws UsageError for too many panels.
    Multiples(const Dataset& data, const ValueRegistry& registry, const ValueKey& color, const Look& look,
              const ValueRegistry::Maps& maps = {}, const Progress& progress = {});

    /// `scene` as each panel shows it.
    std::vector<Scene> scenesOf(Scene scene) const;
};

/// The number of columns in which so many square maps are largest.
std::size_t bestColumns(std::size_t maps, QSizeF room);

} // namespace driftmap
