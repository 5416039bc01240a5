#include "engine/settings/table.h"

#include "engine/core/error.h"
#include "engine/core/text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fmt/format.h>

namespace driftmap {

namespace {

template <auto Member>
Field field() {
    using Stored = std::remove_cvref_t<decltype(Settings().*Member)>;
    if constexpr (requires { typename Stored::value_type; }) {
        using Value = typename Stored::value_type;
        return {[](const Settings& s) { return (s.*Member) ? double(*(s.*Member)) : std::nan(""); },
                [](Settings& s, double v) { s.*Member = std::isnan(v) ? Stored() : Stored(Value(v)); },
                std::is_integral_v<Value>, true};
    } else {
        using Number = std::conditional_t<std::is_enum_v<Stored>, int, Stored>;
        return {[](const Settings& s) { return double(Number(s.*Member)); },
                [](Settings& s, double v) { s.*Member = Stored(Number(v)); }, std::is_integral_v<Number>, false};
    }
}

} // namespace

std::span<const Setting> settingsTable() {
    // clang-format off
    static const std::vector<Setting> table{
        {.name = "normalize", .title = "Normalization",
         .help = "On, similarities are divided by their sum, so repulsion grows until it balances attraction and the "
                 "points fill a disc, as in t-SNE. Off, repulsion has a fixed weight and groups draw apart into "
                 "islands, as in UMAP.",
         .field = field<&Settings::normalize>(), .stage = Stage::Forces, .section = Section::Difference,
         .choices = {"off", "on"}, .tsne = "on", .umap = "off"},
        {.name = "neighbor-search", .title = "Neighbor search",
         .help = "Exact compares every pair of rows. Approximate looks only where neighbors are likely, and finds "
                 "about 97% of them. Auto is exact where that is quick.",
         .field = field<&Settings::neighborSearch>(), .stage = Stage::Neighbors, .section = Section::Difference,
         .choices = {"exact", "approximate", "auto"}, .tsne = "exact", .umap = "approximate"},

        {.name = "metric", .title = "Metric",
         .help = "How the distance between two rows is measured. Cosine ignores a row's length, and correlation its "
                 "mean as well.",
         .field = field<&Settings::metric>(), .stage = Stage::Space, .section = Section::Number,
         .choices = {"euclidean", "cosine", "correlation", "manhattan"}},
        {.name = "neighbors", .title = "Neighbors",
         .help = "How many rows, itself included, each row is tied to. More shows the broad shape, fewer the detail.",
         .field = field<&Settings::neighbors>(), .stage = Stage::Neighbors, .section = Section::Number,
         .minimum = 3, .maximum = 500},

        {.name = "epochs", .title = "Epochs",
         .help = "The exact length of the run. With auto it picks its own, and goes on after a change until it has "
                 "settled.",
         .field = field<&Settings::epochs>(), .stage = Stage::Schedule, .section = Section::Advanced,
         .minimum = 0, .maximum = 1'000'000},
        {.name = "dimensions", .title = "Dimensions", .help = "A flat map, or one in space.",
         .field = field<&Settings::dimensions>(), .stage = Stage::Run, .section = Section::Advanced,
         .minimum = 2, .maximum = 3},
        {.name = "seed", .title = "Seed",
         .help = "Starts all randomness. The same data, seed and changes give the same map to the last digit.",
         .field = field<&Settings::seed>(), .stage = Stage::Run, .section = Section::Advanced,
         .minimum = 0, .maximum = 4'294'967'295},
    };
    // clang-format on
    return table;
}

std::string Setting::text(const Settings& settings) const {
    const double value = field.get(settings);
    if (std::isnan(value))
        return "auto";
    return choices.empty() ? fmt::format("{}", value) : std::string(choices[static_cast<std::size_t>(value)]);
}

void Setting::parse(Settings& settings, std::string_view value) const {
    double number = std::nan("");
    bool valid = field.allowsAuto && value == "auto";
    if (!choices.empty()) {
        const auto found = std::ranges::find(choices, value);
        number = static_cast<double>(found - choices.begin());
        valid = found != choices.end();
    } else if (!valid) {
        const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), number);
        valid = error == std::errc() && end == value.data() + value.size() && number >= minimum &&
                number <= maximum && (!field.integer || number == std::floor(number));
    }
    if (!valid)
        throw UsageError(fmt::format("{} must be {}, not {}.", name, allowed(), excerpt(value)));
    field.set(settings, number);
}

std::string Setting::allowed() const {
    if (!choices.empty())
        return fmt::format("{} or {}", fmt::join(choices.begin(), choices.end() - 1, ", "), choices.back());
    return fmt::format("a {}number from {} to {}{}", field.integer ? "whole " : "", minimum, maximum,
                       field.allowsAuto ? ", or auto" : "");
}

const Setting& findSetting(std::string_view name) {
    std::vector<std::string_view> names;
    for (const Setting& setting : settingsTable()) {
        if (setting.name == name)
            return setting;
        names.push_back(setting.name);
    }
    throw UsageError(fmt::format("There is no setting {}. There are: {}.", excerpt(name), fmt::join(names, ", ")));
}

std::vector<const Setting*> differences(const Settings& a, const Settings& b) {
    std::vector<const Setting*> result;
    for (const Setting& setting : settingsTable())
        if (setting.text(a) != setting.text(b))
            result.push_back(&setting);
    return result;
}

} // namespace driftmap
