// JSON whose keys keep their order, for saved maps and reports.
#pragma once

#include "engine/base/core/error.h"

#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

namespace driftmap {

template <typename Value, typename = void>
struct JsonConversion : nlohmann::adl_serializer<Value> {};

/// The library would cast any number to an integer, which wraps or is undefined if it does not fit.
template <typename Value>
struct JsonConversion<Value, std::enable_if_t<std::is_integral_v<Value> && !std::is_same_v<Value, bool>>>
    : nlohmann::adl_serializer<Value> {
    template <typename AnyJson>
    static void from_json(const AnyJson& json, Value& value) { // NOLINT(readability-identifier-naming)
        using Limits = std::numeric_limits<Value>;
        const auto number = json.template get<double>();
        if (number != std::floor(number) || number < double(Limits::min()) || number >= std::ldexp(1, Limits::digits))
            throw InputError(json.dump() + " is not a whole number that fits its place.");
        nlohmann::from_json(json, value);
    }
};

using Json = nlohmann::basic_json<nlohmann::ordered_map, std::vector, std::string, bool, std::int64_t, std::uint64_t,
                                  double, std::allocator, JsonConversion>;

} // namespace driftmap
