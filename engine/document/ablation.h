// Each difference between t-SNE and UMAP flipped in turn, as in table 4 of the GDR paper.
#pragma once

#include "engine/document/report.h"
#include "engine/document/table_style.h"

namespace driftmap {

struct Trial {
    const Setting* flipped = nullptr; ///< null for the map that the others are compared with
    Settings settings;
    std::shared_ptr<const Layout> layout{}; ///< turned to match the first trial's
    std::shared_ptr<const Graph> network{}; ///< its edges, if the data is one
    Scores scores{};
    double seconds = 0; ///< of its epochs
    Notes notes{};

    /// "init = random".
    std::string title() const;
};

/// The other side of a difference. A value of neither side goes to the side that normalization is not on.
Settings flipped(const Setting& difference, Settings settings);

class Ablation {
public:
    /// Uses whatever `stages` has ready. `classes` are as for QualityEvaluator.
    Ablation(Stages stages, const Settings& base, std::vector<Index> classes);

    /// The base, and then one for each difference that can be flipped from the value that is in force. None has been
    /// run.
    const std::vector<Trial>& plan() const { return plan_; }
    /// Runs one trial of the plan. The first must come first.
    Trial run(std::size_t index, const Progress& progress = {});

private:
    Stages stages_;
    std::vector<Index> classes_;
    std::vector<Trial> plan_;
    std::optional<QualityEvaluator> evaluator_;
    std::shared_ptr<const Layout> reference_;
};

std::string ablationCsv(std::span<const Trial> trials, const Wording& wording, const TableStyle& style = {});

} // namespace driftmap
