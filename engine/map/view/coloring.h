// Each point's color and size, and the legend that explains them.
#pragma once

#include "engine/map/findings/point_values.h"
#include "engine/map/view/color_scale.h"
#include "engine/map/view/color_style.h"

namespace driftmap {

struct Coloring {
    static constexpr std::uint8_t topLayer = 63;

    std::string title;
    Classes classes;                   ///< none unless the points are colored by a label
    std::vector<std::string> ownNames; ///< the classes' in the data, whatever the user calls them
    std::vector<Argb> classColors;
    std::vector<Index> listed;                          ///< the classes in the legend's order
    std::map<Index, std::array<double, 2>> nameOffsets; ///< as ColorStyle::Class::nameOffset
    std::shared_ptr<const NamedClusters> finer;         ///< clusters within the classes, to be named when one zooms in
    std::optional<ColorScale> scale;                    ///< if they are colored by a number
    std::shared_ptr<const PointValues> values;          ///< what the colors show
    std::vector<Argb> colors;                           ///< one for each point
    std::vector<Index> order;                           ///< of drawing: shuffled, so that no class hides another
    std::vector<std::uint8_t> layers; ///< higher ones lie on top in a flat map. Empty if all are alike
    std::vector<bool> backdrop;       ///< the points that belong to other panels. Empty if there are none
    std::vector<float> sizes;         ///< of a graph's nodes, relative to the usual radius; empty for a table
    std::vector<Index> ranked;        ///< the points that most deserve a name first

    /// Without values, all points look alike. A scale for numbers without a range leaves out the extreme hundredths.
    /// Gaps are gray.
    explicit Coloring(const Dataset& data, PointValues shown = {}, const ColorStyle& style = {})
        : Coloring(data.points(), data.graph(), std::move(shown), style) {}
    /// `graph` is null unless the points are a network's nodes.
    Coloring(std::size_t points, const Graph* graph, PointValues shown, const ColorStyle& style = {});

    /// By each node's number, or by the size of its class, which also ranks them. Without either, all are alike.
    void sizeNodes(const PointValues& by);
    /// With all points but those of one class of `split` in gray, beneath.
    Coloring panelOf(const Classes& split, Index c) const;

    bool isBackdrop(Index i) const { return !backdrop.empty() && backdrop[i]; }
    bool isPlain() const { return !scale && classes.of.empty(); }
    /// For a figure: "Cell type" for cell_type.
    std::string readableTitle() const;
    /// On one line, and never empty.
    std::string className(std::size_t c) const;
    /// Where no legend says what it is a class of. A yes or a no then comes with the title.
    std::string nameOnMap(std::size_t c) const;
    /// A point's class or number, or nothing.
    std::string valueText(Index point) const;
    /// Empty unless there are more classes than colors that can be told apart.
    std::string caveat() const;

private:
    void useClasses();
    void restyleClasses(const ColorStyle& style);
    void useNumbers(const ColorStyle& style);
};

} // namespace driftmap
