// The numbers that follow a saved map's JSON.
#pragma once

#include "engine/base/core/layout.h"
#include "engine/map/json.h"

#include <cstring>
#include <optional>
#include <string>

namespace driftmap {

/// Appends it to `layouts`, and returns its offset there.
Json storeLayout(const Layout& layout, std::string& layouts);
/// Throws if it does not fit, or is not finite.
Layout loadLayout(const Json& offset, std::string_view layouts, std::size_t points, int dimensions);

/// The same for any numbers. The JSON has their offset and their count.
template <typename Values>
Json storeValues(const Values& values, std::string& layouts) {
    const std::size_t offset = layouts.size();
    layouts.append(reinterpret_cast<const char*>(values.data()), std::span(values).size_bytes());
    return Json::array({offset, values.size()});
}

/// Throws if they are cut short, or are not `count`.
template <typename Values>
Values loadValues(const Json& place, std::string_view layouts, std::optional<std::size_t> count = {}) {
    const std::string_view bytes = layouts.substr(place.at(0).get<std::size_t>());
    const auto size = place.at(1).get<std::size_t>();
    if (size != count.value_or(size) || bytes.size() / sizeof(typename Values::value_type) < size)
        throw InputError("a list of numbers has the wrong length");
    Values values(size);
    if (size > 0)
        std::memcpy(values.data(), bytes.data(), std::span(values).size_bytes());
    return values;
}

} // namespace driftmap
