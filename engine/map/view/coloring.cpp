#include "engine/map/view/coloring.h"

#include "engine/base/core/statistics.h"
#include "engine/base/core/text.h"
#include "engine/embedding/prepare/encoded_column.h"
#include "engine/map/cells/answer_order.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/words.h"
#include "engine/map/view/palette.h"

namespace driftmap {

namespace {

constexpr Argb missingColor = 0xFF9AA0A6;
constexpr Argb backdropColor = 0xFFDDDFE3;
constexpr std::size_t mostDistinctColors = 20;

std::pair<double, double> usualRange(std::vector<double> numbers, bool fromZero) {
    if (fromZero)
        std::erase(numbers, 0.0);
    const std::pair range(fromZero ? 0 : quantile(numbers, 0.01), quantile(numbers, 0.99));
    return range.first != range.second ? range : std::pair(quantile(numbers, 0), fromZero ? 1 : quantile(numbers, 1));
}

} // namespace

Coloring::Coloring(std::size_t points, const Graph* graph, PointValues shown, const ColorStyle& style)
    : title(onOneLine(shown.title)), values(std::make_shared<PointValues>(std::move(shown))),
      colors(points, driftmap::classColors(1)[0]), order(Random(0).permutation(points)), ranked(allIndices(points)) {
    if (graph) {
        const std::vector<float> degrees = graph->degrees();
        sizeNodes({.numbers = {degrees.begin(), degrees.end()}});
    }
    if (!values->numbers.empty()) {
        useNumbers(style);
        return;
    }
    useClasses();
    restyleClasses(style);
    std::ranges::transform(classes.of, colors.begin(), [this](Index c) { return classColors[c]; });
}

void Coloring::sizeNodes(const PointValues& by) {
    std::vector<double> amounts = by.numbers;
    for (const Index c : by.classes.of)
        amounts.push_back(by.classes.names[c].empty() ? 1 : double(by.classes.counts[c]));
    sizes.assign(colors.size(), 1);
    const double mean = std::reduce(amounts.begin(), amounts.end()) / double(sizes.size());
    if (!(mean > 0))
        return;
    std::ranges::stable_sort(ranked, std::greater(), [&](Index i) { return amounts[i]; });
    std::ranges::transform(amounts, sizes.begin(), [mean](double value) {
        return float(std::min(0.45 + 0.55 * std::sqrt(value / mean), 3.5));
    });
}

void Coloring::useClasses() {
    constexpr double brightestTime = 0.93; // beyond it, viridis is too pale on white
    classes = values->classes;
    ownNames = values->styleKeys.empty() ? classes.names : values->styleKeys;
    const std::vector<std::uint32_t>& own = values->classColors;
    classColors = driftmap::classColors(own.empty() ? classes.names.size() : own.size());
    classColors.resize(classes.names.size());
    const auto times = values->areTimes ? std::ssize(ownNames) - std::ranges::count_if(ownNames, isMissing) : 0;
    for (std::size_t c = 0; c < classColors.size(); ++c) {
        if (c < own.size() && own[c] != 0)
            classColors[c] = own[c];
        else if (c >= own.size() && isMissing(classes.names[c]))
            classColors[c] = missingColor;
        else if (times > 2)
            classColors[c] = rampColor(Ramp::Viridis, brightestTime * double(c) / double(times - 1));
    }
}

void Coloring::restyleClasses(const ColorStyle& style) {
    listed = allIndices(ownNames.size());
    if (ownNames.size() <= mostDistinctColors) {
        const std::vector<std::string> answers = knownOrder(ownNames);
        std::ranges::stable_sort(listed, {},
                                 [&](Index c) { return std::ranges::find(answers, categoryOf(ownNames[c])); });
    }
    if (!style.order.empty())
        std::ranges::stable_sort(listed, {}, [&](Index c) { return std::ranges::find(style.order, ownNames[c]); });
    for (Index c = 0; c < ownNames.size(); ++c) {
        const auto found = style.classes.find(ownNames[c]);
        if (found == style.classes.end())
            continue;
        const auto& [name, color, nameOffset] = found->second;
        classes.names[c] = name.empty() ? classes.names[c] : name;
        classColors[c] = color == 0 ? classColors[c] : color;
        if (nameOffset)
            nameOffsets[c] = *nameOffset;
    }
}

void Coloring::useNumbers(const ColorStyle& style) {
    std::vector<double> known = values->numbers;
    std::erase_if(known, [](double value) { return !std::isfinite(value); });
    const double least = quantile(known, 0);
    const double greatest = quantile(known, 1);
    const bool isExpression = values->ofGene && least >= 0;
    const bool areCounts =
        isExpression && std::ranges::all_of(known, [](double value) { return value == std::floor(value); });
    const auto [low, high] = values->range ? *values->range : usualRange(std::move(known), isExpression);
    ColorScale& ramp =
        scale.emplace(ColorScale{isExpression ? Ramp::Expression : Ramp::Viridis, style.low.value_or(low),
                                 style.high.value_or(high), areCounts ? 1.0 : 0.0, title});
    ramp.ofTimes = values->areTimes;
    const auto [bottom, top] = std::minmax(ramp.low, ramp.high);
    if (least < bottom)
        (ramp.low < ramp.high ? ramp.least : ramp.greatest) = least;
    if (greatest > top)
        (ramp.low < ramp.high ? ramp.greatest : ramp.least) = greatest;
    std::ranges::transform(values->numbers, colors.begin(),
                           [&](double value) { return std::isfinite(value) ? ramp.color(value) : missingColor; });
    for (const double value :
         isExpression || ramp.isFarAbove(greatest) ? std::span(values->numbers) : std::span<const double>())
        layers.push_back(isExpression             ? std::uint8_t(std::ceil(topLayer * ramp.share(value)))
                         : ramp.isFarAbove(value) ? topLayer
                                                  : topLayer - 1);
}

Coloring Coloring::panelOf(const Classes& split, Index c) const {
    Coloring panel = *this;
    panel.layers.resize(colors.size(), topLayer);
    for (std::size_t i = 0; i < colors.size(); ++i) {
        panel.backdrop.push_back(split.of[i] != c);
        panel.colors[i] = panel.backdrop[i] ? backdropColor : colors[i];
        panel.layers[i] = panel.backdrop[i] ? 0 : std::max<std::uint8_t>(panel.layers[i], 1);
    }
    return panel;
}

std::string Coloring::readableTitle() const {
    if (values->areUsersLabels)
        return "Label";
    std::string words = title;
    std::ranges::replace(words, '_', ' ');
    words = onOneLine(words);
    if (scale || words != lowered(words))
        return title;
    if (!words.empty() && words[0] >= 'a' && words[0] <= 'z')
        words[0] += 'A' - 'a';
    return words;
}

std::string Coloring::nameOnMap(std::size_t c) const {
    const std::string name = className(c);
    std::vector<std::string> known = classes.names.size() <= 3 ? classes.names : std::vector<std::string>();
    std::erase_if(known, isMissing);
    const bool isFlag = known.size() == 2 && (parseNumber(name) || !knownOrder(known).empty());
    if (values->areNumbered) // the legend has the number
        if (const std::string number = std::to_string(c + 1) + " · "; name.starts_with(number))
            return name.substr(number.size());
    return isFlag && !values->areUsersLabels && !title.empty() ? title + ": " + name : name;
}

std::string Coloring::valueText(Index point) const {
    const double number = scale ? values->numbers[point] : 0;
    return scale ? values->spelled(number, values->range ? 3 : 10) : isPlain() ? "" : classes.names[classes.of[point]];
}

std::string Coloring::caveat() const {
    return classes.names.size() > mostDistinctColors && !values->areTimes
               ? grouped(classes.names.size()) + " classes: some colors look alike"
               : "";
}

std::string Coloring::className(std::size_t c) const {
    const std::string name = onOneLine(classes.names[c]);
    return name.empty() ? "(blank)" : name;
}

} // namespace driftmap
