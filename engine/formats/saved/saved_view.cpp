#include "engine/formats/saved/saved_view.h"

#include "engine/base/core/ranges.h"

namespace driftmap {

namespace {

constexpr std::array<std::pair<const char*, bool View::*>, 9> savedSwitches{
    {{"moves", &View::moves},
     {"errors", &View::errors},
     {"edges", &View::edges},
     {"names", &View::names},
     {"class_names", &View::classNames},
     {"arrows", &View::arrows},
     {"colors_over_field", &View::colorsOverField},
     {"scale_bar", &View::scaleBar},
     {"thumbnails", &View::thumbnails}}};
constexpr std::array<std::pair<const char*, double View::*>, 4> savedFactors{
    {{"point_size", &View::pointSize},
     {"point_opacity", &View::pointOpacity},
     {"edge_opacity", &View::edgeOpacity},
     {"overlay_opacity", &View::overlayOpacity}}};

// Each in the order of its enumeration.
constexpr std::array overlayNames{"attraction", "repulsion", "net"};
constexpr std::array backgroundNames{"white", "transparent", "screen"};
constexpr std::array keyKinds{"nothing",   "recall",  "column", "changed", "gene",  "clusters", "labels", "groups",
                              "misplaced", "network", "score",  "word",    "doubt", "year",     "month",  "moved"};

/// Nothing if it is absent, or of another type.
template <typename Value>
std::optional<Value> memberOf(const Json& json, const char* key) {
    try {
        return json.at(key).get<Value>();
    } catch (const std::exception&) {
        return std::nullopt;
    }
}

template <typename Value>
Json valueOrNull(const std::optional<Value>& value) {
    return value ? Json(*value) : Json();
}

template <typename Choice>
std::optional<Choice> choiceNamed(std::span<const char* const> names, const std::optional<std::string>& name) {
    const auto found = std::ranges::find(names, name.value_or(""));
    return found == names.end() ? std::nullopt : std::optional(Choice(found - names.begin()));
}

/// Its kind and its column.
using KeyText = std::array<std::string, 2>;

KeyText textOfKey(const ValueKey& key) {
    return {keyKinds[key.kind], key.column};
}

ValueKey keyOfText(const KeyText& text) {
    return {choiceNamed<ValueKey::Kind>(keyKinds, text[0]).value_or(ValueKey::Nothing), text[1]};
}

std::vector<Index> rangesIn(const Json& json, const char* key, std::size_t count) {
    try {
        return parseRanges(memberOf<std::string>(json, key).value_or(""), count);
    } catch (const InputError&) {
        return {};
    }
}

Json stylesToJson(const ColorStyles& styles) {
    Json json = Json::array();
    for (const auto& [key, style] : styles) {
        Json::object_t classes; // appended to, since looking a name up in it takes a pass over all
        for (const auto& [own, each] : style.classes)
            classes.emplace_back(
                own, Json{{"name", each.name}, {"color", each.color}, {"offset", valueOrNull(each.nameOffset)}});
        json.push_back({{"of", textOfKey(key)},
                        {"classes", classes},
                        {"order", style.order},
                        {"low", valueOrNull(style.low)},
                        {"high", valueOrNull(style.high)}});
    }
    return json;
}

ColorStyles stylesFromJson(const Json& json) {
    ColorStyles styles;
    for (const Json& entry : json) {
        ColorStyle& style = styles[keyOfText(memberOf<KeyText>(entry, "of").value_or(KeyText()))];
        for (const auto& [own, each] :
             memberOf<std::map<std::string, Json>>(entry, "classes").value_or(std::map<std::string, Json>()))
            style.classes[own] = {memberOf<std::string>(each, "name").value_or(""),
                                  memberOf<Argb>(each, "color").value_or(0),
                                  memberOf<std::array<double, 2>>(each, "offset")};
        style.order = memberOf<std::vector<std::string>>(entry, "order").value_or(style.order);
        style.low = memberOf<double>(entry, "low");
        style.high = memberOf<double>(entry, "high");
    }
    return styles;
}

Json figureToJson(const FigureStyle& style) {
    return {{"size", style.size.text()},
            {"dpi", style.dotsPerInch},
            {"font", style.font},
            {"points", style.points},
            {"background", backgroundNames[style.background]},
            {"title", style.title},
            {"legend", style.legend},
            {"legend_title", valueOrNull(style.legendTitle)},
            {"letters", style.letters},
            {"scores", valueOrNull(style.scores)}};
}

FigureStyle figureFromJson(const Json& json) {
    const auto text = [&json](const char* key) { return memberOf<std::string>(json, key); };
    FigureStyle style;
    try {
        style.size = ImageSize::parse(text("size").value_or(""));
    } catch (const UsageError&) {
        style.size = {};
    }
    style.dotsPerInch = std::clamp(memberOf<int>(json, "dpi").value_or(style.dotsPerInch), FigureStyle::fewestDots,
                                   FigureStyle::mostDots);
    style.font = text("font").value_or("");
    style.points = std::clamp(memberOf<double>(json, "points").value_or(style.points), FigureStyle::fewestPoints,
                              FigureStyle::mostPoints);
    style.background =
        choiceNamed<FigureStyle::Background>(backgroundNames, text("background")).value_or(style.background);
    style.title = text("title").value_or("");
    style.legend = memberOf<bool>(json, "legend").value_or(true);
    style.legendTitle = text("legend_title");
    style.letters = text("letters").value_or(style.letters);
    style.scores = text("scores");
    return style;
}

} // namespace

Json viewToJson(const View& view) {
    const auto single = [](std::optional<Index> index) { return index ? formatRanges(std::vector{*index}) : ""; };
    Json json{{"split_by", textOfKey(view.splitBy)},
              {"panel_colors", Json::array()},
              {"edge_threshold", view.edgeThreshold},
              {"styles", stylesToJson(*view.styles)},
              {"figure", figureToJson(view.figure)},
              {"overlay", view.overlay ? overlayNames[int(*view.overlay)] : ""},
              {"size_by", view.sizeBy},
              {"focus", single(view.focus)},
              {"selection", view.selection ? formatRanges(view.selection->points) : ""},
              {"highlighted", single(view.selectedClass)},
              {"hidden", formatRanges(std::vector(view.hidden.begin(), view.hidden.end()))},
              {"hidden_points", view.hiddenPoints ? formatRanges(view.hiddenPoints->points) : ""},
              {"time", valueOrNull(view.time)},
              {"added_rows", view.addedRows}};
    if (const std::optional<Viewpoint>& seen = view.camera) {
        json["camera"] = {seen->center[0], seen->center[1], seen->extent[0], seen->extent[1], seen->yaw, seen->pitch};
        json["following"] = seen->following;
    }
    if (view.color) {
        json["color_by"] = keyKinds[view.color->kind];
        json["color_column"] = view.color->column;
    }
    for (const ValueKey& key : view.panelColors)
        json["panel_colors"].push_back(textOfKey(key));
    for (const auto& [name, field] : savedSwitches)
        json[name] = view.*field;
    for (const auto& [name, field] : savedFactors)
        json[name] = view.*field;
    return json;
}

View viewFromJson(const Json& json, View view, std::size_t points) {
    const auto text = [&json](const char* key) { return memberOf<std::string>(json, key); };
    const auto firstIn = [&](const char* key) {
        const std::vector<Index> found = rangesIn(json, key, points);
        return found.empty() ? std::nullopt : std::optional(found[0]);
    };
    if (const auto kind = choiceNamed<ValueKey::Kind>(keyKinds, text("color_by")))
        view.color = ValueKey{*kind, text("color_column").value_or("")};
    view.figure = figureFromJson(json.value("figure", Json()));
    view.addedRows = text("added_rows").value_or("");
    view.styles = std::make_shared<ColorStyles>(stylesFromJson(json.value("styles", Json::array())));
    view.splitBy = keyOfText(memberOf<KeyText>(json, "split_by").value_or(KeyText()));
    for (const KeyText& key : memberOf<std::vector<KeyText>>(json, "panel_colors").value_or(std::vector<KeyText>()))
        view.panelColors.push_back(keyOfText(key));
    view.edgeThreshold = std::clamp(memberOf<double>(json, "edge_threshold").value_or(0), 0.0, 1.0);
    for (const auto& [name, field] : savedSwitches)
        view.*field = memberOf<bool>(json, name).value_or(view.*field);
    for (const auto& [name, field] : savedFactors)
        view.*field = std::clamp(memberOf<double>(json, name).value_or(view.*field), 0.1,
                                 field == &View::overlayOpacity ? 1.0 : 4.0);
    view.overlay = choiceNamed<ForcePart>(overlayNames, text("overlay"));
    view.sizeBy = text("size_by").value_or("");
    view.time = memberOf<double>(json, "time");
    view.focus = firstIn("focus");
    view.selectedClass = firstIn("highlighted");
    for (const Index c : rangesIn(json, "hidden", points + 1000))
        view.hidden.insert(c);
    const auto pointsIn = [&](const char* key) {
        std::vector<bool> has(points);
        for (const Index i : rangesIn(json, key, points))
            has[i] = true;
        return Selection::of(std::move(has));
    };
    view.selection = pointsIn("selection");
    view.hiddenPoints = pointsIn("hidden_points");
    if (const auto seen = memberOf<std::array<double, 6>>(json, "camera");
        seen && (*seen)[2] > 1e-12 && (*seen)[3] > 1e-12) {
        const auto [x, y, width, height, yaw, pitch] = *seen;
        view.camera = Viewpoint{{x, y}, {width, height}, yaw, pitch, memberOf<bool>(json, "following").value_or(true)};
    }
    return view;
}

} // namespace driftmap
