#include "engine/formats/saved/saved_layouts.h"

#include "engine/formats/saved/saved_data.h"

#include <cstring>
#include <nlohmann/json.hpp>

namespace driftmap {

Json storeLayout(const Layout& layout, std::string& layouts) {
    const std::size_t offset = layouts.size();
    layouts.append(reinterpret_cast<const char*>(layout.values().data()), layout.values().size_bytes());
    return offset;
}

Layout loadLayout(const Json& offset, std::string_view layouts, std::size_t points, int dimensions) {
    const auto begin = offset.get<std::size_t>();
    expect(dimensions >= 1 && dimensions <= mostDimensions, "its dimensions are out of range");
    expect(begin <= layouts.size() && layouts.size() - begin >= points * sizeof(float) * std::size_t(dimensions),
           "a layout is cut short");
    Layout layout(points, dimensions);
    std::memcpy(layout.values().data(), &layouts[begin], layout.values().size_bytes());
    expect(std::ranges::all_of(layout.values(), [](float value) { return std::abs(value) < 1e15F; }),
           "a layout is not finite");
    return layout;
}

} // namespace driftmap
