#include "engine/map/exports/viewer.h"

#include "viewer_files.h"

#include <fmt/format.h>

namespace driftmap {

std::string viewerPart(std::string_view name) {
    for (const auto& [file, text] : viewerFiles)
        if (file == name)
            return std::string(text);
    throw std::logic_error("The viewer has no such part.");
}

std::string inBase64(std::span<const std::byte> bytes) {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); at += 3) {
        const std::size_t count = std::min<std::size_t>(3, bytes.size() - at);
        unsigned group = 0;
        for (std::size_t b = 0; b < count; ++b)
            group |= unsigned(bytes[at + b]) << (16 - 8 * b);
        for (std::size_t digit = 0; digit < 4; ++digit)
            text += digit <= count ? digits[group >> (18 - 6 * digit) & 63] : '=';
    }
    return text;
}

Json viewerIndices(const std::vector<Index>& values, std::size_t bound) {
    if (bound <= 256)
        return {{"bytes", 1}, {"data", inBase64(std::vector<std::uint8_t>(values.begin(), values.end()))}};
    if (bound <= 65536)
        return {{"bytes", 2}, {"data", inBase64(std::vector<std::uint16_t>(values.begin(), values.end()))}};
    return {{"bytes", 4}, {"data", inBase64(values)}};
}

std::string viewerPlaces(const Layout& layout, const Viewpoint& viewpoint, std::span<const Index> points) {
    const Rotation axes = viewpoint.axes();
    std::vector<float> places;
    for (const Index i : points) {
        const Vector3 seen = rotated(axes, layout.at(i));
        places.insert(places.end(), {seen[0], seen[1]});
    }
    return inBase64(places);
}

Json viewerColumn(const std::string& name, const Classes& cells, const Coloring* coloring,
                  std::span<const Index> points) {
    constexpr Index unused = ~Index{0};
    std::vector<Index> of = valuesAt(cells.of, points);
    std::vector<Index> numbers(cells.names.size(), unused);
    for (const Index c : of)
        numbers[c] = 0;
    std::vector<std::string> used;
    for (std::size_t c = 0; c < numbers.size(); ++c) {
        if (numbers[c] != unused) {
            numbers[c] = Index(used.size());
            used.push_back(cells.names[c]);
        }
    }
    of = valuesAt(numbers, of);
    Json json{{"name", name}, {"cells", used}, {"of", viewerIndices(of, used.size())}};
    if (!coloring)
        return json;
    std::vector<Argb> colors(used.size());
    for (std::size_t at = 0; at < points.size(); ++at)
        colors[of[at]] = coloring->colors[points[at]];
    std::vector<Index> listed = valuesAt(numbers, coloring->listed);
    std::erase(listed, unused);
    json["colors"] = inBase64(colors);
    json["listed"] = inBase64(listed);
    json["caveat"] = coloring->caveat();
    if (const std::optional<ColorScale>& scale = coloring->scale) {
        std::vector<std::string> ramp;
        for (int stop = 0; stop <= 8; ++stop)
            ramp.push_back(
                fmt::format("#{:06x}", scale->color(std::lerp(scale->low, scale->high, stop / 8.0)) & 0xFFFFFF));
        json["scale"] = {{"low", scale->lowText()},
                         {"high", scale->highText()},
                         {"highOnTop", !coloring->layers.empty()},
                         {"ramp", ramp}};
    }
    return json;
}

std::string pageWithViewer(const Json& data) {
    // Without a "<", no text of the user's can end the element that holds it.
    std::string text;
    for (const char c : data.dump(-1, ' ', false, Json::error_handler_t::replace))
        c == '<' ? text += "\\u003c" : text += c;
    std::string page = viewerPart("page.html");
    const auto fill = [&page](std::string_view mark, const std::string& part) {
        page.replace(page.find(mark), mark.size(), part);
    };
    fill("/*STYLE*/", viewerPart("viewer.css"));
    fill("<!--VIEWER-->", viewerPart("viewer.html"));
    fill("/*SCRIPT*/", viewerPart("names.js") + viewerPart("times.js") + viewerPart("pictures.js") +
                           viewerPart("painter.js") + viewerPart("viewer.js"));
    fill("/*DATA*/", text); // last, since it may hold any of the marks
    return page;
}

} // namespace driftmap
