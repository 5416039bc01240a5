// An ablation's maps, each under its name and scores.
#pragma once

#include "engine/map/exports/ablation.h"
#include "ui/draw/figure.h"

namespace driftmap {

constexpr int contactSheetColumns = 5;
inline const FigureStyle contactSheetStyle{.size = {3000, 1800, ImageSize::Pixels}, .points = 4.3, .letters = {}};

QString trialTitle(const Trial& trial);
Scene trialScene(const Trial& trial, const std::shared_ptr<const Coloring>& coloring);
Figure contactSheet(std::span<const Trial> trials, const std::shared_ptr<const Coloring>& coloring);

} // namespace driftmap
