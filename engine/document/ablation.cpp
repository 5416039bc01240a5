#include "engine/document/ablation.h"

#include "engine/core/error.h"
#include "engine/core/stopwatch.h"
#include "engine/document/coordinates.h"
#include "engine/settings/rules.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

std::string Trial::title() const {
    return flipped ? fmt::format("{} = {}", flipped->name, flipped->text(settings)) : "unchanged";
}

Settings flipped(const Setting& difference, Settings settings) {
    const std::string value = difference.text(settings);
    const bool onTsnesSide = value == difference.tsne || (value != difference.umap && settings.normalize);
    difference.parse(settings, onTsnesSide ? difference.umap : difference.tsne);
    return settings;
}

Ablation::Ablation(Stages stages, const Settings& base, std::vector<Index> classes)
    : stages_(std::move(stages)), classes_(std::move(classes)), plan_{{nullptr, base}} {
    const Settings acting = stabilized(base);
    for (const Setting& setting : settingsTable())
        if (setting.section == Section::Difference && whyUnused(setting, acting, stages_.data()->kind()).empty() &&
            stabilized(flipped(setting, acting)) != acting)
            plan_.push_back({&setting, flipped(setting, acting)});
}

Trial Ablation::run(std::size_t index, const Progress& progress) {
    Trial trial = plan_[index];
    progress.stage(fmt::format("Map {} of {}: {}", index + 1, plan_.size(), trial.title()));
    if (index == 0) {
        stages_.update(resolve(trial.settings, stages_.shape()), Stage::Start, progress.quiet());
        evaluator_.emplace(*stages_.data(), stages_.space(), classes_, progress.quiet());
    }
    Run run(stages_, trial.settings, progress.quiet());
    const Stopwatch clock;
    for (; !run.finished(); run.step(progress))
        progress.report(double(run.epoch()) / run.lastEpoch());
    trial.seconds = clock.seconds();
    if (index == 0)
        reference_ = run.optimizerState().positions();
    trial.layout = std::make_shared<Layout>(aligned(run.layout(), *reference_));
    trial.scores = scoresOf(run, evaluator_.value(), progress.quiet());
    trial.network = run.data().graph ? run.model().edges : nullptr;
    trial.notes = run.notes();
    return trial;
}

std::string ablationCsv(std::span<const Trial> trials, const Wording& wording) {
    // The scores of ranks come last, since programs may rely on where the others stand.
    const auto cellsOf = [](bool ofRanks, const Scores* scores) {
        std::string cells;
        for (const ScoreName& name : scoreNames())
            if (name.ofRanks == ofRanks)
                cells += !scores               ? fmt::format(",{}", name.key)
                         : scores->*name.score ? fmt::format(",{:.4g}", *(scores->*name.score))
                                               : ",";
        return cells;
    };
    std::string csv = fmt::format("setting,value{},seconds,notes{}\n", cellsOf(false, nullptr), cellsOf(true, nullptr));
    for (const Trial& trial : trials) {
        csv += trial.flipped ? fmt::format("{},{}", trial.flipped->name, trial.flipped->text(trial.settings))
                             : "unchanged,";
        csv += fmt::format("{},{:.3f},{}{}\n", cellsOf(false, &trial.scores), trial.seconds,
                           csvCell(fmt::format("{}", fmt::join(worded(trial.notes, wording), " "))),
                           cellsOf(true, &trial.scores));
    }
    return csv;
}

} // namespace driftmap
