// Heatmaps of one pair's force over its distance in the data and in the map.
#pragma once

#include "engine/embedding/forces/one_pair.h"
#include "engine/embedding/run/snapshot.h"
#include "ui/draw/look.h"
#include "ui/draw/picture.h"
#include "ui/draw/sheet.h"

namespace driftmap {

struct GradientPanel {
    QString title;
    OnePair pair;
    float widestInData = 3;
    float widestInMap = 4; ///< on a linear axis
    /// The run's own pairs, as their distances in the data and in the map.
    std::vector<QPointF> neighbors{};
    /// The map distances of random pairs, which have no affinity.
    std::vector<float> strangers{};

    /// With the run's weight c, and with a sample of its pairs if they are wanted.
    static GradientPanel of(const Snapshot& snapshot, double weight, bool withPairs);
    /// The bare forces of t-SNE, UMAP and Frobenius.
    static std::vector<GradientPanel> published();
    /// From the run's bare forces to those that act: times the fixed weight, and times what normalization adds.
    static std::vector<GradientPanel> steps(const Snapshot& snapshot, double weight);
};

struct GradientPlot {
    std::vector<GradientPanel> panels;
    ForcePart part = ForcePart::Net;
    bool logarithmic = true; ///< the colors, and the distance in the map

    /// Attraction is negative.
    float value(const OnePair::Gradients& slice, float affinity) const;
    /// The affinities and the distances in the map around a point of a plot of one panel, each from least to most.
    struct Region {
        std::pair<float, float> affinities;
        std::pair<float, float> distances;
    };
    std::optional<Region> regionAt(QPointF point, QSizeF size) const;

    void paint(const Canvas& canvas) const;
    Picture picture(const FigureStyle& style, const Theme& screen = {}) const;
};

} // namespace driftmap
