#include "ui/draw/curves.h"

#include "engine/map/view/palette.h"
#include "ui/draw/theme.h"

namespace driftmap {

std::map<int, QString> changeMarks(const std::vector<Change>& log) {
    std::map<int, QStringList> changes;
    for (const Change& change : gesturesOf(log))
        changes[change.epoch] << qtText(change.name == "column-weight" ? "weight " + change.value
                                                                       : change.name + ' ' + change.briefValue());
    std::map<int, QString> marks;
    for (const auto& [epoch, list] : changes)
        marks[epoch] = list.size() > 2 ? QString("%1 changes").arg(list.size()) : list.join(", ");
    return marks;
}

std::vector<Curve> curvesOf(const std::optional<Run>& run, const std::map<int, Reading>& readings,
                            const std::map<int, Scores>& scores) {
    std::vector<Curve> curves{
        {"Loss (lower is better)", "What the run minimizes. The line is broken where a change redefines it."},
        {"Attraction ÷ repulsion (1 is at rest)",
         "The summed lengths of the points' attractions over those of their repulsions.", true},
        {"Weight c of the repulsion",
         "Fixed while normalization is off. The more it is on, the more c follows the map.", true},
        {"Error of the repulsion, in degrees",
         "The mean angle between the estimated and the exact repulsion, over 128 points."},
        {"Quality, in % (higher is better)", {}}};
    const std::vector<QRgb> colors = classColors(8);
    constexpr std::array values{&Reading::loss, &Reading::ratio, &Reading::weight, &Reading::angle};
    for (std::size_t c = 0; c < values.size(); ++c) {
        for (const Reading* before = nullptr; const auto& [epoch, reading] : readings) {
            if (!before || (values[c] == &Reading::loss && before->definition != reading.definition))
                curves[c].lines.push_back({{}, 0xFF2B8CD0, {}});
            if (std::isfinite(reading.*values[c]) && (reading.*values[c] > 0 || !curves[c].logarithmic))
                curves[c].lines.back().points.emplace_back(epoch, reading.*values[c]);
            before = &reading;
        }
    }
    for (const ScoreName& name : scoreNames()) {
        Curve::Line line{qtText(name.title), colors[curves.back().lines.size()], {}};
        for (const auto& [epoch, measured] : scores)
            if (const std::optional<double>& score = measured.*name.score)
                line.points.emplace_back(epoch, name.percent ? *score : 100 * *score);
        if (line.points.empty() || (name.ofRanks && !(run && run->settings().byRow)))
            continue;
        curves.back().help += line.name + ": " + qtText(name.help) + '\n';
        line.name += QString(" %1").arg(line.points.back().y(), 0, 'f', 0);
        curves.back().lines.push_back(line);
    }
    for (Curve& curve : curves) {
        curve.lastEpoch = run ? std::max({1, run->epoch(), run->lastEpoch()}) : 1;
        for (const auto& [epoch, text] : changeMarks(run ? run->log() : std::vector<Change>()))
            curve.marks.push_back(epoch);
    }
    return curves;
}

void addDashed(std::vector<Curve>& curves, const std::vector<Curve>& second) {
    for (std::size_t c = 0; c < curves.size(); ++c) {
        for (const Curve::Line& line : second[c].lines)
            curves[c].lines.push_back({{}, line.name.isEmpty() ? 0xFFE08A1E : line.color, line.points, true});
        curves[c].lastEpoch = std::max(curves[c].lastEpoch, second[c].lastEpoch);
    }
}

} // namespace driftmap
