#include "engine/io/table.h"

#include "engine/core/statistics.h"

#include <array>

namespace driftmap {

std::string_view roleName(Role role) {
    constexpr std::array<std::string_view, 4> names{"feature", "label", "id", "ignored"};
    return names[static_cast<std::size_t>(role)];
}

Coding Coding::suitedTo(std::vector<double> sample) {
    std::erase_if(sample, [](double value) { return !std::isfinite(value); });
    const double median = quantile(sample, 0.5);
    for (double& value : sample)
        value = std::abs(value - median);
    std::erase(sample, 0.0);
    const double spread = quantile(sample, 0.5);

    Coding coding;
    if (std::abs(median) > 1000 * std::max(spread, sample.empty() ? 1.0 : 0.0))
        coding.origin = median;
    if (std::isfinite(spread) && spread > 0 && (spread > 1e25 || spread < 1e-25))
        coding.unit = std::ldexp(1.0, std::ilogb(spread));
    return coding;
}

std::vector<std::string> Table::featureNames() const {
    std::vector<std::string> names;
    for (const Column& column : columns)
        if (column.role == Role::Feature)
            names.push_back(column.name);
    return names;
}

std::vector<std::size_t> spreadRows(std::size_t rows, std::size_t most) {
    std::vector<std::size_t> chosen(std::min(rows, most));
    for (std::size_t i = 0; i < chosen.size(); ++i) {
        // Anywhere in its stretch, so that a period in the rows cannot hide from the sample.
        const std::size_t first = i * rows / chosen.size();
        chosen[i] = first + hashed(0, i) % ((i + 1) * rows / chosen.size() - first);
    }
    return chosen;
}

Table tableOfNumbers(Matrix features) {
    Table table;
    table.rows = features.rows();
    for (std::size_t j = 0; j < features.columns(); ++j)
        table.columns.push_back({"f" + std::to_string(j + 1)});
    table.codings.resize(features.columns());
    table.features = std::move(features);
    return table;
}

} // namespace driftmap
