// A series of scored maps: each difference between t-SNE and UMAP flipped in turn, as in table 4 of the GDR paper, or
// the dial turned from end to end.
#pragma once

#include "engine/map/exports/report.h"
#include "engine/map/exports/table_style.h"

namespace driftmap {

struct Trial {
    const Setting* flipped = nullptr; ///< null for the map that the others are compared with
    Settings settings;
    std::shared_ptr<const Layout> layout{}; ///< turned to match the first trial's
    std::shared_ptr<const Graph> network{}; ///< its edges, if the data is one
    Scores scores{};
    double seconds = 0; ///< of its epochs
    Notes notes{};
    bool onDial = false;

    /// "init = random".
    std::string title() const;
};

/// The other side of a difference. A value of neither side goes to the side that normalization is not on.
Settings flipped(const Setting& difference, Settings settings);

class Ablation {
public:
    /// Uses whatever `stages` has ready. `classes` are as for QualityEvaluator.
    /// The plan is the base, and then one for each difference that can be flipped from the value that is in force.
    Ablation(Stages stages, const Settings& base, std::vector<Index> classes);
    /// The plan is the dial's ends and the positions between `steps` equal steps. Each map goes on from the last.
    static Ablation alongDial(Stages stages, Settings base, std::vector<Index> classes, int steps);

    /// None of these has been run.
    const std::vector<Trial>& plan() const { return plan_; }
    /// Runs one trial of the plan. They must come in order.
    Trial run(std::size_t index, const Progress& progress = {});

private:
    Stages stages_;
    std::vector<Index> classes_;
    std::vector<Trial> plan_;
    std::optional<QualityEvaluator> evaluator_;
    std::shared_ptr<const Layout> reference_;
    std::optional<Run> last_; // of a series along the dial
};

std::string ablationCsv(std::span<const Trial> trials, const Wording& wording, const TableStyle& style = {});

} // namespace driftmap
